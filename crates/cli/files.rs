//! Reading files within a limit, and writing them whole or not at all. `-` is a standard stream.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::output;

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call an input.
pub(crate) fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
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
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if is_standard_stream(path) {
        Box::new(io::stdin().lock())
    } else {
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        ensure!(size <= limit as u64, too_large());
        bytes.reserve_exact(size as usize);
        Box::new(file)
    };
    // Pipes and devices have no size to ask for.
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(bytes.len() <= limit, too_large());
    Ok(bytes)
}

/// Refuses an output that would replace an input of the same command.
pub(crate) fn keep_apart(input: &Path, output: &Path) -> Result<()> {
    if let (Ok(read), Ok(written)) = (fs::canonicalize(input), fs::canonicalize(output))
        && read == written
        && read.is_file()
    {
        bail!(
            "{} is an input, and writing to it would destroy it; name another file",
            output.display()
        );
    }
    Ok(())
}

/// Writes a file. Any earlier file of that name stays as it was unless the new one is complete.
pub(crate) fn write(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    if is_standard_stream(path) {
        return Ok(output::print(contents)?);
    }
    replace(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        contents(&mut out)?;
        out.flush()
    };
    let earlier = fs::metadata(path).ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        // A device or a pipe must be written, not replaced.
        return fill(&File::options().write(true).open(path)?);
    }
    // Follow a symbolic link, so that it still leads to the new contents.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(io::ErrorKind::InvalidFilename)?;
    let draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(earlier) = earlier {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
