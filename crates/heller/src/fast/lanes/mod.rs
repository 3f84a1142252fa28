//! Thirty-two samples at a time, one in each lane of a vector of 16-bit numbers.
//!
//! Every sample places the same number of nodes, so the lanes keep in step. What differs between
//! them is held in rows: see [`rows`] and [`board`]. [`listed`] uses lanes only for its draws.

mod board;
mod branching;
mod chained;
mod listed;
mod problem;
mod random;
mod rows;
mod streams;

use super::layout::Layout;
use super::vector::{Kernel, LANES, Vector, Vectors};
use super::{Work, scalar};
use crate::Time;
use branching::Branching;
use chained::Chained;
pub(super) use listed::Listed;
use problem::{Chains, LaneProblem};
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
    Branching,
}

/// A problem and a plan, laid out for lanes.
#[derive(Debug)]
pub(super) struct Lanes {
    problem: LaneProblem,
    pub(super) kind: Kind,
}

impl Lanes {
    /// Unless the problem's numbers, or a trial sample's times, do not fit in a lane.
    pub(super) fn new(layout: &Layout<'_>) -> Option<Self> {
        let problem = LaneProblem::new(layout)?;
        let kind = match Chains::new(layout, &problem) {
            Some(chains) if layout.is_purely_random() && Random::fits(&problem, &chains) => {
                Kind::Random(chains)
            }
            Some(chains) if chains.spans.len() == problem.tracks => Kind::Chained(chains),
            _ => Kind::Branching,
        };
        let fits = |time: Time| time.ticks() < problem.ceiling.into();
        (fits(layout.problem.horizon()) || fits(scalar::schedule(layout, 0).makespan()))
            .then_some(Self { problem, kind })
    }

    pub(super) fn sample(&self, vectors: Vectors, work: Work<'_>) {
        let problem = &self.problem;
        match &self.kind {
            Kind::Random(chains) => vectors.run((work, problem, Random::new(problem, chains))),
            Kind::Chained(chains) => vectors.run((work, problem, Chained::new(problem, chains))),
            Kind::Branching => vectors.run((work, problem, Branching::new(problem))),
        }
    }
}

impl<B: Batch> Kernel for (Work<'_>, &LaneProblem, B) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Work { layout, samples, counter, give_up }, problem, mut batch) = self;
        for first in samples.clone().step_by(LANES) {
            let times = batch.schedule(Streams::<V>::new(problem.seed, first)).row();
            for (sample, time) in (first..samples.end).zip(times.0) {
                if time < problem.ceiling {
                    counter.add(sample, time.into());
                } else {
                    std::hint::cold_path();
                    scalar::sample(Work { layout, samples: sample..sample + 1, counter, give_up });
                }
            }
        }
    }
}
