//! `sched704 generate`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use heller::{Plan, Recipe, Shape};
use sched704_formats::{
    fits_job_shop_text, write_job_shop_text, write_problem_csv, write_problem_json,
};

use crate::output::TableFormat;
use crate::{Status, files};

/// Make up a problem, the same one for the same seed
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 generate --jobs 15 --machines 10 -o shop.txt
  sched704 generate --kind complex --side-conditions --seed 7 -o shop.csv
  sched704 generate --kind flow-shop --jobs 4 --machines 3 | sched704 schedule -")]
pub(crate) struct Generate {
    /// The kind of orderings
    #[arg(long, value_enum, default_value_t)]
    kind: Kind,

    /// The number of jobs
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = count())]
    jobs: usize,

    /// The number of machines [default: 10, or 6 for complex]
    #[arg(long, value_name = "N", value_parser = count())]
    machines: Option<usize>,

    /// The nodes in each job [default: one for each machine, or 10 for complex]
    #[arg(long, value_name = "N", value_parser = count())]
    operations: Option<usize>,

    /// The least processing time [default: 1]
    #[arg(long, value_name = "T")]
    min_time: Option<u32>,

    /// The greatest processing time [default: 99, or 9 for complex]
    #[arg(long, value_name = "T")]
    max_time: Option<u32>,

    /// Add release and due times, urgencies, families and setups
    #[arg(long)]
    side_conditions: bool,

    /// Which of the problems of this description to make
    #[arg(long, value_name = "S", default_value_t = Plan::default().seed)]
    seed: u64,

    /// Text is job-shop text, or the CSV table if that cannot hold the problem
    /// [default: csv or json for an output so named, else text]
    #[arg(long)]
    format: Option<TableFormat>,

    /// The file to write
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Kind {
    /// Each job visits the machines in an order of its own
    #[default]
    JobShop,
    /// Every job visits the machines in the same order
    FlowShop,
    /// Jobs fork, join and return to machines
    Complex,
}

fn count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

impl Generate {
    pub(crate) fn run(self) -> Result<Status> {
        let problem = self.recipe()?.generate()?;
        let extension = self.output.extension().and_then(|extension| extension.to_str());
        let implied = extension.and_then(|extension| TableFormat::from_str(extension, true).ok());
        let write = match self.format.or(implied).unwrap_or_default() {
            TableFormat::Text if fits_job_shop_text(&problem) => write_job_shop_text,
            TableFormat::Text | TableFormat::Csv => write_problem_csv,
            TableFormat::Json => write_problem_json,
        };
        files::write(&self.output, |out| write(&problem, out))?;
        Ok(Status::Done)
    }

    fn recipe(&self) -> Result<Recipe> {
        let (shape, machines, operations) = match self.kind {
            Kind::JobShop => (Shape::JobShop, 10, None),
            Kind::FlowShop => (Shape::FlowShop, 10, None),
            Kind::Complex => (Shape::Complex, 6, Some(10)),
        };
        let mut recipe = Recipe::new(shape, self.jobs, self.machines.unwrap_or(machines));
        recipe.operations = self.operations.or(operations).unwrap_or(recipe.operations);
        let greatest = self.max_time.unwrap_or(*recipe.times.end());
        let least = self.min_time.unwrap_or(greatest.min(*recipe.times.start()));
        ensure!(
            least <= greatest,
            "--min-time {least} is above the greatest time, {greatest}; raise --max-time"
        );
        recipe.times = least..=greatest;
        (recipe.side_conditions, recipe.seed) = (self.side_conditions, self.seed);
        Ok(recipe)
    }
}
