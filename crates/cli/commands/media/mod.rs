//! `sched704 media`.

mod contents;
mod listing;
mod mend;
mod role;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::{Args, ValueEnum};
use ibm704::media::Mode;

use self::contents::{Contents, Reading, Target};
use self::listing::Listing;
use crate::files::{self, Files, Force, Kind};
use crate::output::{TableFormat, counted};
use crate::{Status, media_files};

/// List what decks and tapes hold, or join, mend and copy them
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 media job.cbn                          a line for each card
  sched704 media system.tap --only 1 --words      the first record, word by word
  sched704 media source.txt -o source.tap         cards to tape
  sched704 media old.dck --only 1-102,104- -o new.cbn
  sched704 media a.cbn:1-9 b.cbn a.cbn:10 -o c.cbn
  sched704 media main.cbn sub.cbn --clean --transfer-last -o job.cbn
  sched704 media old.tap --salvage --parity bcd --unblock 80 -o cards.txt
  sched704 media punched.cbn -o punched.oct       what a loader would put in core")]
pub(crate) struct Media {
    /// Decks or tapes in any format, joined in order, or - for standard input. FILE:1-9,12 is only
    /// those cards or records of FILE
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Take only these cards or records, counted from 1 as in the list
    #[arg(long, value_name = "N,N-M,N-", value_delimiter = ',', value_parser = range)]
    only: Vec<RangeInclusive<usize>>,

    /// List each word, in octal, as BCD and as an instruction
    #[arg(long, conflicts_with = "output")]
    words: bool,

    /// Of a damaged file, take what comes before the damage
    #[arg(long)]
    salvage: bool,

    /// Read a tape that lacks its parity bits, as all BCD or all binary
    #[arg(long, value_enum, value_name = "MODE")]
    parity: Option<Parity>,

    /// Cut a tape's long BCD records into cards of this many characters, usually 80 or 84
    #[arg(long, value_name = "WIDTH", value_parser = clap::value_parser!(u16).range(1..))]
    unblock: Option<u16>,

    /// Drop blank cards and UA SAP's statistics cards
    #[arg(long, requires = "output")]
    clean: bool,

    /// Move the transfer card behind the last binary card
    #[arg(long, requires = "output")]
    transfer_last: bool,

    /// Copy to this file, and list nothing
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format of the copy [default: by the ending of its name]
    #[arg(long, value_enum, value_name = "FORMAT", requires = "output")]
    to: Option<Target>,

    /// The form of the list
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,

    #[command(flatten)]
    force: Force,
}

#[derive(Clone, Copy, ValueEnum)]
enum Parity {
    Bcd,
    Binary,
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

/// The cards or records that are wanted. With no ranges, all are.
struct Choice(Vec<RangeInclusive<usize>>);

impl Choice {
    /// Splits `FILE:1-9,12`, unless that is the name of a file.
    fn after_name(argument: &Path) -> Result<(PathBuf, Self)> {
        let split = argument.to_str().and_then(|text| text.rsplit_once(':'));
        match split.filter(|(_, it)| it.starts_with(char::is_numeric) && !argument.exists()) {
            Some((name, ranges)) => {
                let ranges = ranges.split(',').map(range).collect::<Result<_, _>>();
                let ranges = ranges.map_err(|why| anyhow!("{}: {why}", argument.display()))?;
                Ok((name.into(), Self(ranges)))
            }
            None => Ok((argument.into(), Self(Vec::new()))),
        }
    }

    fn check(&self, name: &str, contents: &Contents) -> Result<()> {
        let (count, noun) = (contents.len(), contents.noun());
        let mut named = self.0.iter().flat_map(|only| [*only.start(), *only.end()]);
        if let Some(beyond) = named.find(|&number| number > count && number != usize::MAX) {
            bail!("{name} has no {noun} {beyond}; give numbers up to {count}");
        }
        ensure!(
            self.0.is_sorted_by(|earlier, later| earlier.end() < later.start()),
            "give rising numbers, each once; for another order, name the file twice, as in FILE:2 \
             FILE:1"
        );
        Ok(())
    }

