//! The columns of the table of coverings that change as nodes are scheduled.

use crate::{Alternative, NodeId, Problem, Time};

/// One node's line of the table. Q1, Q2 and Q4 never change, and stay in the [`Problem`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    /// How many nodes it still waits for, or -1 once it is scheduled.
    pub q3: i32,
    /// Its place on its machine, from 1, or 0 until it is scheduled.
    pub q5: u32,
    /// The earliest that it can start, so far as is known; once it is scheduled, its start.
    pub q6: Time,
    /// Its finish time T, or 0 until it is scheduled.
    pub q7: Time,
}

impl Row {
    /// Whether the node has been scheduled.
    pub fn is_scheduled(&self) -> bool {
        self.q3 < 0
    }
}

/// The table of coverings, part way through a schedule or at its end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    pub(crate) rows: Vec<Row>,
    /// Which of its alternatives each node is on, up to the last that is not on its first.
    choices: Vec<u32>,
}

/// A row for each node, in input order. Each node is on the first of its machines.
impl FromIterator<Row> for Table {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        Self { rows: rows.into_iter().collect(), choices: Vec::new() }
    }
}

impl Table {
    /// The rows, in input order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// One node's row.
    pub fn row(&self, node: NodeId) -> Row {
        self.rows[node.index()]
    }

    /// The machine that a node is on, and its Q4 there. Until it is scheduled, that is its first.
    pub fn assignment(&self, problem: &Problem, node: NodeId) -> Alternative {
        let choice = self.choices.get(node.index()).map_or(0, |&choice| choice as usize);
        problem.alternatives(node).nth(choice).expect("the table is of this problem")
    }

    /// Puts a node on the alternative of this number.
    pub(crate) fn assign(&mut self, node: NodeId, choice: usize) {
        if choice > 0 {
            self.choices.resize(self.choices.len().max(node.index() + 1), 0);
            self.choices[node.index()] = choice as u32;
        }
    }

    /// The schedule time: the greatest Q7.
    pub fn makespan(&self) -> Time {
        self.rows.iter().map(|row| row.q7).max().unwrap_or_default()
    }

    /// The setup that was added to a node's time.
    pub fn setup(&self, problem: &Problem, node: NodeId) -> Time {
        let row = self.row(node);
        row.q7 - row.q6 - self.assignment(problem, node).time
    }

    /// By how many ticks a scheduled node missed its due time; negative if it was early.
    pub fn lateness(&self, problem: &Problem, node: NodeId) -> Option<i64> {
        let (row, due) = (self.row(node), problem.node(node).due?);
        row.is_scheduled().then(|| (row.q7.ticks() as i64).wrapping_sub(due.ticks() as i64))
    }

    /// The scheduled nodes of each machine, in the order of Q5.
    pub fn machine_orders(&self, problem: &Problem) -> Vec<Vec<NodeId>> {
        let mut orders = vec![Vec::new(); problem.machine_count()];
        for node in problem.ids().filter(|&node| self.row(node).is_scheduled()) {
            orders[self.assignment(problem, node).machine.index()].push(node);
        }
        for order in &mut orders {
            order.sort_by_key(|&node| self.row(node).q5);
        }
        orders
    }

    /// Nodes that each hold up the next, ending at the schedule time. The first starts at its
    /// release. To finish sooner, one of them must change.
    pub fn critical_path(&self, problem: &Problem) -> Vec<NodeId> {
        let orders = self.machine_orders(problem);
        let on_machines =
            orders.iter().flat_map(|order| order.windows(2).map(|pair| (pair[0], pair[1])));
        let mut held_up_by = vec![None; self.rows.len()];
        for (earlier, later) in on_machines.chain(problem.arcs()) {
            if self.row(earlier).q7 == self.row(later).q6 {
                held_up_by[later.index()] = Some(earlier);
            }
        }
        let scheduled = problem.ids().filter(|&node| self.row(node).is_scheduled());
        let last = scheduled.rev().max_by_key(|&node| self.row(node).q7);
        // A table collected from arbitrary rows could hold a loop.
        let mut path: Vec<_> = std::iter::successors(last, |node| held_up_by[node.index()])
            .take(self.rows.len())
            .collect();
        path.reverse();
        path
    }
}
