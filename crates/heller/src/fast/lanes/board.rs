//! The ready nodes of every lane, a row for each track, and step (ii) as scans of those rows.

use super::problem::{EMPTY, LaneProblem};
use super::rows;
use super::streams::Streams;
use crate::Rule;
use crate::fast::vector::{Row, Vector};

/// Each array has a row for each track, and describes the track's ready node.
#[derive(Clone)]
pub(super) struct Board {
    pub(super) nodes: Vec<Row>,
    /// Q6, or the earliest start if the rule watches machines; [`EMPTY`] if no node is ready.
    pub(super) starts: Vec<Row>,
    /// Kept if the rule watches machines.
    pub(super) machines: Vec<Row>,
    /// With any setup that the node would need now.
    pub(super) times: Vec<Row>,
    /// The family, the time and the setup. Kept if the rule is `active` and there are setups.
    pub(super) setups: Vec<[Row; 3]>,
    /// Kept if there is a preference.
    pub(super) ranks: Vec<Row>,
    /// The place in the ready list, or [`EMPTY`], and the list's length. Kept if rule (a) needs it.
    pub(super) places: Vec<Row>,
    pub(super) length: Row,
    /// The candidates are the tracks of least score.
    scores: Vec<Row>,
    /// How many candidates there are up to each track.
    running_totals: Vec<Row>,
}

impl Board {
    pub(super) fn new(problem: &LaneProblem) -> Self {
        let rows = || vec![Row::of(EMPTY); problem.tracks];
        Self {
            nodes: rows(),
            starts: rows(),
            machines: rows(),
            times: rows(),
            setups: vec![Default::default(); problem.tracks],
            ranks: rows(),
            places: rows(),
            length: Row::default(),
            scores: rows(),
            running_totals: rows(),
        }
    }

    /// Step (i). The last batch has left every track empty.
    pub(super) fn begin(&mut self, problem: &LaneProblem) {
        for (place, &source) in problem.sources.iter().enumerate() {
            let node = problem.nodes[usize::from(source)];
            let track = usize::from(node.track);
            self.nodes[track] = Row::of(source);
            self.starts[track] = Row::of(node.release);
            self.machines[track] = Row::of(node.machine);
            self.times[track] = Row::of(node.time);
            self.setups[track] = [node.family, node.time, node.setup].map(Row::of);
            self.ranks[track] = Row::of(node.rank);
            self.places[track] = Row::of(place as u16);
        }
        self.length = Row::of(problem.sources.len() as u16);
    }

    /// Step (ii): the track of each lane's selection.
    #[inline(always)]
    pub(super) fn select<V: Vector>(
        &mut self,
        problem: &LaneProblem,
        streams: &mut Streams<V>,
    ) -> V {
        let (one, length) = (V::splat(1), V::load(&self.length));
        if problem.rule.is_none() && !problem.prefers {
            return rows::find(&self.places, streams.below(length));
        }
        let at_random = match problem.coin {
            Some(threshold) => streams.tails(threshold),
            None => one.equals(V::splat(problem.rule.is_none().into())),
        };
        let is_active = problem.rule == Some(Rule::Active);
        if is_active {
            self.score_conflict_set::<V>(problem.has_instants);
        }
        if problem.prefers {
            if !is_active {
                self.scores.copy_from_slice(&self.starts);
            }
            self.score_preference::<V>(at_random);
        }
        let scores = if is_active || problem.prefers { &self.scores } else { &self.starts };
        let (least, mut candidates) = (rows::least::<V>(scores), V::splat(0));
        for (score, total) in scores.iter().zip(&mut self.running_totals) {
            candidates = candidates.count(V::load(score).equals(least));
            *total = candidates.row();
        }

        let alone = candidates.equals(one);
        if !problem.keeps_list() {
            return self.candidate(streams.below_unless(alone, candidates));
        }
        let drawn =
            streams.below_unless(alone & !at_random, V::select(at_random, length, candidates));
        V::select(at_random, rows::find(&self.places, drawn), self.candidate(drawn))
    }

