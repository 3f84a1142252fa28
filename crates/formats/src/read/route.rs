//! A job's machines and times in one text, such as `M1[3] -> M2[5]`.

use std::collections::HashMap;

use super::draft::{Draft, Style};
use super::number::Decimal;
use super::numeric::content;
use crate::Column;
use crate::error::{Fault, Result, refuse};
use crate::text::{Lines, is_space, quote};

const ARROWS: [&str; 5] = ["-->", "->", "=>", "→", ">"];

/// Takes the arrow or other separator off the front of a step.
fn trim_separator(text: &str) -> &str {
    let text = text.trim_start_matches(is_space);
    let rest =
        ARROWS.iter().chain(&[",", ";", "-"]).find_map(|separator| text.strip_prefix(separator));
    rest.unwrap_or(text).trim_matches(is_space)
}

/// Calls `step` with each machine and time of `M1[3] -> M2[5]`, `M1(3), M2(5)`, `(M1, 3) (M2, 5)`
/// or `M1:3; M2:5`.
pub(super) fn for_each_step(
    route: &str,
    line: usize,
    mut step: impl FnMut(&str, &str) -> Result<()>,
) -> Result<()> {
    let route = route.trim_matches(is_space);
    let route =
        route.strip_prefix("[(").and_then(|_| route[1..].strip_suffix(']')).unwrap_or(route);
    let mut take = |text: &str, parts: Option<(&str, &str)>| {
        if text.starts_with(['|', '/'])
            || text.starts_with("or ")
            || parts.is_some_and(|(machine, _)| machine.contains('|'))
        {
            return Err(Fault::choice_of_machines(line, format!("the route {}", quote(route))));
        }
        match parts {
            Some((machine, time)) if !machine.contains(['>', '→', '[', ':']) => {
                step(machine, time)
            }
            _ => refuse!(
                line,
                "{} is not a machine and a time; write each step of a route as in M1[3] -> M2[5]",
                quote(text)
            ),
        }
    };
    if let Some((open, close)) =
        [('[', ']'), ('(', ')')].into_iter().find(|&(open, _)| route.contains(open))
    {
        for text in route.split_inclusive(close).map(trim_separator).filter(|text| !text.is_empty())
        {
            let parts = text.strip_suffix(close).and_then(|text| text.rsplit_once(open));
            take(
                text,
                parts.and_then(|(machine, time)| {
                    if machine.is_empty() { time.split_once(',') } else { Some((machine, time)) }
                }),
            )?;
        }
    } else {
        let separator = ARROWS
            .into_iter()
            .chain([";", ","])
            .find(|separator| route.contains(separator))
            .unwrap_or(" ");
        for text in route
            .split(separator)
            .map(|text| text.trim_matches(is_space))
            .filter(|text| !text.is_empty())
        {
            take(text, text.rsplit_once([':', '=']))?;
        }
    }
    Ok(())
}

/// Whether a text is a route of at least one step.
pub(super) fn is_route(text: &str) -> bool {
    let mut timed = false;
    let steps = for_each_step(text, 0, |_, time| {
        timed |= Decimal::parse_plain(time.trim()).is_some();
        Ok(())
    });
    steps.is_ok() && timed
}

/// A line's job and route.
fn split(line: &str) -> Option<(&str, &str)> {
    line.split_once([':', ',', ';', '\t']).filter(|(job, _)| !job.contains(['[', '(']))
}

/// Whether the text begins with a line such as `Job 1: M1[3] -> M2[5]`.
pub(super) fn is_routes(text: &str) -> bool {
    content(Lines::new(text))
        .next()
        .and_then(|(_, line)| split(line))
        .is_some_and(|(_, route)| is_route(route))
}

/// Reads routes that have no header.
pub(super) fn read_lines(text: &str) -> Result<Draft> {
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for (line, text) in content(Lines::new(text)) {
        let Some((job, route)) = split(text).filter(|(_, route)| !route.trim().is_empty()) else {
            refuse!(
                line,
                "{} is not a job and its route; write it as in Job 1: M1[3] -> M2[5]",
                quote(text)
            );
        };
        for_each_step(route, line, |machine, time| draft.push(line, [job, machine, time]))?;
    }
    refuse_second_routes(&draft)?;
    Ok(draft)
}

/// Two routes under one name would be joined into one long job.
pub(super) fn refuse_second_routes(draft: &Draft) -> Result<()> {
    let mut lines = HashMap::new();
    for (job, line) in draft.rows().map(|row| (draft.cell(Column::Job, row), draft.line(row))) {
        let first = *lines.entry(job).or_insert(line);
        if first != line && !job.is_empty() {
            refuse!(
                line,
                "job {} is repeated from line {first}; give each job one route and a name of its \
                 own",
                quote(job)
            );
        }
    }
    Ok(())
}
