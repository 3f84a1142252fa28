//! Putting new contents in a file's place, once they are complete.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::output::{self, Contents};

/// Where new contents wait until they are complete.
enum Draft {
    /// Beside the file, with its owner and permissions, to be renamed over it.
    Beside(NamedTempFile),
    /// Among the temporary files, to be copied into a file that we may write but cannot make again:
    /// another owner's, or one in a folder that is closed to us.
    Apart { draft: File, file: File },
}

impl Draft {
    fn new(path: &Path) -> io::Result<Self> {
        let folder = path.parent().ok_or(io::ErrorKind::InvalidFilename)?;
        let beside = || {
            // The error would otherwise name the draft, of which the user knows nothing.
            let made = tempfile::Builder::new().make_in(folder, |name| File::create_new(name));
            made.map_err(|error| io::Error::from(error.kind()))
        };
        let earlier = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return beside().map(Self::Beside);
            }
            earlier => earlier?,
        };
        // Renaming would get round the file's permissions, so they are tried first.
        let file = File::options().write(true).open(path)?;
        match beside().and_then(|draft| make_like(draft.as_file(), &earlier).map(|()| draft)) {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                Ok(Self::Apart { draft: tempfile::tempfile()?, file })
            }
            draft => draft.map(Self::Beside),
        }
    }
}

/// Fails as [`replace`] would before it wrote anything.
pub(super) fn rehearse(path: &Path) -> io::Result<()> {
    Draft::new(path).map(drop)
}

pub(super) fn replace(path: &Path, contents: Contents<'_>) -> io::Result<()> {
    match Draft::new(path)? {
        Draft::Beside(mut draft) => {
            output::buffered(draft.as_file_mut(), contents)?;
            draft.as_file().sync_all()?;
            draft.persist(path)?;
            Ok(())
        }
        Draft::Apart { mut draft, file } => {
            output::buffered(&mut draft, contents)?;
            copy_over(&draft, &file)
        }
    }
}

fn make_like(draft: &File, earlier: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let (made, wanted) = (draft.metadata()?, (earlier.uid(), earlier.gid()));
        if (made.uid(), made.gid()) != wanted {
            fchown(draft, Some(wanted.0), Some(wanted.1))?;
        }
    }
    draft.set_permissions(earlier.permissions())
}

/// Whatever makes the file longer is written first, so that a full disk leaves it as it was.
fn copy_over(mut draft: &File, mut file: &File) -> io::Result<()> {
    let (earlier, length) = (file.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |start: u64, end: u64| {
        draft.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.take(end.saturating_sub(start)), &mut file)?;
        file.sync_all()
    };
    let grown = copy(earlier, length).and_then(|()| copy(0, earlier));
    file.set_len(if grown.is_ok() { length } else { earlier })?;
    grown
}
