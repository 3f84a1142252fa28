//! The orderings of a table with no `next` or `after`: each job is a chain.

use std::cmp::Ordering;
use std::collections::HashMap;

use heller::NodeId;

use super::draft::Draft;
use super::number::Decimal;
use crate::Column;
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{digit_runs, quote, stem};

/// How a job's operations are labelled, where that gives them an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Labels {
    /// 10, 15.5, 20
    Numbers,
    /// Op 9, Op 10; or 1.9, 1.10
    Numbered,
    /// a, b, c
    Letters,
}

impl Labels {
    fn of<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let first = labels.clone().next()?;
        let all = |test: &dyn Fn(&str) -> bool| labels.clone().all(test);
        // A tenth step written `1.10` shows that the point is not a decimal one.
        let tenth = |label: &str| label.split_once('.').is_some_and(|(_, step)| step == "10");
        let outline = !all(&|label| !tenth(label)) && !all(&|label| !label.ends_with(".9"));
        if !outline && all(&|label| Decimal::parse_plain(label).is_some()) {
            Some(Self::Numbers)
        } else if all(&|label| {
            stem(label)
                .zip(stem(first))
                .is_some_and(|(a, b)| a.trim_end().eq_ignore_ascii_case(b.trim_end()))
        }) {
            Some(Self::Numbered)
        } else {
            all(&|label| matches!(label.as_bytes(), [letter] if letter.is_ascii_alphabetic()))
                .then_some(Self::Letters)
        }
    }

    fn compare(self, a: &str, b: &str) -> Ordering {
        let number = |label| Decimal::parse_plain(label).unwrap_or_default();
        // 10a comes before 10b.
        let suffix = |label: &str| {
            label
                .bytes()
                .last()
                .filter(u8::is_ascii_alphabetic)
                .map(|letter| letter.to_ascii_lowercase())
        };
        match self {
            Self::Numbers => number(a).compare(number(b)),
            Self::Numbered => {
                let lettered = |label: &str| {
                    label
                        .rsplit(|c: char| c.is_ascii_digit())
                        .next()
                        .is_some_and(|end| end.len() == 1)
                };
                let [first, second] = [a, b].map(|label| suffix(label).filter(|_| lettered(label)));
                digit_runs(a).cmp(digit_runs(b)).then(first.cmp(&second))
            }
            Self::Letters => suffix(a).cmp(&suffix(b)),
        }
    }
}

/// The rows of each job together, in the order of the file, as (job, row).
fn by_job(draft: &Draft) -> Vec<(u32, u32)> {
    let mut jobs = HashMap::new();
    let mut number = |row| {
        let next = jobs.len() as u32;
        *jobs.entry(draft.cell(Column::Job, row)).or_insert(next)
    };
    let mut rows: Vec<_> = draft.rows().map(|row| (number(row), row as u32)).collect();
    rows.sort_unstable();
    rows
}

fn same_job(a: &(u32, u32), b: &(u32, u32)) -> bool {
    a.0 == b.0
}

pub(super) fn arcs(draft: &Draft, source: &Source) -> Result<Vec<(NodeId, NodeId)>> {
    let mut rows = by_job(draft);
    // A column called `Order` that is the same all through each job holds customers' orders.
    let varies = |column| {
        let label = |&(_, row): &(u32, u32)| draft.cell(column, row as usize);
        rows.array_windows().any(|[a, b]| same_job(a, b) && label(a) != label(b))
    };
    let counts =
        [(Column::Operation, draft.has(Column::Operation)), (Column::Step, varies(Column::Step))];
    let mut columns = counts.into_iter().filter_map(|(column, counts)| counts.then_some(column));
    if let Some(described) = columns.clone().next() {
        match columns.find(|&column| is_ordered(draft, &rows, column)) {
            Some(column) => sort(draft, &mut rows, column)?,
            None => keep_row_order(draft, &rows, described, source)?,
        }
    }
    let node = |(_, row): (u32, u32)| NodeId::new(row as usize);
    let neighbours = rows.array_windows().filter(|[a, b]| same_job(a, b));
    Ok(neighbours.map(|&[a, b]| (node(a), node(b))).collect())
}

