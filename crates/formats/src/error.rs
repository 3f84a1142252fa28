//! What is wrong with a file, and where.

use std::fmt;

use heller::ProblemError;

use crate::{Options, Setting};

/// Why a file cannot be read. Its message gives the file, the line, the cause and a remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    line: Option<usize>,
    message: String,
    settings: Vec<Setting>,
}

/// The sorts of [`Error`] that a caller may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are neither text in the encoding nor a sound workbook.
    Undecodable,
    /// No layout fits the file, or it is in one that is not read.
    UnknownLayout,
    /// The file could mean two things. [`Error::settings`] may settle which.
    Ambiguous,
    /// It holds several instances, and [`Options::instance`] picks none of them.
    InstanceNeeded,
    /// It describes something that the model lacks, such as resources with capacities.
    Unsupported,
    /// It is past one of the [`limits`](crate::limits), or a problem's.
    TooLarge,
    /// Its layout is known, and something in it is wrong.
    Invalid,
}

impl Error {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the file, or row of the sheet, from 1, if one is to blame.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The options that the message names, any of which may mend it.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    /// Adds a line, which must be printable, below the message.
    pub(crate) fn add_line(&mut self, line: &str) {
        self.message.extend(["\n", line]);
    }
}

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// An [`Error`] or a remark that has yet to learn which file it is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    kind: ErrorKind,
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
    /// The rest of the message: each setting that it names, and the words after that.
    settings: Vec<(Setting, String)>,
}

impl Fault {
    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Invalid, line: None, message: message.into(), settings: Vec::new() }
    }

    #[cold]
    pub(crate) fn at(line: usize, message: impl Into<String>) -> Self {
        Self::new(message).on(line)
    }

    pub(crate) fn on(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Goes on with a setting, in the caller's words for it, and then with `after`.
    #[cold]
    pub(crate) fn naming(mut self, setting: Setting, after: &str) -> Self {
        self.settings.push((setting, after.to_owned()));
        self
    }

    /// Goes on with the setting that passes over a column, and then with `after`.
    pub(crate) fn ignoring(self, header: &str, after: &str) -> Self {
        self.naming(Setting::IgnoredColumn(header.to_owned()), after)
    }
}

impl From<ProblemError> for Fault {
    fn from(error: ProblemError) -> Self {
        use ProblemError::{Empty, Loop, RepeatedName};
        let fault = Self::new(error.to_string());
        match error {
            Empty | Loop { .. } | RepeatedName { .. } => fault,
            _ => fault.of_kind(ErrorKind::TooLarge),
        }
    }
}

/// A [`Fault`] with a formatted message, as in `fault!(line, "...")`. A kind may come first, as in
/// `fault!(TooLarge: line, "...")`, and the line may be left out.
macro_rules! fault {
    ($kind:ident: $($rest:tt)+) => {
        $crate::error::fault!($($rest)+).of_kind($crate::ErrorKind::$kind)
    };
    ($message:literal $($values:tt)*) => {
        $crate::error::Fault::new(format!($message $($values)*))
    };
    ($line:expr, $($message:tt)+) => {
        $crate::error::Fault::at($line, format!($($message)+))
    };
}
pub(crate) use fault;

/// Returns the [`fault!`] with these arguments.
macro_rules! refuse {
    ($($fault:tt)+) => {
        return Err($crate::error::fault!($($fault)+))
    };
}
pub(crate) use refuse;

/// The file, or the part of one, that messages are about.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    /// What its lines are called.
    pub(crate) line: &'static str,
    wording: fn(&Setting) -> String,
}

impl Source {
    pub(crate) fn file(name: &str, options: &Options) -> Self {
        let wording = options.wording.unwrap_or(Setting::to_string);
        Self { name: name.to_owned(), line: "line", wording }
    }

    pub(crate) fn error(&self, fault: Fault) -> Error {
        let Fault { kind, line, mut message, settings: named } = fault;
        let mut settings = Vec::new();
        for (setting, after) in named {
            message += &((self.wording)(&setting) + &after);
            settings.push(setting);
        }
        let place = fmt::from_fn(|f| match line {
            Some(number) => write!(f, "{}, {} {number}", self.name, self.line),
            None => f.write_str(&self.name),
        });
        let message = format!("{place}: {}", crate::text::printable(&message));
        Error { kind, line, message, settings }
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
