//! Names that are not what they seem: several machines in a cell, or one machine under two names.

use std::collections::{HashMap, HashSet};

use heller::{JobId, MachineId, Problem};

use super::draft::Draft;
use super::number::Decimal;
use crate::Column;
use crate::error::{Fault, Result, Source};
use crate::text::{quote, stem};

const SEPARATORS: [char; 4] = ['|', '/', ',', ';'];

fn alternatives(cell: &str) -> impl Iterator<Item = &str> + Clone {
    let parts = cell.trim_matches(['[', ']', '{', '}']).split(SEPARATORS);
    parts.flat_map(|part| part.split(" or ")).flat_map(|part| part.split(" OR ")).map(str::trim)
}

/// Refuses a cell such as `M1/M2`. A name may be any text, so `Cut/Trim` passes unless `Cut` and
/// `Trim` are machines too.
pub(super) fn refuse_choices(draft: &Draft) -> Result<()> {
    let cells = draft.rows().map(|row| draft.cell(Column::Machine, row));
    let is_list =
        |cell: &str| cell.contains(SEPARATORS) || cell.contains(" or ") || cell.contains(" OR ");
    if !cells.clone().any(is_list) {
        return Ok(());
    }
    let known: HashSet<_> = cells.clone().collect();
    for (row, cell) in cells.enumerate().filter(|&(_, cell)| is_list(cell)) {
        let parts = alternatives(cell);
        let first = parts.clone().next().and_then(stem).filter(|stem| !stem.is_empty());
        let all_known = parts.clone().all(|part| known.contains(part));
        let numbered_alike = first.is_some() && parts.clone().all(|part| stem(part) == first);
        let plainly_either = (cell.contains('|') || !cell.contains(SEPARATORS))
            && parts
                .clone()
                .any(|part| known.contains(part) || Decimal::parse_plain(part).is_some());
        if all_known || numbered_alike || plainly_either {
            let what = format!("the machine {}", quote(cell));
            let mut fault = Fault::choice_of_machines(draft.line(row), what);
            fault.message += ". If this is a route, give each of its operations a row";
            return Err(fault);
        }
    }
    Ok(())
}

/// Warns of `Lathe` beside `lathe`, or `1` beside `1.0`, which count as two.
pub(super) fn warn_of_lookalikes(problem: &Problem, source: &Source) {
    let machines =
        (0..problem.machine_count()).map(|index| problem.machine_name(MachineId::new(index)));
    let jobs = (0..problem.job_count()).map(|index| problem.job_name(JobId::new(index)));
    for (kind, pair) in [("machines", lookalikes(machines)), ("jobs", lookalikes(jobs))] {
        if let Some([first, second]) = pair.map(|pair| pair.map(quote)) {
            source.warn(Fault::new(format!(
                "{first} and {second} are read as two {kind}; if they are one, spell it one way"
            )));
        }
    }
}

fn lookalikes<'a>(names: impl Iterator<Item = &'a str>) -> Option<[&'a str; 2]> {
    // People do not type more names than this.
    const COMPARED: usize = 100_000;
    let mut seen = HashMap::new();
    names.take(COMPARED).find_map(|name| {
        let plain = name.strip_suffix(".0").unwrap_or(name).trim_start_matches('0');
        let key = plain.to_lowercase().replace([' ', '_'], "");
        Some([seen.insert(key, name)?, name])
    })
}
