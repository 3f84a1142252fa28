//! The paper, run again, as text for a terminal.

use std::io::{self, Write};

use heller::stats::Finding;
use sched704_formats::Schedule;
use sched704_harness::PAPER_RATE;

use super::{CAVEAT, FIGURES, PROBLEMS, Rerun};
use crate::grid::Grid;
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
    for (study, built_in) in rerun.studies.iter().zip(&PROBLEMS) {
        writeln!(out, "\n{}: {}", study.name(), words::size(study.problem()))?;
        paragraph(out, built_in.origin)?;
        writeln!(out, "\n{}\n{}", study.statistics(), study.bound())?;
    }
    Ok(())
}

fn rate(rerun: &Rerun, out: &mut dyn Write) -> io::Result<()> {
    heading(out, "3. The 704's rate, on the complex shop")?;
    let rates = || rerun.rates.iter().map(|(_, rate)| rate);
    let grid = Grid::default()
        .words("bias", rerun.rates.iter().map(|(bias, _)| bias))
        .numbers("samples", rates().map(|rate| grouped(rate.samples)))
        .numbers("cycles", rates().map(|rate| grouped(rate.cycles)))
        .numbers("cycles a node", rates().map(|rate| format!("{:.1}", rate.cycles_per_node())))
        .numbers("nodes a second", rates().map(|rate| grouped(rate.nodes_per_second().round())))
        .numbers("the paper", rates().map(|_| grouped(PAPER_RATE)));
    write!(out, "\n{grid}")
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
    let findings: Vec<_> = rerun.studies.iter().map(|study| study.analysis().findings()).collect();
    let mut rows: Vec<(String, Option<&Finding>)> = Vec::new();
    for (place, first) in findings[0].iter().enumerate() {
        rows.push((first.claim.to_string(), None));
        let names = rerun.studies.iter().map(|study| format!("  {}", study.name()));
        rows.extend(names.zip(findings.iter().map(|findings| findings.get(place))));
    }
    let others = rerun.findings();
    rows.extend(others.iter().map(|finding| (finding.claim.to_string(), Some(finding))));
    write!(out, "\n{}", study::claims(&rows))
}

fn heading(out: &mut dyn Write, heading: &str) -> io::Result<()> {
    writeln!(out, "\n{heading}\n{}", "=".repeat(heading.len()))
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
