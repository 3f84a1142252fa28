//! The printing that `sample` and `merge` share.

use anyhow::Result;
use clap::Args;
use sched704_formats::results::Results;

use crate::Status;
use crate::output::{self, TableFormat};

/// What to make of the results.
#[derive(Args)]
pub(crate) struct ResultsArgs {
    /// JSON is what `merge` reads; CSV is the histogram
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
}

impl ResultsArgs {
    pub(crate) fn print(&self, results: &Results) -> Result<Status> {
        if let Some(shortfall) = results.coverage().shortfall() {
            log::warn!("the results are partial: {shortfall}");
        }
        match self.format {
            TableFormat::Text => output::print(|out| {
                results.write_distributions(out)?;
                results.write_best(out)
            })?,
            TableFormat::Json => output::print_json(results)?,
            TableFormat::Csv => output::print(|out| results.write_csv(out))?,
        }
        Ok(Status::Done)
    }
}
