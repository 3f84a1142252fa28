//! How long a search goes on, and how its effort is divided. All of it follows from the size of the
//! shop and the limits, so that there is nothing for a user to tune.

use std::time::Duration;

use crate::shop::Shop;

/// The time allowed when no limit is given.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// Roughly the moves that a thread makes in a second, times the nodes. It only sizes the pool.
const NODE_MOVES_A_SECOND: f64 = 2e8;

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
    /// The moves of one task.
    pub(crate) task_moves: u64,
    pub(crate) pool_size: usize,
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
        let sweeps = nodes > 2500 && !shop.is_sum();
        let expected = moves.unwrap_or_else(|| {
            let seconds = time.unwrap_or_default().as_secs_f64() * threads as f64;
            let nodes_a_move = if sweeps { 500 } else { nodes.max(100) };
            ((seconds * NODE_MOVES_A_SECOND) as u64 / nodes_a_move)
                .min(patience.unwrap_or(u64::MAX))
        });
        let (task_moves, pool_size) = if sweeps {
            ((expected / 16).clamp(nodes, 20 * nodes), 1)
        } else {
            // Longer searches have both a larger pool and longer tasks.
            let task_moves = (100 * nodes).max(expected / 2000).min(expected / 16 + 100);
            let task_moves = task_moves.min(100_000_000);
            (task_moves, ((expected / task_moves).isqrt() as usize * 60 / 100).clamp(2, 32))
        };
        // With a limit on moves, nothing here may depend on the threads.
        let tasks_ahead = match moves {
            Some(_) => pool_size.max(2),
            None => threads * if sweeps { 1 } else { 2 },
        };
        let time = time.map(|time| time.saturating_sub(WINDING_UP * nodes as u32));
        Self { time, moves, patience, threads, sweeps, task_moves, pool_size, tasks_ahead }
    }

    /// The moves of the next task, when so many have been handed out.
    pub(crate) fn next_moves(&self, handed_out: u64) -> u64 {
        self.moves.map_or(u64::MAX, |moves| moves - handed_out).min(self.task_moves)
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
