//! Columns that are not known by their names, but whose cells would change the problem: one that
//! numbers each job's rows, and one that splits jobs further.

use std::collections::HashSet;

use super::chains::Jobs;
use crate::error::{Source, fault};
use crate::read::draft::{Cells, Draft};
use crate::read::syntax::number::whole;
use crate::read::syntax::title::Title;
use crate::text::{quote, quote_all, stem};
use crate::{Column, Setting};

/// Uses such a column where that is plain, warns of it where it is not, and notes the rest.
pub(super) fn weigh(draft: &mut Draft<'_>, source: &Source) {
    let mut unread = std::mem::take(&mut draft.unread);
    let mut ignored = std::mem::take(&mut draft.ignored);
    if !unread.is_empty() {
        let mut jobs = Jobs::of(draft);
        unread.retain(|(header, cells)| {
            let is_told = splits_jobs(draft, &jobs, header, cells, source);
            if is_told {
                jobs = Jobs::of(draft);
                ignored.retain(|other| other != header);
            }
            !is_told
        });
        if !draft.has_links() && jobs.numbering(draft).is_none() {
            let told = orders_rows(draft, &jobs, unread, source);
            ignored.retain(|header| Some(header) != told.as_ref());
        }
    }
    if !ignored.is_empty() {
        let names = quote_all(&mut ignored.iter().map(String::as_str));
        source.note(fault!(
            "ignoring the column{} {names}",
            if ignored.len() == 1 { "" } else { "s" }
        ));
    }
}

/// Deals with a column such as `Lot`, if it parts a job's rows into what could be several jobs.
fn splits_jobs(
    draft: &mut Draft<'_>,
    jobs: &Jobs,
    header: &str,
    cells: &Cells,
    source: &Source,
) -> bool {
    let title = Title::new(header);
    let names_jobs = title.rank(Column::Job).is_some()
        || ["serial", "order", "lot", "batch"].iter().any(|word| title.name.contains(word));
    let value = |row: &u32| cells.get(*row as usize);
    let machine = |row: u32| draft.cell(Column::Machine, row as usize);
    let (mut split, mut is_repeated) = (None, false);
    for job in jobs.each().filter(|job| job.iter().all(|row| !value(row).is_empty())) {
        let parts: Vec<_> = job.chunk_by(|a, b| value(a) == value(b)).collect();
        let distinct: HashSet<_> = job.iter().map(value).collect();
        // A column that changes on every row may be the material of each operation.
        let are_jobs = match names_jobs {
            true => {
                distinct.len() < job.len() || job.iter().all(|&row| machine(row) == machine(job[0]))
            }
            false => parts.len() == distinct.len() && parts.iter().all(|part| part.len() > 1),
        };
        if distinct.len() < 2 || !are_jobs {
            continue;
        }
        let other = parts[1][0];
        let [first, second] = [job[0], other].map(|start| -> Vec<_> {
            let rows = job.iter().filter(|row| value(row) == value(&start));
            rows.map(|&row| {
                [Column::Machine, Column::Operation, Column::Step]
                    .map(|column| draft.cell(column, row as usize))
            })
            .collect()
        });
        let starts_again =
            (1..3).any(|label| !first[0][label].is_empty() && first[0][label] == second[0][label]);
        let is_again = first == second || starts_again && first.len() > 1;
        if names_jobs || is_again || second.iter().any(|step| step[0] == first[0][0]) {
            split = split.or(Some(other as usize));
            is_repeated |= is_again;
        }
    }
    let Some(row) = split else { return false };
    let (own, job) = (draft.header(Column::Job).to_owned(), quote(draft.cell(Column::Job, row)));
    let (line, column) = (draft.line(row), quote(header));
    if names_jobs && is_repeated {
        let remark = fault!(
            line,
            "job {job} begins again where column {column} changes, so a job is taken to be one {} \
             and one {column}; if not, pass ",
            quote(&own)
        );
        source.warn(remark.ignoring(header, ""));
        let mut names = Cells::default();
        for row in draft.rows() {
            names.push(format!("{} {}", draft.cell(Column::Job, row), cells.get(row)).trim_end());
        }
        draft.set(Column::Job, &format!("{own} and {header}"), names);
    } else {
        let doubt = fault!(
            line,
            "column {column} is ignored, but splits job {job} further; if it names the jobs, pass "
        );
        let doubt =
            doubt.naming(Setting::Column(Column::Job, Some(header.to_owned())), ", and otherwise ");
        source.warn(doubt.ignoring(header, ""));
    }
    true
}

