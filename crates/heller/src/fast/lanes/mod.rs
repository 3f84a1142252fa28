//! Thirty-two samples at a time, one in each lane of a vector of 16-bit numbers.
//!
//! Every sample places the same number of nodes, so the lanes keep in step. What differs between
//! them is held in rows: see [`rows`] and [`board`].

mod board;
mod chained;
mod general;
mod listed;
mod narrow;
mod random;
mod rows;
mod streams;

use std::ops::Range;

use super::layout::Layout;
use super::scalar;
use super::vector::{Kernel, LANES, Vector, Vectors};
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

#[derive(Debug)]
enum Method {
    Random(Chains),
    Chained(Chains),
    General,
}

/// A problem and a plan, laid out for lanes.
#[derive(Debug)]
pub(super) struct Lanes {
    narrow: Narrow,
    method: Method,
    vectors: Vectors,
}

fn knob(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

impl Lanes {
    /// Unless a sample at a time would be quicker.
    pub(super) fn new(layout: &Layout<'_>, vectors: Vectors) -> Option<Self> {
        let narrow = Narrow::new(layout)?;
        let at_random = narrow.rule.is_none() && !narrow.prefers;
        let few = |chains: &Chains| chains.firsts.len() + narrow.machines / 2 <= knob("FEW", 64);
        let method = match Chains::new(layout, &narrow).filter(few) {
            Some(chains) if at_random => Method::Random(chains),
            Some(chains) if chains.firsts.len() == layout.tracks => Method::Chained(chains),
            _ if layout.tracks <= knob("TRACKS", 512) => Method::General,
            _ => return None,
        };
        let mut trial = layout.problem.horizon().ticks();
        if trial >= narrow.ceiling.into() {
            scalar::run(layout, 0..1, |_, _, _| (), |_, time| trial = time);
        }
        (trial < narrow.ceiling.into()).then_some(Self { narrow, method, vectors })
    }

    pub(super) fn sample(&self, layout: &Layout<'_>, samples: Range<u64>, counter: &mut Counter) {
        let Self { narrow, vectors, .. } = self;
        let work = Work { layout, narrow, samples, counter };
        match &self.method {
            Method::Random(chains) => vectors.run((work, Random::new(narrow, chains))),
            Method::Chained(chains) => vectors.run((work, Chained::new(narrow, chains))),
            Method::General => vectors.run((work, General::new(narrow))),
        }
    }
}

struct Work<'a> {
    layout: &'a Layout<'a>,
    narrow: &'a Narrow,
    samples: Range<u64>,
    counter: &'a mut Counter,
}

impl<B: Batch> Kernel for (Work<'_>, B) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Work { layout, narrow, samples, counter }, mut batch) = self;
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
    scalar::run(layout, sample..sample + 1, |_, _, _| (), |sample, time| counter.add(sample, time));
}
