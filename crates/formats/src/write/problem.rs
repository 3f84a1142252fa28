//! A problem as a file that [`read`](crate::read()) takes back.

use std::collections::BTreeMap;
use std::io::{self, Write};

use heller::{MachineId, Problem};

use super::{Conditions, Records, Value, field, successor_names};
use crate::Exact;

fn records(problem: &Problem) -> Records<'_> {
    let time = |time| Value::Time(Some(Exact::new(problem.scale(), time)));
    let mut fields = vec![
        field("node", |id| Value::Text(&problem.node(id).name)),
        field("machine", |id| Value::Text(problem.machine_name(problem.node(id).machine))),
        field("job", |id| Value::Text(problem.job_name(problem.node(id).job))),
        field("time", move |id| time(problem.node(id).time)),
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

/// Writes the problem table as CSV.
pub fn write_problem_csv(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    records(problem).write_csv(out)
}

/// Writes the problem table as JSON: `nodes`, a list of objects whose keys are the columns.
pub fn write_problem_json(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &BTreeMap::from([("nodes", records(problem))]))?;
    writeln!(out)
}

/// Whether job-shop text can hold all of a problem but its names: each job is a chain of
/// neighbouring nodes, and there are no side conditions.
pub fn fits_job_shop_text(problem: &Problem) -> bool {
    let Conditions { release, due, urgency, family, setup } = Conditions::of(problem);
    let neighbours = problem.ids().zip(problem.ids().skip(1));
    let chains =
        neighbours.filter(|&(node, next)| problem.node(node).job == problem.node(next).job);
    !(release || due || urgency || family || setup)
        && problem.nodes().is_sorted_by_key(|node| node.job)
        && chains.eq(problem.arcs())
}

/// Writes standard job-shop text, with machines numbered from 0.
///
/// # Errors
///
/// [`io::ErrorKind::InvalidInput`], with nothing written, unless [`fits_job_shop_text`].
pub fn write_job_shop_text(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    if !fits_job_shop_text(problem) {
        let message = "job-shop text holds only chains with no side conditions; write a table";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let name = |machine| problem.machine_name(MachineId::new(machine));
    let mut machines: Vec<_> = (0..problem.machine_count()).collect();
    machines.sort_by(|&a, &b| crate::text::natural_order(name(a), name(b)));
    let mut numbers = vec![0; machines.len()];
    for (number, machine) in machines.into_iter().enumerate() {
        numbers[machine] = number;
    }
    writeln!(out, "{} {}", problem.job_count(), problem.machine_count())?;
    for job in problem.nodes().chunk_by(|a, b| a.job == b.job) {
        for (place, node) in job.iter().enumerate() {
            let gap = if place == 0 { "" } else { " " };
            write!(
                out,
                "{gap}{} {}",
                numbers[node.machine.index()],
                problem.scale().show(node.time)
            )?;
        }
        writeln!(out)?;
    }
    Ok(())
}
