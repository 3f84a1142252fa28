//! What is wrong with a file, and where.

use std::fmt;

/// Why a file cannot be read. Its message gives the file, the line, the cause and a remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {message}")]
pub struct Error {
    place: String,
    line: Option<usize>,
    message: String,
}

impl Error {
    /// The line of the file, or row of the sheet, from 1, if one is to blame.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Adds lines, which must be printable, below the message.
    pub(crate) fn followed_by(mut self, lines: impl Iterator<Item = String>) -> Self {
        lines.for_each(|line| self.message.extend(["\n", &line]));
        self
    }
}

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// An [`Error`] that has yet to learn which file it is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
}

impl Fault {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { line: None, message: message.to_string() }
    }

    pub(crate) fn at(line: usize, message: impl fmt::Display) -> Self {
        Self { line: Some(line), message: message.to_string() }
    }

    /// The refusal of a flexible job shop. `what` is the operation that offers the choice.
    pub(crate) fn choice_of_machines(line: usize, what: impl fmt::Display) -> Self {
        Self::at(
            line,
            format!(
                "{what} offers a choice of machines, but the model has one machine per operation; \
                 choose one for each"
            ),
        )
    }
}

/// Returns a [`Fault`] on a line, with a formatted message.
macro_rules! refuse {
    ($line:expr, $($message:tt)+) => {
        return Err($crate::error::Fault::at($line, format!($($message)+)))
    };
}
pub(crate) use refuse;

/// The file, or the part of one, that messages are about.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    /// What its lines are called.
    pub(crate) line: &'static str,
}

impl Source {
    pub(crate) fn file(name: &str) -> Self {
        Self { name: name.to_owned(), line: "line" }
    }

    pub(crate) fn error(&self, fault: Fault) -> Error {
        let place = match fault.line {
            Some(number) => format!("{}, {} {number}", self.name, self.line),
            None => self.name.clone(),
        };
        let message = crate::text::printable(&fault.message).into_owned();
        Error { place, line: fault.line, message }
    }

    /// Tells of something that is read, but perhaps not as its author meant.
    pub(crate) fn warn(&self, fault: Fault) {
        log::warn!("{}", self.error(fault));
    }

    /// Tells how something was read.
    pub(crate) fn note(&self, fault: Fault) {
        log::info!("{}", self.error(fault));
    }
}
