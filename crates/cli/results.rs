//! The printing that `sample`, `solve` and `merge` share.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use sched704_formats::results::Results;
use sched704_report::Study;
use serde::Serialize;

use crate::Status;
use crate::analysis::AnalysisJson;
use crate::files::{Files, Kind};
use crate::output::{self, TableFormat};
use crate::pictures::{self, PictureArgs};

/// What to make of the results.
#[derive(Args)]
pub(crate) struct ResultsArgs {
    /// JSON is what `merge` reads; CSV is the histogram of samples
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

    pub(crate) fn print_samples(&self, results: &Results) -> Result<Status> {
        if let Some(shortfall) = results.coverage().shortfall() {
            log::warn!("the results are partial: {shortfall}");
        }
        let study = Study::of(results);
        let printed = match self.format {
            TableFormat::Text => output::print(|out| {
                results.write_distributions(out)?;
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
        match study {
            Some(study) => pictures::draw_after(
                printed,
                &[
                    (gantt, &|| Ok(study.gantt())),
                    (&self.distribution, &|| Ok(study.distribution())),
                    (report, &|| Ok(study.report()?)),
                ],
            )?,
            None => {
                for path in [gantt, &self.distribution, report].into_iter().flatten() {
                    log::warn!(
                        "{} is not written, as there are no samples to draw",
                        path.display()
                    );
                }
                printed?;
            }
        }
        Ok(Status::Done)
    }
}
