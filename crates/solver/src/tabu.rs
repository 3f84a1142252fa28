//! Tabu search: always make the move of least estimate, but do not undo a recent one.

use heller::Stream;

use crate::improve::{Allowance, Found};
use crate::moves;
use crate::schedule::{Move, Schedule};
use crate::shop::{AFTER, BEFORE, Ticks};

/// A move may not be undone for a random number of moves. Halving or doubling these changes the
/// results by less than their spread between seeds.
const LEAST_TENURE: usize = 4;
const TENURES: usize = 8;

pub(crate) fn search(
    mut schedule: Schedule<'_>,
    allowance: Allowance<'_>,
    random: &mut Stream,
) -> Found {
    let mut found = Found::new(&schedule);
    let mut memory = Memory { expiries: vec![0; Memory::SIZE], now: 0 };
    let (mut cost, mut path) = (found.cost, Vec::new());
    while allowance.allows(&found) {
        found.moves += 1;
        memory.now += 1;
        // The path begins as the list of ends that it might be traced from.
        let critical = schedule.ends().filter(|&(_, length)| length == cost);
        path.clear();
        path.extend(critical.map(|(end, _)| end));
        let end = path[random.below(path.len())];
        schedule.trace(end, random, &mut path);
        let mut best = BestMove {
            schedule: &schedule,
            memory: &memory,
            record: found.cost,
            random,
            least: Ticks::MAX,
            equals: 0,
            step: None,
        };
        moves::of_path(&schedule, &path, &mut best);
        let Some(step) = best.step else { break };
        // A longer path has more nodes that could change machines in place of this one.
        let changes_machine = step.choice != schedule.sequence.choices[step.node as usize];
        let tenure =
            LEAST_TENURE + random.below(TENURES + if changes_machine { path.len() } else { 0 });
        memory.forbid_undoing(&schedule, step, tenure as u32);
        if let Some(changed) = schedule.make(step) {
            schedule.measure(changed);
            cost = schedule.cost();
            found.keep(&schedule, cost);
        }
    }
    found
}

/// Keeps the best move that is not tabu or promises a record, or failing that any move.
struct BestMove<'a> {
    schedule: &'a Schedule<'a>,
    memory: &'a Memory,
    record: Ticks,
    random: &'a mut Stream,
    least: Ticks,
    /// How many moves have been as good as `step`, each with the same chance to be it.
    equals: usize,
    step: Option<Move>,
}

impl moves::Judge for BestMove<'_> {
    fn limit(&self) -> Ticks {
        self.least
    }

    #[inline(never)]
    fn consider(&mut self, step: Move, estimate: Ticks) {
        let is_allowed = estimate < self.record || !self.memory.forbids(self.schedule, step);
        let rank = if is_allowed { estimate } else { Ticks::MAX };
        if rank < self.least {
            (self.least, self.equals, self.step) = (rank, 1, Some(step));
        } else if rank == self.least {
            self.equals += 1;
            if self.random.below(self.equals) == 0 {
                self.step = Some(step);
            }
        }
    }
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
