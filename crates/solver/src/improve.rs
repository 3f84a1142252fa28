//! What the ways of improving one schedule have in common.

use std::sync::atomic::{AtomicBool, Ordering};

use heller::Stream;

use crate::schedule::{Schedule, Sequence};
use crate::shop::Ticks;
use crate::{anneal, tabu};

/// When to stop improving.
#[derive(Clone, Copy)]
pub(crate) struct Allowance<'a> {
    pub(crate) moves: u64,
    /// A cost that is as low as any can be.
    pub(crate) bound: Ticks,
    pub(crate) halt: &'a AtomicBool,
}

impl Allowance<'_> {
    pub(crate) fn allows(&self, so_far: &Found) -> bool {
        so_far.moves < self.moves && so_far.cost > self.bound && !self.halt.load(Ordering::Relaxed)
    }
}

/// The best schedule of a run of moves.
#[derive(Clone, Default)]
pub(crate) struct Found {
    pub(crate) sequence: Sequence,
    pub(crate) cost: Ticks,
    pub(crate) moves: u64,
    /// Each cost that was the best so far, after how many moves.
    pub(crate) records: Vec<(u64, Ticks)>,
}

impl Found {
    pub(crate) fn new(schedule: &Schedule<'_>) -> Self {
        let cost = schedule.cost();
        Self { sequence: schedule.sequence.clone(), cost, moves: 0, records: vec![(0, cost)] }
    }

    /// Keeps a schedule of this cost if it is the best so far.
    pub(crate) fn keep(&mut self, schedule: &Schedule<'_>, cost: Ticks) {
        if cost < self.cost {
            self.cost = cost;
            self.sequence.order.copy_from_slice(&schedule.sequence.order);
            self.sequence.choices.copy_from_slice(&schedule.sequence.choices);
            self.records.push((self.moves, cost));
        }
    }
}

/// The best schedule that moves lead to from `start`, in order of start time.
pub(crate) fn improve(start: Schedule<'_>, allowance: Allowance<'_>, random: &mut Stream) -> Found {
    let shop = start.shop;
    let search = if shop.is_sum() { anneal::search } else { tabu::search };
    let found = search(start, allowance, random);
    Found { sequence: Schedule::new(shop, found.sequence).into_time_order(), ..found }
}
