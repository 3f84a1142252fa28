//! The earliest start: each machine has a line, and the candidates are the lines of idle machines.

use super::line::{Line, Ranks, draw};
use super::lobby::Lines;
use super::sorted::Key;
use super::tournament::Tournament;
use super::{Layout, NodeId, Ready, Shop, Stream};

/// Where the draw finds a machine's line.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Not,
    InPlace,
    InPool,
}

pub(super) struct EarliestStart {
    /// No node can start earlier.
    now: u64,
    lines: Vec<(Line, Seen)>,
    /// The machines whose lines are not seen, and not empty, keyed by when they come free.
    busy: Tournament,
    /// The machines whose lines are seen in place.
    idle: Vec<usize>,
    /// When many machines are idle at once, copying a short line here beats visiting it every time.
    pool: Line,
}

impl EarliestStart {
    pub(super) fn new(layout: &Layout<'_>) -> Self {
        let machines = layout.problem.machine_count();
        let (lines, busy) =
            (vec![(Line::default(), Seen::Not); machines], Tournament::new(machines));
        Self { now: 0, lines, busy, idle: Vec::new(), pool: Line::default() }
    }

    /// Hides a machine's line until the machine is free and the line has a node.
    fn close(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, machine: usize) {
        let (line, seen) = &mut self.lines[machine];
        match std::mem::replace(seen, Seen::Not) {
            Seen::Not => {}
            Seen::InPlace => self.idle.retain(|&other| other != machine),
            Seen::InPool => {
                line.nodes().for_each(|node| self.pool.set(ranks, node, machine, false))
            }
        }
        let key = Key::from(shop.free[machine]) << 64 | machine as Key;
        let key = if line.len() == 0 { Tournament::ABSENT } else { key };
        if key != self.busy.get(machine) {
            self.busy.set(machine, key);
        }
    }

    fn first_free(&self) -> u64 {
        (self.busy.least() >> 64) as u64
    }
}

impl Lines for EarliestStart {
    fn limit(&mut self, _: &Shop<'_>, _: u64) -> u64 {
        let has_candidate = self.idle.len() + self.pool.len() > 0;
        if has_candidate { self.now } else { self.now.max(self.first_free()) }
    }

    fn set(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, ready: Ready, is_in: bool) {
        self.now = self.now.max(ready.q6);
        for (machine, _) in shop.layout.choices(ready.node) {
            let (line, seen) = &mut self.lines[machine];
            line.set(ranks, ready.node, machine, is_in);
            if *seen == Seen::InPool {
                self.pool.set(ranks, ready.node, machine, is_in);
            }
            if line.len() == usize::from(is_in) {
                self.close(shop, ranks, machine);
            }
        }
    }

    fn select(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, stream: &mut Stream) -> NodeId {
        self.now = self.limit(shop, self.now);
        while self.first_free() <= self.now {
            let machine = self.busy.least() as u64 as usize;
            self.busy.set(machine, Tournament::ABSENT);
            self.lines[machine].1 = Seen::InPlace;
            self.idle.push(machine);
        }
        if let (&[machine], 0) = (&self.idle[..], self.pool.len()) {
            return self.lines[machine].0.draw(ranks, stream);
        }
        let short = self.idle.len();
        self.idle.retain(|&machine| {
            let (line, seen) = &mut self.lines[machine];
            if line.len() < short {
                line.nodes().for_each(|node| self.pool.set(ranks, node, machine, true));
                *seen = Seen::InPool;
            }
            *seen == Seen::InPlace
        });
        let in_place = self.idle.iter().map(|&machine| &self.lines[machine].0);
        draw(in_place.chain([&self.pool]), ranks, stream)
    }

    fn occupy(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, machine: usize) {
        if shop.free[machine] > self.now {
            self.close(shop, ranks, machine);
        }
    }

    fn clear(&mut self) {
        self.now = 0;
    }
}
