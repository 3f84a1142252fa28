//! SHARE's binary cards, absolute and relocatable, which a loader puts in core.

use super::{Card, Deck};
use crate::{Address, Image, Word};

/// What a binary card tells a loader.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Absolute {
    /// Put these 1 to 22 words in core.
    Words {
        /// Where the first goes.
        origin: Address,
        /// The words.
        words: Vec<Word>,
        /// What the card's checksum says of them.
        checksum: Checksum,
    },
    /// Start the program here. A blank card says to start at 0.
    Transfer(Address),
}

/// The verdict of a card's checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checksum {
    /// It matches.
    Right,
    /// It is not punched, which tells loaders not to check.
    Blank,
    /// It does not match.
    Wrong,
}

/// A deck that a loader could not load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotAbsolute {
    /// The card with this number, from 1, is of another kind.
    #[error("card {0} is neither an absolute binary card nor a transfer card")]
    Card(usize),
    /// The card with this number, from 1, is damaged.
    #[error("card {0} does not match its checksum; the deck is damaged")]
    Checksum(usize),
    /// The card with this number, from 1, is a [program card](Card::program_card).
    #[error("card {0} is a FORTRAN II program card, which needs the loader of a main program")]
    ProgramCard(usize),
}

impl Card {
    /// The card as an absolute loader would take it, if it has that layout.
    pub fn absolute(&self) -> Option<Absolute> {
        self.with_prefix(0, 0)
    }

    /// A relocatable card as a loader would take it, if the program's location 0 is put at `base`.
    pub fn relocated(&self, base: Address) -> Option<Absolute> {
        let [_, _, left, right, ..] = self.words();
        let mut bits = (0..72).map(|bit| [left, right][bit / 36].bits() >> (35 - bit % 36) & 1);
        // For each decrement and address in turn, 0 leaves it, 10 adds the base and 11 subtracts it.
        let mut relocate = |word: Word, shift: u32| {
            let field = Address::new((word.bits() >> shift) as u16);
            let moved = match bits.next() {
                Some(1) if bits.next() == Some(1) => field.indexed(base.get()),
                Some(1) => field.plus(base.get()),
                _ => field,
            };
            Word::new(word.bits() ^ u64::from(field.get() ^ moved.get()) << shift)
        };
        let mut card = self.with_prefix(2, 2)?;
        if let Absolute::Words { words, .. } = &mut card {
            for word in words {
                *word = [18, 0].into_iter().fold(*word, &mut relocate);
            }
        }
        let (Absolute::Words { origin: place, .. } | Absolute::Transfer(place)) = &mut card;
        *place = place.plus(base.get());
        Some(card)
    }

    /// A card for FORTRAN II's loader. One with words heads a routine, and gives its size, its
    /// common storage, and its names and entry points in pairs. The transfer card ends the loading.
    pub fn program_card(&self) -> Option<Absolute> {
        self.with_prefix(4, 0)
    }

    /// The layout that they all share, with `skipped` words between the checksum and the data.
    fn with_prefix(&self, prefix: u64, skipped: usize) -> Option<Absolute> {
        let [control, checksum, data @ ..] = self.words();
        let (count, origin) = (usize::from(control.decrement()), control.address());
        let (summed, unused) = data.split_at_checked(skipped + count)?;
        let sum = summed.iter().copied().fold(control, Word::add_and_carry);
        let is_blank = |words: &[Word]| words.iter().all(|&word| word == Word::ZERO);
        let checksum = match checksum {
            _ if control.bits() >> 33 != prefix || control.tag() != 0 => return None,
            Word::ZERO if count == 0 && is_blank(&data) => return Some(Absolute::Transfer(origin)),
            // A matching sum is proof enough. Without it, text could pass for a damaged card.
            _ if count == 0 || !is_blank(unused) && sum != checksum => return None,
            Word::ZERO => Checksum::Blank,
            _ if checksum == sum => Checksum::Right,
            _ => Checksum::Wrong,
        };
        Some(Absolute::Words { origin, words: summed[skipped..].to_vec(), checksum })
    }
}

impl Deck {
    /// What an absolute loader would put in core, up to the first transfer card, and how many
    /// cards it would read.
    pub fn load_absolute(&self) -> Result<(Image, usize), NotAbsolute> {
        self.load(&Card::absolute)
    }

    /// The same for a loader that also takes [relocatable cards](Card::relocated).
    pub fn load_at(&self, base: Address) -> Result<(Image, usize), NotAbsolute> {
        self.load(&|card| card.absolute().or_else(|| card.relocated(base)))
    }

    fn load(
        &self,
        read: &dyn Fn(&Card) -> Option<Absolute>,
    ) -> Result<(Image, usize), NotAbsolute> {
        let mut image = Image::new();
        for (number, card) in (1..).zip(self.entries()) {
            match card.and_then(read) {
                Some(Absolute::Words { checksum: Checksum::Wrong, .. }) => {
                    return Err(NotAbsolute::Checksum(number));
                }
                Some(Absolute::Words { origin, words, .. }) => {
                    image.extend((0..).map(|offset| origin.plus(offset)).zip(words));
                }
                Some(Absolute::Transfer(start)) => {
                    image.set_start(start);
                    return Ok((image, number));
                }
                None if card.and_then(Card::program_card).is_some() => {
                    return Err(NotAbsolute::ProgramCard(number));
                }
                None => return Err(NotAbsolute::Card(number)),
            }
        }
        Ok((image, self.cards().len()))
    }
}
