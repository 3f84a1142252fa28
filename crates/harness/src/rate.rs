//! The simulated speed of the sampling loop.

use asm704::Symbol;
use heller::{Plan, Problem};
use ibm704::{Address, Machine, Stop};

use crate::bench::batches;
use crate::emulated::{Program, exist};
use crate::step::Step;
use crate::tuned::Tuned;
use crate::user::Fitted;
use crate::variant::Driver;
use crate::{Emulated, Error, cost};

/// "About a thousand job operation nodes per second", as the paper reports of its own program.
pub const PAPER_RATE: f64 = 1000.0;

/// The cycles that some samples took on the 704: every cycle of the sampling loop, and none of
/// loading or printing. A user's program has no prediction, steps or events, but has labels.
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
    /// The cycles at every label of a user's program, in the order of its listing.
    pub by_label: Vec<LabelCycles>,
}

/// The cycles of the instructions from one label of a user's program up to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LabelCycles {
    /// The label.
    pub label: String,
    /// What the emulator counted.
    pub cycles: u64,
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

/// Times samples 0 to `samples - 1` of the tuned program.
pub fn rate(problem: &Problem, plan: &Plan, samples: u64) -> Result<Rate, Error> {
    Emulated::new(problem, plan)?.rate(samples)
}

/// As [`rate`], over only as many of those samples as the 704 finishes within so many cycles. It is
/// `None` if that is not even one.
pub fn rate_within(
    problem: &Problem,
    plan: &Plan,
    samples: u64,
    cycles: u64,
) -> Result<Option<Rate>, Error> {
    const LEAST_CYCLES_OF_AN_INSTRUCTION: u64 = 2;
    exist(&(0..samples))?;
    let tuned = Tuned::sampling(problem, plan, Driver::Bench)?;
    let emulated = Emulated::tuned(problem, plan, tuned.clone());
    let mut machine = emulated.loaded.clone();
    let fits = |&sample: &u64| {
        let left = cycles.saturating_sub(machine.cycles()) / LEAST_CYCLES_OF_AN_INSTRUCTION;
        let ran = tuned.run(&mut machine, &(sample..sample + 1), |machine, _| machine.run(left));
        ran.is_ok() && machine.cycles() <= cycles
    };
    let finished = (0..samples).take_while(fits).count() as u64;
    (finished > 0).then(|| emulated.rate(finished)).transpose()
}

impl Emulated<'_> {
    /// Times samples 0 to `samples - 1`.
    pub fn rate(&self, samples: u64) -> Result<Rate, Error> {
        exist(&(0..samples))?;
        let mut rate = Rate {
            nodes: self.problem.nodes().len(),
            samples,
            cycles: 0,
            predicted_cycles: 0,
            by_step: Vec::new(),
            events: Vec::new(),
            by_label: Vec::new(),
        };
        match &self.program {
            Program::Tuned(tuned) => self.time_steps(tuned, &mut rate)?,
            Program::User(user) => self.time_labels(user, &mut rate)?,
        }
        Ok(rate)
    }

    fn time_steps(&self, tuned: &Tuned, rate: &mut Rate) -> Result<(), Error> {
        let mut machine = self.loaded.clone();
        let mut profiler = Profiler::new(Step::entries(tuned), Step::ALL.len());
        for batch in batches(0..rate.samples) {
            tuned.run(&mut machine, &batch, |machine, limit| profiler.run(machine, limit))?;
        }
        let counts =
            cost::count(tuned.design(), self.problem, &self.plan, 0..rate.samples, |_, _| {});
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
        (rate.cycles, rate.predicted_cycles) = (machine.cycles(), predicted.iter().sum());
        rate.by_step = Step::ALL.map(step_cycles).into();
        rate.events = counts.iter().map(event_count).collect();
        Ok(())
    }

    fn time_labels(&self, user: &Fitted<'_>, rate: &mut Rate) -> Result<(), Error> {
        let mut labels: Vec<_> = user.assembly.symbols().filter(|name| name.is_label()).collect();
        labels.sort_by_key(|label| (label.value(), label.line()));
        let nearest = |address| labels.partition_point(|label| label.value() <= address).max(1) - 1;
        let entries = (0..1 << 15).map(Address::new).map(|address| (address, nearest(address)));
        let mut profiler = Profiler::new(entries, labels.len());
        let mut machine = self.loaded.clone();
        for sample in 0..rate.samples {
            let table =
                user.run(&mut machine, sample, &mut |machine, limit| profiler.run(machine, limit))?;
            user.check(&machine, sample, &table)?;
        }
        rate.cycles = machine.cycles();
        let spent =
            |(label, cycles): (&Symbol, u64)| LabelCycles { label: label.name().into(), cycles };
        rate.by_label = labels.into_iter().zip(profiler.cycles).map(spent).collect();
        Ok(())
    }
}

/// Single-steps the machine, and charges each instruction to the account last entered.
struct Profiler {
    entered_at: Vec<Option<usize>>,
    account: usize,
    cycles: Vec<u64>,
}

impl Profiler {
    fn new(entries: impl Iterator<Item = (Address, usize)>, accounts: usize) -> Self {
        let mut entered_at = vec![None; 1 << 15];
        for (address, account) in entries {
            entered_at[usize::from(address.get())] = Some(account);
        }
        Self { entered_at, account: 0, cycles: vec![0; accounts] }
    }

    fn run(&mut self, machine: &mut Machine, limit: u64) -> Stop {
        for _ in 0..limit {
            self.account = self.entered_at[usize::from(machine.pc().get())].unwrap_or(self.account);
            let before = machine.cycles();
            let stop = machine.step();
            self.cycles[self.account] += machine.cycles() - before;
            if let Some(stop) = stop {
                return stop;
            }
        }
        Stop::Limit { at: machine.pc() }
    }
}
