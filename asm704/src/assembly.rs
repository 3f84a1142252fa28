//! A whole source: its division into programs, and the result.

use std::fmt;

use ibm704::media::Deck;
use ibm704::{Address, Image, Word};

use crate::card::{self, Card};
use crate::deck::{self, NoRoomForLoader};
use crate::diagnostic::Diagnostics;
use crate::first_pass::{Batch, FirstPass};
use crate::listing::Listing;
use crate::operation::{Operation, Pseudo};
use crate::program::{Content, Output, Program};
use crate::second_pass::SecondPass;
use crate::symbols::Symbol;

/// Assembles every program of a source. If there is any error, all errors and warnings are
/// returned instead.
pub fn assemble(source: &str) -> Result<Assembly, Diagnostics> {
    let cards = card::read(source)?;
    let mut log = Diagnostics::default();
    let mut batch = Batch::default();
    let programs = programs(&cards, &mut log)
        .into_iter()
        .map(|program| {
            let layout = FirstPass::new(&cards, &mut batch, &mut log).run(program);
            SecondPass::run(layout, &mut log)
        })
        .collect();
    if log.errors() > 0 { Err(log) } else { Ok(Assembly { programs, warnings: log }) }
}

/// The cards of each program. One ends at `END`, and the last at `FIN` or the end of the source.
fn programs<'a>(cards: &'a [Card], log: &mut Diagnostics) -> Vec<&'a [Card]> {
    let is = |card: &Card, pseudo| Operation::of(card) == Some(Operation::Pseudo(pseudo));
    let matters = |card: &&Card| !card.statement().is_blank() && !is(card, Pseudo::Rem);
    let finish = cards.iter().position(|card| is(card, Pseudo::Fin)).unwrap_or(cards.len());
    if let Some(ignored) = cards.iter().skip(finish + 1).find(matters) {
        let warning = ignored.statement().trim().warning("the cards from here on are ignored");
        log.push(warning.see(cards[finish].operation(), "FIN ends the source"));
    }
    let mut programs: Vec<_> =
        cards[..finish].split_inclusive(|card| is(card, Pseudo::End)).collect();
    let last = |program: &&'a [Card]| program.iter().rfind(matters);
    programs.pop_if(|program| last(program).is_none());
    let help = "close a program with END in columns 8-10, and its starting place from column 12";
    match programs.last().and_then(last) {
        Some(card) if is(card, Pseudo::End) => {}
        Some(card) => {
            log.push(card.statement().trim().error("no END card follows this").help(help));
        }
        None => {
            let nothing = Card::new(1, "");
            let first = cards.first().unwrap_or(&nothing).field(0..1);
            log.push(first.error("the source holds no program").help(help));
        }
    }
    programs
}

/// The words, names and listing of a source without errors.
///
/// Most sources hold one program. Where there are several, this stands for all of them, loaded in
/// order; [`programs`](Self::programs) gives them singly.
#[derive(Clone, Debug)]
pub struct Assembly {
    programs: Vec<Program>,
    warnings: Diagnostics,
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
    /// The words as they lie in core, and the start given by the last `END`. A later word replaces
    /// an earlier one at the same address.
    pub fn image(&self) -> Image {
        let mut image: Image = self.words().map(|word| (word.address, word.word)).collect();
        if let Some(Output::Transfer(start)) = self.output().last() {
            image.set_start(*start);
        }
        image
    }

    /// Every word in the order of the source, including those that later words replace.
    pub fn words(&self) -> impl Iterator<Item = Assembled<'_>> {
        self.programs.iter().flat_map(|program| &program.lines).flat_map(|line| {
            let (first, words) = match &line.content {
                Content::Instruction { location, word, .. } => {
                    (*location, std::slice::from_ref(word))
                }
                Content::Data(first, words) => (*first, &words[..]),
                Content::Nothing | Content::Value(_) => (Address::new(0), &[][..]),
            };
            (0..).zip(words).map(move |(offset, &word)| Assembled {
                address: first.plus(offset),
                word,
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

    /// The quirks of UA SAP that the source runs into.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Each program as an assembly of its own, without the warnings.
    pub fn programs(&self) -> impl ExactSizeIterator<Item = Self> {
        let alone = |program: &Program| vec![program.clone()];
        self.programs.iter().map(alone).map(|programs| Self { programs, warnings: <_>::default() })
    }

    /// The binary cards that UA SAP punches, with no loader in front.
    pub fn cards(&self) -> Deck {
        self.output().flat_map(deck::punch).collect()
    }

    /// A deck that runs at a press of Load Card: the loader, then the program's cards.
    ///
    /// A source that opens with `FUL` cards for location 0 is its own loader, and gets no other.
    pub fn bootable_deck(&self) -> Result<Deck, NoRoomForLoader> {
        deck::bootable(&self.output().collect::<Vec<_>>())
    }

    fn output(&self) -> impl Iterator<Item = &Output> {
        self.programs.iter().flat_map(|program| &program.output)
    }
}
