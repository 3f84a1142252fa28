//! Standard job-shop text: the numbers of jobs and machines, then a line of machine and time pairs
//! for each job. OR-Library puts many such instances in one file, amid prose.

use std::collections::HashSet;

use heller::{Problem, ProblemError};

use super::draft::{Draft, Style};
use super::numeric::{Numbering, Size, content};
use super::{Entry, gather, taillard};
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{Lines, quote};

/// Whether the text has the line that declares a size. Below something `like_a_table`'s header, a
/// row of numbers is more likely the table's.
pub(super) fn is_job_shop(text: &str, like_a_table: bool) -> bool {
    Size::find(Lines::new(text)).is_some_and(|(size, rest)| {
        let width = |line| size.spacing.words(line).count();
        !like_a_table || (width(size.text) == 2 && content(rest).any(|(_, line)| width(line) > 2))
    })
}

/// The name on a line such as `instance ft06`.
fn marker(line: &str) -> Option<&str> {
    let mut words = line.trim_start_matches(['#', ' ']).split_whitespace();
    let (keyword, name) = (words.next()?, words.next()?);
    (keyword.trim_end_matches(':').eq_ignore_ascii_case("instance") && words.next().is_none())
        .then_some(name)
}

/// The instances. With `guess`, one may turn out to be in a layout of Taillard's with no captions.
pub(super) fn find(text: &str, guess: bool) -> Result<Vec<Entry<'_>>> {
    let mut lines = Lines::new(text);
    let sections = std::iter::from_fn(|| {
        let (start, mut name, mut size) = (lines, None, None);
        while let (mut ahead, before) = (lines, lines)
            && let Some((number, line)) = ahead.next()
        {
            match marker(line) {
                // A name ends an instance only if another follows it.
                Some(_) if size.is_some() && begins_instance(ahead) => {
                    return Some((name, size, start.until(before)));
                }
                Some(found) => name = Some(found),
                None if size.is_none() => {
                    size = Size::parse(number, super::numeric::without_comment(line))
                }
                None => {}
            }
            lines = ahead;
        }
        size.map(|_| (name, size, start))
    });
    let entries = gather(sections.map(|(name, size, lines)| {
        let summary = size.as_ref().map(Size::summary).unwrap_or_default();
        Entry::new(move |source| read(lines, guess, source)).named(name).summarised(summary)
    }))?;
    if entries.is_empty() { Err(no_size()) } else { Ok(entries) }
}

/// Whether the first numbers in the next few lines are just the two of a size, or there are none.
fn begins_instance(lines: Lines<'_>) -> bool {
    const NEAR: usize = 20;
    let mut sizes = lines
        .take(NEAR)
        .filter_map(|(number, line)| Size::parse(number, super::numeric::without_comment(line)));
    sizes.next().is_none_or(|size| size.spacing.words(size.text).count() == 2)
}

pub(super) fn no_size() -> Fault {
    Fault::new("no line gives the numbers of jobs and machines; begin with one, such as `6 6`")
}

fn read(lines: Lines<'_>, guess: bool, source: &Source) -> Result<Draft> {
    let (size, rest) = Size::find(lines).ok_or_else(no_size)?;
    size.check()?;
    let rows = content(rest).filter(|(_, line)| size.spacing.is_row(line));

    // No layout has more than three numbers to a node and two to a job.
    let mut words = rows.clone().flat_map(|(line, row)| size.spacing.words(row).map(move |_| line));
    if let Some(line) = words.nth(3 * Problem::MAX_NODES + 2 * size.jobs) {
        return Err(Fault::at(line, ProblemError::TooManyNodes));
    }

    // A third number, the mean choice of machines, marks Brandimarte's layout.
    let flexible = rows.clone().count() == size.jobs
        && rows.clone().all(|(_, row)| flexible_steps(&size, row, |_, _, _| Ok(())) == Ok(true));
    if flexible && size.spacing.words(size.text).count() == 3 {
        return read_flexible(&size, rows);
    }
    match read_pairs(&size, rest, source) {
        Err(_) if flexible && rows.clone().any(|(_, row)| size.spacing.words(row).count() > 4) => {
            read_flexible(&size, rows)
        }
        Err(fault) if guess => {
            taillard::read_uncaptioned(&size, rest, source).unwrap_or(Err(fault))
        }
        result => result,
    }
}

/// A job's words, without the `-1 -1` that may end them.
fn job_words<'a>(
    size: &Size<'_>,
    row: &'a str,
) -> (impl Iterator<Item = &'a str> + Clone + use<'a>, bool) {
    let words = size.spacing.words(row);
    let count = words.clone().count();
    let last_pair = count.saturating_sub(1) / 2 * 2;
    let ended = words.clone().skip(last_pair).all(|word| word == "-1");
    (words.take(if ended { last_pair } else { count }), ended)
}

