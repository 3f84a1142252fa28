//! The printing that `sample`, `solve` and `merge` share.

use std::cell::LazyCell;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use sched704_formats::results::{Results, Solutions};
use sched704_report::{Solved, Study};
use serde::Serialize;

use crate::Status;
use crate::analysis::AnalysisJson;
use crate::files::{Files, Kind};
use crate::output::{self, TableFormat};
use crate::pictures::{self, PictureArgs};

/// What to make of the results.
#[derive(Args)]
pub(crate) struct ResultsArgs {
    /// JSON is what `merge` reads; CSV is the histogram of samples, or the schedule of a search
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,

    #[command(flatten)]
    pictures: PictureArgs,

    /// Draw each bias's histogram, with its fitted normal
    #[arg(long, value_name = "X.svg", help_heading = pictures::HEADING)]
    distribution: Option<PathBuf>,
}

/// The results as `merge` reads them back, and what is made of them.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    results: &'a Results,
    analysis: Option<AnalysisJson>,
}

impl ResultsArgs {
    /// Refuses, before a long run and not after it, a picture that cannot be written or should not.
    pub(crate) fn check<'a>(&'a self, files: Files<'a>) -> Result<()> {
        self.pictures.check(files.writes(&self.distribution, Kind::PICTURE))
    }

    pub(crate) fn print_solutions(&self, solutions: &Solutions) -> Result<Status> {
        ensure!(
            self.distribution.is_none(),
            "the results of `solve` have no distribution to draw; leave out --distribution"
        );
        print_solutions(solutions, self.format, &self.pictures)
    }

    pub(crate) fn print_samples(&self, results: &Results) -> Result<Status> {
        if let Some(shortfall) = results.coverage().shortfall() {
            log::warn!("the results are partial: {shortfall}");
        }
        let study = LazyCell::new(|| Study::of(results));
        let printed = match self.format {
            TableFormat::Text => output::print(|out| {
                results.write_distributions(out)?;
                // On a very large problem the analysis takes seconds, and these need not wait.
                out.flush()?;
                study.iter().try_for_each(|study| write!(out, "\n{}", study.text()))?;
                results.write_best(out)
            }),
            TableFormat::Json => output::print_json(&Json {
                results,
                analysis: study.as_ref().map(AnalysisJson::new),
            }),
            TableFormat::Csv => output::print(|out| results.write_csv(out)),
        };
        let PictureArgs { gantt, report, .. } = &self.pictures;
        if results.best().is_none() {
            for path in [gantt, &self.distribution, report].into_iter().flatten() {
                log::warn!("{} is not written, as there are no samples to draw", path.display());
            }
            printed?;
            return Ok(Status::Done);
        }
        let study = || study.as_ref().expect("there is a sample to study");
        pictures::draw_after(
            printed,
            &[
                (gantt, &|| Ok(study().gantt())),
                (&self.distribution, &|| Ok(study().distribution())),
                (report, &|| Ok(study().report()?)),
            ],
        )?;
        Ok(Status::Done)
    }
}

pub(crate) fn print_solutions(
    solutions: &Solutions,
    format: TableFormat,
    pictures: &PictureArgs,
) -> Result<Status> {
    let (problem, best) = (solutions.problem(), solutions.best());
    heller::verify(problem, &best.table)
        .context("the schedule failed its check, which is a fault in sched704")?;
    let solved = || Solved::new(solutions.name(), problem, best).made_by(&solutions.origin());
    let printed = match format {
        // The summary comes last, where it stays on the screen.
        TableFormat::Text => output::print(|out| {
            solutions.write_text(out)?;
            write!(out, "\n{}", solved().text())?;
            match best.is_optimal() {
                true => Ok(()),
                false => writeln!(out, "A longer search, with --time, may do better."),
            }
        }),
        TableFormat::Json => output::print_json(solutions),
        TableFormat::Csv => output::print(|out| solutions.schedule().write_csv(out)),
    };
    pictures::draw_after(
        printed,
        &[
            (&pictures.gantt, &|| Ok(solved().gantt())),
            (&pictures.report, &|| Ok(solved().report())),
        ],
    )?;
    Ok(Status::Done)
}
