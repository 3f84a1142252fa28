//! `sched704 sample`.

use std::num::NonZeroUsize;
use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use heller::{Experiment, Plan, Problem, Sampler, Shard};
use sched704_formats::results::{Coverage, Results, Series};
use sched704_harness::{Emulated, Selection};

use crate::files::Files;
use crate::problem::{Engine, PlanArgs, ProblemArgs, sample_count};
use crate::progress::Progress;
use crate::results::ResultsArgs;
use crate::{Status, interrupt};

const DEFAULT_SAMPLES: u64 = 10_000;

/// Draw many schedules: the distribution of their times, and the best
///
/// The results depend only on the problem, the seed and the way of selecting nodes, and not on the
/// engine, the threads or the CPU. Ctrl-C prints what has been gathered, marked partial.
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 sample shop.csv --samples 1000000
  sched704 sample shop.csv --bias 0,0.5,1 --report shop.html
  sched704 sample shop.csv --rule active --time 10
  sched704 sample shop.csv --engine 704 --samples 1000
  sched704 sample shop.csv --samples 1000000000 --shard 3/8 --format json > part3.json")]
pub(crate) struct Sample {
    /// How many schedules to draw at each bias [default: 10000, or no limit with --time]
    #[arg(long, value_name = "N", value_parser = sample_count, allow_negative_numbers = true)]
    samples: Option<u64>,

    /// Stop after this many seconds; 90s, 5m and 2h are understood too
    #[arg(long, value_name = "S", value_parser = duration, allow_negative_numbers = true)]
    time: Option<Duration>,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T", value_parser = threads, allow_negative_numbers = true)]
    threads: Option<NonZeroUsize>,

    /// Draw only part I of N of the samples, for `merge` to join; I counts from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// What builds the schedules
    #[arg(long, value_enum, default_value_t = Engine::Native)]
    engine: Engine,

    #[command(flatten)]
    results: ResultsArgs,

    #[command(flatten)]
    plan: PlanArgs,

    #[command(flatten)]
    problem: ProblemArgs,
}

impl Sample {
    pub(crate) fn run(self) -> Result<Status> {
        self.results.check(Files::new("pictures").reads([&self.problem.file]))?;
        let instance = self.problem.read()?;
        let (problem, plans) = (instance.problem, self.plan.plans());
        self.plan.warn_if_idle(&problem);

        let requested = self.samples.or(self.time.is_none().then_some(DEFAULT_SAMPLES));
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let share = Coverage::share(requested, shard);
        let interrupted = interrupt::watch_over_results();
        log::debug!("sampling from sample {}", share.start);
        let series = {
            let progress = Progress::new(share.end - share.start, self.time, problem.scale());
            let show = |so_far: &_| progress.show(so_far);
            let experiment = Experiment::new(share)
                .threads(self.threads)
                .time(self.time)
                .stop(interrupted)
                .progress(&show);
            match self.engine {
                Engine::Native => natively(&experiment, &problem, &plans),
                Engine::Ibm704 => on_the_704(&experiment, &problem, &plans)?,
            }
        };

        let drawn = series[0].tally.samples();
        let coverage = Coverage::new(requested, shard, drawn, interrupted.load(Ordering::Relaxed));
        let engine = self.engine.name();
        self.results.print_samples(&Results::new(&instance.name, problem, engine, series, coverage))
    }
}

fn natively(experiment: &Experiment<'_>, problem: &Problem, plans: &[Plan]) -> Vec<Series> {
    let samplers: Vec<_> = plans.iter().map(|plan| Sampler::new(problem, plan)).collect();
    let tallies = experiment.run(&samplers, Sampler::sample).tallies;
    plans.iter().zip(tallies).map(|(&plan, tally)| Series::new(problem, plan, tally)).collect()
}

fn on_the_704(
    experiment: &Experiment<'_>,
    problem: &Problem,
    plans: &[Plan],
) -> Result<Vec<Series>> {
    let machines =
        plans.iter().map(|plan| Emulated::new(problem, plan)).collect::<Result<Vec<_>, _>>()?;
    let tallies = experiment.try_run(&machines, Emulated::sample)?.tallies;
    let mut all = Vec::new();
    for ((&plan, tally), machine) in plans.iter().zip(tallies).zip(&machines) {
        let best = tally.best().map(|best| machine.schedule(Selection::Sample(best.sample)));
        all.push(Series::with_best(plan, tally, best.transpose()?));
    }
    Ok(all)
}

fn threads(text: &str) -> Result<NonZeroUsize, String> {
    (text.parse().ok())
        .filter(|count: &NonZeroUsize| count.get() <= Experiment::MAX_THREADS)
        .ok_or_else(|| format!("give a whole number from 1 to {}", Experiment::MAX_THREADS))
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) = [("s", 1.0), ("m", 60.0), ("h", 3600.0)]
        .into_iter()
        .find_map(|(suffix, unit)| Some((text.strip_suffix(suffix)?, unit)))
        .unwrap_or((text, 1.0));
    (number.parse().ok())
        .and_then(|number: f64| Duration::try_from_secs_f64(number * unit).ok())
        .filter(|time| !time.is_zero())
        .ok_or("give a time above zero, such as 30, 0.5, 5m or 2h")
}
