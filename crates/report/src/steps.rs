//! The step-through: a small schedule built a node at a time, as in the paper's Figures 3 to 8.

use heller::{NodeId, Plan, Problem, Row, Scheduler, Selector, Table, Time};
use serde::Serialize;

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

/// One table, as the page shows it.
#[derive(Serialize)]
pub(crate) struct Frame {
    /// The paper's figure that prints this table.
    pub(crate) figure: Option<u32>,
    story: String,
    rows: Vec<Line>,
}

#[derive(Serialize)]
struct Line {
    node: String,
    state: &'static str,
    /// Q2 to Q7.
    cells: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    text: String,
    /// What it held a step ago, if that differs.
    was: Option<String>,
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

    pub(crate) fn frames(&self, problem: &Problem) -> Vec<Frame> {
        let frame = |step: usize| Frame {
            figure: None,
            story: self.story(problem, step),
            rows: problem.ids().map(|node| self.line(problem, step, node)).collect(),
        };
        (0..self.tables.len()).map(frame).collect()
    }

    fn line(&self, problem: &Problem, step: usize, node: NodeId) -> Line {
        let [before, now] = [step.saturating_sub(1), step].map(|step| self.tables[step].row(node));
        let cell = |(was, text)| Cell { was: (was != text).then_some(was), text };
        Line {
            node: words::name(&problem.node(node).name),
            state: match now.q3 {
                0 => "ready",
                1.. => "waiting",
                _ if before.q3 == 0 => "chosen",
                _ => "done",
            },
            cells: (cells(problem, node, before).into_iter().zip(cells(problem, node, now)))
                .map(cell)
                .collect(),
        }
    }

    fn story(&self, problem: &Problem, step: usize) -> String {
        let (table, show) = (&self.tables[step], |time| problem.scale().show(time));
        let Some(earlier) = step.checked_sub(1) else {
            let ready = problem.ids().filter(|&node| table.row(node).q3 == 0);
            return format!(
                "Step (i): Q3 counts the nodes that each waits for. Ready to begin: {}.",
                names(problem, ready)
            );
        };
        let id = self.order[earlier];
        let (node, before, row) = (problem.node(id), self.tables[earlier].row(id), table.row(id));
        let mut story = format!(
            "Node {} takes place {} on machine {}, and runs from {} to {}.",
            words::name(&node.name),
            row.q5,
            words::name(problem.machine_name(node.machine)),
            show(row.q6),
            show(row.q7)
        );
        if before.q6 < row.q6 {
            story += &format!(" It was ready at {}, but its machine was not.", show(before.q6));
        }
        let freed = problem.successors(id).iter().copied().filter(|&next| table.row(next).q3 == 0);
        if freed.clone().next().is_some() {
            story += &format!(" Now ready: {}.", names(problem, freed));
        }
        if step == self.order.len() {
            story += &format!(" The schedule time is the greatest Q7: {}.", show(table.makespan()));
        }
        story
    }
}

/// Q2 to Q7, with a blank where the paper leaves one.
fn cells(problem: &Problem, node: NodeId, row: Row) -> [String; 6] {
    let time = |time| words::time(problem.scale(), time);
    let unless = |blank: bool, text: String| if blank { String::new() } else { text };
    [
        names(problem, problem.successors(node).iter().copied()),
        row.q3.to_string(),
        time(problem.node(node).time),
        unless(row.q5 == 0, row.q5.to_string()),
        unless(row.q6 == Time::ZERO, time(row.q6)),
        unless(!row.is_scheduled(), time(row.q7)),
    ]
}

fn names(problem: &Problem, nodes: impl Iterator<Item = NodeId>) -> String {
    nodes.map(|node| words::name(&problem.node(node).name)).collect::<Vec<_>>().join(", ")
}
