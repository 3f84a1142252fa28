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
    pub(crate) loaded: Machine,
}

/// What the 704 leaves in core after a batch of samples.
pub(crate) struct Batch {
    pub(crate) samples: Range<u64>,
    pub(crate) times: Vec<Time>,
    pub(crate) best: Record,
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
        self.prepare(selection, |engine, mut machine| {
            let stop = machine.run(engine.patience(1));
            engine.expect_pause(stop, &machine)?;
            Ok(layout::table(&engine.program, &machine))
        })
    }

    /// Builds one schedule, and shows the table after step (i) and after each node.
    pub fn steps(
        &self,
        selection: Selection<'_>,
        mut show: impl FnMut(Option<NodeId>, &Table),
    ) -> Result<(), Error> {
        self.prepare(selection, |engine, machine| {
            engine.watch_steps(machine, |node, table| {
                show(node, table);
                ControlFlow::Continue(())
            })
        })
    }

    /// The schedule times of a range of samples.
    pub fn sample(&self, samples: Range<u64>) -> Result<Tally, Error> {
        let mut tally = Tally::default();
        self.run_batches(samples, Machine::run, |batch| {
            batch.samples.zip(batch.times).for_each(|(sample, time)| tally.add(sample, time));
        })?;
        Ok(tally)
    }

    /// Takes samples with `run` driving the machine, and returns the cycles that they took.
    pub(crate) fn run_batches(
        &self,
        samples: Range<u64>,
        mut run: impl FnMut(&mut Machine, u64) -> Stop,
        mut take: impl FnMut(Batch),
    ) -> Result<u64, Error> {
        if samples.end > Stream::SAMPLES {
            return Err(Error::NoSuchSample);
        }
        let (log, best, winner) =
            (self.program.column("LOG"), self.program.at("BEST"), self.program.at("WINNER"));
        let mut machine = self.loaded.clone();
        for samples in batches(samples) {
            let count = samples.end - samples.start;
            deposit(&mut machine, layout::arguments(&self.program, &samples));
            let stop = run(&mut machine, self.patience(count));
            self.expect_pause(stop, &machine)?;
            let time = |address| Time::new(machine.read(address).bits());
            take(Batch {
                samples,
                times: (1..=count as usize).map(|row| time(log.row(row))).collect(),
                best: Record { sample: machine.read(winner).bits(), time: time(best) },
            });
        }
        Ok(machine.cycles())
    }

    /// Hands over a machine that is ready to build the one schedule, and the engine that reads it.
    pub(crate) fn prepare<T>(
        &self,
        selection: Selection<'_>,
        run: impl FnOnce(&Self, Machine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match selection {
            Selection::Sample(sample) if sample >= Stream::SAMPLES => Err(Error::NoSuchSample),
            Selection::Sample(sample) => {
                let mut machine = self.loaded.clone();
                deposit(&mut machine, layout::arguments(&self.program, &(sample..sample + 1)));
                run(self, machine)
            }
            Selection::Order(order) => {
                // A longer order must repeat a node, and would not fit the list.
                if let Some(&extra) = order.get(self.program.sizes.nodes) {
                    return Err(self.not_ready(extra));
                }
                let mut replay =
                    Self::with_variant(self.problem, &self.plan, Variant::replaying(self.problem))?;
                deposit(&mut replay.loaded, layout::order(&replay.program, order));
                replay.prepare(Selection::Sample(0), run)
            }
        }
    }

    /// Single-steps one schedule, reading the table each time that the program is between nodes.
    pub(crate) fn watch_steps(
        &self,
        mut machine: Machine,
        mut show: impl FnMut(Option<NodeId>, &Table) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let [select, place, done] = ["SELECT", "PLACE", "DONE"].map(|name| self.program.at(name));
        // The outer option says whether there is anything new to show.
        let mut unshown = Some(None);
        for _ in 0..self.patience(1) {
            let pc = machine.pc();
            if pc == place {
                unshown = self.node_in_index_1(&machine).map(Some);
            } else if (pc == select || pc == done)
                && let Some(node) = unshown.take()
                && show(node, &layout::table(&self.program, &machine)).is_break()
            {
                return Ok(());
            }
            if let Some(stop) = machine.step() {
                return self.expect_pause(stop, &machine);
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

fn deposit(machine: &mut Machine, words: impl IntoIterator<Item = (Address, Word)>) {
    for (address, word) in words {
        machine.write(address, word);
    }
}
