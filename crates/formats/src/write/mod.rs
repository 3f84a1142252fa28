//! Schedules and problems out. Each is written as it is made, and never held in memory.

pub(crate) mod exact;
mod gantt;
mod paper;
pub(crate) mod problem;
pub(crate) mod schedule;

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use heller::{Alternative, MachineId, Node, NodeId, Problem, Table, Time};
use serde::ser::{Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};

use crate::text::{guard, natural_order};

/// Which side conditions a problem has, and so which columns are worth writing.
#[derive(Clone, Copy, Debug)]
struct Conditions {
    release: bool,
    due: bool,
    urgency: bool,
    family: bool,
    setup: bool,
}

impl Conditions {
    fn of(problem: &Problem) -> Self {
        let any = |has: &dyn Fn(&Node) -> bool| problem.nodes().iter().any(has);
        Self {
            release: any(&|node| node.release > Time::ZERO),
            due: any(&|node| node.due.is_some()),
            urgency: any(&|node| node.urgency.is_some()),
            family: any(&|node| !problem.family_name(node.family).is_empty()),
            setup: any(&|node| node.setup > Time::ZERO),
        }
    }
}

/// One value of a record, which is an object in JSON and a row in CSV.
#[derive(serde::Serialize)]
#[serde(untagged)]
enum Value<'a> {
    Text(&'a str),
    Names(Vec<&'a str>),
    Count(Option<i64>),
    Time(Option<exact::Exact>),
}

/// A key, and how to get its value for a node.
type Field<'a> = (&'static str, Box<dyn Fn(NodeId) -> Value<'a> + 'a>);

fn field<'a>(key: &'static str, value: impl Fn(NodeId) -> Value<'a> + 'a) -> Field<'a> {
    (key, Box::new(value))
}

fn successor_names(problem: &Problem, node: NodeId) -> Vec<&str> {
    problem.successors(node).iter().map(|&next| problem.node(next).name.as_str()).collect()
}

/// The machines, with `M2` before `M10`.
fn machines_by_name(problem: &Problem) -> Vec<MachineId> {
    let mut machines: Vec<_> = (0..problem.machine_count()).map(MachineId::new).collect();
    machines.sort_by(|&a, &b| natural_order(problem.machine_name(a), problem.machine_name(b)));
    machines
}

/// A node's machine and Q4, unless it has a choice that is still to be made.
fn settled(problem: &Problem, table: &Table, node: NodeId) -> Option<Alternative> {
    let is_settled = table.row(node).is_scheduled() || problem.alternatives(node).nth(1).is_none();
    is_settled.then(|| table.assignment(problem, node))
}

/// A value as compact JSON, which stays on one line of indented JSON.
pub(crate) fn one_line(value: &impl Serialize) -> Box<RawValue> {
    to_raw_value(value).expect("our values are JSON")
}

/// A record for each node of a problem.
struct Records<'a> {
    problem: &'a Problem,
    fields: Vec<Field<'a>>,
}

impl Records<'_> {
    fn keys(&self) -> impl Iterator<Item = &'static str> {
        self.fields.iter().map(|(key, _)| *key)
    }

    /// Not generic, so that it is compiled once and not for each caller's serializer.
    fn line(&self, node: NodeId) -> Box<RawValue> {
        struct Line<'r, 'a>(&'r [Field<'a>], NodeId);

        impl Serialize for Line<'_, '_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.iter().map(|(key, value)| (key, value(self.1))))
            }
        }

        one_line(&Line(&self.fields, node))
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(self.keys()).map_err(into_io)?;
        self.write_rows(&mut csv, None, &mut self.problem.ids())?;
        csv.flush()
    }

    /// Writes the rows of these nodes, each with `lead` as its first cell if there is one.
    fn write_rows(
        &self,
        csv: &mut csv::Writer<&mut dyn Write>,
        lead: Option<&str>,
        nodes: &mut dyn Iterator<Item = NodeId>,
    ) -> io::Result<()> {
        let spaced = self.problem.nodes().iter().any(|node| node.name.contains(' '));
        let joiner = if spaced { ", " } else { " " };
        let mut cell = String::new();
        for node in nodes {
            if let Some(lead) = lead {
                csv.write_field(lead).map_err(into_io)?;
            }
            for (_, value) in &self.fields {
                cell.clear();
                match value(node) {
                    Value::Text(text) => cell.push_str(&guard(text)),
                    Value::Names(names) => cell.push_str(&guard(&names.join(joiner))),
                    Value::Count(count) => push(&mut cell, count),
                    Value::Time(time) => push(&mut cell, time),
                }
                csv.write_field(&cell).map_err(into_io)?;
            }
            csv.write_record(None::<&str>).map_err(into_io)?;
        }
        Ok(())
    }
}

fn push(text: &mut String, value: Option<impl Display>) {
    if let Some(value) = value {
        write!(text, "{value}").expect("a string takes any text");
    }
}

/// Keeps the kind of an I/O error, by which a closed pipe is told from a full disk.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// A list of objects, each of which stays on one line in indented JSON.
impl Serialize for Records<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.problem.ids().map(|node| self.line(node)))
    }
}
