//! The declared size of a shop, and the numbers below it.

use heller::{Problem, ProblemError};

use super::number::{Decimal, whole};
use super::numeric::{Content, Row, Rows, SEPARATORS};
use crate::error::{Result, refuse};
use crate::text::{Lines, counted, fold, quote};

/// The declared numbers of jobs and machines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size<'a> {
    /// The line that declares them, or the first of two.
    pub(crate) row: Row<'a>,
    pub(crate) jobs: usize,
    pub(crate) machines: usize,
}

fn count(word: &str) -> Option<usize> {
    word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(usize::MAX))
}

impl<'a> Size<'a> {
    /// Reads two whole numbers. Others may follow, such as seeds or bounds, but only one if a
    /// spreadsheet saved the line.
    pub(crate) fn parse(line: usize, text: &'a str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let row = Row { line, text, separator };
            let mut words = row;
            let (jobs, machines) = (count(words.next()?)?, count(words.next()?)?);
            let ends_well = (separator == ' ' || words.count() < 2)
                && words.all(|word| Decimal::parse_plain(word).is_some());
            ends_well.then_some(Self { row, jobs, machines })
        })
    }

    /// Reads a line for each number, bare or as in `jobs: 3` and `machines: 2`.
    fn parse_two(line: usize, lines: [&'a str; 2]) -> Option<Self> {
        let [first, second] = lines.map(|text| {
            let label = fold(text.get(..40).unwrap_or(text));
            let mut runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
            let number =
                count(runs.next()?).filter(|_| text.len() < 40 && runs.next().is_none())?;
            let nouns = ["job", "machine"].map(|noun| label.contains(noun));
            (nouns[0] != nouns[1] || !text.contains(char::is_alphabetic)).then_some((number, nouns))
        });
        let (jobs, machines) = match (first?, second?) {
            ((jobs, [false, false]), (machines, [false, false]))
            | ((jobs, [true, _]), (machines, [_, true]))
            | ((machines, [_, true]), (jobs, [true, _])) => (jobs, machines),
            _ => return None,
        };
        Some(Self { row: Row { line, text: lines[0], separator: ' ' }, jobs, machines })
    }

    pub(crate) fn summary(&self) -> String {
        format!("{}, {}", counted(self.jobs, "job"), counted(self.machines, "machine"))
    }

    /// Refuses a size that no problem has, before anything is read on the strength of it.
    pub(crate) fn check(&self) -> Result<()> {
        let Row { line, text, .. } = self.row;
        let (text, summary) = (quote(text), self.summary());
        if self.jobs == 0 || self.machines == 0 {
            refuse!(
                line,
                "{text} declares {summary}; begin with the numbers of jobs and machines, at least \
                 1 of each"
            );
        }
        if self.jobs.max(self.machines) > Problem::MAX_NODES {
            let limit = ProblemError::TooManyNodes;
            refuse!(TooLarge: line, "{text} declares {summary}, so {limit}, or correct this line");
        }
        Ok(())
    }

    /// Refuses rows that are more or fewer than the `declared` jobs or machines.
    pub(crate) fn expect_rows(
        &self,
        declared: usize,
        noun: &str,
        mut rows: Rows<'_>,
    ) -> Result<()> {
        let declares = format!("{} declares {}", quote(self.row.text), counted(declared, noun));
        let found = rows.count();
        match rows.nth(declared) {
            Some(Row { line, text, .. }) => refuse!(
                line,
                "there are more {noun}s than declared: line {} {declares}, but there are {found}, \
                 and {} is the first too many; \
                 correct the number, and keep each {noun} to one line",
                self.row.line,
                quote(text)
            ),
            None if found < declared => refuse!(
                self.row.line,
                "there are fewer {noun}s than declared: {declares}, but there {} {found}; \
                 correct the number, or check that the file is whole",
                if found == 1 { "is" } else { "are" }
            ),
            None => Ok(()),
        }
    }
}

/// A size, and the lines of numbers below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block<'a> {
    pub(crate) size: Size<'a>,
    pub(crate) rows: Rows<'a>,
}

