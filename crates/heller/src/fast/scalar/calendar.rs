//! First come, first served in constant time. Q6 only ever rises, so each ready node is filed
//! under its "day", and bit maps lead from one day with entries to the next.

use super::{Draws, Queue, Shop};
use crate::fast::layout::{Layout, Ready};
use crate::{Bias, Rule};

/// How time is cut into days.
#[derive(Clone, Copy, Debug)]
pub(in crate::fast) struct Days {
    /// A day is 2 to this power ticks long.
    shift: u32,
    /// The last day, which has no end.
    last: u64,
}

impl Days {
    /// Taking one of many tied nodes moves the rest, so there must not be too many.
    const MAX_TRACKS: usize = 1 << 14;
    const MAX_NODES: usize = 1 << 17;
    const DAYS_PER_NODE: u64 = 32;

    /// Days that seldom hold two arrival times in a trial sample, if the plan suits a calendar.
    pub(in crate::fast) fn fit(layout: &Layout<'_>) -> Option<Self> {
        let (plan, nodes) = (layout.plan, layout.nodes.len());
        let suits = (plan.bias, plan.rule, plan.prefer) == (Bias::ALWAYS, Rule::Fcfs, None);
        if !suits || layout.tracks > Self::MAX_TRACKS || nodes > Self::MAX_NODES {
            return None;
        }
        let mut arrivals: Vec<_> =
            layout.problem.nodes().iter().map(|node| node.release.ticks()).collect();
        super::run(layout, 0..1, |_, _, finish| arrivals.push(finish), |_, _| ());
        arrivals.sort_unstable();
        arrivals.dedup();
        let latest = *arrivals.last()?;
        let shift = (latest / (nodes as u64 * Self::DAYS_PER_NODE) + 1).next_power_of_two().ilog2();
        let crowding: usize = (arrivals.chunk_by(|a, b| a >> shift == b >> shift))
            .map(|day| day.len() * day.len())
            .sum();
        (crowding <= 8 * nodes).then_some(Self { shift, last: (latest >> shift) * 3 / 2 })
    }
}

/// The end of a day's list.
const NONE: u32 = u32::MAX;

pub(super) struct Calendar {
    days: Days,
    /// The first node of each day's list.
    first: Vec<u32>,
    /// Each filed node's Q6, and the next node of its day.
    entries: Vec<(u64, u32)>,
    /// A bit for each day that has entries, and a bit for each of those words that is not zero.
    busy_days: Vec<u64>,
    busy_words: Vec<u64>,
    /// No bit is set in `busy_words` before this word.
    cursor: usize,
    /// Nodes tied for the least Q6, `now`, in input order. They are no longer filed.
    tied: Vec<u32>,
    now: u64,
}

impl Calendar {
    pub(super) fn new(layout: &Layout<'_>, days: Days) -> Self {
        let count = days.last as usize + 1;
        Self {
            days,
            first: vec![NONE; count],
            entries: vec![(0, NONE); layout.nodes.len()],
            busy_days: vec![0; count.div_ceil(64)],
            busy_words: vec![0; count.div_ceil(64 * 64)],
            cursor: 0,
            tied: Vec::new(),
            now: 0,
        }
    }

    #[inline(always)]
    fn file(&mut self, Ready { q6, node }: Ready) {
        let day = (q6 >> self.days.shift).min(self.days.last) as usize;
        self.entries[node as usize] = (q6, std::mem::replace(&mut self.first[day], node));
        self.busy_days[day / 64] |= 1 << (day % 64);
        self.busy_words[day / 64 / 64] |= 1 << (day / 64 % 64);
    }

    /// Tears off the first day that has entries, and gives the head of its list.
    #[inline(always)]
    fn take_day(&mut self) -> u32 {
        while self.busy_words[self.cursor] == 0 {
            self.cursor += 1;
        }
        let words = &mut self.busy_words[self.cursor];
        let word = self.cursor * 64 + words.trailing_zeros() as usize;
        let days = &mut self.busy_days[word];
        let day = word * 64 + days.trailing_zeros() as usize;
        *days &= *days - 1;
        *words &= *words - u64::from(*days == 0);
        std::mem::replace(&mut self.first[day], NONE)
    }

    /// Moves the earliest nodes of a day's list to `tied`, and files the others again.
    #[inline(never)]
    fn sort_out(&mut self, mut node: u32) {
        self.now = u64::MAX;
        while let Some(&(q6, next)) = self.entries.get(node as usize) {
            if q6 < self.now {
                while let Some(later) = self.tied.pop() {
                    self.file(Ready { q6: self.now, node: later });
                }
                self.now = q6;
            }
            if q6 == self.now {
                self.tied.push(node)
            } else {
                self.file(Ready { q6, node })
            }
            node = next;
        }
        self.tied.sort_unstable();
    }
}

impl Queue for Calendar {
    fn begin(&mut self) {
        self.cursor = 0;
    }

    #[inline(always)]
    fn push(&mut self, _: &Shop<'_>, ready: Ready) {
        if ready.q6 == self.now && !self.tied.is_empty() {
            self.tied.insert(self.tied.partition_point(|&node| node < ready.node), ready.node);
        } else {
            self.file(ready);
        }
    }

    /// The node leaves at once, since no other queue ever selects beside a calendar.
    #[inline(always)]
    fn select(&mut self, _: &Shop<'_>, draws: &mut Draws) -> Ready {
        if self.tied.is_empty() {
            let node = self.take_day();
            if let (q6, NONE) = self.entries[node as usize] {
                return Ready { q6, node };
            }
            self.sort_out(node);
        }
        Ready { q6: self.now, node: self.tied.remove(draws.among(self.tied.len())) }
    }

    fn retire(&mut self, _: &Shop<'_>, _: u32) {}
}
