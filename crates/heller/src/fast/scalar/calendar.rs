//! Nodes by their Q6, for a clock that only goes forward.
//!
//! Each node is filed under its day, and days are so short that most hold one node or none. The
//! nodes of a crowded day go through a heap, so the length of a day affects only speed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;
use std::num::NonZeroU64;

use super::{Layout, NodeId, Queue, Ready, Shop, Stream};

/// With more, fewer days are crowded, but fewer stay in the cache.
const DAYS_PER_NODE: usize = 64;
const MAX_DAYS: usize = 64 * 64 * 64;

/// Ends a day's list of nodes.
const END: u32 = u32::MAX;

pub(super) struct Calendar {
    /// The Q6 of the node last taken. No node is filed for an earlier time.
    now: u64,
    /// A day is 2 to this power ticks long, except that the last has no end.
    shift: u32,
    /// Each node's Q6, and the next node of its day.
    entries: Vec<(u64, u32)>,
    /// The first node of each day in use.
    days: Vec<u32>,
    /// A bit for each day in use, a bit for each of those words that is not zero, and so again.
    used_days: [u64; MAX_DAYS / 64],
    used_words: [u64; MAX_DAYS / 64 / 64],
    used_groups: u64,
    crowd: BinaryHeap<Reverse<(u64, NodeId)>>,
    /// Nodes whose Q6 is `now`.
    tied: Vec<NodeId>,
}

impl Calendar {
    /// As a [`Queue`], taking one of the tied nodes moves the rest, so there must not be too many.
    pub(super) const MAX_TRACKS: usize = 1 << 14;

    pub(super) fn new(Layout { problem, nodes, .. }: &Layout<'_>) -> Self {
        // Schedules seldom take twice as long as the busiest machine and the longest job together.
        let (mut loads, mut longest) = (vec![0; problem.machine_count()], 0);
        for node in problem.nodes() {
            loads[node.machine.index()] += (node.time + node.setup).ticks();
            longest = longest.max((node.release + problem.work(node.job)).ticks());
        }
        let span = loads.into_iter().max().unwrap_or(0).saturating_add(longest);
        let days = (nodes.len() * DAYS_PER_NODE).min(MAX_DAYS);
        Self {
            now: 0,
            shift: (span / (days as u64 / 2) + 1).next_power_of_two().ilog2(),
            entries: vec![(0, 0); nodes.len()],
            days: vec![0; days],
            used_days: [0; _],
            used_words: [0; _],
            used_groups: 0,
            crowd: BinaryHeap::new(),
            tied: Vec::new(),
        }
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
    fn day(&self, time: u64) -> usize {
        (time >> self.shift).min(self.days.len() as u64 - 1) as usize % MAX_DAYS
    }

    #[inline(always)]
    pub(super) fn file(&mut self, Ready { q6, node }: Ready) {
        let day = self.day(q6);
        // Reading a day that is not in use would only wait for the cache.
        let is_used = self.used_days[day / 64] & 1 << (day % 64) != 0;
        self.entries[node.index()] = (q6, *select_unpredictable(is_used, &self.days[day], &END));
        self.days[day] = node.index() as u32;
        self.used_days[day / 64] |= 1 << (day % 64);
        self.used_words[day / 64 / 64] |= 1 << (day / 64 % 64);
        self.used_groups |= 1 << (day / 64 / 64);
    }

    #[inline(always)]
    fn first_day(&self) -> Option<usize> {
        let group = NonZeroU64::new(self.used_groups)?.trailing_zeros() as usize;
        let word = group * 64 + self.used_words[group].trailing_zeros() as usize;
        Some(word * 64 + self.used_days[word].trailing_zeros() as usize)
    }

    /// Empties the first day in use, and gives the head of its list.
    #[inline(always)]
    fn tear_off(&mut self, day: usize) -> u32 {
        let (days, words) = (&mut self.used_days[day / 64], &mut self.used_words[day / 64 / 64]);
        *days &= *days - 1;
        *words &= *words - u64::from(*days == 0);
        self.used_groups &= self.used_groups - u64::from(*words == 0);
        self.days[day]
    }

    /// Takes out a node of least Q6, unless that is later than `limit`.
    #[inline(always)]
    pub(super) fn take(&mut self, limit: u64) -> Option<Ready> {
        match self.tied.pop() {
            Some(node) => Some(Ready { q6: self.now, node }),
            None => self.advance(limit),
        }
    }

    /// As [`take`](Self::take) when no node is tied. Those that tie with this one then are.
    #[inline(always)]
    fn advance(&mut self, limit: u64) -> Option<Ready> {
        let first_day = self.first_day();
        if self.crowd.is_empty()
            && let (q6, END) = self.entries[self.days[first_day?] as usize]
        {
            self.now = (q6 <= limit).then_some(q6)?;
            return Some(Ready { q6, node: NodeId::new(self.tear_off(first_day?) as usize) });
        }
        self.take_from_crowd(first_day, limit)
    }

    #[inline(never)]
    fn take_from_crowd(&mut self, first_day: Option<usize>, limit: u64) -> Option<Ready> {
        let is_due = |&day: &usize| self.crowded().is_none_or(|q6| day <= self.day(q6));
        let mut node = first_day.filter(is_due).map_or(END, |day| self.tear_off(day));
        // A day of one tick is all one tie.
        let is_tie = self.shift == 0
            && self.crowd.is_empty()
            && first_day.is_some_and(|day| day + 1 < self.days.len() && day as u64 <= limit);
        while let Some(&(q6, next)) = self.entries.get(node as usize) {
            if is_tie {
                self.now = q6;
                self.tied.push(NodeId::new(node as usize));
            } else {
                self.crowd.push(Reverse((q6, NodeId::new(node as usize))));
            }
            node = next;
        }
        if !is_tie {
            self.now = self.crowded().filter(|&q6| q6 <= limit)?;
        }
        while self.crowded() == Some(self.now) {
            self.tied.extend(self.crowd.pop().map(|Reverse((_, node))| node));
        }
        Some(Ready { q6: self.now, node: self.tied.pop()? })
    }

    /// The least Q6 in the crowd.
    #[inline(always)]
    fn crowded(&self) -> Option<u64> {
        self.crowd.peek().map(|&Reverse((q6, _))| q6)
    }
}

/// First come, first served and nothing else needs only a calendar, with its ties in input order.
impl Queue for Calendar {
    #[inline(always)]
    fn push(&mut self, _: &Shop<'_>, ready: Ready) {
        if ready.q6 != self.now {
            self.file(ready);
        } else if self.tied.last() < Some(&ready.node) {
            self.tied.push(ready.node);
        } else {
            self.tied.insert(self.tied.partition_point(|&other| other < ready.node), ready.node);
        }
    }

    #[inline(always)]
    fn select(&mut self, _: &Shop<'_>, stream: &mut Stream) -> Ready {
        if self.tied.is_empty() {
            let first = self.advance(u64::MAX).expect("a node is ready");
            if self.tied.is_empty() {
                return first;
            }
            self.tied.push(first.node);
            self.tied.sort_unstable();
        }
        Ready { q6: self.now, node: self.tied.remove(stream.among(self.tied.len())) }
    }

    fn retire(&mut self, _: &Shop<'_>, _: NodeId, _: usize) {}

    fn clear(&mut self) {
        while self.take(u64::MAX).is_some() {}
        self.now = 0;
    }
}
