//! A schedule that is changed a move at a time, and keeps its longest paths up to date.

use std::ops::{Index, Range};

use heller::{NodeId, Problem, Scheduler, Stream, Table};

use crate::shop::{AFTER, BEFORE, NO_PATH, Shop, Ticks};

/// A schedule in its least form.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sequence {
    /// The nodes, each after all that it waits for. Every machine takes its nodes in this order.
    pub(crate) order: Vec<u32>,
    /// Which of its choices each node takes.
    pub(crate) choices: Vec<u32>,
}

impl Sequence {
    /// The sequence of a finished, feasible table.
    pub(crate) fn of(problem: &Problem, table: &Table) -> Self {
        // Times cannot order nodes that take none, so each waits its turn on its machine.
        let mut next_on_machine = vec![None; problem.nodes().len()];
        let mut waits: Vec<_> = problem.ids().map(|node| problem.predecessor_count(node)).collect();
        for &[first, second] in table.machine_orders(problem).iter().flat_map(|o| o.array_windows())
        {
            next_on_machine[first.index()] = Some(second);
            waits[second.index()] += 1;
        }
        let mut order: Vec<_> = problem.ids().filter(|node| waits[node.index()] == 0).collect();
        for place in 0..waits.len() {
            let node = order[place];
            for &next in problem.successors(node).iter().chain(&next_on_machine[node.index()]) {
                waits[next.index()] -= 1;
                order.extend((waits[next.index()] == 0).then_some(next));
            }
        }
        order.sort_by_key(|&node| table.row(node).q6);
        let choice = |node| {
            let taken = table.assignment(problem, node);
            problem.alternatives(node).take_while(|&choice| choice != taken).count() as u32
        };
        Self {
            order: order.into_iter().map(|node| node.index() as u32).collect(),
            choices: problem.ids().map(choice).collect(),
        }
    }

    /// The table that the paper's steps make of it.
    pub(crate) fn table(&self, problem: &Problem) -> Table {
        let mut scheduler = Scheduler::new(problem);
        for node in self.order.iter().map(|&node| NodeId::new(node as usize)) {
            let choice = problem.alternatives(node).nth(self.choices[node.index()] as usize);
            let machine = choice.expect("the node has this choice").machine;
            scheduler.place_on(node, machine).expect("each node is ready in its turn");
        }
        scheduler.table().clone()
    }
}

/// Takes a node from its place, and puts it on the machine of one of its choices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) node: u32,
    pub(crate) choice: u32,
    /// The node that it is to follow, or the machine's slot.
    pub(crate) behind: u32,
}

/// Stands for the link of a node that has several on one side.
const SEVERAL: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(crate) struct Slot {
    /// The longest path on each side, with the node's own time. The first is its finish.
    pub(crate) length: [Ticks; 2],
    /// Its time, with any setup.
    pub(crate) time: Ticks,
    /// Its neighbours on its machine.
    pub(crate) beside: [u32; 2],
    /// A copy of the shop's link on each side, or [`SEVERAL`].
    link: [u32; 2],
    /// Where it stands in the sequence.
    pub(crate) place: u32,
    /// Set only during a move, on the nodes that the moved node takes along.
    is_carried: bool,
}

pub(crate) struct Schedule<'s> {
    pub(crate) shop: &'s Shop,
    pub(crate) sequence: Sequence,
    slots: Vec<Slot>,
    /// Room to sort the nodes that a move passes into those that stay and those that are carried.
    passed: [Vec<u32>; 2],
}

impl Index<u32> for Schedule<'_> {
    type Output = Slot;

    fn index(&self, slot: u32) -> &Slot {
        &self.slots[slot as usize]
    }
}

impl<'s> Schedule<'s> {
    pub(crate) fn new(shop: &'s Shop, sequence: Sequence) -> Self {
        let nodes = shop.nodes();
        let node = |node| Slot {
            link: [BEFORE, AFTER].map(|side| match shop.links[side][node] {
                [only] => only,
                _ => SEVERAL,
            }),
            ..Slot::default()
        };
        let fixed = (shop.fixed.iter().zip(nodes as u32..)).map(|(&length, slot)| Slot {
            length,
            beside: [slot; 2],
            ..Slot::default()
        });
        let slots = (0..nodes).map(node).chain(fixed).collect();
        let mut schedule = Self { shop, sequence, slots, passed: [vec![0; nodes], vec![0; nodes]] };
        for place in 0..nodes {
            let node = schedule.sequence.order[place];
            let last = schedule[schedule.machine_slot(node)].beside[BEFORE];
            schedule.slots[node as usize].place = place as u32;
            schedule.insert(node, last);
            schedule.set_time(node);
        }
        schedule.measure(0..nodes);
        schedule
    }

