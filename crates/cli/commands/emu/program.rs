//! Recognising PROGRAM, and deciding how it gets into core.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use asm704::Assembly;
use ibm704::media::{Absolute, Card, Deck, DeckFormat, Medium, Tape, TapeFormat};
use ibm704::{Address, Image, LoadButton, Machine, Op, State};

use crate::commands::asm;
use crate::{files, media_files};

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
    /// Reads a program, to be loaded by the button that was asked for, if any.
    pub(super) fn read(path: &Path, asked: Option<LoadButton>) -> Result<Self> {
        let name = files::name(path);
        let bytes = media_files::read(path)?;
        ensure!(!bytes.is_empty(), "{name} is empty, so there is nothing to run");
        let on_cards = asked == Some(LoadButton::Cards);
        let in_core = |image| Self { image: Some(image), ..Self::default() };
        Ok(match Kind::of(path, &bytes) {
            Kind::Source => {
                let assembly = assemble(path, &bytes)?;
                let image = assembly.image();
                let program = if on_cards || asked.is_none() && loads_itself(&image) {
                    Self::on_cards(without_idle_transfer(assembly.bootable_deck()?))
                } else {
                    in_core(image)
                };
                Self { assembly: Some(assembly), ..program }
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
            Kind::Deck => Self::of_deck(media_files::deck(path, &bytes)?, &name)?,
            Kind::Tape => {
                let tape = Some(media_files::tape(path, &bytes)?);
                Self { tape, button: Some(LoadButton::Tape), ..Self::default() }
            }
        })
    }

    fn on_cards(deck: Deck) -> Self {
        Self { deck: Some(deck), button: Some(LoadButton::Cards), ..Self::default() }
    }

    /// An absolute card would only halt at Load Card, so a deck that opens with one is put in core.
    fn of_deck(mut deck: Deck, name: &str) -> Result<Self> {
        let Some(first) = deck.cards().first() else { bail!("{name} has no cards") };
        if !is_absolute(first) {
            if first.is_text() {
                log::warn!(
                    "the first card of {name} is text or blank; a deck of data goes after --reader"
                );
            }
            asm704::check_deck(&deck)
                .with_context(|| format!("{name} will not load (--load cards tries it anyway)"))?;
            return Ok(Self::on_cards(deck));
        }
        let (image, loaded) = deck.load_absolute().with_context(|| name.to_owned())?;
        log::info!("{name} has no loader, so its absolute cards were put straight in core");
        deck.retain(|number| number > loaded);
        Ok(Self { image: Some(image), deck: Some(deck), ..Self::default() })
    }
}

fn assemble(path: &Path, bytes: &[u8]) -> Result<Assembly> {
    ensure!(
        bytes.len() <= asm704::MAX_SOURCE_BYTES,
        "{} is larger than the limit of {} MiB for SAP source; check that it is the right file",
        files::name(path),
        asm704::MAX_SOURCE_BYTES >> 20
    );
    asm::report(path, asm704::assemble(&asm704::decode(bytes)))
}

fn is_absolute(card: &Card) -> bool {
    matches!(card.absolute(), Some(Absolute::Words { .. }))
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
