//! What the second pass makes of one program.

use ibm704::{Address, Mnemonic, Word};

use crate::symbols::Symbols;
use crate::value::{Relocation, Value};

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// In the order of punching.
    pub(crate) output: Vec<Output>,
    pub(crate) lines: Vec<Line>,
    pub(crate) symbols: Symbols,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// Up to 22 words a card, after an address and a checksum.
    Absolute,
    /// Up to 20, after those and the bits that say which fields move with the program.
    Relocatable,
    /// 24 words a card, and nothing else.
    Full,
}

#[derive(Clone, Debug)]
pub(crate) enum Output {
    /// Words for consecutive locations, which start a new card.
    Block {
        format: Format,
        origin: Address,
        words: Vec<Stored>,
    },
    Transfer {
        start: Address,
        is_relocatable: bool,
    },
}

/// A word, and what a relocating loader must do to its fields.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stored {
    pub(crate) word: Word,
    pub(crate) decrement: Relocation,
    pub(crate) address: Relocation,
}

/// A card as it is listed.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) number: usize,
    /// UA SAP's letters for what is wrong or doubtful.
    pub(crate) flags: String,
    /// Empty for a copy made by `REP`.
    pub(crate) text: String,
    pub(crate) content: Content,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Nothing,
    Value(Address),
    /// Data, or the one word of an instruction.
    Words {
        format: Format,
        origin: Address,
        words: Vec<Stored>,
        mnemonic: Option<Mnemonic>,
    },
}

impl From<Word> for Stored {
    fn from(word: Word) -> Self {
        Self { word, ..Self::default() }
    }
}

impl Program {
    /// Makes it the absolute program that a loader would, with its location 0 at `base`.
    pub(crate) fn relocate(&mut self, base: Address) {
        for output in &mut self.output {
            match output {
                Output::Block { format, origin, words } => relocate(format, origin, words, base),
                Output::Transfer { is_relocatable: false, .. } => {}
                Output::Transfer { start, is_relocatable } => {
                    (*start, *is_relocatable) = (start.plus(base.get()), false);
                }
            }
        }
        for line in &mut self.lines {
            if let Content::Words { format, origin, words, .. } = &mut line.content {
                relocate(format, origin, words, base);
            }
        }
        self.symbols.relocate(base);
    }
}

fn relocate(format: &mut Format, origin: &mut Address, words: &mut [Stored], base: Address) {
    if *format != Format::Relocatable {
        return;
    }
    (*format, *origin) = (Format::Absolute, origin.plus(base.get()));
    for stored in words {
        let mut bits = stored.word.bits();
        for (shift, relocation) in [(18, stored.decrement), (0, stored.address)] {
            let field = Value { address: Address::new((bits >> shift) as u16), relocation };
            bits ^= u64::from(field.address.get() ^ field.at(base).get()) << shift;
        }
        *stored = Word::new(bits).into();
    }
}