    /// The sequence, with its nodes in order of their starts.
    pub(crate) fn into_time_order(mut self) -> Sequence {
        let mut sequence = std::mem::take(&mut self.sequence);
        sequence.order.sort_by_cached_key(|&node| self.start(node));
        sequence
    }

    /// The slot of the machine that a node is on.
    pub(crate) fn machine_slot(&self, node: u32) -> u32 {
        let choice = self.sequence.choices[node as usize];
        self.shop.machine_slot(self.shop.choices[node as usize][choice as usize].machine)
    }

    /// The longest path on one side of a node, without the node, that does not begin on its machine.
    #[inline(always)]
    pub(crate) fn linked<const SIDE: usize>(&self, node: u32) -> Ticks {
        match self.slots.get(self[node].link[SIDE] as usize) {
            Some(only) => only.length[SIDE],
            None => self.longest_of_several(SIDE, node),
        }
    }

    #[inline(never)]
    fn longest_of_several(&self, side: usize, node: u32) -> Ticks {
        let links = &self.shop.links[side][node as usize];
        links.iter().map(|&link| self[link].length[side]).max().unwrap_or(NO_PATH)
    }

    /// The nodes and anchors that a node is ordered against on one side.
    #[inline(always)]
    pub(crate) fn links<const SIDE: usize>(&self, node: u32) -> &[u32] {
        match &self[node].link[SIDE] {
            &SEVERAL => &self.shop.links[SIDE][node as usize],
            only => std::slice::from_ref(only),
        }
    }

    pub(crate) fn start(&self, node: u32) -> Ticks {
        self[node].length[BEFORE] - self[node].time
    }

    /// Each node at which a path may end, with the length of the longest that does.
    pub(crate) fn ends(&self) -> impl Iterator<Item = (u32, Ticks)> {
        let machines = &self.slots[self.shop.nodes()..][..self.shop.machines];
        (self.shop.ends.iter().copied())
            .chain(machines.iter().map(|machine| (machine.beside[BEFORE], machine.length[AFTER])))
            .map(|(node, added)| (node, self[node].length[BEFORE] + added))
    }

