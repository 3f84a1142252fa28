//! `sched704 sample`.

use std::num::NonZeroUsize;
use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use heller::{Experiment, Outcome, Plan, Problem, Sampler, Scale, Shard, Tally};
use indicatif::HumanCount;
use sched704_formats::results::{Coverage, Results, Series};
use sched704_harness::{Emulated, Selection};

use super::schedule::engine_for;
use crate::effort::{duration, threads};
use crate::files::Files;
use crate::problem::{Engine, PlanArgs, ProblemArgs, sample_count};
use crate::program::{Program, ProgramArgs};
use crate::progress::Bar;
use crate::results::ResultsArgs;
use crate::{Status, interrupt};

const DEFAULT_SAMPLES: u64 = 10_000;

/// Draw many schedules: the distribution of their times, and the best
///
/// The results depend only on the problem, the seed and the way of selecting nodes, and not on the
/// engine, the threads or the CPU. Ctrl-C prints what has been gathered, marked partial.
/// This is the paper's experiment: `solve` finds much shorter schedules.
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

    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "T", value_parser = threads, allow_negative_numbers = true)]
    threads: Option<NonZeroUsize>,

    /// Draw only part I of N of the samples, for `merge` to join; I counts from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// What builds the schedules [default: native, or 704 with --program]
    #[arg(long)]
    engine: Option<Engine>,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    results: ResultsArgs,

    #[command(flatten)]
    plan: PlanArgs,

    #[command(flatten)]
    problem: ProblemArgs,
}

impl Sample {
    pub(crate) fn run(self) -> Result<Status> {
        let inputs =
            Files::new("pictures").reads([&self.problem.file]).reads(&self.program.program);
        self.results.check(inputs)?;
        let engine = engine_for(&self.program, self.engine)?.unwrap_or(Engine::Native);
        let program = self.program.read()?;
        let instance = self.problem.read()?;
        let (problem, plans) = (instance.problem, self.plan.plans());
        self.plan.warn_if_idle(&problem);

        let requested = self.samples.or(self.time.is_none().then_some(DEFAULT_SAMPLES));
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let share = Coverage::share(requested, shard);
        let interrupted = interrupt::watch_over_results();
        log::debug!("sampling from sample {}", share.start);
        let (series, is_full) = {
            let (bar, samples) = (Bar::new(), share.end - share.start);
            let show = |so_far: &_| self.show(&bar, so_far, samples, problem.scale());
            let experiment = Experiment::new(share)
                .threads(self.threads)
                .time(self.time)
                .stop(interrupted)
                .progress(&show);
            match engine {
                Engine::Native => natively(&experiment, &problem, &plans),
                Engine::Ibm704 => on_the_704(&experiment, &program, &problem, &plans)?,
            }
        };
        if is_full {
            log::warn!(
                "sampling stopped at the limit of {} different schedule times; pass --round to \
                 keep fewer decimal places, or give fewer biases",
                Experiment::MAX_TIMES
            );
        }

        let is_stopped = is_full || interrupted.load(Ordering::Relaxed);
        let coverage = Coverage::new(requested, shard, series[0].tally.samples(), is_stopped);
        let results = Results::new(&instance.name, problem, engine.name(), series, coverage);
        self.results.print_samples(&results)
    }

    fn show(&self, bar: &Bar, so_far: &Outcome, samples: u64, scale: Scale) {
        let best = so_far.tallies.iter().filter_map(Tally::min).min();
        let Some((best, elapsed)) = best.zip(bar.shown_for()) else { return };
        let drawn = so_far.covered.end - so_far.covered.start;
        let by_time = self.time.map_or(0.0, |time| elapsed.div_duration_f64(time));
        let rate = HumanCount((drawn as f64 / elapsed.as_secs_f64()).round() as u64);
        bar.show(
            by_time.max(drawn as f64 / samples as f64).min(1.0),
            &format!("best {}, {} samples, {rate}/s", scale.show(best), HumanCount(drawn)),
        );
    }
}

/// A series for each plan, and whether they were cut short by the limit on different times.
type Drawn = (Vec<Series>, bool);

fn natively(experiment: &Experiment<'_>, problem: &Problem, plans: &[Plan]) -> Drawn {
    let samplers: Vec<_> = plans.iter().map(|plan| Sampler::new(problem, plan)).collect();
    let Outcome { tallies, is_full, .. } = experiment.sample(&samplers);
    drop(samplers);
    let series = plans.iter().zip(tallies).map(|(&plan, tally)| Series::new(problem, plan, tally));
    (series.collect(), is_full)
}

fn on_the_704(
    experiment: &Experiment<'_>,
    program: &Program,
    problem: &Problem,
    plans: &[Plan],
) -> Result<Drawn> {
    let machines =
        plans.iter().map(|plan| program.load(problem, plan)).collect::<Result<Vec<_>, _>>()?;
    let Outcome { tallies, is_full, .. } = experiment.try_run(&machines, Emulated::sample)?;
    let mut all = Vec::new();
    for ((&plan, tally), machine) in plans.iter().zip(tallies).zip(&machines) {
        let best = tally.best().map(|best| machine.schedule(Selection::Sample(best.sample)));
        all.push(Series::with_best(plan, tally, best.transpose()?));
    }
    Ok((all, is_full))
}
