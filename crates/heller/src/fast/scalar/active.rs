//! Giffler and Thompson's rule: the machines' first finishes meet in a tournament, and the
//! candidates are the winner's line.

use std::collections::BTreeMap;

use super::line::{Line, Ranks, draw};
use super::lobby::Lines;
use super::sorted::{Key, Sorted};
use super::tournament::Tournament;
use super::{Layout, NodeId, Ready, Shop, Stream};
use crate::FamilyId;

/// In the key of a finish: the node takes no time, and so comes after others that finish with it.
const INSTANT: Key = 1 << 63;

const LEFT: u64 = u64::MAX;

/// What a node would follow on a machine: a node of this family, or with 0 of any.
fn after(family: Option<FamilyId>) -> usize {
    family.map_or(0, |family| family.index() + 1)
}

fn finish_key((start, finish): (u64, u64), node: NodeId, machine: usize) -> Key {
    let instant = if start == finish { INSTANT } else { 0 };
    Key::from(finish) << 64 | instant | (node.index() as Key) << 32 | machine as Key
}

pub(super) struct Active {
    /// No node can finish earlier.
    now: u64,
    /// For each machine, the nodes whose Q6 is before `now`.
    lines: Vec<Line>,
    /// The nodes whose Q6 is `now`.
    newcomers: Sorted,
    /// For each machine, keyed by what the node would come [`after`], its duration, and the node.
    durations: Vec<Sorted>,
    /// The nodes that take no time, by machine and what they must come [`after`] for that.
    instants: BTreeMap<(usize, usize), Line>,
    /// Each machine's first finish. If that node has left, it is put right only when it wins.
    finishes: Tournament,
    /// The Q6 of each node that is here, or else [`LEFT`].
    q6s: Vec<u64>,
}

impl Active {
    pub(super) fn new(layout: &Layout<'_>) -> Self {
        let machines = layout.problem.machine_count();
        Self {
            now: 0,
            lines: vec![Line::default(); machines],
            newcomers: Sorted::default(),
            durations: vec![Sorted::default(); machines],
            instants: BTreeMap::new(),
            finishes: Tournament::new(machines),
            q6s: vec![0; layout.nodes.len()],
        }
    }

    fn advance(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, time: u64) {
        while time > self.now && self.newcomers.len() > 0 {
            let key = self.newcomers.nth(self.newcomers.len() - 1);
            self.newcomers.set(key, false);
            let node = NodeId::new(key as usize);
            for (machine, _) in shop.layout.choices(node) {
                self.lines[machine].set(ranks, node, machine, true);
            }
        }
        self.now = self.now.max(time);
    }

    /// Finds a machine's first finish. It looks at the shortest nodes until none could do better,
    /// which is at once if the machine has just been used.
    fn review(&mut self, shop: &Shop<'_>, machine: usize) {
        let (durations, free) = (&self.durations[machine], shop.free[machine]);
        let family = shop.family(machine);
        // Before a machine's first node no family needs a setup, so any might be the shortest.
        let is_unused = shop.layout.has_setups && family.is_none();
        let mut least = Tournament::ABSENT;
        for last in [Some(0), family.map(|family| after(Some(family)))].into_iter().flatten() {
            let first = if last == 0 { 0 } else { durations.count_below((last as Key) << 96) };
            for key in (first..durations.len()).map(|place| durations.nth(place)) {
                let (node, duration) = (NodeId::new(key as u32 as usize), (key >> 32) as u64);
                let from = |start| finish_key((start, start + duration), node, machine);
                if !is_unused && ((key >> 96) as usize != last || from(free) >= least) {
                    break;
                }
                least = least.min(from(free.max(self.q6s[node.index()])));
            }
        }
        self.finishes.set(machine, least);
    }
}

impl Lines for Active {
    fn limit(&mut self, shop: &Shop<'_>, _: u64) -> u64 {
        loop {
            let first = self.finishes.least();
            if first == Tournament::ABSENT
                || self.q6s[((first & !INSTANT) >> 32) as u32 as usize] != LEFT
            {
                return (first >> 64) as u64;
            }
            self.review(shop, first as u32 as usize);
        }
    }

    fn set(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, ready: Ready, is_in: bool) {
        let Ready { q6, node } = ready;
        self.advance(shop, ranks, q6);
        self.q6s[node.index()] = if is_in { q6 } else { LEFT };
        if q6 == self.now {
            self.newcomers.set(node.index() as Key, is_in);
        }
        let own = shop.layout.has_setups.then(|| shop.layout.problem.node(node));
        let setup = own.map_or(0, |own| own.setup.ticks());
        let kin = after(own.filter(|_| setup > 0).map(|own| own.family));
        for (machine, time) in shop.layout.choices(node) {
            if q6 < self.now {
                self.lines[machine].set(ranks, node, machine, is_in);
            }
            let key =
                |last, time| (last as Key) << 96 | Key::from(time) << 32 | node.index() as Key;
            self.durations[machine].set(key(0, time + setup), is_in);
            if setup > 0 {
                self.durations[machine].set(key(kin, time), is_in);
            }
            if time == 0 {
                self.instants.entry((machine, kin)).or_default().set(ranks, node, machine, is_in);
            }
            let finish = || finish_key(shop.span(ready, (machine, time)), node, machine);
            if is_in && finish() < self.finishes.get(machine) {
                self.finishes.set(machine, finish());
            }
        }
    }

    fn select(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, stream: &mut Stream) -> NodeId {
        let first = self.finishes.least();
        let (soonest, machine) = ((first >> 64) as u64, first as u32 as usize);
        self.advance(shop, ranks, soonest);
        if first & INSTANT == 0 {
            return self.lines[machine].draw(ranks, stream);
        }
        let lasts = match shop.family(machine) {
            None => [0..1, 1..usize::MAX],
            family => [0..1, after(family)..after(family) + 1],
        };
        let instants =
            lasts.map(|last| self.instants.range((machine, last.start)..(machine, last.end)));
        let earlier = (shop.free[machine] < soonest).then_some(&self.lines[machine]);
        draw(instants.into_iter().flatten().map(|(_, line)| line).chain(earlier), ranks, stream)
    }

    fn occupy(&mut self, shop: &Shop<'_>, _: &Ranks<'_>, machine: usize) {
        self.review(shop, machine);
    }

    fn clear(&mut self) {
        (self.now, self.finishes) = (0, Tournament::new(self.lines.len()));
    }
}
