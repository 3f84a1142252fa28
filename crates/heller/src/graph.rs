//! Directed graphs over nodes: adjacency lists, topological order and loops.

use crate::NodeId;

/// The successors of every node, each list in input order and without repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph {
    /// Node n's successors are `successors[first[n]..first[n + 1]]`.
    first: Vec<u32>,
    successors: Vec<NodeId>,
}

impl Graph {
    pub(crate) fn new(nodes: usize, mut arcs: Vec<(NodeId, NodeId)>) -> Self {
        arcs.sort_unstable();
        arcs.dedup();
        let mut first = vec![0; nodes + 1];
        for (from, _) in &arcs {
            first[from.index() + 1] += 1;
        }
        for node in 0..nodes {
            first[node + 1] += first[node];
        }
        Self { first, successors: arcs.iter().map(|&(_, to)| to).collect() }
    }

    fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.first.len() - 1).map(NodeId::new)
    }

    pub(crate) fn successors(&self, node: NodeId) -> &[NodeId] {
        &self.successors[self.first[node.index()] as usize..self.first[node.index() + 1] as usize]
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.nodes().flat_map(|from| self.successors(from).iter().map(move |&to| (from, to)))
    }

    pub(crate) fn predecessor_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.first.len() - 1];
        for node in &self.successors {
            counts[node.index()] += 1;
        }
        counts
    }

    /// An order in which every node follows its predecessors, or else the nodes of one loop.
    pub(crate) fn topological_order(&self) -> Result<Vec<NodeId>, Vec<NodeId>> {
        let mut waiting = self.predecessor_counts();
        // A stack follows each chain to its end, which is kind to the cache.
        let mut free: Vec<_> =
            self.nodes().rev().filter(|node| waiting[node.index()] == 0).collect();
        let mut order = Vec::with_capacity(waiting.len());
        while let Some(node) = free.pop() {
            order.push(node);
            for &next in self.successors(node) {
                waiting[next.index()] -= 1;
                if waiting[next.index()] == 0 {
                    free.push(next);
                }
            }
        }
        match self.nodes().find(|node| waiting[node.index()] > 0) {
            None => Ok(order),
            Some(stuck) => Err(self.loop_behind(stuck, &waiting)),
        }
    }

    /// Every stuck node waits for another, so a walk back from one must meet itself.
    fn loop_behind(&self, stuck: NodeId, waiting: &[u32]) -> Vec<NodeId> {
        let mut held_up_by = vec![stuck; waiting.len()];
        for (from, to) in self.arcs().filter(|(from, _)| waiting[from.index()] > 0) {
            held_up_by[to.index()] = from;
        }
        let back = |node: NodeId| held_up_by[node.index()];
        let inside = (0..waiting.len()).fold(stuck, |node, _| back(node));
        let mut nodes: Vec<_> =
            std::iter::successors(Some(inside), |&node| Some(back(node)).filter(|&n| n != inside))
                .collect();
        nodes.reverse();
        let earliest = (0..nodes.len()).min_by_key(|&place| nodes[place]).unwrap_or(0);
        nodes.rotate_left(earliest);
        nodes
    }
}
