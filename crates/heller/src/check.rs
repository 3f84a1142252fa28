//! Judging schedules that came from elsewhere.

use crate::graph::Graph;
use crate::{MachineId, NodeId, Problem, Scheduler, Table, Time};

/// Why orders on the machines are not a schedule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Infeasible {
    /// With the technological orderings, they make nodes wait for one another.
    #[error("the schedule is infeasible: it has the loop {trace}")]
    Loop {
        /// Each must finish before the next, and the last before the first.
        nodes: Vec<NodeId>,
        /// The loop by name.
        trace: String,
    },
    /// They do not list every node just once.
    #[error("node `{name}` is listed {count} times; list every node once")]
    NotOnce {
        /// The node.
        node: NodeId,
        /// Its name.
        name: String,
        /// How often it is listed.
        count: usize,
    },
    /// A node is on a machine that is not among its alternatives.
    #[error("node `{name}` {reason}")]
    WrongMachine {
        /// The node.
        node: NodeId,
        /// Its name.
        name: String,
        /// Which machine it is on, and which it can use.
        reason: String,
    },
}

/// Gives the times of the schedule in which each machine takes its nodes in the order that they
/// have in `sequence`. How the machines are interleaved there does not matter. A node with a
/// choice of machines is on its first; [`check_assigned`] takes any.
pub fn check(problem: &Problem, sequence: &[NodeId]) -> Result<Table, Infeasible> {
    let assigned: Vec<_> =
        sequence.iter().map(|&node| (node, problem.node(node).machine)).collect();
    check_assigned(problem, &assigned)
}

/// As [`check`], with the machine that each node is on.
pub fn check_assigned(
    problem: &Problem,
    sequence: &[(NodeId, MachineId)],
) -> Result<Table, Infeasible> {
    let mut machines = vec![MachineId::default(); problem.nodes().len()];
    let mut counts = vec![0; problem.nodes().len()];
    let mut last_on = vec![None; problem.machine_count()];
    let mut arcs: Vec<_> = problem.arcs().collect();
    for &(node, machine) in sequence {
        if let Err(reason) = problem.choice_of(node, machine) {
            let name = problem.node(node).name.clone();
            return Err(Infeasible::WrongMachine { node, name, reason });
        }
        counts[node.index()] += 1;
        machines[node.index()] = machine;
        arcs.extend(last_on[machine.index()].replace(node).map(|last| (last, node)));
    }
    if let Some((node, count)) = problem.ids().zip(counts).find(|&(_, count)| count != 1) {
        return Err(Infeasible::NotOnce { node, name: problem.node(node).name.clone(), count });
    }
    let order = Graph::new(sequence.len(), arcs)
        .topological_order()
        .map_err(|nodes| Infeasible::Loop { trace: problem.trace_loop(&nodes), nodes })?;
    let mut scheduler = Scheduler::new(problem);
    for node in order {
        let placed = scheduler.place_on(node, machines[node.index()]);
        placed.expect("in topological order each node is ready in its turn");
    }
    Ok(scheduler.table)
}

/// How a table fails to be a finished schedule with the times of formula (2.1).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(String);

/// Checks a finished table against formula (2.1): each node starts when the last of the nodes that
/// it covers, in its job or on its machine, has finished. It takes no step of the algorithm, so it
/// is an independent check on every engine.
pub fn verify(problem: &Problem, table: &Table) -> Result<(), Violation> {
    if table.rows().len() != problem.nodes().len() {
        return Err(Violation(format!(
            "{} rows for {} nodes",
            table.rows().len(),
            problem.nodes().len()
        )));
    }
    let fault =
        |node, fault: String| Err(Violation(format!("node {} {fault}", problem.node(node).name)));
    if let Some(node) = problem.ids().find(|&node| table.row(node).q3 != -1) {
        return fault(node, "is not scheduled".into());
    }

    let mut coverings: Vec<_> = problem.arcs().collect();
    let mut times: Vec<_> =
        problem.ids().map(|node| table.assignment(problem, node).time).collect();
    for order in table.machine_orders(problem) {
        if let Some((_, &node)) =
            (1..).zip(&order).find(|&(place, &node)| table.row(node).q5 != place)
        {
            return fault(node, "has a Q5 that skips or repeats a place on its machine".into());
        }
        for &[earlier, later] in order.array_windows() {
            coverings.push((earlier, later));
            if problem.node(earlier).family != problem.node(later).family {
                times[later.index()] = times[later.index()] + problem.node(later).setup;
            }
        }
    }

    let mut starts: Vec<Time> = problem.nodes().iter().map(|node| node.release).collect();
    for &(earlier, later) in &coverings {
        starts[later.index()] = starts[later.index()].max(table.row(earlier).q7);
    }
    for ((node, start), time) in problem.ids().zip(starts).zip(times) {
        let row = table.row(node);
        if (row.q6, row.q7) != (start, start + time) {
            let [q6, q7, start, finish] =
                [row.q6, row.q7, start, start + time].map(|t| problem.scale().show(t));
            return fault(
                node,
                format!("runs from {q6} to {q7}, but (2.1) gives {start} to {finish}"),
            );
        }
    }

    // Nodes of no duration can satisfy the formula all round a loop.
    match Graph::new(table.rows().len(), coverings).topological_order() {
        Ok(_) => Ok(()),
        Err(nodes) => {
            Err(Violation(format!("the schedule has the loop {}", problem.trace_loop(&nodes))))
        }
    }
}
