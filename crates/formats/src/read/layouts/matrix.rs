//! A matrix of times with labels: jobs by machines, either way round. Each job visits the machines
//! in order, and misses those where its cell is empty. If a column numbers the operations, a row is
//! one operation, and its times are its choices.

use std::borrow::Cow;
use std::collections::HashSet;

use super::table::TableReader;
use super::{Fit, Layout, Part};
use crate::error::{Result, Source, fault, refuse};
use crate::read::draft::Draft;
use crate::read::syntax::grid::{Grid, View, is_number};
use crate::read::syntax::header::Header;
use crate::read::syntax::title::Title;
use crate::read::syntax::{is_placeholder, is_total};
use crate::text::{fold, quote, quote_all, stem};
use crate::{Column, InputFormat, Options};

pub(super) const JOB_ROWS: Layout = Layout {
    format: Some(InputFormat::JobRows),
    name: "a matrix of times (a row for each job)",
    fit: |part| fit(part, false),
    read: |part, source| read(part, false, source),
};

pub(super) const MACHINE_ROWS: Layout = Layout {
    format: Some(InputFormat::MachineRows),
    name: "a matrix of times (a row for each machine)",
    fit: |part| fit(part, true),
    read: |part, source| read(part, true, source),
};

/// Whether a label is no more than a place in a series: `2`, `B` or `II`.
fn is_counter(label: &str) -> bool {
    label.len() == 1 || label.bytes().all(|byte| byte.is_ascii_digit() || b"IVX".contains(&byte))
}

/// What comes before the number or the letter of `M1` or `Machine B`.
fn series(label: &str) -> Option<&str> {
    stem(label)
        .or_else(|| Some(label.rsplit_once([' ', '_']).filter(|parts| is_counter(parts.1))?.0))
}

/// The column whose values labels such as `J1`, `Machine B` or `Op 3` are, if most of them agree.
pub(super) fn labelled_as(labels: &[&str]) -> Option<Column> {
    let column = |label: &&str| match fold(series(label).unwrap_or(label)).as_str() {
        "j" => Some(Column::Job),
        "m" | "mc" | "mach" | "ws" | "stage" => Some(Column::Machine),
        "o" => Some(Column::Operation),
        "t" | "p" | "" => None,
        _ => named(series(label)?),
    };
    let columns: Vec<_> = labels.iter().take(50).map(column).collect();
    let count = |column| columns.iter().filter(|&&other| other == Some(column)).count();
    columns.iter().flatten().copied().find(|&column| 2 * count(column) >= columns.len())
}

/// The column that a word names, of those that could label a matrix.
fn named(word: &str) -> Option<Column> {
    let title = Title::new(word);
    let columns = [Column::Job, Column::Machine, Column::Operation, Column::Step, Column::Time];
    let best =
        columns.into_iter().filter_map(|column| Some((title.rank(column)?, column as usize))).min();
    best.map(|(_, column)| Column::ALL[column]).map(|column| match column {
        Column::Step => Column::Operation,
        other => other,
    })
}

/// Whether a grid's rows are its jobs, if its labels or its corner say.
pub(super) fn has_job_rows(view: View<'_, '_>) -> Option<bool> {
    let [above, beside] = [view, view.turned()].map(|view| labelled_as(&view.row(0)));
    // In `Job \ Machine`, the first word is the rows'.
    let corner = view.cell(0, 0);
    let corner = named(corner).or_else(|| named(corner.split(['/', '\\', ' ']).next()?));
    let is_job = |column| match column {
        Some(Column::Job) => Some(true),
        Some(Column::Machine | Column::Operation) => Some(false),
        _ => None,
    };
    is_job(above).map(|is_job| !is_job).or(is_job(beside)).or(is_job(corner))
}

/// What a matrix's columns are, with a row for each job.
pub(super) struct Columns {
    header: Header,
    /// The positions of those that hold times.
    pub(super) times: Vec<usize>,
    /// The positions of those that say something else of a row, as a table's would.
    others: Vec<usize>,
}

