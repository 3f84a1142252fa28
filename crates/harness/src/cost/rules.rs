//! The events of `rules.sap`.

use std::cmp::Ordering;

use heller::{Choice, NodeId, Plan, Scheduler, Time};

use super::{Counts, Event, columns, list};
use crate::design::Design;
use crate::routine::{PreferenceRoutine, RuleRoutine};
use crate::step::Step;
use crate::variant;

pub(super) fn select(
    design: Design,
    plan: &Plan,
    so_far: &Scheduler<'_>,
    choice: Choice,
    counts: &mut Counts,
) {
    let mut selection = Selection { design, so_far, counts };
    selection.add(Event::Selection, 1);
    selection.add(Event::Coin, variant::tosses_coin(plan));
    if !choice.biased && plan.prefer.is_none() {
        return list::select_at_random(design, choice, counts);
    }
    selection.add(Event::Charged, design.variant.follows_jobs());
    selection.add(Event::Draw, choice.draws);

    let mut candidates = so_far.ready().to_vec();
    selection.add(Event::Sift, 1);
    if choice.biased {
        selection.sift_by_rule(&mut candidates);
    }
    if let Some(preference) = design.variant.prefer {
        selection.add(Event::Resift, choice.biased);
        selection
            .sift(&mut candidates, |selection, node| selection.preference_key(preference, node));
    }
    selection.add(Event::Chosen, 1);
    if candidates.len() > 1 {
        selection.add(Event::AmongSeveral, 1);
        selection.sort(&mut candidates);
    }
    let slots_behind = so_far.ready().iter().rev().take_while(|&&node| node != choice.node).count();
    selection.add(Event::Probe, slots_behind + 1);
}

/// A floor under the cycles of a selection, which takes no time to work out.
pub(crate) fn least_sifting(so_far: &Scheduler<'_>, choice: Choice) -> u64 {
    let compared = so_far.ready().len() as u64 * Event::Compared.cycles();
    let tied = (choice.candidates as u64 - 1) * (Event::Tied.cycles() + Event::Sorted.cycles());
    if choice.biased { compared + tied } else { 0 }
}

struct Selection<'a> {
    design: Design,
    so_far: &'a Scheduler<'a>,
    counts: &'a mut Counts,
}

const NEVER: i64 = ibm704::Word::MAX_MAGNITUDE as i64;

fn signed(time: Time) -> i64 {
    time.ticks() as i64
}

impl Selection<'_> {
    fn add(&mut self, event: Event, times: impl TryInto<u64>) {
        self.counts.add(Step::Select, event, times);
    }

    /// The routine SIFT, which returns the least key.
    fn sift(&mut self, nodes: &mut Vec<NodeId>, key: impl Fn(&mut Self, NodeId) -> i64) -> i64 {
        let mut least = NEVER;
        for node in std::mem::take(nodes) {
            self.add(Event::Compared, 1);
            let key = key(self, node);
            match key.cmp(&least) {
                Ordering::Greater => continue,
                Ordering::Equal => self.add(Event::Tied, 1),
                Ordering::Less => {
                    self.add(Event::Least, 1);
                    nodes.clear();
                    least = key;
                }
            }
            nodes.push(node);
        }
        least
    }

    /// The routine SORT, which exchanges every pair that is out of order.
    fn sort(&mut self, nodes: &mut [NodeId]) {
        self.add(Event::Sort, 1);
        self.add(Event::Sorted, nodes.len());
        for unsorted in 1..nodes.len() {
            let place = nodes[..unsorted].partition_point(|&node| node < nodes[unsorted]);
            nodes[place..=unsorted].rotate_right(1);
            self.add(Event::Inversion, unsorted - place);
        }
    }

    fn sift_by_rule(&mut self, nodes: &mut Vec<NodeId>) {
        let key = match self.design.variant.rule {
            RuleRoutine::Fcfs => |selection: &mut Self, node| {
                selection.add(Event::ArrivalKey, 1);
                signed(selection.so_far.table().row(node).q6)
            },
            RuleRoutine::EarliestStart => |selection: &mut Self, node| {
                selection.add(Event::StartKey, 1);
                selection.start(node)
            },
            RuleRoutine::Active => return self.sift_conflict_set(nodes),
        };
        self.sift(nodes, key);
    }

    fn sift_conflict_set(&mut self, nodes: &mut Vec<NodeId>) {
        let mut first = nodes.clone();
        let soonest = self.sift(&mut first, |selection, node| {
            selection.add(Event::FinishKey, 1);
            selection.start(node) + selection.duration(node)
        });
        self.add(Event::Resift, 1);
        let is_instant = self.sift(&mut first, |selection, node| {
            selection.add(Event::InstantKey, 1);
            let is_instant = selection.duration(node) == 0;
            selection.add(Event::Instant, is_instant);
            is_instant.into()
        }) == 1;
        self.sort(&mut first);
        self.add(Event::MachineContested, 1);
        self.add(Event::Sift, 1);

        let machine = |node| self.so_far.problem().node(node).machine;
        self.sift(nodes, |selection, node| {
            selection.add(Event::ClashKey, 1);
            if machine(node) != machine(first[0]) {
                return 1;
            }
            selection.add(Event::ClashOnMachine, 1);
            let start = selection.start(node);
            selection.add(Event::ClashAtEdge, start == soonest);
            let is_timed = start == soonest && is_instant;
            selection.add(Event::EdgeTimed, is_timed);
            let inside = start < soonest || is_timed && selection.duration(node) == 0;
            i64::from(!inside)
        });
    }

    fn preference_key(&mut self, preference: PreferenceRoutine, node: NodeId) -> i64 {
        let problem = self.so_far.problem();
        self.add(if preference.follows_jobs() { Event::JobKey } else { Event::ColumnKey }, 1);
        let job = problem.node(node).job;
        match preference {
            PreferenceRoutine::Shortest => signed(problem.node(node).time),
            PreferenceRoutine::MostWork => -signed(self.so_far.work_left(job)),
            PreferenceRoutine::Started => -i64::from(self.so_far.has_started(job)),
            PreferenceRoutine::Urgent => -problem.urgency_in_force(node),
            PreferenceRoutine::Due => problem.due_in_force(node).map_or(NEVER, signed),
        }
    }

    fn start(&mut self, node: NodeId) -> i64 {
        self.add(Event::Early, 1);
        self.add(Event::EarlyJobLate, columns::arrival(self.so_far, node).is_gt());
        signed(self.so_far.earliest_start(node))
    }

    fn duration(&mut self, node: NodeId) -> i64 {
        columns::length(self.design, self.so_far, node, Step::Select, self.counts);
        signed(self.so_far.duration(node))
    }
}
