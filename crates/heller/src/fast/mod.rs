//! The tuned engine. It gives exactly the schedules of [`reference`](crate::reference).

mod layout;
mod scalar;

use std::ops::Range;

use crate::tally::Counter;
use crate::{Plan, Problem, Row, Stream, Table, Tally, Time};
use layout::Layout;

/// The schedule that is sample number `sample`: what
/// [`reference::schedule`](crate::reference::schedule) gives, without its scan of the ready nodes.
pub fn schedule(problem: &Problem, plan: &Plan, sample: u64) -> Table {
    let mut rows = vec![Row::default(); problem.nodes().len()];
    let mut placed_on = vec![0; problem.machine_count()];
    let layout = Layout::new(problem, plan);
    let sample = sample % Stream::SAMPLES;
    let record = |node: u32, start, finish| {
        let q5 = &mut placed_on[layout.nodes[node as usize].machine as usize];
        *q5 += 1;
        rows[node as usize] = Row { q3: -1, q5: *q5, q6: Time::new(start), q7: Time::new(finish) };
    };
    scalar::run(&layout, sample..sample + 1, record, |_, _| ());
    Table { rows }
}

/// Draws the schedule times of a plan quickly. Threads may share one.
#[derive(Debug)]
pub struct Sampler<'p> {
    layout: Layout<'p>,
}

impl<'p> Sampler<'p> {
    /// Lays the problem out for the quickest way to follow this plan.
    pub fn new(problem: &'p Problem, plan: &Plan) -> Self {
        Self { layout: Layout::new(problem, plan) }
    }

    /// The schedule times of a range of samples, drawn on this thread. Sample numbers stop at
    /// [`Stream::SAMPLES`].
    pub fn sample(&self, samples: Range<u64>) -> Tally {
        let samples = samples.start..samples.end.min(Stream::SAMPLES);
        let mut counter = Counter::new();
        scalar::run(&self.layout, samples, |_, _, _| (), |sample, time| counter.add(sample, time));
        counter.finish()
    }
}
