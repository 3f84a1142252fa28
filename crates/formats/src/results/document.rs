//! A file of results of either kind, as it is read.

use std::io::Read;

use heller::Stream;
use serde::de::MapAccess;

use super::VERSION;
use super::problem::StoredProblem;
use super::samples::StoredSamples;
use super::solutions::StoredSolution;
use super::stream::{self, Fill, Object};

#[derive(Default)]
pub(super) struct Document {
    version: Option<u32>,
    stream: Option<u32>,
    pub(super) problem: StoredProblem,
    pub(super) samples: StoredSamples,
    pub(super) solution: StoredSolution,
}

impl Fill for Document {
    fn fill<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "version" => self.version = map.next_value()?,
            "stream" => self.stream = map.next_value()?,
            "problem" => map.next_value_seed(Object(&mut self.problem))?,
            "engine" | "seed" | "rule" | "prefer" | "requested" | "shards" | "results" => {
                self.samples.fill(key, map)?;
            }
            _ => self.solution.fill(key, map)?,
        }
        Ok(())
    }
}

impl Document {
    /// Reads a file into `problem` and the rest. The error goes after the file's name.
    pub(super) fn read(json: &mut dyn Read, problem: StoredProblem) -> Result<Self, String> {
        let mut document = Self { problem, ..Self::default() };
        let read = stream::read(json, Object(&mut document));
        // These come first in a file, and say whether the rest can be understood.
        for (key, found, known) in
            [("version", document.version, VERSION), ("stream", document.stream, Stream::NUMBER)]
        {
            if let Some(found) = found.filter(|&found| found != known) {
                return Err(format!(
                    "has {key} {found}, and this release knows {key} {known}; \
                     run every shard and the merge with one release"
                ));
            }
        }
        let is_ours = document.version.is_some()
            && (document.stream.is_some() || document.solution.is_present());
        let fault = match read {
            Ok(()) if is_ours => return Ok(document),
            Ok(()) => "is not the results of `sample` or `solve`".into(),
            Err(error) if error.is_io() => format!("cannot be read ({error})"),
            Err(error) if !error.is_eof() => format!("is not the results of one run ({error})"),
            Err(error) if error.column() == 0 && error.line() <= 2 => "is empty".into(),
            Err(error) => format!("breaks off at line {}", error.line()),
        };
        Err(format!("{fault}; save each run with `--format json` in a file of its own"))
    }
}
