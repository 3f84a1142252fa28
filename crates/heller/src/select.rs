//! Step (ii): the paper's rules (a), (b) and (c), and the preferences that narrow them.

use std::cmp::Reverse;

use crate::scheduler::Prospect;
use crate::{NodeId, Plan, Preference, Rule, Scheduler, Stream, Time};

/// Makes the selections of one sample of a [`Plan`].
#[derive(Clone, Debug)]
pub struct Selector {
    plan: Plan,
    stream: Stream,
    candidates: Vec<NodeId>,
}

/// One selection, and how it came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The node selected.
    pub node: NodeId,
    /// Whether rule (b) was used, and not rule (a).
    pub biased: bool,
    /// How many nodes it was drawn from.
    pub candidates: usize,
    /// How many draws it took: none for a lone candidate, and more than one if any was void.
    pub draws: u64,
}

impl Selector {
    /// The selector for the sample of this number.
    pub fn new(plan: &Plan, sample: u64) -> Self {
        Self { plan: *plan, stream: Stream::new(plan.seed, sample), candidates: Vec::new() }
    }

    /// Selects one of the ready nodes.
    ///
    /// # Panics
    ///
    /// If the schedule is complete.
    pub fn select(&mut self, so_far: &Scheduler<'_>) -> Choice {
        // Rule (c): rule (b) with probability p.
        let biased = self.stream.toss(self.plan.bias);
        if !biased && self.plan.prefer.is_none() {
            // Rule (a): any node of P.
            return draw(&mut self.stream, so_far.ready(), biased);
        }

        let candidates = &mut self.candidates;
        so_far.ready().clone_into(candidates);
        if biased {
            self.plan.rule.narrow(so_far, candidates);
        }
        if let Some(preference) = self.plan.prefer {
            preference.narrow(so_far, candidates);
        }
        // In input order, the candidates do not depend on how an engine keeps its ready nodes.
        candidates.sort_unstable();
        match candidates[..] {
            [node] => Choice { node, biased, candidates: 1, draws: 0 },
            _ => draw(&mut self.stream, candidates, biased),
        }
    }
}

fn draw(stream: &mut Stream, nodes: &[NodeId], biased: bool) -> Choice {
    let redraws = stream.redraws();
    let node = nodes[stream.below(nodes.len())];
    Choice { node, biased, candidates: nodes.len(), draws: 1 + stream.redraws() - redraws }
}

impl Rule {
    /// Keeps those of the ready nodes that this rule makes candidates. A node with a choice of
    /// machines is kept once for each machine on which it qualifies.
    pub fn narrow(self, so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>) {
        match self {
            Self::Fcfs => keep_least(nodes, |node| so_far.table().row(node).q6),
            Self::EarliestStart => {
                keep_prospects(so_far, nodes, |all| keep_least(all, |one| one.start))
            }
            Self::Active => keep_prospects(so_far, nodes, keep_conflict_set),
        }
    }
}

impl Preference {
    fn narrow(self, so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>) {
        let problem = so_far.problem();
        let job = |node| problem.node(node).job;
        match self {
            Self::Shortest => keep_least(nodes, |node| problem.least_time(node)),
            Self::MostWork => keep_least(nodes, |node| Reverse(so_far.work_left(job(node)))),
            Self::Due => {
                keep_least(nodes, |node| problem.due_in_force(node).unwrap_or(Time::new(u64::MAX)))
            }
            Self::Urgent => keep_least(nodes, |node| Reverse(problem.urgency_in_force(node))),
            Self::Started => keep_least(nodes, |node| !so_far.has_started(job(node))),
        }
    }
}

fn keep_least<T: Copy, K: Ord>(nodes: &mut Vec<T>, key: impl Fn(T) -> K) {
    if let Some(least) = nodes.iter().map(|&node| key(node)).min() {
        nodes.retain(|&node| key(node) == least);
    }
}

/// Narrows nodes by how each would run on each of its machines.
fn keep_prospects(so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>, narrow: fn(&mut Vec<Prospect>)) {
    let mut prospects = Vec::with_capacity(nodes.len());
    nodes.drain(..).for_each(|node| prospects.extend(so_far.prospects(node)));
    narrow(&mut prospects);
    nodes.extend(prospects.iter().map(|prospect| prospect.node));
}

/// Finds the node that could finish first, and keeps the nodes on its machine that could start
/// before then. On a tie it is the first in input order, but nodes that take no time come last: one
/// placed at the very end of another's slot would leave that slot empty.
fn keep_conflict_set(prospects: &mut Vec<Prospect>) {
    let rank = |one: &&Prospect| (one.finish(), one.duration == Time::ZERO, one.node);
    if let Some(&first) = prospects.iter().min_by_key(rank) {
        let (soonest, is_instant) = (first.finish(), first.duration == Time::ZERO);
        prospects.retain(|one| {
            one.machine == first.machine
                && (one.start < soonest || is_instant && one.finish() == soonest)
        });
    }
}
