//! A problem as the search sees it: plain numbers, and one form for every objective.
//!
//! Paths run through *slots*. The nodes come first, then a slot for each machine, which stands both
//! before its first node and after its last, and then *anchors*. An anchor before a node holds its
//! release, and one after a node holds what is added to its finish time to give its cost: nothing
//! for the makespan, and minus the due time for lateness. So both are the length of a longest path.

use std::ops::Index;

use heller::{Problem, Time};

use crate::Objective;

/// A time, or the length of a path.
pub(crate) type Ticks = i64;

/// The length of a path that does not exist. Sums of a few such, and of times, do not overflow.
pub(crate) const NO_PATH: Ticks = -1 << 60;

/// Costs stay below this, or else times are rounded.
const LONGEST: u128 = 1 << 56;

/// The two sides of a node, for code that is the same forwards and backwards.
pub(crate) const BEFORE: usize = 0;
pub(crate) const AFTER: usize = 1;

/// The family of a machine that has had no node, after which no setup is needed.
pub(crate) const NO_FAMILY: u32 = u32::MAX;

/// A machine that a node may use, and its time there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub(crate) machine: u32,
    pub(crate) time: Ticks,
}

/// A node's side conditions, as a shop is put together.
pub(crate) struct Conditions {
    /// The lengths of its anchors, or [`NO_PATH`].
    pub(crate) anchors: [Ticks; 2],
    pub(crate) family: u32,
    pub(crate) setup: Ticks,
}

/// A machine's state outside the shop's nodes.
#[derive(Clone, Copy)]
pub(crate) struct Machine {
    /// When it comes free, and the path that follows its last node.
    pub(crate) lengths: [Ticks; 2],
    pub(crate) family: u32,
}

#[derive(Default)]
pub(crate) struct Shop {
    pub(crate) choices: Lists<Choice>,
    /// For each side, the nodes and anchors that a node is ordered against. No list is empty.
    pub(crate) links: [Lists<u32>; 2],
    /// The length of each slot after the nodes, on each side.
    pub(crate) fixed: Vec<[Ticks; 2]>,
    /// The nodes whose finish has a cost, with what is added to it.
    pub(crate) ends: Vec<(u32, Ticks)>,
    /// For total tardiness, the ends of each job. Otherwise there are none, and the cost is simply
    /// the greatest of the ends'.
    pub(crate) terms: Vec<Vec<(u32, Ticks)>>,
    /// The family of each node, and then of each machine.
    pub(crate) families: Vec<u32>,
    pub(crate) setups: Vec<Ticks>,
    pub(crate) machines: usize,
    pub(crate) has_setups: bool,
    /// How many low bits were dropped from every time. If any were, costs are only approximate.
    pub(crate) rounding: u32,
}

impl Shop {
    pub(crate) fn new(problem: &Problem, objective: Objective) -> Self {
        let is_sum = objective == Objective::TotalTardiness;
        let dues = || problem.nodes().iter().filter_map(|node| node.due);
        let latest = problem.horizon().max(dues().max().unwrap_or_default());
        let terms = if is_sum { problem.job_count() } else { 1 };
        let excess = u128::from(latest.ticks()) * terms as u128 / LONGEST;
        let rounding = excess.checked_ilog2().map_or(0, |bits| bits + 1);
        let ticks = |time: Time| (time.ticks() >> rounding) as Ticks;

        let arcs = problem.arcs().map(|(from, to)| (to.index(), from.index() as u32));
        let earlier = Lists::grouped(problem.nodes().len(), arcs.collect());
        let idle = Machine { lengths: [0, NO_PATH], family: NO_FAMILY };
        let mut shop = Builder::new(problem.nodes().len(), vec![idle; problem.machine_count()]);
        for (id, node) in problem.ids().zip(problem.nodes()) {
            let later = problem.successors(id);
            let cost = match objective {
                Objective::Makespan => later.is_empty().then_some(0),
                _ => {
                    // A due time adds nothing if the job's next node is due as soon.
                    let next = later.iter().map(|&next| problem.node(next));
                    let sooner =
                        next.filter(|next| next.job == node.job).filter_map(|n| n.due).min();
                    node.due
                        .filter(|&due| sooner.is_none_or(|next| due < next))
                        .map(|due| -ticks(due))
                }
            };
            let is_implied =
                |&before: &u32| problem.nodes()[before as usize].release >= node.release;
            let release =
                (!earlier[id.index()].iter().any(is_implied)).then(|| ticks(node.release));
            let conditions = Conditions {
                anchors: [release, cost].map(|length| length.unwrap_or(NO_PATH)),
                family: node.family.index() as u32,
                setup: ticks(node.setup),
            };
            let choices = problem.alternatives(id).map(|choice| Choice {
                machine: choice.machine.index() as u32,
                time: ticks(choice.time),
            });
            let mut earlier = earlier[id.index()].iter().copied();
            let mut later = later.iter().map(|next| next.index() as u32);
            shop.add(choices, [&mut earlier, &mut later], conditions);
        }
        let mut shop = Self { rounding, ..shop.finish() };
        if is_sum {
            shop.terms = vec![Vec::new(); problem.job_count()];
            for &end in &shop.ends {
                shop.terms[problem.nodes()[end.0 as usize].job.index()].push(end);
            }
            shop.terms.retain(|ends| !ends.is_empty());
        }
        shop
    }

