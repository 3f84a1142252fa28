//! Tabu search: always make the move of least estimate, but do not undo a recent one.

use heller::Stream;

use crate::improve::{Allowance, Found};
use crate::moves;
use crate::schedule::{Move, Schedule};
use crate::shop::{AFTER, BEFORE, Ticks};

pub(crate) fn search(
    mut schedule: Schedule<'_>,
    allowance: Allowance<'_>,
    random: &mut Stream,
) -> Found {
    let mut found = Found::new(&schedule);
    let mut memory = Memory { expiries: vec![0; Memory::SIZE], now: 0 };
    let (mut cost, mut path, mut offers) = (found.cost, Vec::new(), Vec::new());
    let (base, spread, per) = (3, 6, 0);
    let (fbase, fper) = (5, 8);
    while allowance.allows(&found) {
        found.moves += 1;
        memory.now += 1;
        let critical = schedule.ends().filter(|&(_, length)| length == cost);
        path.clear();
        path.extend(critical.map(|(end, _)| end));
        let end = path[random.below(path.len())];
        schedule.trace(end, random, &mut path);
        offers.clear();
        moves::of_path(&schedule, &path, &mut |step, estimate| offers.push((estimate, step)));
        let Some(step) = choose(&schedule, &offers, &memory, found.cost, random) else { break };
        let tenure = if step.choice != schedule.sequence.choices[step.node as usize] {
            fbase + random.below(1 + fbase + path.len() * fper / 8)
        } else {
            base + random.below(spread + per * path.len() / 16)
        };
        memory.forbid_undoing(&schedule, step, tenure as u32);
        if let Some(changed) = schedule.make(step) {
            schedule.measure(changed);
            cost = schedule.cost();
            found.keep(&schedule, cost);
        }
    }
    found
}

/// The best move that is not tabu or promises a record, or failing that any move.
fn choose(
    schedule: &Schedule<'_>,
    offers: &[(Ticks, Move)],
    memory: &Memory,
    record: Ticks,
    random: &mut Stream,
) -> Option<Move> {
    if offers.is_empty() {
        return None;
    }
    // Beginning at a random place breaks ties by chance.
    let first = random.below(offers.len());
    let (earlier, later) = offers.split_at(first);
    let (mut least, mut chosen) = (Ticks::MAX, offers[first].1);
    for part in [later, earlier] {
        for &(estimate, step) in part {
            if estimate < least && (estimate < record || !memory.forbids(schedule, step)) {
                (least, chosen) = (estimate, step);
            }
        }
    }
    Some(chosen)
}

/// The orderings of pairs of slots that may not be brought back yet. A node counts as following the
/// slot of its machine. Pairs share cells, which now and then forbids a move for no reason.
struct Memory {
    expiries: Vec<u32>,
    now: u32,
}

impl Memory {
    const SIZE: usize = 1 << 14;

    fn cell([first, second]: [u32; 2]) -> usize {
        (first.wrapping_mul(0x9e37_79b1) >> 18).wrapping_add(second) as usize % Self::SIZE
    }

    fn forbids(&self, schedule: &Schedule<'_>, step: Move) -> bool {
        any_change(schedule, step, |_, made| self.expiries[Self::cell(made)] >= self.now)
    }

    fn forbid_undoing(&mut self, schedule: &Schedule<'_>, step: Move, moves: u32) {
        any_change(schedule, step, |undone, _| {
            self.expiries[Self::cell(undone)] = self.now + moves;
            false
        });
    }
}

/// Shows `test` each ordering that a move undoes, and the one made in its place, until it says yes.
#[inline(always)]
fn any_change(
    schedule: &Schedule<'_>,
    Move { node, choice, behind }: Move,
    mut test: impl FnMut([u32; 2], [u32; 2]) -> bool,
) -> bool {
    let shop = schedule.shop;
    if choice != schedule.sequence.choices[node as usize] {
        let machine = shop.machine_slot(shop.choices[node as usize][choice as usize].machine);
        return test([schedule.machine_slot(node), node], [machine, node]);
    }
    if shop.is_node(behind) && schedule[behind].place > schedule[node].place {
        let mut passed = behind;
        while passed != node {
            if test([node, passed], [passed, node]) {
                return true;
            }
            passed = schedule[passed].beside[BEFORE];
        }
    } else {
        let mut passed = schedule[behind].beside[AFTER];
        while passed != node {
            if test([passed, node], [node, passed]) {
                return true;
            }
            passed = schedule[passed].beside[AFTER];
        }
    }
    false
}