impl Columns {
    pub(super) fn of(view: View<'_, '_>, options: &Options) -> Self {
        use Column::{Due, Family, Operation, Quantity, Release, Setup, Step, Unit, Urgency};
        let labels: Vec<_> = ["job"].into_iter().chain(view.row(0)).map(Cow::from).collect();
        let header = Header::new(&labels, options);
        let (mut times, mut others, unused) = (Vec::new(), Vec::new(), header.unused());
        for (at, label) in labels.iter().enumerate().skip(1) {
            let column = header.found.iter().find(|found| found.1 == at).map(|found| found.0);
            let title = Title::new(label);
            let is_other = match column {
                Some(
                    Operation | Step | Release | Due | Urgency | Family | Setup | Unit | Quantity,
                ) => true,
                Some(_) => false,
                None => unused.binary_search(&at).is_err() && header.groups.is_empty(),
            };
            let is_known = title.is_quantity()
                || is_total(label)
                || ["priority", "weight", "id", "no"].contains(&title.name.as_str());
            let mut cells = (1..view.size().0).map(|row| view.cell(row, at));
            if is_other || is_known || !cells.any(is_number) {
                others.push(at);
            } else {
                times.push(at);
            }
        }
        Self { header, times, others }
    }

    fn has_operations(&self) -> bool {
        self.header.has(Column::Operation) || self.header.has(Column::Step)
    }
}

/// Gives the machine and the time's column, for each operation of a row.
pub(super) type Route<'r, 'g> = &'r dyn Fn(usize) -> Result<Vec<(&'g str, usize)>>;

/// Reads a matrix with a row for each job, as the table that has a row for each of its times.
pub(super) fn read_routes<'a, 'g>(
    view: View<'g, '_>,
    columns: &Columns,
    route: Route<'_, 'g>,
    part: &Part<'a>,
    source: &Source,
) -> Result<Draft<'a>> {
    let line = view.line(0, 0);
    columns.header.check_units(line, &columns.times)?;
    let with_others = |row, first: [&'g str; 3]| -> Vec<_> {
        let others = columns.others.iter().map(|&at| view.cell(row, at));
        first.into_iter().chain(others).map(Cow::from).collect()
    };
    let mut header = Header::new(&with_others(0, ["job", "machine", "time"]), part.options);
    // An `ID` is that of a whole row.
    header.found.retain(|&(column, _)| column != Column::Node);
    let style = part.style(view.grid.separator);
    let mut table = TableReader::new(&header, line, style, part.options, source)?;
    let (mut jobs, mut job) = (HashSet::new(), "");
    for row in (1..view.size().0).filter(|&row| !is_total(view.cell(row, 0))) {
        let (label, line, steps) = (view.cell(row, 0), view.line(row, 0), route(row)?);
        job = if label.is_empty() && columns.has_operations() { job } else { label };
        if steps.is_empty() {
            refuse!(line, "{} has no times; give it some, or delete it", quote(job));
        }
        if !jobs.insert(job) && !columns.has_operations() {
            refuse!(line, "job {} is repeated; give each job a name of its own", quote(job));
        }
        for (place, (machine, at)) in steps.into_iter().enumerate() {
            let cells = with_others(row, [job, machine, view.cell(row, at)]);
            table.push_choice(view.line(row, at), &cells, place > 0 && columns.has_operations())?;
        }
    }
    let mut draft = table.finish()?;
    if jobs.len() + 1 == view.size().0 {
        draft.refuse_lone_operations(line)?;
    }
    draft.is_headed = false;
    Ok(draft)
}

