//! Spreading the samples of any engine over threads, and over machines.

use std::cell::Cell;
use std::convert::Infallible;
use std::fmt;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Sampler, Stream, Tally};

/// A thread doubles its batch of samples until one takes this long. That is long enough to hide an
/// engine's setting up, and short enough that a stop seems instant.
const BATCH_TIME: Duration = Duration::from_millis(20);

/// A batch of fewer samples than this would leave vector lanes idle, so it may take much longer.
const SMALL_BATCH: u64 = 32;
const SMALL_BATCH_TIME: Duration = Duration::from_millis(200);

/// Which samples to draw, on how many threads, and when to stop early.
///
/// Threads take the samples in order, and give back only the last that were taken. So however a
/// run ends, it has covered the first so many samples, and at least one.
///
/// ```
/// # let problem = heller::Recipe::new(heller::Shape::JobShop, 4, 3).generate()?;
/// use heller::{Bias, Experiment, Plan, Sampler};
///
/// let samplers =
///     [Bias::NEVER, Bias::ALWAYS].map(|bias| Sampler::new(&problem, &Plan::default().with_bias(bias)));
/// let outcome = Experiment::new(0..1000).sample(&samplers);
/// assert_eq!(outcome.covered, 0..1000);
/// assert!(outcome.tallies[1].mean() < outcome.tallies[0].mean());
/// # Ok::<(), heller::ProblemError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Experiment<'a> {
    samples: Range<u64>,
    threads: Option<NonZeroUsize>,
    time: Option<Duration>,
    stop: Option<&'a AtomicBool>,
    progress: Option<&'a (dyn Fn(&Outcome) + Sync)>,
}

/// What an experiment has gathered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The samples drawn. While the run goes on, only their number is right.
    pub covered: Range<u64>,
    /// A tally of those same samples for each engine.
    pub tallies: Vec<Tally>,
    /// Whether the run ended early because it passed [`Experiment::MAX_TIMES`].
    pub is_full: bool,
}

/// Draws samples from the engine of this number. It may ask now and then whether to give up.
type Engines<'a, E> = dyn Fn(usize, Range<u64>, &dyn Fn() -> bool) -> Result<Tally, E> + Sync + 'a;

/// What the threads share.
struct Ledger<E> {
    unclaimed: Range<u64>,
    outcome: Outcome,
    failure: Option<E>,
}

impl<'a> Experiment<'a> {
    /// The most threads that a run uses.
    pub const MAX_THREADS: usize = 1024;

    /// A run ends once its tallies together hold more different schedule times than this, which
    /// take about 300 MB. The samples under way then add at most a fifth.
    pub const MAX_TIMES: usize = 10_000_000;

    /// Draws these samples, on every core. Sample numbers stop at [`Stream::SAMPLES`].
    pub fn new(samples: Range<u64>) -> Self {
        let samples = samples.start..samples.end.min(Stream::SAMPLES);
        Self { samples, threads: None, time: None, stop: None, progress: None }
    }

    /// Uses this many threads, or with `None` one for each core. More would only take memory, so
    /// no run has more than the cores, or four if that is greater.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Stops once this much time has passed.
    pub fn time(self, time: Option<Duration>) -> Self {
        Self { time, ..self }
    }

