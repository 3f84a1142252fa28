//! The paper, run again, as text for a terminal.

use std::io::{self, Write};

use heller::stats::Finding;
use sched704_formats::Schedule;
use sched704_harness::PAPER_RATE;

use super::{CAVEAT, FIGURES, Rerun};
use crate::grid::{Grid, cells};
use crate::study;
use crate::words::{self, grouped};

/// Where sentences are broken.
const COLUMNS: usize = 96;

pub(super) fn write(rerun: &Rerun, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "Heller and Logemann's report NYO-9488 (1960), run again")?;
    figures(rerun, out)?;
    experiments(rerun, out)?;
    rate(rerun, out)?;
    claims(rerun, out)
}

fn figures(rerun: &Rerun, out: &mut dyn Write) -> io::Result<()> {
    heading(out, "1. The worked example, read out of the 704's core")?;
    for (figure, (number, table)) in FIGURES.iter().zip(rerun.figures()) {
        writeln!(out, "\nFigure {number}: {}", figure.caption())?;
        Schedule::new(rerun.example(), table, "704").write_table(out)?;
    }
    writeln!(out)?;
    Schedule::new(rerun.example(), rerun.replay.steps.last(), "704").write_gantt(out)
}

fn experiments(rerun: &Rerun, out: &mut dyn Write) -> io::Result<()> {
    heading(out, "2. The experiments")?;
    writeln!(out)?;
    paragraph(out, &format!("{} {CAVEAT}", rerun.studies[0].method()))?;
    for (study, origin) in rerun.studies.iter().zip(&rerun.origins) {
        writeln!(out, "\n{}: {}", study.name(), words::size(study.problem()))?;
        paragraph(out, origin)?;
        writeln!(out, "\n{}\n{}", study.statistics(), study.bound())?;
    }
    Ok(())
}

fn rate(rerun: &Rerun, out: &mut dyn Write) -> io::Result<()> {
    heading(out, &format!("3. The 704's rate, on {}", rerun.timed))?;
    let rates = &rerun.profile.rates;
    if !rates.is_empty() {
        let grid = Grid::default()
            .words("bias", cells(rates, &|(bias, _)| bias.to_string()))
            .numbers("samples", cells(rates, &|(_, rate)| grouped(rate.samples)))
            .numbers("cycles", cells(rates, &|(_, rate)| grouped(rate.cycles)))
            .numbers(
                "cycles a node",
                cells(rates, &|(_, rate)| format!("{:.1}", rate.cycles_per_node())),
            )
            .numbers("nodes a second", cells(rates, &|(_, rate)| words::rate(rate)))
            .numbers("the paper", cells(rates, &|_| grouped(PAPER_RATE)));
        write!(out, "\n{grid}")?;
    }
    if let Some(why) = rerun.missing_rates() {
        writeln!(out)?;
        paragraph(out, why)?;
    }
    Ok(())
}

fn claims(rerun: &Rerun, out: &mut dyn Write) -> io::Result<()> {
    heading(out, "4. The claims")?;
    writeln!(out)?;
    paragraph(
        out,
        "A claim holds or fails by more than three standard errors, or is too close to call. Near \
         normal means a distance within 0.05, with skewness and kurtosis within 1 of zero. The \
         evidence sets p = 1 against its strongest rival.",
    )?;
    writeln!(out)?;
    paragraph(out, &rerun.on_reversals())?;
    let findings: Vec<_> = (rerun.studies.iter().zip(&rerun.reversals))
        .map(|(study, reversals)| {
            [study.analysis().findings(), reversals.findings.clone()].concat()
        })
        .collect();
    let mut rows: Vec<(String, Option<&Finding>)> = Vec::new();
    for (place, first) in findings[0].iter().enumerate() {
        rows.push((first.claim.to_string(), None));
        let names = rerun.studies.iter().map(|study| format!("  {}", study.name()));
        rows.extend(names.zip(findings.iter().map(|findings| findings.get(place))));
    }
    let others = rerun.findings_in_order();
    rows.extend(others.iter().map(|finding| (finding.claim.to_string(), Some(finding))));
    write!(out, "\n{}", study::claims(&rows))
}

fn heading(out: &mut dyn Write, heading: &str) -> io::Result<()> {
    writeln!(out, "\n{heading}\n{}", "=".repeat(heading.chars().count()))
}

fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    let mut line = String::new();
    for word in text.split(' ') {
        if line.len() + word.len() > COLUMNS {
            writeln!(out, "{}", std::mem::take(&mut line).trim_end())?;
        }
        line.extend([word, " "]);
    }
    writeln!(out, "{}", line.trim_end())
}
