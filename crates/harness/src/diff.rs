//! The 704 against the native reference.

use std::fmt;
use std::ops::{ControlFlow, Range};

use heller::{Problem, Record, Row, Sampler, Scheduler, Selector, Table, Tally, Time, reference};
use ibm704::Machine;

use crate::bench::batches;
use crate::emulated::Program;
use crate::tuned::Tuned;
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
    /// The cycles that the cost model predicts, or 0 for a user's program.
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
    /// A user's program looped, or stopped before it came to `DONE`.
    #[error("{0}")]
    Unfinished(String),
    /// Anything else: a schedule time, the best sample, the cycles, or a machine that stopped.
    #[error("{0}")]
    Other(String),
}

fn other(description: impl fmt::Display) -> Difference {
    Difference::Other(description.to_string())
}

impl From<Error> for Difference {
    fn from(error: Error) -> Self {
        failure(&error, &error)
    }
}

fn failure(error: &Error, description: impl fmt::Display) -> Difference {
    match error {
        Error::Unfinished(_) => Difference::Unfinished(description.to_string()),
        _ => other(description),
    }
}

/// Runs samples on both engines. It compares the table after every node of the first few, the
/// final table and the time of every one, the best so far, the fast sampler's distribution and the
/// cycles; and it checks every table against formula (2.1). Of a user's program it compares the
/// tables and times.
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
    let Program::Tuned(tuned) = &emulated.program else {
        return compare_user_samples(emulated, samples, found);
    };
    for batch in batches(samples.clone()) {
        compare_batch(emulated, tuned, batch, found)?;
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

fn compare_user_samples(
    emulated: &Emulated<'_>,
    samples: Range<u64>,
    found: &mut Comparison,
) -> Result<(), Difference> {
    let mut machine = emulated.loaded.clone();
    for sample in samples {
        let native = reference::schedule(emulated.problem, &emulated.plan, sample);
        compare_final_table(emulated, &mut machine, sample, &native)?;
        found.tally.add(sample, native.makespan());
    }
    found.cycles = machine.cycles();
    Ok(())
}

fn compare_batch(
    emulated: &Emulated<'_>,
    tuned: &Tuned,
    samples: Range<u64>,
    found: &mut Comparison,
) -> Result<(), Difference> {
    let mut tally = Tally::default();
    let mut times = Vec::new();
    let mut tables_agree = Ok(());
    let mut one_by_one = emulated.loaded.clone();
    let counts = cost::count(
        tuned.design(),
        emulated.problem,
        &emulated.plan,
        samples.clone(),
        |sample, native| {
            times.push(native.table().makespan());
            tally.add(sample, native.table().makespan());
            if tables_agree.is_ok() {
                tables_agree =
                    compare_final_table(emulated, &mut one_by_one, sample, native.table());
            }
        },
    );
    found.tally.merge(&tally);
    found.predicted_cycles += counts.cycles_by_step().iter().sum::<u64>();
    tables_agree?;

    let machine = &mut emulated.loaded.clone();
    tuned.run(machine, &samples, Machine::run)?;
    found.cycles += machine.cycles();
    let show = |time| emulated.problem.scale().show(time);
    if let Some((sample, (ours, native))) =
        samples.zip(tuned.log(machine).zip(times)).find(|(_, (a, b))| a != b)
    {
        let (ours, native) = (show(ours), show(native));
        return Err(other(format_args!(
            "sample {sample}: the 704 logs the time {ours} and the reference has {native}"
        )));
    }
    match tally.best() {
        Some(best) if best != tuned.best(machine) => {
            let describe = |best: Record| format!("{} at sample {}", show(best.time), best.sample);
            let (ours, native) = (describe(tuned.best(machine)), describe(best));
            Err(other(format_args!("the 704's best is {ours} and the reference's {native}")))
        }
        _ => Ok(()),
    }
}

fn compare_final_table(
    emulated: &Emulated<'_>,
    machine: &mut Machine,
    sample: u64,
    native: &Table,
) -> Result<(), Difference> {
    let ours = emulated.table_of(machine, sample);
    if ours.as_ref() != Ok(native) {
        // Find where they first part.
        compare_steps(emulated, sample)?;
    }
    let ours = ours?;
    compare_tables(emulated.problem, sample, ours.rows().len(), &ours, native)?;
    emulated.check(machine, sample, &ours)?;
    heller::verify(emulated.problem, &ours)
        .map_err(|fault| other(format_args!("sample {sample}: {fault}")))
}

fn compare_steps(emulated: &Emulated<'_>, sample: u64) -> Result<(), Difference> {
    let problem = emulated.problem;
    let mut native = Scheduler::new(problem);
    let mut selector = Selector::new(&emulated.plan, sample);
    let (mut step, mut has_begun) = (0, false);
    let mut agreed = Ok(());
    let compare_step = &mut |_, table: &Table| {
        if std::mem::replace(&mut has_begun, true) && !native.ready().is_empty() {
            native.place(selector.select(&native).node).expect("a selector selects ready nodes");
            step += 1;
        }
        agreed = compare_tables(problem, sample, step, table, native.table());
        if agreed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let ran = emulated.watch(sample, compare_step);
    agreed?;
    ran.map_err(|error| {
        failure(&error, format_args!("sample {sample}, after step {step}: {error}"))
    })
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
    // A faulty program's cells may be negative.
    let show = |time: Time| {
        let ticks = time.ticks() as i64;
        let sign = if ticks < 0 { "-" } else { "" };
        format!("{sign}{}", problem.scale().show(Time::new(ticks.unsigned_abs())))
    };
    let cells =
        |row: Row| [row.q3.to_string(), (row.q5 as i32).to_string(), show(row.q6), show(row.q7)];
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
