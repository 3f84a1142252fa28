//! Steps (iii) to (vi), keeping only what later steps will read.

use crate::fast::layout::{BRANCH, END, Layout, Ready};
use crate::{FamilyId, NodeId, Time};

/// The machines and the waiting nodes, part way through a sample.
pub(super) struct Shop<'a> {
    pub(super) layout: &'a Layout<'a>,
    /// When each machine finishes its last node.
    free: Vec<u64>,
    /// The family of each machine's last node. Kept only if there are setups.
    family: Vec<Option<FamilyId>>,
    /// Each job's unscheduled work, once it has begun. Kept only if the preference needs it.
    work_left: Vec<Option<Time>>,
    /// Q3 and Q6 of the nodes that follow a [`BRANCH`], and their values after step (i).
    waits: Vec<(u32, u64)>,
    first_waits: Vec<(u32, u64)>,
}

impl<'a> Shop<'a> {
    pub(super) fn new(layout: &'a Layout<'a>) -> Self {
        let problem = layout.problem;
        let kept = |needed: bool, count: usize| if needed { count } else { 0 };
        let first_waits: Vec<_> = (problem.ids().take(kept(layout.has_branches, usize::MAX)))
            .map(|node| (problem.predecessor_count(node), problem.node(node).release.ticks()))
            .collect();
        Self {
            layout,
            free: vec![0; problem.machine_count()],
            family: vec![None; kept(layout.has_setups, problem.machine_count())],
            work_left: vec![None; kept(layout.prefers_by_progress(), problem.job_count())],
            waits: first_waits.clone(),
            first_waits,
        }
    }

    /// Step (i).
    pub(super) fn clear(&mut self) {
        self.free.fill(0);
        self.family.fill(None);
        self.work_left.fill(None);
        self.waits.copy_from_slice(&self.first_waits);
    }

    /// When a ready node would start and finish if it were placed now.
    #[inline(always)]
    pub(super) fn span(&self, ready: Ready) -> (u64, u64) {
        let node = self.layout.nodes[ready.node as usize];
        let start = ready.q6.max(self.free[node.machine as usize]);
        let mut finish = start + node.time;
        if let Some(&Some(family)) = self.family.get(node.machine as usize) {
            let node = self.layout.describe(ready.node);
            finish += if family == node.family { 0 } else { node.setup.ticks() };
        }
        (start, finish)
    }

    /// Steps (iii) to (v). Gives the node's start and finish.
    #[inline(always)]
    pub(super) fn place(&mut self, ready: Ready) -> (u64, u64) {
        let (start, finish) = self.span(ready);
        let machine = self.layout.nodes[ready.node as usize].machine as usize;
        self.free[machine] = finish;
        if let Some(family) = self.family.get_mut(machine) {
            *family = Some(self.layout.describe(ready.node).family);
        }
        if !self.work_left.is_empty() {
            let node = self.layout.describe(ready.node);
            let left = &mut self.work_left[node.job.index()];
            *left = Some(left.unwrap_or(self.layout.problem.work(node.job)) - node.time);
        }
        (start, finish)
    }

    /// Step (vi). Hands `woken` each successor that becomes ready, in input order.
    #[inline(always)]
    pub(super) fn wake(&mut self, node: u32, finish: u64, mut woken: impl FnMut(&Self, Ready)) {
        match self.layout.nodes[node as usize].next {
            next @ ..BRANCH => woken(self, Ready { q6: finish, node: next }),
            END => {}
            BRANCH => {
                for next in self.layout.problem.successors(NodeId::new(node as usize)) {
                    let (q3, q6) = &mut self.waits[next.index()];
                    (*q3, *q6) = (*q3 - 1, finish.max(*q6));
                    if let (0, q6) = (*q3, *q6) {
                        woken(self, Ready { q6, node: next.index() as u32 });
                    }
                }
            }
        }
    }

    /// A node's rank under the preference, as things stand.
    #[inline]
    pub(super) fn rank(&self, node: u32) -> u64 {
        self.layout.rank(node, || self.work_left[self.layout.describe(node).job.index()])
    }

    pub(super) fn makespan(&self) -> u64 {
        self.free.iter().copied().max().unwrap_or(0)
    }
}
