//! The events of `packed.sap` and `wide.sap`: every step but (ii).

use std::cmp::Ordering;

use heller::{MachineId, NodeId, Row, Scheduler};

use super::{Counts, Event, Freed};
use crate::design::Design;
use crate::step::Step;
use crate::variant::{Chooser, Columns};

pub(super) fn initialise(design: Design, counts: &mut Counts) {
    let sizes = design.sizes;
    let mut add = |event, times: usize| counts.add(Step::Initialise, event, times);
    add(Event::Initialised, 1);
    add(Event::SomeJoins, sizes.joins.min(1));
    add(Event::JoinCounted, sizes.joins);
    match design.variant.columns {
        Columns::Packed => {
            add(Event::PackedCleared, 1);
            add(Event::FiveRowsCleared, sizes.nodes.div_ceil(5));
            add(Event::MachineCleared, sizes.machines);
        }
        Columns::Wide => {
            add(Event::WideCleared, 1);
            add(Event::ThreeRowsCleared, sizes.nodes.div_ceil(3));
            add(Event::WideMachineCleared, sizes.machines);
            add(Event::ReleaseSet, sizes.releases);
            add(Event::JobRenewed, sizes.jobs);
        }
    }
}

/// Steps (iii) to (vi) for a node that is about to be placed.
pub(super) fn place(
    design: Design,
    so_far: &Scheduler<'_>,
    node: NodeId,
    counts: &mut Counts,
) -> Freed {
    let columns = design.variant.columns;
    start_and_finish(design, arrival(so_far, node), counts);
    if design.sizes.setups > 0 {
        length(design, so_far, node, Step::Finish, counts);
    }

    let problem = so_far.problem();
    let finish = so_far.earliest_start(node) + so_far.duration(node);
    let successors = problem.successors(node);
    let mut add = |event, happened: bool| counts.add(Step::Successors, event, happened);
    add(Event::Sink, successors.is_empty());
    let mut freed = Freed { earlier: Vec::new(), last: None };
    let (link, branch) = match design.variant.chooser {
        Chooser::Calendar(_) => (Event::CalendarLink, Event::CalendarBranch),
        Chooser::Queue => (Event::Link, Event::QueueBranch),
        Chooser::Random | Chooser::Rules | Chooser::Replay => (Event::Link, Event::ListBranch),
    };
    // A packed T has a tag, and wins a tie with a Q6. After the list's PFORK the AC has no tag.
    let mut wins_ties = columns == Columns::Packed;
    for &next in successors {
        let (row, is_last) = (so_far.table().row(next), Some(&next) == successors.last());
        if design.treats_as_join(problem, next) {
            add(if is_last { Event::Join } else { Event::Merge }, true);
            add(Event::Raised, finish > row.q6 || finish == row.q6 && wins_ties);
            add(Event::Matched, finish == row.q6 && columns == Columns::Wide);
            add(if is_last { Event::JoinWaits } else { Event::MergeWaits }, row.q3 > 1);
        } else {
            add(if is_last { link } else { branch }, true);
            // WLINK and WFORK run on through the packed store, and CLINK jumps over two.
            let is_direct = match design.variant.chooser {
                Chooser::Calendar(days) if is_last => columns == Columns::Wide || !days.may_run_out,
                _ => columns == Columns::Packed,
            };
            add(Event::Detour, !is_direct);
            wins_ties &= branch != Event::ListBranch;
        }
        match (row.q3, is_last) {
            (1, true) => freed.last = Some(next),
            (1, false) => freed.earlier.push(next),
            _ => {}
        }
    }
    freed
}

/// A void draw goes through the motions of placing node 0, whose Q6 equals its machine's time.
pub(super) fn place_void(design: Design, counts: &mut Counts) {
    start_and_finish(design, Ordering::Equal, counts);
    counts.add(Step::Start, Event::JustInTime, design.variant.columns == Columns::Packed);
    counts.add(Step::Finish, Event::FirstOnMachine, design.sizes.setups > 0);
    counts.add(Step::Successors, Event::Sink, 1);
}

/// From PLACE to the first word of the thread.
fn start_and_finish(design: Design, arrival: Ordering, counts: &mut Counts) {
    let has_setups = design.sizes.setups > 0;
    counts.add(Step::Finish, Event::Retooled, has_setups);
    counts.add(Step::Successors, Event::Thread, 1 + u64::from(has_setups));
    match design.variant.columns {
        Columns::Packed => {
            counts.add(Step::Start, Event::PackedStart, 1);
            counts.add(Step::Start, Event::PackedIdle, arrival.is_gt());
            counts.add(Step::Finish, Event::PackedFinish, 1);
        }
        Columns::Wide => {
            counts.add(Step::Start, Event::WideStart, 1);
            counts.add(Step::Start, Event::WideWait, arrival.is_le());
            counts.add(Step::Start, Event::JustInTime, arrival.is_eq());
            counts.add(Step::Finish, Event::WideFinish, 1);
        }
    }
}

/// Step (vii), which compares the last node of each machine, from the last machine to the first.
pub(super) fn latest(design: Design, finished: &Scheduler<'_>, counts: &mut Counts) {
    counts.add(Step::Best, Event::Latest, 1);
    counts.add(Step::Best, Event::LongShift, design.variant.columns == Columns::Packed);
    let mut latest = Default::default();
    for machine in (0..design.sizes.machines).rev() {
        let last = last_row(finished, MachineId::new(machine));
        // A packed word compares its Q5 too.
        let word = (last.q7, if design.variant.columns == Columns::Packed { last.q5 } else { 0 });
        counts.add(Step::Best, Event::MachineCompared, 1);
        counts.add(Step::Best, Event::LaterMachine, word >= latest);
        latest = word.max(latest);
    }
}

/// The routine LENGTH.
pub(super) fn length(
    design: Design,
    so_far: &Scheduler<'_>,
    node: NodeId,
    step: Step,
    counts: &mut Counts,
) {
    let problem = so_far.problem();
    let node = problem.node(node);
    let event = match so_far.last_on(node.machine) {
        _ if design.sizes.setups == 0 => Event::FixedTime,
        None => Event::FirstOnMachine,
        Some(last) if problem.node(last).family == node.family => Event::SameFamily,
        Some(_) => Event::OtherFamily,
    };
    counts.add(step, event, 1);
}

/// How a node's Q6 compares with the time at which its machine comes free.
pub(super) fn arrival(so_far: &Scheduler<'_>, node: NodeId) -> Ordering {
    so_far.table().row(node).q6.cmp(&last_row(so_far, so_far.problem().node(node).machine).q7)
}

fn last_row(so_far: &Scheduler<'_>, machine: MachineId) -> Row {
    so_far.last_on(machine).map(|last| so_far.table().row(last)).unwrap_or_default()
}
