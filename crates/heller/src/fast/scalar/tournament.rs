//! A key for each machine, and the least of them.

use super::sorted::Key;

/// A binary tree with its root at 1 and the keys as its leaves. Each branch holds the least below.
pub(super) struct Tournament(Vec<Key>);

impl Tournament {
    /// The key of a machine that takes no part.
    pub(super) const ABSENT: Key = Key::MAX;

    pub(super) fn new(machines: usize) -> Self {
        Self(vec![Self::ABSENT; 2 * machines])
    }

    pub(super) fn get(&self, machine: usize) -> Key {
        self.0[self.0.len() / 2 + machine]
    }

    pub(super) fn set(&mut self, machine: usize, mut key: Key) {
        let mut at = self.0.len() / 2 + machine;
        while at > 1 {
            self.0[at] = key;
            (key, at) = (
                std::hint::select_unpredictable(self.0[at ^ 1] < key, self.0[at ^ 1], key),
                at / 2,
            );
        }
        self.0[1] = key;
    }

    pub(super) fn least(&self) -> Key {
        self.0[1]
    }
}
