//! How long a search goes on, and how its effort is divided. All of it follows from the size of the
//! shop and the limits, so that there is nothing for a user to tune.

use std::time::Duration;

use crate::shop::Shop;

/// The time allowed when no limit is given.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// Work is counted as moves times the nodes that each looks at. This is roughly what a thread does in
/// a second, and serves only to size the pool and the tasks.
const WORK_A_SECOND: f64 = 2e8;

/// A larger shop is improved a window at a time, with no pool.
const LARGEST_WHOLE: u64 = 2500;

/// What it takes for each node to stop the threads, and build and check the table.
const WINDING_UP: Duration = Duration::from_nanos(500);

/// All the threads together work on at most this many nodes, which bounds their memory.
const NODES_IN_HAND: usize = 3_000_000;

pub(crate) struct Effort {
    time: Option<Duration>,
    moves: Option<u64>,
    /// With no limit given, the moves after which the search may count as settled.
    patience: Option<u64>,
    pub(crate) threads: usize,
    /// Whether the shop is improved a window at a time.
    pub(crate) sweeps: bool,
    task_work: u64,
    pub(crate) pool_size: usize,
    /// The work allowed for aiming at the bound. It seldom needs nearly so much.
    pub(crate) first_proof_work: u64,
    /// How many tasks are planned before the outcome of the first is known.
    pub(crate) tasks_ahead: usize,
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
        let patience = (time.is_none() && moves.is_none()).then(|| 100 * nodes.max(40).pow(2));
        let time = time.or(patience.map(|_| DEFAULT_TIME));
        let sweeps = nodes > LARGEST_WHOLE && !shop.is_sum();
        let work = match moves.or(patience) {
            Some(moves) => moves.saturating_mul(nodes.min(LARGEST_WHOLE)),
            None => u64::MAX,
        };
        let by_time = time.filter(|_| moves.is_none()).unwrap_or(Duration::MAX).as_secs_f64();
        let work = work.min(
            (by_time * threads as f64 * WORK_A_SECOND * (nodes as f64 / 100.0).min(1.0)) as u64,
        );
        let (task_work, pool_size) = if sweeps {
            ((work / 48).clamp(200 * nodes, 100_000 * nodes), 1)
        } else {
            // Longer searches have both a larger pool and longer tasks.
            let task_work = (100 * nodes * nodes).max(work / 2000).min(work / 16 + 100 * nodes);
            let task_work = task_work.min(100_000_000 * nodes);
            (task_work, ((work / task_work).isqrt() as usize * 60 / 100).clamp(2, 32))
        };
        // With a limit on moves, nothing here may depend on the threads.
        let tasks_ahead = match moves {
            Some(_) => pool_size.max(2),
            None => threads * if sweeps { 1 } else { 2 },
        };
        let time = time.map(|time| time.saturating_sub(WINDING_UP * nodes as u32));
        let first_proof_work = (work / 8).max(10_000_000);
        Self {
            time,
            moves,
            patience,
            threads,
            sweeps,
            task_work,
            pool_size,
            first_proof_work,
            tasks_ahead,
        }
    }

    /// The moves of a task that works on so many nodes at a time.
    pub(crate) fn task_moves(&self, nodes: usize) -> u64 {
        self.task_work / nodes as u64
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
