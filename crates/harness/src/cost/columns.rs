//! The events of `packed.sap` and `wide.sap`: every step but (ii).

use heller::{MachineId, NodeId, Row, Scheduler};

use super::{Counts, Event, Freed};
use crate::step::Step;
use crate::tuned::Tuned;
use crate::variant::{Chooser, Columns};

pub(super) fn initialise(program: &Tuned, counts: &mut Counts) {
    let sizes = program.sizes;
    let mut add = |event, times: usize| counts.add(Step::Initialise, event, times);
    add(Event::Initialised, 1);
    add(Event::SomeJoins, sizes.joins.min(1));
    add(Event::JoinCounted, sizes.joins);
    add(Event::MachineCleared, sizes.machines);
    match program.variant.columns {
        Columns::Packed => {
            add(Event::PackedCleared, 1);
            add(Event::FiveRowsCleared, sizes.nodes.div_ceil(5));
        }
        Columns::Wide => {
            add(Event::WideCleared, 1);
            add(Event::RowCleared, sizes.nodes);
            add(Event::ReleaseSet, sizes.releases);
            add(Event::JobRenewed, sizes.jobs);
        }
    }
}

/// Steps (iii) to (vi) for a node that is about to be placed.
pub(super) fn place(
    program: &Tuned,
    so_far: &Scheduler<'_>,
    node: NodeId,
    counts: &mut Counts,
) -> Freed {
    let columns = program.variant.columns;
    match columns {
        Columns::Packed => {
            counts.add(Step::Start, Event::PackedStart, 1);
            counts.add(Step::Start, Event::PackedIdle, job_is_late(so_far, node));
            counts.add(Step::Finish, Event::PackedFinish, 1);
        }
        Columns::Wide => {
            counts.add(Step::Start, Event::WideStart, 1);
            early(so_far, node, Step::Start, counts);
            counts.add(Step::Finish, Event::WideFinish, 1);
            length(program, so_far, node, Step::Finish, counts);
        }
    }

    let problem = so_far.problem();
    let finish = so_far.earliest_start(node) + so_far.duration(node);
    let successors = problem.successors(node);
    let mut add = |event, happened: bool| counts.add(Step::Successors, event, happened);
    add(Event::Thread, true);
    add(Event::Sink, successors.is_empty());
    let mut freed = Freed { earlier: Vec::new(), last: None };
    let is_random = program.variant.chooser == Chooser::Random;
    let branch = if is_random { Event::ListBranch } else { Event::QueueBranch };
    // After that BRANCH, the AC holds T in a word that no longer wins a tie.
    let mut wins_ties = true;
    for next in successors {
        let (row, is_last) = (so_far.table().row(*next), Some(next) == successors.last());
        let is_sole = problem.predecessor_count(*next) == 1;
        let (arc, raise, waits) = match (columns, is_last, is_sole) {
            (Columns::Packed, true, true) => (Event::Link, None, Event::JoinWaits),
            (Columns::Packed, false, true) => (branch, None, Event::PackedMergeWaits),
            (Columns::Packed, true, false) => {
                (Event::PackedJoin, Some(Event::PackedRaise), Event::JoinWaits)
            }
            (Columns::Packed, false, false) => {
                (Event::PackedMerge, Some(Event::PackedRaise), Event::PackedMergeWaits)
            }
            (Columns::Wide, true, _) => (Event::WideJoin, Some(Event::WideRaise), Event::JoinWaits),
            (Columns::Wide, false, _) => {
                (Event::WideMerge, Some(Event::WideRaise), Event::WideMergeWaits)
            }
        };
        add(arc, true);
        if let Some(raise) = raise {
            add(raise, finish > row.q6 || finish == row.q6 && wins_ties);
        }
        wins_ties &= arc != Event::ListBranch;
        match (row.q3, is_last) {
            (1, true) => freed.last = Some(*next),
            (1, false) => freed.earlier.push(*next),
            _ => add(waits, true),
        }
    }
    freed
}

/// Step (vii), which compares the last node of each machine, from the last machine to the first.
pub(super) fn latest(program: &Tuned, finished: &Scheduler<'_>, counts: &mut Counts) {
    let (search, comparison) = match program.variant.columns {
        Columns::Packed => (Event::PackedLatest, Event::PackedMachine),
        Columns::Wide => (Event::WideLatest, Event::WideMachine),
    };
    counts.add(Step::Best, search, 1);
    let mut latest = Default::default();
    for machine in (0..program.sizes.machines).rev() {
        let last = last_row(finished, MachineId::new(machine));
        // A packed word compares its Q5 too.
        let word = (last.q7, if program.variant.columns == Columns::Packed { last.q5 } else { 0 });
        counts.add(Step::Best, comparison, 1);
        counts.add(Step::Best, Event::LaterMachine, word >= latest);
        latest = word.max(latest);
    }
}

/// The routine EARLY.
pub(super) fn early(so_far: &Scheduler<'_>, node: NodeId, step: Step, counts: &mut Counts) {
    counts.add(step, Event::Early, 1);
    counts.add(step, Event::EarlyJobLate, job_is_late(so_far, node));
}

/// The routine LENGTH.
pub(super) fn length(
    program: &Tuned,
    so_far: &Scheduler<'_>,
    node: NodeId,
    step: Step,
    counts: &mut Counts,
) {
    let problem = so_far.problem();
    let node = problem.node(node);
    let event = match so_far.last_on(node.machine) {
        _ if program.sizes.setups == 0 => Event::FixedTime,
        None => Event::FirstOnMachine,
        Some(last) if problem.node(last).family == node.family => Event::SameFamily,
        Some(_) => Event::OtherFamily,
    };
    counts.add(step, event, 1);
}

fn job_is_late(so_far: &Scheduler<'_>, node: NodeId) -> bool {
    so_far.table().row(node).q6 > last_row(so_far, so_far.problem().node(node).machine).q7
}

fn last_row(so_far: &Scheduler<'_>, machine: MachineId) -> Row {
    so_far.last_on(machine).map(|last| so_far.table().row(last)).unwrap_or_default()
}
