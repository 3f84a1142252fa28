//! The result of assembling a source.

use std::fmt;

use ibm704::media::Deck;
use ibm704::{Address, Image, Word};

use crate::diagnostic::Diagnostics;
use crate::listing::Listing;
use crate::program::{Content, Format, Output, Program};
use crate::punch;
use crate::symbols::Symbol;

/// The words, names and listing of a source.
///
/// Most sources hold one program. Where there are several, this stands for all of them, loaded in
/// order; [`programs`](Self::programs) gives them singly.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub(crate) programs: Vec<Program>,
    pub(crate) diagnostics: Diagnostics,
}

/// A word of an [`Assembly`], with the card that made it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Assembled<'a> {
    /// Where it is loaded.
    pub address: Address,
    /// The word.
    pub word: Word,
    /// The card's line in the source, from 1.
    pub line: usize,
    /// The card, with tabs expanded. It is empty for a copy made by `REP`.
    pub card: &'a str,
}

impl Assembly {
    /// Refuses one from [`Source::assemble`](crate::Source::assemble) that went on past errors.
    pub fn without_errors(self) -> Result<Self, Diagnostics> {
        if self.diagnostics.errors() > 0 { Err(self.diagnostics) } else { Ok(self) }
    }

    /// Whether any of its words are punched on relocatable cards, after `REL`.
    pub fn is_relocatable(&self) -> bool {
        self.output().any(|it| matches!(it, Output::Block { format: Format::Relocatable, .. }))
    }

    /// The absolute program that a loader makes by putting location 0 of the relocatable cards at
    /// `base`. The names that were defined after `REL` move with the words.
    pub fn relocated(mut self, base: Address) -> Self {
        self.programs.iter_mut().for_each(|program| program.relocate(base));
        self
    }

    /// The words as they lie in core, and the start given by the last `END`. A later word replaces
    /// an earlier one at the same address.
    pub fn image(&self) -> Image {
        let mut image: Image = self.words().map(|word| (word.address, word.word)).collect();
        if let Some(Output::Transfer { start, .. }) = self.output().last() {
            image.set_start(*start);
        }
        image
    }

    /// Every word in the order of the source, including those that later words replace.
    pub fn words(&self) -> impl Iterator<Item = Assembled<'_>> {
        self.programs.iter().flat_map(|program| &program.lines).flat_map(|line| {
            let (first, words) = match &line.content {
                Content::Words { origin, words, .. } => (*origin, &words[..]),
                Content::Nothing | Content::Value(_) => (Address::new(0), &[][..]),
            };
            (0..).zip(words).map(move |(offset, stored)| Assembled {
                address: first.plus(offset),
                word: stored.word,
                line: line.number,
                card: &line.text,
            })
        })
    }

    /// The value of a name, in either case. `P$LOOP` is the `LOOP` defined under the heading `P`.
    /// Of several programs, the last that defines the name is used.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        self.programs.iter().rev().find_map(|program| program.symbols.find(name)).map(Symbol::value)
    }

    /// Each program's names, in alphabetical order.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.programs.iter().flat_map(|program| program.symbols.sorted())
    }

    /// Each card beside its location and words in octal, and then the symbol table.
    pub fn listing(&self) -> impl fmt::Display {
        Listing(&self.programs)
    }

    /// The quirks of UA SAP that the source runs into, and any errors that were passed over.
    pub fn warnings(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Each program as an assembly of its own, without the warnings.
    pub fn programs(&self) -> impl ExactSizeIterator<Item = Self> {
        let alone = |program: &Program| vec![program.clone()];
        self.programs
            .iter()
            .map(alone)
            .map(|programs| Self { programs, diagnostics: <_>::default() })
    }

    /// The binary cards that UA SAP punches, with no loader in front.
    pub fn cards(&self) -> Deck {
        self.output().flat_map(punch::cards).collect()
    }

    pub(crate) fn output(&self) -> impl Iterator<Item = &Output> {
        self.programs.iter().flat_map(|program| &program.output)
    }
}
