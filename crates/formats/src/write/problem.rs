//! A problem as a file that [`read`](crate::read()) takes back.

use std::cell::Cell;
use std::io::{self, Write};

use heller::{Alternative, MachineId, NodeId, Problem};

use super::{Conditions, Records, Value, field, into_io, successor_names};
use crate::Exact;
use crate::text::{natural_order, sort_by};

/// Gives each node once for each of its machines, and keeps in `choice` which that is.
fn rows<'a>(
    problem: &'a Problem,
    choice: &'a Cell<Option<Alternative>>,
) -> impl Iterator<Item = NodeId> {
    let choices = move |node| problem.alternatives(node).map(move |own| (node, own));
    problem.ids().flat_map(choices).map(|(node, own)| {
        choice.set(Some(own));
        node
    })
}

fn records<'a>(problem: &'a Problem, choice: &'a Cell<Option<Alternative>>) -> Records<'a> {
    let time = |time| Value::Time(Some(Exact::new(problem.scale(), time)));
    let chosen = || choice.get().expect("`rows` sets it for each row");
    let mut fields = vec![
        field("node", |id| Value::Text(&problem.node(id).name)),
        field("machine", move |_| Value::Text(problem.machine_name(chosen().machine))),
        field("job", |id| Value::Text(problem.job_name(problem.node(id).job))),
        field("time", move |_| time(chosen().time)),
        field("next", |id| Value::Names(successor_names(problem, id))),
    ];
    let has = Conditions::of(problem);
    let optional = [
        (has.release, field("release", move |id| time(problem.node(id).release))),
        (has.due, field("due", move |id| problem.node(id).due.map_or(Value::Time(None), time))),
        (has.urgency, field("urgency", |id| Value::Count(problem.node(id).urgency))),
        (
            has.family,
            field("family", |id| Value::Text(problem.family_name(problem.node(id).family))),
        ),
        (has.setup, field("setup", move |id| time(problem.node(id).setup))),
    ];
    fields.extend(optional.into_iter().filter_map(|(wanted, field)| wanted.then_some(field)));
    Records { problem, fields }
}

/// Writes the problem table as CSV. A node with a choice of machines has a row for each.
pub fn write_problem_csv(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let choice = Cell::new(None);
    let (records, mut csv) = (records(problem, &choice), csv::Writer::from_writer(out));
    csv.write_record(records.keys()).map_err(into_io)?;
    records.write_rows(&mut csv, None, &mut rows(problem, &choice))?;
    csv.flush()
}

/// Writes the problem table as JSON: `nodes`, a list of objects whose keys are the columns.
pub fn write_problem_json(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let choice = Cell::new(None);
    let (records, mut before) = (records(problem, &choice), "{\n  \"nodes\": [");
    for node in rows(problem, &choice) {
        write!(out, "{}\n    {}", std::mem::replace(&mut before, ","), records.line(node))?;
    }
    writeln!(out, "\n  ]\n}}")
}

/// The nodes job by job and in order, if each job is a chain and there are no side conditions.
fn chains(problem: &Problem) -> Option<Vec<NodeId>> {
    let Conditions { release, due, urgency, family, setup } = Conditions::of(problem);
    let job = |node| problem.node(node).job;
    let mut firsts = vec![None; problem.job_count()];
    for node in problem.ids() {
        let is_link = match problem.successors(node) {
            [] => true,
            &[next] => job(next) == job(node) && problem.predecessor_count(next) == 1,
            _ => false,
        };
        let is_first = problem.predecessor_count(node) == 0;
        if !is_link || is_first && firsts[job(node).index()].replace(node).is_some() {
            return None;
        }
    }
    let chain =
        |first| std::iter::successors(first, |&node| problem.successors(node).first().copied());
    (!(release || due || urgency || family || setup))
        .then(|| firsts.into_iter().flat_map(chain).collect())
}

/// Whether job-shop text can hold all of a problem but its names: each job is a chain of
/// neighbouring nodes, and there are no choices of machine or side conditions.
pub fn fits_job_shop_text(problem: &Problem) -> bool {
    !problem.is_flexible()
        && chains(problem).is_some_and(|nodes| nodes.into_iter().eq(problem.ids()))
}

/// Whether job-shop text or flexible text can hold all of a problem but its names and the order of
/// its rows: each job is a chain, and there are no side conditions.
pub fn fits_problem_text(problem: &Problem) -> bool {
    chains(problem).is_some()
}

fn unfit() -> io::Error {
    let message = "job-shop text holds only chains with no side conditions; write a table";
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

/// Writes standard job-shop text, with machines numbered from 0.
///
/// # Errors
///
/// [`io::ErrorKind::InvalidInput`], with nothing written, unless [`fits_job_shop_text`].
pub fn write_job_shop_text(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    if fits_job_shop_text(problem) { write_text(problem, false, out) } else { Err(unfit()) }
}

/// Writes flexible text, with machines numbered from 1.
///
/// # Errors
///
/// [`io::ErrorKind::InvalidInput`], with nothing written, unless [`fits_problem_text`].
pub fn write_flexible_text(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    write_text(problem, true, out)
}

/// Writes job-shop text, or flexible text if there is a choice of machines.
///
/// # Errors
///
/// [`io::ErrorKind::InvalidInput`], with nothing written, unless [`fits_problem_text`].
pub fn write_problem_text(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    write_text(problem, problem.is_flexible(), out)
}

fn write_text(problem: &Problem, flexible: bool, out: &mut dyn Write) -> io::Result<()> {
    let nodes = chains(problem).ok_or_else(unfit)?;
    let name = |machine| problem.machine_name(MachineId::new(machine));
    let mut machines: Vec<_> = (0..problem.machine_count() as u32).collect();
    sort_by(&mut machines, &|a, b| natural_order(name(a), name(b)));
    let mut numbers = vec![0; machines.len()];
    for (number, machine) in (usize::from(flexible)..).zip(machines) {
        numbers[machine as usize] = number;
    }

    write!(out, "{} {}", problem.job_count(), problem.machine_count())?;
    let choices = |&node: &NodeId| problem.alternatives(node).count();
    if flexible {
        let mean = nodes.iter().map(choices).sum::<usize>() as f64 / nodes.len() as f64;
        write!(out, " {}", (100.0 * mean).round() / 100.0)?;
    }
    for job in nodes.chunk_by(|&a, &b| problem.node(a).job == problem.node(b).job) {
        let mut gap = "\n";
        if flexible {
            write!(out, "{}{}", std::mem::replace(&mut gap, " "), job.len())?;
        }
        for node in job {
            if flexible {
                write!(out, "  {}", choices(node))?;
            }
            for Alternative { machine, time } in problem.alternatives(*node) {
                let (gap, time) = (std::mem::replace(&mut gap, " "), problem.scale().show(time));
                write!(out, "{gap}{} {time}", numbers[machine.index()])?;
            }
        }
    }
    writeln!(out)
}
