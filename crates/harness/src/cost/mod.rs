//! The cost model: the 704's cycles, predicted from what happens in the native reference.
//!
//! Nothing here runs the emulator or reads the program. The reference builds each schedule, these
//! modules count its events, and [`Event`] prices them.

mod columns;
mod event;
mod list;
mod queue;
mod rules;

use std::ops::Range;

use heller::{NodeId, Plan, Problem, Scheduler, Selector, Time};

pub(crate) use self::event::Event;
use self::queue::Queue;
use crate::bench::batches;
use crate::step::{ByStep, Step};
use crate::tuned::Tuned;
use crate::variant::Chooser;

/// How often each event happened in each step.
pub(crate) struct Counts([[u64; Event::ALL.len()]; Step::ALL.len()]);

impl Counts {
    /// `times` is a number, or a condition for counting one.
    fn add(&mut self, step: Step, event: Event, times: impl TryInto<u64>) {
        self.0[step as usize][event as usize] += times.try_into().unwrap_or_default();
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Step, Event, u64)> {
        let of_step = move |step| {
            Event::ALL
                .iter()
                .map(move |&event| (step, event, self.0[step as usize][event as usize]))
        };
        Step::ALL.into_iter().flat_map(of_step).filter(|&(_, _, count)| count > 0)
    }

    pub(crate) fn cycles_by_step(&self) -> ByStep {
        let mut cycles = ByStep::default();
        for (step, event, count) in self.iter() {
            cycles[step as usize] += count * event.cycles();
        }
        cycles
    }
}

/// The successors that a node is about to make ready.
struct Freed {
    earlier: Vec<NodeId>,
    last: Option<NodeId>,
}

/// Runs the reference over these samples, showing each finished schedule.
pub(crate) fn count(
    program: &Tuned,
    problem: &Problem,
    plan: &Plan,
    samples: Range<u64>,
    mut show: impl FnMut(u64, &Scheduler<'_>),
) -> Counts {
    let mut counts = Counts([[0; _]; _]);
    for batch in batches(samples) {
        counts.add(Step::Best, Event::Batch, 1);
        let mut best = Time::MAX;
        for sample in batch {
            let finished = count_sample(program, problem, plan, sample, &mut counts);
            let time = finished.table().makespan();
            counts.add(Step::Best, Event::Logged, 1);
            counts.add(Step::Best, Event::NewBest, time < best);
            best = best.min(time);
            show(sample, &finished);
        }
    }
    counts
}

fn count_sample<'p>(
    program: &Tuned,
    problem: &'p Problem,
    plan: &Plan,
    sample: u64,
    counts: &mut Counts,
) -> Scheduler<'p> {
    let mut so_far = Scheduler::new(problem);
    let mut selector = Selector::new(plan, sample);

    counts.add(Step::Seed, Event::Seed, 1);
    columns::initialise(program, counts);
    let mut queue =
        (program.variant.chooser == Chooser::Queue).then(|| Queue::begin(&so_far, counts));
    if queue.is_none() {
        list::begin(&so_far, counts);
    }

    while !so_far.ready().is_empty() {
        let choice = selector.select(&so_far);
        match (&mut queue, program.variant.chooser) {
            (Some(queue), _) => queue.select(choice, counts),
            (None, Chooser::Random) => list::select_at_random(choice, counts),
            (None, _) => rules::select(program, plan, &so_far, choice, counts),
        }
        let freed = columns::place(program, &so_far, choice.node, counts);
        so_far.place(choice.node).expect("a selector selects ready nodes");
        match &mut queue {
            Some(queue) => queue.admit(&so_far, &freed, counts),
            None => list::admit(&so_far, &freed, counts),
        }
    }
    columns::latest(program, &so_far, counts);
    so_far
}
