//! Results for a terminal.

use std::io::{self, Write};

use heller::{Bias, Problem, Shard, Tally, Time};

use super::{Results, Series};
use crate::Schedule;
use crate::text::{counted, printable};

/// The most bars in a histogram, and the length of the longest.
const BARS: u64 = 16;
const BAR_LENGTH: u64 = 48;

impl Results {
    /// Writes what was sampled, a line of figures for each bias, and each bias's histogram.
    pub fn write_distributions(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_heading(out)?;
        writeln!(out)?;
        if self.coverage.samples() == 0 {
            return writeln!(out, "No samples: the experiment has more shards than samples.");
        }
        let headings =
            ["bias", "samples", "min", "mean", "sd", "max", "best sample"].map(String::from);
        let figures = self.series.iter().filter_map(|series| self.figures_as_text(series));
        write_columns(out, &std::iter::once(headings).chain(figures).collect::<Vec<_>>())?;
        for series in &self.series {
            writeln!(out, "\nSchedule times at bias {}", series.plan.bias)?;
            self.write_histogram(&series.tally, out)?;
        }
        Ok(())
    }

    /// Writes the best schedule of all as a chart, after a blank line, and says how to replay it.
    pub fn write_best(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(Series { plan, tally, best: Some(table) }) = self.best() else { return Ok(()) };
        let Some(best) = tally.best() else { return Ok(()) };
        let schedule = Schedule::new(&self.problem, table, &self.engine);
        let (time, bias) = (self.problem.scale().show(best.time), plan.bias);
        writeln!(out, "\nBest schedule: time {time}, sample {} at bias {bias}", best.sample)?;
        if let Some(late) = schedule.lateness() {
            let (jobs, worst) = (counted(late.late_jobs, "late job"), late.max_lateness);
            writeln!(out, "It has {jobs}, and a maximum lateness of {worst}")?;
        }
        if best.time > Time::ZERO {
            writeln!(out)?;
            schedule.write_gantt(out)?;
        }
        write!(out, "\nFor its table: sched704 schedule FILE --sample {}", best.sample)?;
        write!(out, " --seed {} --bias {bias}", plan.seed)?;
        if bias != Bias::NEVER {
            write!(out, " --rule {}", plan.rule.name())?;
        }
        if let Some(preference) = plan.prefer {
            write!(out, " --prefer {}", preference.name())?;
        }
        writeln!(out, "\nTo search for a shorter schedule: sched704 solve FILE")
    }

    fn write_heading(&self, out: &mut dyn Write) -> io::Result<()> {
        let plan = self.plan();
        write_size(&self.name, &self.problem, out)?;
        write!(
            out,
            "Engine {}, seed {}, rule {}",
            printable(&self.engine),
            plan.seed,
            plan.rule.name()
        )?;
        if let Some(preference) = plan.prefer {
            write!(out, ", preferring {}", preference.name())?;
        }
        match self.coverage.parts[..] {
            [part] if part.shard != Shard::WHOLE => writeln!(out, ", shard {}", part.shard)?,
            _ => writeln!(out)?,
        }
        match self.coverage.shortfall() {
            Some(shortfall) => writeln!(out, "These results are partial: {shortfall}"),
            None => Ok(()),
        }
    }

    fn figures_as_text(&self, Series { plan, tally, .. }: &Series) -> Option<[String; 7]> {
        let scale = self.problem.scale();
        let places = usize::from(scale.decimals()) + 2;
        Some([
            plan.bias.to_string(),
            tally.samples().to_string(),
            scale.show(tally.min()?).to_string(),
            format!("{:.places$}", scale.units(tally.mean()?)),
            format!("{:.places$}", scale.units(tally.sd()?)),
            scale.show(tally.max()?).to_string(),
            tally.best()?.sample.to_string(),
        ])
    }

    fn write_histogram(&self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        let (Some(least), Some(greatest)) = (tally.min(), tally.max()) else { return Ok(()) };
        let (least, greatest) = (least.ticks(), greatest.ticks());
        let width = (0..=18)
            .flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)))
            .find(|width| greatest / width - least / width < BARS)
            .unwrap_or(greatest);
        let mut counts = vec![0; (greatest / width - least / width) as usize + 1];
        for (time, count) in tally.histogram() {
            counts[(time.ticks() / width - least / width) as usize] += count;
        }

        let show = |ticks| self.problem.scale().show(Time::new(ticks));
        let label = |bar: u64| match width {
            1 => show(bar).to_string(),
            _ => format!("{}-{}", show(bar * width), show(bar * width + (width - 1))),
        };
        let labels: Vec<_> = (least / width..=greatest / width).map(label).collect();
        let tallest = counts.iter().copied().max().unwrap_or(1);
        let label_width = labels.iter().map(String::len).max().unwrap_or(0);
        let count_width = tallest.to_string().len();
        for (label, count) in labels.iter().zip(counts) {
            let bar = "#".repeat((count * BAR_LENGTH).div_ceil(tallest) as usize);
            let line = format!("  {label:>label_width$}  {count:>count_width$}  {bar}");
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

pub(super) fn write_size(name: &str, problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{}: {}, {}, {}",
        printable(name),
        counted(problem.job_count(), "job"),
        counted(problem.machine_count(), "machine"),
        counted(problem.nodes().len(), "node")
    )
}

fn write_columns<const N: usize>(out: &mut dyn Write, rows: &[[String; N]]) -> io::Result<()> {
    let widths: [_; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    for row in rows {
        let cells: Vec<_> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        writeln!(out, "{}", cells.join("  "))?;
    }
    Ok(())
}
