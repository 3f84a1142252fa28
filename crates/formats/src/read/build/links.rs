//! The orderings that the columns `next` and `after` give.

use std::cell::LazyCell;
use std::collections::HashMap;

use heller::{NodeId, Problem, ProblemError};

use crate::Column;
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::{Cells, Draft};
use crate::read::syntax::is_placeholder;
use crate::read::syntax::list::{MOST_WORDS, Unlisted, is_separator, most_words, split_list};
use crate::text::{fold, quote, suggest};

type Arcs = Vec<(NodeId, NodeId)>;

/// The rows that have a key to themselves.
fn unique<'a>(
    draft: &Draft<'_>,
    key: &dyn Fn(usize) -> [&'a str; 2],
) -> HashMap<[&'a str; 2], Option<u32>> {
    let mut rows = HashMap::new();
    for row in draft.rows() {
        rows.entry(key(row)).and_modify(|shared| *shared = None).or_insert(Some(row as u32));
    }
    rows
}

/// The orderings, and the nodes' names if the lists use them. The lists may instead give
/// operations, or jobs that have one node each, but all must give the same kind.
pub(super) fn resolve(draft: &Draft<'_>, source: &Source) -> Result<(Arcs, Option<Cells>)> {
    let names = names(draft);
    for row in draft.rows() {
        let name = names.get(row);
        let is_wordy =
            name.len() > MOST_WORDS && name.split(is_separator).nth(MOST_WORDS).is_some();
        if name.trim_matches(is_separator).len() < name.len() || is_wordy {
            refuse!(
                draft.line(row),
                "the node {} could not be told from a list, as it begins or ends with a separator \
                 or has over {MOST_WORDS} words; rename it",
                quote(name)
            );
        }
    }
    // In a chain, the node that is named is on the next row or the last, and no index is needed.
    let rows = LazyCell::new(|| index(draft, &names));
    let by_name = follow(draft, &|row| names.get(row), &|row, name| {
        let is_named = |other: &usize| draft.rows().contains(other) && names.get(*other) == name;
        let near = [row + 1, row.wrapping_sub(1)].into_iter().find(is_named);
        near.map(|other| other as u32).or_else(|| rows.get(name).copied())
    });
    drop(rows);

    let by_label = |column| {
        let label = |row| draft.cell(column, row);
        let in_job = unique(draft, &|row| [draft.cell(Column::Job, row), label(row)]);
        let anywhere = unique(draft, &|row| ["", label(row)]);
        follow(draft, &label, &|row, name| {
            *in_job.get(&[draft.cell(Column::Job, row), name]).or(anywhere.get(&["", name]))?
        })
    };
    let labels = [Column::Operation, Column::Step].into_iter().filter(|&column| draft.has(column));
    let called_node = draft.has(Column::Node) && fold(draft.header(Column::Node)) == "node";
    let (arcs, names) = match by_name {
        Ok(arcs) => {
            // A running `ID` beside numbers that start afresh in each job.
            if !called_node
                && let Some(column) =
                    labels.clone().find(|&column| by_label(column).is_ok_and(|other| other != arcs))
            {
                let (node, label) = (draft.header(Column::Node), draft.header(column));
                let fault = fault!(
                    Ambiguous: "the orderings could refer to column {} or to column {}; pass ",
                    quote(node),
                    quote(label)
                );
                let fault = fault.ignoring(label, " if to the first, or ");
                return Err(fault.ignoring(node, " if to the second"));
            }
            (arcs, Some(names))
        }
        Err(fault) if called_node => return Err(fault),
        Err(mut fault) => {
            let mut found = None;
            for column in labels.chain([Column::Job]) {
                match by_label(column) {
                    Ok(arcs) => {
                        found = Some(arcs);
                        break;
                    }
                    // The kind that holds out longest is the one that was meant.
                    Err(other) if other.line > fault.line => fault = other,
                    Err(other) if other.line == fault.line && is_likely(draft, column) => {
                        fault = other
                    }
                    Err(_) => {}
                }
            }
            (found.ok_or(fault)?, None)
        }
    };
    warn_if_unchained(draft, &arcs, source);
    Ok((arcs, names))
}

