//! The files behind the devices: read when they are attached, and written whole after the run.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ibm704::media::{Absolute, Card, Deck, DeckFormat, Drums, Medium, Tape, TapeFormat};
use ibm704::{Installation, Protection, TapeUnit};

use super::mounts::{self, Mounts, Reel};
use super::program::Program;
use crate::output::counted;
use crate::{files, media_files};

/// An installation, and the files that its media come from and go to.
pub(super) struct Attached {
    pub(super) installation: Installation,
    mounts: Mounts,
    /// The arguments for [`Mounts::check`].
    programs: Vec<PathBuf>,
    prints: bool,
    /// The tapes that are saved if they are written.
    kept: Vec<(Reel, TapeFormat)>,
    drums_before: Drums,
    first_card: Option<Card>,
    /// If the last deck ends a FORTRAN II program, the blank cards behind its transfer card.
    blanks_after_transfer: Option<usize>,
}

impl Attached {
    /// Checks the files, and reads none of them yet.
    pub(super) fn new(mounts: &Mounts, programs: Vec<PathBuf>, prints: bool) -> Result<Self> {
        mounts.check(&programs, prints)?;
        let (installation, mounts) = (Installation::new(), mounts.clone());
        let (kept, drums_before, first_card, blanks_after_transfer) = Default::default();
        Ok(Self {
            installation,
            mounts,
            programs,
            prints,
            kept,
            drums_before,
            first_card,
            blanks_after_transfer,
        })
    }

    pub(super) fn mounts(&self) -> &Mounts {
        &self.mounts
    }

    /// The card that Load Card would read.
    pub(super) fn first_card(&self) -> Option<&Card> {
        self.first_card.as_ref()
    }

    /// Reads every file into its device.
    pub(super) fn install(&mut self, program: &mut Program) -> Result<()> {
        let mounts = self.mounts.clone();
        if let Some(deck) = program.deck.take() {
            self.add_cards(&deck);
        }
        mounts.reader.iter().try_for_each(|path| self.read_deck(path))?;

        let mut used = Vec::new();
        if let Some(tape) = program.tape.take() {
            self.installation.mount(TapeUnit::FIRST, tape, Protection::ReadOnly);
            used.push(TapeUnit::FIRST);
        }
        let mut mount = |unit, file, protection| {
            ensure!(!used.contains(&unit), "unit {unit} is given two tapes; leave out one");
            used.push(unit);
            self.read_tape(unit, file, protection)
        };
        for Reel { unit, path } in &mounts.tape {
            mount(*unit, Some(&**path), Protection::ReadOnly)?;
        }
        for Reel { unit, path } in &mounts.write_tape {
            mount(*unit, Some(path), Protection::Writable)?;
        }
        mounts.scratch.iter().try_for_each(|&unit| mount(unit, None, Protection::Writable))?;

        let (path, bytes) = match (&mounts.drum, &mounts.write_drum) {
            (Some(path), _) => (path, media_files::read(path)?),
            (_, Some(path)) => (path, read_if_present(path)?),
            _ => return Ok(()),
        };
        self.drums_before = Drums::read(&bytes).with_context(|| files::name(path))?;
        self.installation.set_drums(self.drums_before.clone());
        Ok(())
    }

    /// Adds a deck to the reader during the run.
    pub(super) fn load(&mut self, deck: &Path) -> Result<()> {
        let mut mounts = self.mounts.clone();
        mounts.reader.push(deck.into());
        mounts.check(&self.programs, self.prints)?;
        self.read_deck(deck)?;
        self.mounts = mounts;
        Ok(())
    }

    /// Changes a unit's tape during the run, after saving the one that comes off.
    pub(super) fn mount(
        &mut self,
        unit: TapeUnit,
        file: Option<&Path>,
        protection: Protection,
    ) -> Result<()> {
        let mut mounts = self.mounts.clone();
        mounts.replace(unit, file, protection);
        mounts.check(&self.programs, self.prints)?;
        let mut coming_off = self.kept.iter().filter(|(reel, _)| reel.unit == unit);
        coming_off.try_for_each(|(reel, format)| self.save_tape(reel, *format))?;
        self.read_tape(unit, file, protection)?;
        self.mounts = mounts;
        Ok(())
    }

    fn read_deck(&mut self, path: &Path) -> Result<()> {
        let deck = media_files::deck(path, &media_files::read(path)?)?;
        let first = deck.cards().iter().find(|&card| *card != Card::BLANK);
        let name = files::name(path);
        match (self.blanks_after_transfer, first.and_then(Card::program_card)) {
            (Some(_), Some(Absolute::Words { .. })) => log::warn!(
                "{name} comes after FORTRAN's transfer card, so its routines will not be loaded; \
                 join the decks with `sched704 media --transfer-last`"
            ),
            (Some(1..), _) => media_files::warn_of_blank_data(&name),
            _ => {}
        }
        self.add_cards(&deck);
        Ok(())
    }

