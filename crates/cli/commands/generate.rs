//! `sched704 generate`.

use anyhow::{Result, ensure};
use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use heller::{Plan, Recipe, Shape};
use sched704_formats::fits_problem_text;

use crate::Status;
use crate::files::Files;
use crate::output::TableFormat;
use crate::problem_file::ProblemFile;

/// Make up a problem, the same one for the same seed
#[derive(Args)]
#[command(after_help = "\
The default is text, or the table as CSV if text cannot hold the problem.

Examples:
  sched704 generate --jobs 15 --machines 10 -o shop.txt
  sched704 generate --kind complex --side-conditions --seed 7 -o shop.csv
  sched704 generate --kind flexible --machines 5 -o shop.fjs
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

    #[command(flatten)]
    file: ProblemFile,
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
    /// Each operation has a choice of up to three machines
    Flexible,
}

fn count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

impl Generate {
    pub(crate) fn run(self) -> Result<Status> {
        let asked = self.file.check(Files::new("outputs"))?.unwrap_or_default();
        let problem = self.recipe()?.generate()?;
        let needs_table = asked == TableFormat::Text && !fits_problem_text(&problem);
        let format = if needs_table && !self.file.is_fjs() { TableFormat::Csv } else { asked };
        self.file.write(&self.file.contents(&problem, format)?)?;
        Ok(Status::Done)
    }

    fn recipe(&self) -> Result<Recipe> {
        let (shape, machines, operations) = match self.kind {
            Kind::JobShop => (Shape::JobShop, 10, None),
            Kind::FlowShop => (Shape::FlowShop, 10, None),
            Kind::Flexible => (Shape::Flexible, 10, None),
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
