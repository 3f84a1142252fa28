//! A row of keys that finds any of its least in logarithmic time, however many are tied.

use std::hint::select_unpredictable;

/// Compares by its high half, then its low half.
pub(super) type Key = u128;

/// The key of an empty place.
pub(super) const EMPTY: Key = Key::MAX;

pub(super) fn key(first: u64, second: u64) -> Key {
    Key::from(first) << 64 | Key::from(second)
}

/// A binary tree with its root at 1 and the row as its leaves. Each branch holds the least key
/// below it, and how many leaves have that key.
pub(super) struct Tournament(Vec<(Key, u32)>);

impl Tournament {
    pub(super) fn new(places: usize) -> Self {
        Self(vec![(EMPTY, 0); 2 * places.next_power_of_two()])
    }

    fn first_leaf(&self) -> usize {
        self.0.len() / 2
    }

    pub(super) fn get(&self, place: usize) -> Key {
        self.0[self.first_leaf() + place].0
    }

    #[inline]
    pub(super) fn set(&mut self, place: usize, key: Key) {
        let mut at = self.first_leaf() + place;
        let (mut least, mut ties) = (key, 1);
        self.0[at] = (least, ties);
        while at > 1 {
            let (rival, rival_ties) = self.0[at ^ 1];
            ties = select_unpredictable(least <= rival, ties, 0)
                + select_unpredictable(rival <= least, rival_ties, 0);
            least = select_unpredictable(rival < least, rival, least);
            at /= 2;
            self.0[at] = (least, ties);
        }
    }

    pub(super) fn least(&self) -> Key {
        self.0[1].0
    }

    /// How many places have the least key.
    pub(super) fn ties(&self) -> usize {
        self.0[1].1 as usize
    }

    /// The place of the least key that comes `nth` in the row.
    #[inline]
    pub(super) fn find(&self, mut nth: usize) -> usize {
        let (least, mut at) = (self.least(), 1);
        while at < self.first_leaf() {
            let (left, ties) = self.0[2 * at];
            let on_left = select_unpredictable(left == least, ties as usize, 0);
            at = 2 * at + usize::from(nth >= on_left);
            nth -= select_unpredictable(nth >= on_left, on_left, 0);
        }
        at - self.first_leaf()
    }
}
