//! The rules that look at machines. Placing a node changes the prospects only of the nodes that
//! wait for its machine, so each machine has a line, and the lines meet in a tournament.

use super::tournament::{EMPTY, Key, Tournament, key};
use super::{Draws, Queue, Shop};
use crate::Rule;
use crate::fast::layout::{Layout, Ready};

/// In the key of a node that takes no time, which comes after others that finish when it does.
const INSTANT: u64 = 1 << 32;

pub(super) struct ByMachine {
    /// Giffler and Thompson's rule, and not the earliest start.
    is_active: bool,
    /// The ready nodes of each machine, in input order.
    lines: Vec<Vec<Ready>>,
    keys: Tournament,
    candidates: Vec<Ready>,
}

impl ByMachine {
    pub(super) fn new(layout: &Layout<'_>) -> Self {
        let machines = layout.problem.machine_count();
        Self {
            is_active: layout.plan.rule == Rule::Active,
            lines: vec![Vec::new(); machines],
            keys: Tournament::new(machines),
            candidates: Vec::new(),
        }
    }

    #[inline(always)]
    fn key(&self, shop: &Shop<'_>, ready: Ready) -> Key {
        let (start, finish) = shop.span(ready);
        let instant = if start == finish { INSTANT } else { 0 };
        if self.is_active { key(finish, instant | u64::from(ready.node)) } else { key(start, 0) }
    }
}

impl Queue for ByMachine {
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        let machine = shop.layout.nodes[ready.node as usize].machine as usize;
        let line = &mut self.lines[machine];
        line.insert(line.partition_point(|other| other.node < ready.node), ready);
        let key = self.key(shop, ready);
        if key < self.keys.get(machine) {
            self.keys.set(machine, key);
        }
    }

    fn select(&mut self, shop: &Shop<'_>, draws: &mut Draws) -> Ready {
        let (soonest, is_active) = ((self.keys.least() >> 64) as u64, self.is_active);
        let is_instant = self.keys.least() as u64 & INSTANT != 0;
        let is_candidate = |&ready: &Ready| match shop.span(ready) {
            (start, finish) if is_active => start < soonest || is_instant && finish == soonest,
            (start, _) => start == soonest,
        };
        let candidates = &mut self.candidates;
        candidates.clear();
        for tie in 0..self.keys.ties() {
            candidates.extend(self.lines[self.keys.find(tie)].iter().copied().filter(is_candidate));
        }
        if shop.layout.plan.prefer.is_some() {
            let least = candidates.iter().map(|ready| shop.rank(ready.node)).min();
            candidates.retain(|ready| Some(shop.rank(ready.node)) == least);
        }
        let drawn = draws.among(candidates.len());
        if self.keys.ties() > 1 {
            candidates.select_nth_unstable_by_key(drawn, |ready| ready.node);
        }
        candidates[drawn]
    }

    fn retire(&mut self, shop: &Shop<'_>, node: u32) {
        let machine = shop.layout.nodes[node as usize].machine as usize;
        let line = &mut self.lines[machine];
        line.remove(line.partition_point(|other| other.node < node));
        let least = self.lines[machine].iter().map(|&ready| self.key(shop, ready)).min();
        self.keys.set(machine, least.unwrap_or(EMPTY));
    }
}
