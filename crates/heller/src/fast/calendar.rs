//! First come, first served at p = 1, in constant time for each node however many are ready.
//!
//! The Q6 of the node selected only ever rises. So each ready node is filed under its "day", and
//! bit maps lead from one day with entries to the next.

use std::hint::select_unpredictable;

use super::compact::{self, MAX_TIED, NONE, Nodes, REACH};
use super::draws::Draws;
use super::layout::{BRANCH, Layout};
use super::vector::{Kernel, Vector};
use super::{Work, scalar, zeroed};
use crate::NodeId;

/// In place of a successor: there is more to it than one node on the same track.
const MANY: u16 = NONE - 1;

/// The ready nodes of all the tracks may tie.
const MAX_TRACKS: usize = MAX_TIED;

/// With this many days for each node, two arrival times seldom share one.
const DAYS_PER_NODE: usize = 32;

/// A step of one sample is one long chain of loads, so several samples take turns.
const ABREAST: usize = 4;

/// A problem laid out for a calendar.
#[derive(Debug)]
pub(super) struct Calendar {
    nodes: Box<Nodes>,
    /// A day is 2 to this power ticks long, except that the last has no end.
    shift: u32,
    /// The least release of a source.
    opening: u32,
    /// Each node's track.
    track_of: Vec<u16>,
    /// Each node's release and first Q3. Kept if there are branches.
    waits: Vec<(u32, u32)>,
}

impl Calendar {
    /// Unless the plan is another, the numbers are too large, or a trial sample crowds the days.
    pub(super) fn new(layout: &Layout<'_>) -> Option<Self> {
        let (problem, count) = (layout.problem, layout.nodes.len());
        let fits = count < MANY.into()
            && layout.tracks <= MAX_TRACKS
            && problem.horizon().ticks() < u32::MAX.into();
        if !layout.is_purely_fcfs() || !fits || layout.has_setups {
            return None;
        }

        let mut arrivals: Vec<_> =
            problem.nodes().iter().map(|node| node.release.ticks()).collect();
        scalar::run(layout, 0..1, |_, _, finish| arrivals.push(finish), |_, _| ());
        arrivals.sort_unstable();
        arrivals.dedup();
        let days = (count * DAYS_PER_NODE).min(REACH * 7 / 8) as u64;
        let shift = (arrivals.last()? / days + 1).next_power_of_two().ilog2();
        let crowds = arrivals.chunk_by(|a, b| a >> shift == b >> shift);
        if crowds.map(|day| day.len() * day.len()).sum::<usize>() > 8 * count {
            return None;
        }

        let opening = layout.sources.iter().map(|source| source.q6).min()?;
        let next = |id: usize, next: u32| {
            let is_lone = next != BRANCH && layout.track_of[next as usize] == layout.track_of[id];
            if is_lone { next as u16 } else { MANY }
        };
        let wait = |id| (problem.node(id).release.ticks() as u32, problem.predecessor_count(id));
        Some(Self {
            nodes: compact::nodes(layout, next),
            shift,
            opening: opening as u32,
            track_of: layout.track_of.iter().map(|&track| track as u16).collect(),
            waits: problem.ids().filter(|_| layout.has_branches).map(wait).collect(),
        })
    }

    /// Places a node in each run. All turn to their next day first, so those loads overlap.
    #[inline(always)]
    fn step(&self, layout: &Layout<'_>, runs: &mut [Run; ABREAST]) {
        let mut tracks = [0; ABREAST];
        for (run, track) in runs.iter_mut().zip(&mut tracks) {
            *track = if run.tied.is_empty() { run.diary.take_day() } else { NONE };
        }
        for (run, track) in runs.iter_mut().zip(tracks) {
            let track = run.select(track);
            let (node, next, finish) = run.place(self, track);
            if next != MANY && finish != run.now {
                run.diary.file(track, next, finish);
            } else {
                run.wake(self, layout, node, finish);
            }
        }
    }
}

/// No vectors are used, but the CPUs that have them also have quicker bit instructions.
impl Kernel for (Work<'_>, &Calendar) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Work { layout, samples, counter }, calendar) = self;
        let mut runs: [_; ABREAST] = std::array::from_fn(|_| Run::new(calendar));
        for first in samples.clone().step_by(ABREAST) {
            for (run, sample) in runs.iter_mut().zip(first..) {
                run.begin(calendar, layout, sample);
            }
            for _ in 0..layout.nodes.len() {
                calendar.step(layout, &mut runs);
            }
            for (run, sample) in runs.iter().zip(first..samples.end) {
                let free = &run.free[..layout.problem.machine_count()];
                counter.add(sample, free.iter().copied().max().unwrap_or(0).into());
            }
        }
    }
}

/// A track's ready node, and the next track filed under the same day.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
struct Entry {
    q6: u32,
    node: u16,
    link: u16,
}

/// The day under which a track that has ended is filed, which saves a branch.
const NEVER: usize = REACH - 1;

/// The ready nodes, by day.
struct Diary {
    entries: [Entry; MAX_TRACKS],
    /// The first track of each day's list.
    first: [u16; REACH],
    /// A bit for each day that has entries, and a bit for each of those words that is not zero.
    busy_days: [u64; REACH / 64],
    busy_words: [u64; REACH / 64 / 64],
    /// No bit is set in `busy_words` before this word.
    cursor: usize,
    shift: u32,
}

