//! The cost model: the 704's cycles, predicted from what happens in the native reference.
//!
//! Nothing here runs the emulator or reads the program. The reference builds each schedule, these
//! modules count its events, and [`Event`] prices them.

mod calendar;
mod columns;
mod event;
mod list;
mod queue;
mod rules;

use std::ops::Range;

use heller::{Choice, NodeId, Plan, Problem, Scheduler, Selector, Time};

use self::calendar::Calendar;
pub(crate) use self::event::Event;
use self::queue::Queue;
pub(crate) use self::rules::least_sifting;
use crate::bench::batches;
use crate::design::Design;
use crate::step::{ByStep, Step};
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
    design: Design,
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
            let mut selector = Selector::new(plan, sample);
            let select = &mut |so_far: &Scheduler<'_>| selector.select(so_far);
            let finished = count_sample(design, problem, plan, select, &mut counts);
            let time = finished.table().makespan();
            counts.add(Step::Best, Event::Logged, 1);
            counts.add(Step::Best, Event::NewBest, time < best);
            best = best.min(time);
            show(sample, &finished);
        }
    }
    counts
}

/// The cycles of the one schedule in which these choices are made.
pub(crate) fn of_choices(
    design: Design,
    problem: &Problem,
    plan: &Plan,
    choices: &[Choice],
) -> u64 {
    let (mut counts, mut choices) = (Counts([[0; _]; _]), choices.iter());
    let select = &mut |_: &Scheduler<'_>| *choices.next().expect("each node has its choice");
    count_sample(design, problem, plan, select, &mut counts);
    counts.cycles_by_step().iter().sum()
}

/// How the program keeps its ready nodes.
enum Ready {
    List,
    Queue(Queue),
    Calendar(Calendar),
}

fn count_sample<'p>(
    design: Design,
    problem: &'p Problem,
    plan: &Plan,
    select: &mut dyn FnMut(&Scheduler<'_>) -> Choice,
    counts: &mut Counts,
) -> Scheduler<'p> {
    let mut so_far = Scheduler::new(problem);
    counts.add(Step::Seed, Event::Seed, 1);
    columns::initialise(design, counts);
    let mut ready = match design.variant.chooser {
        Chooser::Queue => Ready::Queue(Queue::begin(&so_far, counts)),
        Chooser::Calendar(days) => Ready::Calendar(Calendar::begin(design, days, &so_far, counts)),
        Chooser::Random | Chooser::Rules | Chooser::Replay => {
            list::begin(&so_far, counts);
            Ready::List
        }
    };

    while !so_far.ready().is_empty() {
        let choice = select(&so_far);
        match &mut ready {
            Ready::Queue(queue) => queue.select(choice, counts),
            Ready::Calendar(calendar) => calendar.select(plan, &so_far, choice, counts),
            Ready::List if design.variant.chooser == Chooser::Rules => {
                rules::select(design, plan, &so_far, choice, counts);
            }
            Ready::List => list::select_at_random(design, choice, counts),
        }
        let freed = columns::place(design, &so_far, choice.node, counts);
        so_far.place(choice.node).expect("a selector selects ready nodes");
        match &mut ready {
            Ready::Queue(queue) => queue.admit(&so_far, &freed, counts),
            Ready::Calendar(calendar) => calendar.admit(&so_far, &freed, counts),
            Ready::List => list::admit(&so_far, &freed, counts),
        }
    }
    columns::latest(design, &so_far, counts);
    so_far
}
