//! Lines of numbers amid prose, which is what the benchmark layouts are made of.

use super::number::{Decimal, whole};
use crate::text::{Lines, is_space};

/// The lines that hold anything but a comment, without it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Content<'a>(pub(crate) Lines<'a>);

impl<'a> Iterator for Content<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        let bare = |(number, line)| (number, without_comment(line));
        self.0.by_ref().map(bare).find(|(_, line)| !line.is_empty())
    }
}

pub(crate) fn without_comment(line: &str) -> &str {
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

/// What may separate the numbers on a line, besides spaces.
pub(crate) const SEPARATORS: [char; 3] = [' ', ',', ';'];

/// A line of numbers. As an iterator, it gives them as text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    pub(crate) text: &'a str,
    pub(super) separator: char,
}

impl<'a> Iterator for Row<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        // Nearly always, digits come next, and then a space.
        let digits = self.text.bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 && self.text.as_bytes().get(digits) == Some(&b' ') {
            let (word, rest) = self.text.split_at(digits);
            self.text = rest.trim_ascii_start();
            return Some(word);
        }
        let separates = |c: char| c == self.separator || is_space(c);
        let text = self.text.trim_start_matches(separates);
        let (word, rest) = text.split_at(text.find(separates).unwrap_or(text.len()));
        self.text = rest;
        Some(word).filter(|word| !word.is_empty())
    }
}

impl Row<'_> {
    /// Whether the line is meant as numbers, even if one of them is mistyped.
    fn is_numbers(self) -> bool {
        let (mut words, mut numbers, mut opens_with_word) = (0, 0, false);
        for word in self.take(8) {
            let is_number = Decimal::parse_plain(word).is_some();
            opens_with_word |= words == 0 && !is_number;
            (words, numbers) = (words + 1, numbers + usize::from(is_number));
        }
        numbers > 0 && 2 * numbers >= words + usize::from(opens_with_word)
    }

    /// Whether it could be pairs of a machine and a time, with no machine above `machines`.
    pub(crate) fn is_pairs(self, machines: usize) -> bool {
        let is_machine =
            |word| word == "-1" || whole(word).is_some_and(|number| number <= machines);
        self.step_by(2).all(is_machine) && self.count().is_multiple_of(2)
    }
}

/// The lines of numbers in a text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'a> {
    pub(crate) lines: Lines<'a>,
    pub(crate) separator: char,
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let (mut content, separator) = (Content(self.lines), self.separator);
        let rows = content.by_ref().map(|(line, text)| Row { line, text, separator });
        let row = { rows }.find(|row| row.is_numbers());
        self.lines = content.0;
        row
    }
}

impl<'a> Rows<'a> {
    /// How many of them pass a test.
    pub(crate) fn tally(self, test: &dyn Fn(Row<'a>) -> bool) -> usize {
        self.filter(|&row| test(row)).count()
    }

    /// The first `count` of them, and the rest.
    pub(crate) fn split(self, count: usize) -> (Self, Self) {
        let mut rest = self;
        rest.by_ref().take(count).for_each(drop);
        (Self { lines: self.lines.until(rest.lines), ..self }, rest)
    }

    /// The first line with a digit in it that is not one of them.
    pub(crate) fn first_stray(self) -> Option<(usize, &'a str)> {
        Content(self.lines).find(|&(line, text)| {
            !Row { line, text, separator: self.separator }.is_numbers()
                && text.contains(|c: char| c.is_ascii_digit())
        })
    }
}

/// Numbers one after another, whatever lines they are on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers<'a> {
    /// What is left of the line that has been reached.
    pub(crate) row: Row<'a>,
    pub(crate) below: Rows<'a>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(rows: Rows<'a>) -> Self {
        Self { row: Row { line: rows.lines.number, text: "", separator: ' ' }, below: rows }
    }

    pub(crate) fn is_at_line_end(self) -> bool {
        { self.row }.next().is_none()
    }

    /// The line and the text at which the rest begins, if there is any.
    pub(crate) fn rest(mut self) -> Option<Row<'a>> {
        if self.is_at_line_end() { self.below.next() } else { Some(self.row) }
    }
}

impl<'a> Iterator for Numbers<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.row.next().or_else(|| {
            self.row = self.below.next()?;
            self.row.next()
        })
    }
}
