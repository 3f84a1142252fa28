//! Results on standard output, messages on standard error.

use std::io::{self, BufWriter, Write};

use anstyle::AnsiColor;
use clap::ValueEnum;
use log::Level;
use serde::Serialize;

/// `--format`, for a result that is not a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

/// `--format`, for a result that is a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum TableFormat {
    #[default]
    Text,
    Json,
    Csv,
}

/// What fills an output. It is boxed so that the code around it is compiled only once.
pub(crate) type Contents<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Writes a result to standard output. Unlike `println!`, it returns a closed pipe or a full disk
/// as an error.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    buffered(&mut io::stdout(), Box::new(write))
}

/// Writes through a buffer, to the last byte.
pub(crate) fn buffered(out: &mut dyn Write, write: Contents<'_>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.flush()
}

/// Writes a result to standard output as JSON.
pub(crate) fn print_json(result: &impl Serialize) -> io::Result<()> {
    print(|out| {
        serde_json::to_writer_pretty(&mut *out, result)?;
        writeln!(out)
    })
}

/// Whether the reader of our output has gone, as `head` does when it has seen enough.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Sends `log::info!` and `log::warn!` to standard error. `SCHED704_LOG` sets the level.
pub(crate) fn start_log() {
    env_logger::Builder::from_env(env_logger::Env::new().filter_or("SCHED704_LOG", "info"))
        .format(|out, record| writeln!(out, "{} {}", label(record.level()), record.args()))
        .init();
}

/// The coloured word that opens a message. The stream drops the colour where it is not wanted.
pub(crate) fn label(level: Level) -> String {
    let (word, colour) = match level {
        Level::Error => ("error", AnsiColor::Red),
        Level::Warn => ("warning", AnsiColor::Yellow),
        Level::Info => ("note", AnsiColor::Cyan),
        Level::Debug | Level::Trace => ("debug", AnsiColor::Blue),
    };
    let style = colour.on_default().bold();
    format!("{style}{word}:{style:#}")
}

/// `1 card`, `2 cards`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
