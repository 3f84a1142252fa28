//! `sched704 solve`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use heller::{Plan, Problem, Scale, Table};
use indicatif::HumanCount;
use sched704_formats::results::Solutions;
use sched704_solver::{Ending, Objective, Progress, Search};

use crate::effort::{duration, moves, threads};
use crate::files::{self, Files};
use crate::output::TableFormat;
use crate::pictures::PictureArgs;
use crate::problem::{ProblemArgs, one_of};
use crate::progress::Bar;
use crate::{Status, interrupt, results};

/// Find a short schedule, and say how far from the best it can be
///
/// The search starts from the paper's samples, and improves them by moving the nodes of the critical
/// path. With no flags it ends when it has proved its schedule the best, when it has long stopped
/// improving, or after 10 seconds. Ctrl-C prints the best so far.
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 solve shop.csv
  sched704 solve shop.xlsx --minimise total-tardiness --time 1m --report shop.html
  sched704 solve shop.csv --moves 1e6 --format csv > plan.csv
  sched704 solve shop.csv --from plan.csv --format json > better.json")]
pub(crate) struct Solve {
    /// What to make least; the last two need due times
    #[arg(long, alias = "minimize", value_name = "WHAT", default_value = Objective::default().name())]
    #[arg(value_parser = one_of(Objective::ALL, Objective::name))]
    minimise: Objective,

    /// Stop after this many seconds; 90s, 5m and 2h are understood too
    #[arg(long, value_name = "S", value_parser = duration, allow_negative_numbers = true)]
    time: Option<Duration>,

    /// Stop after this many moves, with a result that depends on neither the threads nor the CPU
    #[arg(long, value_name = "N", value_parser = moves, allow_negative_numbers = true)]
    moves: Option<u64>,

    /// Names the search's random choices; give each machine its own, and `merge` the results
    #[arg(long, value_name = "S", default_value_t = Plan::default().seed)]
    seed: u64,

    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "T", value_parser = threads, allow_negative_numbers = true)]
    threads: Option<NonZeroUsize>,

    /// Start from this schedule, in any form that `check` reads, and never give a worse one
    #[arg(long, value_name = "SCHEDULE")]
    from: Option<PathBuf>,

    /// CSV is the schedule; JSON is what `merge` reads
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,

    #[command(flatten)]
    pictures: PictureArgs,

    #[command(flatten)]
    problem: ProblemArgs,
}

impl Solve {
    pub(crate) fn run(self) -> Result<Status> {
        self.pictures
            .check(Files::new("pictures").reads([&self.problem.file]).reads(&self.from))?;
        let instance = self.problem.read()?;
        let problem = instance.problem;
        let start = self.start(&problem)?;

        let interrupted = interrupt::watch_over_results();
        log::debug!("searching with seed {}", self.seed);
        let solution = {
            let bar = Bar::new();
            Search::new(&problem)
                .objective(self.minimise)
                .seed(self.seed)
                .threads(self.threads)
                .time(self.time)
                .moves(self.moves)
                .start(start.as_ref())
                .stop(interrupted)
                .progress(&|progress| show(&bar, progress, problem.scale()))
                .run()
                .with_context(|| files::name(&self.problem.file))?
        };
        if solution.ending == Ending::Stopped {
            log::warn!("the search was interrupted, so this is the best schedule so far");
        }
        let solutions = Solutions::new(&instance.name, problem, self.seed, solution);
        results::print_solutions(&solutions, self.format, &self.pictures)
    }

    fn start(&self, problem: &Problem) -> Result<Option<Table>> {
        let Some(path) = &self.from else { return Ok(None) };
        let table = self.problem.read_schedule(path, problem)?.check(problem);
        Ok(Some(table.with_context(|| format!("cannot start from {}", files::name(path)))?))
    }
}

fn show(bar: &Bar, progress: &Progress, scale: Scale) {
    let &Progress { value, lower_bound, moves, spent, .. } = progress;
    if bar.shown_for().is_some() {
        let gap = match value.gap(lower_bound) {
            Some(gap) => format!("gap {:.1}%", 100.0 * gap),
            None => format!("bound {}", lower_bound.show(scale)),
        };
        bar.show(spent, &format!("best {}, {gap}, {} moves", value.show(scale), HumanCount(moves)));
    }
}
