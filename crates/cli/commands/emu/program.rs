//! Recognising PROGRAM, and deciding how it gets into core.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use asm704::Assembly;
use clap::Args;
use ibm704::media::{Absolute, Card, Checksum, Deck, DeckFormat, Medium, Mode, Tape, TapeFormat};
use ibm704::{Address, Image, LoadButton, Machine, Op, State};

use crate::commands::asm;
use crate::{files, media_files};

/// Which part of a source to take, and where to put what can be moved.
#[derive(Args, Clone, Copy)]
pub(super) struct Placing {
    /// Load relocatable cards or a REL source with their location 0 here [default: 0]
    #[arg(long, value_name = "OCTAL", value_parser = octal_address)]
    origin: Option<Address>,

    /// Of a source that holds several programs, take only this one, counted from 1
    #[arg(long = "program", value_name = "N")]
    number: Option<usize>,
}

/// What PROGRAM adds to the machine and its devices.
#[derive(Default)]
pub(super) struct Program {
    pub(super) state: Option<Machine>,
    /// Words to put straight in core.
    pub(super) image: Option<Image>,
    /// Cards for the front of the reader.
    pub(super) deck: Option<Deck>,
    /// A tape for unit 1.
    pub(super) tape: Option<Tape>,
    pub(super) button: Option<LoadButton>,
    /// The source, for naming places in core.
    pub(super) assembly: Option<Assembly>,
    is_relocatable: bool,
}

enum Kind {
    Source,
    Image,
    State,
    Deck,
    Tape,
}

impl Kind {
    fn of(path: &Path, bytes: &[u8]) -> Self {
        let extension = media_files::extension(path);
        match media_files::recognise(path, bytes) {
            Medium::Deck(DeckFormat::Text) | Medium::Tape(TapeFormat::Text) => {}
            // Text with a stray control character is best explained by its own reader.
            _ if matches!(&*extension, "sap" | "oct" | "json") && bytes[0].is_ascii() => {}
            Medium::Deck(_) => return Self::Deck,
            Medium::Tape(_) => return Self::Tape,
        }
        let text = asm704::decode(bytes);
        let opening = text.split(['\n', '\r']).map(str::trim).find(|line| !line.is_empty());
        let opening = opening.unwrap_or_default();
        // A SAP card may open with a number, but an operation follows it.
        let is_number =
            |field: &str| field.trim_start_matches(['+', '-']).starts_with(char::is_numeric);
        let is_word =
            opening.split_whitespace().take(2).filter(|field| is_number(field)).count() == 2;
        match &*extension {
            _ if opening.starts_with("~raw") => Self::Deck,
            _ if opening.starts_with('{') => Self::State,
            "sap" => Self::Source,
            "json" => Self::State,
            "oct" => Self::Image,
            "cbn" | "dck" => Self::Deck,
            _ if opening.starts_with('#') || is_word => Self::Image,
            _ => Self::Source,
        }
    }
}

impl Program {
    /// Reads a program, to be loaded by the button that was asked for, if any, and the source that
    /// gives its `symbols`.
    pub(super) fn read(
        path: Option<&Path>,
        symbols: Option<&Path>,
        placing: Placing,
        asked: Option<LoadButton>,
    ) -> Result<Self> {
        let program = path.map(|path| Self::of_file(path, placing, asked));
        let mut program = program.transpose()?.unwrap_or_default();
        if program.is_relocatable && placing.origin.is_none() {
            log::info!("the program is relocatable, and is loaded at 0; --origin moves it");
        }
        if let Some(path) = symbols {
            let assembly = assemble(path, &media_files::read(path)?, placing.number)?;
            program.is_relocatable |= assembly.is_relocatable();
            program.assembly = Some(assembly.relocated(placing.origin.unwrap_or_default()));
        }
        ensure!(
            placing.origin.is_none() || program.is_relocatable,
            "this program cannot be moved: --origin is for a REL source, or a deck that opens with \
             relocatable cards and is given as PROGRAM, without --load"
        );
        ensure!(
            placing.number.is_none() || program.assembly.is_some(),
            "--program chooses within SAP source, and none is given; `sched704 media --only` \
             chooses within a deck"
        );
        Ok(program)
    }

