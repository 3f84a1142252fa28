//! While tracks are few, looking at a key for each is quicker than keeping them in order.

use std::hint::select_unpredictable;

use super::{Layout, NodeId, Queue, Ready, Rule, Shop, Stream, Time};
use crate::fast::layout::tracks;

/// A bit for each track.
type Tracks = u128;

/// Under `fcfs` at bias 0.5, a calendar is as quick as a scan of this many tracks.
const FCFS_TRACKS: usize = 32;

/// Under `active`, between a key's finish and its track: the node takes no time, and so comes
/// after others that finish with it.
const INSTANT: u64 = Tracks::BITS as u64;
const FINISH: u64 = 2 * INSTANT;

pub(super) struct Scan {
    /// With none, the preference alone selects.
    rule: Option<Rule>,
    track_of: Vec<u8>,
    /// Each track's ready node, and its rank.
    heads: Vec<(Ready, u64)>,
    /// What the rule wants least of, or the greatest number if the track has no ready node.
    keys: Vec<u64>,
    /// The tracks that have a ready node, and if the rule needs it, those for each machine.
    ready: Tracks,
    lines: Vec<Tracks>,
    /// Each job's tracks and unscheduled work. Kept if the preference follows progress.
    jobs: Vec<(Tracks, Option<Time>)>,
}

impl Scan {
    /// It supports the rules named here, with no choices, if the numbers are small enough.
    pub(super) fn new(layout: &Layout<'_>, rule: Option<Rule>) -> Option<Self> {
        let (problem, count) = (layout.problem, layout.track_count);
        let most_tracks = match rule {
            Some(Rule::Fcfs) if !layout.is_purely_fcfs() => FCFS_TRACKS,
            None | Some(Rule::EarliestStart | Rule::Active) => Tracks::BITS as usize,
            Some(_) => 0,
        };
        let fits = count <= most_tracks && problem.horizon().ticks() < u64::MAX / FINISH;
        if !fits || problem.is_flexible() {
            return None;
        }
        let (track_of, mut jobs) = (tracks(problem).map(|track| track as u8).collect(), Vec::new());
        if layout.plan.prefer.is_some_and(|prefer| prefer.follows_progress()) {
            jobs = vec![(0, None); problem.job_count()];
            for (node, track) in problem.nodes().iter().zip(tracks(problem)) {
                jobs[node.job.index()].0 |= 1 << track;
            }
        }
        let heads = vec![(layout.sources[0], 0); count];
        let (keys, lines) =
            (vec![u64::MAX; count.next_multiple_of(4)], vec![0; problem.machine_count()]);
        Some(Self { rule, track_of, heads, keys, ready: 0, lines, jobs })
    }

    /// When a track's ready node would start and finish.
    #[inline(always)]
    fn span(&self, shop: &Shop<'_>, track: usize) -> (u64, u64) {
        let (ready, _) = self.heads[track];
        let node = shop.layout.nodes[ready.node.index()];
        shop.span(ready, (node.machine as usize, node.time))
    }

    /// Brings a track's rank up to date.
    #[inline(always)]
    fn rerank(&mut self, Layout { problem, plan, .. }: &Layout<'_>, track: usize) {
        let (Some(prefer), (Ready { node, .. }, rank)) = (plan.prefer, &mut self.heads[track])
        else {
            return;
        };
        let work_left = self.jobs.get(problem.node(*node).job.index()).and_then(|job| job.1);
        *rank = prefer.rank(problem, *node, work_left);
        if self.rule.is_none() {
            self.keys[track] = *rank;
        }
    }

    /// Brings a track's key up to date, under a rule that watches machines.
    #[inline(always)]
    fn retime(&mut self, shop: &Shop<'_>, track: usize) {
        let (start, finish) = self.span(shop, track);
        let ends = finish * FINISH + INSTANT * u64::from(start == finish) + track as u64;
        self.keys[track] = if self.rule == Some(Rule::Active) { ends } else { start };
    }
}

fn members(mut tracks: Tracks) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let track = (tracks != 0).then(|| tracks.trailing_zeros() as usize)?;
        tracks &= tracks - 1;
        Some(track)
    })
}

#[inline(always)]
fn filter(tracks: Tracks, keeps: impl Fn(usize) -> bool) -> Tracks {
    members(tracks).fold(0, |kept, track| kept | Tracks::from(keeps(track)) << track)
}

/// The compiler would turn `min` into a branch, or into slow vector code.
fn lesser(one: u64, other: u64) -> u64 {
    select_unpredictable(one < other, one, other)
}

impl Queue for Scan {
    #[inline(always)]
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        let track = usize::from(self.track_of[ready.node.index()]);
        (self.heads[track].0, self.ready) = (ready, self.ready | 1 << track);
        self.rerank(shop.layout, track);
        if self.rule == Some(Rule::Fcfs) {
            self.keys[track] = ready.q6;
        } else if self.rule.is_some() {
            self.lines[shop.layout.nodes[ready.node.index()].machine as usize] |= 1 << track;
            self.retime(shop, track);
        }
    }

    #[inline(always)]
    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready {
        // The least key, and a bit for each four keys that include it.
        let (fours, mut least, mut tied) = (self.keys.as_chunks().0, u64::MAX, 0u32);
        for &[a, b, c, d] in fours.iter().rev() {
            let key = lesser(lesser(a, b), lesser(c, d));
            tied = select_unpredictable(key < least, 0, 2 * tied) + u32::from(key <= least);
            least = lesser(least, key);
        }
        let mut tracks = if self.rule == Some(Rule::Active) {
            let (soonest, is_instant) = (least / FINISH, least & INSTANT != 0);
            let first = self.heads[(least % INSTANT) as usize].0.node;
            filter(self.lines[shop.layout.nodes[first.index()].machine as usize], |track| {
                let (start, finish) = self.span(shop, track);
                (start < soonest) | is_instant & (finish == soonest)
            })
        } else {
            let bits = |at: usize| {
                fours[at].iter().rfold(0, |bits, &key| 2 * bits + u8::from(key == least))
            };
            self.ready
                & members(tied.into()).fold(0, |all, at| all | Tracks::from(bits(at)) << (4 * at))
        };
        if tracks & (tracks - 1) != 0 {
            if self.rule.is_some() && shop.layout.plan.prefer.is_some() {
                let least = members(tracks).map(|track| self.heads[track].1).fold(u64::MAX, lesser);
                tracks = filter(tracks, |track| self.heads[track].1 == least);
            }
            (0..stream.among(tracks.count_ones() as usize)).for_each(|_| tracks &= tracks - 1);
        }
        self.heads[tracks.trailing_zeros() as usize].0
    }

    #[inline(always)]
    fn retire(&mut self, shop: &Shop<'_>, node: NodeId, machine: usize) {
        let (track, problem) = (usize::from(self.track_of[node.index()]), shop.layout.problem);
        (self.keys[track], self.ready) = (u64::MAX, self.ready & !(1 << track));
        self.lines[machine] &= self.ready;
        members(self.lines[machine]).for_each(|track| self.retime(shop, track));
        let node = problem.node(node);
        if let Some((tracks, work_left)) = self.jobs.get_mut(node.job.index()) {
            *work_left = Some(work_left.unwrap_or(problem.work(node.job)) - node.time);
            members(*tracks & self.ready).for_each(|track| self.rerank(shop.layout, track));
        }
    }

    fn clear(&mut self) {
        self.jobs.iter_mut().for_each(|(_, work_left)| *work_left = None);
    }
}