    fn add_cards(&mut self, deck: &Deck) {
        self.first_card = self.first_card.take().or(deck.cards().first().cloned());
        let last = deck.cards().iter().rev().enumerate().find(|&(_, card)| *card != Card::BLANK);
        self.blanks_after_transfer = last.and_then(|(blanks, card)| {
            matches!(card.program_card()?, Absolute::Transfer(_)).then_some(blanks)
        });
        self.installation.add_cards(deck);
    }

    fn read_tape(
        &mut self,
        unit: TapeUnit,
        file: Option<&Path>,
        protection: Protection,
    ) -> Result<()> {
        let (tape, kept) = match (file, protection) {
            (None, _) => (Tape::default(), None),
            (Some(path), Protection::ReadOnly) => (tape_or_deck(path)?, None),
            (Some(path), Protection::Writable) => {
                let bytes = read_if_present(path)?;
                let kept = (Reel { unit, path: path.into() }, tape_format(path, &bytes)?);
                (media_files::tape(path, &bytes)?, Some(kept))
            }
        };
        self.kept.retain(|(reel, _)| reel.unit != unit);
        self.kept.extend(kept);
        self.installation.mount(unit, tape, protection);
        Ok(())
    }

    /// Writes each file that it can, and returns the first failure.
    pub(super) fn save(&self, printed: &str) -> Result<()> {
        let Self { installation, mounts, kept, drums_before, .. } = self;
        let mut results: Vec<_> =
            kept.iter().map(|(reel, format)| self.save_tape(reel, *format)).collect();
        if let Some(path) =
            mounts.write_drum.as_ref().filter(|_| installation.drums() != drums_before)
        {
            results.push(files::write(path, |out| installation.drums().write(out)));
        }
        if let Some(path) = mounts.printer_file()
            && !spares(path, printed.is_empty(), "printed")
        {
            results.push(files::write(path, |out| out.write_all(printed.as_bytes())));
        }
        let punched = installation.punched();
        match (&mounts.punch, punched.cards().len()) {
            (Some(path), count) if !spares(path, count == 0, "punched") => {
                results
                    .push(files::write(path, |out| punched.write(mounts::deck_format(path), out)));
            }
            (None, count @ 1..) => {
                log::warn!("{} punched and not kept; pass --punch FILE", counted(count, "card"));
            }
            _ => {}
        }
        let mut failures = results.into_iter().filter_map(Result::err);
        let first = failures.next();
        failures.for_each(|failure| log::error!("{failure:#}"));
        first.map_or(Ok(()), Err)
    }

    fn save_tape(&self, Reel { unit, path }: &Reel, mut format: TapeFormat) -> Result<()> {
        let Some(tape) = self.installation.written_tape(*unit) else { return Ok(()) };
        if format == TapeFormat::Text && !tape.is_text() {
            let name = path.display();
            log::warn!(
                "{name} is saved as a SIMH tape, as it is not all text; see `sched704 media`"
            );
            format = TapeFormat::Simh;
        }
        files::write(path, |out| tape.write(format, out))
    }
}

/// A run that made nothing does not wipe out what an earlier run made.
fn spares(path: &Path, is_nothing: bool, made: &str) -> bool {
    let spared =
        is_nothing && fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0);
    if spared {
        log::warn!("nothing was {made}, so {} is left as it was", path.display());
    }
    spared
}

/// A tape, or a deck put on tape. Text is read as a deck only if it has binary cards.
fn tape_or_deck(path: &Path) -> Result<Tape> {
    let bytes = media_files::read(path)?;
    match media_files::recognise(path, &bytes) {
        Medium::Deck(format)
            if format != DeckFormat::Text
                || Tape::read(&bytes).is_err() && Deck::read(&bytes).is_ok() =>
        {
            media_files::deck(path, &bytes)?.to_tape().with_context(|| files::name(path))
        }
        _ => media_files::tape(path, &bytes),
    }
}

/// A tape keeps the format that it has, unless its name calls for text. A new one goes by its name.
fn tape_format(path: &Path, bytes: &[u8]) -> Result<TapeFormat> {
    Ok(match (media_files::recognise(path, bytes), media_files::named_format(path)) {
        (Medium::Deck(format), _) if format != DeckFormat::Text => {
            bail!("{} is a {format}, and cannot be written as a tape", path.display())
        }
        _ if media_files::is_named_text(path) => TapeFormat::Text,
        (_, Some(Medium::Tape(format))) if bytes.is_empty() => format,
        (Medium::Tape(format), _) => format,
        _ => TapeFormat::recognise(bytes),
    })
}

fn read_if_present(path: &Path) -> Result<Vec<u8>> {
    if path.is_file() && !files::is_standard_output(path) {
        media_files::read(path)
    } else {
        Ok(Vec::new())
    }
}
