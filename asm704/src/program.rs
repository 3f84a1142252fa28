//! What the second pass makes of one program.

use ibm704::{Address, Mnemonic, Word};

use crate::symbols::Symbols;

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
    /// 24 words a card, and nothing else.
    Full,
}

#[derive(Clone, Debug)]
pub(crate) enum Output {
    /// Words for consecutive locations, which start a new card.
    Block {
        format: Format,
        origin: Address,
        words: Vec<Word>,
    },
    Transfer(Address),
}

/// A card as it is listed.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) number: usize,
    /// Empty for a copy made by `REP`.
    pub(crate) text: String,
    pub(crate) content: Content,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Nothing,
    Value(Address),
    Instruction { location: Address, word: Word, mnemonic: Mnemonic, flags: String },
    Data(Address, Vec<Word>),
}