    fn of_file(path: &Path, placing: Placing, asked: Option<LoadButton>) -> Result<Self> {
        let origin = placing.origin.unwrap_or_default();
        let name = files::name(path);
        let bytes = media_files::read(path)?;
        ensure!(!bytes.is_empty(), "{name} is empty, so there is nothing to run");
        let on_cards = asked == Some(LoadButton::Cards);
        let in_core = |image| Self { image: Some(image), ..Self::default() };
        Ok(match Kind::of(path, &bytes) {
            Kind::Source => {
                let assembly = assemble(path, &bytes, placing.number)?;
                if let count @ 2.. = assembly.programs().len() {
                    log::warn!(
                        "{name} holds {count} programs, and each is laid over the one before; \
                         pass --program N for one alone"
                    );
                }
                let is_relocatable = assembly.is_relocatable();
                let assembly = assembly.relocated(origin);
                let image = assembly.image();
                let program = if on_cards || asked.is_none() && loads_itself(&image) {
                    Self::on_cards(without_idle_transfer(assembly.bootable_deck()?))
                } else {
                    in_core(image)
                };
                Self { assembly: Some(assembly), is_relocatable, ..program }
            }
            Kind::Image => {
                let image = Image::from_oct(&bytes).context(name)?;
                if on_cards {
                    Self::on_cards(asm704::bootable_deck(&image)?)
                } else {
                    in_core(image)
                }
            }
            Kind::State => {
                let state = State::from_json(&bytes).context(name)?;
                Self { state: Some(state.into_machine()), ..Self::default() }
            }
            Kind::Deck if asked.is_some() => Self::on_cards(media_files::deck(path, &bytes)?),
            Kind::Deck => Self::of_deck(media_files::deck(path, &bytes)?, &name, origin)?,
            Kind::Tape => {
                let tape = media_files::tape(path, &bytes)?;
                ensure!(
                    !opens_with_relocatable_card(&tape),
                    "{name} holds relocatable cards, and Load Tape would obey the first as code; \
                     copy them to a deck with `sched704 media {name} -o X.cbn`"
                );
                Self { tape: Some(tape), button: Some(LoadButton::Tape), ..Self::default() }
            }
        })
    }

    fn on_cards(deck: Deck) -> Self {
        Self { deck: Some(deck), button: Some(LoadButton::Cards), ..Self::default() }
    }

    /// Load Card would obey a card that is meant for a loader, so a deck of those is put in core.
    fn of_deck(mut deck: Deck, name: &str, origin: Address) -> Result<Self> {
        let Some(first) = deck.cards().first() else { bail!("{name} has no cards") };
        if !is_absolute(first) && !needs_relocating(first) {
            if *first == Card::BLANK {
                log::warn!("the first card of {name} is blank; `sched704 media --clean` drops it");
            } else if first.is_text() {
                log::warn!("the first card of {name} is text; a deck of data goes after --reader");
            }
            asm704::check_deck(&deck)
                .with_context(|| format!("{name} will not load (--load cards tries it anyway)"))?;
            return Ok(Self::on_cards(deck));
        }
        let (image, loaded) = deck.load_at(origin).with_context(|| name.to_owned())?;
        let is_relocatable = deck.cards()[..loaded].iter().any(needs_relocating);
        let kind = if is_relocatable { "relocatable" } else { "absolute" };
        log::info!("{name} has no loader, so its {kind} cards were put straight in core");
        deck.retain(|number| number > loaded);
        Ok(Self { image: Some(image), deck: Some(deck), is_relocatable, ..Self::default() })
    }
}

pub(super) fn octal_address(digits: &str) -> Result<Address, &'static str> {
    let address = u16::from_str_radix(digits, 8).ok().filter(|&address| address <= 0o77777);
    address.map(Address::new).ok_or("give an address in octal, from 0 to 77777")
}

fn assemble(path: &Path, bytes: &[u8], number: Option<usize>) -> Result<Assembly> {
    ensure!(
        bytes.len() <= asm704::MAX_SOURCE_BYTES,
        "{} is larger than the limit of {} MiB for SAP source; check that it is the right file",
        files::name(path),
        asm704::MAX_SOURCE_BYTES >> 20
    );
    asm::assemble_program(path, bytes, number)
}

fn is_absolute(card: &Card) -> bool {
    matches!(card.absolute(), Some(Absolute::Words { .. }))
}

/// Whether a card is relocatable, or heads a FORTRAN II routine.
pub(super) fn needs_relocating(card: &Card) -> bool {
    card.relocated(Address::default()).or(card.program_card()).is_some()
}

/// Only a matching checksum tells such a record from code.
fn opens_with_relocatable_card(tape: &Tape) -> bool {
    let words = tape.records().next().map(|record| record.words(Mode::Binary));
    let card = words.and_then(|words| words.try_into().ok()).map(Card::from_words);
    let layout = card.and_then(|card| card.relocated(Address::default()).or(card.program_card()));
    matches!(layout, Some(Absolute::Words { checksum: Checksum::Right, .. }))
}

/// Whether the program opens by copying from a unit that only a Load button could have selected.
fn loads_itself(image: &Image) -> bool {
    let op = |address| image.get(Address::new(address)).and_then(Op::of);
    let copies = |address| matches!(op(address), Some(Op::Cpy | Op::Cad));
    let selects = matches!(op(0), Some(Op::Rds | Op::Wrs));
    image.start() == Some(Address::new(0)) && (copies(0) || copies(1) && !selects)
}

/// `END` punches a transfer card even when no loader will read it, and it would pass for data.
fn without_idle_transfer(deck: Deck) -> Deck {
    match deck.cards() {
        [program @ .., Card::BLANK] if !program.iter().any(is_absolute) => {
            program.iter().cloned().collect()
        }
        _ => deck,
    }
}
