//! The files behind the devices: read before the run, and written whole after it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use ibm704::media::{DeckFormat, Drums, Medium, Tape, TapeFormat};
use ibm704::{Installation, LoadButton, Protection, TapeUnit};

use super::program::Program;
use super::room::Room;
use crate::output::{Format, counted};
use crate::{files, media_files};

#[derive(Args)]
#[command(next_help_heading = "Devices")]
pub(super) struct Mounts {
    /// Put a deck in the card reader, behind PROGRAM and any earlier --reader
    #[arg(long, value_name = "DECK")]
    reader: Vec<PathBuf>,

    /// Keep the punched cards: column binary, or text if the name ends in .txt
    #[arg(long, value_name = "DECK")]
    punch: Option<PathBuf>,

    /// Print to this file [default: standard output]
    #[arg(long, value_name = "FILE")]
    printer: Option<PathBuf>,

    /// Mount a tape or a text file on unit N (1-10), write-protected
    #[arg(long, value_name = "N=FILE", value_parser = reel)]
    tape: Vec<Reel>,

    /// Mount a tape that may be written, and save it afterwards; a new name is a blank tape
    #[arg(long, value_name = "N=FILE", value_parser = reel)]
    write_tape: Vec<Reel>,

    /// Mount blank tapes that may be written, and are not kept
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    scratch: Vec<TapeUnit>,

    /// Fill the drums from an image, which is left as it is [default: all zeros]
    #[arg(long, value_name = "FILE")]
    drum: Option<PathBuf>,

    /// Fill the drums from an image, if it exists, and save them there afterwards
    #[arg(long, value_name = "FILE", conflicts_with = "drum")]
    write_drum: Option<PathBuf>,
}

#[derive(Clone)]
struct Reel {
    unit: TapeUnit,
    path: PathBuf,
}

fn reel(argument: &str) -> Result<Reel> {
    let parts = argument.split_once('=').filter(|(_, path)| !path.is_empty());
    let (unit, path) = parts.context("give a unit and a file, such as 3=source.txt")?;
    Ok(Reel { unit: unit.parse()?, path: path.into() })
}

/// Where the results of a run go.
pub(super) struct Outputs<'a> {
    mounts: &'a Mounts,
    /// For each `--write-tape`.
    tape_formats: Vec<TapeFormat>,
    drums_before: Drums,
}

impl Mounts {
    /// Refuses, before any work is done, files that could not be written or should not be.
    pub(super) fn check<'a>(
        &'a self,
        programs: impl Iterator<Item = &'a PathBuf>,
        format: Format,
    ) -> Result<()> {
        let paths = |reels: &'a [Reel]| reels.iter().map(|reel| &reel.path);
        let inputs: Vec<_> =
            programs.chain(&self.reader).chain(paths(&self.tape)).chain(&self.drum).collect();
        let outputs = paths(&self.write_tape).chain(&self.write_drum).chain(&self.punch);
        let outputs: Vec<_> = outputs.chain(self.printer_file()).collect();

        let streams = |paths: &[&PathBuf]| paths.iter().filter(|path| is_stream(path)).count();
        ensure!(
            streams(&inputs) <= 1,
            "standard input can be read only once; name a file in place of -"
        );
        let taken = format == Format::Json || self.printer_file().is_none();
        ensure!(
            streams(&outputs) + usize::from(taken) <= 1,
            "standard output is taken by the printer or the JSON; name a file in place of -"
        );
        let mut places = Vec::new();
        for output in outputs.into_iter().filter(|path| !is_stream(path)) {
            inputs.iter().try_for_each(|input| files::keep_apart(input, output))?;
            let name = output.display();
            if let Some(place) =
                writable_place(output).with_context(|| format!("cannot write {name}"))?
            {
                ensure!(
                    !places.contains(&place),
                    "two devices would write {name}; give each its own file"
                );
                places.push(place);
            }
        }
        Ok(())
    }

    /// Whether lines go to standard output as they are printed.
    pub(super) fn prints_live(&self, format: Format) -> bool {
        format == Format::Text && self.printer_file().is_none()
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

    /// Reads every file into its device.
    pub(super) fn install(&self, program: &mut Program) -> Result<(Installation, Outputs<'_>)> {
        let mut installation = Installation::new();
        if let Some(deck) = program.deck.take() {
            installation.add_cards(&deck);
        }
        for path in &self.reader {
            installation.add_cards(&media_files::deck(path, &media_files::read(path)?)?);
        }
        let tape_formats = self.mount_tapes(&mut installation, program.tape.take())?;
        let drums = match (&self.drum, &self.write_drum) {
            (Some(path), _) => Some((path, media_files::read(path)?)),
            (_, Some(path)) => Some((path, read_if_present(path)?)),
            _ => None,
        };
        if let Some((path, bytes)) = drums {
            installation.set_drums(Drums::read(&bytes).with_context(|| files::name(path))?);
        }
        let drums_before = installation.drums().clone();
        Ok((installation, Outputs { mounts: self, tape_formats, drums_before }))
    }

    fn mount_tapes(
        &self,
        installation: &mut Installation,
        program: Option<Tape>,
    ) -> Result<Vec<TapeFormat>> {
        let mut used = Vec::new();
        let mut mount = |unit, tape, protection| {
            ensure!(!used.contains(&unit), "unit {unit} is given two tapes; leave out one");
            used.push(unit);
            installation.mount(unit, tape, protection);
            Ok(())
        };
        if let Some(tape) = program {
            mount(TapeUnit::FIRST, tape, Protection::ReadOnly)?;
        }
        for Reel { unit, path } in &self.tape {
            let bytes = media_files::read(path)?;
            let tape = match media_files::recognise(path, &bytes) {
                Medium::Deck(format) if format != DeckFormat::Text => {
                    media_files::deck(path, &bytes)?.to_tape().with_context(|| files::name(path))?
                }
                _ => media_files::tape(path, &bytes)?,
            };
            mount(*unit, tape, Protection::ReadOnly)?;
        }
        for &unit in &self.scratch {
            mount(unit, Tape::default(), Protection::Writable)?;
        }
        let mut formats = Vec::new();
        for Reel { unit, path } in &self.write_tape {
            let bytes = read_if_present(path)?;
            formats.push(tape_format(path, &bytes)?);
            mount(*unit, media_files::tape(path, &bytes)?, Protection::Writable)?;
        }
        Ok(formats)
    }

    fn printer_file(&self) -> Option<&PathBuf> {
        self.printer.as_ref().filter(|path| !is_stream(path))
    }
}

