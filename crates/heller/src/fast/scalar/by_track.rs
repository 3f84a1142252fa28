//! First come, first served, and the preferences: a tournament among the tracks.

use super::tournament::{EMPTY, Tournament, key};
use super::{Draws, Queue, Shop};
use crate::Preference;
use crate::fast::layout::{Layout, Ready};

pub(super) struct ByTrack {
    /// Whether Q6 counts before the preference does.
    by_arrival: bool,
    keys: Tournament,
    /// Each track's ready node.
    heads: Vec<Ready>,
    /// Each job's ready nodes whose rank may change. Kept only if the preference needs it.
    unsettled: Vec<Vec<Ready>>,
}

impl ByTrack {
    pub(super) fn by_preference(layout: &Layout<'_>) -> Self {
        let jobs = if layout.prefers_by_progress() { layout.problem.job_count() } else { 0 };
        Self {
            by_arrival: false,
            keys: Tournament::new(layout.tracks),
            heads: vec![Ready::default(); layout.tracks],
            unsettled: vec![Vec::new(); jobs],
        }
    }

    pub(super) fn by_arrival(layout: &Layout<'_>) -> Self {
        Self { by_arrival: true, ..Self::by_preference(layout) }
    }

    #[inline]
    fn enter(&mut self, shop: &Shop<'_>, ready: Ready) {
        let (node, rank) = (ready.node as usize, shop.rank(ready.node));
        let track = shop.layout.track_of[node] as usize;
        self.heads[track] = ready;
        self.keys.set(track, key(if self.by_arrival { ready.q6 } else { 0 }, rank));

        // A job that has been started stays so.
        let is_settled = shop.layout.plan.prefer == Some(Preference::Started) && rank == 0;
        if !self.unsettled.is_empty() && !is_settled {
            self.unsettled[shop.layout.describe(ready.node).job.index()].push(ready);
        }
    }
}

impl Queue for ByTrack {
    #[inline]
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        self.enter(shop, ready);
    }

    #[inline]
    fn select(&mut self, _: &Shop<'_>, draws: &mut Draws) -> Ready {
        self.heads[self.keys.find(draws.among(self.keys.ties()))]
    }

    #[inline]
    fn retire(&mut self, shop: &Shop<'_>, node: u32) {
        let track = shop.layout.track_of[node as usize] as usize;
        if self.heads[track].node == node {
            self.keys.set(track, EMPTY);
        }
        if !self.unsettled.is_empty() {
            // Each is entered again, at the end of the list, with its new rank.
            let job = shop.layout.describe(node).job.index();
            let stale = self.unsettled[job].len();
            for place in 0..stale {
                let ready = self.unsettled[job][place];
                if ready.node != node {
                    self.enter(shop, ready);
                }
            }
            self.unsettled[job].drain(..stale);
        }
    }
}
