//! What a card is for.

use ibm704::media::{Absolute, Card, Checksum, Deck};
use ibm704::{Address, Word};

/// The words of a binary card, and where a loader puts the first.
pub(super) struct Load {
    pub(super) origin: Address,
    pub(super) words: Vec<Word>,
    pub(super) checksum: Checksum,
}

pub(super) enum Role {
    Blank,
    Text,
    Absolute(Load),
    Relocatable(Load),
    /// It heads a FORTRAN II routine.
    Program(Load),
    Transfer(Address),
    RelocatableTransfer(Address),
    /// It tells FORTRAN II's loader to start the main program.
    FortranTransfer,
    /// UA SAP punches its counts on one after each program.
    Statistics,
    Binary,
}

impl Role {
    /// A 9 in column 1 or 2 is a transfer card only in a deck that has other binary cards.
    fn of(card: &Card, in_binary_deck: bool) -> Self {
        let load = |layout| match layout {
            Some(Absolute::Words { origin, words, checksum })
                if checksum == Checksum::Right || !card.is_text() =>
            {
                Some(Load { origin, words, checksum })
            }
            _ => None,
        };
        let start = |layout| match layout {
            Some(Absolute::Transfer(start)) => Some(start),
            _ => None,
        };
        let relocatable = || card.relocated(Address::new(0));
        let [first, counts @ ..] = card.words();
        let is_count = |word: &Word| word.bits() >> 33 == 0 && word.tag() == 0;
        if *card == Card::BLANK {
            Self::Blank
        } else if let Some(load) = load(card.absolute()) {
            Self::Absolute(load)
        } else if let Some(load) = load(relocatable()) {
            Self::Relocatable(load)
        } else if let Some(load) = load(card.program_card()) {
            Self::Program(load)
        } else if let Some(start) = start(card.absolute()) {
            // A few nines in columns 22-36 and nothing else are far more often this than text.
            Self::Transfer(start)
        } else if let Some(start) = start(relocatable()).filter(|_| in_binary_deck) {
            Self::RelocatableTransfer(start)
        } else if start(card.program_card()).is_some() && in_binary_deck {
            Self::FortranTransfer
        } else if card.is_text() {
            Self::Text
        } else if first == Word::new(u64::MAX) && counts.iter().all(is_count) {
            Self::Statistics
        } else {
            Self::Binary
        }
    }

    /// The role of each entry of a deck, with `None` for an end of file.
    pub(super) fn all(deck: &Deck) -> impl Iterator<Item = Option<Self>> {
        let is_binary = !deck.cards().iter().all(Card::is_text);
        deck.entries().map(move |card| card.map(|card| Self::of(card, is_binary)))
    }

    pub(super) fn is_transfer(&self) -> bool {
        matches!(self, Self::Transfer(_) | Self::RelocatableTransfer(_) | Self::FortranTransfer)
    }
}
