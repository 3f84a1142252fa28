//! The results of `solve` as JSON and as text.

use std::io::{self, Write};

use heller::Time;
use sched704_solver::{Record, Solution};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Run, Solutions};
use crate::results::VERSION;
use crate::results::number::Real;
use crate::results::problem::ProblemCopy;
use crate::results::text::write_size;
use crate::text::counted;
use crate::write::one_line;
use crate::{Exact, Schedule};

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    objective: &'static str,
    value: Exact,
    lower_bound: Exact,
    gap: Option<Real>,
    optimal: bool,
    seed: u64,
    moves: u64,
    ending: &'static str,
    sampled: Exact,
    records: Vec<Box<RawValue>>,
    runs: Vec<Box<RawValue>>,
    #[serde(flatten)]
    schedule: Schedule<'a>,
    problem: ProblemCopy<'a>,
}

#[derive(Serialize)]
struct RecordLine {
    moves: u64,
    value: Exact,
}

#[derive(Serialize)]
struct RunLine {
    seed: u64,
    moves: u64,
    ending: &'static str,
    value: Exact,
}

impl Serialize for Solutions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.document().serialize(serializer)
    }
}

impl Solutions {
    /// The best schedule.
    pub fn schedule(&self) -> Schedule<'_> {
        Schedule::new(&self.problem, &self.best.table, "native")
    }

    /// Writes the size of the problem, the work of each machine in order, and a chart.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        write_size(&self.name, &self.problem, out)?;
        let Solution { objective, sampled, moves, .. } = self.best;
        let (objective, sampled) = (objective.name(), sampled.show(self.problem.scale()));
        let moves = counted(moves as usize, "move");
        writeln!(out, "{} It began at {objective} {sampled}, and made {moves}.\n", self.origin())?;
        self.schedule().write_work(out)?;
        if self.best.table.makespan() > Time::ZERO {
            writeln!(out)?;
            self.schedule().write_gantt(out)?;
        }
        Ok(())
    }

    fn document(&self) -> Document<'_> {
        let Solution { objective, value, lower_bound, sampled, moves, ending, .. } = self.best;
        let exact = |cost: sched704_solver::Cost| Exact::signed(self.problem.scale(), cost.ticks());
        let record =
            |&Record { moves, value }| one_line(&RecordLine { moves, value: exact(value) });
        let run = |&Run { value, seed, moves, ending }| {
            one_line(&RunLine { seed, moves, ending: ending.name(), value: exact(value) })
        };
        Document {
            version: VERSION,
            objective: objective.name(),
            value: exact(value),
            lower_bound: exact(lower_bound),
            gap: value.gap(lower_bound).map(Real),
            optimal: self.best.is_optimal(),
            seed: self.runs[0].seed,
            moves,
            ending: ending.name(),
            sampled: exact(sampled),
            records: self.best.records.iter().map(record).collect(),
            runs: self.runs.iter().map(run).collect(),
            schedule: self.schedule(),
            problem: ProblemCopy::of(&self.name, &self.problem),
        }
    }
}