impl Diary {
    #[inline(always)]
    fn entry(&mut self, track: u16) -> &mut Entry {
        &mut self.entries[usize::from(track) % MAX_TRACKS]
    }

    #[inline(always)]
    fn file(&mut self, track: u16, node: u16, q6: u32) {
        let day =
            select_unpredictable(node == NONE, NEVER, ((q6 >> self.shift) as usize).min(NEVER - 1));
        *self.entry(track) =
            Entry { q6, node, link: std::mem::replace(&mut self.first[day], track) };
        self.busy_days[day / 64] |= 1 << (day % 64);
        self.busy_words[day / 64 / 64] |= 1 << (day / 64 % 64);
    }

    /// Tears off the first day that has entries, and gives the head of its list.
    #[inline(always)]
    fn take_day(&mut self) -> u16 {
        while self.busy_words[self.cursor] == 0 {
            self.cursor += 1;
        }
        let words = &mut self.busy_words[self.cursor];
        let word = self.cursor * 64 + words.trailing_zeros() as usize;
        let days = &mut self.busy_days[word];
        let day = (word * 64 + days.trailing_zeros() as usize) % REACH;
        *days &= *days - 1;
        *words &= *words - u64::from(*days == 0);
        std::mem::replace(&mut self.first[day], NONE)
    }

    /// Moves the earliest tracks of a day's list to `tied`, in order, and files the others again.
    /// Gives the Q6 of the earliest.
    #[inline(never)]
    fn sort_out(&mut self, mut track: u16, tied: &mut Vec<u16>) -> u32 {
        let mut now = u32::MAX;
        while track != NONE {
            let Entry { q6, node, link } = *self.entry(track);
            if q6 < now {
                while let Some(later) = tied.pop() {
                    let node = self.entry(later).node;
                    self.file(later, node, now);
                }
                now = q6;
            }
            if q6 == now {
                tied.push(track)
            } else {
                self.file(track, node, q6)
            }
            track = link;
        }
        tied.sort_unstable();
        now
    }
}

/// One sample in the making.
struct Run {
    diary: Box<Diary>,
    /// The tracks whose nodes tie for the least Q6, `now`, in order. They are no longer filed.
    tied: Vec<u16>,
    now: u32,
    /// When each machine finishes its last node.
    free: Box<[u32; REACH]>,
    waits: Vec<(u32, u32)>,
    draws: Draws,
}

impl Run {
    fn new(calendar: &Calendar) -> Self {
        let diary = Box::new(Diary {
            entries: [Entry::default(); _],
            first: [NONE; _],
            busy_days: [0; _],
            busy_words: [0; _],
            cursor: 0,
            shift: calendar.shift,
        });
        let (free, waits) = (zeroed(), calendar.waits.clone());
        Self { diary, tied: Vec::new(), now: 0, free, waits, draws: Draws::default() }
    }

    /// Step (i). The last sample has left nothing filed, except under [`NEVER`].
    fn begin(&mut self, calendar: &Calendar, layout: &Layout<'_>, sample: u64) {
        self.draws = Draws::new(layout.plan.seed, sample);
        self.free[..layout.problem.machine_count()].fill(0);
        self.waits.copy_from_slice(&calendar.waits);
        (self.diary.cursor, self.now) = (0, calendar.opening);
        for source in &layout.sources {
            let (track, node) = (calendar.track_of[source.node as usize], source.node as u16);
            if source.q6 == calendar.opening.into() {
                *self.diary.entry(track) = Entry { q6: calendar.opening, node, link: NONE };
                self.tied.push(track);
            } else {
                self.diary.file(track, node, source.q6 as u32);
            }
        }
    }

    /// Step (ii): the track of the node selected. `track` heads the list of the day just torn off,
    /// or is [`NONE`] while an earlier tie lasts.
    #[inline(always)]
    fn select(&mut self, track: u16) -> u16 {
        if track != NONE {
            if self.diary.entry(track).link == NONE {
                return track;
            }
            self.now = self.diary.sort_out(track, &mut self.tied);
        }
        self.tied.remove(self.draws.among(self.tied.len()))
    }

    /// Steps (iii) to (v). Gives the node, its `next` and its finish.
    #[inline(always)]
    fn place(&mut self, calendar: &Calendar, track: u16) -> (u16, u16, u32) {
        let Entry { q6, node: id, .. } = *self.diary.entry(track);
        let node = calendar.nodes[usize::from(id)];
        let free = &mut self.free[usize::from(node.machine)];
        *free = q6.max(*free) + node.time;
        (id, node.next, *free)
    }

    /// Step (vi) in full.
    #[inline(never)]
    fn wake(&mut self, calendar: &Calendar, layout: &Layout<'_>, id: u16, finish: u32) {
        for next in layout.problem.successors(NodeId::new(id.into())) {
            let mut q6 = finish;
            if let Some((latest, q3)) = self.waits.get_mut(next.index()) {
                (*latest, *q3) = (finish.max(*latest), *q3 - 1);
                if *q3 > 0 {
                    continue;
                }
                q6 = *latest;
            }
            let (track, node) = (calendar.track_of[next.index()], next.index() as u16);
            if q6 == self.now && !self.tied.is_empty() {
                *self.diary.entry(track) = Entry { q6, node, link: NONE };
                self.tied.insert(self.tied.partition_point(|&other| other < track), track);
            } else {
                self.diary.file(track, node, q6);
            }
        }
    }
}
