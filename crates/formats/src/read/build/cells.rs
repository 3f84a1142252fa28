//! Cells that are empty, spoilt, or not what they seem.

use std::collections::HashMap;

use heller::{JobId, MachineId, Problem};

use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::Draft;
use crate::read::syntax::number::Decimal;
use crate::read::syntax::title;
use crate::text::{fold, quote};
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

/// Warns of `Lathe` beside `lathe`, or `1` beside `1.0`, which count as two.
pub(super) fn warn_of_lookalikes(problem: &Problem, source: &Source) {
    let mut machines =
        (0..problem.machine_count()).map(|index| problem.machine_name(MachineId::new(index)));
    let mut jobs = (0..problem.job_count()).map(|index| problem.job_name(JobId::new(index)));
    for (kind, pair) in [("machines", lookalikes(&mut machines)), ("jobs", lookalikes(&mut jobs))] {
        if let Some([first, second]) = pair.map(|pair| pair.map(quote)) {
            source.warn(fault!(
                "{first} and {second} are read as two {kind}; if they are one, spell it one way"
            ));
        }
    }
}

fn lookalikes<'a>(names: &mut dyn Iterator<Item = &'a str>) -> Option<[&'a str; 2]> {
    // People do not type more names than this.
    const COMPARED: usize = 100_000;
    let mut seen = HashMap::new();
    names.take(COMPARED).find_map(|name| {
        let plain = name.strip_suffix(".0").unwrap_or(name).trim_start_matches('0');
        let key = plain.to_lowercase().replace([' ', '_'], "");
        Some([seen.insert(key, name)?, name])
    })
}
