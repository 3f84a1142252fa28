//! One operation on several rows, which is a choice of machines.

use std::collections::HashMap;

use super::chains::{Chains, Jobs};
use crate::error::{Result, Source, fault, refuse};
use crate::read::draft::Draft;
use crate::read::syntax::number::Decimal;
use crate::text::{fold, quote, sort_by};
use crate::{Column, Setting};

/// Brings the rows of each operation together, with all but the first marked as further choices.
/// Where that changes nothing, it may also give the chains that it had to find.
pub(super) fn gather<'a>(draft: Draft<'a>, source: &Source) -> Result<(Draft<'a>, Option<Chains>)> {
    let jobs = Jobs::of(&draft);
    let (mut repeats, mut chains) = (same_names(&draft, &jobs), None);
    // Names that lists may refer to are each a node.
    if repeats.is_empty() && !(draft.has_links() && draft.has(Column::Node)) {
        let found = chains.insert(Chains::new(&draft, jobs));
        repeats.clone_from(&found.repeats);
        repeats.retain(|&(first, row)| differ(&draft, first, row));
        if let Some((&(first, row), column)) = repeats.first().zip(found.column) {
            tell(&draft, column, first, row, source)?;
        }
    }
    if repeats.is_empty() {
        let chains = chains.filter(|_| !draft.has_choices());
        return Ok((draft, chains));
    }

    // For each row, the first of its node.
    let mut firsts: Vec<_> = draft.rows().collect();
    repeats.into_iter().for_each(|(first, row)| firsts[row] = first);
    for row in draft.rows() {
        firsts[row] = firsts[if draft.is_further(row) { row - 1 } else { firsts[row] }];
    }
    let mut rows: Vec<_> = (0..firsts.len() as u32).collect();
    sort_by(&mut rows, &|a, b| firsts[a].cmp(&firsts[b]));
    let mut gathered = draft.emptied();
    for row in rows.into_iter().map(|row| row as usize) {
        let cells = [Column::Machine, Column::Time].map(|column| draft.cell(column, row));
        gathered.push_from((&draft, row), cells, firsts[row] != row)?;
    }
    Ok((gathered, None))
}

/// Two rows on one machine are a slip, and are refused later.
fn differ(draft: &Draft<'_>, first: usize, second: usize) -> bool {
    draft.cell(Column::Machine, first) != draft.cell(Column::Machine, second)
}

/// The rows that repeat a node's name within its job, each after an earlier row of that name.
fn same_names(draft: &Draft<'_>, jobs: &Jobs) -> Vec<(usize, usize)> {
    let mut repeats = Vec::new();
    for job in jobs.each().filter(|job| job.len() > 1 && draft.has(Column::Node)) {
        let mut rows = HashMap::with_capacity(job.len());
        for &row in job {
            let name = draft.cell(Column::Node, row as usize);
            let (first, row) = (*rows.entry(name).or_insert(row) as usize, row as usize);
            let agree = |column| draft.cell(column, first) == draft.cell(column, row);
            if !name.is_empty()
                && differ(draft, first, row)
                && agree(Column::Operation)
                && agree(Column::Step)
            {
                repeats.push((first, row));
            }
        }
    }
    repeats
}

/// Says how a repeated operation is read, since it could be two that are labelled alike.
fn tell(
    draft: &Draft<'_>,
    column: Column,
    first: usize,
    row: usize,
    source: &Source,
) -> Result<()> {
    let (header, line) = (draft.header(column), draft.line(row));
    let [label, job] = [column, Column::Job].map(|column| draft.cell(column, row));
    let repeat = format!(
        "{} of job {} is repeated from line {}",
        quote(label),
        quote(job),
        draft.line(first)
    );
    if fold(header).starts_with("order") {
        let fault = fault!(Ambiguous: line, "the order {repeat}; if it is a work order, pass ");
        let fault =
            fault.naming(Setting::Column(Column::Job, Some(header.to_owned())), ", or else ");
        return Err(fault.ignoring(header, ""));
    }
    let remark = fault!(
        line,
        "operation {repeat}, so it is read as a choice of machines, as are any like it; \
         if these are two operations, renumber them or pass "
    );
    let is_apart = (first..row).any(|between| {
        draft.cell(Column::Job, between) == job && draft.cell(column, between) != label
    });
    let is_described = !label.contains(|c: char| c.is_ascii_digit());
    let tell = if is_apart || is_described { Source::warn } else { Source::note };
    tell(source, remark.ignoring(header, ""));
    Ok(())
}

/// A draft of each node's first row, unless that is every row. The rest may not contradict it.
pub(super) fn first_rows<'a>(draft: &Draft<'a>) -> Result<Option<Draft<'a>>> {
    use Column::{After, Due, Family, Next, Release, Setup, Urgency};
    if !draft.has_choices() {
        return Ok(None);
    }
    let (mut firsts, mut first) = (draft.emptied(), 0);
    for row in draft.rows() {
        if !draft.is_further(row) {
            first = row;
            firsts.push_from((draft, row), [draft.cell(Column::Machine, row), ""], false)?;
        }
        // Typed tables have few choices, and a benchmark may list a machine twice on purpose.
        let cell = |column, row| draft.cell(column, row);
        let mut earlier = (first..row).take(if draft.is_headed { 100 } else { 0 });
        if let Some(other) = earlier.find(|&other| !differ(draft, other, row))
            && cell(Column::Time, other) != cell(Column::Time, row)
        {
            refuse!(
                draft.line(row),
                "machine {} is repeated from line {} for one operation, with another time; \
                 delete one, or renumber it",
                quote(cell(Column::Machine, row)),
                draft.line(other)
            );
        }
        for column in [Next, After, Release, Due, Urgency, Family, Setup] {
            let [own, other] = [row, first].map(|row| draft.cell(column, row));
            let is_same_number = || {
                Decimal::parse_plain(own)
                    .is_some_and(|own| Some(own) == Decimal::parse_plain(other))
            };
            if own != other && !own.is_empty() && !is_same_number() {
                refuse!(
                    Unsupported: draft.line(row),
                    "{} in column {} is not what line {} gives for the same operation, and only its \
                     time may depend on its machine; make the two agree",
                    quote(own),
                    quote(draft.header(column)),
                    draft.line(first)
                );
            }
        }
    }
    Ok(Some(firsts))
}
