//! Lines of numbers amid prose, which is what the benchmark formats are made of.

use heller::{Problem, ProblemError};

use super::number::Decimal;
use crate::error::{Result, refuse};
use crate::text::{Lines, counted, is_space, quote};

/// The lines that hold anything but a comment, without it.
pub(super) fn content(lines: Lines<'_>) -> impl Iterator<Item = (usize, &str)> + Clone {
    let bare = |(number, line): (usize, _)| (number, without_comment(line));
    lines.map(bare).filter(|(_, line)| !line.is_empty())
}

pub(super) fn without_comment(line: &str) -> &str {
    let line = line.trim_matches(is_space);
    if line.starts_with(['#', '%']) || line.starts_with("//") {
        return "";
    }
    // `Lathe #2` is a name, but nothing with a `#` in it is a number.
    let numbers = line
        .split_once('#')
        .map(|(before, _)| before)
        .filter(|before| !before.contains(char::is_alphabetic));
    numbers.map_or(line, |numbers| numbers.trim_end_matches(is_space))
}

/// What separates the numbers on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spacing(char);

impl Spacing {
    pub(super) const SPACES: Self = Self(' ');

    pub(super) fn words(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        line.split(move |c| is_space(c) || c == self.0).filter(|word| !word.is_empty())
    }

    /// Whether a line is meant as numbers, even if one of them is mistyped.
    pub(super) fn is_row(self, line: &str) -> bool {
        let is_number = |word: &&str| Decimal::parse_plain(word).is_some();
        let words = self.words(line).take(8);
        let numbers = words.clone().filter(is_number).count();
        numbers > 0
            && 2 * numbers
                >= words.clone().count() + usize::from(!words.take(1).all(|word| is_number(&word)))
    }
}

/// The line that declares the numbers of jobs and machines.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size<'a> {
    pub(super) line: usize,
    pub(super) text: &'a str,
    pub(super) jobs: usize,
    pub(super) machines: usize,
    pub(super) spacing: Spacing,
}

impl<'a> Size<'a> {
    /// Reads two whole numbers. Seeds or bounds may follow, unless a spreadsheet saved the line.
    pub(super) fn parse(line: usize, text: &'a str) -> Option<Self> {
        [Spacing::SPACES, Spacing(','), Spacing(';')].into_iter().find_map(|spacing| {
            let mut words = spacing.words(text);
            let mut count = || {
                let word =
                    words.next().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()))?;
                Some(word.parse().unwrap_or(usize::MAX))
            };
            let (jobs, machines) = (count()?, count()?);
            let ends_well = words
                .all(|word| spacing == Spacing::SPACES && Decimal::parse_plain(word).is_some());
            ends_well.then_some(Self { line, text, jobs, machines, spacing })
        })
    }

    /// The first such line, and the lines after it.
    pub(super) fn find(mut lines: Lines<'a>) -> Option<(Self, Lines<'a>)> {
        let size = lines.find_map(|(number, line)| Self::parse(number, without_comment(line)))?;
        Some((size, lines))
    }

    pub(super) fn summary(&self) -> String {
        format!("{}, {}", counted(self.jobs, "job"), counted(self.machines, "machine"))
    }

    /// Refuses a size that no problem has, before anything is read on the strength of it.
    pub(super) fn check(&self) -> Result<()> {
        let (text, summary) = (quote(self.text), self.summary());
        if self.jobs == 0 || self.machines == 0 {
            refuse!(
                self.line,
                "{text} declares {summary}; begin with the numbers of jobs and machines, at least \
                 1 of each"
            );
        }
        if self.jobs.max(self.machines) > Problem::MAX_NODES {
            refuse!(
                self.line,
                "{text} declares {summary}, so {}, or correct this line",
                ProblemError::TooManyNodes
            );
        }
        Ok(())
    }

    /// Refuses rows that are more or fewer than the `declared` jobs or machines.
    pub(super) fn expect_rows<'r>(
        &self,
        declared: usize,
        noun: &str,
        rows: impl Iterator<Item = (usize, &'r str)> + Clone,
    ) -> Result<()> {
        let declares = format!("{} declares {}", quote(self.text), counted(declared, noun));
        let found = rows.clone().count();
        match rows.clone().nth(declared) {
            Some((line, text)) => refuse!(
                line,
                "there are more {noun}s than declared: line {} {declares}, but there are {found}, \
                 and {} is the first too many; \
                 correct the number, and keep each {noun} to one line",
                self.line,
                quote(text)
            ),
            None if found < declared => refuse!(
                self.line,
                "there are fewer {noun}s than declared: {declares}, but there {} {found}; \
                 correct the number, or check that the file is whole",
                if found == 1 { "is" } else { "are" }
            ),
            None => Ok(()),
        }
    }
}

/// Checks machines' numbers, which count from 0 or from 1 but not both.
#[derive(Debug)]
pub(super) struct Numbering {
    machines: usize,
    /// The first lines on which the least and the greatest possible numbers were seen.
    ends: [Option<usize>; 2],
}

impl Numbering {
    pub(super) fn new(size: &Size<'_>) -> Self {
        Self { machines: size.machines, ends: [None; 2] }
    }

    pub(super) fn read(&mut self, line: usize, word: &str) -> Result<usize> {
        let count = self.machines;
        let whole =
            Decimal::parse_plain(word).and_then(|number| usize::try_from(number.scaled(0)?).ok());
        let Some(machine) = whole.filter(|&machine| machine <= count) else {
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
    pub(super) fn base(&self) -> usize {
        usize::from(self.ends[0].is_none())
    }
}
