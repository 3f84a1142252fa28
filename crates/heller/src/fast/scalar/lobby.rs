//! What the rules share. None looks back in time, so a ready node waits in a calendar until it
//! could be a candidate, and only then is admitted to the rule's lines.

use super::calendar::Calendar;
use super::line::{Line, Ranks};
use super::{Layout, NodeId, Queue, Ready, Shop, Stream};
use crate::JobId;

/// How a rule keeps the nodes admitted. They come in order of Q6, unless they have come before.
pub(super) trait Lines {
    /// The latest Q6 at which another node could be a candidate, when the last came at `now`.
    fn limit(&mut self, shop: &Shop<'_>, now: u64) -> u64;
    /// Admits a node, or takes it out.
    fn set(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, ready: Ready, is_in: bool);
    /// Step (ii), when every node up to the limit has been admitted.
    fn select(&mut self, shop: &Shop<'_>, ranks: &Ranks<'_>, stream: &mut Stream) -> NodeId;
    /// Notes that a node has been placed on this machine.
    fn occupy(&mut self, _: &Shop<'_>, _: &Ranks<'_>, _machine: usize) {}
    /// Forgets a finished sample.
    fn clear(&mut self) {}
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Admitted,
    Placed,
}

pub(super) struct Lobby<'a, L> {
    lines: L,
    ranks: Ranks<'a>,
    /// It may still hold nodes that rule (a) has placed.
    calendar: Calendar,
    states: Vec<State>,
    ignores_q6: bool,
}

impl<'a, L: Lines> Lobby<'a, L> {
    pub(super) fn new(layout: &'a Layout<'a>, lines: L) -> Self {
        let (ranks, nodes) = (Ranks::new(layout), layout.nodes.len());
        let (calendar, states) = (Calendar::new(layout), vec![State::Waiting; nodes]);
        Self { lines, ranks, calendar, states, ignores_q6: false }
    }

    /// Admits every node at once, which leaves the preference alone to select.
    pub(super) fn ignoring_q6(self) -> Self {
        Self { ignores_q6: true, ..self }
    }

    fn admit(&mut self, shop: &Shop<'_>, ready: Ready) {
        self.states[ready.node.index()] = State::Admitted;
        self.lines.set(shop, &self.ranks, ready, true);
        if let Some(job) = self.ranks.job(ready.node) {
            self.ranks.jobs[job.index()].ranked.push(ready.node);
        }
    }

    /// Takes a node's time from its job's work, and moves the job's other nodes to their new rank.
    fn progress(&mut self, shop: &Shop<'_>, node: NodeId, job: JobId) {
        let Layout { problem, plan, .. } = shop.layout;
        let progress = &mut self.ranks.jobs[job.index()];
        let before = progress.work_left;
        let after = Some(before.unwrap_or(problem.work(job)) - problem.least_time(node));
        let rank = |work_left| plan.prefer.map(|prefer| prefer.rank(problem, node, work_left));
        if progress.wide_rank.is_some() || rank(before) == rank(after) {
            (progress.work_left, progress.wide_rank) = (after, progress.wide_rank.and(rank(after)));
            return;
        }
        let mut moved = std::mem::take(&mut progress.ranked);
        moved.retain(|node| self.states[node.index()] == State::Admitted);
        // Each selection looks at every wide job, but that is far quicker than moving a node.
        let is_wide = before.is_some() && moved.len() > 4 + self.states.len().isqrt() / 8;
        for is_in in [false, true] {
            for &node in &moved {
                self.lines.set(shop, &self.ranks, self.calendar.ready(node), is_in);
            }
            let progress = &mut self.ranks.jobs[job.index()];
            (progress.work_left, progress.wide_rank) = (after, rank(after).filter(|_| is_wide));
        }
        self.ranks.jobs[job.index()].ranked = moved;
    }
}

impl<L: Lines> Queue for Lobby<'_, L> {
    #[inline(always)]
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        if self.ignores_q6 || ready.q6 == self.calendar.now() {
            self.calendar.note(ready);
            self.admit(shop, ready);
        } else {
            self.calendar.file(ready);
        }
    }

    #[inline(always)]
    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready {
        loop {
            let limit = self.lines.limit(shop, self.calendar.now());
            let Some(ready) = self.calendar.take(limit) else {
                return self.calendar.ready(self.lines.select(shop, &self.ranks, stream));
            };
            if self.states[ready.node.index()] != State::Placed {
                self.admit(shop, ready);
            }
        }
    }

    #[inline(always)]
    fn retire(&mut self, shop: &Shop<'_>, node: NodeId, machine: usize) {
        if std::mem::replace(&mut self.states[node.index()], State::Placed) == State::Admitted {
            self.lines.set(shop, &self.ranks, self.calendar.ready(node), false);
        }
        self.lines.occupy(shop, &self.ranks, machine);
        if let Some(job) = self.ranks.job(node) {
            self.progress(shop, node, job);
        }
    }

    fn clear(&mut self) {
        self.lines.clear();
        self.calendar.clear();
        self.states.fill(State::Waiting);
        for job in &mut self.ranks.jobs {
            (job.work_left, job.wide_rank) = (None, None);
            job.ranked.clear();
        }
    }
}

/// First come, first served: one line, of the nodes that came last.
#[derive(Default)]
pub(super) struct FirstCome(Line);

impl Lines for FirstCome {
    #[inline(always)]
    fn limit(&mut self, _: &Shop<'_>, now: u64) -> u64 {
        if self.0.len() == 0 { u64::MAX } else { now }
    }

    #[inline(always)]
    fn set(&mut self, _: &Shop<'_>, ranks: &Ranks<'_>, ready: Ready, is_in: bool) {
        self.0.set(ranks, ready.node, 0, is_in);
    }

    #[inline(always)]
    fn select(&mut self, _: &Shop<'_>, ranks: &Ranks<'_>, stream: &mut Stream) -> NodeId {
        self.0.draw(ranks, stream)
    }
}
