//! The scheduler on an emulated 704.

use std::ops::{ControlFlow, Range};

use heller::{NodeId, Plan, Problem, Record, Stream, Table, Tally, Time};
use ibm704::{Address, CoreSize, Machine, Stop, Word};

use crate::program::Program;
use crate::sizes::BATCH;
use crate::variant::{Driver, Variant};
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

/// A 704 with the scheduler and a problem in core. Each method runs a copy of it.
#[derive(Clone, Debug)]
pub struct Emulated<'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) plan: Plan,
    pub(crate) program: Program,
    loaded: Machine,
}

/// A 704 that takes batches of samples, one after another.
pub(crate) struct Bench<'e> {
    emulated: &'e Emulated<'e>,
    pub(crate) machine: Machine,
}

/// Divides samples as the bench driver's log requires.
pub(crate) fn batches(samples: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let end = samples.end;
    samples.step_by(BATCH as usize).map(move |first| first..end.min(first.saturating_add(BATCH)))
}

impl<'p> Emulated<'p> {
    /// Assembles the program and lays the problem out, unless the 704 cannot hold it.
    pub fn new(problem: &'p Problem, plan: &Plan) -> Result<Self, Error> {
        Self::with_variant(problem, plan, Variant::sampling(problem, plan, Driver::Bench))
    }

    fn with_variant(problem: &'p Problem, plan: &Plan, variant: Variant) -> Result<Self, Error> {
        let program = Program::new(problem, plan, variant)?;
        let mut loaded = Machine::new(CoreSize::K32);
        loaded.load(&layout::image(&program, problem, plan)).expect("32K has every address");
        Ok(Self { problem, plan: *plan, program, loaded })
    }

    /// The address of a name in the program's listing.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        self.program.assembly.symbol(name)
    }

    /// Changes a word of the program, to see what comes of it. A replayed order has a program of
    /// its own, and is not affected.
    pub fn patch(&mut self, address: Address, word: Word) {
        self.loaded.write(address, word);
    }

    /// Builds one schedule and reads its table.
    pub fn schedule(&self, selection: Selection<'_>) -> Result<Table, Error> {
        self.with_selection(selection, |engine, sample| Bench::new(engine).table_of(sample))
    }

    /// Builds one schedule, and shows the table after step (i) and after each node.
    pub fn steps(
        &self,
        selection: Selection<'_>,
        mut show: impl FnMut(Option<NodeId>, &Table),
    ) -> Result<(), Error> {
        self.with_selection(selection, |engine, sample| {
            engine.watch_steps(sample, |node, table| {
                show(node, table);
                ControlFlow::Continue(())
            })
        })
    }

    /// The schedule times of a range of samples.
    pub fn sample(&self, samples: Range<u64>) -> Result<Tally, Error> {
        let (mut bench, mut tally) = (Bench::new(self), Tally::default());
        for batch in batches(samples) {
            bench.run(&batch, Machine::run)?;
            batch.zip(bench.log()).for_each(|(sample, time)| tally.add(sample, time));
        }
        Ok(tally)
    }

    /// Hands over the engine and the sample number that make this selection.
    fn with_selection<T>(
        &self,
        selection: Selection<'_>,
        run: impl FnOnce(&Emulated<'_>, u64) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let order = match selection {
            Selection::Sample(sample) => return run(self, sample),
            Selection::Order(order) => order,
        };
        // A longer order must repeat a node, and would not fit the list.
        if let Some(&extra) = order.get(self.program.sizes.nodes) {
            return Err(self.not_ready(extra));
        }
        let mut replay =
            Self::with_variant(self.problem, &self.plan, Variant::replaying(self.problem))?;
        for (address, word) in layout::order(&replay.program, order) {
            replay.loaded.write(address, word);
        }
        run(&replay, 0)
    }

    /// Single-steps one schedule, reading the table each time that the program is between nodes.
    pub(crate) fn watch_steps(
        &self,
        sample: u64,
        mut show: impl FnMut(Option<NodeId>, &Table) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let [select, place, done] = ["SELECT", "PLACE", "DONE"].map(|name| self.program.at(name));
        let mut bench = Bench::new(self);
        bench.ask_for(&(sample..sample.saturating_add(1)))?;
        let machine = &mut bench.machine;
        // The outer option says whether there is anything new to show.
        let mut unshown = Some(None);
        for _ in 0..self.patience(1) {
            let pc = machine.pc();
            if pc == place {
                unshown = self.node_in_index_1(machine).map(Some);
            } else if (pc == select || pc == done)
                && let Some(node) = unshown.take()
                && show(node, &layout::table(&self.program, machine)).is_break()
            {
                return Ok(());
            }
            if let Some(stop) = machine.step() {
                return self.expect_pause(stop, machine);
            }
        }
        Err(Error::Stopped(Stop::Limit { at: machine.pc() }))
    }

    fn node_in_index_1(&self, machine: &Machine) -> Option<NodeId> {
        self.problem.ids().nth(usize::from(machine.index(1)).checked_sub(1)?)
    }

    /// Far more instructions than a sound program needs, so that a damaged one cannot run for ever.
    fn patience(&self, samples: u64) -> u64 {
        let sizes = self.program.sizes;
        let (nodes, width) = (sizes.nodes as u64, sizes.width as u64);
        let selecting = 400 + 200 * width + 4 * width * width;
        samples * (10_000 + nodes * selecting + sizes.forks as u64 * (100 + 10 * width))
    }

    fn expect_pause(&self, stop: Stop, machine: &Machine) -> Result<(), Error> {
        if stop.is_halt() && stop.at() == self.program.at("PAUSE") {
            return Ok(());
        }
        Err(match self.node_in_index_1(machine) {
            Some(node) if Some(stop.at()) == self.symbol("UNREDY") => self.not_ready(node),
            _ => Error::Stopped(stop),
        })
    }

    fn not_ready(&self, node: NodeId) -> Error {
        Error::NotReady(self.problem.node(node).name.clone())
    }
}

