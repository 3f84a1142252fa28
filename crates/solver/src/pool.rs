//! A pool of good schedules that are kept apart, and the paths between them.

use std::sync::Arc;

use heller::Stream;

use crate::schedule::Sequence;
use crate::shop::{Shop, Ticks};

/// How far apart the members must be at first, as a share of the pool's breadth.
const FIRST_DISTANCE: f64 = 0.35;

struct Member {
    sequence: Arc<Sequence>,
    cost: Ticks,
    /// Each node's place on its machine.
    places: Vec<u32>,
}

pub(crate) struct Pool {
    members: Vec<Member>,
    capacity: usize,
    /// The mean distance between the first members, each of which came from a sample of its own.
    breadth: f64,
}

impl Pool {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { members: Vec::new(), capacity, breadth: 0.0 }
    }

    /// Two members, different ones if there are two.
    pub(crate) fn pair(&self, random: &mut Stream) -> Option<[Arc<Sequence>; 2]> {
        let others = self.members.len().checked_sub(1)?;
        let first = random.below(others + 1);
        let second = (first + 1 + random.below(others.max(1))) % (others + 1);
        Some([first, second].map(|member| Arc::clone(&self.members[member].sequence)))
    }

    /// Takes a schedule in place of a worse one. The members must keep a distance that shrinks to
    /// nothing as the effort is `spent`, so the search begins wide and ends on the best region.
    pub(crate) fn offer(&mut self, shop: &Shop, sequence: Arc<Sequence>, cost: Ticks, spent: f64) {
        let (mut taken, mut places) = (vec![0; shop.machines], vec![0; shop.nodes()]);
        for &node in &sequence.order {
            let choice = shop.choices[node as usize][sequence.choices[node as usize] as usize];
            places[node as usize] = taken[choice.machine as usize];
            taken[choice.machine as usize] += 1;
        }
        let new = Member { sequence, cost, places };
        let distances: Vec<_> = self.members.iter().map(|member| member.distance(&new)).collect();
        if self.members.len() < self.capacity {
            let pairs = self.capacity * (self.capacity - 1) / 2;
            self.breadth += distances.iter().sum::<f64>() / pairs.max(1) as f64;
            return self.members.push(new);
        }
        let least = FIRST_DISTANCE * self.breadth * (1.0 - spent);
        // It replaces the worst of those too near it, if it beats them all, or else the worst of all.
        let cost_of = |&member: &usize| self.members[member].cost;
        let near = || (0..self.capacity).filter(|&member| distances[member] <= least);
        if near().all(|member| cost <= cost_of(&member))
            && let Some(worst) =
                near().max_by_key(cost_of).or_else(|| (0..self.capacity).max_by_key(cost_of))
            && cost <= cost_of(&worst)
        {
            self.members[worst] = new;
        }
    }
}

impl Member {
    /// How far the nodes stand from their places in the other. A change of machine counts as a few.
    fn distance(&self, other: &Self) -> f64 {
        let apart = |node: usize| match self.sequence.choices[node] == other.sequence.choices[node]
        {
            true => u64::from(self.places[node].abs_diff(other.places[node])),
            false => 4,
        };
        (0..self.places.len()).map(apart).sum::<u64>() as f64
    }
}

/// Path relinking: a schedule part of the way from one to another. Only pairs that the two take in
/// opposite orders change places, so whatever they agree on is kept, and no loop can arise.
pub(crate) fn between(from: &Sequence, to: &Sequence, random: &mut Stream) -> Sequence {
    let nodes = from.order.len();
    let places = |sequence: &Sequence| {
        let mut places = vec![0; nodes];
        (sequence.order.iter().enumerate())
            .for_each(|(place, &node)| places[node as usize] = place);
        places
    };
    let (here, there) = (places(from), places(to));
    // How far to go, in hundredths of the way.
    let share = 20 + random.below(31);
    let mut between = from.clone();
    for (choice, &other) in between.choices.iter_mut().zip(&to.choices) {
        if *choice != other && random.below(100) < share {
            *choice = other;
        }
    }
    between
        .order
        .sort_by_key(|&node| (100 - share) * here[node as usize] + share * there[node as usize]);
    between
}
