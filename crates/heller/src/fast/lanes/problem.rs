//! A problem and a plan in 16-bit numbers.

use std::ops::Range;

use crate::fast::layout::{END, Layout, tracks};
use crate::fast::vector::Table;
use crate::{Bias, NodeId, Rule, Time};

/// The start, rank or place of a track that has no ready node.
pub(super) const EMPTY: u16 = u16::MAX;

/// In the tag of [`Chains::steps`], beside the machine: the node ends its chain.
pub(super) const LAST: u16 = 0x80;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) time: u16,
    pub(super) machine: u16,
    pub(super) track: u16,
    /// Its rank under the preference; the least is preferred.
    pub(super) rank: u16,
    pub(super) family: u16,
    pub(super) setup: u16,
    pub(super) release: u16,
    pub(super) predecessors: u16,
    /// Where its successors begin in [`LaneProblem::successors`], and how many they are.
    pub(super) first_successor: u16,
    pub(super) successors: u16,
}

impl Node {
    /// Its time after a node of this family, or after [`EMPTY`].
    #[inline(always)]
    pub(super) fn time_after(&self, family: u16) -> u16 {
        self.time + self.setup * u16::from((family != self.family) & (family != EMPTY))
    }
}

#[derive(Debug)]
pub(super) struct LaneProblem {
    pub(super) nodes: Vec<Node>,
    /// Every node's successors, and two spare entries.
    pub(super) successors: Vec<u16>,
    pub(super) sources: Vec<u16>,
    pub(super) tracks: usize,
    pub(super) machines: usize,
    pub(super) has_branches: bool,
    pub(super) has_setups: bool,
    /// Whether any node takes no time.
    pub(super) has_instants: bool,
    /// Finishes are held down to this, so nothing wraps. A sample that reaches it is done again.
    pub(super) ceiling: u16,
    pub(super) seed: u64,
    /// The coin's threshold, if there is a coin.
    pub(super) coin: Option<u64>,
    /// Rule (b), if it is ever used.
    pub(super) rule: Option<Rule>,
    pub(super) prefers: bool,
}

impl LaneProblem {
    /// Lanes support the rules named here, with no choices, if the numbers are small enough.
    pub(super) fn new(layout: &Layout<'_>) -> Option<Self> {
        let (problem, plan) = (layout.problem, layout.plan);
        let rule = layout.rule();
        let is_supported =
            matches!(rule, None | Some(Rule::Fcfs | Rule::EarliestStart | Rule::Active));
        if !is_supported || problem.is_flexible() || layout.nodes.len() >= 1 << 14 {
            return None;
        }
        let short = |time: Time| u16::try_from(time.ticks()).ok();
        let ceiling = (EMPTY - 1).checked_sub(short(
            problem.nodes().iter().map(|node| node.time + node.setup).max()?,
        )?)?;
        let (mut nodes, mut successors) = (Vec::new(), Vec::new());
        for ((id, track), rank) in problem.ids().zip(tracks(problem)).zip(ranks(layout)?) {
            let node = problem.node(id);
            nodes.push(Node {
                time: short(node.time)?,
                machine: node.machine.index() as u16,
                track: track as u16,
                rank,
                family: node.family.index() as u16,
                setup: short(node.setup)?,
                release: short(node.release).filter(|&release| release < ceiling)?,
                predecessors: problem.predecessor_count(id) as u16,
                first_successor: successors.len().try_into().ok()?,
                successors: problem.successors(id).len() as u16,
            });
            successors.extend(problem.successors(id).iter().map(|next| next.index() as u16));
        }
        successors.extend([0; 2]);
        Some(Self {
            nodes,
            successors,
            sources: layout.sources.iter().map(|source| source.node.index() as u16).collect(),
            tracks: layout.track_count,
            machines: problem.machine_count(),
            has_branches: layout.has_branches,
            has_setups: layout.has_setups,
            has_instants: layout.nodes.iter().any(|node| node.time == 0),
            ceiling,
            seed: plan.seed,
            coin: rule.filter(|_| plan.bias != Bias::ALWAYS).map(|_| plan.bias.threshold()),
            rule,
            prefers: plan.prefer.is_some(),
        })
    }

    /// Whether selection ever draws from the ready list in its own order.
    pub(super) fn keeps_list(&self) -> bool {
        !self.prefers && (self.rule.is_none() || self.coin.is_some())
    }

    /// Whether selection needs each ready node's setup.
    pub(super) fn watches_setups(&self) -> bool {
        self.has_setups && self.rule == Some(Rule::Active)
    }

    /// Whether selection needs each ready node's earliest start, and not just its Q6.
    pub(super) fn watches_machines(&self) -> bool {
        matches!(self.rule, Some(Rule::EarliestStart | Rule::Active))
    }
}

/// Each node's rank, numbered from 0, unless ranks can change while a node is ready. They cannot
/// when each job is one track, for then a node is ready at just one point of its job's progress.
fn ranks(layout: &Layout<'_>) -> Option<Vec<u16>> {
    let problem = layout.problem;
    let Some(prefer) = layout.plan.prefer else { return Some(vec![0; layout.nodes.len()]) };
    if prefer.follows_progress() && layout.track_count > problem.job_count() {
        return None;
    }
    let mut work_left = vec![None; problem.job_count()];
    let rank = |id: NodeId| {
        let node = problem.node(id);
        let left = &mut work_left[node.job.index()];
        let before = left.replace(left.unwrap_or(problem.work(node.job)) - node.time);
        prefer.rank(problem, id, before)
    };
    let ranks: Vec<_> = problem.ids().map(rank).collect();
    let mut sorted = ranks.clone();
    sorted.sort_unstable();
    Some(ranks.iter().map(|rank| sorted.partition_point(|other| other < rank) as u16).collect())
}

/// A problem of plain chains, numbered afresh so that a node's successor is the next in the tables.
#[derive(Debug)]
pub(in crate::fast) struct Chains {
    /// Each chain's nodes.
    pub(super) spans: Vec<Range<u16>>,
    /// Each node's machine, with [`LAST`], and its time. There is a spare entry at the end.
    pub(super) steps: Table,
    /// Each node's rank, likewise.
    pub(super) ranks: Table,
}

impl Chains {
    pub(super) fn new(layout: &Layout<'_>, problem: &LaneProblem) -> Option<Self> {
        if layout.has_branches || layout.has_setups || problem.machines > LAST.into() {
            return None;
        }
        let (mut spans, mut order) = (Vec::new(), Vec::new());
        for source in &layout.sources {
            let first = order.len() as u16;
            let next = |&node: &u32| Some(layout.nodes[node as usize].next).filter(|&n| n != END);
            let chain = std::iter::successors(Some(source.node.index() as u32), next);
            order.extend(chain.map(|node| problem.nodes[node as usize]));
            spans.push(first..order.len() as u16);
        }
        let tag = |node: &Node| (node.machine | if node.successors == 0 { LAST } else { 0 }) as u8;
        Some(Self {
            spans,
            steps: order.iter().map(|node| (tag(node), node.time)).chain([(0, 0)]).collect(),
            ranks: order.iter().map(|node| (0, node.rank)).chain([(0, 0)]).collect(),
        })
    }
}