    /// The lateness of each job that counts towards a sum, and the node that has it.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (Ticks, u32)> {
        let lateness = |&(node, added): &(u32, Ticks)| (self[node].length[BEFORE] + added, node);
        self.shop.terms.iter().filter_map(move |ends| ends.iter().map(lateness).max())
    }

    pub(crate) fn cost(&self) -> Ticks {
        match self.shop.is_sum() {
            true => self.terms().map(|(lateness, _)| lateness.max(0)).sum(),
            false => self.ends().map(|(_, cost)| cost).fold(NO_PATH, Ticks::max),
        }
    }

    /// The nodes that hold up `end`, each held up by the next. Chance picks among equals.
    pub(crate) fn trace(&self, end: u32, random: &mut Stream, path: &mut Vec<u32>) {
        path.clear();
        let mut node = end;
        while self.shop.is_node(node) {
            path.push(node);
            let (start, previous) = (self.start(node), self[node].beside[BEFORE]);
            let holds_up = |slot: u32| self[slot].length[BEFORE] == start;
            node = match self.links::<BEFORE>(node).iter().find(|&&link| holds_up(link)) {
                Some(&link) if !holds_up(previous) || random.below(2) == 0 => link,
                _ => previous,
            };
        }
    }

    /// The move that puts a node on one side of another slot of its machine.
    #[inline(always)]
    pub(crate) fn move_past(&self, node: u32, passed: u32, side: usize) -> Move {
        let behind = if side == AFTER { passed } else { self[passed].beside[BEFORE] };
        Move { node, choice: self.sequence.choices[node as usize], behind }
    }

    /// Makes a move, unless it would make a loop. Lengths are then stale until the places that it
    /// returns have been measured.
    pub(crate) fn make(&mut self, step: Move) -> Option<Range<usize>> {
        let Move { node, choice, behind } = step;
        let (was_behind, left_behind) = (self[node].beside[BEFORE], self[node].beside[AFTER]);
        let from = self[node].place;
        self.remove(node);
        let ahead_of = self[behind].beside[AFTER];
        let is_free = if self.shop.is_node(behind) && self[behind].place > from {
            self.carry::<AFTER>(node, behind)
        } else if self.shop.is_node(ahead_of) && self[ahead_of].place < from {
            self.carry::<BEFORE>(node, ahead_of)
        } else {
            true
        };
        self.insert(node, if is_free { behind } else { was_behind });
        if !is_free {
            return None;
        }
        self.sequence.choices[node as usize] = choice;
        self.set_time(node);
        let to = self[node].place;
        let mut changed = from.min(to) as usize..from.max(to) as usize + 1;
        for next in [left_behind, ahead_of] {
            if self.shop.has_setups && self.shop.is_node(next) {
                self.set_time(next);
                changed.end = changed.end.max(self[next].place as usize + 1);
            }
        }
        Some(changed)
    }

    /// Brings the lengths up to date after a change to the nodes at these places.
    pub(crate) fn measure(&mut self, changed: Range<usize>) {
        for place in changed.start..self.shop.nodes() {
            self.measure_node::<BEFORE>(self.sequence.order[place]);
        }
        // Only estimates need the paths after a node, and a sum of ends is not estimated.
        if !self.shop.is_sum() {
            for place in (0..changed.end).rev() {
                self.measure_node::<AFTER>(self.sequence.order[place]);
            }
        }
    }

    #[inline(always)]
    fn measure_node<const SIDE: usize>(&mut self, node: u32) {
        let slot = &self[node];
        let longest = self.linked::<SIDE>(node).max(self[slot.beside[SIDE]].length[SIDE]);
        self.slots[node as usize].length[SIDE] = longest + slot.time;
    }

    /// Takes `node` past `target` in the sequence, with the nodes between that must stay on that
    /// side of it. It does nothing, and says so, if `target` is one of them.
    fn carry<const SIDE: usize>(&mut self, node: u32, target: u32) -> bool {
        let from = self[node].place as usize;
        let step = |count: usize| if SIDE == AFTER { from + count } else { from - count };
        let mut passed = std::mem::take(&mut self.passed);
        let [stay, carried] = &mut passed;
        let (mut staying, mut carrying) = (0, 1);
        carried[0] = node;
        self.slots[node as usize].is_carried = true;
        for count in 1..=from.abs_diff(self[target].place as usize) {
            let next = self.sequence.order[step(count)];
            let links =
                if SIDE == AFTER { self.links::<BEFORE>(next) } else { self.links::<AFTER>(next) };
            let is_carried = self[self[next].beside[1 - SIDE]].is_carried
                | match *links {
                    [only] => self[only].is_carried,
                    _ => links.iter().any(|&link| self[link].is_carried),
                };
            self.slots[next as usize].is_carried = is_carried;
            // Writing to both lists saves a branch that cannot be predicted.
            (stay[staying], carried[carrying]) = (next, next);
            staying += usize::from(!is_carried);
            carrying += usize::from(is_carried);
        }
        let is_free = !self[target].is_carried;
        for &node in &carried[..carrying] {
            self.slots[node as usize].is_carried = false;
        }
        if is_free {
            for (count, &node) in stay[..staying].iter().chain(&carried[..carrying]).enumerate() {
                self.sequence.order[step(count)] = node;
                self.slots[node as usize].place = step(count) as u32;
            }
        }
        self.passed = passed;
        is_free
    }

    fn remove(&mut self, node: u32) {
        let [previous, next] = self[node].beside;
        self.slots[previous as usize].beside[AFTER] = next;
        self.slots[next as usize].beside[BEFORE] = previous;
    }

    fn insert(&mut self, node: u32, previous: u32) {
        let next = self[previous].beside[AFTER];
        self.slots[node as usize].beside = [previous, next];
        self.slots[previous as usize].beside[AFTER] = node;
        self.slots[next as usize].beside[BEFORE] = node;
    }

    fn set_time(&mut self, node: u32) {
        let choice = self.sequence.choices[node as usize];
        let time = self.shop.choices[node as usize][choice as usize].time;
        self.slots[node as usize].time = time + self.shop.setup(self[node].beside[BEFORE], node);
    }
}
