//! A deck or a tape: reading it, joining it to another, and copying it.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use ibm704::Address;
use ibm704::media::{Deck, DeckFormat, Medium, Tape, TapeFormat};

use super::role::Role;
use crate::files::{self, Kind};
use crate::media_files;

pub(super) enum Contents {
    Deck(Deck),
    Tape(Tape),
}

/// What a file holds, as far as any damage.
pub(super) struct Reading {
    pub(super) contents: Contents,
    /// Such as `SIMH tape`.
    pub(super) format: String,
    pub(super) damage: Option<anyhow::Error>,
}

impl Reading {
    pub(super) fn of(path: &Path) -> Result<Self> {
        let bytes = media_files::read(path)?;
        let (contents, format, damage) = match media_files::recognise(path, &bytes) {
            Medium::Deck(format) => {
                let mut deck = Deck::default();
                let read = deck.read_more(&bytes).with_context(|| files::name(path));
                (Contents::Deck(deck), format.to_string(), read.err())
            }
            Medium::Tape(format) => {
                let mut tape = Tape::default();
                let read = tape.read_more(&bytes, format).with_context(|| files::name(path));
                (Contents::Tape(tape), format.to_string(), read.err())
            }
        };
        match damage {
            Some(damage) if contents.len() == 0 => Err(damage),
            _ => {
                media_files::warn_of_other_keys(path, &bytes);
                Ok(Self { contents, format, damage })
            }
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Target {
    /// A line to a card or record (.txt, .lst, .sap)
    Text,
    /// A column-binary deck (.cbn, .dck)
    Cbn,
    /// A SIMH binary deck (.crd, .bin)
    SimhDeck,
    /// A SIMH tape (.tap)
    Tap,
    /// A P7B tape (.p7b, .bcd)
    P7b,
    /// The core image that the deck's absolute and relocatable cards load (.oct)
    Oct,
}

impl Target {
    pub(super) fn named(path: &Path) -> Result<Self> {
        Ok(match media_files::named_format(path) {
            Some(Medium::Deck(DeckFormat::SimhBinary)) => Self::SimhDeck,
            Some(Medium::Deck(_)) => Self::Cbn,
            Some(Medium::Tape(TapeFormat::P7b)) => Self::P7b,
            Some(Medium::Tape(_)) => Self::Tap,
            None if media_files::is_named_text(path) => Self::Text,
            None if media_files::extension(path) == "oct" => Self::Oct,
            None => bail!(
                "cannot tell what to write in {}; pass --to, or end the name in .txt, .cbn, .crd, \
                 .tap, .p7b or .oct",
                path.display()
            ),
        })
    }

    /// What a copy may replace. An ending such as `.txt` does not say that a file holds cards.
    pub(super) fn kind(path: &Path) -> Kind {
        let begins = |head: &str| {
            let is_binary = head.contains(['\0', char::REPLACEMENT_CHARACTER]);
            let punched = head.replace("~raw", "").replace("# start", "");
            // The head may stop in the middle of either.
            let punched = punched.rsplit_once('\n').map_or(&*punched, |(lines, _)| lines);
            is_binary || !punched.contains(char::is_lowercase)
        };
        match Self::named(path) {
            Ok(Self::Text) | Err(_) => Kind { name: "a copy of a deck or tape", begins },
            Ok(_) => Kind::ANY,
        }
    }
}

impl Contents {
    /// How many cards or records there are, counting ends of file.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Deck(deck) => deck.entries().count(),
            Self::Tape(tape) => tape.records().len(),
        }
    }

    pub(super) fn noun(&self) -> &'static str {
        if matches!(self, Self::Deck(_)) { "card" } else { "record" }
    }

    pub(super) fn retain(&mut self, wanted: &dyn Fn(usize) -> bool) {
        match self {
            Self::Deck(deck) => deck.retain(wanted),
            Self::Tape(tape) => tape.retain(wanted),
        }
    }

    /// Puts another behind this one. It is first copied to cards or tape, if it is not the same.
    pub(super) fn join(&mut self, other: Self) -> Result<()> {
        match self {
            Self::Deck(deck) => {
                other.into_deck()?.entries().for_each(|entry| deck.push_entry(entry.cloned()));
                let limit = Deck::MAX_CARDS;
                ensure!(self.len() <= limit, "a deck may have at most {limit} cards");
            }
            Self::Tape(tape) => {
                for record in other.into_tape()?.records() {
                    tape.push_frames(record.frames(), record.is_flagged())?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn copy(self, path: &Path, target: Target) -> Result<()> {
        let write_deck = |deck: Deck, format| files::write(path, |out| deck.write(format, out));
        let write_tape = |tape: Tape, format| files::write(path, |out| tape.write(format, out));
        match (target, self) {
            (Target::Text, Self::Deck(deck)) => write_deck(deck, DeckFormat::Text),
            (Target::Text, Self::Tape(tape)) => write_tape(tape, TapeFormat::Text),
            (Target::Cbn, contents) => write_deck(contents.into_deck()?, DeckFormat::ColumnBinary),
            (Target::SimhDeck, contents) => {
                write_deck(contents.into_deck()?, DeckFormat::SimhBinary)
            }
            (Target::Tap, contents) => write_tape(contents.into_tape()?, TapeFormat::Simh),
            (Target::P7b, contents) => write_tape(contents.into_tape()?, TapeFormat::P7b),
            (Target::Oct, contents) => {
                let deck = contents.into_deck()?;
                let loading = deck.load_at(Address::new(0));
                let (image, loaded) =
                    loading.context("cannot load the cards that --only picks (all, by default)")?;
                let mut rest = Role::all(&deck).skip(loaded).flatten();
                if rest.any(|role| matches!(role, Role::Absolute(_) | Role::Relocatable(_))) {
                    log::warn!(
                        "card {loaded} is a transfer card, so the binary cards after it are left out"
                    );
                }
                files::write(path, |out| out.write_all(image.to_oct().as_bytes()))
            }
        }
    }

    pub(super) fn into_deck(self) -> Result<Deck> {
        Ok(match self {
            Self::Deck(deck) => deck,
            Self::Tape(tape) => tape.to_deck()?,
        })
    }

    fn into_tape(self) -> Result<Tape> {
        Ok(match self {
            Self::Deck(deck) => deck.to_tape()?,
            Self::Tape(tape) => tape,
        })
    }
}
