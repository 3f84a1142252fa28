//! Large shops, a stretch of time at a time.
//!
//! A move costs time in proportion to the nodes. So a run of the sequence is made a shop of its
//! own, whose anchors hold the lengths of the paths before and after it, and is improved alone.

use std::collections::HashMap;
use std::ops::Range;

use heller::Stream;

use crate::improve::{Allowance, Found, improve};
use crate::schedule::{Schedule, Sequence};
use crate::shop::{AFTER, BEFORE, Builder, Choice, Conditions, Machine, NO_PATH, Shop, Ticks};

/// Improves each window in turn from the beginning, with `moves_per_node` moves for each node in it.
pub(crate) fn sweep(
    shop: &Shop,
    start: Sequence,
    allowance: Allowance<'_>,
    random: &mut Stream,
) -> Found {
    let nodes = shop.nodes();
    let size = 500 * (2 + random.below(3)) / 3;
    let mut sweep = Sweep::new(shop, start);
    let mut found = Found { cost: Ticks::MAX, ..Found::default() };
    let mut places = 0..1 + random.below(size);
    while !places.is_empty() && allowance.allows(&found) {
        let (window, start) = sweep.window(places.clone());
        let share = (allowance.moves - found.moves) * places.len() as u64;
        let moves = share.div_ceil((nodes - places.start) as u64);
        let part =
            improve(&window, start, Allowance { moves, bound: NO_PATH, ..allowance }, random);
        found.moves += part.moves;
        sweep.settle(places.clone(), &part.sequence);
        places = places.end..nodes.min(places.end + size);
    }
    let Sweep { sequence, .. } = sweep;
    let schedule = Schedule::new(shop, sequence);
    let cost = schedule.cost();
    let records = vec![(found.moves, cost)];
    Found { sequence: schedule.into_time_order(), cost, records, ..found }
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
    fn new(shop: &'s Shop, sequence: Sequence) -> Self {
        let schedule = Schedule::new(shop, sequence);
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
