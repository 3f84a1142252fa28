//! A job shop as two matrices with labels: the times, and the order of each job's machines. They
//! are on two sheets, or one below the other.

use std::collections::{HashMap, HashSet};

use super::matrix::{Columns, has_job_rows, labelled_as, read_routes};
use super::{Fit, Layout, Part};
use crate::Column;
use crate::error::{Result, Source, refuse};
use crate::read::decode::Sheet;
use crate::read::draft::Draft;
use crate::read::syntax::grid::{Grid, View, is_number};
use crate::read::syntax::is_placeholder;
use crate::read::syntax::number::whole;
use crate::text::{digit_runs, fold, quote};

pub(super) const LAYOUT: Layout = Layout {
    format: None,
    name: "a matrix of times and one of machine order",
    fit: |part| match part.grids() {
        _ if part.machine_order.is_some() => Fit::Certain,
        [first, second] if roles(first, second).is_some() => Fit::Certain,
        [first, second]
            if first.view().holds_only(&is_number)
                && first.view().size() == second.view().size() =>
        {
            Fit::Near
        }
        _ => Fit::No,
    },
    read,
};

/// With a row for each job.
fn upright<'g, 'a>(grid: &'g Grid<'a>) -> View<'g, 'a> {
    View { grid, is_turned: has_job_rows(grid.view()) == Some(false) }
}

fn is_titled(title: &str, words: &[&str]) -> bool {
    let title = fold(title);
    words.iter().any(|word| title.contains(word))
}

/// Whether a grid's title says that it orders the machines.
fn is_titled_order(grid: &Grid<'_>) -> bool {
    is_titled(&grid.title, &["machine", "sequence", "rout"]) && !is_titled_times(grid)
}

fn is_titled_times(grid: &Grid<'_>) -> bool {
    is_titled(&format!("{} {}", grid.title, grid.view().cell(0, 0)), &["time", "duration"])
}

/// Whether a grid holds machines: names, or few numbers, none of them twice in a job.
fn is_order(grid: &Grid<'_>) -> bool {
    let view = upright(grid);
    let (height, width) = view.size();
    let is_route = |row| {
        let mut seen = HashSet::new();
        view.row(row).into_iter().all(|cell| is_placeholder(cell) || seen.insert(cell))
    };
    let is_machine = |cell: &str| whole(cell).is_some_and(|number| number < width);
    !is_titled_times(grid)
        && (view.holds_only(&|cell| !is_number(cell))
            || view.holds_only(&is_machine) && (1..height).all(is_route)
            || view.holds_only(&|cell| whole(cell).is_some()) && is_titled_order(grid))
}

/// The times and the order, if one grid is each.
fn roles<'g, 'a>(first: &'g Grid<'a>, second: &'g Grid<'a>) -> Option<[&'g Grid<'a>; 2]> {
    let is_pair = |&[times, order]: &[&Grid<'_>; 2]| {
        let view = upright(times);
        let has_times = (1..view.size().1).any(|at| is_number(view.cell(1, at)));
        has_times
            && is_order(order)
            && (!is_order(times) || is_titled_order(order) && !is_titled_order(times))
    };
    [[first, second], [second, first]].into_iter().find(is_pair)
}

/// A sheet's one grid, with the sheet's name in its title.
fn grid_of(sheet: &Sheet) -> Option<Grid<'_>> {
    let [mut grid] = Grid::find(&sheet.text, true).ok()?.try_into().ok()?;
    grid.title += &sheet.name;
    Some(grid)
}

/// Gives each sheet of times the nearest sheet of machine order, which is then no instance itself.
pub(in crate::read) fn join_sheets(parts: &mut Vec<Part<'_>>) {
    /// How many sheets away the other may be.
    const NEAR: usize = 8;
    if parts.len() < 2 {
        return;
    }
    let grids: Vec<_> = parts.iter().map(|part| grid_of(part.sheet?)).collect();
    let mut is_order = vec![false; parts.len()];
    for (index, own) in grids.iter().enumerate() {
        let Some(own) = own else { continue };
        let is_its_order = |&other: &usize| {
            grids.get(other).and_then(Option::as_ref).is_some_and(|order| {
                let ((height, width), size) = (upright(own).size(), upright(order).size());
                let is_alike = size == (height, width)
                    || is_titled_order(order) && (size.0 == height || size.1 == width);
                is_alike && roles(own, order).is_some_and(|[times, _]| std::ptr::eq(times, own))
            })
        };
        let nearby =
            (1..=NEAR).flat_map(|distance| [index.wrapping_sub(distance), index + distance]);
        let orders: Vec<_> = nearby.filter(is_its_order).collect();
        if let Some(&other) = orders.iter().find(|&&other| !is_order[other]).or(orders.first()) {
            (parts[index].machine_order, is_order[other]) = (parts[other].sheet, true);
        }
    }
    let mut is_order = is_order.into_iter();
    parts.retain(|_| is_order.next() == Some(false));
}