fn read_pairs(size: &Size<'_>, rest: Lines<'_>, source: &Source) -> Result<Draft> {
    let rows = content(rest).filter(|(_, line)| size.spacing.is_row(line));
    if rows.clone().count() < size.jobs
        && let Some((line, text)) = content(rest).find(|(_, line)| {
            !size.spacing.is_row(line) && line.contains(|c: char| c.is_ascii_digit())
        })
    {
        refuse!(
            line,
            "{} is not a job, and there are fewer jobs than the {} declared; \
             give each job's machines and times as numbers",
            quote(text),
            size.jobs
        );
    }
    size.expect_rows(size.jobs, "job", rows.clone())?;

    let mut numbering = Numbering::new(size);
    for (line, row) in rows.clone() {
        let (words, _) = job_words(size, row);
        match words.clone().count() {
            0 => refuse!(
                line,
                "the job {} has no operations; delete it, and correct the number declared",
                quote(row)
            ),
            count if count % 2 == 1 => refuse!(
                line,
                "a time is missing from {}, which has {count} numbers; \
                 give a machine and a time for each operation",
                quote(row)
            ),
            _ => words.step_by(2).try_for_each(|word| numbering.read(line, word).map(drop))?,
        }
    }
    check_whole(size, rest, source)?;

    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for (job, (line, row)) in (numbering.base()..).zip(rows) {
        let (job, (mut words, _)) = (job.to_string(), job_words(size, row));
        while let Some((machine, time)) = words.next().zip(words.next()) {
            draft.push(line, [&job, &numbering.read(line, machine)?.to_string(), time])?;
        }
    }
    Ok(draft)
}

/// Jobs may be unequal, so a file cut off in its last line shows only by breaking a pattern.
fn check_whole(size: &Size<'_>, rest: Lines<'_>, source: &Source) -> Result<()> {
    let rows = content(rest).filter(|(_, line)| size.spacing.is_row(line));
    let Some((line, last)) = rows.clone().last().filter(|_| size.jobs > 2) else { return Ok(()) };
    let visits_all = |row| {
        let machines = job_words(size, row).0.step_by(2);
        machines.clone().count() == size.machines
            && machines.collect::<HashSet<_>>().len() == size.machines
    };
    let others = || rows.clone().take(size.jobs - 1).map(|(_, row)| row);
    let sign = if !job_words(size, last).1 && others().all(|row| job_words(size, row).1) {
        "does not end in -1 -1"
    } else if job_words(size, last).0.count() < 2 * size.machines && others().all(visits_all) {
        "does not visit every machine"
    } else {
        return Ok(());
    };
    let doubt = format!(
        "the last job, {}, {sign} as the others do; check that the file is whole",
        quote(last)
    );
    if rest.last().is_some_and(|(number, _)| number == line) && !rest.rest.ends_with(['\n', '\r']) {
        refuse!(line, "{doubt}, and if so end it with a line break");
    }
    source.warn(Fault::at(line, doubt));
    Ok(())
}

/// Reads a job of a flexible shop: a count of operations, and for each a count of choices and then
/// their pairs. `step` gets the count and the first pair. Gives whether the row has that form.
fn flexible_steps(
    size: &Size<'_>,
    row: &str,
    mut step: impl FnMut(usize, &str, &str) -> Result<()>,
) -> Result<bool> {
    let mut words = size.spacing.words(row);
    let count = |word: Option<&str>| {
        word?.parse::<u32>().ok().map(|count| count as usize).filter(|&count| count > 0)
    };
    let Some(operations) = count(words.next()) else { return Ok(false) };
    for _ in 0..operations {
        let (Some(choices), Some(machine), Some(time)) =
            (count(words.next()), words.next(), words.next())
        else {
            return Ok(false);
        };
        if choices > size.machines
            || words.by_ref().take(2 * (choices - 1)).count() < 2 * (choices - 1)
        {
            return Ok(false);
        }
        step(choices, machine, time)?;
    }
    Ok(words.next().is_none())
}

fn read_flexible<'a>(
    size: &Size<'_>,
    rows: impl Iterator<Item = (usize, &'a str)>,
) -> Result<Draft> {
    let (mut draft, mut numbering) = (Draft::of_chains(Style::Plain, &[]), Numbering::new(size));
    for (job, (line, row)) in (1usize..).zip(rows) {
        flexible_steps(size, row, |choices, machine, time| match choices {
            1 => draft
                .push(line, [&job.to_string(), &numbering.read(line, machine)?.to_string(), time]),
            _ => Err(Fault::choice_of_machines(line, format!("the flexible job {}", quote(row)))),
        })?;
    }
    Ok(draft)
}
