//! Step (ii): the paper's rules (a), (b) and (c), and the preferences that narrow them.

use std::cmp::Reverse;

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
    /// Keeps those of the ready nodes that this rule makes candidates.
    pub fn narrow(self, so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>) {
        match self {
            Self::Fcfs => keep_least(nodes, |node| so_far.table().row(node).q6),
            Self::EarliestStart => keep_least(nodes, |node| so_far.earliest_start(node)),
            Self::Active => keep_conflict_set(so_far, nodes),
        }
    }
}

impl Preference {
    fn narrow(self, so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>) {
        let problem = so_far.problem();
        let job = |node| problem.node(node).job;
        match self {
            Self::Shortest => keep_least(nodes, |node| problem.node(node).time),
            Self::MostWork => keep_least(nodes, |node| Reverse(so_far.work_left(job(node)))),
            Self::Due => {
                keep_least(nodes, |node| problem.due_in_force(node).unwrap_or(Time::new(u64::MAX)))
            }
            Self::Urgent => keep_least(nodes, |node| Reverse(problem.urgency_in_force(node))),
            Self::Started => keep_least(nodes, |node| !so_far.has_started(job(node))),
        }
    }
}

fn keep_least<K: Ord>(nodes: &mut Vec<NodeId>, key: impl Fn(NodeId) -> K) {
    if let Some(least) = nodes.iter().map(|&node| key(node)).min() {
        nodes.retain(|&node| key(node) == least);
    }
}

/// Finds the node that could finish first, and keeps the nodes on its machine that could start
/// before then. On a tie it is the first in input order, but nodes that take no time come last: one
/// placed at the very end of another's slot would leave that slot empty.
fn keep_conflict_set(so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>) {
    let finish = |node| so_far.earliest_start(node) + so_far.duration(node);
    let machine = |node| so_far.problem().node(node).machine;
    let rank = |&node: &NodeId| (finish(node), so_far.duration(node) == Time::ZERO, node);
    if let Some((soonest, is_instant, first)) = nodes.iter().map(rank).min() {
        nodes.retain(|&node| {
            machine(node) == machine(first)
                && (so_far.earliest_start(node) < soonest || is_instant && finish(node) == soonest)
        });
    }
}