impl<'e> Bench<'e> {
    pub(crate) fn new(emulated: &'e Emulated<'e>) -> Self {
        Self { emulated, machine: emulated.loaded.clone() }
    }

    fn ask_for(&mut self, batch: &Range<u64>) -> Result<(), Error> {
        if batch.end > Stream::SAMPLES {
            return Err(Error::NoSuchSample);
        }
        for (address, word) in layout::arguments(&self.emulated.program, batch) {
            self.machine.write(address, word);
        }
        Ok(())
    }

    /// Takes one of the [`batches`], with `drive` running the machine.
    pub(crate) fn run(
        &mut self,
        batch: &Range<u64>,
        drive: impl FnOnce(&mut Machine, u64) -> Stop,
    ) -> Result<(), Error> {
        self.ask_for(batch)?;
        let stop = drive(&mut self.machine, self.emulated.patience(batch.end - batch.start));
        self.emulated.expect_pause(stop, &self.machine)
    }

    pub(crate) fn table_of(&mut self, sample: u64) -> Result<Table, Error> {
        self.run(&(sample..sample.saturating_add(1)), Machine::run)?;
        Ok(layout::table(&self.emulated.program, &self.machine))
    }

    /// The whole log, which begins with the last batch's schedule times.
    pub(crate) fn log(&self) -> impl Iterator<Item = Time> {
        let log = self.emulated.program.column("LOG");
        (1..=BATCH as usize).map(move |row| Time::new(self.machine.read(log.row(row)).bits()))
    }

    /// The best of the last batch, as the 704 has it.
    pub(crate) fn best(&self) -> Record {
        let read = |name| self.machine.read(self.emulated.program.at(name)).bits();
        Record { sample: read("WINNER"), time: Time::new(read("BEST")) }
    }
}
