//! Standard job-shop text: the numbers of jobs and machines, then a line of machine and time pairs
//! for each job.

use std::iter::Take;

use super::{Fit, Layout, Part};
use crate::InputFormat;
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::block::{Block, Numbering, is_permutation};
use crate::read::syntax::header::Score;
use crate::read::syntax::number::whole;
use crate::read::syntax::numeric::{Content, Row, Rows, SEPARATORS};
use crate::text::{counted, quote};

pub(super) const LAYOUT: Layout = Layout {
    format: Some(InputFormat::JobShop),
    name: "job-shop text (pairs of a machine and a time)",
    fit,
    read,
};

pub(super) const BARE: Layout = Layout {
    format: Some(InputFormat::BareJobShop),
    name: "job-shop text that lacks the line for its size",
    fit: fit_bare,
    read: read_bare,
};

fn fit(part: &Part<'_>) -> Fit {
    let Some(block @ Block { size, rows }) = part.block else { return Fit::No };
    if size.check().is_err() {
        return Fit::Faint;
    }
    if check(block).is_ok() {
        let is_classic = { rows }.all(|row| visits_all(steps(row).0, size.machines));
        // Flexible text with a number missing may fall into pairs.
        let has_mean = { size.row }.nth(2).is_some_and(|third| whole(third).is_none());
        return match is_classic {
            true => Fit::Likely,
            false if part.is_fjs || has_mean && size.row.count() == 3 => Fit::Faint,
            false => Fit::Plausible,
        };
    }
    let (count, pairs) = (rows.count(), rows.tally(&|row| row.is_pairs(size.machines)));
    // A matrix's first row would be taken for a size with several numbers after it.
    let has_width_of_rows = { rows }.all(|row| row.count() == size.row.count());
    match count {
        _ if is_counted(block) || extra_numbers(block).is_some() => Fit::Near,
        1.. if has_width_of_rows && size.row.count() > 2 => Fit::No,
        _ if 2 * pairs >= count => Fit::Near,
        _ if count == size.jobs => Fit::Faint,
        _ => Fit::No,
    }
}

fn read<'a>(part: &Part<'a>, source: &Source) -> Result<Draft<'a>> {
    let block = part.checked_block()?;
    if is_counted(block) {
        refuse!(
            "every job begins with its count of operations, which job-shop text lacks; delete those"
        );
    }
    let numbering = match (check(block), extra_numbers(block)) {
        (Err(_), Some(doubt)) => return Err(doubt),
        (Ok(numbering), Some(doubt)) => {
            source.warn(doubt);
            numbering
        }
        (numbering, None) => numbering?,
    };
    check_whole(block, source)?;
    read_rows(block.rows, numbering)
}

/// A job's numbers, without the `-1 -1` that may end them, and whether that does.
fn steps(row: Row<'_>) -> (Take<Row<'_>>, bool) {
    if !row.text.trim_end_matches([',', ';', ' ']).ends_with("-1") {
        return (row.take(usize::MAX), false);
    }
    let padding = row.fold(0, |run, word| if word == "-1" { run + 1 } else { 0 });
    let (count, kept) = (row.count(), (row.count() - padding).next_multiple_of(2));
    (row.take(kept), kept < count)
}

fn visits_all(steps: Take<Row<'_>>, machines: usize) -> bool {
    is_permutation(&mut steps.step_by(2), machines)
}

fn check(Block { size, rows }: Block<'_>) -> Result<Numbering> {
    if let Err(miscount) = size.expect_rows(size.jobs, "job", rows) {
        let Some((line, text)) = rows.first_stray().filter(|_| rows.count() < size.jobs) else {
            return Err(miscount);
        };
        refuse!(
            line,
            "{} is not a job, and there are fewer jobs than the {} declared; \
             give each job's machines and times as numbers",
            quote(text),
            size.jobs
        );
    }
    check_rows(rows, size.machines)
}

fn check_rows(rows: Rows<'_>, machines: usize) -> Result<Numbering> {
    let mut numbering = Numbering::new(machines);
    for row in rows {
        let (words, _) = steps(row);
        match words.clone().count() {
            0 => refuse!(
                row.line,
                "the job {} has no operations; delete it, and correct the number declared",
                quote(row.text)
            ),
            count if count % 2 == 1 => refuse!(
                row.line,
                "a time is missing from {}, which has {count} numbers; \
                 give a machine and a time for each operation",
                quote(row.text)
            ),
            _ => words.step_by(2).try_for_each(|word| numbering.read(row.line, word).map(drop))?,
        }
    }
    Ok(numbering)
}

fn read_rows<'a>(rows: Rows<'_>, mut numbering: Numbering) -> Result<Draft<'a>> {
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for (job, row) in (numbering.base()..).zip(rows) {
        let (job, (mut words, _)) = (job.to_string(), steps(row));
        while let Some((machine, time)) = words.next().zip(words.next()) {
            draft.push(row.line, &[&job, &numbering.read(row.line, machine)?.to_string(), time])?;
        }
    }
    Ok(draft)
}

