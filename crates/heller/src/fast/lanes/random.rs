//! Rule (a) alone on a few plain chains: the ready list itself is held in rows.
//!
//! Rule (a) never looks at a time. So one pass makes all the selections and another works out the
//! times, and each has few enough rows to keep in the registers of AVX-512.

use super::problem::{Chains, LAST, LaneProblem};
use super::streams::Streams;
use super::{Batch, rows};
use crate::fast::vector::{Row, Vector};

/// The list holds a node's number in the bits below this one, and above them how many nodes follow
/// in its chain. So the next draw need not wait for the node to be looked up.
const FOLLOWER: u16 = 1 << 9;

/// What the second pass needs to know of a selection.
#[derive(Clone, Copy, Default)]
struct Selection {
    place: Row,
    tag: Row,
    time: Row,
}

pub(super) struct Random<'a> {
    problem: &'a LaneProblem,
    chains: &'a Chains,
    selections: Vec<Selection>,
}

impl<'a> Random<'a> {
    /// Whether the numbers fit in the list's entries.
    pub(super) fn fits(problem: &LaneProblem, chains: &Chains) -> bool {
        let is_short = |span: &std::ops::Range<u16>| span.len() <= usize::from(u16::MAX / FOLLOWER);
        problem.nodes.len() <= FOLLOWER.into() && chains.spans.iter().all(is_short)
    }

    pub(super) fn new(problem: &'a LaneProblem, chains: &'a Chains) -> Self {
        Self { problem, chains, selections: vec![Selection::default(); problem.nodes.len()] }
    }

    /// Step (ii) for every node, with a row of `list` for each place.
    #[inline(always)]
    fn select<V: Vector>(&mut self, list: &mut [Row], mut streams: Streams<V>) {
        for (place, row) in list.iter_mut().enumerate() {
            let span = self.chains.spans.get(place).cloned().unwrap_or(0..1);
            *row = V::splat(span.start + (span.len() as u16 - 1) * FOLLOWER).row();
        }
        let (mut length, node_bits) =
            (V::splat(self.chains.spans.len() as u16), V::splat(FOLLOWER - 1));
        for selection in &mut self.selections {
            let place = streams.below(length);
            let entry = rows::blend_from(list, place);
            replace(list, &mut length, place, entry.sub(node_bits), entry.at_most(node_bits));
            let (tag, time) = entry.and(node_bits).look_up(&self.chains.steps);
            *selection = Selection { place: place.row(), tag: tag.row(), time: time.row() };
        }
    }

    /// The other steps, with a row of `q6s` for each place and one of `free` for each machine.
    #[inline(always)]
    fn time<V: Vector>(&self, q6s: &mut [Row], free: &mut [Row]) -> V {
        let LaneProblem { nodes, sources, ceiling, .. } = self.problem;
        for (place, row) in q6s.iter_mut().enumerate() {
            *row = V::splat(sources.get(place).map_or(0, |&node| nodes[usize::from(node)].release))
                .row();
        }
        let mut length = V::splat(sources.len() as u16);
        for Selection { place, tag, time } in &self.selections {
            let (place, tag) = (V::load(place), V::load(tag));
            let machine = tag.and(V::splat(LAST - 1));
            let start = rows::blend_from(q6s, place).max(rows::blend_from(free, machine));
            let finish = start.add(V::load(time)).min(V::splat(*ceiling));
            rows::blend_into(free, machine, finish);
            replace(q6s, &mut length, place, finish, !tag.equals(machine));
        }
        rows::greatest(free)
    }

    /// With arrays of a fixed size, the loops over rows unroll and the rows become registers.
    #[inline(always)]
    fn in_registers<V: Vector, const N: usize>(&mut self, streams: Streams<V>) -> V {
        self.select(&mut [Row::default(); N], streams);
        self.time(&mut [Row::default(); N], &mut [Row::default(); N])
    }
}

/// Puts the successor in a node's place, or where the chain has `ended` the last entry of the list.
#[inline(always)]
fn replace<V: Vector>(list: &mut [Row], length: &mut V, place: V, mut heir: V, ended: V::Mask) {
    if V::any(ended) {
        *length = length.sub(V::splat(1).only(ended));
        heir = V::select(ended, rows::blend_from(list, *length), heir);
    }
    rows::blend_into(list, place, heir);
}

impl Batch for Random<'_> {
    #[inline(always)]
    fn schedule<V: Vector>(&mut self, streams: Streams<V>) -> V {
        let (places, machines) = (self.chains.spans.len(), self.problem.machines);
        match places.max(machines) {
            ..=6 if V::HAS_MANY_REGISTERS => self.in_registers::<V, 6>(streams),
            7..=10 if V::HAS_MANY_REGISTERS => self.in_registers::<V, 10>(streams),
            11..=15 if V::HAS_MANY_REGISTERS => self.in_registers::<V, 15>(streams),
            _ => {
                let mut rows = vec![Row::default(); places + machines];
                let (list, free) = rows.split_at_mut(places);
                self.select(list, streams);
                self.time(list, free)
            }
        }
    }
}
