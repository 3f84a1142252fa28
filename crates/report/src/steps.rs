//! A small schedule built a node at a time, as in the paper's Figures 3 to 8.

use heller::{NodeId, Plan, Problem, Scheduler, Selector, Table};

use crate::words;

/// Larger problems have no step-through, for their tables would not fit a screen.
pub(crate) const MAX_NODES: usize = 40;

/// The making of a schedule.
#[derive(Clone, Debug)]
pub(crate) struct Steps {
    pub(crate) order: Vec<NodeId>,
    /// The table after step (i), and after each node of `order`.
    pub(crate) tables: Vec<Table>,
}

impl Steps {
    /// The steps of one of a plan's samples.
    pub(crate) fn of_sample(problem: &Problem, plan: &Plan, sample: u64) -> Self {
        let (mut selector, mut order, mut tables) = (Selector::new(plan, sample), vec![], vec![]);
        let last = Scheduler::new(problem).finish(|so_far| {
            let node = selector.select(so_far).node;
            tables.push(so_far.table().clone());
            order.push(node);
            node
        });
        tables.push(last.expect("a selector selects ready nodes"));
        Self { order, tables }
    }

    pub(crate) fn last(&self) -> &Table {
        &self.tables[self.tables.len() - 1]
    }

    /// What happened in a step, in a few sentences.
    pub(crate) fn story(&self, problem: &Problem, step: usize) -> String {
        let (table, show) = (&self.tables[step], |time| problem.scale().show(time));
        let Some(earlier) = step.checked_sub(1) else {
            let ready: Vec<_> = problem.ids().filter(|&node| table.row(node).q3 == 0).collect();
            return format!(
                "Step (i): Q3 counts the nodes that each waits for. Ready to begin: {}.",
                names(problem, &ready)
            );
        };
        let id = self.order[earlier];
        let (node, before, row) = (problem.node(id), self.tables[earlier].row(id), table.row(id));
        let mut story = format!(
            "Node {} takes place {} on machine {}, and runs from {} to {}.",
            words::name(&node.name),
            row.q5,
            words::name(problem.machine_name(table.assignment(problem, id).machine)),
            show(row.q6),
            show(row.q7)
        );
        if let choices @ 2.. = problem.alternatives(id).count() {
            story += &format!(" Of its {choices} machines, none would finish it sooner.");
        }
        if before.q6 < row.q6 {
            story += &format!(" It was ready at {}, but its machine was not.", show(before.q6));
        }
        let mut freed = problem.successors(id).to_vec();
        freed.retain(|&next| table.row(next).q3 == 0);
        if !freed.is_empty() {
            story += &format!(" Now ready: {}.", names(problem, &freed));
        }
        if step == self.order.len() {
            story += &format!(" The schedule time is the greatest Q7: {}.", show(table.makespan()));
        }
        story
    }
}

/// Some nodes by name.
pub(crate) fn names(problem: &Problem, nodes: &[NodeId]) -> String {
    words::list(nodes.len(), &mut nodes.iter().map(|&node| words::name(&problem.node(node).name)))
}
