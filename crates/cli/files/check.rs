//! Refusing, before any work is done, outputs that could not be written or should not be.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use super::place::{Identity, Place, is_standard_input};
use super::{cannot_write, replace};

/// Endings that promise a format in which nothing is written.
const FOREIGN_ENDINGS: [&str; 18] = [
    "xlsx", "xlsm", "xlsb", "xls", "ods", "numbers", "docx", "odt", "pptx", "pdf", "png", "jpg",
    "jpeg", "gif", "webp", "svgz", "zip", "gz",
];

/// How much of an earlier file is read to tell what it holds.
const HEAD: u64 = 4096;

/// `--force`.
#[derive(Args, Clone, Copy)]
pub(crate) struct Force {
    /// Write an output even if its file holds something else, or is named as something else
    #[arg(long)]
    force: bool,
}

/// What an output holds, and so which earlier files it may replace unasked.
#[derive(Clone, Copy)]
pub(crate) struct Kind {
    /// Such as `a report`.
    pub(crate) name: &'static str,
    /// Whether a file that begins with this text is an earlier output of the kind.
    pub(crate) begins: fn(&str) -> bool,
}

impl Kind {
    /// Data, whose earlier versions cannot be told from other files.
    pub(crate) const ANY: Self = Self { name: "this output", begins: |_| true };

    pub(crate) const PICTURE: Self = Self {
        name: "an SVG chart",
        begins: |head| head.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart"),
    };

    pub(crate) const REPORT: Self = Self {
        name: "an HTML report",
        begins: |head| head.starts_with("<!DOCTYPE html>") && head.contains(" · sched704</title>"),
    };
}

/// All that a command will read and write.
#[must_use]
pub(crate) struct Files<'a> {
    called: &'static str,
    inputs: Vec<&'a Path>,
    outputs: Vec<(&'a Path, Kind)>,
}

impl<'a> Files<'a> {
    /// A message about two of the outputs calls them this, such as `pictures`.
    pub(crate) fn new(called: &'static str) -> Self {
        Self { called, inputs: Vec::new(), outputs: Vec::new() }
    }

    pub(crate) fn reads(mut self, paths: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        self.inputs.extend(paths.into_iter().map(PathBuf::as_path));
        self
    }

    pub(crate) fn writes(
        mut self,
        paths: impl IntoIterator<Item = &'a PathBuf>,
        kind: Kind,
    ) -> Self {
        self.outputs.extend(paths.into_iter().map(|path| (path.as_path(), kind)));
        self
    }

    /// Says whether the command prints a result of its own, which takes standard output.
    pub(crate) fn prints(mut self, prints: bool) -> Self {
        self.outputs.splice(..0, prints.then_some((Path::new("-"), Kind::ANY)));
        self
    }

    /// Refuses whatever would lose a file or mix two outputs. `--force` never gives up an input.
    pub(crate) fn check(self, Force { force }: Force) -> Result<()> {
        ensure!(
            self.inputs.iter().filter(|input| is_standard_input(input)).count() <= 1,
            "standard input can be read only once; name a file in place of -"
        );
        let inputs: Vec<_> =
            self.inputs.iter().filter_map(|path| Identity::of_input(path)).collect();
        let mut taken: Vec<(Place, Option<Identity>)> = Vec::new();
        for &(path, kind) in &self.outputs {
            let place = Place::of(path).with_context(|| cannot_write(path))?;
            let (name, identity) = (path.display(), Identity::of_output(path));
            let is_shared = taken.iter().any(|other| {
                other.0 == place && place != Place::Stream
                    || other.1 == identity && identity.is_some()
            });
            match &place {
                Place::StandardOutput if is_shared => {
                    bail!(
                        "standard output is taken by another result; name a file in place of {name}"
                    )
                }
                // Opening an input refuses it if standard output goes there.
                Place::StandardOutput => {}
                _ if identity.as_ref().is_some_and(|output| inputs.contains(output)) => {
                    bail!(
                        "{name} is an input, and writing to it would destroy it; name another file"
                    )
                }
                _ if is_shared => bail!(
                    "two {} would write the same place, {name}; give each its own file",
                    self.called
                ),
                Place::File(file) => {
                    replace::rehearse(file).with_context(|| cannot_write(path))?;
                    if !force {
                        expect_kind(path, kind).with_context(|| cannot_write(path))?;
                    }
                }
                Place::StandardError | Place::Stream => {}
            }
            taken.push((place, identity));
        }
        Ok(())
    }
}

/// Refuses a file whose name or contents say that it is for something else.
fn expect_kind(path: &Path, Kind { name, begins }: Kind) -> Result<()> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    ensure!(
        !FOREIGN_ENDINGS.contains(&ending.as_str()),
        "{name} is not in the format that .{ending} promises; give the name another ending"
    );
    let mut head = Vec::new();
    let is_empty = path.metadata().map_or(true, |file| file.len() == 0);
    // A file that cannot be read is of no known kind.
    let _ = File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head));
    ensure!(
        is_empty || begins(&String::from_utf8_lossy(&head)),
        "it holds something other than {name} made by sched704; name another file, or pass \
         --force to replace it"
    );
    Ok(())
}
