//! A scheduler on an emulated 704: the tuned program, or a user's.

use std::ops::{ControlFlow, Range};

use heller::{NodeId, Plan, Problem, Stream, Table, Tally};
use ibm704::{Address, CoreSize, Image, Machine, Word};

use crate::bench::batches;
use crate::design::Design;
use crate::tuned::Tuned;
use crate::user::{Fitted, UserProgram};
use crate::variant::Driver;
use crate::{Error, layout};

/// What selects the nodes of one schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection<'a> {
    /// The plan, in the sample of this number.
    Sample(u64),
    /// This order. If it stops short, the table is left part way.
    Order(&'a [NodeId]),
}

/// A 704 with a scheduler and a problem in core. Each method runs a copy of it.
#[derive(Clone, Debug)]
pub struct Emulated<'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) plan: Plan,
    pub(crate) program: Program<'p>,
    pub(crate) loaded: Machine,
}

#[derive(Clone, Debug)]
pub(crate) enum Program<'p> {
    Tuned(Tuned),
    User(Fitted<'p>),
}

impl<'p> Emulated<'p> {
    /// Assembles the tuned program and lays the problem out, unless the 704 cannot hold it.
    pub fn new(problem: &'p Problem, plan: &Plan) -> Result<Self, Error> {
        Ok(Self::tuned(problem, plan, Tuned::sampling(problem, plan, Driver::Bench)?))
    }

    pub(crate) fn tuned(problem: &'p Problem, plan: &Plan, tuned: Tuned) -> Self {
        let loaded = load(&layout::image(&tuned, problem, plan));
        Self { problem, plan: *plan, program: Program::Tuned(tuned), loaded }
    }

    /// The same with a program of the user's. A schedule that it builds is checked to be feasible,
    /// and only [`diff`](crate::diff) asks that it be the plan's.
    pub fn with_program(
        problem: &'p Problem,
        plan: &Plan,
        program: &UserProgram,
    ) -> Result<Self, Error> {
        let (fitted, image) = program.fit(problem, plan)?;
        Ok(Self { problem, plan: *plan, program: Program::User(fitted), loaded: load(&image) })
    }

    /// The address of a name in the program's listing.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        match &self.program {
            Program::Tuned(tuned) => tuned.assembly.symbol(name),
            Program::User(user) => user.assembly.symbol(name),
        }
    }

    /// Changes a word of the program, to see what comes of it. A replayed order has a program of
    /// its own, and is not affected.
    pub fn patch(&mut self, address: Address, word: Word) {
        self.loaded.write(address, word);
    }

    /// Builds one schedule and reads its table.
    pub fn schedule(&self, selection: Selection<'_>) -> Result<Table, Error> {
        let mut machine = self.loaded.clone();
        match selection {
            Selection::Order(order) => self.replay(order, None),
            Selection::Sample(sample) => {
                let table = self.table_of(&mut machine, sample)?;
                self.check(&machine, sample, &table).map(|()| table)
            }
        }
    }

    /// Builds one schedule, and shows the table after step (i) and after each node.
    pub fn steps(
        &self,
        selection: Selection<'_>,
        mut show: impl FnMut(Option<NodeId>, &Table),
    ) -> Result<(), Error> {
        let show = &mut |node, table: &Table| {
            show(node, table);
            ControlFlow::Continue(())
        };
        match selection {
            Selection::Order(order) => self.replay(order, Some(show)).map(drop),
            Selection::Sample(sample) => self.watch(sample, show),
        }
    }

    /// The schedule times of a range of samples.
    pub fn sample(&self, samples: Range<u64>) -> Result<Tally, Error> {
        exist(&samples)?;
        let (mut machine, mut tally) = (self.loaded.clone(), Tally::default());
        match &self.program {
            Program::Tuned(tuned) => {
                for batch in batches(samples) {
                    tuned.run(&mut machine, &batch, Machine::run)?;
                    batch
                        .zip(tuned.log(&machine))
                        .for_each(|(sample, time)| tally.add(sample, time));
                }
            }
            Program::User(user) => {
                for sample in samples {
                    let table = user.run(&mut machine, sample, &mut Machine::run)?;
                    user.check(&machine, sample, &table)?;
                    tally.add(sample, table.makespan());
                }
            }
        }
        Ok(tally)
    }

    /// Builds a schedule on a machine that may have built others.
    pub(crate) fn table_of(&self, machine: &mut Machine, sample: u64) -> Result<Table, Error> {
        let samples = sample..sample.saturating_add(1);
        exist(&samples)?;
        match &self.program {
            Program::Tuned(tuned) => {
                tuned.run(machine, &samples, Machine::run).map(|()| layout::table(tuned, machine))
            }
            Program::User(user) => user.run(machine, sample, &mut Machine::run),
        }
    }

    /// Takes nothing on trust from a user's program.
    pub(crate) fn check(&self, machine: &Machine, sample: u64, table: &Table) -> Result<(), Error> {
        match &self.program {
            Program::Tuned(_) => Ok(()),
            Program::User(user) => user.check(machine, sample, table),
        }
    }

    pub(crate) fn watch(&self, sample: u64, show: Show<'_>) -> Result<(), Error> {
        exist(&(sample..sample.saturating_add(1)))?;
        let machine = &mut self.loaded.clone();
        match &self.program {
            Program::Tuned(tuned) => tuned.watch(machine, sample, show),
            Program::User(user) => user.watch(machine, sample, show),
        }
    }

    fn replay(&self, order: &[NodeId], show: Option<Show<'_>>) -> Result<Table, Error> {
        let not_ready = |node| Error::NotReady(self.problem.node(node).name.clone());
        // A longer order must repeat a node, and would not fit the list.
        if let Some(&extra) = order.get(self.problem.nodes().len()) {
            return Err(not_ready(extra));
        }
        let replay = Tuned::new(Design::replaying(self.problem)?, &self.plan);
        let machine = &mut load(&layout::image(&replay, self.problem, &self.plan));
        for (address, word) in layout::order(&replay, order) {
            machine.write(address, word);
        }
        let ran = match show {
            Some(show) => replay.watch(machine, 0, show),
            None => replay.run(machine, &(0..1), Machine::run),
        };
        match (ran, replay.selected(machine)) {
            (Err(Error::Stopped(stop)), Some(node)) if stop.at() == replay.at("UNREDY") => {
                Err(not_ready(node))
            }
            (ran, _) => ran.map(|()| layout::table(&replay, machine)),
        }
    }
}

/// Is shown the node just scheduled, or none after step (i), and the table. It says whether to go on.
pub(crate) type Show<'a> = &'a mut dyn FnMut(Option<NodeId>, &Table) -> ControlFlow<()>;

fn load(image: &Image) -> Machine {
    let mut machine = Machine::new(CoreSize::K32);
    machine.load(image).expect("32K has every address");
    machine
}

pub(crate) fn exist(samples: &Range<u64>) -> Result<(), Error> {
    if samples.end > Stream::SAMPLES { Err(Error::NoSuchSample) } else { Ok(()) }
}
