//! First come, first served at p = 1, for many chains on few machines.
//!
//! A machine finishes its nodes in order of time, so the successors that it makes ready are sorted
//! already. They wait in its outbox, and step (ii) takes the least of the outboxes' heads, which
//! fit in a few vectors.

use std::hint::select_unpredictable;

use super::Work;
use super::compact::{self, MAX_TIED, NONE, Node, Nodes, REACH};
use super::draws::Draws;
use super::layout::Layout;
use super::vector::{Kernel, Vector};

/// A Q6 above the number of the outbox that holds it, so that the least key says where to look.
type Key = u32;

const EMPTY: Key = Key::MAX;
const MACHINE_BITS: u32 = 6;
const MACHINES: usize = 1 << MACHINE_BITS;

/// A step of one sample is one long chain of loads, so several samples take turns.
const ABREAST: usize = 8;

/// A problem laid out for outboxes.
#[derive(Debug)]
pub(super) struct Outboxes {
    nodes: Box<Nodes>,
    /// The slot at which each machine's outbox begins. It has one for each node, and a spare.
    firsts: [u16; MACHINES],
}

impl Outboxes {
    /// Unless the plan is another, the nodes are not plain chains, or the numbers are too large.
    pub(super) fn new(layout: &Layout<'_>) -> Option<Self> {
        let fits = layout.nodes.len() + MACHINES < REACH
            && layout.sources.len() <= MAX_TIED
            && layout.problem.machine_count() <= MACHINES
            && layout.problem.horizon().ticks() < (EMPTY >> MACHINE_BITS).into();
        let is_plain = !layout.has_branches
            && !layout.has_setups
            && layout.sources.iter().all(|source| source.q6 == 0);
        if !layout.is_purely_fcfs() || !fits || !is_plain {
            return None;
        }
        let mut sizes = [1; MACHINES];
        for node in &layout.nodes {
            sizes[node.machine as usize] += 1;
        }
        let mut end = 0;
        let firsts = sizes.map(|size| {
            end += size;
            end - size
        });
        Some(Self { nodes: compact::nodes(layout, |_, next| next as u16), firsts })
    }
}

impl Kernel for (Work<'_>, &Outboxes) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Work { layout, samples, counter }, outboxes) = self;
        let nodes = &*outboxes.nodes;
        let mut runs: [_; ABREAST] = std::array::from_fn(|_| Run::new(layout.nodes.len()));
        for first in samples.clone().step_by(ABREAST) {
            for (run, sample) in runs.iter_mut().zip(first..) {
                run.begin(outboxes, layout, sample);
            }
            // Heads are stored one at a time and loaded all at once, so the two are kept apart.
            while runs.iter().all(|run| run.least != EMPTY) {
                for run in &mut runs {
                    run.take();
                }
                for run in &mut runs {
                    run.find_least();
                }
                for run in &mut runs {
                    run.serve(nodes);
                }
            }
            for (run, sample) in runs.iter_mut().zip(first..samples.end) {
                while run.least != EMPTY {
                    run.take();
                    run.find_least();
                    run.serve(nodes);
                }
                counter.add(sample, run.free.into_iter().fold(0, u32::max).into());
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    node: u16,
}

/// One sample in the making.
#[repr(C, align(64))]
struct Run {
    /// The first key in each outbox.
    heads: [Key; MACHINES],
    least: Key,
    /// The node last taken from an outbox.
    taken: Slot,
    /// When each machine finishes its last node.
    free: [u32; MACHINES],
    /// Each outbox is its slots from its front up to its back, where the key is [`EMPTY`].
    fronts: [u16; MACHINES],
    backs: [u16; MACHINES],
    slots: Vec<Slot>,
    /// The nodes that came together and have left their outboxes, in order.
    tied: Vec<u16>,
    draws: Draws,
}

impl Run {
    fn new(nodes: usize) -> Self {
        Self {
            heads: [EMPTY; _],
            least: EMPTY,
            taken: Slot::default(),
            free: [0; _],
            fronts: [0; _],
            backs: [0; _],
            slots: vec![Slot::default(); nodes + MACHINES],
            tied: Vec::new(),
            draws: Draws::default(),
        }
    }

    /// Step (i), and the chains' first nodes, which all tie.
    #[inline(always)]
    fn begin(&mut self, outboxes: &Outboxes, layout: &Layout<'_>, sample: u64) {
        self.draws = Draws::new(layout.plan.seed, sample);
        (self.heads, self.least, self.free) = ([EMPTY; _], EMPTY, [0; _]);
        (self.fronts, self.backs) = (outboxes.firsts, outboxes.firsts);
        self.tied.extend(layout.sources.iter().map(|source| source.node as u16));
        self.serve_tied(&outboxes.nodes, 0);
    }

    #[inline(always)]
    fn find_least(&mut self) {
        self.least = self.heads.into_iter().fold(EMPTY, Key::min);
    }

    /// Takes the node of the least key out of its outbox.
    #[inline(always)]
    fn take(&mut self) {
        let machine = self.least as usize % MACHINES;
        let front = self.fronts[machine];
        self.fronts[machine] = front + 1;
        self.heads[machine] = self.slots[usize::from(front + 1)].key;
        self.taken = self.slots[usize::from(front)];
    }

    /// Places the node just taken, and any that came with it.
    #[inline(always)]
    fn serve(&mut self, nodes: &Nodes) {
        let now = self.taken.key >> MACHINE_BITS;
        if self.least >> MACHINE_BITS != now {
            let node = nodes[usize::from(self.taken.node)];
            let finish = self.place(node, now);
            return self.post(node, finish);
        }
        std::hint::cold_path();
        self.tied.push(self.taken.node);
        while self.least >> MACHINE_BITS == now {
            self.take();
            self.find_least();
            self.tied.push(self.taken.node);
        }
        self.tied.sort_unstable();
        self.serve_tied(nodes, now);
    }

    /// Step (ii) among the nodes that came `now`, until none is left.
    #[inline(never)]
    fn serve_tied(&mut self, nodes: &Nodes, now: u32) {
        while !self.tied.is_empty() {
            let node = nodes[usize::from(self.tied.remove(self.draws.among(self.tied.len())))];
            let finish = self.place(node, now);
            if finish == now && node.next != NONE {
                self.tied.insert(self.tied.partition_point(|&other| other < node.next), node.next);
            } else {
                self.post(node, finish);
            }
        }
    }

    /// Steps (iii) to (v). Gives the finish.
    #[inline(always)]
    fn place(&mut self, node: Node, q6: u32) -> u32 {
        let free = &mut self.free[usize::from(node.machine) % MACHINES];
        *free = q6.max(*free) + node.time;
        *free
    }

    /// Step (vi). With no successor, the same stores leave the outbox as it was.
    #[inline(always)]
    fn post(&mut self, node: Node, finish: u32) {
        let (machine, ended) = (usize::from(node.machine) % MACHINES, node.next == NONE);
        let key = select_unpredictable(ended, EMPTY, finish << MACHINE_BITS | machine as Key);
        let back = self.backs[machine];
        self.slots[usize::from(back)] = Slot { key, node: node.next };
        self.slots[usize::from(back + 1)].key = EMPTY;
        self.backs[machine] = back + u16::from(!ended);
        self.heads[machine] = self.heads[machine].min(key);
        self.least = self.least.min(key);
    }
}
