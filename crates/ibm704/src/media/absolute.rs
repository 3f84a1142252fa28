//! SHARE's absolute binary cards, which a loader puts in core.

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

/// A deck that an absolute loader could not load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotAbsolute {
    /// The card with this number, from 1, is of another kind.
    #[error("card {0} is neither an absolute binary card nor a transfer card")]
    Card(usize),
    /// The card with this number, from 1, is damaged.
    #[error("card {0} does not match its checksum; the deck is damaged")]
    Checksum(usize),
}

impl Card {
    /// The card as an absolute loader would take it, if it has that layout.
    pub fn absolute(&self) -> Option<Absolute> {
        let [control, checksum, data @ ..] = self.words();
        let (count, origin) = (usize::from(control.decrement()), control.address());
        let (words, unused) = data.split_at_checked(count)?;
        let has_stray_bits = control.bits() != (count as u64) << 18 | u64::from(origin.get());
        let sum = words.iter().copied().fold(control, Word::add_and_carry);
        let is_blank = |words: &[Word]| words.iter().all(|&word| word == Word::ZERO);
        // A matching sum is proof enough. Without it, text could pass for a damaged card.
        if has_stray_bits || !is_blank(unused) && (count == 0 || sum != checksum) {
            return None;
        }
        let checksum = match checksum {
            Word::ZERO if count == 0 => return Some(Absolute::Transfer(origin)),
            _ if count == 0 => return None,
            Word::ZERO => Checksum::Blank,
            _ if checksum == sum => Checksum::Right,
            _ => Checksum::Wrong,
        };
        Some(Absolute::Words { origin, words: words.to_vec(), checksum })
    }
}

impl Deck {
    /// What an absolute loader would put in core, up to the first transfer card, and how many
    /// cards it would read.
    pub fn load_absolute(&self) -> Result<(Image, usize), NotAbsolute> {
        let mut image = Image::new();
        for (number, card) in (1..).zip(self.entries()) {
            match card.and_then(Card::absolute).ok_or(NotAbsolute::Card(number))? {
                Absolute::Words { checksum: Checksum::Wrong, .. } => {
                    return Err(NotAbsolute::Checksum(number));
                }
                Absolute::Words { origin, words, .. } => {
                    image.extend((0..).map(|offset| origin.plus(offset)).zip(words));
                }
                Absolute::Transfer(start) => {
                    image.set_start(start);
                    return Ok((image, number));
                }
            }
        }
        Ok((image, self.cards().len()))
    }
}
