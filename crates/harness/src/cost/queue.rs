//! The events of `queue.sap`.

use std::collections::VecDeque;

use heller::{Choice, NodeId, Scheduler, Time};

use super::{Counts, Event, Freed};
use crate::step::Step;

/// The ready nodes by Q6 and then by number, kept to count how far each newcomer must move.
pub(super) struct Queue {
    nodes: VecDeque<(Time, NodeId)>,
    /// How many at the head are known to tie from an earlier search.
    known_ties: usize,
}

impl Queue {
    pub(super) fn begin(so_far: &Scheduler<'_>, counts: &mut Counts) -> Self {
        let nodes: VecDeque<_> = so_far.ready().iter().map(|&node| (Time::ZERO, node)).collect();
        counts.add(Step::Initialise, Event::RootQueued, nodes.len());
        Self { known_ties: nodes.len() - 1, nodes }
    }

    pub(super) fn select(&mut self, choice: Choice, counts: &mut Counts) {
        let place =
            self.nodes.iter().position(|&(_, node)| node == choice.node).expect("it is ready");
        let (ties, waiting) = (choice.candidates, self.nodes.len());
        let mut add = |event, times: usize| counts.add(Step::Select, event, times);
        if ties == 1 && waiting > 1 {
            add(Event::Head, 1);
        } else if ties == 2 && waiting > 2 {
            add(Event::Pair, 1);
            add(Event::PairDraw, choice.draws as usize);
            add(Event::SecondWins, place);
        } else {
            add(Event::TieSought, 1);
            add(Event::NewGroup, usize::from(self.known_ties == 0));
            add(Event::TieFound, ties - self.known_ties.max(1));
            add(if ties == waiting { Event::QueueEnds } else { Event::GroupEnds }, 1);
            add(if ties == 1 { Event::Alone } else { Event::TieSettled }, 1);
            add(Event::TieDraw, choice.draws as usize);
            add(Event::SteppedBack, place);
            self.known_ties = ties;
        }
        self.known_ties = self.known_ties.saturating_sub(1);
        self.nodes.remove(place);
    }

    /// The queue's part in step (vi), once the node has been placed.
    pub(super) fn admit(&mut self, so_far: &Scheduler<'_>, freed: &Freed, counts: &mut Counts) {
        let mut add = |event, times: usize| counts.add(Step::ReadyList, event, times);
        for &node in &freed.earlier {
            add(Event::EnqueueEarlier, 1);
            add(Event::PassedByEarlier, self.insert(so_far, node));
        }
        match freed.last {
            None => add(Event::Advance, 1),
            Some(node) => {
                let passed = self.insert(so_far, node);
                add(Event::Enqueue, 1);
                add(Event::Passed, passed);
                add(Event::FourPassed, passed / 4);
            }
        }
        // The program learns that it has finished by looking for one node more.
        for event in [Event::TieSought, Event::NewGroup, Event::QueueEnds, Event::Empty] {
            counts.add(Step::Select, event, self.nodes.is_empty());
        }
    }

    /// Returns how many nodes the newcomer passes on its way from the tail.
    fn insert(&mut self, so_far: &Scheduler<'_>, node: NodeId) -> usize {
        let key = (so_far.table().row(node).q6, node);
        let place = self.nodes.partition_point(|&other| other < key);
        self.nodes.insert(place, key);
        self.nodes.len() - 1 - place
    }
}