    /// Stops once this flag is raised.
    pub fn stop(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Shows `progress` what has been gathered, some tens of times a second for each thread.
    pub fn progress(self, progress: &'a (dyn Fn(&Outcome) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Draws the same samples from each sampler; there is usually one for each bias. A stop does
    /// not wait for a long schedule, unless that is the first or a later one is finished.
    pub fn sample(&self, samplers: &[Sampler<'_>]) -> Outcome {
        let Ok(outcome) = self.share(samplers.len(), &|engine, samples, give_up| {
            Ok::<_, Infallible>(samplers[engine].sample_until(samples, give_up))
        });
        outcome
    }

    /// As [`sample`](Self::sample), for any engines. A stop waits for the samples under way.
    pub fn run<T: Sync>(
        &self,
        engines: &[T],
        sample: impl Fn(&T, Range<u64>) -> Tally + Sync,
    ) -> Outcome {
        let Ok(outcome) =
            self.try_run(engines, |engine, samples| Ok::<_, Infallible>(sample(engine, samples)));
        outcome
    }

    /// As [`run`](Self::run), for engines that can fail. The first failure ends the run.
    pub fn try_run<T: Sync, E: Send>(
        &self,
        engines: &[T],
        sample: impl Fn(&T, Range<u64>) -> Result<Tally, E> + Sync,
    ) -> Result<Outcome, E> {
        self.share(engines.len(), &|engine, samples, _| sample(&engines[engine], samples))
    }

    fn share<E: Send>(&self, engines: usize, sample: &Engines<'_, E>) -> Result<Outcome, E> {
        let (began, first) = (Instant::now(), self.samples.start);
        let threads = self.thread_count();
        let tallies = vec![Tally::default(); engines];
        let ledger = Mutex::new(Ledger {
            unclaimed: self.samples.clone(),
            outcome: Outcome { covered: first..first, tallies, is_full: false },
            failure: None,
        });
        let lock = || ledger.lock().expect("no thread has panicked");

        let claim = |batch: u64| {
            let Ledger { unclaimed, outcome, failure } = &mut *lock();
            let times = outcome.tallies.iter().map(|tally| tally.histogram().len()).sum::<usize>();
            outcome.is_full = times > Self::MAX_TIMES && !unclaimed.is_empty();
            let cut_short = unclaimed.start > first && self.is_over(began);
            if unclaimed.is_empty() || cut_short || outcome.is_full || failure.is_some() {
                return None;
            }
            // Batches shrink towards the end, so that the threads finish together.
            let share = (unclaimed.end - unclaimed.start).div_ceil(threads as u64);
            let start = unclaimed.start;
            unclaimed.start += batch.min(share);
            Some(start..unclaimed.start)
        };
        let work = || {
            let (mut batch, most) = (1, (Self::MAX_TIMES / 5 / threads / engines.max(1)).max(1));
            while let Some(samples) = claim(batch) {
                let (claimed, is_given_back) = (Instant::now(), Cell::new(false));
                let give_up = || {
                    let unclaimed = &mut lock().unclaimed;
                    if !is_given_back.get()
                        && samples.start > first
                        && samples.end == unclaimed.start
                        && self.is_over(began)
                    {
                        unclaimed.start = samples.start;
                        is_given_back.set(true);
                    }
                    is_given_back.get()
                };
                let drawn: Result<Vec<_>, E> =
                    (0..engines).map(|engine| sample(engine, samples.clone(), &give_up)).collect();
                let enough = if batch < SMALL_BATCH { SMALL_BATCH_TIME } else { BATCH_TIME };
                if claimed.elapsed() < enough {
                    batch = (batch * 2).min(most as u64);
                }
                let Ledger { outcome, failure, .. } = &mut *lock();
                match drawn {
                    Ok(_) if is_given_back.get() => {}
                    Ok(tallies) => self.gather(outcome, samples, &tallies),
                    Err(error) => _ = failure.get_or_insert(error),
                }
            }
        };
        on_threads(threads, &work);

        let ledger = ledger.into_inner().expect("no thread has panicked");
        ledger.failure.map_or(Ok(ledger.outcome), Err)
    }

    fn thread_count(&self) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let wanted = self.threads.map_or(cores, usize::from).min(cores.max(4));
        let samples = self.samples.end.saturating_sub(self.samples.start);
        wanted.min(samples.clamp(1, Self::MAX_THREADS as u64) as usize)
    }

    fn is_over(&self, began: Instant) -> bool {
        self.stop.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.time.is_some_and(|time| began.elapsed() >= time)
    }

    fn gather(&self, outcome: &mut Outcome, samples: Range<u64>, tallies: &[Tally]) {
        outcome.covered.end += samples.end - samples.start;
        for (whole, part) in outcome.tallies.iter_mut().zip(tallies) {
            whole.merge(part);
        }
        if let Some(progress) = self.progress {
            progress(outcome);
        }
    }
}

fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        for started in 1..threads {
            if let Err(error) = std::thread::Builder::new().spawn_scoped(scope, work) {
                log::warn!("only {started} of {threads} threads could be started: {error}");
                break;
            }
        }
        work();
    });
}

/// One of several equal parts of an experiment, written `I/N` with I counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shard {
    index: u32,
    count: u32,
}

/// Text that does not name a shard.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a shard; write I/N with I from 1 to N, such as 3/8, and N at most {most}", most = Shard::MAX_COUNT)]
pub struct ShardError(String);

impl Shard {
    /// The whole of an experiment: 1/1.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// The most parts that an experiment can have.
    pub const MAX_COUNT: u32 = 1_000_000;

    /// Part `index` of `count`, if there is such a part.
    pub fn new(index: u32, count: u32) -> Option<Self> {
        (1 <= index && index <= count && count <= Self::MAX_COUNT).then_some(Self { index, count })
    }

    /// Which part this is, from 1.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// This part of the samples from 0 to `total`. The parts lie end to end, in order.
    pub fn of(self, total: u64) -> Range<u64> {
        let edge = |part| (u128::from(total) * u128::from(part) / u128::from(self.count)) as u64;
        edge(self.index - 1)..edge(self.index)
    }
}

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        text.split_once('/')
            .and_then(|(index, count)| {
                Self::new(index.trim().parse().ok()?, count.trim().parse().ok()?)
            })
            .ok_or_else(|| ShardError(text.to_owned()))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
