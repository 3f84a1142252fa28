//! A whole source: its text, its cards, and their division into programs.

use std::borrow::Cow;
use std::ops::Range;

use crate::advice;
use crate::assembly::Assembly;
use crate::card::Card;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::first_pass::{FirstPass, Shared};
use crate::operation::Pseudo;
use crate::second_pass::SecondPass;

/// The most cards that one source may hold.
const MAX_CARDS: usize = 100_000;
const HOW_TO_END: &str =
    "close a program with END in columns 8-10, and its starting place from column 12";

/// Assembles every program of a source. If there is any error, all errors and warnings are
/// returned instead.
pub fn assemble(source: &str) -> Result<Assembly, Diagnostics> {
    let source = Source::read(source)?;
    source.assemble(0..source.programs())?.without_errors()
}

/// The text of a source file: UTF-16 if a byte-order mark or its zero bytes say so, else UTF-8,
/// else Windows-1252.
///
/// SAP's own characters are the same in every code page, so a wrong guess can only garble a remark.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        [1..=127, 0, 1..=127, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    encoding.decode(bytes).0
}

/// The cards of a source, for assembling only some of its programs, or going on past errors.
///
/// ```
/// let source = asm704::Source::read("\tCLA\tNOSUCH,1\n\tEND\t0\n\tNOP\n\tEND\t0")?;
/// let flagged = source.assemble(0..1)?;
/// assert_eq!(flagged.words().next().unwrap().word.to_string(), "050000100000");
/// assert!(flagged.without_errors().is_err());
/// assert!(source.assemble(1..2)?.without_errors().is_ok());
/// # Ok::<(), asm704::Diagnostics>(())
/// ```
#[derive(Debug)]
pub struct Source {
    cards: Vec<Card>,
    /// The cards of each program. One ends at `END`, and the last at `FIN` or the end of the source.
    programs: Vec<Range<usize>>,
}

impl Source {
    /// Splits a source into cards, a line each. What is not SAP at all is refused with one message.
    pub fn read(text: &str) -> Result<Self, Diagnostics> {
        let cards = cards(text)?;
        let mut programs: Vec<Range<usize>> = Vec::new();
        for program in cards[..finish(&cards)].split_inclusive(|card| is(card, Pseudo::End)) {
            let start = programs.last().map_or(0, |last| last.end);
            programs.extend(program.iter().any(matters).then_some(start..start + program.len()));
        }
        if let Some(error) = advice::fap(&cards[..finish(&cards)]) {
            return Err(error.into());
        }
        if programs.is_empty() {
            let nothing = Card::new(1, "");
            let first = cards.first().unwrap_or(&nothing).field(0..1);
            return Err(first.error("the source holds no program").help(HOW_TO_END).into());
        }
        Ok(Self { cards, programs })
    }

    /// How many programs it holds.
    pub fn programs(&self) -> usize {
        self.programs.len()
    }

    /// Assembles the programs with these numbers, from 0, and says nothing of the others.
    ///
    /// As UA SAP does, it flags a card in error and goes on. It fails only at a limit of size.
    pub fn assemble(&self, wanted: Range<usize>) -> Result<Assembly, Diagnostics> {
        let (mut log, mut shared) = (Diagnostics::default(), Shared::default());
        let mut programs = Vec::new();
        for (number, cards) in self.programs.iter().enumerate().take(wanted.end) {
            let (cards, is_wanted) = (&self.cards[cards.clone()], wanted.contains(&number));
            // An earlier program counts only for the names that it saves.
            if !is_wanted && !cards.iter().any(|card| is(card, Pseudo::Wst)) {
                continue;
            }
            let heard = if is_wanted { &mut log } else { &mut Diagnostics::full() };
            let layout = match FirstPass::new(&self.cards, &mut shared, heard).run(cards) {
                Ok(layout) => layout,
                Err(limit) => return Err(log.with(*limit)),
            };
            if is_wanted {
                let mut program = SecondPass::run(layout, &mut log);
                if let Some(error) = missing_end(cards) {
                    // UA SAP would never come to its second pass.
                    program.output.clear();
                    log.push(error);
                }
                programs.push(program);
            }
        }
        if let [fin, rest @ ..] = &self.cards[finish(&self.cards)..]
            && let Some(ignored) = rest.iter().find(|card| matters(card))
            && wanted.end >= self.programs()
        {
            let warning = ignored.statement().trim().warning("the cards from here on are ignored");
            log.push(warning.see(fin.operation(), "FIN ends the source"));
        }
        Ok(Assembly { programs, diagnostics: log })
    }
}

fn cards(text: &str) -> Result<Vec<Card>, Diagnostics> {
    // DOS ended text files with a Ctrl-Z.
    let mut rest = text.trim_end_matches('\x1a');
    let mut cards = Vec::new();
    while !rest.is_empty() {
        let (line, tail) = rest.split_at(rest.find(['\r', '\n']).unwrap_or(rest.len()));
        rest = tail.strip_prefix("\r\n").or(tail.get(1..)).unwrap_or_default();
        let card = Card::new(cards.len() + 1, line);
        if line.contains('\0') {
            let error = card.field(0..1).error("this is not a text file");
            return Err(error.help("give SAP source, a line to a card").into());
        }
        if cards.len() == MAX_CARDS {
            let error = card.name().error(format!("more than the limit of {MAX_CARDS} cards"));
            return Err(error.help("assemble the programs from separate files").into());
        }
        cards.push(card);
    }
    Ok(cards)
}

fn missing_end(program: &[Card]) -> Option<Diagnostic> {
    let last = program.iter().rfind(|card| matters(card)).filter(|card| !is(card, Pseudo::End))?;
    Some(last.statement().trim().error("no END card follows this").help(HOW_TO_END))
}

/// How many cards come before `FIN`.
fn finish(cards: &[Card]) -> usize {
    cards.iter().position(|card| is(card, Pseudo::Fin)).unwrap_or(cards.len())
}

fn is(card: &Card, pseudo: Pseudo) -> bool {
    Pseudo::of(card) == Some(pseudo)
}

fn matters(card: &Card) -> bool {
    !card.statement().is_blank() && !is(card, Pseudo::Rem)
}
