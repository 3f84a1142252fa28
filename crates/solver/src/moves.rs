//! The moves that could shorten a critical path, each with an estimate of the cost after it.
//!
//! A *block* is a run of the path on one machine. Without setups, reordering the inside of a block
//! cannot shorten the path, so a move takes a node to or from one of its ends. An estimate is the
//! longest path through the nodes that move, with all other lengths taken as they are. Each costs
//! constant time, as it extends the one before.

use crate::schedule::{Move, Schedule};
use crate::shop::{AFTER, BEFORE, NO_PATH, Ticks};

/// The most nodes that a move passes. It keeps a step short where thousands wait for one machine.
const FURTHEST: usize = 400;

/// Picks among moves.
pub(crate) trait Judge {
    /// No move with a greater estimate is of interest.
    fn limit(&self) -> Ticks;

    fn consider(&mut self, step: Move, estimate: Ticks);
}

/// Shows `judge` the moves of a critical path, which is given from its end to its beginning.
pub(crate) fn of_path(schedule: &Schedule<'_>, path: &[u32], judge: &mut impl Judge) {
    let shop = schedule.shop;
    if shop.has_setups {
        // Any reordering may save a setup, as may moving the node before one that pays for it.
        for (place, &node) in path.iter().enumerate() {
            let previous = schedule[node].beside[BEFORE];
            let causes_setup = shop.setup(previous, node) > 0
                && shop.is_node(previous)
                && path.get(place + 1) != Some(&previous);
            for node in std::iter::once(node).chain(causes_setup.then_some(previous)) {
                shift::<AFTER, BEFORE>(schedule, node, FURTHEST, judge);
                shift::<BEFORE, AFTER>(schedule, node, FURTHEST, judge);
            }
        }
    } else {
        for block in path.chunk_by(|&later, &earlier| schedule[later].beside[BEFORE] == earlier) {
            if let [last, .., first] = *block {
                of_block(schedule, [first, last], block.len(), judge);
            }
        }
    }
    if shop.is_flexible() {
        let last = |machine| schedule[shop.machine_slot(machine)].beside[BEFORE];
        let mut cursors: Vec<_> = (0..shop.machines as u32).map(last).collect();
        path.iter().for_each(|&node| to_other_machines(schedule, node, &mut cursors, judge));
    }
}

fn of_block(
    schedule: &Schedule<'_>,
    [first, last]: [u32; 2],
    length: usize,
    judge: &mut impl Judge,
) {
    // Nothing is gained at an end of the block that nothing but the machine itself holds back.
    let opens = schedule.start(first) == schedule[schedule.machine_slot(first)].length[BEFORE];
    let closes = schedule[last].length[AFTER] == schedule[last].time;
    let inside = (length - 2).min(FURTHEST);
    if !opens || length == 2 {
        shift::<AFTER, BEFORE>(schedule, first, inside + 1, judge);
        to_end::<BEFORE, AFTER>(schedule, first, inside + usize::from(closes), judge);
    }
    if (!closes || opens) && length > 2 {
        shift::<BEFORE, AFTER>(schedule, last, inside + 1, judge);
        to_end::<AFTER, BEFORE>(schedule, last, inside + usize::from(opens), judge);
    }
}

/// Whether the lengths rule out a path from any of a node's links to `passed`, and so a loop.
#[inline(always)]
fn may_pass<const TO: usize, const FROM: usize>(
    schedule: &Schedule<'_>,
    node: u32,
    passed: u32,
) -> bool {
    let target = &schedule[passed];
    schedule.links::<TO>(node).iter().all(|&link| {
        let source = &schedule[link];
        (link != passed)
            & ((source.length[TO] - source.time < target.length[TO])
                | (source.length[FROM] > target.length[FROM] - target.time))
    })
}

/// Moves `node` past one of its machine's nodes, then two, and so on up to `most`.
#[inline(always)]
fn shift<const TO: usize, const FROM: usize>(
    schedule: &Schedule<'_>,
    node: u32,
    most: usize,
    judge: &mut impl Judge,
) {
    let own = &schedule[node];
    let (own_from, own_to) = (schedule.linked::<FROM>(node), schedule.linked::<TO>(node));
    // The path through the last node passed, and the longest that leaves any of them by a link.
    let (mut reached, mut longest) = (schedule[own.beside[FROM]].length[FROM], NO_PATH);
    let mut passed = own.beside[TO];
    for _ in 0..most {
        if !schedule.shop.is_node(passed) || !may_pass::<TO, FROM>(schedule, node, passed) {
            break;
        }
        let next = schedule[passed].beside[TO];
        reached = reached.max(schedule.linked::<FROM>(passed)) + schedule[passed].time;
        longest = longest.max(reached + schedule.linked::<TO>(passed));
        let through = reached.max(own_from) + own.time + own_to.max(schedule[next].length[TO]);
        let step = schedule.move_past(node, passed, TO);
        let setups = if schedule.shop.has_setups { added_setups(schedule, step) } else { 0 };
        let estimate = longest.max(through) + setups;
        if estimate <= judge.limit() {
            judge.consider(step, estimate);
        }
        passed = next;
    }
}

