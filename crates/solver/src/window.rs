//! Large shops, a stretch of time at a time.
//!
//! A move costs time in proportion to the nodes. So a run of the sequence is made a shop of its
//! own, whose anchors hold the lengths of the paths before and after it, and is improved alone.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use heller::Stream;

use crate::improve::{Allowance, Found, improve};
use crate::schedule::{Schedule, Sequence};
use crate::shop::{AFTER, BEFORE, Builder, Choice, Conditions, Machine, NO_PATH, Shop, Ticks};

/// The fewest nodes in a window.
pub(crate) const LEAST_SIZE: usize = 500;

/// Chooses the size of window. Small ones make quick moves and large ones see further, and which
/// does more depends on the shop and on how far the search has come.
pub(crate) struct Sizes {
    /// Each size, with what its last sweep gained.
    gains: Vec<(usize, Ticks)>,
    /// The sweeps under way, oldest first.
    running: VecDeque<usize>,
}

impl Sizes {
    pub(crate) fn new(nodes: usize) -> Self {
        let sizes = std::iter::successors(Some(LEAST_SIZE), |size| Some(size * 4));
        let sizes = sizes.take_while(|&size| size <= nodes / 2).take(4).chain([nodes]);
        Self { gains: sizes.map(|size| (size, Ticks::MAX)).collect(), running: VecDeque::new() }
    }

    /// The size that has not been tried, or did best, or now and then any.
    pub(crate) fn choose(&mut self, random: &mut Stream) -> usize {
        let best = (0..self.gains.len()).rev().max_by_key(|&kind| self.gains[kind].1);
        let kind = (best.filter(|&kind| self.gains[kind].1 > 0 && random.below(4) > 0))
            .unwrap_or_else(|| random.below(self.gains.len()));
        self.running.push_back(kind);
        let (size, gain) = &mut self.gains[kind];
        if *gain == Ticks::MAX {
            *gain = 0;
        }
        *size
    }

    /// Notes what the oldest sweep under way came to.
    pub(crate) fn learn(&mut self, found: &Found) {
        if let Some(kind) = self.running.pop_front() {
            self.gains[kind].1 = found.records[0].1 - found.cost;
        }
    }
}

/// Improves each window of `size` nodes in turn, from the beginning.
pub(crate) fn sweep(
    schedule: Schedule<'_>,
    size: usize,
    allowance: Allowance<'_>,
    random: &mut Stream,
) -> Found {
    let (shop, nodes) = (schedule.shop, schedule.shop.nodes());
    let cost = schedule.cost();
    let mut found = Found { cost, records: vec![(0, cost)], ..Found::default() };
    let mut sweep = Sweep::new(schedule);
    // The first window is cut short, so that no two sweeps have the same borders.
    let mut places = 0..size / 2 + random.below(size / 2);
    while !places.is_empty() && allowance.allows(&found) {
        let (window, start) = sweep.window(places.clone());
        let share = (allowance.moves - found.moves) * places.len() as u64;
        let moves = share.div_ceil((nodes - places.start) as u64);
        let allowance = Allowance { moves, bound: load_bound(&window), ..allowance };
        let part = improve(Schedule::new(&window, start), allowance, random);
        // Looking at a window counts as a move, so that a search of so many moves always ends.
        found.moves += part.moves.max(1);
        sweep.settle(places.clone(), &part.sequence);
        places = places.end..nodes.min(places.end + size);
    }
    let schedule = Schedule::new(shop, sweep.into_sequence());
    found.cost = schedule.cost();
    found.records.push((found.moves, found.cost));
    Found { sequence: schedule.into_time_order(), ..found }
}

/// The cost if some machine of a window is never idle. Nothing can be gained where that is met.
fn load_bound(window: &Shop) -> Ticks {
    let mut loads: Vec<Ticks> = window.fixed.iter().map(|ends| ends.iter().sum()).collect();
    loads.truncate(window.machines);
    for node in 0..window.nodes() {
        if let [only] = window.choices[node] {
            loads[only.machine as usize] += only.time;
        }
    }
    loads.into_iter().fold(NO_PATH, Ticks::max)
}

