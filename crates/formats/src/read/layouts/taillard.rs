//! Taillard's job shops: a matrix of times and one of machines, each with a row for each job.

use std::collections::HashSet;

use heller::{Problem, ProblemError};

use super::{Fit, Layout, Part};
use crate::InputFormat;
use crate::error::{Result, Source, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::block::{Block, Numbering, Size, expect_width};
use crate::read::syntax::number::whole;
use crate::read::syntax::numeric::{Content, Row, Rows, without_comment};
use crate::text::{Lines, fold, quote};

pub(super) const LAYOUT: Layout = Layout {
    format: Some(InputFormat::Taillard),
    name: "Taillard's job shop (a matrix of times and one of machines)",
    fit: |part| part.fit_block(&fit),
    read,
};

/// The caption that a line is, folded. It may be a comment.
fn caption(line: &str) -> Option<String> {
    let words = line.trim_start_matches(['#', '%', '/', ' ', '\t']);
    let folded =
        (words.len() < 200 && words.starts_with(char::is_alphabetic)).then(|| fold(words))?;
    ["times", "processingtimes", "machines"].contains(&folded.as_str()).then_some(folded)
}

/// The caption right below the size, unless it is a comment.
pub(super) fn first_caption(block: Block<'_>) -> Option<String> {
    caption(Content(block.rows.lines).next()?.1)
}

/// Whether a line is the caption above the size of another instance.
pub(in crate::read) fn opens_instance(line: &str, below: Lines<'_>) -> bool {
    let line = without_comment(line);
    let is_caption = line.len() < 200 && line.starts_with(char::is_alphabetic);
    is_caption
        && fold(line).contains("ofjobs")
        && Content(below).next().and_then(|(line, text)| Size::parse(line, text)).is_some_and(
            |size| size.row.count() > 4 || Block::find(below).and_then(first_caption).is_some(),
        )
}

/// A block whose size, as that of a full matrix, a problem could have.
pub(super) fn checked_matrix<'a>(part: &Part<'a>) -> Result<Block<'a>> {
    let block @ Block { size, .. } = part.checked_block()?;
    if size.jobs.saturating_mul(size.machines) > Problem::MAX_NODES {
        let (text, limit) = (quote(size.row.text), ProblemError::TooManyNodes);
        refuse!(TooLarge: size.row.line, "{text} declares {}, so {limit}", size.summary());
    }
    Ok(block)
}

fn fit(block @ Block { size, rows }: Block<'_>) -> Fit {
    if let Some(first) = first_caption(block)
        && (first == "times"
            || Content(rows.lines)
                .any(|(_, line)| caption(line).is_some_and(|caption| caption == "machines")))
    {
        return Fit::Certain;
    }
    // Job-shop text with the wrong size declared has a machine at every other place.
    if rows.count() != 2 * size.jobs || block.is_pairs() {
        return Fit::No;
    }
    let [times, machines] = matrices(block);
    match walk(size, times, machines, &mut |_, _, _| Ok(())) {
        Ok(_) => Fit::Plausible,
        Err(_) if rows.tally(&|row| row.count() == size.machines) > size.jobs => Fit::Near,
        Err(_) => Fit::No,
    }
}

/// The times and the machines. Captions say which comes first, or else only one holds machines.
fn matrices(Block { size, rows }: Block<'_>) -> [Rows<'_>; 2] {
    let first_line = { rows }.next().map_or(0, |row| row.line);
    let mut captions = rows.lines.filter_map(|(line, text)| Some((line, caption(text)?)));
    let second = captions.find(|&(line, _)| line > first_line);
    let height = second.as_ref().map_or(size.jobs, |(end, _)| rows.tally(&|row| row.line < *end));
    let (upper, lower) = rows.split(height);
    let holds_machines = |mut rows: Rows<'_>| {
        rows.all(|mut row| {
            row.all(|word| {
                word == "-1" || whole(word).is_some_and(|number| number <= size.machines)
            })
        })
    };
    let machines_come_first = match second {
        Some((_, caption)) => caption != "machines",
        None => holds_machines(upper) && !holds_machines(lower),
    };
    if machines_come_first { [lower, upper] } else { [upper, lower] }
}

/// Calls `step` with each operation's row of times, machine and time.
fn walk(
    size: Size<'_>,
    times: Rows<'_>,
    machines: Rows<'_>,
    step: &mut dyn FnMut(Row<'_>, usize, &str) -> Result<()>,
) -> Result<Numbering> {
    size.expect_rows(size.jobs, "job", times)?;
    size.expect_rows(size.jobs, "job", machines)?;
    // A job that misses machines has shorter rows, or fills them with -1, or with a 0 in each.
    if times.zip(machines).any(|(times, machines)| times.count() != machines.count()) {
        expect_width(size.machines, "machine", times)?;
        expect_width(size.machines, "machine", machines)?;
    }
    let counts_from_1 = machines.flatten().any(|word| whole(word) == Some(size.machines));
    let mut numbering = Numbering::new(size.machines);
    for (times, machines) in times.zip(machines) {
        let mut seen = HashSet::new();
        for (time, word) in times.zip(machines) {
            if word == "-1" && matches!(time, "-1" | "0")
                || counts_from_1 && word == "0" && time == "0"
            {
                continue;
            }
            let machine = numbering.read(machines.line, word)?;
            // This also catches a file that is cut off within its last number.
            if !seen.insert(machine) {
                refuse!(
                    machines.line,
                    "machine {} comes twice in {}; list each machine once, or check that the file \
                     is whole",
                    quote(word),
                    quote(machines.text)
                );
            }
            step(times, machine, time)?;
        }
        if seen.is_empty() {
            refuse!(times.line, "the job {} has no operations; delete it", quote(times.text));
        }
    }
    Ok(numbering)
}

fn read<'a>(part: &Part<'a>, _: &Source) -> Result<Draft<'a>> {
    let block = checked_matrix(part)?;
    let [times, machines] = matrices(block);
    let base = walk(block.size, times, machines, &mut |_, _, _| Ok(()))?.base();
    let (mut draft, mut jobs, mut line) = (Draft::of_chains(Style::Plain, &[]), 0, 0);
    walk(block.size, times, machines, &mut |row, machine, time| {
        jobs += usize::from(std::mem::replace(&mut line, row.line) != row.line);
        draft.push(line, &[&(base + jobs - 1).to_string(), &machine.to_string(), time])
    })?;
    Ok(draft)
}
