//! How nodes look and what they say, in every picture.

use heller::{JobId, MachineId, NodeId, Problem, Table, Time};

use crate::words;

/// How many jobs have colours before they repeat.
pub(crate) const COLOURS: usize = 10;

/// The class that colours a job.
pub(crate) fn colour(job: JobId) -> &'static str {
    const CLASSES: [&str; COLOURS] = ["j0", "j1", "j2", "j3", "j4", "j5", "j6", "j7", "j8", "j9"];
    CLASSES[job.index() % COLOURS]
}

/// The machines, in the order in which pictures list them.
pub(crate) fn machines(problem: &Problem) -> Vec<MachineId> {
    let names = (0..problem.machine_count()).map(|m| problem.machine_name(MachineId::new(m)));
    words::listing_order(names).into_iter().map(MachineId::new).collect()
}

/// What a node says when it is pointed at: all that is known of it, with its place in `schedule`.
pub(crate) fn details(problem: &Problem, id: NodeId, schedule: Option<&Table>) -> Vec<String> {
    let node = problem.node(id);
    let show = |time| problem.scale().show(time);
    let machine = |machine| words::name(problem.machine_name(machine));
    let mut lines = vec![
        format!("Node {}", words::name(&node.name)),
        format!("Job {}", words::name(problem.job_name(node.job))),
    ];
    let mut choices: Vec<_> = problem.alternatives(id).collect();
    let taken = schedule.map(|table| table.assignment(problem, id));
    let taken = taken.or((choices.len() == 1).then_some(choices[0]));
    if let Some(taken) = taken {
        lines.push(format!("Machine {}", machine(taken.machine)));
        lines.push(format!("Takes {}", show(taken.time)));
        choices.retain(|&choice| choice != taken);
    }
    if !choices.is_empty() {
        let mut each = choices
            .iter()
            .map(|choice| format!("{} on {}", show(choice.time), machine(choice.machine)));
        let verb = if taken.is_some() { "Would take" } else { "Takes" };
        lines.push(format!("{verb} {}", words::list(choices.len(), &mut each)));
    }
    if node.release > Time::ZERO {
        lines.push(format!("Released at {}", show(node.release)));
    }
    lines.extend(node.due.map(|due| format!("Due at {}", show(due))));
    if let Some(table) = schedule {
        let row = table.row(id);
        lines.push(format!("Runs from {} to {}", show(row.q6), show(row.q7)));
        if table.setup(problem, id) > Time::ZERO {
            lines.push(format!("Includes a setup of {}", show(table.setup(problem, id))));
        }
        let late = node.due.filter(|&due| row.q7 > due);
        lines.extend(late.map(|due| format!("Late by {}", show(row.q7 - due))));
    }
    lines
}
