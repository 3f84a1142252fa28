//! How busy a schedule keeps each machine.

use heller::{MachineId, Problem, Table, Time};

use crate::sort::sorted;

/// One machine's part in a schedule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub(crate) machine: MachineId,
    pub(crate) nodes: usize,
    /// The time for which it is occupied, and how much of that is setups.
    pub(crate) busy: Time,
    pub(crate) setups: Time,
}

impl Load {
    /// Every machine's, the busiest first.
    pub(crate) fn all(problem: &Problem, table: &Table) -> Vec<Self> {
        let idle = |machine| Self { machine, nodes: 0, busy: Time::ZERO, setups: Time::ZERO };
        let mut loads: Vec<_> =
            (0..problem.machine_count()).map(MachineId::new).map(idle).collect();
        for node in problem.ids() {
            let load = &mut loads[table.assignment(problem, node).machine.index()];
            load.nodes += 1;
            load.busy = load.busy + (table.row(node).q7 - table.row(node).q6);
            load.setups = load.setups + table.setup(problem, node);
        }
        sorted(&loads, &|load| -i128::from(load.busy.ticks()))
    }
}

/// The fraction of a schedule time that this time is.
pub(crate) fn share(time: Time, makespan: Time) -> f64 {
    time.ticks() as f64 / makespan.ticks().max(1) as f64
}