    fn has(&self, number: usize) -> bool {
        self.0.is_empty() || self.0.iter().any(|only| only.contains(&number))
    }
}

impl Media {
    pub(crate) fn run(self) -> Result<Status> {
        let inputs = self.files.iter().map(|argument| Choice::after_name(argument));
        let inputs = inputs.collect::<Result<Vec<_>>>()?;
        Files::new("outputs")
            .reads(inputs.iter().map(|(path, _)| path))
            .writes(&self.output, self.output.as_deref().map_or(Kind::ANY, Target::kind))
            .check(self.force)?;
        let copy = match (&self.output, self.to) {
            (Some(path), Some(target)) => Some((path, target)),
            (Some(path), None) => Some((path, Target::named(path)?)),
            (None, _) => None,
        };

        let Reading { mut contents, format, damage } = self.read(&inputs)?;
        let name = match &inputs[..] {
            [(path, _)] => files::name(path),
            _ => format!("the {format}"),
        };
        let only = Choice(self.only.clone());
        only.check(&name, &contents)?;
        let wanted = |number| only.has(number);
        if let Some((path, target)) = copy {
            contents.retain(&wanted);
            let contents = self.arrange(contents).with_context(|| name.clone())?;
            warn("the copy", &contents);
            contents.copy(path, target).context(name)?;
        } else {
            let listing =
                Listing { format, contents: &contents, wanted: &wanted, words: self.words };
            listing.print(self.format)?;
            warn(&name, &contents);
        }
        damage.map_or(Ok(Status::Done), Err)
    }

    /// Joins the inputs. A list may show the sound part of the last, and then end in its damage.
    fn read(&self, inputs: &[(PathBuf, Choice)]) -> Result<Reading> {
        let mut whole: Option<Reading> = None;
        for (index, (path, choice)) in inputs.iter().enumerate() {
            let (name, mut part) = (files::name(path), Reading::of(path)?);
            if let Some(damage) = part.damage.take() {
                let sound = counted(part.contents.len(), part.contents.noun());
                let refusal = || anyhow!("{damage:#} (--salvage takes the {sound} before it)");
                match &self.output {
                    _ if self.salvage => log::warn!("{damage:#}; taking the {sound} before it"),
                    None if index + 1 == inputs.len() => part.damage = Some(refusal()),
                    _ => return Err(refusal()),
                }
            }
            self.mend(&mut part.contents).with_context(|| name.clone())?;
            choice.check(&name, &part.contents)?;
            part.contents.retain(&|number| choice.has(number));
            if let Some(Reading { mut contents, .. }) = whole {
                contents.join(part.contents).context(name)?;
                let medium = if let Contents::Deck(_) = contents { "deck" } else { "tape" };
                part = Reading { contents, format: format!("joined {medium}"), ..part };
            }
            whole = Some(part);
        }
        whole.context("name a deck or a tape")
    }

    fn mend(&self, contents: &mut Contents) -> Result<()> {
        let Contents::Tape(tape) = contents else {
            let is_asked = self.parity.is_some() || self.unblock.is_some();
            ensure!(!is_asked, "--parity and --unblock are for tapes, and this is a deck");
            return Ok(());
        };
        match self.parity {
            Some(Parity::Bcd) => *tape = mend::set_parity(tape, Mode::Bcd)?,
            Some(Parity::Binary) => *tape = mend::set_parity(tape, Mode::Binary)?,
            None => {}
        }
        if let Some(width) = self.unblock {
            *tape = mend::unblock(tape, width.into())?;
        }
        Ok(())
    }

    fn arrange(&self, contents: Contents) -> Result<Contents> {
        if !self.clean && !self.transfer_last {
            return Ok(contents);
        }
        let mut deck = contents.into_deck()?;
        if self.transfer_last {
            deck = mend::transfer_last(&deck)?;
        }
        if self.clean {
            mend::clean(&mut deck);
        }
        Ok(Contents::Deck(deck))
    }
}

fn warn(name: &str, contents: &Contents) {
    match contents {
        Contents::Deck(deck) => media_files::warn_of_fortran_order(name, deck),
        Contents::Tape(tape) => {
            media_files::warn_of_parity(name, tape);
            mend::note_blocks(name, tape);
        }
    }
}