    /// The track of the candidate that comes `nth` in input order.
    #[inline(always)]
    fn candidate<V: Vector>(&self, nth: V) -> V {
        let mut track = V::splat(0);
        for total in &self.running_totals {
            track = track.count(V::load(total).at_most(nth));
        }
        track
    }

    /// Scores Giffler and Thompson's conflict set 0, and the rest [`EMPTY`].
    #[inline(always)]
    fn score_conflict_set<V: Vector>(&mut self, has_instants: bool) {
        let tracks = self.starts.iter().zip(&self.times).zip(&self.machines);
        let (mut soonest, mut contested) = (V::splat(EMPTY), V::splat(0));
        // Whether the node that finishes soonest takes no time. On a tie, such nodes come last.
        let mut is_instant = soonest.equals(contested);
        for ((start, time), machine) in tracks.clone() {
            let finish = V::load(start).saturating_add(V::load(time));
            let mut stands = soonest.at_most(finish);
            if has_instants {
                let takes_no_time = V::load(time).equals(V::splat(0));
                stands = stands & !(finish.equals(soonest) & is_instant & !takes_no_time);
                is_instant = stands & is_instant | !stands & takes_no_time;
            }
            contested = V::select(stands, contested, V::load(machine));
            soonest = soonest.min(finish);
        }
        for (((start, time), machine), score) in tracks.zip(&mut self.scores) {
            let finish = V::load(start).saturating_add(V::load(time));
            let in_time = !soonest.at_most(V::load(start)) | is_instant & finish.equals(soonest);
            *score = V::splat(EMPTY).only(!(in_time & V::load(machine).equals(contested))).row();
        }
    }

    /// Scores by rank the rule's candidates, or every ready node in the lanes that use rule (a).
    #[inline(always)]
    fn score_preference<V: Vector>(&mut self, at_random: V::Mask) {
        let (least, empty) = (rows::least::<V>(&self.scores), V::splat(EMPTY));
        for ((score, start), rank) in self.scores.iter_mut().zip(&self.starts).zip(&self.ranks) {
            let is_kept = V::load(score).equals(least) | at_random & !V::load(start).equals(empty);
            *score = V::select(is_kept, V::load(rank), empty).row();
        }
    }

    /// Delays the nodes that wait for a machine which is now busy `until` then.
    #[inline(always)]
    pub(super) fn occupy<V: Vector>(&mut self, machine: V, until: V) {
        for (start, needed) in self.starts.iter_mut().zip(&self.machines) {
            *start = V::load(start).max(until.only(V::load(needed).equals(machine))).row();
        }
    }

    /// Gives their setups to the nodes that wait for a machine whose last node is of this family.
    #[inline(always)]
    pub(super) fn change_over<V: Vector>(&mut self, machine: V, family: V) {
        for ((total, needed), [own, time, setup]) in
            self.times.iter_mut().zip(&self.machines).zip(&self.setups)
        {
            let time = V::load(time).add(V::load(setup).only(!V::load(own).equals(family)));
            *total = V::select(V::load(needed).equals(machine), time, V::load(total)).row();
        }
    }

    /// Shortens the ready list in the lanes that have a `gap`, by moving its last entry there.
    /// The other lanes give [`EMPTY`].
    #[inline(always)]
    pub(super) fn close_gap<V: Vector>(&mut self, gap: V) {
        let (empty, has_gap) = (V::splat(EMPTY), !gap.equals(V::splat(EMPTY)));
        let length = V::load(&self.length).sub(V::splat(1).only(has_gap));
        let last = V::select(has_gap, length, empty);
        for row in &mut self.places {
            *row = V::select(V::load(row).equals(last), gap, V::load(row)).row();
        }
        self.length = length.row();
    }
}
