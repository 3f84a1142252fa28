//! The orderings of a table with no `next` or `after`: each job is a chain.

use std::cmp::Ordering;
use std::collections::HashMap;

use heller::NodeId;

use crate::Column;
use crate::error::{Fault, Result, Source, fault};
use crate::read::draft::Draft;
use crate::read::syntax::number::Decimal;
use crate::text::{digit_runs, quote, sort_by, stem};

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
    fn of(draft: &Draft<'_>, job: &[u32], column: Column) -> Option<Self> {
        let labels = job.iter().map(|&row| draft.cell(column, row as usize));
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

/// The first rows of the nodes, job by job.
pub(super) struct Jobs {
    rows: Vec<u32>,
    /// Where each job's begin, and where the last job's end.
    bounds: Vec<usize>,
}

impl Jobs {
    /// With each job's rows in the order of the file.
    pub(super) fn of(draft: &Draft<'_>) -> Self {
        let (mut known, mut last) = (HashMap::new(), None);
        let (mut jobs, mut bounds) = (Vec::with_capacity(draft.rows().len()), vec![0]);
        for row in draft.rows() {
            let (name, next) = (draft.cell(Column::Job, row), known.len() as u32);
            let job = match last {
                Some((above, job)) if above == name => job,
                _ => *known.entry(name).or_insert(next),
            };
            last = Some((name, job));
            jobs.push(job);
            bounds.resize(known.len() + 1, 0);
            bounds[job as usize + 1] += usize::from(!draft.is_further(row));
        }
        (1..bounds.len()).for_each(|job| bounds[job] += bounds[job - 1]);
        let mut rows: Vec<_> =
            draft.rows().filter(|&row| !draft.is_further(row)).map(|row| row as u32).collect();
        sort_by(&mut rows, &|a, b| jobs[a].cmp(&jobs[b]));
        Self { rows, bounds }
    }

    pub(super) fn each(&self) -> impl Iterator<Item = &[u32]> {
        self.bounds.array_windows().map(|&[start, end]| &self.rows[start..end])
    }

    /// Each row with the next of its job.
    fn neighbours(&self) -> impl Iterator<Item = (usize, usize)> {
        self.each().flat_map(|job| job.array_windows().map(|&[a, b]| (a as usize, b as usize)))
    }

    /// The columns that label the operations.
    fn labelling(&self, draft: &Draft<'_>) -> Vec<Column> {
        // A column called `Order` that is the same all through each job holds customers' orders.
        let varies = |(a, b)| draft.cell(Column::Step, a) != draft.cell(Column::Step, b);
        let has_steps = draft.has(Column::Step) && self.neighbours().any(varies);
        let columns =
            [(Column::Operation, draft.has(Column::Operation)), (Column::Step, has_steps)];
        columns.into_iter().filter_map(|(column, labels)| labels.then_some(column)).collect()
    }

    /// The column whose labels order every job.
    pub(super) fn numbering(&self, draft: &Draft<'_>) -> Option<Column> {
        self.labelling(draft).into_iter().find(|&column| self.is_ordered_by(draft, column))
    }

    fn is_ordered_by(&self, draft: &Draft<'_>, column: Column) -> bool {
        self.each().all(|job| job.len() == 1 || Labels::of(draft, job, column).is_some())
    }

    /// Puts each job's rows in the order of their labels, if those give one. Gives the column of
    /// the labels, whether they do or not.
    pub(super) fn sort(&mut self, draft: &Draft<'_>) -> Option<Column> {
        let Some(column) = self.numbering(draft) else {
            return self.labelling(draft).first().copied();
        };
        for &[start, end] in self.bounds.array_windows() {
            let job = &mut self.rows[start..end];
            if let Some(labels) = Labels::of(draft, job, column) {
                sort_by(job, &|a, b| labels.compare(draft.cell(column, a), draft.cell(column, b)));
            }
        }
        Some(column)
    }

    /// The neighbours that have the same label.
    pub(super) fn repeats(&self, draft: &Draft<'_>, column: Column) -> Vec<(usize, usize)> {
        let (mut repeats, is_ordered) = (Vec::new(), self.is_ordered_by(draft, column));
        for job in self.each() {
            let labels = Labels::of(draft, job, column).filter(|_| is_ordered);
            for (a, b) in job.array_windows().map(|&[a, b]| (a as usize, b as usize)) {
                let [first, second] = [a, b].map(|row| draft.cell(column, row));
                let is_same = |labels: Labels| labels.compare(first, second).is_eq();
                if labels.map_or(first == second && !first.is_empty(), is_same) {
                    repeats.push((a, b));
                }
            }
        }
        repeats
    }
}

pub(super) fn arcs(draft: &Draft<'_>, source: &Source) -> Result<Vec<(NodeId, NodeId)>> {
    let mut jobs = Jobs::of(draft);
    match jobs.sort(draft) {
        Some(column) if jobs.is_ordered_by(draft, column) => refuse_repeats(draft, &jobs, column)?,
        Some(column) => keep_row_order(draft, column, source)?,
        None => {}
    }
    Ok(jobs.neighbours().map(|(a, b)| (NodeId::new(a), NodeId::new(b))).collect())
}

/// Refuses an operation that has two rows, in a table that orders its nodes some other way.
pub(super) fn check_operations(draft: &Draft<'_>) -> Result<()> {
    let mut jobs = Jobs::of(draft);
    match jobs.sort(draft) {
        Some(column @ Column::Operation) if jobs.is_ordered_by(draft, column) => {
            refuse_repeats(draft, &jobs, column)
        }
        _ => Ok(()),
    }
}

fn refuse_repeats(draft: &Draft<'_>, jobs: &Jobs, column: Column) -> Result<()> {
    let Some(&(first, second)) = jobs.repeats(draft, column).first() else { return Ok(()) };
    let [label, job] = [column, Column::Job].map(|column| quote(draft.cell(column, second)));
    Err(fault!(
        draft.line(second),
        "operation {label} of job {job} is repeated from line {}; delete one row, or renumber it",
        draft.line(first)
    ))
}

/// Descriptions such as `Cut` and `Weld` give no order, but numbers with a slip among them must not
/// be taken for descriptions.
fn keep_row_order(draft: &Draft<'_>, column: Column, source: &Source) -> Result<()> {
    let (header, label) = (draft.header(column), |row| draft.cell(column, row));
    let filled = draft.rows().filter(|&row| !label(row).is_empty());
    let is_number = |row: &usize| Decimal::parse_plain(label(*row)).is_some();
    if 2 * filled.clone().filter(is_number).count() > filled.count()
        && let Some(row) = draft.rows().find(|row| !is_number(row))
    {
        let slip = match label(row) {
            "" => "is missing".to_owned(),
            text => format!("{} is not a number, as the others are", quote(text)),
        };
        let fault =
            Fault::at(draft.line(row), format!("the operation {slip}; number it, or pass "));
        return Err(fault.ignoring(header, " to keep the order of the rows"));
    }
    let header = quote(header);
    source.note(fault!(
        "{header} does not number the operations, so each job follows the order of its rows"
    ));
    Ok(())
}
