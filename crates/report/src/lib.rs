//! Pictures of schedules.

mod axis;
mod gantt;
mod nodes;
mod svg;
mod words;

use heller::{Problem, Table};

use crate::gantt::Gantt;

/// The Gantt chart of a schedule, whole or in part, as an SVG file.
pub fn gantt(problem: &Problem, table: &Table, title: &str) -> String {
    let nodes = problem.nodes().len();
    let time = problem.scale().show(table.makespan());
    let subtitle = match table.rows().iter().filter(|row| row.is_scheduled()).count() {
        all if all == nodes => format!("Schedule time {time}, with {}.", words::size(problem)),
        some => format!("Time {time} so far, with {some} of {nodes} nodes scheduled."),
    };
    Gantt::new(problem, table, gantt::WIDTH).draw().file(title, &subtitle)
}
