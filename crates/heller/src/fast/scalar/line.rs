//! Candidates in order of preference and then of input, and the draw among the most preferred.

use std::ops::Range;

use super::sorted::{Key, Sorted};
use super::{Layout, NodeId, Stream, Time};
use crate::JobId;

/// The ranks of nodes under the plan's preference, as things stand.
pub(super) struct Ranks<'a> {
    layout: &'a Layout<'a>,
    /// Kept only if the preference follows their progress.
    pub(super) jobs: Vec<Progress>,
}

#[derive(Clone, Default)]
pub(super) struct Progress {
    /// The unscheduled work, once the job has begun.
    pub(super) work_left: Option<Time>,
    /// Its rank, if it is wide: it has so many candidates that lines keep them apart, unranked.
    pub(super) wide_rank: Option<u64>,
    /// Otherwise these nodes, if they are still in line, move when the job's rank changes.
    pub(super) ranked: Vec<NodeId>,
}

impl<'a> Ranks<'a> {
    pub(super) fn new(layout: &'a Layout<'a>) -> Self {
        let is_kept = layout.plan.prefer.is_some_and(|prefer| prefer.follows_progress());
        let jobs = if is_kept { layout.problem.job_count() } else { 0 };
        Self { layout, jobs: vec![Progress::default(); jobs] }
    }

    /// The node's job, if its progress is kept.
    #[inline(always)]
    pub(super) fn job(&self, node: NodeId) -> Option<JobId> {
        (!self.jobs.is_empty()).then(|| self.layout.problem.node(node).job)
    }

    #[inline(always)]
    fn of(&self, node: NodeId) -> u64 {
        let Some(prefer) = self.layout.plan.prefer else { return 0 };
        let work_left = self.job(node).and_then(|job| self.jobs[job.index()].work_left);
        prefer.rank(self.layout.problem, node, work_left)
    }
}

/// Nodes, each for a machine.
#[derive(Clone, Default)]
pub(super) struct Line {
    /// Keyed by rank, node and machine.
    ranked: Sorted,
    /// The nodes of each wide job, at rank 0, in order of job.
    wide: Vec<(JobId, Sorted)>,
    len: usize,
}

fn key(rank: u64, node: NodeId, machine: usize) -> Key {
    Key::from(rank) << 64 | (node.index() as Key) << 32 | machine as Key
}

fn node_of(key: Key) -> NodeId {
    NodeId::new((key >> 32) as u32 as usize)
}

impl Line {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let sets = self.wide.iter().map(|(_, set)| set).chain([&self.ranked]);
        sets.flat_map(|set| (0..set.len()).map(|place| node_of(set.nth(place))))
    }

    /// As [`draw`], for this line alone.
    #[inline(always)]
    pub(super) fn draw(&self, ranks: &Ranks<'_>, stream: &mut Stream) -> NodeId {
        if self.len == self.ranked.len() && (self.len == 1 || ranks.layout.plan.prefer.is_none()) {
            return node_of(self.ranked.nth(stream.among(self.len)));
        }
        draw([self], ranks, stream)
    }

    /// Puts a node in line, or takes it out.
    #[inline]
    pub(super) fn set(&mut self, ranks: &Ranks<'_>, node: NodeId, machine: usize, is_in: bool) {
        self.len = if is_in { self.len + 1 } else { self.len - 1 };
        let Some(job) = ranks.job(node).filter(|job| ranks.jobs[job.index()].wide_rank.is_some())
        else {
            return self.ranked.set(key(ranks.of(node), node, machine), is_in);
        };
        let at = self.wide.partition_point(|&(other, _)| other < job);
        if self.wide.get(at).is_none_or(|&(other, _)| other != job) {
            self.wide.insert(at, (job, Sorted::default()));
        }
        self.wide[at].1.set(key(0, node, machine), is_in);
        if self.wide[at].1.len() == 0 {
            self.wide.remove(at);
        }
    }
}

/// Draws among the most preferred nodes of these lines, in input order.
#[inline]
pub(super) fn draw<'a>(
    lines: impl IntoIterator<Item = &'a Line>,
    ranks: &Ranks<'_>,
    stream: &mut Stream,
) -> NodeId {
    // The first set is kept apart so that the usual case, with no other, allocates nothing.
    let (mut least, mut first, mut tied) = (u64::MAX, None, Vec::new());
    let mut offer = |rank: u64, set: &'a Sorted| {
        if rank < least || first.is_none() {
            (least, first) = (rank, Some(set));
            tied.clear();
        } else if rank == least {
            tied.push(set);
        }
    };
    for line in lines {
        if line.ranked.len() > 0 {
            offer((line.ranked.nth(0) >> 64) as u64, &line.ranked);
        }
        for (job, set) in &line.wide {
            offer(ranks.jobs[job.index()].wide_rank.expect("the job is wide"), set);
        }
    }
    let first = Run::leading(first.expect("there is a candidate"));
    if tied.is_empty() {
        return node_of(first.set.nth(stream.among(first.places.len())));
    }
    draw_from_runs([first].into_iter().chain(tied.into_iter().map(Run::leading)).collect(), stream)
}

/// Neighbouring keys of a set, of one rank.
struct Run<'a> {
    set: &'a Sorted,
    rank: Key,
    places: Range<usize>,
}

impl<'a> Run<'a> {
    #[inline]
    fn leading(set: &'a Sorted) -> Self {
        let rank = set.nth(0) >> 64 << 64;
        Self { set, rank, places: 0..set.count_below(rank | Key::from(u64::MAX)) }
    }
}

/// Draws a place in the runs as if they were merged, and finds it by quickselect.
fn draw_from_runs(mut runs: Vec<Run<'_>>, stream: &mut Stream) -> NodeId {
    let count = |runs: &[Run<'_>]| runs.iter().map(|run| run.places.len()).sum::<usize>();
    let (mut place, mut cuts) = (stream.among(count(&runs)), Vec::with_capacity(runs.len()));
    let mut are_mixed = false;
    loop {
        // Guess by turns that the runs are evenly mixed, as machines' are, or lie end to end.
        are_mixed = !are_mixed;
        let (mut guess, mut within) = (0, place);
        while let Some(later) = within.checked_sub(runs[guess].places.len()) {
            (guess, within) = (guess + 1, later);
        }
        let Run { set, places, .. } = &runs[guess];
        if are_mixed {
            within = (place as u64 * places.len() as u64 / count(&runs) as u64) as usize;
        }
        let pivot = Key::from(set.nth(places.start + within) as u64);

        cuts.clear();
        cuts.extend(runs.iter().map(|run| run.set.count_below(run.rank | pivot)));
        let below: usize = runs.iter().zip(&cuts).map(|(run, cut)| cut - run.places.start).sum();
        if below == place {
            return node_of(pivot);
        } else if below > place {
            runs.iter_mut().zip(&cuts).for_each(|(run, &cut)| run.places.end = cut);
        } else {
            runs.iter_mut().zip(&cuts).for_each(|(run, &cut)| run.places.start = cut);
            runs[guess].places.start += 1;
            place -= below + 1;
        }
        runs.retain(|run| !run.places.is_empty());
    }
}
