//! A card of source, and its fields.

use std::fmt;
use std::ops::Range;

use crate::name::Name;

/// Characters of a line beyond this are not even listed.
const MAX_LISTED: usize = 200;

// Columns, counted from 0.
pub(crate) const NAME: Range<usize> = 0..6;
pub(crate) const OPERATION: Range<usize> = 7..10;
pub(crate) const VARIABLE: usize = 11;
const REMARK: usize = 26;
pub(crate) const SEQUENCE: usize = 72;
pub(crate) const COLUMNS: usize = 80;

/// A line of source.
#[derive(Debug)]
pub(crate) struct Card {
    /// Counted from 1.
    pub(crate) line: usize,
    /// As typed, but with tabs expanded and nothing that would drive a terminal.
    pub(crate) text: String,
    /// The column of the first tab after the variable field has begun.
    pub(crate) tab_in_field: Option<usize>,
    /// In upper case, and a little longer than a card, to show a field that runs off the end.
    columns: [char; COLUMNS + 2],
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
        let (mut after_blank, mut tab_in_field) = (false, None);
        for character in typed.chars() {
            match character {
                '\t' => {
                    tab_in_field = tab_in_field.or((text.len() > VARIABLE).then_some(text.len()));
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
        Self { line, text: String::from_iter(text).trim_end().to_owned(), tab_in_field, columns }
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

    /// The name or number in columns 1-6, unless they are blank.
    pub(crate) fn label(&self) -> Option<Name> {
        let characters = self.name().characters();
        (!characters.is_empty()).then(|| Name::new(characters.iter().copied()))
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
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_iter(self.characters()))
    }
}
