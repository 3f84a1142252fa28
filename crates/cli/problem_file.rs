//! The problem file that `convert` and `generate` write.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use heller::Problem;
use sched704_formats::{
    limits, write_flexible_text, write_problem_csv, write_problem_json, write_problem_text,
};

use crate::files::{self, Files, Force, Kind};
use crate::output::TableFormat;

/// Endings that promise another kind of text.
const OTHER_ENDINGS: [&str; 14] = [
    "tsv", "svg", "html", "htm", "xml", "yaml", "yml", "toml", "dzn", "py", "sm", "rcp", "sap",
    "cbn",
];

/// Where to write a problem, and as what.
#[derive(Args)]
pub(crate) struct ProblemFile {
    /// The file to write; .csv, .json, .txt or .fjs chooses the format
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    /// The table as CSV or JSON, or text: job-shop text, or flexible text where there is a choice
    #[arg(long)]
    format: Option<TableFormat>,

    #[command(flatten)]
    force: Force,
}

impl ProblemFile {
    /// Checks the output along with a command's inputs, and gives the format that was asked for.
    pub(crate) fn check<'a>(&'a self, files: Files<'a>) -> Result<Option<TableFormat>> {
        files.writes([&self.output], Kind::ANY).check(self.force)?;
        let (name, ending) = (self.output.display(), self.ending());
        let implied = match ending.as_str() {
            "csv" => TableFormat::Csv,
            "json" => TableFormat::Json,
            "fjs" => TableFormat::Text,
            "txt" => return Ok(self.format.or(Some(TableFormat::Text))),
            other if OTHER_ENDINGS.contains(&other) => {
                bail!(
                    "{name} is named as something that a problem is not written as; end it in \
                     .csv, .json, .txt or .fjs"
                )
            }
            _ => return Ok(self.format),
        };
        ensure!(
            self.format.is_none_or(|format| format == implied),
            "{name} would not hold what its name says; rename it, or leave out --format"
        );
        Ok(Some(implied))
    }

    fn ending(&self) -> String {
        self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Whether the name promises flexible text, and nothing else.
    pub(crate) fn is_fjs(&self) -> bool {
        self.ending() == "fjs"
    }

    /// The file's contents, unless they are too large to be read back.
    pub(crate) fn contents(&self, problem: &Problem, format: TableFormat) -> Result<Vec<u8>> {
        let write = match format {
            TableFormat::Text if self.is_fjs() => write_flexible_text,
            TableFormat::Text => write_problem_text,
            TableFormat::Csv => write_problem_csv,
            TableFormat::Json => write_problem_json,
        };
        let mut contents = Limited(Vec::new());
        write(problem, &mut contents)?;
        Ok(contents.0)
    }

    pub(crate) fn write(&self, contents: &[u8]) -> Result<()> {
        files::write(&self.output, |out| out.write_all(contents))
    }
}

/// Takes no more than a problem file may hold.
struct Limited(Vec<u8>);

impl Write for Limited {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > limits::FILE_SIZE {
            return Err(io::Error::other(format!(
                "the file would be past the limit of {} MiB, and could not be read back; \
                 CSV is shorter than JSON, and text than CSV",
                limits::FILE_SIZE >> 20
            )));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
