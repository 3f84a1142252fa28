//! Cells that are empty, spoilt, or not what they seem.

use std::collections::{HashMap, HashSet};

use heller::{JobId, MachineId, Problem};

use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::Draft;
use crate::read::syntax::number::Decimal;
use crate::read::syntax::{is_placeholder, title};
use crate::text::{fold, quote, stem};
use crate::{Column, Setting};

pub(super) fn check(draft: &Draft<'_>, source: &Source) -> Result<()> {
    check_names(draft)?;
    check_units(draft, source)
}

fn check_names(draft: &Draft<'_>) -> Result<()> {
    for row in draft.rows() {
        let (cell, line) = (|column| draft.cell(column, row), draft.line(row));
        match (cell(Column::Job), cell(Column::Machine)) {
            ("", "") => refuse!(
                line,
                "the row with the time {} has no job and no machine; \
                     fill them in, or delete the row if it is a total or a remark",
                quote(cell(Column::Time))
            ),
            ("", machine) => refuse!(
                line,
                "the job is missing beside machine {}; give it on every row",
                quote(machine)
            ),
            (job, "") => refuse!(
                line,
                "the machine is missing beside job {}; give it on every row, \
                     or delete the row if it is a remark",
                quote(job)
            ),
            _ => {}
        }
        let named = [Column::Job, Column::Machine, Column::Node, Column::Family];
        if let Some(column) = named.into_iter().find(|&column| is_failed_formula(cell(column))) {
            refuse!(
                line,
                "the {} is {}, which a spreadsheet shows when a formula fails; correct it",
                column.name(),
                quote(cell(column))
            );
        }
    }
    Ok(())
}

fn check_units(draft: &Draft<'_>, source: &Source) -> Result<()> {
    let cell = |row| draft.cell(Column::Unit, row);
    if Decimal::parse_plain(draft.rows().next().map_or("", cell)).is_some() {
        let header = draft.header(Column::Unit);
        let doubt = fault!(
            "column {} looks like a quantity, and is ignored; if each time is for one piece, pass ",
            quote(header)
        );
        source.warn(doubt.naming(Setting::Column(Column::Quantity, Some(header.to_owned())), ""));
    }
    let filled = draft.rows().filter(|&row| !cell(row).is_empty());
    let mut units = filled.filter_map(|row| Some((row, title::unit(&fold(cell(row)))?)));
    if let Some((first, unit)) = units.next()
        && let Some((row, _)) = units.find(|&(_, other)| other != unit)
    {
        refuse!(
            draft.line(row),
            "the unit {} differs from {} on line {}; give every time in one unit",
            quote(cell(row)),
            quote(cell(first)),
            draft.line(first)
        );
    }
    Ok(())
}

fn is_failed_formula(cell: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"].contains(&cell)
}

/// The error for a second node that has the name of the `first`.
pub(super) fn repeated_name(draft: &Draft<'_>, name: &str, first: usize, second: usize) -> Fault {
    let (line, header) = (draft.line(second), draft.header(Column::Node));
    let repeat = format!("the node {} is repeated from line {}", quote(name), draft.line(first));
    if draft.cell(Column::Node, second).is_empty() {
        fault!(line, "{repeat}; name the nodes in a `node` column")
    } else if fold(header) == "node" {
        fault!(line, "{repeat}; give each node a name of its own")
    } else {
        fault!(line, "{repeat}; give each node a name of its own, or pass ").ignoring(header, "")
    }
}

/// Warns of names that are taken as they stand, and may mean something else.
pub(super) fn warn_of_names(problem: &Problem, source: &Source) {
    // People do not type more names than this.
    const COMPARED: usize = 100_000;
    let machines = (0..problem.machine_count().min(COMPARED)).map(MachineId::new);
    let machines: Vec<_> = machines.map(|machine| problem.machine_name(machine)).collect();
    let jobs = (0..problem.job_count().min(COMPARED)).map(|job| problem.job_name(JobId::new(job)));
    for (kind, names) in [("machine", &machines), ("job", &jobs.collect())] {
        if let Some([first, second]) = lookalikes(names).map(|pair| pair.map(quote)) {
            source.warn(fault!(
                "{first} and {second} are read as two {kind}s; if they are one, spell it one way"
            ));
        }
        let is_no_name = |name: &&&str| {
            is_placeholder(name)
                || ["any", "all", "*", "?"].iter().any(|word| name.eq_ignore_ascii_case(word))
        };
        if let Some(name) = names.iter().find(is_no_name) {
            source.warn(fault!(
                "{} is read as the name of one {kind}; if it stands for something else, write that out",
                quote(name)
            ));
        }
    }
    let known: HashSet<_> = machines.iter().copied().collect();
    let is_several = |name: &&&str| {
        let parts = name.split(['+', '&', '-']).flat_map(|part| part.split(" and "));
        let parts: Vec<_> = parts.map(str::trim).collect();
        let prefix = stem(parts[0]).filter(|prefix| !prefix.is_empty());
        parts.len() > 1
            && parts
                .iter()
                .all(|part| known.contains(part) || prefix.is_some() && stem(part) == prefix)
    };
    if let Some(name) = machines.iter().find(is_several) {
        source.warn(fault!(
            "{} is read as one machine, as no operation can hold several at once; \
             for a choice of machines write M1|M2, and for a route give each a row",
            quote(name)
        ));
    }
}

/// `Lathe` beside `lathe`, or `1` beside `1.0`.
fn lookalikes<'a>(names: &[&'a str]) -> Option<[&'a str; 2]> {
    let mut seen = HashMap::new();
    names.iter().find_map(|&name| {
        let plain = name.strip_suffix(".0").unwrap_or(name).trim_start_matches('0');
        let key = plain.to_lowercase().replace([' ', '_'], "");
        Some([seen.insert(key, name)?, name])
    })
}
