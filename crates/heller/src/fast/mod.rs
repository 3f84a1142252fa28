//! The tuned engine. It gives exactly the schedules of [`reference`](crate::reference).
//!
//! A [`Layout`] rearranges the problem, and a [`Method`] is the quickest way to sample it: in the
//! [`lanes`] of a [`vector`] where they support the problem and the plan, and otherwise in
//! [`scalar`] code, which serves every case.

mod lanes;
mod layout;
mod method;
mod scalar;
mod vector;

use std::ops::Range;

use crate::tally::Counter;
use crate::{Plan, Problem, Stream, Table, Tally};
use layout::Layout;
use method::Method;
pub use vector::Vectors;

/// The schedule that is sample number `sample`: what
/// [`reference::schedule`](crate::reference::schedule) gives, without its scan of the ready nodes.
pub fn schedule(problem: &Problem, plan: &Plan, sample: u64) -> Table {
    scalar::schedule(&Layout::new(problem, plan), sample)
}

/// Draws the schedule times of a plan quickly. Threads may share one.
///
/// ```
/// # let problem = heller::Recipe::new(heller::Shape::Complex, 4, 3).generate()?;
/// use heller::{Plan, Sampler, reference};
///
/// let plan = Plan::default();
/// let tally = Sampler::new(&problem, &plan).sample(0..500);
/// assert_eq!(tally, reference::sample(&problem, &plan, 0..500));
/// # Ok::<(), heller::ProblemError>(())
/// ```
#[derive(Debug)]
pub struct Sampler<'p> {
    layout: Layout<'p>,
    vectors: Vectors,
    method: Method,
}

impl<'p> Sampler<'p> {
    /// Lays the problem out for the quickest way to follow this plan.
    pub fn new(problem: &'p Problem, plan: &Plan) -> Self {
        Self::with_vectors(problem, plan, Vectors::best())
    }

    /// As [`new`](Self::new), with these vector instructions, or portable ones if the CPU lacks them.
    pub fn with_vectors(problem: &'p Problem, plan: &Plan, vectors: Vectors) -> Self {
        let vectors = if vectors.is_available() { vectors } else { Vectors::Portable };
        let layout = Layout::new(problem, plan);
        let method = Method::choose(&layout, vectors);
        log::debug!("bias {}: method {}, vectors {}", plan.bias, method.name(), vectors.name());
        Self { layout, vectors, method }
    }

    /// The schedule times of a range of samples, drawn on this thread. Sample numbers stop at
    /// [`Stream::SAMPLES`].
    pub fn sample(&self, samples: Range<u64>) -> Tally {
        self.sample_until(samples, &|| false)
    }

    /// The tally is incomplete once `give_up` has been true.
    pub(crate) fn sample_until(&self, samples: Range<u64>, give_up: &dyn Fn() -> bool) -> Tally {
        let (layout, samples) = (&self.layout, samples.start..samples.end.min(Stream::SAMPLES));
        let mut counter = Counter::new();
        self.method.sample(self.vectors, Work { layout, samples, counter: &mut counter, give_up });
        counter.finish()
    }
}

/// Samples to draw, and where to count their times.
struct Work<'a> {
    layout: &'a Layout<'a>,
    samples: Range<u64>,
    counter: &'a mut Counter,
    /// Asked now and then during a long schedule.
    give_up: &'a dyn Fn() -> bool,
}

#[cfg(test)]
mod tests;