impl<'a> Block<'a> {
    /// The first in a text, if it begins near the top.
    pub(crate) fn find(lines: Lines<'a>) -> Option<Self> {
        let far = lines.rest.len() - super::head(lines.rest).len();
        let mut content = Content(lines);
        while content.0.rest.len() > far {
            let (line, text) = content.next()?;
            if let Some(size) = Size::parse(line, text) {
                let rows = Rows { lines: content.0, separator: size.row.separator };
                return Some(Self { size, rows });
            }
            let mut below = content;
            if let Some(size) = Size::parse_two(line, [text, below.next()?.1]) {
                let [spaced, others @ ..] =
                    SEPARATORS.map(|separator| Rows { lines: below.0, separator });
                let width = |mut rows: Rows<'_>| rows.next().map_or(0, Row::count);
                let rows = others.into_iter().find(|&rows| width(rows) > width(spaced).max(1));
                let rows = rows.filter(|_| width(spaced) < 2).unwrap_or(spaced);
                // Those two lines may be only a title to the usual one.
                let usual = { rows }.next().filter(|&row| row.count() < 4);
                let usual = usual.and_then(|row| Size::parse(row.line, row.text));
                if usual
                    .is_none_or(|usual| (usual.jobs, usual.machines) != (size.jobs, size.machines))
                {
                    return Some(Self { size, rows });
                }
            }
        }
        None
    }

    /// Whether there are this many rows, each of this many numbers.
    pub(crate) fn is_matrix(&self, height: usize, width: usize) -> bool {
        { self.rows }.all(|row| row.count() == width) && self.rows.count() == height
    }

    /// Whether every row looks like job-shop text, which a wrong size would leave as it is.
    pub(crate) fn is_pairs(&self) -> bool {
        { self.rows }.all(|row| row.is_pairs(self.size.machines))
    }
}

/// Refuses a row that does not have a number for each of `width` jobs or machines.
pub(crate) fn expect_width(width: usize, noun: &str, mut rows: Rows<'_>) -> Result<()> {
    let Some(row) = rows.find(|row| row.count() != width) else { return Ok(()) };
    let comparison = if row.count() < width { "fewer" } else { "more" };
    refuse!(
        row.line,
        "{} has {}, so {comparison} {noun}s than the {width} declared; give one for each",
        quote(row.text),
        counted(row.count(), "number")
    )
}

/// Checks machines' numbers, which count from 0 or from 1 but not both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbering {
    machines: usize,
    /// The first lines on which the least and the greatest possible numbers were seen.
    ends: [Option<usize>; 2],
}

impl Numbering {
    pub(crate) fn new(machines: usize) -> Self {
        Self { machines, ends: [None; 2] }
    }

    pub(crate) fn read(&mut self, line: usize, word: &str) -> Result<usize> {
        let count = self.machines;
        let Some(machine) = whole(word).filter(|&machine| machine <= count) else {
            refuse!(
                line,
                "{} is not the number of a machine, of the {count} declared; \
                 number them from 0 or from 1, and put each before its time",
                quote(word)
            );
        };
        if machine == 0 || machine == count {
            self.ends[usize::from(machine == count)].get_or_insert(line);
        }
        if let [Some(zero), Some(last)] = self.ends {
            refuse!(
                last,
                "machine `{count}` and machine `0` (line {zero}) cannot both be among the {count} \
                 declared; \
                 number them from 0 or from 1, or correct the number declared"
            );
        }
        Ok(machine)
    }

    /// The number that the machines count from, and so the jobs too.
    pub(crate) fn base(&self) -> usize {
        usize::from(self.ends[0].is_none())
    }
}

/// Whether the words are the numbers of all of so many machines, each once.
pub(crate) fn is_permutation(words: &mut dyn Iterator<Item = &str>, machines: usize) -> bool {
    let mut seen = Vec::new();
    for word in words {
        let Some(machine) = whole(word).filter(|&machine| machine <= machines) else {
            return false;
        };
        seen.push(machine);
    }
    if seen.len() != machines {
        return false;
    }
    let mut is_seen = vec![false; machines + 1];
    seen.into_iter().all(|machine| !std::mem::replace(&mut is_seen[machine], true))
        && is_seen[0] != is_seen[machines]
}
