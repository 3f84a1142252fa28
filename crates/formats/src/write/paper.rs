//! The table of coverings, laid out like the paper's Figures 3 to 8, or as each machine's work.

use std::io::{self, Write};
use std::iter::repeat_n;

use heller::{Alternative, Node, NodeId, Problem, Table, Time};
use unicode_width::UnicodeWidthStr;

use super::{Conditions, machines_by_name, settled, successor_names};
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

/// Q1 to Q7, the side conditions, and what the names leave unsaid.
fn columns<'a>(problem: &'a Problem, table: &'a Table) -> Vec<Column<'a>> {
    let time = move |time| fixed(problem, time);
    let once_scheduled = move |id| Some(table.row(id)).filter(heller::Row::is_scheduled);
    let mut columns = vec![
        words(["Q1", "node"], |id| problem.node(id).name.clone()),
        words(["Q2", "next"], |id| successor_names(problem, id).join(", ")),
        figures(["Q3", "waits"], |id| Some(table.row(id).q3.to_string())),
        figures(["Q4", "time"], move |id| settled(problem, table, id).map(|one| time(one.time))),
        figures(["Q5", "place"], move |id| once_scheduled(id).map(|row| row.q5.to_string())),
        figures(["Q6", "start"], |id| unless_zero(problem, table.row(id).q6)),
        figures(["Q7", "finish"], move |id| once_scheduled(id).map(|row| time(row.q7))),
    ];
    columns.extend(conditions(problem, table));
    let is_named = |node| names_its_machine_and_job(problem, node);
    if problem.is_flexible() || !problem.nodes().iter().all(is_named) {
        columns.extend(machine_and_job(problem, table));
    }
    columns
}

fn fixed(problem: &Problem, time: Time) -> String {
    Exact::new(problem.scale(), time).fixed()
}

fn unless_zero(problem: &Problem, time: Time) -> Option<String> {
    (time > Time::ZERO).then(|| fixed(problem, time))
}

fn conditions<'a>(problem: &'a Problem, table: &'a Table) -> Vec<Column<'a>> {
    let (has, mut columns) = (Conditions::of(problem), Vec::new());
    if has.setup {
        columns.push(figures(["", "setup"], |id| unless_zero(problem, table.setup(problem, id))));
    }
    if has.release {
        columns.push(figures(["", "release"], |id| unless_zero(problem, problem.node(id).release)));
    }
    if has.due {
        columns
            .push(figures(["", "due"], |id| problem.node(id).due.map(|due| fixed(problem, due))));
        columns.push(figures(["", "lateness"], |id| {
            table.lateness(problem, id).map(|ticks| Exact::signed(problem.scale(), ticks).fixed())
        }));
    }
    columns
}

fn machine_and_job<'a>(problem: &'a Problem, table: &'a Table) -> [Column<'a>; 2] {
    let name = |one: Alternative| problem.machine_name(one.machine);
    let machine = move |id| match settled(problem, table, id) {
        Some(chosen) => name(chosen).into(),
        None => problem.alternatives(id).map(name).collect::<Vec<_>>().join(" or "),
    };
    let job = |id| problem.job_name(problem.node(id).job).into();
    [words(["", "machine"], machine), words(["", "job"], job)]
}

/// Whether the name is the paper's `mji` or `m-j-i`.
fn names_its_machine_and_job(problem: &Problem, node: &Node) -> bool {
    let rest = node.name.strip_prefix(problem.machine_name(node.machine));
    rest.is_some_and(|rest| {
        rest.strip_prefix('-').unwrap_or(rest).starts_with(problem.job_name(node.job))
    })
}

pub(super) fn write(problem: &Problem, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    write_rows(problem, &columns(problem, table), &mut problem.ids(), out)
}

/// The work of each machine in order, without the paper's symbols.
pub(super) fn write_work(problem: &Problem, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let mut columns = Vec::from(machine_and_job(problem, table));
    columns.extend([
        words(["", "node"], |id| problem.node(id).name.clone()),
        figures(["", "start"], |id| Some(fixed(problem, table.row(id).q6))),
        figures(["", "finish"], |id| Some(fixed(problem, table.row(id).q7))),
    ]);
    columns.extend(conditions(problem, table));
    let orders = table.machine_orders(problem);
    let machines = machines_by_name(problem).into_iter();
    write_rows(
        problem,
        &columns,
        &mut machines.flat_map(|machine| &orders[machine.index()]).copied(),
        out,
    )
}

fn write_rows(
    problem: &Problem,
    columns: &[Column<'_>],
    nodes: &mut dyn Iterator<Item = NodeId>,
    out: &mut dyn Write,
) -> io::Result<()> {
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
    if !columns[0].heading[0].is_empty() {
        write_row(&|column| column.heading[0].into())?;
    }
    write_row(&|column| column.heading[1].into())?;
    for node in nodes {
        write_row(&|column| (column.cell)(node))?;
    }
    Ok(())
}
