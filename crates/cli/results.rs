//! The printing that `sample` and `merge` share.

use anyhow::Result;
use clap::Args;
use sched704_formats::results::Results;
use sched704_report::Study;
use serde::Serialize;

use crate::Status;
use crate::analysis::{AnalysisJson, PictureArgs};
use crate::output::{self, TableFormat};

/// What to make of the results.
#[derive(Args)]
pub(crate) struct ResultsArgs {
    /// JSON is what `merge` reads; CSV is the histogram
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,

    #[command(flatten)]
    pub(crate) pictures: PictureArgs,
}

/// The results as `merge` reads them back, and what is made of them.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    results: &'a Results,
    analysis: Option<AnalysisJson>,
}

impl ResultsArgs {
    pub(crate) fn print(&self, results: &Results) -> Result<Status> {
        if let Some(shortfall) = results.coverage().shortfall() {
            log::warn!("the results are partial: {shortfall}");
        }
        let study = Study::of(results);
        // Neither a closed pipe nor a full disk may cost a long run its other output.
        let drawn = self.pictures.write(study.as_ref());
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
        drawn?;
        printed?;
        Ok(Status::Done)
    }
}
