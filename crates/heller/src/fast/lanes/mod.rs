//! Thirty-two samples at a time, one in each lane of a vector of 16-bit numbers.
//!
//! Every sample places the same number of nodes, so the lanes keep in step. What differs between
//! them is held in rows: see [`rows`] and [`board`]. [`listed`] uses lanes only for its draws.

mod board;
mod chained;
mod general;
mod listed;
mod narrow;
mod random;
mod rows;
mod streams;

use super::layout::Layout;
use super::vector::{Kernel, LANES, Vector, Vectors};
use super::{Work, scalar};
use crate::tally::Counter;
use chained::Chained;
use general::General;
pub(super) use listed::Listed;
use narrow::{Chains, Narrow};
use random::Random;
use streams::Streams;

/// A way to schedule a sample in every lane.
trait Batch {
    /// Gives the schedule times.
    fn schedule<V: Vector>(&mut self, streams: Streams<V>) -> V;
}

/// Which [`Batch`] does the work.
#[derive(Debug)]
pub(super) enum Kind {
    Random(Chains),
    Chained(Chains),
    General,
}

/// A problem and a plan, laid out for lanes.
#[derive(Debug)]
pub(super) struct Lanes {
    narrow: Narrow,
    pub(super) kind: Kind,
}

impl Lanes {
    /// Unless the problem's numbers, or a trial sample's times, do not fit in a lane.
    pub(super) fn new(layout: &Layout<'_>) -> Option<Self> {
        let narrow = Narrow::new(layout)?;
        let kind = match Chains::new(layout, &narrow) {
            Some(chains) if layout.is_purely_random() && Random::fits(&narrow, &chains) => {
                Kind::Random(chains)
            }
            Some(chains) if chains.spans.len() == layout.tracks => Kind::Chained(chains),
            _ => Kind::General,
        };
        let mut trial = layout.problem.horizon().ticks();
        if trial >= narrow.ceiling.into() {
            scalar::run(layout, 0..1, |_, _, _| (), |_, time| trial = time);
        }
        (trial < narrow.ceiling.into()).then_some(Self { narrow, kind })
    }

    pub(super) fn sample(&self, vectors: Vectors, work: Work<'_>) {
        let narrow = &self.narrow;
        match &self.kind {
            Kind::Random(chains) => vectors.run((work, narrow, Random::new(narrow, chains))),
            Kind::Chained(chains) => vectors.run((work, narrow, Chained::new(narrow, chains))),
            Kind::General => vectors.run((work, narrow, General::new(narrow))),
        }
    }
}

impl<B: Batch> Kernel for (Work<'_>, &Narrow, B) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Work { layout, samples, counter }, narrow, mut batch) = self;
        for first in samples.clone().step_by(LANES) {
            let times = batch.schedule(Streams::<V>::new(narrow.seed, first)).row();
            for (sample, time) in (first..samples.end).zip(times.0) {
                if time < narrow.ceiling {
                    counter.add(sample, time.into());
                } else {
                    redo(layout, sample, counter);
                }
            }
        }
    }
}

/// Schedules with full-width times a sample that outgrew its lane.
#[cold]
fn redo(layout: &Layout<'_>, sample: u64, counter: &mut Counter) {
    Work { layout, samples: sample..sample + 1, counter }.in_scalar_code();
}
