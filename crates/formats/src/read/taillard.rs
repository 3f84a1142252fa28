//! Taillard's layouts. A job shop is a matrix of times and one of machines, with a row for each
//! job. A flow shop is a matrix of times with a row for each machine.

use std::collections::HashSet;

use heller::{Problem, ProblemError};

use super::draft::{Draft, Style};
use super::job_shop::no_size;
use super::numeric::{Numbering, Size, content, without_comment};
use super::{Entry, gather};
use crate::InputFormat;
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{Lines, fold, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shop {
    Job,
    Flow,
}

/// A line of words, folded.
fn caption(line: &str) -> Option<String> {
    let line = without_comment(line);
    (line.len() < 200 && line.starts_with(char::is_alphabetic)).then(|| fold(line))
}

/// Tells the layout by the caption that follows the size, and the one between the matrices.
pub(super) fn recognise(text: &str) -> Option<InputFormat> {
    let (_, rest) = Size::find(Lines::new(text))?;
    let first = caption(content(rest).next()?.1)?;
    if !["times", "processingtimes"].contains(&first.as_str()) {
        return None;
    }
    let second = content(rest).filter_map(|(_, line)| caption(line)).nth(1);
    let job_shop = first == "times" || second.is_some_and(|caption| caption == "machines");
    Some(if job_shop { InputFormat::Taillard } else { InputFormat::TaillardFlowShop })
}

pub(super) fn find(text: &str, shop: Shop) -> Result<Vec<Entry<'_>>> {
    let opens_instance = |line| caption(line).is_some_and(|caption| caption.contains("ofjobs"));
    let mut lines = Lines::new(text);
    let entries = gather(std::iter::from_fn(|| {
        let (size, start) = Size::find(lines)?;
        lines = start;
        while let mut ahead = lines
            && ahead.next().is_some_and(|(_, line)| !opens_instance(line))
        {
            lines = ahead;
        }
        let body = start.until(lines);
        Some(Entry::new(move |_| read(&size, body, shop)).summarised(size.summary()))
    }))?;
    if entries.is_empty() { Err(no_size()) } else { Ok(entries) }
}

fn rows<'a>(
    size: &Size<'_>,
    body: Lines<'a>,
) -> impl Iterator<Item = (usize, &'a str)> + Clone + use<'a> {
    let spacing = size.spacing;
    content(body).filter(move |(_, line)| spacing.is_row(line))
}

/// Reads a text that is not standard job-shop text, if it has just the shape of one of these.
pub(super) fn read_uncaptioned(
    size: &Size<'_>,
    body: Lines<'_>,
    source: &Source,
) -> Option<Result<Draft>> {
    let rows = rows(size, body);
    let words = |row| size.spacing.words(row);
    let is_matrix = |height, width| {
        rows.clone().count() == height && rows.clone().all(|(_, row)| words(row).count() == width)
    };
    let is_machine = |word: &str| word.parse().is_ok_and(|machine: usize| machine <= size.machines);
    let is_route = |row| {
        words(row).all(is_machine) && words(row).collect::<HashSet<_>>().len() == size.machines
    };
    // Job-shop text with the wrong size declared has a machine at every other place.
    let is_pairs = |row| words(row).count() % 2 == 0 && words(row).step_by(2).all(is_machine);
    if rows.clone().all(|(_, row)| is_pairs(row)) {
        return None;
    }
    let (shop, layout) = if is_matrix(2 * size.jobs, size.machines)
        && rows.clone().skip(size.jobs).all(|(_, row)| is_route(row))
    {
        (Shop::Job, "job shop: the times, then the machines")
    } else if size.jobs != size.machines && is_matrix(size.machines, size.jobs) {
        (Shop::Flow, "flow shop: a row of times for each machine")
    } else {
        return None;
    };
    source.note(Fault::new(format!("read as Taillard's {layout}")));
    Some(read(size, body, shop))
}

fn read(size: &Size<'_>, body: Lines<'_>, shop: Shop) -> Result<Draft> {
    size.check()?;
    if size.jobs.saturating_mul(size.machines) > Problem::MAX_NODES {
        refuse!(
            size.line,
            "{} declares {}, so {}",
            quote(size.text),
            size.summary(),
            ProblemError::TooManyNodes
        );
    }
    match shop {
        Shop::Job => read_job_shop(size, body),
        Shop::Flow => read_flow_shop(size, body),
    }
}

/// Refuses a row that does not have a number for each of `width` jobs or machines.
fn expect_width<'a>(
    size: &Size<'_>,
    width: usize,
    noun: &str,
    rows: impl Iterator<Item = (usize, &'a str)>,
) -> Result<()> {
    for (line, row) in rows {
        let count = size.spacing.words(row).count();
        if count != width {
            let comparison = if count < width { "fewer" } else { "more" };
            refuse!(
                line,
                "{} has {count} numbers, so {comparison} {noun}s than the {width} declared; \
                 give one for each",
                quote(row)
            );
        }
    }
    Ok(())
}

fn read_job_shop(size: &Size<'_>, body: Lines<'_>) -> Result<Draft> {
    let rows = rows(size, body);
    let divider =
        content(body).find(|(_, line)| caption(line).is_some_and(|caption| caption == "machines"));
    let times = divider.map_or(size.jobs, |(divider, _)| {
        rows.clone().take_while(|&(line, _)| line < divider).count()
    });
    let (times, machines) = (rows.clone().take(times), rows.clone().skip(times));
    size.expect_rows(size.jobs, "job", times.clone())?;
    size.expect_rows(size.jobs, "job", machines.clone())?;
    expect_width(size, size.machines, "machine", rows)?;

    let mut numbering = Numbering::new(size);
    for (line, row) in machines.clone() {
        let mut seen = HashSet::new();
        for word in size.spacing.words(row) {
            // This also catches a file that is cut off within its last number.
            if !seen.insert(numbering.read(line, word)?) {
                refuse!(
                    line,
                    "machine {} comes twice in {}; list each machine once, or check that the file \
                     is whole",
                    quote(word),
                    quote(row)
                );
            }
        }
    }
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for (job, ((line, times), (_, machines))) in (numbering.base()..).zip(times.zip(machines)) {
        let job = job.to_string();
        for (machine, time) in size.spacing.words(machines).zip(size.spacing.words(times)) {
            draft.push(line, [&job, &numbering.read(line, machine)?.to_string(), time])?;
        }
    }
    Ok(draft)
}

fn read_flow_shop(size: &Size<'_>, body: Lines<'_>) -> Result<Draft> {
    let rows = rows(size, body);
    size.expect_rows(size.machines, "machine", rows.clone())?;
    expect_width(size, size.jobs, "job", rows.clone())?;

    // The nodes go job by job, as in every other format.
    let mut machines: Vec<_> = rows.map(|(line, row)| (line, size.spacing.words(row))).collect();
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for job in (1..=size.jobs).map(|job| job.to_string()) {
        for (machine, (line, times)) in (1usize..).zip(&mut machines) {
            draft.push(*line, [&job, &machine.to_string(), times.next().unwrap_or_default()])?;
        }
    }
    Ok(draft)
}
