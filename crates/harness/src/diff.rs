//! The 704 against the native reference.

use std::fmt;
use std::ops::{ControlFlow, Range};

use heller::{NodeId, Problem, Record, Row, Sampler, Scheduler, Selector, Table, Tally, Time};
use ibm704::Machine;

use crate::emulated::{Bench, batches};
use crate::{Emulated, Error, cost};

/// Reading the table after every node is quadratic, so it is done for as many samples as come to
/// this many rows, and at least one.
const STEPPED_ROWS: usize = 100_000;

/// What comparing the engines found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The first thing that differs, if anything does.
    pub difference: Option<Difference>,
    /// The reference's schedule times.
    pub tally: Tally,
    /// The cycles that the 704 took over them, or 0 if it did not finish.
    pub cycles: u64,
    /// The cycles that the cost model predicts.
    pub predicted_cycles: u64,
}

/// A way in which the 704 departs from the reference.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Difference {
    /// A cell of the table.
    #[error(
        "sample {sample}, step {step}, node {node}, column {column}: the 704 has {emulated} and the reference {native}"
    )]
    #[non_exhaustive]
    Cell {
        /// The sample's number.
        sample: u64,
        /// How many nodes had been scheduled. 0 is the table after step (i).
        step: usize,
        /// The row's node.
        node: String,
        /// `Q3`, `Q5`, `Q6` or `Q7`.
        column: &'static str,
        /// The 704's value.
        emulated: String,
        /// The reference's value.
        native: String,
    },
    /// Anything else: a schedule time, the best sample, the cycles, or a machine that stopped.
    #[error("{0}")]
    Other(String),
}

fn other(description: impl fmt::Display) -> Difference {
    Difference::Other(description.to_string())
}

impl From<Error> for Difference {
    fn from(error: Error) -> Self {
        other(error)
    }
}

/// Runs samples on both engines. It compares the table after every node of the first few, the
/// final table and the time of every one, the best so far, the fast sampler's distribution and the
/// cycles; and it checks every table against formula (2.1).
pub fn diff(emulated: &Emulated<'_>, samples: Range<u64>) -> Comparison {
    let mut comparison =
        Comparison { difference: None, tally: Tally::default(), cycles: 0, predicted_cycles: 0 };
    comparison.difference = compare(emulated, samples, &mut comparison).err();
    comparison
}

fn compare(
    emulated: &Emulated<'_>,
    samples: Range<u64>,
    found: &mut Comparison,
) -> Result<(), Difference> {
    let stepped = (STEPPED_ROWS / emulated.problem.nodes().len().pow(2)).clamp(1, 10);
    for sample in samples.clone().take(stepped) {
        compare_steps(emulated, sample)?;
    }
    for batch in batches(samples.clone()) {
        compare_batch(emulated, batch, found)?;
    }
    if Sampler::new(emulated.problem, &emulated.plan).sample(samples) != found.tally {
        return Err(other("the fast native sampler's distribution is not the reference's"));
    }
    match (found.cycles, found.predicted_cycles) {
        (counted, predicted) if counted == predicted => Ok(()),
        (counted, predicted) => Err(other(format_args!(
            "the 704 took {counted} cycles, but the cost model predicts {predicted}"
        ))),
    }
}

fn compare_batch(
    emulated: &Emulated<'_>,
    samples: Range<u64>,
    found: &mut Comparison,
) -> Result<(), Difference> {
    let mut tally = Tally::default();
    let mut times = Vec::new();
    let mut tables_agree = Ok(());
    let mut one_by_one = Bench::new(emulated);
    let counts = cost::count(emulated, samples.clone(), |sample, native| {
        times.push(native.table().makespan());
        tally.add(sample, native.table().makespan());
        if tables_agree.is_ok() {
            tables_agree =
                compare_final_table(emulated, sample, one_by_one.table_of(sample), native.table());
        }
    });
    found.tally.merge(&tally);
    found.predicted_cycles += counts.cycles_by_step().iter().sum::<u64>();
    tables_agree?;

    let mut bench = Bench::new(emulated);
    bench.run(&samples, Machine::run)?;
    found.cycles += bench.machine.cycles();
    let show = |time| emulated.problem.scale().show(time);
    if let Some((sample, (ours, native))) =
        samples.zip(bench.log().zip(times)).find(|(_, (a, b))| a != b)
    {
        let (ours, native) = (show(ours), show(native));
        return Err(other(format_args!(
            "sample {sample}: the 704 logs the time {ours} and the reference has {native}"
        )));
    }
    match tally.best() {
        Some(best) if best != bench.best() => {
            let describe = |best: Record| format!("{} at sample {}", show(best.time), best.sample);
            let (ours, native) = (describe(bench.best()), describe(best));
            Err(other(format_args!("the 704's best is {ours} and the reference's {native}")))
        }
        _ => Ok(()),
    }
}

fn compare_final_table(
    emulated: &Emulated<'_>,
    sample: u64,
    ours: Result<Table, Error>,
    native: &Table,
) -> Result<(), Difference> {
    if ours.as_ref() != Ok(native) {
        // Find where they first part.
        compare_steps(emulated, sample)?;
    }
    let ours = ours?;
    compare_tables(emulated.problem, sample, ours.rows().len(), &ours, native)?;
    heller::verify(emulated.problem, &ours)
        .map_err(|fault| other(format_args!("sample {sample}: {fault}")))
}

fn compare_steps(emulated: &Emulated<'_>, sample: u64) -> Result<(), Difference> {
    let problem = emulated.problem;
    let mut native = Scheduler::new(problem);
    let mut selector = Selector::new(&emulated.plan, sample);
    let mut step = 0;
    let mut agreed = Ok(());
    let compare_step = |node: Option<NodeId>, table: &Table| {
        if node.is_some() && !native.ready().is_empty() {
            native.place(selector.select(&native).node).expect("a selector selects ready nodes");
            step += 1;
        }
        agreed = compare_tables(problem, sample, step, table, native.table());
        if agreed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let ran = emulated.watch_steps(sample, compare_step);
    agreed?;
    ran.map_err(|error| other(format_args!("sample {sample}, after step {step}: {error}")))
}

fn compare_tables(
    problem: &Problem,
    sample: u64,
    step: usize,
    ours: &Table,
    native: &Table,
) -> Result<(), Difference> {
    let Some(node) = problem.ids().find(|&node| ours.row(node) != native.row(node)) else {
        return Ok(());
    };
    let show = |time: Time| problem.scale().show(time).to_string();
    let cells = |row: Row| [row.q3.to_string(), row.q5.to_string(), show(row.q6), show(row.q7)];
    let pairs = cells(ours.row(node)).into_iter().zip(cells(native.row(node)));
    let (column, (emulated, native)) = ["Q3", "Q5", "Q6", "Q7"]
        .into_iter()
        .zip(pairs)
        .find(|(_, (a, b))| a != b)
        .expect("the rows differ");
    Err(Difference::Cell {
        sample,
        step,
        node: problem.node(node).name.clone(),
        column,
        emulated,
        native,
    })
}
