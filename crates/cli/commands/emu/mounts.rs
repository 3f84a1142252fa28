//! Which file is behind each device, and whether it may be.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use ibm704::bcd::{Character, UNPRINTABLE};
use ibm704::media::{DeckFormat, Medium};
use ibm704::{LoadButton, Protection, TapeUnit};

use crate::files::{self, Files, Force, Kind};
use crate::media_files;

#[derive(Args, Clone)]
#[command(next_help_heading = "Devices")]
pub(super) struct Mounts {
    /// Put a deck in the card reader, behind PROGRAM and any earlier --reader
    #[arg(long, value_name = "DECK")]
    pub(super) reader: Vec<PathBuf>,

    /// Keep the punched cards: column binary, or text if the name ends in .txt
    #[arg(long, value_name = "DECK")]
    pub(super) punch: Option<PathBuf>,

    /// Print to this file [default: standard output]
    #[arg(long, value_name = "FILE")]
    pub(super) printer: Option<PathBuf>,

    /// Mount a tape or a text file on unit N (1-10), write-protected
    #[arg(long, value_name = "N=FILE", value_parser = reel)]
    pub(super) tape: Vec<Reel>,

    /// Mount a tape that may be written, and save it afterwards; a new name is a blank tape
    #[arg(long, value_name = "N=FILE", value_parser = reel)]
    pub(super) write_tape: Vec<Reel>,

    /// Mount blank tapes that may be written, and are not kept
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    pub(super) scratch: Vec<TapeUnit>,

    /// Fill the drums from an image, which is left as it is [default: all zeros]
    #[arg(long, value_name = "FILE")]
    pub(super) drum: Option<PathBuf>,

    /// Fill the drums from an image, if it exists, and save them there afterwards
    #[arg(long, value_name = "FILE", conflicts_with = "drum")]
    pub(super) write_drum: Option<PathBuf>,

    #[command(flatten)]
    force: Force,
}

#[derive(Clone)]
pub(super) struct Reel {
    pub(super) unit: TapeUnit,
    pub(super) path: PathBuf,
}

fn reel(argument: &str) -> Result<Reel> {
    let parts = argument.split_once('=').filter(|(_, path)| !path.is_empty());
    let (unit, path) = parts.context("give a unit and a file, such as 3=source.txt")?;
    Ok(Reel { unit: unit.parse()?, path: path.into() })
}

impl Mounts {
    /// Refuses files that could not be written or should not be. The run also reads `programs`,
    /// and says whether it `prints` more than the printer's page.
    pub(super) fn check(&self, programs: &[PathBuf], prints: bool) -> Result<()> {
        let page = self.printer_file().map_or(PAGE, |path| sparing_sources(path, PAGE));
        Files::new("devices")
            .reads(programs.iter().chain(&self.reader).chain(&self.drum))
            .reads(self.tape.iter().map(|reel| &reel.path))
            .prints(prints || self.printer_file().is_none())
            .writes(self.write_tape.iter().map(|reel| &reel.path), Kind::ANY)
            .writes(&self.write_drum, Kind::ANY)
            .writes(&self.punch, self.punch.as_deref().map_or(Kind::ANY, deck_kind))
            .writes(self.printer_file(), page)
            .check(self.force)
    }

    /// Where the page goes, unless that is standard output.
    pub(super) fn printer_file(&self) -> Option<&PathBuf> {
        self.printer.as_ref().filter(|path| !files::is_standard_output(path))
    }

    /// Whether cards, a tape or the drums go to standard output.
    pub(super) fn saves_to_standard_output(&self) -> bool {
        let tapes = self.write_tape.iter().map(|reel| &reel.path);
        tapes.chain(&self.write_drum).chain(&self.punch).any(|path| files::is_standard_output(path))
    }

    /// The first Load button that would find something.
    pub(super) fn loadable(&self) -> Option<LoadButton> {
        let mut reels = self.tape.iter().chain(&self.write_tape);
        [
            (LoadButton::Cards, !self.reader.is_empty()),
            (LoadButton::Tape, reels.any(|reel| reel.unit == TapeUnit::FIRST)),
            (LoadButton::Drum, self.drum.is_some() || self.write_drum.is_some()),
        ]
        .into_iter()
        .find_map(|(button, is_mounted)| is_mounted.then_some(button))
    }

    /// Names another tape for a unit. With no file, it is a scratch tape.
    pub(super) fn replace(&mut self, unit: TapeUnit, file: Option<&Path>, protection: Protection) {
        self.tape.retain(|reel| reel.unit != unit);
        self.write_tape.retain(|reel| reel.unit != unit);
        self.scratch.retain(|&other| other != unit);
        match (file.map(|path| Reel { unit, path: path.into() }), protection) {
            (Some(reel), Protection::ReadOnly) => self.tape.push(reel),
            (Some(reel), Protection::Writable) => self.write_tape.push(reel),
            (None, _) => self.scratch.push(unit),
        }
    }
}

const PAGE: Kind = Kind {
    name: "a printed page",
    begins: |head| {
        let has_wheel = |key| Character::from_char(key).is_ok_and(|it| it.to_char() == key);
        head.chars().all(|key| has_wheel(key) || matches!(key, UNPRINTABLE | '\n' | '\x0c'))
    },
};

fn deck_kind(path: &Path) -> Kind {
    let begins: fn(&str) -> bool = match deck_format(path) {
        _ if matches!(media_files::named_format(path), Some(Medium::Deck(_))) => return Kind::ANY,
        DeckFormat::Text => |head| {
            head.lines().all(|line| line.starts_with('~') || !line.contains(char::is_lowercase))
        },
        // The bit that starts a card makes its first byte no part of any text.
        _ => |head| head.starts_with(char::REPLACEMENT_CHARACTER),
    };
    sparing_sources(path, Kind { name: "a punched deck", begins })
}

/// A source has the same characters as a page or a deck, so only its name can tell it from one.
fn sparing_sources(path: &Path, kind: Kind) -> Kind {
    let is_source = matches!(&*media_files::extension(path), "sap" | "f" | "oct");
    if is_source { Kind { begins: |_| false, ..kind } } else { kind }
}

pub(super) fn deck_format(path: &Path) -> DeckFormat {
    match media_files::named_format(path) {
        Some(Medium::Deck(format)) => format,
        _ if media_files::is_named_text(path) => DeckFormat::Text,
        _ => DeckFormat::ColumnBinary,
    }
}