/// Moves each of up to `most` nodes before `end` to beyond it. The nearest is left to [`shift`].
#[inline(always)]
fn to_end<const TO: usize, const FROM: usize>(
    schedule: &Schedule<'_>,
    end: u32,
    most: usize,
    judge: &mut impl Judge,
) {
    let beyond = schedule[schedule[end].beside[TO]].length[TO];
    // Of the run of nodes that are passed: its time, and the longest paths that enter it by a link
    // and go to its end, that cross it from its beginning to a link, and that go from link to link.
    let (mut time, mut entering, mut leaving, mut within) = (0, NO_PATH, NO_PATH, NO_PATH);
    let mut passed = end;
    for count in 0..most {
        let (from, node) = (schedule.linked::<FROM>(passed), schedule[passed].beside[FROM]);
        time += schedule[passed].time;
        leaving = schedule[passed].time + leaving.max(schedule.linked::<TO>(passed));
        entering = entering.max(from + time);
        within = within.max(from + leaving);
        let entry = schedule[schedule[node].beside[FROM]].length[FROM];
        let reached = (entry + time).max(entering).max(schedule.linked::<FROM>(node));
        let through = reached + schedule[node].time + beyond.max(schedule.linked::<TO>(node));
        let estimate = through.max(within).max(entry + leaving);
        if estimate <= judge.limit() && count > 0 && may_pass::<TO, FROM>(schedule, node, end) {
            judge.consider(schedule.move_past(node, end, TO), estimate);
        }
        passed = node;
    }
}

/// Moves `node` to its best place on each of its other machines. The search of each machine begins
/// at its cursor, where the search for the path's next node ended.
fn to_other_machines(
    schedule: &Schedule<'_>,
    node: u32,
    cursors: &mut [u32],
    judge: &mut impl Judge,
) {
    let shop = schedule.shop;
    let (ready, remaining) = (schedule.linked::<BEFORE>(node), schedule.linked::<AFTER>(node));
    for (choice, other) in (0..).zip(&shop.choices[node as usize]) {
        // Time that is added to the shop will hold up other paths, so half of it counts again.
        let added = (other.time - schedule[node].time) / 2;
        let at_best = ready + other.time + remaining + added;
        if at_best > judge.limit() || choice == schedule.sequence.choices[node as usize] {
            continue;
        }
        // Nothing is gained by going ahead of a node that is done before this one is ready.
        let cursor = &mut cursors[other.machine as usize];
        while shop.is_node(*cursor) && schedule[*cursor].length[BEFORE] > ready {
            *cursor = schedule[*cursor].beside[BEFORE];
        }
        let (mut behind, mut best) = (*cursor, (Ticks::MAX, 0));
        loop {
            let ahead_of = schedule[behind].beside[AFTER];
            let following = schedule[ahead_of].length[AFTER];
            let mut through =
                ready.max(schedule[behind].length[BEFORE]) + other.time + remaining.max(following);
            if shop.has_setups {
                through += setups_between(schedule, node, [behind, ahead_of]);
            }
            if through < best.0 {
                best = (through, behind);
            }
            // Further on it would only start later, and might follow its own successors.
            if !shop.is_node(ahead_of) || following <= remaining {
                break;
            }
            behind = ahead_of;
        }
        if best.0 + added <= judge.limit() {
            judge.consider(Move { node, choice, behind: best.1 }, best.0 + added);
        }
    }
}

/// By how much a move along a machine changes that machine's setups.
fn added_setups(schedule: &Schedule<'_>, Move { node, behind, .. }: Move) -> Ticks {
    setups_between(schedule, node, [behind, schedule[behind].beside[AFTER]])
        - setups_between(schedule, node, schedule[node].beside)
}

/// What a node adds to a machine's setups by standing between two slots.
fn setups_between(schedule: &Schedule<'_>, node: u32, [previous, next]: [u32; 2]) -> Ticks {
    let shop = schedule.shop;
    shop.setup(previous, node) + shop.setup(node, next) - shop.setup(previous, next)
}
