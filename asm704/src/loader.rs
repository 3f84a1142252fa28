//! Decks that boot: the loader, and where it can stand.

use ibm704::Image;
use ibm704::media::{Absolute, Card, Checksum, Deck};

use crate::assembly::Assembly;
use crate::program::{Format, Output};
use crate::punch;

const LOADER: &str = include_str!("loader.sap");
/// The words that the loader needs from its `BASE` on.
const LOADER_WORDS: usize = 25;
/// Programs of the period left the words below this to loaders.
const LOW_CORE: usize = 64;
/// The word of the loader's first card that leads to `BASE`.
const JUMP_TO_BASE: usize = 9;

/// A program that fills core so closely that the loader has nowhere to stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the loader needs {LOADER_WORDS} adjacent words, above location 23, that the program does not \
     fill, and there are none; start the program at 64 or above"
)]
#[non_exhaustive]
pub struct NoRoomForLoader;

/// Why the loader at the front of a deck would halt and not start the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DamagedDeck {
    /// The card with this number, from 1, is not as it was punched.
    #[error("card {0} is damaged or out of place, so the loader would halt; punch the deck again")]
    Card(usize),
    /// There is no transfer card.
    #[error("the deck ends before its transfer card, so it is cut short; punch it again")]
    CutShort,
}

/// Looks for what the loader of [`bootable_deck`] could report only by halting. A deck that opens
/// with anything else is taken on trust.
pub fn check_deck(deck: &Deck) -> Result<(), DamagedDeck> {
    let Some(first) = deck.cards().first() else { return Ok(()) };
    let ours = loader(first.words()[JUMP_TO_BASE].address().get().into());
    if *first != ours.cards()[0] {
        return Ok(());
    }
    for (number, card) in (1..).zip(deck.cards()).skip(1) {
        match card.absolute() {
            _ if number == 2 && *card == ours.cards()[1] => {}
            Some(Absolute::Words { checksum: Checksum::Right, .. }) if number > 2 => {}
            Some(Absolute::Transfer(_)) if number > 2 => return Ok(()),
            _ => return Err(DamagedDeck::Card(number)),
        }
    }
    Err(DamagedDeck::CutShort)
}

/// A deck that loads an image at a press of Load Card and starts it: a loader of two cards,
/// absolute binary cards, and a transfer card. Cards added behind are left for the program to read.
///
/// An image with no start is entered at its lowest word.
///
/// The loader stops at a card whose checksum is wrong. It uses locations 0 to 48 if the image has
/// nothing below 64. Otherwise it uses 0 to 23 before the image is loaded, and the highest 25
/// adjacent free words of the smallest core that has them and holds the image.
pub fn bootable_deck(image: &Image) -> Result<Deck, NoRoomForLoader> {
    let mut output = Vec::new();
    for (address, word) in image.words() {
        match output.last_mut() {
            Some(Output::Block { origin, words, .. })
                if origin.plus(words.len() as u16) == address =>
            {
                words.push(word.into());
            }
            _ => output.push(Output::Block {
                format: Format::Absolute,
                origin: address,
                words: vec![word.into()],
            }),
        }
    }
    let lowest = image.words().next().map(|(address, _)| address);
    let start = image.start().or(lowest).unwrap_or_default();
    output.push(Output::Transfer { start, is_relocatable: false });
    bootable(&output.iter().collect::<Vec<_>>())
}

impl Assembly {
    /// A deck that runs at a press of Load Card: the loader, then the program's cards. Relocatable
    /// words are loaded where they were assembled.
    ///
    /// A source that opens with `FUL` cards for location 0 is its own loader, and gets no other.
    pub fn bootable_deck(&self) -> Result<Deck, NoRoomForLoader> {
        bootable(&self.output().collect::<Vec<_>>())
    }
}

fn bootable(output: &[&Output]) -> Result<Deck, NoRoomForLoader> {
    if let [Output::Block { format: Format::Full, origin, .. }, ..] = output
        && origin.get() == 0
    {
        return Ok(output.iter().copied().flat_map(punch::cards).collect());
    }
    let mut deck = loader(loader_base(output)?);
    for output in output {
        match output {
            // The loader reads only absolute cards.
            Output::Block { origin, words, .. } => {
                deck.extend(punch::block(Format::Absolute, *origin, words))
            }
            Output::Transfer { start, .. } => deck.push(punch::transfer(*start, false)),
        }
    }
    Ok(deck)
}

fn loader_base(output: &[&Output]) -> Result<usize, NoRoomForLoader> {
    let mut filled = vec![false; 1 << 15];
    for output in output {
        if let Output::Block { origin, words, .. } = output {
            let place = |offset| usize::from(origin.plus(offset as u16).get());
            (0..words.len()).for_each(|offset| filled[place(offset)] = true);
        }
    }
    let is_free = |base: &usize| !filled[*base..][..LOADER_WORDS].contains(&true);
    if !filled[..LOW_CORE].contains(&true) {
        return Ok(Card::WORDS);
    }
    [4096, 8192, 32_768]
        .into_iter()
        .filter(|&core| !filled[core..].contains(&true))
        .find_map(|core| (Card::WORDS..=core - LOADER_WORDS).rfind(is_free))
        .ok_or(NoRoomForLoader)
}

fn loader(base: usize) -> Deck {
    let source = format!("BASE   EQU {base}\n{LOADER}");
    let cards = crate::assemble(&source).expect("the loader assembles at any base").cards();
    cards.cards()[..2].iter().cloned().collect()
}
