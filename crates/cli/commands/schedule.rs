//! `sched704 schedule`.

use anyhow::Result;
use clap::Args;
use sched704_formats::Schedule;

use crate::Status;
use crate::output::{self, TableFormat};
use crate::problem::{Engine, PlanArgs, ProblemArgs};

/// Build one schedule, and print its table Q1-Q7 and Gantt chart
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 schedule shop.csv")]
pub(crate) struct ScheduleCommand {
    #[command(flatten)]
    problem: ProblemArgs,

    #[command(flatten)]
    plan: PlanArgs,

    /// How to print the schedule
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
}

impl ScheduleCommand {
    pub(crate) fn run(self) -> Result<Status> {
        let problem = self.problem.read()?.problem;
        let table = heller::reference::schedule(&problem, &self.plan.plan()?, 0);
        let schedule = Schedule::new(&problem, &table, Engine::Native.name());
        match self.format {
            TableFormat::Text => output::print(|out| schedule.write_text(out))?,
            TableFormat::Json => output::print_json(&schedule)?,
            TableFormat::Csv => output::print(|out| schedule.write_csv(out))?,
        }
        Ok(Status::Done)
    }
}
