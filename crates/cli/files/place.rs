//! Where a name leads, whatever links, descriptors and redirections lie on the way.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::is_standard_stream;

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Where an output goes.
#[derive(PartialEq, Eq)]
pub(super) enum Place {
    StandardOutput,
    StandardError,
    /// A device, a pipe or an open descriptor, which is added to and never replaced.
    Stream,
    /// A file, which may not exist yet, by a path that has no link in it.
    File(PathBuf),
}

impl Place {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        if is_standard_stream(path) {
            return Ok(Self::StandardOutput);
        }
        let (end, identity) = (follow_links(path)?, Identity::of(path));
        let descriptor = descriptor(&end);
        let is = |number, stream: &str| {
            descriptor == Some(number)
                || identity.is_some() && identity == Identity::of(stream.as_ref())
        };
        Ok(match fs::metadata(path) {
            _ if is(1, "/dev/stdout") => Self::StandardOutput,
            _ if is(2, "/dev/stderr") => Self::StandardError,
            Ok(found) if found.is_dir() => return Err(not_a_file()),
            // A descriptor that is open only for reading shows so in its own permissions.
            Ok(_) if fs::symlink_metadata(&end)?.permissions().readonly() => {
                return Err(io::Error::other("it is read-only; name another file"));
            }
            Ok(found) if descriptor.is_some() || !found.is_file() => Self::Stream,
            Err(error) if descriptor.is_some() => return Err(error),
            _ => Self::File(end),
        })
    }
}

/// Whether reading this name reads standard input.
pub(super) fn is_standard_input(path: &Path) -> bool {
    is_standard_stream(path) || follow_links(path).is_ok_and(|end| descriptor(&end) == Some(0))
}

/// The name at the end of any links. It need not exist, but its folder must.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        let name = path.file_name().filter(|_| !ends_in_slash).ok_or_else(not_a_file)?;
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(".".as_ref());
        let folder = fs::canonicalize(folder).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                io::Error::other(format!("there is no folder {}; make it first", folder.display()))
            }
            _ => error,
        })?;
        path = folder.join(name);
        match fs::read_link(&path) {
            Ok(target) if descriptor(&path).is_none() => path = folder.join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a loop; name another file"))
}

fn not_a_file() -> io::Error {
    io::Error::other("name a file, not a folder")
}

/// The N of `/dev/fd/N`, which Linux keeps under `/proc`.
fn descriptor(end: &Path) -> Option<u32> {
    let folder = end.parent()?;
    let lists =
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd");
    end.file_name().filter(|_| lists)?.to_str()?.parse().ok()
}

/// Tells one file or pipe from another, under any name. A terminal or `/dev/null` has none, as any
/// number of readers and writers may share it.
#[derive(PartialEq, Eq)]
pub(super) struct Identity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl Identity {
    /// Of an input that writing would spoil, which a pipe is not.
    pub(super) fn of_input(path: &Path) -> Option<Self> {
        let path = if is_standard_stream(path) { Path::new("/dev/stdin") } else { path };
        Self::of(path).filter(|_| path.is_file())
    }

    /// Of what an output holds at present.
    pub(super) fn of_output(path: &Path) -> Option<Self> {
        Self::of(if is_standard_stream(path) { Path::new("/dev/stdout") } else { path })
    }

    #[cfg(unix)]
    fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};
        let file = fs::metadata(path).ok().filter(|file| !file.file_type().is_char_device())?;
        Some(Self((file.dev(), file.ino())))
    }

    #[cfg(not(unix))]
    fn of(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().filter(|path| path.is_file()).map(Self)
    }
}
