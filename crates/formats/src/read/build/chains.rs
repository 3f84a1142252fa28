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
pub(super) enum Labels {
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

    /// The column whose labels order every job, and the kind of each job's.
    pub(super) fn numbering(&self, draft: &Draft<'_>) -> Option<(Column, Vec<Labels>)> {
        self.labelling(draft).into_iter().find_map(|column| {
            let mut kinds = Vec::new();
            for job in self.each() {
                let kind = Labels::of(draft, job, column);
                kinds.push(kind.or((job.len() < 2).then_some(Labels::Letters))?);
            }
            Some((column, kinds))
        })
    }
}

/// Each job's rows in the order of their labels, if those give one.
pub(super) struct Chains {
    jobs: Jobs,
    /// The column of the labels, whether they give an order or not.
    pub(super) column: Option<Column>,
    is_ordered: bool,
    /// The neighbours that have the same label.
    pub(super) repeats: Vec<(usize, usize)>,
}

impl Chains {
    pub(super) fn new(draft: &Draft<'_>, mut jobs: Jobs) -> Self {
        let (numbered, kinds) = jobs.numbering(draft).unzip();
        let column = numbered.or_else(|| jobs.labelling(draft).first().copied());
        let (label, mut repeats) =
            (|row| column.map_or("", |column| draft.cell(column, row)), Vec::new());
        for (index, &[start, end]) in jobs.bounds.array_windows().enumerate() {
            let (job, kind) =
                (&mut jobs.rows[start..end], kinds.as_ref().map(|kinds| kinds[index]));
            let compare = |a, b| match kind {
                Some(kind) => kind.compare(label(a), label(b)),
                None if !label(a).is_empty() && label(a) == label(b) => Ordering::Equal,
                None => Ordering::Less,
            };
            if job.is_sorted_by(|&a, &b| compare(a as usize, b as usize).is_lt()) {
                continue;
            }
            if kind.is_some() {
                sort_by(job, &compare);
            }
            for (a, b) in job.array_windows().map(|&[a, b]| (a as usize, b as usize)) {
                repeats.extend(compare(a, b).is_eq().then_some((a, b)));
            }
        }
        Self { jobs, column, is_ordered: numbered.is_some(), repeats }
    }

    /// Refuses a numbered operation that has two rows.
    pub(super) fn refuse_repeats(&self, draft: &Draft<'_>) -> Result<()> {
        let repeat = self.repeats.first().zip(self.column).filter(|_| self.is_ordered);
        let Some((&(first, second), column)) = repeat else { return Ok(()) };
        let [label, job] = [column, Column::Job].map(|column| quote(draft.cell(column, second)));
        Err(fault!(
            draft.line(second),
            "operation {label} of job {job} is repeated from line {}; delete one row, or renumber it",
            draft.line(first)
        ))
    }

    pub(super) fn arcs(self, draft: &Draft<'_>, source: &Source) -> Result<Vec<(NodeId, NodeId)>> {
        self.refuse_repeats(draft)?;
        if let Some(column) = self.column.filter(|_| !self.is_ordered) {
            keep_row_order(draft, column, source)?;
        }
        let mut arcs = Vec::with_capacity(self.jobs.rows.len());
        self.jobs.neighbours().for_each(|(a, b)| arcs.push((NodeId::new(a), NodeId::new(b))));
        Ok(arcs)
    }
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