fn is_counted(Block { size, rows }: Block<'_>) -> bool {
    let counts_the_rest =
        |mut row: Row<'_>| row.next().and_then(whole).map(|count| 2 * count) == Some(row.count());
    size.jobs > 1 && { rows }.all(counts_the_rest) && rows.count() == size.jobs
}

/// What to say if every job visits each machine once, and has a few more numbers at its ends.
fn extra_numbers(Block { size, rows }: Block<'_>) -> Option<Fault> {
    let (first, pairs) = ({ rows }.next()?, 2 * size.machines);
    let width = steps(first).0.count();
    let extra = width.checked_sub(pairs).filter(|extra| (1..=4).contains(extra))?;
    let are_before = |&before: &usize| {
        { rows }.all(|row| {
            let mut words = row;
            words.by_ref().take(before).for_each(drop);
            steps(row).0.count() == width && visits_all(words.take(pairs), size.machines)
        })
    };
    let before = (0..=extra)
        .rev()
        .find(are_before)
        .filter(|_| size.jobs.min(size.machines) > 1 && rows.count() == size.jobs)?;
    Some(fault!(
        first.line,
        "every job has {} {} its visit to each machine, which may be no operation but {}; \
         if so, delete them, or give them in a table with the columns release and due",
        counted(extra, "number"),
        match before {
            0 => "after",
            _ if before == extra => "before",
            _ => "around",
        },
        if extra == 1 { "a count, a name or a due time" } else { "release and due times" }
    ))
}

/// Jobs may be unequal, so a file cut off in its last line shows only by breaking a pattern.
fn check_whole(Block { size, rows }: Block<'_>, source: &Source) -> Result<()> {
    let (mut others, mut last) = rows.split(size.jobs - 1);
    let Some(last) = last.next().filter(|_| size.jobs > 2) else { return Ok(()) };
    let (words, is_ended) = steps(last);
    let sign = if !is_ended && { others }.all(|row| steps(row).1) {
        "does not end in -1 -1"
    } else if words.count() < 2 * size.machines
        && others.all(|row| visits_all(steps(row).0, size.machines))
    {
        "does not visit every machine"
    } else {
        return Ok(());
    };
    let doubt = format!(
        "the last job, {}, {sign} as the others do; check that the file is whole",
        quote(last.text)
    );
    let is_last_line = rows.lines.last().is_some_and(|(number, _)| number == last.line);
    if is_last_line && !rows.lines.rest.ends_with(['\n', '\r']) {
        refuse!(last.line, "{doubt}, and if so end it with a line break");
    }
    source.warn(Fault::at(last.line, doubt));
    Ok(())
}

/// The rows of a text with no size, and the number of machines that its greatest number implies.
fn bare_rows<'a>(part: &Part<'a>) -> Option<(Rows<'a>, usize)> {
    let mut candidates =
        SEPARATORS.into_iter().map(|separator| Rows { lines: part.lines, separator });
    let (_, first) =
        Content(part.lines).take(20).find(|(_, line)| line.starts_with(char::is_numeric))?;
    let rows = candidates.find(|&rows| {
        let head = Rows { lines: crate::text::Lines::new(first), ..rows };
        { head }.next().is_some_and(|row| row.count() > 2 && row.is_pairs(usize::MAX))
    })?;
    let (mut least, mut greatest) = (1, 0);
    for word in rows.flat_map(|row| steps(row).0.step_by(2)) {
        let machine = whole(word)?;
        (least, greatest) = (least.min(machine), greatest.max(machine));
    }
    Some((rows, greatest + 1 - least))
}

fn fit_bare(part: &Part<'_>) -> Fit {
    let may_be_bare = part.score() < Score::Most
        && part.header.as_ref().is_none_or(|found| !found.header.is_all_words())
        && part.block.is_none_or(|block| block.size.row.count() > 3);
    let Some((rows, machines)) = may_be_bare.then(|| bare_rows(part)).flatten() else {
        return Fit::No;
    };
    if check_rows(rows, machines).is_err() || rows.count() < 2 {
        return Fit::No;
    }
    if { rows }.all(|row| visits_all(steps(row).0, machines)) {
        return Fit::Likely;
    }
    // Times taken for machines would be many, and would leave gaps.
    let visits: Vec<_> = rows.flat_map(|row| steps(row).0.step_by(2)).filter_map(whole).collect();
    if 2 * machines > visits.len() || Content(part.lines).count() > rows.count() {
        return Fit::No;
    }
    let mut is_used = vec![false; machines + 1];
    visits.into_iter().for_each(|machine| is_used[machine] = true);
    if is_used.iter().filter(|&&used| used).count() == machines { Fit::Plausible } else { Fit::No }
}

fn read_bare<'a>(part: &Part<'a>, _: &Source) -> Result<Draft<'a>> {
    let Some((rows, machines)) = bare_rows(part) else {
        refuse!(
            "the lines are not pairs of a machine's number and a time; write them as `0 5 1 3`"
        );
    };
    read_rows(rows, check_rows(rows, machines)?)
}
