//! The 80-column card.

use std::fmt;

use super::text;
use crate::Word;
use crate::bcd::{Character, NoSuchCharacter};

/// A punched card of 80 columns and 12 rows.
#[derive(Clone, PartialEq, Eq)]
pub struct Card([u16; Card::COLUMNS]);

/// Why a line of text cannot be punched in a card.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CardError {
    /// The keypunch has no key for a character.
    #[error("in column {column}, {character}")]
    Character {
        /// The column, from 1.
        column: usize,
        /// The character.
        character: NoSuchCharacter,
    },
    /// The text runs off the card.
    #[error("the text runs past column 80; shorten the line")]
    TooLong,
}

impl Card {
    /// Columns on a card.
    pub const COLUMNS: usize = 80;
    /// Words that the 704 reads from a card: two to a row, from columns 1-72.
    pub const WORDS: usize = 24;
    /// A card with no holes.
    pub const BLANK: Self = Self([0; Self::COLUMNS]);

    /// A card from the low twelve bits of each column: rows 12, 11, 0, 1, ... 9, from the top.
    pub fn from_columns(columns: [u16; Self::COLUMNS]) -> Self {
        Self(columns.map(|holes| holes & 0o7777))
    }

    /// The holes of each column.
    pub fn columns(&self) -> &[u16; Self::COLUMNS] {
        &self.0
    }

    /// A row-binary card that reads as these words: 9 left, 9 right, 8 left, ... 12 right.
    pub fn from_words(words: [Word; Self::WORDS]) -> Self {
        let mut card = Self::BLANK;
        for (index, word) in words.into_iter().enumerate() {
            let half = &mut card.0[index % 2 * 36..][..36];
            for (place, column) in half.iter_mut().rev().enumerate() {
                *column |= ((word.bits() >> place & 1) as u16) << (index / 2);
            }
        }
        card
    }

    /// The words that the card reader gives, in its order.
    pub fn words(&self) -> [Word; Self::WORDS] {
        std::array::from_fn(|index| {
            let half = &self.0[index % 2 * 36..][..36];
            let hole = |column: &u16| u64::from(column >> (index / 2) & 1);
            Word::new(half.iter().fold(0, |bits, column| bits << 1 | hole(column)))
        })
    }

    /// A Hollerith card. Lower case counts as upper, and a tab skips to column 9, 17, 25, ...
    pub fn from_text(line: &str) -> Result<Self, CardError> {
        let mut card = Self::BLANK;
        for (column, character) in characters(line, Self::COLUMNS)?.into_iter().enumerate() {
            card.0[column] = character.holes();
        }
        Ok(card)
    }

    /// The card read as Hollerith, without trailing blanks. A column that stands for no character
    /// shows as [`UNPRINTABLE`](crate::bcd::UNPRINTABLE).
    pub fn text(&self) -> String {
        text::line(self.keys())
    }

    /// Whether [`text`](Self::text) tells everything about the card.
    pub fn is_text(&self) -> bool {
        self.keys().all(|key| key.is_some())
    }

    fn keys(&self) -> impl Iterator<Item = Option<char>> {
        self.0.iter().map(|&holes| Character::from_holes(holes).and_then(Character::key))
    }
}

/// The characters of a line, with tabs expanded and no trailing blanks, in at most `width` columns.
pub(super) fn characters(line: &str, width: usize) -> Result<Vec<Character>, CardError> {
    let mut characters = Vec::new();
    for glyph in line.trim_end_matches([' ', '\t']).chars() {
        let column = characters.len() + 1;
        if column > width {
            return Err(CardError::TooLong);
        } else if glyph == '\t' {
            characters.resize(column.next_multiple_of(8), Character::BLANK);
        } else {
            let refusal = |character| CardError::Character { column, character };
            characters.push(Character::from_key(glyph).map_err(refusal)?);
        }
    }
    Ok(characters)
}

impl fmt::Debug for Card {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_text() { self.text().fmt(f) } else { self.words().fmt(f) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_run_from_row_9_left_to_row_12_right() {
        let mut words = [Word::ZERO; Card::WORDS];
        words[0] = Word::signed(true, 0);
        words[1] = Word::new(1);
        words[23] = Word::signed(true, 0);
        let mut columns = [0; Card::COLUMNS];
        (columns[0], columns[71], columns[36]) = (0o0001, 0o0001, 0o4000);
        assert_eq!(Card::from_words(words).columns(), &columns);
        assert_eq!(Card::from_columns(columns).words(), words);
    }

    #[test]
    fn text_is_folded_and_tabs_are_expanded() {
        assert_eq!(Card::from_text("a\tb  ").unwrap().text(), "A       B");
    }

    #[test]
    fn only_blanks_may_run_past_the_last_column() {
        let full = "X".repeat(80);
        assert_eq!(Card::from_text(&format!("{full}    ")).unwrap().text(), full);
        assert_eq!(Card::from_text(&format!("{full}X")), Err(CardError::TooLong));
    }
}
