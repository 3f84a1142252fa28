//! Running a machine under watch.

use std::collections::{BTreeSet, VecDeque};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use asm704::Assembly;
use ibm704::{Address, Devices, Machine, Stop, Word};

use crate::endless::LoopFinder;
use crate::names::Names;
use crate::place::Place;
use crate::profile::{Costs, Profile};
use crate::step::{self, Step};

/// How many instructions the history holds.
pub(crate) const HISTORY: usize = 1000;

/// The breakpoints, history and profile of one machine's run.
pub struct Debugger<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) breakpoints: BTreeSet<Address>,
    pub(crate) watched: BTreeSet<Place>,
    pub(crate) history: VecDeque<Step>,
    costs: Costs,
    trace: Option<Trace<'a>>,
    interrupt: Option<&'a AtomicBool>,
    /// How many more instructions may run.
    allowance: u64,
    stop: Option<Stop>,
}

struct Trace<'a> {
    sink: &'a mut dyn Write,
    lines: u64,
    limit: u64,
}

/// Why running came to an end.
pub(crate) enum Pause {
    Stopped(Stop),
    Interrupted,
    Endless,
    Breakpoint,
    Changed {
        place: Place,
        before: Word,
        after: Word,
        by: Address,
    },
    /// What was asked for has been done.
    Arrived,
}

impl Default for Debugger<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Debugger<'a> {
    /// A debugger with no names, trace or limit.
    pub fn new() -> Self {
        Self {
            names: Names::default(),
            breakpoints: BTreeSet::new(),
            watched: BTreeSet::new(),
            history: VecDeque::with_capacity(HISTORY),
            costs: Costs::new(),
            trace: None,
            interrupt: None,
            allowance: u64::MAX,
            stop: None,
        }
    }

    /// Uses a program's names and cards. It does not load the program.
    pub fn with_program(self, program: &'a Assembly) -> Self {
        Self { names: Names::of(program), ..self }
    }

    /// Writes a line for each of the first `limit` instructions, with what it changed.
    pub fn with_trace(self, sink: &'a mut dyn Write, limit: u64) -> Self {
        Self { trace: Some(Trace { sink, lines: 0, limit }), ..self }
    }

    /// Runs at most this many instructions in all.
    pub fn with_limit(self, instructions: u64) -> Self {
        Self { allowance: instructions, ..self }
    }

    /// Pauses after every instruction while the flag is raised.
    pub fn with_interrupt(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Runs until the machine stops, the limit is reached, the interrupt flag is raised, a
    /// breakpoint or watchpoint is met, or a loop comes round with nothing changed.
    /// [`stop`](Self::stop) then tells the first two from the rest.
    ///
    /// It fails only if the trace cannot be written.
    pub fn run(&mut self, machine: &mut Machine, devices: &mut dyn Devices) -> io::Result<()> {
        self.run_until(machine, devices, |_, _, _| Ok(false)).map(drop)
    }

    /// What ended the last run, if it was the machine or the limit.
    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    /// The cost of all that has run so far.
    pub fn profile(&self) -> Profile {
        self.costs.profile(&self.names)
    }

    /// Runs at least one instruction, so that a breakpoint can be left. `arrived` sees each step.
    pub(crate) fn run_until(
        &mut self,
        machine: &mut Machine,
        devices: &mut dyn Devices,
        mut arrived: impl FnMut(&Step, &Machine, &Names<'_>) -> io::Result<bool>,
    ) -> io::Result<Pause> {
        let mut loops = LoopFinder::default();
        let pause = loop {
            if self.allowance == 0 {
                break Pause::Stopped(Stop::Limit { at: machine.pc() });
            }
            let (step, stop) = Step::take(machine, devices);
            let mut pause = None;
            if let Some(step) = &step {
                self.record(step)?;
                let arrived = arrived(step, machine, &self.names)?;
                pause = self.check(step, machine).or(arrived.then_some(Pause::Arrived));
                pause =
                    pause.or_else(|| loops.has_come_round(step, machine).then_some(Pause::Endless));
            }
            if let Some(pause) = stop.map(Pause::Stopped).or(pause) {
                break pause;
            }
        };
        self.stop = if let Pause::Stopped(stop) = &pause { Some(stop.clone()) } else { None };
        if let Some(trace) = &mut self.trace {
            trace.sink.flush()?;
        }
        Ok(pause)
    }

    fn record(&mut self, step: &Step) -> io::Result<()> {
        self.allowance -= 1;
        self.costs.add(step);
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        self.history.push_back(*step);
        let Some(Trace { sink, lines, limit }) = &mut self.trace else { return Ok(()) };
        if *lines == 0 {
            writeln!(sink, "{}", step::HEADING)?;
        }
        *lines += 1;
        if lines <= limit {
            sink.write_all(step.describe(&self.names).as_bytes())?;
        } else if *lines - 1 == *limit {
            writeln!(sink, "the trace ends at its limit of {limit} instructions")?;
        }
        Ok(())
    }

    fn check(&self, step: &Step, machine: &Machine) -> Option<Pause> {
        if !self.watched.is_empty()
            && let Some((place, before, after)) =
                step.changes().find(|(place, ..)| self.watched.contains(place))
        {
            return Some(Pause::Changed { place, before, after, by: step.at });
        }
        if self.breakpoints.contains(&machine.pc()) {
            return Some(Pause::Breakpoint);
        }
        let is_raised = self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed));
        is_raised.then_some(Pause::Interrupted)
    }
}