/// How a column numbers each job's rows, if that is not simply in the order of the file.
struct Numbering {
    /// Whether the numbers start afresh in each job, and go up in equal steps from the first.
    counts: bool,
    /// Whether they start afresh with gaps, as 10, 15, 40 do.
    skips: bool,
    /// Whether rows share a number, as an operation's choices of machine would.
    repeats: bool,
    /// The first row whose number is not above the one before it.
    row: usize,
}

fn numbering(draft: &Draft<'_>, jobs: &Jobs, cells: &Cells) -> Option<Numbering> {
    let number = |row: &u32| {
        let cell = cells.get(*row as usize);
        whole(cell[stem(cell)?.len()..].trim_end_matches(char::is_alphabetic))
    };
    let (mut counts, mut repeats, mut varies, mut row) = (true, false, false, None);
    let mut skips = true;
    for job in jobs.each() {
        let numbers: Vec<_> = job.iter().map(number).collect::<Option<_>>()?;
        let distinct: HashSet<_> = numbers.iter().copied().collect();
        if distinct.len() < job.len() {
            let visit =
                |&row: &u32| [draft.cell(Column::Machine, row as usize), cells.get(row as usize)];
            repeats = true;
            if job.iter().map(visit).collect::<HashSet<_>>().len() < job.len() {
                return None;
            }
        }
        let runs = |(first, step)| {
            (0..distinct.len()).all(|place| distinct.contains(&(first + place * step)))
        };
        counts &= [(0, 1), (1, 1), (5, 5), (10, 10), (100, 100)].into_iter().any(runs);
        let first = numbers.iter().copied().min()?;
        skips &=
            first == 1 || matches!(first, 5 | 10) && numbers.iter().all(|number| number % 5 == 0);
        varies |= distinct.len() > 1;
        row = row.or(numbers.array_windows().position(|[a, b]| a >= b).map(|place| job[place + 1]));
    }
    (varies && (counts || !repeats)).then_some(Numbering {
        counts,
        skips,
        repeats,
        row: row? as usize,
    })
}

/// Deals with a column such as `index`, and gives its header.
fn orders_rows(
    draft: &mut Draft<'_>,
    jobs: &Jobs,
    unread: Vec<(String, Cells)>,
    source: &Source,
) -> Option<String> {
    const STEPS: [&str; 11] =
        ["seq", "step", "order", "pos", "rank", "index", "idx", "oper", "turn", "stage", "start"];
    const OTHERS: [&str; 12] = [
        "priorit",
        "operator",
        "worker",
        "weight",
        "cost",
        "machine",
        "shift",
        "dept",
        "department",
        "area",
        "cell",
        "group",
    ];
    let mut found = Vec::new();
    for (header, cells) in unread {
        let Some(Numbering { counts, skips, repeats, row }) = numbering(draft, jobs, &cells) else {
            continue;
        };
        let name = Title::new(&header).name;
        let is_other = OTHERS.iter().any(|word| name.contains(word));
        let is_step = !is_other
            && (STEPS.iter().any(|word| name.contains(word))
                || name.starts_with("op") && !name.starts_with("option"));
        // In a job shop, the machines' own numbers count through each job too.
        let pairs: HashSet<_> =
            draft.rows().map(|row| [draft.cell(Column::Machine, row), cells.get(row)]).collect();
        let is_machine =
            pairs.iter().map(|pair| pair[0]).collect::<HashSet<_>>().len() == pairs.len();
        let is_plain = counts
            && (is_step || !is_other && !is_machine && !repeats && whole(cells.get(row)).is_some());
        if is_step || counts && !(repeats && is_other) || skips && !is_other && !is_machine {
            found.push((header, cells, draft.line(row), is_plain));
        }
    }
    let is_alone = found.iter().filter(|found| found.3).count() == 1;
    let best = found.iter().position(|found| found.3).unwrap_or(0);
    let (header, cells, line, _) = found.into_iter().nth(best)?;
    let column = quote(&header);
    if is_alone {
        let remark = fault!(
            line,
            "each job follows the numbers in column {column}, and not the order of its rows; if \
             that is wrong, pass "
        );
        source.warn(remark.ignoring(&header, ""));
        draft.set(Column::Step, &header, cells);
    } else {
        let doubt = fault!(
            line,
            "column {column} is ignored, but numbers each job's rows in another order than the \
             file's, or with choices of machine; to follow it, pass "
        );
        let doubt =
            doubt.naming(Setting::Column(Column::Step, Some(header.clone())), ", and otherwise ");
        source.warn(doubt.ignoring(&header, ""));
    }
    Some(header)
}
