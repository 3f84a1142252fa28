//! What the first pass hands to the second.

use std::collections::HashMap;

use ibm704::{Mnemonic, Word};

use crate::card::{Card, Field};
use crate::name::{Heading, Name};
use crate::program::Format;
use crate::symbols::Symbols;

/// A card, with all that the first pass learnt about it.
pub(crate) struct Statement<'a> {
    pub(crate) card: &'a Card,
    pub(crate) action: Action<'a>,
    /// Whether it could not be obeyed as written, which earns the flag U.
    pub(crate) is_faulty: bool,
}

/// What is left for the second pass to do.
pub(crate) enum Action<'a> {
    Nothing,
    Instruction(Mnemonic, Field<'a>),
    Words(Vec<Word>),
    Equate(Field<'a>),
    Origin(Field<'a>),
    Reserve { count: Field<'a>, names_the_end: bool },
    Repeat { cards: usize, times: usize },
    Head(Heading),
    Format(Format),
    Define(Field<'a>),
    Transfer(Field<'a>),
}

impl Action<'_> {
    pub(crate) fn takes_a_name(&self) -> bool {
        use Action::{Equate, Instruction, Origin, Reserve, Words};
        matches!(self, Instruction(..) | Words(_) | Equate(_) | Origin(_) | Reserve { .. })
    }

    pub(crate) fn words(&self) -> usize {
        match self {
            Self::Instruction(..) => 1,
            Self::Words(words) => words.len(),
            _ => 0,
        }
    }
}

/// One program, after the first pass.
#[derive(Default)]
pub(crate) struct Layout<'a> {
    /// One for each card.
    pub(crate) statements: Vec<Statement<'a>>,
    pub(crate) symbols: Symbols,
    /// Names that a card in error failed to define, with its line. Their uses draw no more errors.
    pub(crate) excused: HashMap<Name, usize>,
}
