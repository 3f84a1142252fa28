//! A scheduler of the user's own, such as a changed copy of `heller.sap`.

mod contract;

use std::ops::ControlFlow;

use asm704::Assembly;
use heller::{Problem, Row, Table, Time};
use ibm704::{Address, Machine, Stop, Word};

pub use self::contract::UserProgram;
use crate::Error;
use crate::emulated::Show;
use crate::tuned::Column;

/// A user's program, assembled with room for one problem.
#[derive(Clone, Debug)]
pub(crate) struct Fitted<'p> {
    problem: &'p Problem,
    pub(crate) assembly: Assembly,
    start: Address,
}

/// Runs a machine for at most so many instructions.
type Drive<'a> = &'a mut dyn FnMut(&mut Machine, u64) -> Stop;

/// `HTR`, which the harness puts where it wants to look.
const HALT: Word = Word::ZERO;

/// How often a program may come back to step (ii) without scheduling a node.
const MOST_IDLE_TURNS: usize = 100;

impl Fitted<'_> {
    pub(crate) fn at(&self, name: &str) -> Address {
        self.assembly.symbol(name).expect("the contract's names have been looked for")
    }

    /// Builds a schedule, and reads the table as it is left.
    pub(crate) fn run(
        &self,
        machine: &mut Machine,
        sample: u64,
        drive: Drive<'_>,
    ) -> Result<Table, Error> {
        self.begin(machine, sample);
        self.run_to(machine, &[self.at("DONE")], drive)?;
        Ok(self.table(machine))
    }

    /// Builds a schedule, reading the table at `STEP2` and at `DONE`.
    pub(crate) fn watch(
        &self,
        machine: &mut Machine,
        sample: u64,
        show: Show<'_>,
    ) -> Result<(), Error> {
        let stops @ [_, done] = ["STEP2", "DONE"].map(|name| self.at(name));
        self.begin(machine, sample);
        let mut shown: Option<Table> = None;
        let (mut most_scheduled, mut idle_turns) = (0, 0);
        loop {
            self.run_to(machine, &stops, &mut Machine::run)?;
            let table = self.table(machine);
            let node = shown.as_ref().and_then(|before| {
                (self.problem.ids()).find(|&node| {
                    table.row(node).is_scheduled() && !before.row(node).is_scheduled()
                })
            });
            let is_new = shown.as_ref() != Some(&table);
            if is_new && show(node, &table) == ControlFlow::Break(()) || machine.pc() == done {
                return Ok(());
            }
            idle_turns = if scheduled(&table) > most_scheduled { 0 } else { idle_turns + 1 };
            most_scheduled = most_scheduled.max(scheduled(&table));
            if idle_turns > MOST_IDLE_TURNS {
                return Err(self.loops(machine));
            }
            shown = Some(table);
            if let Some(stop) = machine.step() {
                return Err(self.stopped(machine, &stop));
            }
        }
    }

    /// Checks that a finished table is a schedule, and that `TOTAL` is its time.
    pub(crate) fn check(&self, machine: &Machine, sample: u64, table: &Table) -> Result<(), Error> {
        let (problem, total) = (self.problem, machine.read(self.at("TOTAL")).value());
        let is_negative = |time: Time| (time.ticks() as i64) < 0;
        let negative = problem
            .ids()
            .find(|&node| [table.row(node).q6, table.row(node).q7].map(is_negative) != [false; 2]);
        let fault = if let Some(node) = negative {
            format!("node {} has a time below zero", problem.node(node).name)
        } else if let Err(violation) = heller::verify(problem, table) {
            violation.to_string()
        } else if total != table.makespan().ticks() as i64 {
            format!("TOTAL is {total}, but the greatest Q7 is {}", table.makespan().ticks())
        } else {
            return Ok(());
        };
        Err(Error::Spoiled(format!("in sample {sample}, {fault}")))
    }

    fn begin(&self, machine: &mut Machine, sample: u64) {
        // The last sample's table must not pass for progress in this one.
        let q3 = Column(self.at("Q3"));
        for row in 1..=self.problem.nodes().len() {
            machine.write(q3.row(row), Word::ZERO);
        }
        machine.write(self.at("NUMBER"), Word::new(sample));
        machine.set_pc(self.start);
    }

    /// Runs until control is at one of these places, for as long as nodes are being scheduled.
    fn run_to(
        &self,
        machine: &mut Machine,
        stops: &[Address],
        drive: Drive<'_>,
    ) -> Result<(), Error> {
        let words: Vec<_> = stops.iter().map(|&stop| (stop, machine.read(stop))).collect();
        stops.iter().for_each(|&stop| machine.write(stop, HALT));
        let mut most_scheduled = 0;
        let stop = loop {
            match drive(machine, self.patience()) {
                Stop::Limit { .. } => match scheduled(&self.table(machine)) {
                    count if count > most_scheduled => most_scheduled = count,
                    _ => return Err(self.loops(machine)),
                },
                stop => break stop,
            }
        };
        words.into_iter().for_each(|(stop, word)| machine.write(stop, word));
        if !stops.contains(&stop.at()) {
            return Err(self.stopped(machine, &stop));
        }
        machine.set_pc(stop.at());
        Ok(())
    }

    /// The instructions in which a program must schedule one node more. `heller.sap` needs a
    /// hundredth of them.
    fn patience(&self) -> u64 {
        100_000 + 1000 * (self.problem.nodes().len() + self.problem.arcs().count()) as u64
    }

    /// A cell that is negative, or too great for its column, stays different from any right one.
    fn table(&self, machine: &Machine) -> Table {
        let columns = ["Q3", "Q5", "Q6", "Q7"].map(|name| Column(self.at(name)));
        let small = |value: i64| value.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        let read_row = |row| {
            let [q3, q5, q6, q7] = columns.map(|column| machine.read(column.row(row)).value());
            let [q6, q7] = [q6, q7].map(|ticks| Time::new(ticks as u64));
            Row { q3: small(q3), q5: small(q5) as u32, q6, q7 }
        };
        (1..=self.problem.nodes().len()).rev().map(read_row).collect()
    }

    fn loops(&self, machine: &Machine) -> Error {
        self.unfinished(machine, machine.pc(), "loops, and schedules no more nodes")
    }

    fn stopped(&self, machine: &Machine, stop: &Stop) -> Error {
        self.unfinished(machine, stop.at(), &format!("stops before DONE: {stop}"))
    }

    fn unfinished(&self, machine: &Machine, at: Address, what: &str) -> Error {
        let card = match self.assembly.words().filter(|word| word.address == at).last() {
            Some(word) => format!("line {}: {}", word.line, word.card.trim().escape_debug()),
            None => format!("location {at}, where the source has no word"),
        };
        let (done, nodes) = (scheduled(&self.table(machine)), self.problem.nodes().len());
        Error::Unfinished(format!(
            "{what}; with {done} of {nodes} nodes scheduled, it is at {card}"
        ))
    }
}

fn scheduled(table: &Table) -> usize {
    table.rows().iter().filter(|row| row.is_scheduled()).count()
}
