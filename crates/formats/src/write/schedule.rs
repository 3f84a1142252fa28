//! A table of coverings as its readers see it.

use std::io::{self, Write};

use heller::{Problem, Table, Time};
use serde::ser::{Serialize, Serializer};

use super::{Conditions, Records, Value, field, gantt, into_io, paper, settled, successor_names};
use crate::Exact;

const NULL: Value<'_> = Value::Time(None);

/// A view of a table of coverings, finished or not.
///
/// It serializes to JSON as `engine`, `makespan`, the keys of [`Lateness`] where the problem has
/// due times, and `nodes`. `#[serde(flatten)]` adds keys to it. A node's `machine` and `q4` are
/// those chosen for it, and null while it has a choice that is still to be made.
#[derive(Clone, Copy, Debug)]
pub struct Schedule<'a> {
    problem: &'a Problem,
    table: &'a Table,
    engine: &'a str,
}

/// How a schedule meets its due times. A job's lateness is the greatest of its nodes'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Lateness {
    /// The lateness of the latest job; negative if all are early.
    pub max_lateness: Exact,
    /// How many jobs are late.
    pub late_jobs: usize,
    /// The sum of the late jobs' lateness.
    pub total_tardiness: Exact,
}

impl<'a> Schedule<'a> {
    /// The view of a problem's `table`, which the engine named `engine` made.
    pub fn new(problem: &'a Problem, table: &'a Table, engine: &'a str) -> Self {
        Self { problem, table, engine }
    }

    /// The totals of lateness, unless no scheduled node has a due time.
    pub fn lateness(&self) -> Option<Lateness> {
        let Self { problem, table, .. } = *self;
        let mut jobs = vec![None; problem.job_count()];
        for node in problem.ids() {
            let job = &mut jobs[problem.node(node).job.index()];
            *job = table.lateness(problem, node).max(*job);
        }
        let late = jobs.iter().flatten().filter(|&&lateness| lateness > 0);
        let tardiness: i128 = late.clone().copied().map(i128::from).sum();
        Some(Lateness {
            max_lateness: Exact::signed(problem.scale(), *jobs.iter().flatten().max()?),
            late_jobs: late.count(),
            total_tardiness: Exact::signed(problem.scale(), tardiness),
        })
    }

    /// The JSON list `nodes` alone.
    pub fn nodes(&self) -> impl Serialize + use<'a> {
        self.records()
    }

    /// Writes the table as the paper prints it.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        paper::write(self.problem, self.table, out)
    }

    /// Writes the work of each machine, in order.
    pub(crate) fn write_work(&self, out: &mut dyn Write) -> io::Result<()> {
        paper::write_work(self.problem, self.table, out)
    }

    /// Writes a Gantt chart of the scheduled nodes, in plain text.
    pub fn write_gantt(&self, out: &mut dyn Write) -> io::Result<()> {
        gantt::write(self.problem, self.table, out)
    }

    /// Writes the table, the chart, the schedule time and any lateness.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_table(out)?;
        writeln!(out)?;
        if self.table.makespan() > Time::ZERO {
            self.write_gantt(out)?;
            writeln!(out)?;
        }
        let rows = self.table.rows();
        let time = self.problem.scale().show(self.table.makespan());
        match rows.iter().filter(|row| row.is_scheduled()).count() {
            done if done == rows.len() => writeln!(out, "Schedule time: {time}")?,
            done => {
                writeln!(out, "Time so far: {time}, with {done} of {} nodes scheduled", rows.len())?
            }
        }
        if let Some(Lateness { max_lateness, late_jobs, total_tardiness }) = self.lateness() {
            writeln!(
                out,
                "Late jobs: {late_jobs}, maximum lateness: {max_lateness}, \
                 total tardiness: {total_tardiness}"
            )?;
        }
        Ok(())
    }

    /// Writes CSV with the columns of the JSON `nodes`. A name that a spreadsheet would run as a
    /// formula gets a leading apostrophe, which this crate's readers take off again.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.records().write_csv(out)
    }

    /// Writes this table as one step of a CSV file of several, with a first column `step`. Step 0
    /// writes the header.
    pub fn write_csv_step(&self, step: usize, out: &mut dyn Write) -> io::Result<()> {
        let (records, mut csv) = (self.records(), csv::Writer::from_writer(out));
        if step == 0 {
            csv.write_record(std::iter::once("step").chain(records.keys())).map_err(into_io)?;
        }
        records.write_rows(&mut csv, Some(&step.to_string()), &mut self.problem.ids())?;
        csv.flush()
    }

    fn records(&self) -> Records<'a> {
        let Self { problem, table, .. } = *self;
        let scale = problem.scale();
        let time = move |time| Value::Time(Some(Exact::new(scale, time)));
        let mut fields = vec![
            field("id", |id| Value::Text(&problem.node(id).name)),
            field("job", |id| Value::Text(problem.job_name(problem.node(id).job))),
            field("machine", move |id| match settled(problem, table, id) {
                Some(chosen) => Value::Text(problem.machine_name(chosen.machine)),
                None => NULL,
            }),
            field("q2", |id| Value::Names(successor_names(problem, id))),
            field("q3", |id| Value::Count(Some(table.row(id).q3.into()))),
            field("q4", move |id| {
                settled(problem, table, id).map_or(NULL, |chosen| time(chosen.time))
            }),
            field("q5", |id| Value::Count(Some(table.row(id).q5.into()))),
            field("q6", move |id| time(table.row(id).q6)),
            field("q7", move |id| time(table.row(id).q7)),
        ];
        let has = Conditions::of(problem);
        if has.setup {
            fields.push(field("setup", move |id| time(table.setup(problem, id))));
        }
        if has.release {
            fields.push(field("release", move |id| time(problem.node(id).release)));
        }
        if has.due {
            fields.push(field("due", move |id| problem.node(id).due.map_or(NULL, time)));
            fields.push(field("lateness", move |id| {
                Value::Time(table.lateness(problem, id).map(|ticks| Exact::signed(scale, ticks)))
            }));
        }
        Records { problem, fields }
    }
}

impl Serialize for Schedule<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Keys<'a> {
            engine: &'a str,
            makespan: Exact,
            #[serde(flatten)]
            lateness: Option<Lateness>,
            nodes: Records<'a>,
        }

        let makespan = Exact::new(self.problem.scale(), self.table.makespan());
        Keys { engine: self.engine, makespan, lateness: self.lateness(), nodes: self.records() }
            .serialize(serializer)
    }
}
