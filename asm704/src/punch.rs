//! The row-binary cards that UA SAP punches.

use ibm704::media::Card;
use ibm704::{Address, Word};

use crate::program::{Format, Output, Stored};
use crate::value::Relocation;

/// The words on an absolute card, after the head and the checksum.
const ABSOLUTE_WORDS: usize = Card::WORDS - 2;
/// A relocatable card gives two more words to the bits that say which fields move.
const RELOCATABLE_WORDS: usize = ABSOLUTE_WORDS - 2;
const RELOCATION_BITS: usize = 72;
/// In the head of a card: the 9 punch in column 2.
const RELOCATABLE: u64 = 2 << 33;

pub(crate) fn cards(output: &Output) -> Vec<Card> {
    match *output {
        Output::Block { format, origin, ref words } => block(format, origin, words),
        Output::Transfer { start, is_relocatable } => vec![transfer(start, is_relocatable)],
    }
}

/// The cards for words that go in consecutive locations.
pub(crate) fn block(format: Format, mut origin: Address, mut words: &[Stored]) -> Vec<Card> {
    let mut cards = Vec::new();
    while !words.is_empty() {
        let (count, bits) = match format {
            Format::Full => (words.len().min(Card::WORDS), None),
            Format::Absolute => (words.len().min(ABSOLUTE_WORDS), None),
            Format::Relocatable => {
                let (count, bits) = relocation_bits(words);
                (count, Some(bits))
            }
        };
        let data = words[..count].iter().map(|stored| stored.word);
        let mut row_words: Vec<_> = bits.into_iter().flatten().chain(data).collect();
        if format != Format::Full {
            let head = head(origin, count, bits.is_some());
            let checksum = row_words.iter().copied().fold(head, Word::add_and_carry);
            row_words.splice(..0, [head, checksum]);
        }
        cards.push(card(&row_words));
        (origin, words) = (origin.plus(count as u16), &words[count..]);
    }
    cards
}

pub(crate) fn transfer(start: Address, is_relocatable: bool) -> Card {
    card(&[head(start, 0, is_relocatable)])
}

/// How many of the words go on the next relocatable card, and the 8 row that describes them.
fn relocation_bits(words: &[Stored]) -> (usize, [Word; 2]) {
    let (mut bits, mut unused, mut count) = (0_u128, RELOCATION_BITS, 0);
    // The card is closed as soon as a word might not fit, whether or not the next one would.
    while count < words.len().min(RELOCATABLE_WORDS) && unused >= 4 {
        for field in [words[count].decrement, words[count].address] {
            let (code, length) = match field {
                Relocation::Absolute => (0b0, 1),
                Relocation::Direct => (0b10, 2),
                Relocation::Complement => (0b11, 2),
            };
            unused -= length;
            bits |= code << unused;
        }
        count += 1;
    }
    (count, [bits >> 36, bits].map(|half| Word::new(half as u64)))
}

/// The first word of a card: the count in the decrement, and the place in the address.
fn head(address: Address, count: usize, is_relocatable: bool) -> Word {
    let prefix = if is_relocatable { RELOCATABLE } else { 0 };
    Word::new(prefix | (count as u64) << 18 | u64::from(address.get()))
}

fn card(words: &[Word]) -> Card {
    Card::from_words(std::array::from_fn(|index| words.get(index).copied().unwrap_or_default()))
}
