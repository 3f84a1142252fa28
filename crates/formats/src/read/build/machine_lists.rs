//! Several machines in one cell: a choice such as `M1/M2`, or a route such as `saw > mill`.

use std::collections::{HashMap, HashSet};

use super::chains::Jobs;
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::grid::is_number;
use crate::read::syntax::number::whole;
use crate::read::syntax::route::ARROWS;
use crate::text::{counted, fold, quote, stem};
use crate::{Column, DecimalMark, MachineCells, Options, Setting};

/// What the mark between a list's items says of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    /// An arrow: they come in turn.
    Then,
    /// A bar, or the word: one of them is chosen.
    Or,
    /// As `Or`, but a name may hold it.
    Slash,
    /// They are a list of either kind.
    Brackets,
    /// A comma or a semicolon, which a name may hold.
    Comma,
    Space,
    /// It makes a list only beside a list of times.
    Hyphen,
}

/// The items of a cell that has at least two, or has brackets.
fn split(cell: &str) -> Option<(Mark, Vec<&str>)> {
    use Mark::{Brackets, Comma, Hyphen, Or, Slash, Space, Then};
    const OTHERS: [(&str, Mark); 11] = [
        ("|", Or),
        (" or ", Or),
        (" OR ", Or),
        (";", Comma),
        ("/", Slash),
        (",", Comma),
        (" and ", Hyphen),
        (" & ", Hyphen),
        (" + ", Hyphen),
        (" ", Space),
        ("-", Hyphen),
    ];
    let within = |(open, close)| {
        cell.strip_prefix(open)?.strip_suffix(close).filter(|inner: &&str| !inner.contains(close))
    };
    let inner = [('[', ']'), ('{', '}'), ('(', ')')].into_iter().find_map(within);
    let text = inner.unwrap_or(cell);
    let mut marks = ARROWS.map(|arrow| (arrow, Then)).into_iter().chain(OTHERS);
    // Within brackets, a quoted name is whole.
    let is_lone =
        inner.is_some_and(|inner| inner.starts_with('\'') && inner.matches('\'').count() == 2);
    let found = marks.find(|(symbol, _)| !is_lone && text.contains(symbol));
    let (symbol, mark) = found.or(inner.map(|_| ("|", Brackets)))?;
    let quotes: &[char] = if inner.is_some() { &['\'', '"'] } else { &[] };
    let items: Vec<_> = text.split(symbol).map(|item| item.trim().trim_matches(quotes)).collect();
    let mark = if inner.is_some() && mark != Then { Brackets } else { mark };
    items.iter().all(|item| !item.is_empty()).then_some((mark, items))
}

/// What a cell of machines is, going by its names alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Name,
    LikelyName,
    LikelyList,
    List,
}

/// `known` holds every cell of the column, which `has_brackets` if any is like `[M1, M2]`.
fn judge(
    cell: &str,
    known: &HashSet<&str>,
    has_brackets: bool,
    told: Option<MachineCells>,
) -> Verdict {
    let Some((mark, items)) = split(cell).filter(|(mark, _)| *mark != Mark::Hyphen) else {
        return Verdict::Name;
    };
    let alone = items.iter().filter(|item| known.contains(*item)).count();
    let prefix = stem(items[0]).filter(|stem| !stem.is_empty());
    let are_alike = prefix.is_some() && items.iter().all(|item| stem(item) == prefix);
    let are_numbers = items.iter().all(|item| whole(item).is_some());
    match (told, mark) {
        (Some(MachineCells::Name), _) => Verdict::Name,
        (_, Mark::Brackets) if items.len() == 1 && !has_brackets => Verdict::Name,
        (_, Mark::Or | Mark::Brackets) => Verdict::List,
        (_, Mark::Then) if alone > 0 || are_alike || are_numbers => Verdict::List,
        _ if are_alike => Verdict::List,
        (None, Mark::Space) if alone == items.len() || are_numbers => Verdict::LikelyList,
        _ if alone == items.len() => Verdict::List,
        (_, Mark::Space) if (alone == 0 || told.is_some()) && !are_numbers => Verdict::Name,
        (Some(MachineCells::List), _) => Verdict::List,
        (_, Mark::Slash | Mark::Comma) if are_numbers => Verdict::LikelyList,
        // The 2 of `Lathe 1/2` is no machine.
        (_, Mark::Slash) if alone > 0 && (prefix.is_none() || whole(items[1]).is_none()) => {
            Verdict::LikelyList
        }
        _ => Verdict::LikelyName,
    }
}