/// The row of each name. One that is repeated is refused when the problem is built.
fn index<'a>(draft: &Draft<'_>, names: &'a Cells) -> HashMap<&'a str, u32> {
    let mut rows = HashMap::with_capacity(draft.rows().len());
    for row in draft.rows() {
        rows.insert(names.get(row), row as u32);
    }
    // A data frame may also have turned the names themselves into `211.0`.
    for row in draft.rows() {
        if let Some(whole) = names.get(row).strip_suffix(".0") {
            rows.entry(whole).or_insert(row as u32);
        }
    }
    rows
}

/// Whether lists are likelier to give this column than names that the file never shows.
fn is_likely(draft: &Draft<'_>, column: Column) -> bool {
    !draft.has(Column::Node) && (column != Column::Job || has_one_node_to_a_job(draft))
}

fn has_one_node_to_a_job(draft: &Draft<'_>) -> bool {
    unique(draft, &|row| [draft.cell(Column::Job, row), ""]).len() == draft.rows().len()
}

/// The nodes' names, with the paper's m-j-i for those that have none. The orderings are not known
/// yet, so visits are counted down the rows.
fn names(draft: &Draft<'_>) -> Cells {
    let (mut names, mut visits) = (Cells::default(), HashMap::new());
    let unnamed = draft.rows().any(|row| draft.cell(Column::Node, row).is_empty());
    for row in draft.rows() {
        let [name, machine, job] =
            [Column::Node, Column::Machine, Column::Job].map(|column| draft.cell(column, row));
        let visit = if unnamed {
            *visits.entry((machine, job)).and_modify(|visit| *visit += 1).or_insert(1u32)
        } else {
            0
        };
        match name {
            "" => names.push(&format!("{machine}-{job}-{visit}")),
            name => names.push(name),
        }
    }
    names
}

/// Reads every list, where `label` is what a row is called and `find` looks that up from a row.
fn follow<'a>(
    draft: &'a Draft<'_>,
    label: &dyn Fn(usize) -> &'a str,
    find: &dyn Fn(usize, &'a str) -> Option<u32>,
) -> Result<Arcs> {
    let most_words = most_words(&mut draft.rows().map(label));
    let mut arcs = Arcs::new();
    for (row, column) in draft.rows().flat_map(|row| [(row, Column::Next), (row, Column::After)]) {
        let (cell, line) = (draft.cell(column, row), draft.line(row));
        if cell.is_empty() {
            continue;
        }
        // A column of numbers with gaps comes back from a data frame as `211.0`.
        let listed = split_list(cell, most_words, &|name| {
            find(row, name)
                .or_else(|| find(row, name.strip_suffix(".0")?))
                .map(|other| other as usize)
        });
        let header = || quote(draft.header(column));
        let others = match listed {
            Ok(others) if arcs.len() + others.len() <= Problem::MAX_ARCS => others,
            Ok(_) | Err(Unlisted::TooLong) => {
                return Err(Fault::from(ProblemError::TooManyArcs).on(line));
            }
            Err(Unlisted::Unknown(_)) if is_placeholder(cell) || cell == "[]" => continue,
            Err(Unlisted::Unknown(name)) => refuse!(
                line,
                "{} names the unknown node {}{}; list nodes of this table, such as {}, separated \
                 by spaces",
                header(),
                quote(name),
                suggest(name, &mut draft.rows().map(label)),
                quote(label(0)),
            ),
            Err(Unlisted::Ambiguous) => refuse!(
                Ambiguous: line,
                "{} in {} can be split into nodes in more than one way; \
                 rename the nodes without spaces",
                quote(cell),
                header()
            ),
        };
        let this = NodeId::new(row);
        let others = others.into_iter().map(NodeId::new);
        arcs.extend(
            others.map(|other| if column == Column::Next { (this, other) } else { (other, this) }),
        );
    }
    Ok(arcs)
}

/// A table that lists only the orderings between jobs was probably meant to chain each job too.
fn warn_if_unchained(draft: &Draft<'_>, arcs: &Arcs, source: &Source) {
    let job = |node: NodeId| draft.cell(Column::Job, node.index());
    if arcs.iter().any(|&(earlier, later)| job(earlier) == job(later))
        || has_one_node_to_a_job(draft)
    {
        return;
    }
    let header = draft.header(if draft.has(Column::Next) { Column::Next } else { Column::After });
    let doubt = fault!(
        "column {} orders no two nodes of a job, so they may run in any order, or together; \
         list those orderings too, or pass ",
        quote(header)
    );
    source.warn(doubt.ignoring(header, " to make each job a chain"));
}