fn read<'a>(part: &Part<'a>, source: &Source) -> Result<Draft<'a>> {
    let sheets: Vec<_> = part
        .sheet
        .zip(part.machine_order)
        .into_iter()
        .flat_map(<[_; 2]>::from)
        .filter_map(grid_of)
        .collect();
    let grids = if sheets.is_empty() { part.grids() } else { &sheets };
    let Some([times, order]) = grids.first().zip(grids.last()).and_then(|(a, b)| roles(a, b))
    else {
        refuse!(
            Ambiguous: "nothing says which is which; \
                        put the line `Times` above one, and `Machines` above the other"
        );
    };
    let (times, order) = (upright(times), upright(order));
    let columns = Columns::of(times, part.options);
    let place = part
        .machine_order
        .map_or("the machine order".into(), |sheet| format!("sheet {}", quote(&sheet.name)));

    // The columns of times are a job's operations in turn, unless they are named for the machines.
    let labels: Vec<_> = columns.times.iter().map(|&at| times.cell(0, at)).collect();
    let is_named = |cell: &str| whole(cell).is_none() && labels.contains(&cell);
    let by_machine = labelled_as(&labels) == Some(Column::Machine) || order.holds_only(&is_named);
    if by_machine && order.row(0) == labels {
        refuse!(
            Ambiguous: times.line(0, 0),
            "both matrices have a column for each machine, so {place} could give each machine's \
             turn or each turn's machine; head its columns O1, O2 and so on, and put a machine in each"
        );
    }
    let number = |label: &str| digit_runs(label).next().map(|(_, run)| whole(run).unwrap_or(0));
    let has_zero = !order.holds_only(&|cell| whole(cell) != Some(0));
    let shift = usize::from(has_zero && labels.iter().all(|label| number(label) != Some(0)));
    let column_of = |cell: &str| {
        let numbered = || {
            labels.iter().position(|label| {
                number(label).is_some() && number(label) == whole(cell).map(|own| own + shift)
            })
        };
        labels.iter().position(|&label| label == cell).or_else(numbered)
    };

    let jobs = order.turned().row(0);
    let rows: HashMap<_, _> = jobs.iter().copied().zip(1usize..).collect();
    let are_labelled =
        [times, order].iter().all(|view| view.grid.is_labelled[usize::from(view.is_turned)]);
    if jobs.len() + 1 != times.size().0 || rows.len() < jobs.len() {
        refuse!("the times and {place} differ in their jobs; give each job one row in both");
    }
    let route = |row| {
        let (job, line) = (times.cell(row, 0), times.line(row, 0));
        let Some(own) = (if are_labelled { rows.get(job).copied() } else { Some(row) }) else {
            refuse!(line, "job {} has no row in {place}; give it one", quote(job));
        };
        let mut steps = Vec::new();
        for (turn, cell) in
            order.row(own).into_iter().enumerate().filter(|(_, cell)| !is_placeholder(cell))
        {
            let Some(index) = (if by_machine { column_of(cell) } else { Some(turn) })
                .filter(|&index| index < labels.len())
            else {
                refuse!(
                    line,
                    "job {} has no time for machine {} of {place}; give one",
                    quote(job),
                    quote(cell)
                );
            };
            steps.push((if by_machine { labels[index] } else { cell }, columns.times[index]));
        }
        let is_time =
            |&&at: &&usize| !is_placeholder(times.cell(row, at)) && times.cell(row, at) != "0";
        let timed = steps.iter().map(|(_, at)| at).filter(is_time).count();
        if timed < columns.times.iter().filter(is_time).count() {
            refuse!(
                line,
                "job {} has more times than machines in {place}; give a machine for each",
                quote(job)
            );
        }
        Ok(steps)
    };
    read_routes(times, &columns, &route, part, source)
}
