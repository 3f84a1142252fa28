//! A problem and a plan, rearranged so that placing a node touches little memory.

use crate::{Bias, NodeId, Plan, Preference, Problem, Rule, Time};

/// A node that may be scheduled, with its Q6.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ready {
    pub(super) q6: u64,
    pub(super) node: u32,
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
    /// Each node's track. A track is a run of consecutive nodes of one job, each waiting for the
    /// one before. So it has at most one ready node, and tracks keep ready nodes in input order.
    pub(super) track_of: Vec<u32>,
    pub(super) tracks: usize,
    pub(super) has_branches: bool,
    pub(super) has_setups: bool,
}

impl<'p> Layout<'p> {
    pub(super) fn new(problem: &'p Problem, plan: &Plan) -> Self {
        let count = problem.nodes().len();
        let mut layout = Self {
            problem,
            plan: *plan,
            nodes: Vec::with_capacity(count),
            sources: Vec::new(),
            track_of: Vec::with_capacity(count),
            tracks: 0,
            has_branches: false,
            has_setups: false,
        };
        let waits_for_one =
            |node| problem.predecessor_count(node) == 1 && problem.node(node).release == Time::ZERO;
        let continues_track = |node: NodeId| {
            node.index().checked_sub(1).map(NodeId::new).is_some_and(|before| {
                problem.node(before).job == problem.node(node).job
                    && problem.successors(before).contains(&node)
            })
        };
        for (id, node) in problem.ids().zip(problem.nodes()) {
            let next = match *problem.successors(id) {
                [] => END,
                [next] if waits_for_one(next) => next.index() as u32,
                _ => BRANCH,
            };
            let (time, machine) = (node.time.ticks(), node.machine.index() as u32);
            layout.nodes.push(Node { time, machine, next });
            if problem.predecessor_count(id) == 0 {
                layout.sources.push(Ready { q6: node.release.ticks(), node: id.index() as u32 });
            }
            layout.tracks += usize::from(!continues_track(id));
            layout.track_of.push(layout.tracks as u32 - 1);
            layout.has_branches |= next == BRANCH;
            layout.has_setups |= node.setup > Time::ZERO;
        }
        layout
    }

    /// The problem's own account of a node.
    pub(super) fn describe(&self, node: u32) -> &'p crate::Node {
        &self.problem.nodes()[node as usize]
    }

    /// Whether every selection is by rule (a) alone.
    pub(super) fn is_purely_random(&self) -> bool {
        self.plan.bias == Bias::NEVER && self.plan.prefer.is_none()
    }

    /// Whether every selection is first come, first served, with no preference.
    pub(super) fn is_purely_fcfs(&self) -> bool {
        (self.plan.bias, self.plan.rule, self.plan.prefer) == (Bias::ALWAYS, Rule::Fcfs, None)
    }

    /// Whether the preference among nodes changes as their jobs proceed.
    pub(super) fn prefers_by_progress(&self) -> bool {
        matches!(self.plan.prefer, Some(Preference::MostWork | Preference::Started))
    }

    /// A node's rank under the preference (the least is preferred), given its job's unscheduled
    /// work if the job has begun.
    pub(super) fn rank(&self, node: u32, work_left: impl FnOnce() -> Option<Time>) -> u64 {
        let (problem, id) = (self.problem, NodeId::new(node as usize));
        match self.plan.prefer {
            None => 0,
            Some(Preference::Shortest) => problem.node(id).time.ticks(),
            Some(Preference::Due) => problem.due_in_force(id).map_or(u64::MAX, Time::ticks),
            Some(Preference::Urgent) => i64::MAX.abs_diff(problem.urgency_in_force(id)),
            Some(Preference::Started) => u64::from(work_left().is_none()),
            Some(Preference::MostWork) => {
                !work_left().unwrap_or(problem.work(problem.node(id).job)).ticks()
            }
        }
    }
}
