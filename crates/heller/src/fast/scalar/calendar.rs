//! Nodes by their Q6, for a clock that only goes forward: a hierarchical timing wheel.
//!
//! A node is filed under the highest digit in which its Q6 differs from the clock. So the lowest
//! wheel holds exact times, and a slot of a higher one is filed afresh when the clock reaches it.

use super::{NodeId, Queue, Ready, Shop, Stream};

const DIGIT_BITS: u32 = 12;
const SLOTS: usize = 1 << DIGIT_BITS;
const WHEELS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;

/// Ends a slot's list of nodes.
const END: u32 = u32::MAX;

pub(super) struct Calendar {
    /// No node is filed for an earlier time.
    now: u64,
    /// Each node's Q6, and the next node in its slot.
    entries: Vec<(u64, u32)>,
    /// The first node in each slot of each wheel.
    slots: [u32; WHEELS * SLOTS],
    /// A bit for each slot in use, and a bit for each of those words that is not zero.
    used_slots: [u64; WHEELS * SLOTS / 64],
    used_words: [u64; WHEELS],
    /// The rest of the list last taken, whose Q6 is `now`.
    due: u32,
}

impl Calendar {
    pub(super) fn new(nodes: usize) -> Self {
        let (entries, slots) = (vec![(0, 0); nodes], [END; _]);
        Self { now: 0, entries, slots, used_slots: [0; _], used_words: [0; _], due: END }
    }

    pub(super) fn clear(&mut self) {
        while self.take(u64::MAX).is_some() {}
        self.now = 0;
    }

    #[inline(always)]
    pub(super) fn now(&self) -> u64 {
        self.now
    }

    /// Notes the Q6 of a node that is not filed.
    #[inline(always)]
    pub(super) fn note(&mut self, Ready { q6, node }: Ready) {
        self.entries[node.index()].0 = q6;
    }

    #[inline(always)]
    pub(super) fn ready(&self, node: NodeId) -> Ready {
        Ready { q6: self.entries[node.index()].0, node }
    }

    #[inline(always)]
    pub(super) fn file(&mut self, Ready { q6, node }: Ready) {
        let wheel = ((q6 ^ self.now) | 1).ilog2() / DIGIT_BITS;
        let slot = wheel as usize * SLOTS + (q6 >> (wheel * DIGIT_BITS)) as usize % SLOTS;
        let next = std::mem::replace(&mut self.slots[slot], node.index() as u32);
        self.entries[node.index()] = (q6, next);
        self.used_slots[slot / 64] |= 1 << (slot % 64);
        self.used_words[slot / SLOTS] |= 1 << (slot / 64 % 64);
    }

    /// Takes out a node of least Q6, unless that is later than `limit`. The clock stops by then.
    #[inline(always)]
    pub(super) fn take(&mut self, limit: u64) -> Option<Ready> {
        while self.due == END {
            let wheel = self.used_words.iter().position(|&words| words != 0)?;
            let word = wheel * 64 + self.used_words[wheel].trailing_zeros() as usize;
            let slot = word * 64 + self.used_slots[word].trailing_zeros() as usize;
            let mut list = self.slots[slot];
            let (q6, second) = self.entries[list as usize];
            let is_exact = wheel == 0 || second == END;
            let begins = if is_exact { q6 } else { q6 & u64::MAX << (wheel as u32 * DIGIT_BITS) };
            if begins > limit {
                return None;
            }
            (self.now, self.slots[slot]) = (begins, END);
            self.used_slots[word] &= self.used_slots[word] - 1;
            self.used_words[wheel] &=
                self.used_words[wheel] - u64::from(self.used_slots[word] == 0);
            while !is_exact && list != END {
                let (q6, next) = self.entries[list as usize];
                self.file(Ready { q6, node: NodeId::new(list as usize) });
                list = next;
            }
            self.due = list;
        }
        Some(Ready { q6: self.now, node: self.take_due() })
    }

    #[inline(always)]
    fn take_due(&mut self) -> NodeId {
        let node = NodeId::new(self.due as usize);
        self.due = self.entries[node.index()].1;
        node
    }
}

/// First come, first served and nothing else, which needs only a calendar.
pub(super) struct Arrivals {
    calendar: Calendar,
    /// The nodes whose Q6 is the calendar's time, in input order.
    tied: Vec<NodeId>,
}

impl Arrivals {
    /// Taking one of the tied nodes moves the rest, so there must not be too many.
    pub(super) const MAX_TRACKS: usize = 1 << 14;

    pub(super) fn new(nodes: usize) -> Self {
        Self { calendar: Calendar::new(nodes), tied: Vec::new() }
    }
}

impl Queue for Arrivals {
    #[inline(always)]
    fn push(&mut self, _: &Shop<'_>, ready: Ready) {
        if ready.q6 != self.calendar.now {
            self.calendar.file(ready);
        } else if self.tied.last() < Some(&ready.node) {
            self.tied.push(ready.node);
        } else {
            self.tied.insert(self.tied.partition_point(|&other| other < ready.node), ready.node);
        }
    }

    #[inline(always)]
    fn select(&mut self, _: &Shop<'_>, stream: &mut Stream) -> Ready {
        if self.tied.is_empty() {
            let first = self.calendar.take(u64::MAX).expect("a node is ready");
            if self.calendar.due == END {
                return first;
            }
            self.tied.push(first.node);
            while self.calendar.due != END {
                self.tied.push(self.calendar.take_due());
            }
            self.tied.sort_unstable();
        }
        Ready { q6: self.calendar.now, node: self.tied.remove(stream.among(self.tied.len())) }
    }

    fn retire(&mut self, _: &Shop<'_>, _: NodeId, _: usize) {}

    fn clear(&mut self) {
        self.calendar.clear();
    }
}
