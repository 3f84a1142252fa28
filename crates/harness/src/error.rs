//! Why the 704 cannot, or did not, schedule a problem.

use ibm704::Stop;

/// Why there is no result from the 704.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The table and the program do not fit in core.
    #[error("{nodes} nodes need {words} words of core, and the 704's limit is 32768")]
    #[non_exhaustive]
    TooLarge {
        /// The problem's nodes.
        nodes: usize,
        /// The words that it needs.
        words: usize,
    },
    /// A number does not fit in a word.
    #[error("{what} {value}, which could overflow a 704 word (the limit is {limit})")]
    #[non_exhaustive]
    Overflow {
        /// Which number, as the start of a sentence.
        what: &'static str,
        /// Its value, in the input's units.
        value: String,
        /// The greatest value that fits.
        limit: String,
    },
    /// The problem or the plan has something that the program has no routine or column for.
    #[error("{0}")]
    Unsupported(String),
    /// A job deck cannot take this many samples.
    #[error("a job takes from 1 to {} samples", crate::job::MAX_SAMPLES)]
    SampleCount,
    /// A sample's number is beyond those that a seed has.
    #[error("samples are numbered from 0 to {}; use another seed for more", heller::Stream::SAMPLES - 1)]
    NoSuchSample,
    /// An order selects a node whose Q3 is not 0.
    #[error(
        "the order selects node `{0}`, which is not ready; list each node once, after those it waits for"
    )]
    NotReady(String),
    /// The machine did not reach the program's final halt.
    #[error("the 704 did not finish the schedule: {0}")]
    Stopped(Stop),
    /// A [`UserProgram`](crate::UserProgram) does not assemble, or lacks a name that it needs.
    #[error("{0}")]
    Contract(String),
    /// A [`UserProgram`](crate::UserProgram) looped, or stopped before it came to `DONE`.
    #[error("the program {0}")]
    Unfinished(String),
    /// A [`UserProgram`](crate::UserProgram) left a table that is no feasible schedule.
    #[error("the program spoils the table: {0}")]
    Spoiled(String),
}

impl Error {
    /// Whether the problem is beyond the 704, which the native engine would cure. The message is
    /// then the reason alone.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::TooLarge { .. } | Self::Overflow { .. } | Self::Unsupported(_))
    }
}
