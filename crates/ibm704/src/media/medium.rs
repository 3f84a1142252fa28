//! Telling decks from tapes, and copying one to the other as the off-line machines did.

use super::deck::CARD_BYTES;
use super::{Card, Deck, DeckFormat, Mode, Record, Tape, TapeFormat, TapeFull, frame};
use crate::bcd::Character;

/// What a file holds, and in which format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Cards.
    Deck(DeckFormat),
    /// Tape records.
    Tape(TapeFormat),
}

impl Medium {
    /// What a file holds, or most resembles if it is damaged. Text is a deck unless it has a line
    /// too long for a card.
    pub fn recognise(bytes: &[u8]) -> Self {
        let (deck, tape) = (DeckFormat::recognise(bytes), TapeFormat::recognise(bytes));
        let is_deck = match (deck, tape) {
            _ if Deck::read(bytes).is_ok() => true,
            (DeckFormat::Text, TapeFormat::Text) => Tape::read(bytes).is_err(),
            // No record of whole words has the length of a card.
            (DeckFormat::ColumnBinary, _) => {
                let count = frame::records(bytes).count();
                let cards = frame::records(bytes).filter(|record| record.len() == CARD_BYTES);
                cards.count() * 2 >= count
            }
            (_, TapeFormat::Simh) if Tape::read(bytes).is_err() => {
                let clear = bytes.iter().step_by(2).filter(|&byte| byte & 0o17 == 0).count();
                clear * 20 > bytes.len() * 9
            }
            _ => false,
        };
        if is_deck { Self::Deck(deck) } else { Self::Tape(tape) }
    }
}

/// Why a deck cannot be copied to tape, or a tape to cards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConversionError {
    /// The record with this number, from 1, does not fit a card.
    #[error("record {0} fits no card, which holds 80 BCD characters or 24 binary words")]
    Record(usize),
    /// There are too many records.
    #[error("a deck may have at most {} cards", Deck::MAX_CARDS)]
    TooManyCards,
    /// There are too many cards.
    #[error(transparent)]
    Full(#[from] TapeFull),
}

impl Deck {
    /// A tape with a record for each card, and a last tape mark. A card of text makes 14 words of
    /// BCD, and any other its 24 words in binary.
    pub fn to_tape(&self) -> Result<Tape, ConversionError> {
        let mut tape = Tape::default();
        for entry in self.entries().chain([None]) {
            match entry {
                Some(card) if card.is_text() => {
                    let columns = card.columns().iter().copied();
                    tape.push_line(columns.filter_map(Character::from_holes).collect())
                }
                Some(card) => tape.push(&card.words(), Mode::Binary),
                None => tape.push_mark(),
            }?;
        }
        Ok(tape)
    }
}

impl Tape {
    /// A deck with a card for each record: the reverse of [`Deck::to_tape`].
    pub fn to_deck(&self) -> Result<Deck, ConversionError> {
        let mut deck = Deck::default();
        let count = self.records().len();
        for (number, record) in (1..).zip(self.records()) {
            match record.is_mark() {
                true if number == count => {}
                _ if number > Deck::MAX_CARDS => return Err(ConversionError::TooManyCards),
                true => deck.push_entry(None),
                false => deck.push(to_card(record).ok_or(ConversionError::Record(number))?),
            }
        }
        Ok(deck)
    }
}

fn to_card(record: Record<'_>) -> Option<Card> {
    if record.is_sound(Mode::Bcd) {
        return Card::from_text(&record.text()).ok();
    }
    let words = record.is_sound(Mode::Binary).then(|| record.words(Mode::Binary))?;
    let mut row_words = Card::BLANK.words();
    row_words.get_mut(..words.len())?.copy_from_slice(&words);
    Some(Card::from_words(row_words))
}
