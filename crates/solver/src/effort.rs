//! How long a search goes on, and how its effort is divided. All of it follows from the size of the
//! shop and the limits, so that there is nothing for a user to tune.
//!
//! *Work* is counted as moves times the nodes that each of them looks at.

use std::time::Duration;

use crate::shop::Shop;

/// The time allowed when no limit is given.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// With no limit given, a search may count as settled after this many moves times the square of the
/// nodes, taken as at least 100. A 10 x 10 shop is then answered in about half a second.
const PATIENCE: u64 = 60;

/// Roughly what a thread does in a second. It serves only to size the pool and the tasks.
const WORK_A_SECOND: f64 = 2e8;

/// A larger shop is improved a window at a time, with no pool.
const LARGEST_WHOLE: u64 = 2500;

/// The usual moves of a task, for each node.
const TASK_MOVES: u64 = 50;

/// Annealing's moves are quicker than tabu search's and do less, so it makes this many for each.
const ANNEALING_PACE: u64 = 3;

/// What it takes for each node to stop the threads, and build and check the table.
const WINDING_UP: Duration = Duration::from_nanos(500);

/// All the threads together work on at most this many nodes, which bounds their memory.
const NODES_IN_HAND: usize = 3_000_000;

pub(crate) struct Effort {
    time: Option<Duration>,
    moves: Option<u64>,
    /// With no limit given, the moves after which the search may count as settled.
    patience: Option<u64>,
    nodes: u64,
    is_sum: bool,
    /// The work that the whole search is expected to do.
    work: u64,
    pub(crate) threads: usize,
}

impl Effort {
    pub(crate) fn new(
        shop: &Shop,
        time: Option<Duration>,
        moves: Option<u64>,
        threads: usize,
    ) -> Self {
        let nodes = shop.nodes() as u64;
        let threads = threads.min(NODES_IN_HAND / shop.nodes()).max(1);
        let pace = if shop.is_sum() { ANNEALING_PACE } else { 1 };
        let patience =
            (time.is_none() && moves.is_none()).then(|| PATIENCE * nodes.max(100).pow(2) * pace);
        let time = time.or(patience.map(|_| DEFAULT_TIME));
        let by_moves =
            moves.or(patience).unwrap_or(u64::MAX).saturating_mul(nodes.min(LARGEST_WHOLE));
        // With a limit on moves, nothing may depend on the clock or the threads.
        let seconds = time.filter(|_| moves.is_none()).unwrap_or(Duration::MAX).as_secs_f64();
        let work = by_moves.min((seconds * threads as f64 * WORK_A_SECOND) as u64);
        let time = time.map(|time| time.saturating_sub(WINDING_UP * nodes as u32));
        Self { time, moves, patience, nodes, is_sum: shop.is_sum(), work, threads }
    }

    /// Whether the shop is improved a window at a time.
    pub(crate) fn sweeps(&self) -> bool {
        self.nodes > LARGEST_WHOLE && !self.is_sum
    }

    /// A short search still has some tens of tasks, and a long one at most some thousands.
    fn task_work(&self) -> u64 {
        let Self { work, nodes, .. } = *self;
        if self.sweeps() {
            return (work / 48).clamp(200 * nodes, 100_000 * nodes);
        }
        let usual = nodes * nodes * TASK_MOVES * if self.is_sum { ANNEALING_PACE } else { 1 };
        usual.max(work / 2000).min(work / 16 + 100 * nodes).min(100_000_000 * nodes)
    }

    /// The moves of a task that works on so many nodes at a time.
    pub(crate) fn task_moves(&self, nodes: usize) -> u64 {
        self.task_work() / nodes as u64
    }

    /// More tasks give both a larger pool and more turns to each of its members.
    pub(crate) fn pool_size(&self) -> usize {
        let tasks = self.work / self.task_work();
        if self.sweeps() { 1 } else { (tasks / 7).isqrt().clamp(2, 32) as usize }
    }

    /// How many tasks are planned before the outcome of the first is known.
    pub(crate) fn tasks_ahead(&self) -> usize {
        match self.moves {
            Some(_) => self.pool_size().max(2),
            None if self.sweeps() => self.threads,
            None => 2 * self.threads,
        }
    }

    /// The work allowed for aiming at the bound. It seldom needs nearly so much.
    pub(crate) fn first_proof_work(&self) -> u64 {
        (self.work / 8).max(10_000_000)
    }

    pub(crate) fn moves_left(&self, handed_out: u64) -> u64 {
        self.moves.map_or(u64::MAX, |moves| moves - handed_out)
    }

    pub(crate) fn time_left(&self, elapsed: Duration) -> Duration {
        self.time.unwrap_or(Duration::MAX).saturating_sub(elapsed)
    }

    /// The part of the effort that is spent. The clock plays no part if the moves are limited.
    pub(crate) fn spent(&self, moves: u64, elapsed: Duration) -> f64 {
        let by_moves = self.moves.or(self.patience).map_or(0.0, |all| moves as f64 / all as f64);
        let time = self.time.filter(|_| self.moves.is_none());
        by_moves.max(time.map_or(0.0, |time| elapsed.div_duration_f64(time))).min(1.0)
    }

    /// Whether the latter half of a long enough search has brought nothing.
    pub(crate) fn is_settled(&self, moves: u64, last_record: u64) -> bool {
        self.patience.is_some_and(|patience| moves >= patience.max(2 * last_record))
    }
}
