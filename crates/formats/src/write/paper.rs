//! The table of coverings, laid out like the paper's Figures 3 to 8.

use std::io::{self, Write};
use std::iter::repeat_n;

use heller::{Node, NodeId, Problem, Table, Time};
use unicode_width::UnicodeWidthStr;

use super::{Conditions, settled, successor_names};
use crate::Exact;
use crate::text::printable;

/// A longer cell pushes the rest of its own row along, and does not widen every other row.
const WIDEST: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Align {
    Left,
    Right,
}

struct Column<'a> {
    /// The paper's symbol, and what it means.
    heading: [&'static str; 2],
    align: Align,
    cell: Box<dyn Fn(NodeId) -> String + 'a>,
}

fn words<'a>(heading: [&'static str; 2], cell: impl Fn(NodeId) -> String + 'a) -> Column<'a> {
    let cell = Box::new(move |node| printable(&cell(node)).into_owned());
    Column { heading, align: Align::Left, cell }
}

fn figures<'a>(
    heading: [&'static str; 2],
    cell: impl Fn(NodeId) -> Option<String> + 'a,
) -> Column<'a> {
    Column {
        heading,
        align: Align::Right,
        cell: Box::new(move |node| cell(node).unwrap_or_default()),
    }
}

fn columns<'a>(problem: &'a Problem, table: &'a Table) -> Vec<Column<'a>> {
    let scale = problem.scale();
    let time = move |time| Exact::new(scale, time).fixed();
    let unless_zero = move |value| (value > Time::ZERO).then(|| time(value));
    let once_scheduled = move |id| Some(table.row(id)).filter(heller::Row::is_scheduled);
    let mut columns = vec![
        words(["Q1", "node"], |id| problem.node(id).name.clone()),
        words(["Q2", "next"], |id| successor_names(problem, id).join(", ")),
        figures(["Q3", "waits"], |id| Some(table.row(id).q3.to_string())),
        figures(["Q4", "time"], move |id| {
            settled(problem, table, id).map(|chosen| time(chosen.time))
        }),
        figures(["Q5", "place"], move |id| once_scheduled(id).map(|row| row.q5.to_string())),
        figures(["Q6", "start"], move |id| unless_zero(table.row(id).q6)),
        figures(["Q7", "finish"], move |id| once_scheduled(id).map(|row| time(row.q7))),
    ];
    let has = Conditions::of(problem);
    if has.setup {
        columns.push(figures(["", "setup"], move |id| unless_zero(table.setup(problem, id))));
    }
    if has.release {
        columns.push(figures(["", "release"], move |id| unless_zero(problem.node(id).release)));
    }
    if has.due {
        columns.push(figures(["", "due"], move |id| problem.node(id).due.map(time)));
        columns.push(figures(["", "lateness"], move |id| {
            table.lateness(problem, id).map(|ticks| Exact::signed(scale, ticks).fixed())
        }));
    }
    if problem.is_flexible()
        || !problem.nodes().iter().all(|node| names_its_machine_and_job(problem, node))
    {
        columns.push(words(["", "machine"], |id| match settled(problem, table, id) {
            Some(chosen) => problem.machine_name(chosen.machine).into(),
            None => {
                let names = problem.alternatives(id).map(|one| problem.machine_name(one.machine));
                names.collect::<Vec<_>>().join(" or ")
            }
        }));
        columns.push(words(["", "job"], |id| problem.job_name(problem.node(id).job).into()));
    }
    columns
}

/// Whether the name is the paper's `mji` or `m-j-i`.
fn names_its_machine_and_job(problem: &Problem, node: &Node) -> bool {
    let rest = node.name.strip_prefix(problem.machine_name(node.machine));
    rest.is_some_and(|rest| {
        rest.strip_prefix('-').unwrap_or(rest).starts_with(problem.job_name(node.job))
    })
}

pub(super) fn write(problem: &Problem, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let columns = columns(problem, table);
    let width = |column: &Column<'_>| {
        let cells = problem.ids().map(|node| (column.cell)(node).width());
        cells.filter(|&width| width <= WIDEST).fold(column.heading[1].len(), usize::max)
    };
    let widths: Vec<_> = columns.iter().map(width).collect();
    let mut line = String::new();
    let mut write_row = |cell: &dyn Fn(&Column<'_>) -> String| {
        line.clear();
        for (column, &width) in columns.iter().zip(&widths) {
            let cell = cell(column);
            let spare = width.saturating_sub(cell.width());
            let before = if column.align == Align::Right { spare } else { 0 };
            line.extend(repeat_n(' ', before));
            line.push_str(&cell);
            line.extend(repeat_n(' ', spare - before + 2));
        }
        writeln!(out, "{}", line.trim_end())
    };
    write_row(&|column| column.heading[0].into())?;
    write_row(&|column| column.heading[1].into())?;
    problem.ids().try_for_each(|node| write_row(&|column| (column.cell)(node)))
}