/// Refuses an operation that has two rows, in a table that orders its nodes some other way.
pub(super) fn refuse_repeats(draft: &Draft) -> Result<()> {
    if !draft.has(Column::Operation) {
        return Ok(());
    }
    let mut rows = by_job(draft);
    if is_ordered(draft, &rows, Column::Operation) {
        sort(draft, &mut rows, Column::Operation)
    } else {
        Ok(())
    }
}

fn labels(draft: &Draft, job: &[(u32, u32)], column: Column) -> Option<Labels> {
    Labels::of(job.iter().map(|&(_, row)| draft.cell(column, row as usize)))
}

fn is_ordered(draft: &Draft, rows: &[(u32, u32)], column: Column) -> bool {
    rows.chunk_by(same_job).all(|job| job.len() == 1 || labels(draft, job, column).is_some())
}

fn sort(draft: &Draft, rows: &mut [(u32, u32)], column: Column) -> Result<()> {
    for job in rows.chunk_by_mut(same_job) {
        let Some(labels) = labels(draft, job, column) else { continue };
        let compare = |a: &(u32, u32), b: &(u32, u32)| {
            labels.compare(draft.cell(column, a.1 as usize), draft.cell(column, b.1 as usize))
        };
        job.sort_by(compare);
        if let Some([first, second]) = job.array_windows().find(|[a, b]| compare(a, b).is_eq()) {
            return Err(repeated(draft, column, first.1 as usize, second.1 as usize));
        }
    }
    Ok(())
}

fn operation(draft: &Draft, column: Column, row: usize) -> String {
    format!(
        "operation {} of job {}",
        quote(draft.cell(column, row)),
        quote(draft.cell(Column::Job, row))
    )
}

fn repeated(draft: &Draft, column: Column, first: usize, second: usize) -> Fault {
    let (operation, line) = (operation(draft, column, second), draft.line(first));
    if draft.cell(Column::Machine, first) == draft.cell(Column::Machine, second) {
        let message =
            format!("{operation} is repeated from line {line}; delete one row, or renumber it");
        return Fault::at(draft.line(second), message);
    }
    let mut fault = Fault::choice_of_machines(
        draft.line(second),
        format!("{operation}, repeated from line {line},"),
    );
    fault.message += &format!(
        ". If these are two operations, renumber them or pass --ignore-column {:?}",
        draft.header(column)
    );
    fault
}

/// Descriptions such as `Cut` and `Weld` give no order, but numbers with a slip among them must not
/// be taken for descriptions.
fn keep_row_order(
    draft: &Draft,
    rows: &[(u32, u32)],
    column: Column,
    source: &Source,
) -> Result<()> {
    let (header, label) = (draft.header(column), |row| draft.cell(column, row));
    let filled = draft.rows().filter(|&row| !label(row).is_empty());
    let is_number = |row: &usize| Decimal::parse_plain(label(*row)).is_some();
    if 2 * filled.clone().filter(is_number).count() > filled.count()
        && let Some(row) = draft.rows().find(|row| !is_number(row))
    {
        let fault = match label(row) {
            "" => "is missing".to_owned(),
            text => format!("{} is not a number, as the others are", quote(text)),
        };
        refuse!(
            draft.line(row),
            "the operation {fault}; number it, or pass --ignore-column {header:?} to keep the \
             order of the rows"
        );
    }
    source.note(Fault::new(format!(
        "{} does not number the operations, so each job follows the order of its rows",
        quote(header)
    )));

    let neighbours = rows.array_windows().filter(|[a, b]| same_job(a, b));
    let mut neighbours = neighbours.map(|[a, b]| (a.1 as usize, b.1 as usize));
    let moves = |a, b| draft.cell(Column::Machine, a) != draft.cell(Column::Machine, b);
    if let Some((_, row)) =
        neighbours.find(|&(a, b)| label(a) == label(b) && !label(a).is_empty() && moves(a, b))
    {
        let mut fault = Fault::choice_of_machines(
            draft.line(row),
            format!("{}, on two rows running,", operation(draft, column, row)),
        );
        fault.message +=
            &format!(", or pass --ignore-column {header:?} if these are two operations");
        return Err(fault);
    }
    Ok(())
}
