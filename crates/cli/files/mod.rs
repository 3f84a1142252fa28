//! Reading files within a limit, and writing them whole or not at all. `-` is a standard stream.
//!
//! A command that writes a file first names all its [`Files`], so that a slip is refused before any
//! work is done and before anything is lost.

mod check;
mod place;
mod replace;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub(crate) use self::check::{Files, Force, Kind};
use self::place::{Identity, Place};
use crate::output::{self, Contents};

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether an output goes to standard output, under any name.
pub(crate) fn is_standard_output(path: &Path) -> bool {
    Place::of(path).is_ok_and(|place| place == Place::StandardOutput)
}

/// What messages call an input.
pub(crate) fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

/// Opens an input, and gives its size. That of a pipe or a device is 0.
pub(crate) fn open(path: &Path) -> Result<(Box<dyn Read>, u64)> {
    let name = name(path);
    ensure!(
        Identity::of_input(path)
            .is_none_or(|input| Some(input) != Identity::of_output("-".as_ref())),
        "{name} is an input, and standard output goes to it too; send the output to another file"
    );
    if is_standard_stream(path) {
        return Ok((Box::new(io::stdin().lock()), 0));
    }
    let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((Box::new(file), size))
}

/// Reads a file of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let name = name(path);
    let too_large = || {
        format!(
            "{name} is larger than the limit of {} MiB; check that it is the right file",
            limit >> 20
        )
    };
    let (source, size) = open(path)?;
    ensure!(size <= limit as u64, too_large());
    let mut bytes = Vec::with_capacity(size as usize);
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(bytes.len() <= limit, too_large());
    Ok(bytes)
}

/// Writes a file. Any earlier file of that name stays as it was unless the new one is complete.
pub(crate) fn write(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    write_boxed(path, Box::new(contents))
}

fn write_boxed(path: &Path, contents: Contents<'_>) -> Result<()> {
    let written = Place::of(path).and_then(|place| match place {
        Place::StandardOutput => output::print(contents),
        Place::StandardError => output::buffered(&mut io::stderr(), contents),
        Place::Stream => output::buffered(&mut File::options().append(true).open(path)?, contents),
        Place::File(file) => replace::replace(&file, contents),
    });
    written.with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    match is_standard_stream(path) {
        true => "cannot write to standard output".into(),
        false => format!("cannot write {}", path.display()),
    }
}