struct Sweep<'s> {
    shop: &'s Shop,
    sequence: Sequence,
    /// Of each slot: its finish, if it is before the window, and the path from it, if it is after.
    lengths: Vec<[Ticks; 2]>,
    /// The next on each slot's machine when the sweep began.
    next: Vec<u32>,
    /// On each machine, the last slot before the window and the first that is not.
    fronts: Vec<[u32; 2]>,
}

impl<'s> Sweep<'s> {
    fn new(schedule: Schedule<'s>) -> Self {
        let shop = schedule.shop;
        let slots = 0..(shop.nodes() + shop.fixed.len()) as u32;
        let machines = (0..shop.machines as u32).map(|machine| shop.machine_slot(machine));
        Self {
            shop,
            lengths: slots.clone().map(|slot| schedule[slot].length).collect(),
            next: slots.map(|slot| schedule[slot].beside[AFTER]).collect(),
            fronts: machines.map(|slot| [slot, schedule[slot].beside[AFTER]]).collect(),
            sequence: schedule.sequence,
        }
    }

    fn into_sequence(self) -> Sequence {
        self.sequence
    }

    fn choice(&self, node: u32) -> Choice {
        self.shop.choices[node as usize][self.sequence.choices[node as usize] as usize]
    }

    /// The nodes at these places as a shop, numbered in order, and their present sequence in it.
    fn window(&mut self, places: Range<usize>) -> (Shop, Sequence) {
        let (shop, nodes) = (self.shop, &self.sequence.order[places]);
        let numbers: HashMap<u32, u32> = nodes.iter().copied().zip(0..).collect();
        for &node in nodes {
            let machine = self.choice(node).machine as usize;
            self.fronts[machine][AFTER] = self.next[node as usize];
        }
        let (mut machines, mut machine_numbers) = (Vec::new(), HashMap::new());
        for choice in nodes.iter().flat_map(|&node| &shop.choices[node as usize]) {
            machine_numbers.entry(choice.machine).or_insert_with(|| {
                let front = self.fronts[choice.machine as usize].map(|slot| slot as usize);
                let lengths = [BEFORE, AFTER].map(|side| self.lengths[front[side]][side]);
                machines.push(Machine { lengths, family: shop.families[front[BEFORE]] });
                machines.len() as u32 - 1
            });
        }
        let mut window = Builder::new(nodes.len(), machines);
        for node in nodes.iter().map(|&node| node as usize) {
            let links = |side: usize| shop.links[side][node].iter();
            let anchors = [BEFORE, AFTER].map(|side| {
                let outside = links(side).filter(|link| !numbers.contains_key(link));
                outside.map(|&link| self.lengths[link as usize][side]).fold(NO_PATH, Ticks::max)
            });
            let [mut earlier, mut later] = [BEFORE, AFTER]
                .map(|side| links(side).filter_map(|link| numbers.get(link).copied()));
            let choices = (shop.choices[node].iter())
                .map(|&choice| Choice { machine: machine_numbers[&choice.machine], ..choice });
            let (family, setup) = (shop.families[node], shop.setups[node]);
            window.add(choices, [&mut earlier, &mut later], Conditions { anchors, family, setup });
        }
        let choices = nodes.iter().map(|&node| self.sequence.choices[node as usize]).collect();
        (window.finish(), Sequence { order: (0..nodes.len() as u32).collect(), choices })
    }

    /// Puts a window's sequence in place, and finds when its nodes finish.
    fn settle(&mut self, places: Range<usize>, improved: &Sequence) {
        let nodes = self.sequence.order[places.clone()].to_vec();
        for (place, &number) in places.zip(&improved.order) {
            let node = nodes[number as usize];
            self.sequence.order[place] = node;
            self.sequence.choices[node as usize] = improved.choices[number as usize];
            let Choice { machine, time } = self.choice(node);
            let previous = std::mem::replace(&mut self.fronts[machine as usize][BEFORE], node);
            let awaited = self.shop.links[BEFORE][node as usize].iter().chain([&previous]);
            let start =
                awaited.map(|&slot| self.lengths[slot as usize][BEFORE]).fold(0, Ticks::max);
            self.lengths[node as usize][BEFORE] = start + self.shop.setup(previous, node) + time;
        }
    }
}
