//! Step (ii): the paper's rules (a), (b) and (c), and the preferences that narrow them.

use crate::scheduler::Prospect;
use crate::{NodeId, Plan, Preference, Problem, Rule, Scheduler, Stream, Time};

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
            let problem = so_far.problem();
            let work_left = |node| so_far.work_left[problem.node(node).job.index()];
            keep_least(
                candidates,
                #[inline(always)]
                |node| preference.rank(problem, node, work_left(node)),
            );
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
                let least = least_over_machines(so_far, nodes, |one| one.start);
                keep_by_machine(so_far, nodes, |one| Some(one.start) == least);
            }
            Self::Active => keep_conflict_set(so_far, nodes),
        }
    }
}

impl Preference {
    /// A node's rank, given its job's unscheduled work if the job has begun. The least is preferred.
    #[inline(always)]
    pub(crate) fn rank(self, problem: &Problem, node: NodeId, work_left: Option<Time>) -> u64 {
        match self {
            Self::Shortest => problem.least_time(node).ticks(),
            Self::MostWork => {
                !work_left.unwrap_or_else(|| problem.work(problem.node(node).job)).ticks()
            }
            Self::Due => problem.due_in_force(node).map_or(u64::MAX, Time::ticks),
            Self::Urgent => i64::MAX.abs_diff(problem.urgency_in_force(node)),
            Self::Started => u64::from(work_left.is_none()),
        }
    }

    /// Whether the rank depends on the job's progress. It must then be the same for all its nodes.
    pub(crate) fn follows_progress(self) -> bool {
        match self {
            Self::MostWork | Self::Started => true,
            Self::Shortest | Self::Due | Self::Urgent => false,
        }
    }
}

fn keep_least<K: Ord + Copy>(nodes: &mut Vec<NodeId>, key: impl Fn(NodeId) -> K) {
    let Some(mut least) = nodes.first().map(|&node| key(node)) else { return };
    let mut kept = 0;
    for place in 0..nodes.len() {
        let key = key(nodes[place]);
        if key <= least {
            kept = if key < least { 1 } else { kept + 1 };
            (least, nodes[kept - 1]) = (key, nodes[place]);
        }
    }
    nodes.truncate(kept);
}

/// The least key of any of the nodes on any of its machines.
fn least_over_machines<K: Ord + Copy>(
    so_far: &Scheduler<'_>,
    nodes: &[NodeId],
    key: impl Fn(Prospect) -> K,
) -> Option<K> {
    let mut least = None;
    for &node in nodes {
        so_far.prospects(
            node,
            #[inline(always)]
            |one| least = Some(least.map_or(key(one), |least| key(one).min(least))),
        );
    }
    least
}

/// Keeps each node once for each machine on which it qualifies.
fn keep_by_machine(
    so_far: &Scheduler<'_>,
    nodes: &mut Vec<NodeId>,
    qualifies: impl Fn(Prospect) -> bool,
) {
    let count = nodes.len();
    for place in 0..count {
        so_far.prospects(
            nodes[place],
            #[inline(always)]
            |one| {
                if qualifies(one) {
                    nodes.push(one.node)
                }
            },
        );
    }
    nodes.drain(..count);
}

/// Finds the node that could finish first, and keeps the nodes on its machine that could start
/// before then. A tie goes by input order, of nodes and then of machines, but nodes that take no
/// time come last: one placed at the very end of another's slot would leave that slot empty.
fn keep_conflict_set(so_far: &Scheduler<'_>, nodes: &mut Vec<NodeId>) {
    let rank = |one: Prospect| (one.finish(), one.duration == Time::ZERO, one.node, one.machine);
    if let Some((soonest, is_instant, _, machine)) = least_over_machines(so_far, nodes, rank) {
        keep_by_machine(so_far, nodes, |one| {
            one.machine == machine && (one.start < soonest || is_instant && one.finish() == soonest)
        });
    }
}