/// Gives each machine of a list a row.
pub(super) fn expand<'a>(
    draft: Draft<'a>,
    options: &Options,
    source: &Source,
) -> Result<Draft<'a>> {
    if draft.is_plain(Column::Machine) {
        return Ok(draft);
    }
    let (machine, time) =
        (|row| draft.cell(Column::Machine, row), |row| draft.cell(Column::Time, row));
    let known: HashSet<_> = draft.rows().map(machine).collect();
    let is_bracketed =
        |cell: &&str| matches!(split(cell), Some((Mark::Brackets, items)) if items.len() > 1);
    let has_brackets = known.iter().any(is_bracketed);
    let verdicts: HashMap<_, _> = known
        .iter()
        .map(|&cell| (cell, judge(cell, &known, has_brackets, options.machine_cells)))
        .collect();
    let may_list = |row: &usize| {
        verdicts[machine(*row)] != Verdict::Name || time(*row).parse::<f64>().is_err()
    };
    if !draft.rows().any(|row| may_list(&row)) {
        return Ok(draft);
    }
    let names_operations =
        [Column::Operation, Column::Step, Column::Node].into_iter().any(|column| draft.has(column));
    let has_routes = !names_operations && Jobs::of(&draft).each().all(|job| job.len() < 2);
    let has_decimal_commas = options.decimal.map_or_else(
        || {
            draft.style == Style::Semicolons
                || draft.rows().any(|row| {
                    verdicts[machine(row)] == Verdict::Name
                        && split(machine(row)).is_none()
                        && time(row).contains(',')
                })
        },
        |mark| mark == DecimalMark::Comma,
    );

    let lists_times = fold(draft.header(Column::Time)).ends_with("times")
        || fold(draft.header(Column::Machine)) == "machines"
        || draft.rows().any(|row| time(row).contains(',') && !is_number(time(row)));

    let (mut expanded, mut told) = (draft.emptied(), Vec::new());
    for row in draft.rows() {
        let (cell, line, verdict) = (machine(row), draft.line(row), verdicts[machine(row)]);
        let listed = may_list(&row).then(|| split(cell)).flatten();
        let listed = listed.filter(|_| options.machine_cells != Some(MachineCells::Name));
        let is_list = matches!(verdict, Verdict::List | Verdict::LikelyList);
        // `1,5` and `1 250` are one time, unless the machines are surely several.
        let times = split(time(row)).map(|(_, times)| times).filter(|times| {
            let is_several = listed.as_ref().is_some_and(|(mark, _)| {
                *mark == Mark::Then
                    || (is_list || *mark == Mark::Comma && lists_times) && !has_decimal_commas
            });
            times.iter().all(|time| is_number(time)) && (is_several || !is_number(time(row)))
        });
        if matches!(verdict, Verdict::LikelyList | Verdict::LikelyName)
            && times.is_none()
            && !told.contains(&verdict)
        {
            told.push(verdict);
            match &listed {
                Some((Mark::Space, words)) if !is_list => source.note(fault!(
                    line,
                    "{} is read as one machine; for a choice of machines, write {}",
                    quote(cell),
                    quote(&words.join("|"))
                )),
                _ => source.warn(either(cell, is_list).on(line)),
            }
        }
        let Some((mark, machines)) = listed.filter(|_| is_list || times.is_some()) else {
            expanded.push_from((&draft, row), [cell, time(row)], draft.is_further(row))?;
            continue;
        };

        let is_choice = matches!(mark, Mark::Or | Mark::Slash);
        let is_route = mark == Mark::Then
            || !is_choice && times.is_some() && (has_routes || mark == Mark::Hyphen);
        let times = times.unwrap_or_else(|| vec![time(row)]);
        if times.len() != machines.len() && (is_route || times.len() > 1) {
            refuse!(
                line,
                "{} lists {}, but {} is {}; give a time for each, or a row for each operation",
                quote(cell),
                counted(machines.len(), "machine"),
                quote(time(row)),
                counted(times.len(), "time")
            );
        }
        if !is_route
            && times.len() > 1
            && is_number(time(row))
            && options.decimal.is_none()
            && !cell.contains(',')
        {
            let fault = fault!(Ambiguous: line, "{} could be one time, or one for each of {}; pass ", quote(time(row)), quote(cell));
            let fault = fault.naming(Setting::Decimal(DecimalMark::Comma), " if it is one, or ");
            return Err(fault.naming(Setting::Decimal(DecimalMark::Point), " if it is a list"));
        }
        if !is_choice && mark != Mark::Then && times.len() > 1 && !told.contains(&Verdict::List) {
            told.push(Verdict::List);
            let (taken, other) = match is_route {
                true => ("a route", "a choice of machines, write M1|M2"),
                false => ("a choice of machines", "a route, write M1>M2"),
            };
            source.warn(fault!(
                line,
                "{} is read as {taken}, as are any like it; for {other}",
                quote(cell)
            ));
        }
        for (place, (machine, time)) in machines.into_iter().zip(times.iter().cycle()).enumerate() {
            let further = if place == 0 { draft.is_further(row) } else { !is_route };
            expanded.push_from((&draft, row), [machine, time], further)?;
        }
    }
    Ok(expanded)
}

/// What to say of a cell that could be one machine or several.
fn either(cell: &str, is_list: bool) -> Fault {
    let (one, several) =
        (("one machine", MachineCells::Name), ("a choice of machines", MachineCells::List));
    let (taken, other) = if is_list { (several, one) } else { (one, several) };
    fault!("{} is read as {}, but could be {}; pass ", quote(cell), taken.0, other.0)
        .naming(Setting::MachineCells(other.1), " if it is, and otherwise ")
        .naming(Setting::MachineCells(taken.1), "")
}
