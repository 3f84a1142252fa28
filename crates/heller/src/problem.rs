//! A problem: the paper's technological orderings, which are columns Q1, Q2 and Q4 of the table.

use crate::choices::Others;
use crate::graph::Graph;
use crate::{FamilyId, JobId, MachineId, NodeId, ProblemBuilder, Scale, Time};

/// One operation of a job on a machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// Q1: the node's unique name.
    pub name: String,
    /// The job that it belongs to.
    pub job: JobId,
    /// The machine that it needs, or the first of its [alternatives](Problem::alternatives).
    /// [`Table::assignment`](crate::Table::assignment) says which of those a schedule uses.
    pub machine: MachineId,
    /// Q4: the processing time on that machine.
    pub time: Time,
    /// The node's first Q6: it cannot start earlier.
    pub release: Time,
    /// When it should be finished.
    pub due: Option<Time>,
    /// The greater, the more urgent.
    pub urgency: Option<i64>,
    /// Its family.
    pub family: FamilyId,
    /// Added to its time when the last node on its machine was of another family.
    pub setup: Time,
}

/// Nodes and the orderings among them. It has at least one node, and no loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) nodes: Vec<Node>,
    pub(crate) others: Others,
    pub(crate) jobs: Vec<Job>,
    pub(crate) machines: Vec<String>,
    pub(crate) families: Vec<String>,
    pub(crate) graph: Graph,
    pub(crate) predecessor_counts: Vec<u32>,
    pub(crate) scale: Scale,
    pub(crate) horizon: Time,
}

/// What a job's nodes have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    pub(crate) name: String,
    pub(crate) work: Time,
    pub(crate) earliest_due: Option<Time>,
    pub(crate) greatest_urgency: Option<i64>,
}

impl Problem {
    /// The most nodes that a problem can have.
    pub const MAX_NODES: usize = 4_000_000;
    /// The most arcs that a problem can have.
    pub const MAX_ARCS: usize = 20_000_000;

    /// An empty problem to add to.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    /// The nodes, in input order.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The nodes' numbers, in input order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// One node.
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    /// Q2: the nodes that cover this one, and so must wait for it, in input order.
    pub fn successors(&self, node: NodeId) -> &[NodeId] {
        self.graph.successors(node)
    }

    /// The node's first Q3: how many nodes it waits for.
    pub fn predecessor_count(&self, node: NodeId) -> u32 {
        self.predecessor_counts[node.index()]
    }

    /// Every ordering, as (earlier, later).
    pub fn arcs(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.graph.arcs()
    }

    /// An order in which every node follows those that it waits for.
    pub fn topological_order(&self) -> Vec<NodeId> {
        self.graph.topological_order().expect("the builder refuses loops")
    }

    /// The number of jobs.
    pub fn job_count(&self) -> usize {
        self.jobs.len()
    }

    /// The number of machines.
    pub fn machine_count(&self) -> usize {
        self.machines.len()
    }

    /// A job's name.
    pub fn job_name(&self, job: JobId) -> &str {
        &self.jobs[job.index()].name
    }

    /// A machine's name.
    pub fn machine_name(&self, machine: MachineId) -> &str {
        &self.machines[machine.index()]
    }

    /// A family's name.
    pub fn family_name(&self, family: FamilyId) -> &str {
        &self.families[family.index()]
    }

    /// The sum of a job's processing times, each on its quickest machine.
    pub fn work(&self, job: JobId) -> Time {
        self.jobs[job.index()].work
    }

    /// The due time by which a node is preferred: its own, or else the earliest in its job.
    pub fn due_in_force(&self, node: NodeId) -> Option<Time> {
        let node = self.node(node);
        node.due.or(self.jobs[node.job.index()].earliest_due)
    }

    /// The urgency by which a node is preferred: its own, or else the greatest in its job, or 0.
    pub fn urgency_in_force(&self, node: NodeId) -> i64 {
        let node = self.node(node);
        node.urgency.or(self.jobs[node.job.index()].greatest_urgency).unwrap_or(0)
    }

    /// What a tick is, in the input's units.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// A time by which every schedule has finished: the latest release plus all times and setups,
    /// each on its slowest machine.
    pub fn horizon(&self) -> Time {
        self.horizon
    }

    /// Node names for a message.
    pub(crate) fn list(&self, nodes: &[NodeId], joiner: &str) -> String {
        list(nodes.iter().map(|&node| self.node(node).name.as_str()), joiner)
    }

    /// A loop for a message, as `a -> b -> a`.
    pub(crate) fn trace_loop(&self, nodes: &[NodeId]) -> String {
        format!("{} -> {}", self.list(nodes, " -> "), self.node(nodes[0]).name)
    }
}

/// Names for a message, cut short if they are many.
pub(crate) fn list<'a>(mut names: impl Iterator<Item = &'a str>, joiner: &str) -> String {
    let shown = names.by_ref().take(40).collect::<Vec<_>>().join(joiner);
    match names.count() {
        0 => shown,
        hidden => format!("{shown}{joiner}({hidden} more)"),
    }
}
