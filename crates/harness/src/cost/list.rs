//! The events of `list.sap`.

use heller::{Choice, Scheduler};

use super::{Counts, Event, Freed, columns};
use crate::design::Design;
use crate::step::Step;

pub(super) fn begin(so_far: &Scheduler<'_>, counts: &mut Counts) {
    counts.add(Step::Initialise, Event::RootListed, so_far.ready().len());
}

pub(super) fn select_at_random(design: Design, choice: Choice, counts: &mut Counts) {
    counts.add(Step::Select, Event::RandomDraw, choice.draws);
    (1..choice.draws).for_each(|_| columns::place_void(design, counts));
}

/// The list's part in step (vi), once the node has been placed.
pub(super) fn admit(so_far: &Scheduler<'_>, freed: &Freed, counts: &mut Counts) {
    counts.add(Step::ReadyList, Event::Admit, freed.earlier.len());
    if freed.last.is_some() {
        counts.add(Step::ReadyList, Event::Follow, 1);
    } else {
        counts.add(Step::ReadyList, Event::Leave, 1);
        counts.add(Step::ReadyList, Event::LeaveMore, !so_far.ready().is_empty());
    }
}
