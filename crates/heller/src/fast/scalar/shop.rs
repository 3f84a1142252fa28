//! Steps (iii) to (vi), keeping only what later steps will read.

use std::hint::select_unpredictable;

use crate::fast::layout::{BRANCH, END, Layout, Node, Ready};
use crate::{FamilyId, NodeId};

/// The machines and the waiting nodes, part way through a sample.
pub(super) struct Shop<'a> {
    pub(super) layout: &'a Layout<'a>,
    /// When each machine finishes its last node.
    pub(super) free: Vec<u64>,
    /// The family of each machine's last node. Kept only if there are setups.
    families: Vec<Option<FamilyId>>,
    /// Q3 and Q6 of the nodes that follow a [`BRANCH`], and their values after step (i).
    waits: Vec<(u32, u64)>,
    first_waits: Vec<(u32, u64)>,
    /// There are neither setups nor choices.
    is_plain: bool,
}

/// Which of its choices a node took, and when it ran.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub(super) choice: usize,
    pub(super) machine: usize,
    pub(super) start: u64,
    pub(super) finish: u64,
}

impl<'a> Shop<'a> {
    pub(super) fn new(layout: &'a Layout<'a>) -> Self {
        let (problem, machines) = (layout.problem, layout.problem.machine_count());
        let wait = |node| (problem.predecessor_count(node), problem.node(node).release.ticks());
        let first_waits: Vec<_> =
            problem.ids().take_while(|_| layout.has_branches).map(wait).collect();
        let families = vec![None; if layout.has_setups { machines } else { 0 }];
        let is_plain = !layout.has_setups && !problem.is_flexible();
        Self { is_plain, layout, free: vec![0; machines], families, waits: Vec::new(), first_waits }
    }

    /// Step (i).
    pub(super) fn clear(&mut self) {
        self.free.fill(0);
        self.families.fill(None);
        self.waits.clone_from(&self.first_waits);
    }

    /// The family that needs no setup on a machine. With `None`, no family needs one.
    #[inline(always)]
    pub(super) fn family(&self, machine: usize) -> Option<FamilyId> {
        self.families.get(machine).copied().flatten()
    }

    /// When a ready node would start and finish on one of its choices, if it were placed now.
    #[inline(always)]
    pub(super) fn span(&self, ready: Ready, (machine, mut time): (usize, u64)) -> (u64, u64) {
        if let Some(family) = self.family(machine) {
            let node = self.layout.problem.node(ready.node);
            time += select_unpredictable(family == node.family, 0, node.setup.ticks());
        }
        let start = ready.q6.max(self.free[machine]);
        (start, start + time)
    }

    /// Steps (iii) to (v).
    #[inline(always)]
    pub(super) fn place(&mut self, ready: Ready) -> Placed {
        if self.is_plain {
            let Node { machine, time, .. } = self.layout.nodes[ready.node.index()];
            let (machine, start) = (machine as usize, ready.q6.max(self.free[machine as usize]));
            self.free[machine] = start + time;
            return Placed { choice: 0, machine, start, finish: start + time };
        }
        let on = |choice, (machine, time)| {
            let (start, finish) = self.span(ready, (machine, time));
            Placed { choice, machine, start, finish }
        };
        let first = self.layout.nodes[ready.node.index()];
        let mut placed = on(0, (first.machine as usize, first.time));
        for (choice, other) in (1..).zip(self.layout.problem.others.of(ready.node)) {
            let rival = on(choice, (other.machine.index(), other.time.ticks()));
            placed = if rival.finish < placed.finish { rival } else { placed };
        }
        self.free[placed.machine] = placed.finish;
        if let Some(family) = self.families.get_mut(placed.machine) {
            *family = Some(self.layout.problem.node(ready.node).family);
        }
        placed
    }

    /// Step (vi). Hands `woken` each successor that becomes ready, in input order.
    #[inline(always)]
    pub(super) fn wake(&mut self, node: NodeId, finish: u64, mut woken: impl FnMut(&Self, Ready)) {
        match self.layout.nodes[node.index()].next {
            next @ ..BRANCH => woken(self, Ready { q6: finish, node: NodeId::new(next as usize) }),
            END => {}
            BRANCH => {
                for &next in self.layout.problem.successors(node) {
                    let (q3, q6) = &mut self.waits[next.index()];
                    (*q3, *q6) = (*q3 - 1, finish.max(*q6));
                    if let (0, q6) = (*q3, *q6) {
                        woken(self, Ready { q6, node: next });
                    }
                }
            }
        }
    }

    pub(super) fn makespan(&self) -> u64 {
        self.free.iter().copied().max().unwrap_or(0)
    }
}
