//! Source text as cards, and the fields of a card.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};

/// The most cards that one source may hold.
pub(crate) const MAX_CARDS: usize = 100_000;
/// Characters of a line beyond this are not even listed.
const MAX_LISTED: usize = 200;

// Columns, counted from 0.
pub(crate) const NAME: Range<usize> = 0..6;
pub(crate) const OPERATION: Range<usize> = 7..10;
pub(crate) const VARIABLE: usize = 11;
const REMARK: usize = 26;
const SEQUENCE: usize = 72;
const COLUMNS: usize = 80;

/// The text of a source file: UTF-16 if a byte-order mark or its zero bytes say so, else UTF-8,
/// else Windows-1252.
///
/// SAP's own characters are the same in every code page, so a wrong guess can only garble a remark.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        [1..=127, 0, 1..=127, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    encoding.decode(bytes).0
}

/// A line of source.
#[derive(Debug)]
pub(crate) struct Card {
    /// Counted from 1.
    pub(crate) line: usize,
    /// As typed, but with tabs expanded and nothing that would drive a terminal.
    pub(crate) text: String,
    /// The column of the first tab after the variable field has begun.
    pub(crate) late_tab: Option<usize>,
    /// In upper case, and a little longer than a card, to show a field that runs off the end.
    columns: [char; COLUMNS + 2],
}

/// Splits a source into cards, a line each.
pub(crate) fn read(source: &str) -> Result<Vec<Card>, Diagnostics> {
    // DOS ended text files with a Ctrl-Z.
    let mut rest = source.trim_end_matches('\x1a');
    let mut cards = Vec::new();
    while !rest.is_empty() {
        let (line, tail) = rest.split_at(rest.find(['\r', '\n']).unwrap_or(rest.len()));
        rest = tail.strip_prefix("\r\n").or(tail.get(1..)).unwrap_or_default();
        let card = Card::new(cards.len() + 1, line);
        if line.contains('\0') {
            let error = card.field(0..1).error("this is not a text file");
            return Err(error.help("give SAP source, a line to a card").into());
        }
        if cards.len() == MAX_CARDS {
            let error = card.name().error(format!("more than the limit of {MAX_CARDS} cards"));
            return Err(error.help("assemble the programs from separate files").into());
        }
        cards.push(card);
    }
    Ok(cards)
}

/// Where a tab leads from a column: to the next field, or among remarks to every eighth column.
fn tab_stop(column: usize, after_blank: bool) -> usize {
    [OPERATION.start, VARIABLE, REMARK]
        .into_iter()
        // A stray blank before the tab must not push a field into the next one.
        .find(|&stop| stop > column || stop == column && after_blank)
        .unwrap_or((column / 8 + 1) * 8)
}

impl Card {
    pub(crate) fn new(line: usize, typed: &str) -> Self {
        let mut text = Vec::new();
        let (mut after_blank, mut late_tab) = (false, None);
        for character in typed.chars() {
            match character {
                '\t' => {
                    late_tab = late_tab.or((text.len() > VARIABLE).then_some(text.len()));
                    text.resize(tab_stop(text.len(), after_blank), ' ');
                }
                // Joined files carry byte-order marks in mid-stream, and listings page breaks.
                '\u{feff}' | '\x0c' => {}
                _ if character.is_whitespace() => text.push(' '),
                _ if character.is_control() => text.push(char::REPLACEMENT_CHARACTER),
                _ => text.push(character),
            }
            after_blank = character == ' ';
            if text.len() >= MAX_LISTED {
                break;
            }
        }
        let columns = std::array::from_fn(|at| text.get(at).map_or(' ', char::to_ascii_uppercase));
        Self { line, text: String::from_iter(text).trim_end().to_owned(), late_tab, columns }
    }

    pub(crate) fn field(&self, columns: Range<usize>) -> Field<'_> {
        Field { card: self, start: columns.start, end: columns.end }
    }

    /// Whether it fills all 80 columns and no more, as one with a sequence number does.
    pub(crate) fn is_numbered(&self) -> bool {
        self.text.chars().count() == COLUMNS
    }

    /// All that the card reader sees.
    pub(crate) fn statement(&self) -> Field<'_> {
        self.field(0..SEQUENCE)
    }

    pub(crate) fn name(&self) -> Field<'_> {
        self.field(NAME).trim()
    }

    pub(crate) fn operation(&self) -> Field<'_> {
        self.field(OPERATION)
    }

    /// From column 12 to the first blank.
    pub(crate) fn variable(&self) -> Field<'_> {
        let length = self.columns[VARIABLE..=COLUMNS].iter().take_while(|&&it| it != ' ').count();
        self.field(VARIABLE..VARIABLE + length)
    }

    /// What follows the variable field.
    pub(crate) fn remark(&self) -> Field<'_> {
        self.field(self.variable().end.min(SEQUENCE)..SEQUENCE)
    }

    /// The variable field of a card that uses it, reporting one that is too long.
    pub(crate) fn checked_variable(&self, log: &mut Diagnostics) -> Field<'_> {
        let variable = self.variable();
        let excess = self.field(SEQUENCE..variable.end.max(SEQUENCE));
        let help = "end the field by column 71; a long list can go on several cards";
        if variable.end > COLUMNS {
            log.push(excess.error("the variable field runs off the end of the card").help(help));
            return self.field(VARIABLE..VARIABLE);
        }
        if !excess.is_empty() {
            let message =
                "the variable field runs into columns 73-80, which are read as part of it";
            log.push(excess.warning(message).help(help));
        }
        variable
    }
}

/// Some adjacent columns of a card.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<'a> {
    pub(crate) card: &'a Card,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'a> Field<'a> {
    pub(crate) fn characters(self) -> &'a [char] {
        &self.card.columns[self.start..self.end]
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub(crate) fn is_blank(self) -> bool {
        self.trim().is_empty()
    }

    /// Part of the field, counted from its start.
    pub(crate) fn part(self, range: Range<usize>) -> Self {
        self.card.field(self.start + range.start..self.start + range.end)
    }

    pub(crate) fn trim(self) -> Self {
        let punched = |&character: &char| character != ' ';
        let first = self.characters().iter().position(punched).unwrap_or(0);
        let end = self.characters().iter().rposition(punched).map_or(0, |last| last + 1);
        self.part(first..end)
    }

    /// The parts between separators, empty ones included.
    pub(crate) fn split(self, separator: char) -> impl Iterator<Item = Self> {
        self.characters().split(move |&character| character == separator).scan(
            0,
            move |at, part| {
                let start = *at;
                *at += part.len() + 1;
                Some(self.part(start..start + part.len()))
            },
        )
    }

    pub(crate) fn words(self) -> impl Iterator<Item = Self> {
        self.split(' ').filter(|word| !word.is_empty())
    }

    pub(crate) fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, self, message.into())
    }

    pub(crate) fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, self, message.into())
    }
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_iter(self.characters()))
    }
}
