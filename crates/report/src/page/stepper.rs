//! The step-through: the table of coverings, the Gantt chart and the graph, a node at a time.

use heller::{NodeId, Problem, Table, Time};
use minijinja::{Value, context};

use super::views::{HALF_WIDTH, figure};
use crate::paper::Figure;
use crate::picture::gantt::{self, Gantt};
use crate::picture::graph::Graph;
use crate::steps::{self, Steps};
use crate::words::{self, Escaped};

/// `printed` are the paper's figures that print some of the tables.
pub(super) fn view(problem: &Problem, steps: &Steps, printed: &[Figure]) -> Value {
    // Long names give the table the whole width of the page.
    let stacked = problem.nodes().iter().any(|node| node.name.chars().count() > 20);
    let width = if stacked { gantt::WIDTH } else { HALF_WIDTH };
    let times: Vec<_> = problem.ids().map(|node| words::time_range(problem, node)).collect();
    let frame = |step: usize| {
        let [before, now] = [step.saturating_sub(1), step].map(|step| &steps.tables[step]);
        let row = |node: NodeId| row(problem, node, &times[node.index()], [before, now]);
        context! {
            figure => printed.iter().find(|figure| figure.step == step).map(|figure| figure.number),
            story => steps.story(problem, step),
            rows => problem.ids().map(row).collect::<String>(),
        }
    };
    context! {
        stacked,
        nodes => steps.order.len(),
        frames => (0..steps.tables.len()).map(frame).collect::<Vec<_>>(),
        gantt => figure(
            Gantt::new(problem, steps.last(), width).in_steps(&steps.order).draw(),
            "The Gantt chart",
            "Each node starts as soon as both its job and its machine allow.",
        ),
        graph => figure(
            Graph::of_schedule(problem, steps.last(), &steps.order).draw(HALF_WIDTH),
            "The schedule graph",
            "Scheduling adds the dashed arrows, which put each machine’s nodes in order.",
        ),
    }
}

/// A node's row as HTML, with the cells marked that have changed since the table `before`.
fn row(problem: &Problem, node: NodeId, time_range: &str, [before, now]: [&Table; 2]) -> String {
    let state = match now.row(node).q3 {
        0 => "ready",
        1.. => "waiting",
        _ if before.row(node).q3 == 0 => "chosen",
        _ => "done",
    };
    let name = words::name(&problem.node(node).name);
    let mut html = format!("\n<tr class=\"{state}\"><th scope=\"row\">{}</th>", Escaped(&name));
    let [before, now] = [before, now].map(|table| cells(problem, node, time_range, table));
    for (column, (was, text)) in before.iter().zip(&now).enumerate() {
        html += if column == 0 { "<td>" } else { "<td class=\"number\">" };
        html += &if was == text {
            format!("{}</td>", Escaped(text))
        } else {
            let was = Escaped(if was.is_empty() { "blank" } else { was });
            format!("<mark title=\"was {was}\">{}</mark></td>", Escaped(text))
        };
    }
    html + &format!("<td class=\"state\">{state}</td></tr>")
}

/// Q2 to Q7, with a blank where the paper leaves one. Q4 is `time_range` until a machine is chosen.
fn cells(problem: &Problem, node: NodeId, time_range: &str, table: &Table) -> [String; 6] {
    let (row, time) = (table.row(node), |time| words::time(problem.scale(), time));
    let unless = |blank: bool, text: String| if blank { String::new() } else { text };
    [
        steps::names(problem, problem.successors(node)),
        row.q3.to_string(),
        if row.is_scheduled() {
            time(table.assignment(problem, node).time)
        } else {
            time_range.into()
        },
        unless(row.q5 == 0, row.q5.to_string()),
        unless(row.q6 == Time::ZERO, time(row.q6)),
        unless(!row.is_scheduled(), time(row.q7)),
    ]
}