    pub(crate) fn is_sum(&self) -> bool {
        !self.terms.is_empty()
    }

    pub(crate) fn nodes(&self) -> usize {
        self.setups.len()
    }

    pub(crate) fn is_node(&self, slot: u32) -> bool {
        (slot as usize) < self.nodes()
    }

    pub(crate) fn is_flexible(&self) -> bool {
        self.choices.items.len() > self.nodes()
    }

    /// The slot at both ends of a machine's order.
    pub(crate) fn machine_slot(&self, machine: u32) -> u32 {
        self.nodes() as u32 + machine
    }

    /// What is added to a node's time when it follows `previous`, a node or a machine's slot.
    pub(crate) fn setup(&self, previous: u32, node: u32) -> Ticks {
        if !self.has_setups || !self.is_node(node) {
            return 0;
        }
        let family = self.families[previous as usize];
        let changes = family != NO_FAMILY && family != self.families[node as usize];
        if changes { self.setups[node as usize] } else { 0 }
    }
}

/// Puts a shop together, a node at a time.
pub(crate) struct Builder {
    shop: Shop,
    nodes: usize,
    machines: Vec<Machine>,
}

impl Builder {
    pub(crate) fn new(nodes: usize, machines: Vec<Machine>) -> Self {
        let fixed = machines.iter().map(|machine| machine.lengths).collect();
        Self { shop: Shop { fixed, machines: machines.len(), ..Shop::default() }, nodes, machines }
    }

    pub(crate) fn add(
        &mut self,
        choices: impl Iterator<Item = Choice>,
        neighbours: [&mut dyn Iterator<Item = u32>; 2],
        Conditions { anchors, family, setup }: Conditions,
    ) {
        let shop = &mut self.shop;
        for (side, neighbours) in neighbours.into_iter().enumerate() {
            let mut neighbours = neighbours.peekable();
            let anchor = (anchors[side] != NO_PATH || neighbours.peek().is_none()).then(|| {
                // No path leads into an anchor from its node's side, and a great length says so.
                let mut lengths = [-NO_PATH; 2];
                lengths[side] = anchors[side];
                shop.fixed.push(lengths);
                (self.nodes + shop.fixed.len() - 1) as u32
            });
            shop.links[side].push(neighbours.chain(anchor));
        }
        if anchors[AFTER] != NO_PATH {
            shop.ends.push((shop.nodes() as u32, anchors[AFTER]));
        }
        shop.choices.push(choices);
        shop.families.push(family);
        shop.setups.push(setup);
        shop.has_setups |= setup > 0;
    }

    pub(crate) fn finish(mut self) -> Shop {
        self.shop.families.extend(self.machines.iter().map(|machine| machine.family));
        self.shop
    }
}

/// A list for each node, all in one vector.
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    /// So many lists, from pairs of a list's number and an item.
    fn grouped(count: usize, mut pairs: Vec<(usize, T)>) -> Self {
        pairs.sort_by_key(|&(list, _)| list);
        let (mut lists, mut pairs) = (Self::default(), pairs.into_iter().peekable());
        for list in 0..count {
            lists.push(std::iter::from_fn(|| Some(pairs.next_if(|pair| pair.0 == list)?.1)));
        }
        lists
    }

    fn push(&mut self, list: impl Iterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}
