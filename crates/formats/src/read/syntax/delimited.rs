//! Splitting text into rows of cells.
//!
//! The `csv` crate never fails on a quote: a stray one silently swallows the rows after it. It also
//! loses count of lines at blank ones, and does not see a quote behind a space. Hence this reader.

use std::borrow::Cow;

use crate::error::{Result, refuse};
use crate::limits;
use crate::text::{Lines, is_space, line_ends, quote, split_line, unguard};

/// In order of preference. A space stands for any run of spaces.
const SEPARATORS: [char; 6] = [',', ';', '\t', '|', '│', ' '];

/// The rows of a text, for one separator.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'a> {
    lines: Lines<'a>,
    pub(crate) separator: char,
}

impl<'a> Rows<'a> {
    /// The ways in which the text might be split: just one, if it has a `sep=` line.
    pub(crate) fn candidates(text: &'a str) -> Vec<Self> {
        let mut lines = Lines::new(text);
        let first = lines.next().map_or("", |(_, line)| line.trim_matches(['"', ' ']));
        match first.split_at_checked(4) {
            Some((key, rest)) if key.eq_ignore_ascii_case("sep=") && rest.chars().count() == 1 => {
                rest.chars().map(|separator| Self { lines, separator }).collect()
            }
            _ => (SEPARATORS.into_iter())
                .filter(|&separator| separator == ',' || text.contains(separator))
                .map(|separator| Self { lines: Lines::new(text), separator })
                .collect(),
        }
    }

    /// The one of the candidates that has this separator.
    pub(crate) fn with(text: &'a str, separator: char) -> Option<Self> {
        Self::candidates(text).into_iter().find(|rows| rows.separator == separator)
    }

    /// Rows that go on from the same line in another piece of the text.
    pub(crate) fn continued_in<'b>(&self, rest: &'b str) -> Rows<'b> {
        Rows { lines: Lines { rest, number: self.lines.number }, separator: self.separator }
    }

    /// Fills `cells` with the next row that is not a blank line, and gives its line. After an error
    /// the next row begins on the next line.
    pub(crate) fn next(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Option<Result<usize>> {
        let (start, line) = loop {
            let start = self.lines;
            let (_, line) = self.lines.next()?;
            if !line.chars().all(is_space) {
                break (start, line);
            }
        };
        cells.clear();
        Some(self.split(start, line, cells).map(|()| start.number))
    }

    fn split(&mut self, start: Lines<'a>, line: &str, cells: &mut Vec<Cow<'a, str>>) -> Result<()> {
        let separator = self.separator;
        let is_padding =
            |c: char| is_space(c) && !matches!(c, '\n' | '\r') && (c != separator || c == ' ');
        let ends_cell = |c: char| c == separator || matches!(c, '\n' | '\r');
        let (mut rest, mut number) = (start.rest, start.number);
        loop {
            if cells.len() == limits::COLUMNS {
                refuse!(
                    TooLarge: start.number,
                    "the row has more than the limit of {} cells; check the line ends",
                    limits::COLUMNS
                );
            }
            rest = rest.trim_start_matches(is_padding);
            let opened =
                rest.strip_prefix(|c| c == '"').filter(|after| !is_ditto_mark(after, separator));
            let closed = opened.and_then(split_quoted).map(|(cell, after)| {
                (cell, if separator == ' ' { after } else { after.trim_start_matches(is_padding) })
            });
            let cell = match closed {
                Some((cell, after)) if after.is_empty() || after.starts_with(ends_cell) => {
                    (rest, number) = (after, number + line_ends(cell));
                    let cell = unguard(cell);
                    if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }
                }
                // `"Big" lathe` is plain text, but a quote that runs on into other rows is a slip.
                _ if opened.is_some()
                    && closed.is_none_or(|(cell, _)| cell.contains(['\n', '\r', separator])) =>
                {
                    refuse!(
                        number,
                        "a quotation mark in {} is not closed; \
                         close it, or check that the file is whole",
                        quote(line)
                    )
                }
                _ => {
                    let cell;
                    (cell, rest) = rest.split_at(rest.find(ends_cell).unwrap_or(rest.len()));
                    unguard(cell.trim_end_matches(is_padding)).into()
                }
            };
            cells.push(cell);
            match rest.strip_prefix(|c| c == separator) {
                Some(more) => rest = more,
                None => break,
            }
        }
        if separator == ' ' {
            cells.pop_if(|cell| cell.is_empty());
        }
        self.lines = Lines { rest: split_line(rest).1, number: number + 1 };
        Ok(())
    }
}

/// Whether a quotation mark, with this text after it, is a cell to itself. One that opens a cell
/// closes on its own line, or else at the end of a word.
fn is_ditto_mark(after: &str, separator: char) -> bool {
    let ends = [separator, '\n', '\r'];
    let stands_alone = after.trim_start_matches(' ').starts_with(ends) || after.is_empty();
    (stands_alone || separator == ' ' && after.starts_with(' '))
        && split_quoted(after).is_none_or(|(cell, _)| {
            cell.contains(['\n', '\r']) && (cell.ends_with(ends) || cell.ends_with(' '))
        })
}

pub(crate) fn is_blank(cells: &[Cow<'_, str>]) -> bool {
    cells.iter().all(|cell| cell.chars().all(is_space))
}

/// Whether a row is a line drawn across a printed table, or is blank.
pub(crate) fn is_ruled(cells: &[Cow<'_, str>]) -> bool {
    let is_rule = |c: char| "-=+:".contains(c) || is_space(c) || ('─'..='╬').contains(&c);
    cells.iter().all(|cell| cell.chars().all(is_rule))
}

/// The text before and after the quotation mark that closes a cell.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let mut from = 0;
    loop {
        let end = from + text[from..].find('"')?;
        match text[end + 1..].strip_prefix('"') {
            Some(_) => from = end + 2,
            None => return Some((&text[..end], &text[end + 1..])),
        }
    }
}
