//! A search from its settings to its solution.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use heller::{Plan, Problem, Table, Violation};

use crate::effort::Effort;
use crate::schedule::{Schedule, Sequence};
use crate::shop::Shop;
use crate::strategy::Strategy;
use crate::task::Outcome;
use crate::threads::{Workers, with_workers};
use crate::{Ending, Objective, Progress, Record, Solution, samples};

/// How often progress is shown, and the flag to stop is looked at.
const TICK: Duration = Duration::from_millis(50);

/// What to search for, and for how long.
///
/// With no limit on time or moves, a search ends when its best schedule is proved optimal, when it
/// has long stopped improving, or after ten seconds.
#[derive(Clone)]
#[must_use]
pub struct Search<'a> {
    problem: &'a Problem,
    objective: Objective,
    seed: u64,
    threads: Option<NonZeroUsize>,
    time: Option<Duration>,
    moves: Option<u64>,
    start: Option<&'a Table>,
    reversals_only: bool,
    stop: Option<&'a AtomicBool>,
    progress: Option<&'a dyn Fn(&Progress)>,
}

/// Why a search cannot begin.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The objective is about lateness, and no node has a due time.
    #[error("the problem has no due times, so nothing can be late")]
    NoDueTimes,
    /// The table to start from is not a finished schedule of the problem.
    #[error("the schedule to start from is not one of this problem: {0}")]
    Start(Violation),
}

impl<'a> Search<'a> {
    /// A search for the least schedule time, on every core.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            objective: Objective::default(),
            seed: Plan::default().seed,
            threads: None,
            time: None,
            moves: None,
            start: None,
            reversals_only: false,
            stop: None,
            progress: None,
        }
    }

    /// Minimises this.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Names the sequence of random numbers.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses at most this many threads. It never uses more than one for each core.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Ends after this much time.
    pub fn time(self, time: Option<Duration>) -> Self {
        Self { time, ..self }
    }

    /// Ends after this many moves. Unless it is cut short, the solution then depends on neither the
    /// threads nor the CPU.
    pub fn moves(self, moves: Option<u64>) -> Self {
        Self { moves, ..self }
    }

    /// Starts from this schedule as well as from samples, and gives none that is worse.
    pub fn start(self, start: Option<&'a Table>) -> Self {
        Self { start, ..self }
    }

    /// Only makes moves, from the start or else the first sample: no relinking, and no proof.
    pub fn reversals_only(self) -> Self {
        Self { reversals_only: true, ..self }
    }

    /// Ends with the best so far once this flag is raised.
    pub fn stop(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Shows `progress` how the search stands, on the caller's thread, at least 20 times a second.
    pub fn progress(self, progress: &'a dyn Fn(&Progress)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Searches.
    pub fn run(&self) -> Result<Solution, Error> {
        let (began, problem, objective) = (Instant::now(), self.problem, self.objective);
        if objective != Objective::Makespan && problem.nodes().iter().all(|node| node.due.is_none())
        {
            return Err(Error::NoDueTimes);
        }
        self.start.map_or(Ok(()), |start| heller::verify(problem, start)).map_err(Error::Start)?;
        let shop = Shop::new(problem, objective);
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or(cores, |threads| threads.get().min(cores));
        let effort = Effort::new(&shop, self.time, self.moves, threads);

        let mut tables = self.first_schedules(&effort, began);
        let starts: Vec<_> = tables.iter().map(|table| Sequence::of(problem, table)).collect();
        let cost = Schedule::new(&shop, starts[0].clone()).cost();
        let solution = Solution::new(problem, objective, tables.swap_remove(0));
        drop(tables);
        let proves = !self.reversals_only;
        let mut strategy =
            Strategy::new(&shop, &effort, solution, (starts, cost), self.seed, proves);
        let ending = with_workers(&shop, effort.threads, |workers| {
            self.direct(&mut strategy, workers, &effort, began)
        });

        let Strategy { mut solution, best, .. } = strategy;
        let table = best.table(problem);
        let value = objective.value(problem, &table);
        if value < solution.value {
            solution.improve(Record { moves: solution.moves, value });
        }
        if value == solution.value {
            solution.table = table;
        }
        solution.ending = if solution.is_optimal() { Ending::Proved } else { ending };
        Ok(solution)
    }

    /// A schedule for each place in the pool, with the best of all that were looked at first.
    fn first_schedules(&self, effort: &Effort, began: Instant) -> Vec<Table> {
        let mut samples = samples::draw(self.problem, self.objective, self.seed);
        let mut tables = Vec::from_iter(self.start.cloned().or_else(|| samples.next()));
        while !self.reversals_only && self.interruption(effort, began).is_none() {
            let Some(sample) = samples.next() else { break };
            tables.push(sample);
        }
        tables.sort_by_cached_key(|table| self.objective.value(self.problem, table));
        tables.truncate(effort.pool_size());
        tables
    }

    /// Keeps the workers busy with the strategy's tasks until the search is over.
    fn direct(
        &self,
        strategy: &mut Strategy<'_>,
        mut workers: Workers<'_>,
        effort: &Effort,
        began: Instant,
    ) -> Ending {
        let mut wanted = effort.tasks_ahead();
        loop {
            let Solution { value, lower_bound, moves, .. } = strategy.solution;
            let elapsed = began.elapsed();
            let spent = effort.spent(moves, elapsed);
            if let Some(progress) = self.progress {
                progress(&Progress { value, lower_bound, moves, elapsed, spent });
            }
            if strategy.is_finished() || effort.is_settled(moves, strategy.last_record()) {
                return Ending::Settled;
            }
            if let Some(ending) = self.interruption(effort, began) {
                workers.halt().into_iter().for_each(|outcome| strategy.learn(outcome, spent));
                return ending;
            }
            if let Some((proof, lag)) = strategy.next_proof() {
                workers.give(proof, lag);
            }
            for task in (0..std::mem::take(&mut wanted)).map_while(|_| strategy.next_improvement())
            {
                workers.give(task, 0);
            }
            if workers.is_idle() {
                return Ending::OutOfMoves;
            }
            if let Some(outcome) = workers.next(effort.time_left(elapsed).min(TICK)) {
                wanted += usize::from(matches!(outcome, Outcome::Improved(_)));
                strategy.learn(outcome, spent);
            }
        }
    }

    fn interruption(&self, effort: &Effort, began: Instant) -> Option<Ending> {
        if self.stop.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Ending::Stopped);
        }
        effort.time_left(began.elapsed()).is_zero().then_some(Ending::OutOfTime)
    }
}
