//! The simulated speed of the sampling loop.

use heller::{Plan, Problem};

use crate::emulated::{Bench, batches};
use crate::step::{Profiler, Step};
use crate::{Emulated, Error, cost};

/// "About a thousand job operation nodes per second", as the paper reports of its own program.
pub const PAPER_RATE: f64 = 1000.0;

/// The cycles that some samples took on the 704: every cycle of the sampling loop, and none of
/// loading or printing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rate {
    /// The nodes in one schedule.
    pub nodes: usize,
    /// The schedules built.
    pub samples: u64,
    /// What the emulator counted.
    pub cycles: u64,
    /// What the cost model predicts from the reference's events.
    pub predicted_cycles: u64,
    /// The same two figures for each step.
    pub by_step: Vec<StepCycles>,
    /// The events behind the prediction.
    pub events: Vec<EventCount>,
}

/// The cycles of one step of the algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepCycles {
    /// The step, with the paper's numeral.
    pub step: &'static str,
    /// What the emulator counted.
    pub cycles: u64,
    /// What the cost model predicts.
    pub predicted_cycles: u64,
}

/// How often something happened in the reference, and what it costs the 704 each time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EventCount {
    /// The step in which it happened.
    pub step: &'static str,
    /// What happened.
    pub event: &'static str,
    /// How often.
    pub count: u64,
    /// Its price.
    pub cycles_each: u64,
}

impl Rate {
    /// Nodes scheduled in a second of the 704's time.
    pub fn nodes_per_second(&self) -> f64 {
        1.0 / (self.cycles_per_node() * ibm704::CYCLE.as_secs_f64())
    }

    /// Cycles of 12 microseconds for each node scheduled.
    pub fn cycles_per_node(&self) -> f64 {
        self.cycles as f64 / (self.nodes as f64 * self.samples as f64)
    }
}

/// Times samples 0 to `samples - 1` on the 704.
pub fn rate(problem: &Problem, plan: &Plan, samples: u64) -> Result<Rate, Error> {
    let emulated = Emulated::new(problem, plan)?;
    let mut profiler = Profiler::new(&emulated.program);
    let mut bench = Bench::new(&emulated);
    for batch in batches(0..samples) {
        bench.run(&batch, |machine, limit| profiler.run(machine, limit))?;
    }
    let counts = cost::count(&emulated, 0..samples, |_, _| {});
    let predicted = counts.cycles_by_step();
    let step_cycles = |step: Step| StepCycles {
        step: step.name(),
        cycles: profiler.cycles[step as usize],
        predicted_cycles: predicted[step as usize],
    };
    let event_count = |(step, event, count): (Step, cost::Event, u64)| EventCount {
        step: step.name(),
        event: event.name(),
        count,
        cycles_each: event.cycles(),
    };
    Ok(Rate {
        nodes: problem.nodes().len(),
        samples,
        cycles: bench.machine.cycles(),
        predicted_cycles: predicted.iter().sum(),
        by_step: Step::ALL.map(step_cycles).into(),
        events: counts.iter().map(event_count).collect(),
    })
}
