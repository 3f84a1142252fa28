//! The plain definition of a plan's schedules, against which faster engines are checked.

use std::ops::Range;

use crate::{Plan, Problem, Scheduler, Selector, Table, Tally};

/// The schedule that is sample number `sample`.
pub fn schedule(problem: &Problem, plan: &Plan, sample: u64) -> Table {
    let mut selector = Selector::new(plan, sample);
    Scheduler::new(problem)
        .finish(|so_far| selector.select(so_far).node)
        .expect("a selector selects ready nodes")
}

/// The schedule times of a range of samples.
pub fn sample(problem: &Problem, plan: &Plan, samples: Range<u64>) -> Tally {
    let mut tally = Tally::default();
    for sample in samples {
        tally.add(sample, schedule(problem, plan, sample).makespan());
    }
    tally
}