fn fit(part: &Part<'_>, is_turned: bool) -> Fit {
    let [grid] = part.grids() else { return Fit::No };
    let (view, said) = (View { grid, is_turned }, has_job_rows(grid.view()));
    // In `Job, 1, 2, 3` above `Cutting` and `Sewing`, the corner may head its row.
    let [above, beside] = [grid.view(), grid.view().turned()].map(|view| view.row(0));
    let may_head_row = named(grid.view().cell(0, 0)).is_some()
        && above.iter().all(|label| is_counter(label))
        && !beside.iter().any(|label| is_counter(label) || series(label).is_some());
    let is_gainsaid = said == Some(is_turned);
    if grid.is_labelled == [false; 2] || is_gainsaid && !may_head_row {
        return Fit::No;
    }
    let (columns, labels) = (Columns::of(view, part.options), view.row(0));
    let is_said = said.is_some() && !is_gainsaid && grid.is_labelled[1];
    let is_numbered =
        labelled_as(&labels).is_some() || labelled_as(&view.turned().row(0)).is_some();
    // A table in another language has names where this would have times, and repeats its jobs.
    let has_names = |&at: &usize| {
        (1..view.size().0)
            .map(|row| view.cell(row, at))
            .any(|cell| !is_number(cell) && !is_placeholder(cell))
    };
    let is_a_time = |&at: &usize| stem(labels[at - 1]).and_then(named) == Some(Column::Time);
    let timed = columns.times.iter().filter(|at| is_a_time(at)).count();
    let jobs: HashSet<_> = grid.view().turned().row(0).into_iter().collect();
    let has_repeats =
        jobs.len() + 1 < grid.view().size().0 && (is_turned || !columns.has_operations());
    if columns.times.len() < 2 || (1..columns.times.len()).contains(&timed) {
        Fit::No
    } else if has_repeats || columns.times.iter().any(has_names) {
        if is_said && labelled_as(&labels).is_some() { Fit::Near } else { Fit::No }
    } else if is_said && is_numbered {
        Fit::Certain
    } else if is_said {
        Fit::Likely
    } else if columns.others.iter().any(has_names) {
        Fit::No
    } else {
        Fit::Possible
    }
}

fn read<'a>(part: &Part<'a>, is_turned: bool, source: &Source) -> Result<Draft<'a>> {
    let found;
    let grids = match part.grids() {
        [] => {
            found = Grid::find(part.text(), true)?;
            &found
        }
        grids => grids,
    };
    let [grid] = grids else {
        refuse!("there is not one matrix of times; give a row for each job or for each machine");
    };
    let view = View { grid, is_turned };
    let columns = Columns::of(view, part.options);
    let name = |at: usize| {
        let label = view.cell(0, at);
        let without_unit =
            label.split(['(', '[']).next().filter(|_| Title::new(label).unit.is_some());
        without_unit.filter(|name| !name.is_empty()).unwrap_or(label)
    };
    let machines: Vec<_> = columns.times.iter().map(|&at| name(at)).collect();
    let names = quote_all(&mut machines.iter().copied());
    let jobs = view.turned().row(0);
    if labelled_as(&jobs) == Some(Column::Operation)
        && labelled_as(&machines) == Some(Column::Machine)
        && !columns.has_operations()
    {
        refuse!(
            view.line(1, 0),
            "{} looks like an operation with a choice of machines, and has no job; \
             give the matrix the columns Job and Operation",
            quote(jobs[0])
        );
    }
    let is_odd = |name: &&&str| {
        series(name).is_none() && (!is_turned || labelled_as(&machines).is_some())
            || ["setup", "cost"].iter().any(|word| fold(name).contains(word))
    };
    if labelled_as(&jobs) == Some(Column::Job)
        && let Some(odd) =
            jobs.iter().find(|job| !job.is_empty() && series(job).is_none() && !is_total(job))
    {
        source.warn(fault!("{} is taken for a job; if it is not one, delete it", quote(odd)));
    }
    if labelled_as(&machines) == Some(Column::Operation) && !columns.has_operations() {
        source.warn(fault!(
            "{names} are taken for machines, but look like operations; if each job has machines of \
             its own, give them in a second matrix, below this one or on another sheet"
        ));
    } else if let Some(odd) = machines.iter().find(is_odd) {
        let doubt = fault!("{names} are taken for machines; if one is not, pass ");
        source.warn(doubt.ignoring(odd, ", say"));
    }
    let has_zero = |&row: &usize| columns.times.iter().any(|&at| view.cell(row, at) == "0");
    if !columns.has_operations() {
        source.note(fault!(
            "every job visits {names} in that order, but for any where it has no time"
        ));
    } else if let Some(row) = (1..view.size().0).find(has_zero) {
        source.warn(fault!(
            view.line(row, 0),
            "a time of 0 is a choice that takes no time; if the machine cannot be used, leave the cell empty"
        ));
    }
    let route = |row| {
        let steps = machines.iter().copied().zip(columns.times.iter().copied());
        Ok(steps.filter(|&(_, at)| !is_placeholder(view.cell(row, at))).collect())
    };
    read_routes(view, &columns, &route, part, source)
}
