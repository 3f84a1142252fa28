//! `sched704 media`.

mod listing;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use ibm704::media::{Absolute, Deck, DeckFormat, Medium, Tape, TapeFormat};

use self::listing::Listing;
use crate::output::TableFormat;
use crate::{Status, files, media_files};

/// List what a deck or tape holds, or copy it to another format
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 media job.cbn                          a line for each card
  sched704 media system.tap --only 1 --words      the first record, word by word
  sched704 media source.txt -o source.tap         cards to tape
  sched704 media old.dck --only 1-102,104- -o new.cbn
  sched704 media punched.cbn -o punched.oct       what a loader would put in core")]
pub(crate) struct Media {
    /// A deck or a tape in any format, or - for standard input
    file: PathBuf,

    /// Take only these cards or records, counted from 1 as in the list
    #[arg(long, value_name = "N,N-M,N-", value_delimiter = ',', value_parser = range)]
    only: Vec<RangeInclusive<usize>>,

    /// List each word, in octal, as BCD and as an instruction
    #[arg(long, conflicts_with = "output")]
    words: bool,

    /// Copy to this file, and list nothing
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format of the copy [default: by the ending of its name]
    #[arg(long, value_enum, value_name = "FORMAT", requires = "output")]
    to: Option<Target>,

    /// The form of the list
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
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
    /// The core image that the deck's absolute cards load (.oct)
    Oct,
}

fn range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let number = |digits: &str| digits.trim().parse().ok().filter(|&number: &usize| number > 0);
    let ends = match text.split_once('-') {
        None => number(text).map(|only| (only, only)),
        Some((first, "")) => number(first).map(|first| (first, usize::MAX)),
        Some((first, last)) => number(first).zip(number(last)),
    };
    let range = ends.map(|(first, last)| first..=last).filter(|range| !range.is_empty());
    range.ok_or("give numbers from 1, such as 7, 1-102 or 104-")
}

enum Contents {
    Deck(Deck),
    Tape(Tape),
}

impl Media {
    pub(crate) fn run(self) -> Result<Status> {
        let bytes = media_files::read(&self.file)?;
        let medium = media_files::recognise(&self.file, &bytes);
        let contents = match medium {
            Medium::Deck(_) => Contents::Deck(media_files::deck(&self.file, &bytes)?),
            Medium::Tape(_) => Contents::Tape(media_files::tape(&self.file, &bytes)?),
        };
        self.check_ranges(&contents)?;
        let wanted =
            |number| self.only.is_empty() || self.only.iter().any(|only| only.contains(&number));
        match &self.output {
            Some(path) => {
                files::keep_apart(&self.file, path)?;
                let target = self.to.map_or_else(|| Target::named(path), Ok)?;
                contents
                    .only(wanted)
                    .copy(path, target)
                    .with_context(|| files::name(&self.file))?;
            }
            None => Listing { medium, contents: &contents, wanted: &wanted, words: self.words }
                .print(self.format)?,
        }
        Ok(Status::Done)
    }

    fn check_ranges(&self, contents: &Contents) -> Result<()> {
        let (count, noun) = match contents {
            Contents::Deck(deck) => (deck.entries().count(), "card"),
            Contents::Tape(tape) => (tape.records().len(), "record"),
        };
        let mut named = self.only.iter().flat_map(|only| [*only.start(), *only.end()]);
        if let Some(beyond) = named.find(|&number| number > count && number != usize::MAX) {
            bail!(
                "{} has no {noun} {beyond}; --only can name up to {count}",
                files::name(&self.file)
            );
        }
        ensure!(
            self.only.is_sorted_by(|earlier, later| earlier.end() < later.start()),
            "--only keeps the order of the file; give rising numbers, each once"
        );
        Ok(())
    }
}

impl Target {
    fn named(path: &Path) -> Result<Self> {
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
}

impl Contents {
    fn only(mut self, wanted: impl Fn(usize) -> bool) -> Self {
        match &mut self {
            Self::Deck(deck) => deck.retain(wanted),
            Self::Tape(tape) => tape.retain(wanted),
        }
        self
    }

    fn copy(self, path: &Path, target: Target) -> Result<()> {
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
                let loading = deck.load_absolute();
                let (image, loaded) =
                    loading.context("cannot load the cards that --only picks (all, by default)")?;
                let mut rest = deck.entries().skip(loaded).flatten();
                if rest.any(|card| matches!(card.absolute(), Some(Absolute::Words { .. }))) {
                    log::warn!(
                        "card {loaded} is a transfer card, so the absolute cards after it are left out"
                    );
                }
                files::write(path, |out| out.write_all(image.to_oct().as_bytes()))
            }
        }
    }

    fn into_deck(self) -> Result<Deck> {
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
