//! A sorted set that, unlike the standard library's, finds a key by its place.

/// Several numbers side by side, which compare in order from the highest.
pub(super) type Key = u128;

/// A tree is split when it has this many keys of its own.
const FULL: usize = 32;

/// A B-tree that counts its keys. Trees that shrink are not joined, only dropped when empty.
#[derive(Clone, Default)]
pub(super) struct Sorted {
    /// In a leaf, the keys. Otherwise where each child's keys may begin.
    keys: Vec<Key>,
    children: Vec<Sorted>,
    len: usize,
}

impl Sorted {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Adds a key that is new, or takes out one that is there.
    #[inline]
    pub(super) fn set(&mut self, key: Key, is_in: bool) {
        if is_in { self.insert(key) } else { self.remove(key) }
    }

    fn insert(&mut self, key: Key) {
        if self.keys.len() == FULL {
            let len = self.len;
            *self = Self { keys: vec![0], children: vec![std::mem::take(self)], len };
        }
        let mut tree = self;
        while !tree.children.is_empty() {
            let mut at = tree.child_for(key);
            if tree.children[at].keys.len() == FULL {
                tree.split_child(at);
                at = tree.child_for(key);
            }
            tree.len += 1;
            tree = &mut tree.children[at];
        }
        tree.len += 1;
        tree.keys.insert(count_below(&tree.keys, key), key);
    }

    #[cold]
    fn split_child(&mut self, at: usize) {
        let lower = &mut self.children[at];
        let keys = lower.keys.split_off(FULL / 2);
        let children = lower.children.split_off(lower.children.len() / 2);
        let len = children.iter().map(Self::len).sum::<usize>().max(keys.len());
        lower.len -= len;
        self.keys.insert(at + 1, keys[0]);
        self.children.insert(at + 1, Self { keys, children, len });
    }

    fn remove(&mut self, key: Key) {
        let (at, mut is_gone) = (self.child_for(key), true);
        if let Some(child) = self.children.get_mut(at) {
            child.remove(key);
            is_gone = child.len == 0;
            if is_gone {
                self.children.remove(at);
            }
        }
        if is_gone {
            self.keys.remove(at);
        }
        self.len -= 1;
    }

    /// The key that has `place` keys below it.
    pub(super) fn nth(&self, mut place: usize) -> Key {
        for child in &self.children {
            match place.checked_sub(child.len) {
                Some(later) => place = later,
                None => return child.nth(place),
            }
        }
        self.keys[place]
    }

    pub(super) fn count_below(&self, key: Key) -> usize {
        if self.children.is_empty() {
            return count_below(&self.keys, key);
        }
        let at = self.child_for(key);
        self.children[..at].iter().map(Self::len).sum::<usize>()
            + self.children[at].count_below(key)
    }

    fn child_for(&self, key: Key) -> usize {
        self.keys.iter().rposition(|&begins| begins <= key).unwrap_or(0)
    }
}

/// Among so few keys, this beats a binary search and its branches.
fn count_below(keys: &[Key], key: Key) -> usize {
    keys.iter().rposition(|&other| other < key).map_or(0, |last| last + 1)
}
