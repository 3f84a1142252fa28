//! Why the 704 cannot, or did not, schedule a problem.

use ibm704::Stop;

/// Why there is no result from the 704.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The table and the program do not fit in core.
    #[error(
        "{nodes} nodes need {words} words of core, and the 704's limit is 32768; \
         use schedule or sample with --engine native, which has no such limit"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The problem's nodes.
        nodes: usize,
        /// The words that it needs.
        words: usize,
    },
    /// A number does not fit in a word.
    #[error(
        "{what} {value}, which could overflow a 704 word (the limit is {limit}); \
         use schedule or sample with --engine native, which has 64 bits"
    )]
    #[non_exhaustive]
    Overflow {
        /// Which number, as the start of a sentence.
        what: &'static str,
        /// Its value, in the input's units.
        value: String,
        /// The greatest value that fits.
        limit: String,
    },
    /// A job deck cannot take this many samples.
    #[error("a job takes from 1 to {} samples; change --samples", crate::job::MAX_SAMPLES)]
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
}

impl Error {
    /// Whether the problem is beyond the 704, which the native engine would cure.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::TooLarge { .. } | Self::Overflow { .. })
    }
}
