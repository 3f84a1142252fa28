//! A problem and a plan, rearranged so that placing a node touches little memory.

use crate::{Bias, NodeId, Plan, Problem, Rule, Time};

/// A node that may be scheduled, with its Q6.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ready {
    pub(super) q6: u64,
    pub(super) node: NodeId,
}

/// What placing a node always needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) time: u64,
    pub(super) machine: u32,
    /// Its only successor, if that waits for nothing else; or else [`END`] or [`BRANCH`].
    pub(super) next: u32,
}

/// The node has no successor.
pub(super) const END: u32 = u32::MAX;
/// The node has several successors, or one that also waits for another node or for its release.
pub(super) const BRANCH: u32 = u32::MAX - 1;

#[derive(Debug)]
pub(super) struct Layout<'p> {
    pub(super) problem: &'p Problem,
    pub(super) plan: Plan,
    pub(super) nodes: Vec<Node>,
    /// The nodes that wait for nothing, in input order.
    pub(super) sources: Vec<Ready>,
    pub(super) track_count: usize,
    pub(super) has_branches: bool,
    pub(super) has_setups: bool,
}

impl<'p> Layout<'p> {
    pub(super) fn new(problem: &'p Problem, plan: &Plan) -> Self {
        let (mut nodes, mut sources) = (Vec::with_capacity(problem.nodes().len()), Vec::new());
        let waits_for_one =
            |node| problem.predecessor_count(node) == 1 && problem.node(node).release == Time::ZERO;
        for (id, node) in problem.ids().zip(problem.nodes()) {
            let next = match *problem.successors(id) {
                [] => END,
                [next] if waits_for_one(next) => next.index() as u32,
                _ => BRANCH,
            };
            nodes.push(Node {
                time: node.time.ticks(),
                machine: node.machine.index() as u32,
                next,
            });
            if problem.predecessor_count(id) == 0 {
                sources.push(Ready { q6: node.release.ticks(), node: id });
            }
        }
        let has_branches = nodes.iter().any(|node| node.next == BRANCH);
        let has_setups = problem.nodes().iter().any(|node| node.setup > Time::ZERO);
        let track_count = tracks(problem).last().map_or(0, |last| last + 1);
        Self { problem, plan: *plan, nodes, sources, track_count, has_branches, has_setups }
    }

    /// Rule (b), if it is ever used.
    pub(super) fn rule(&self) -> Option<Rule> {
        (self.plan.bias != Bias::NEVER).then_some(self.plan.rule)
    }

    /// Whether every selection is by rule (a) alone.
    pub(super) fn is_purely_random(&self) -> bool {
        self.rule().is_none() && self.plan.prefer.is_none()
    }

    /// Whether every selection is first come, first served, with no preference.
    pub(super) fn is_purely_fcfs(&self) -> bool {
        (self.plan.bias, self.plan.rule, self.plan.prefer) == (Bias::ALWAYS, Rule::Fcfs, None)
    }

    /// The machines that a node may use, each with the node's time there.
    #[inline(always)]
    pub(super) fn choices(&self, node: NodeId) -> impl Iterator<Item = (usize, u64)> + use<'p> {
        let (first, others) = (self.nodes[node.index()], self.problem.others.of(node).iter());
        std::iter::once((first.machine as usize, first.time))
            .chain(others.map(|other| (other.machine.index(), other.time.ticks())))
    }
}

/// Each node's track. A track is a run of consecutive nodes of one job, each waiting for the
/// one before. So it has at most one ready node, and tracks keep ready nodes in input order.
pub(super) fn tracks(problem: &Problem) -> impl Iterator<Item = usize> {
    let mut track = 0;
    let later = problem.ids().zip(problem.ids().skip(1)).map(move |(before, node)| {
        let continues = problem.node(before).job == problem.node(node).job
            && problem.successors(before).contains(&node);
        track += usize::from(!continues);
        track
    });
    std::iter::once(0).chain(later)
}