impl Outputs<'_> {
    /// Writes each file that it can, and returns the first failure.
    pub(super) fn save(&self, room: &Room) -> Result<()> {
        let Self { mounts, tape_formats, drums_before } = self;
        let installation = room.installation();
        let mut results = Vec::new();
        for (Reel { unit, path }, &format) in mounts.write_tape.iter().zip(tape_formats) {
            results
                .extend(installation.written_tape(*unit).map(|tape| save_tape(path, tape, format)));
        }
        if let Some(path) =
            mounts.write_drum.as_ref().filter(|_| installation.drums() != drums_before)
        {
            results.push(files::write(path, |out| installation.drums().write(out)));
        }
        if let Some(path) = mounts.printer_file()
            && !spares(path, room.printed().is_empty(), "printed")
        {
            results.push(files::write(path, |out| out.write_all(room.printed().as_bytes())));
        }
        let punched = installation.punched();
        match (&mounts.punch, punched.cards().len()) {
            (Some(path), count) if !spares(path, count == 0, "punched") => {
                results.push(files::write(path, |out| punched.write(deck_format(path), out)));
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

fn save_tape(path: &Path, tape: &Tape, mut format: TapeFormat) -> Result<()> {
    if format == TapeFormat::Text && !tape.is_text() {
        let name = path.display();
        log::warn!("{name} is saved as a SIMH tape, as it is not all text; see `sched704 media`");
        format = TapeFormat::Simh;
    }
    files::write(path, |out| tape.write(format, out))
}

fn deck_format(path: &Path) -> DeckFormat {
    match media_files::named_format(path) {
        Some(Medium::Deck(format)) => format,
        _ if media_files::is_named_text(path) => DeckFormat::Text,
        _ => DeckFormat::ColumnBinary,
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
        _ => TapeFormat::recognise(bytes),
    })
}

fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn read_if_present(path: &Path) -> Result<Vec<u8>> {
    if path.is_file() && !is_stream(path) { media_files::read(path) } else { Ok(Vec::new()) }
}

/// Where an output will be, unless it is a device, after making sure that it can be written there.
fn writable_place(path: &Path) -> Result<Option<PathBuf>> {
    let place = match fs::metadata(path) {
        Ok(file) if file.is_dir() => bail!("it is a folder; name a file"),
        Ok(file) if !file.is_file() => return Ok(None),
        Ok(file) if file.permissions().readonly() => bail!("it is read-only; name another file"),
        Ok(_) => fs::canonicalize(path)?,
        Err(_) => std::path::absolute(path)?,
    };
    let (folder, name) = place.parent().zip(place.file_name()).context("name a file")?;
    let folder = fs::canonicalize(folder)?;
    tempfile::tempfile_in(&folder)?;
    Ok(Some(folder.join(name)))
}
