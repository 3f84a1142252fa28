//! What the units have in common.

use std::time::Duration;

use super::TapeUnit;
use super::printer::MAX_LINES;
use super::unit::Unit;
use crate::media::{Deck, TapeFull};
use crate::{Address, Clock, Copied, Word};

/// A unit that has been selected for a record. Selection differs from unit to unit.
pub(super) trait Device {
    /// Moves a word, after waiting for its turn.
    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble>;

    /// Ends the record, and returns when the last of it will have passed.
    fn disconnect(&mut self) -> Duration;

    /// The time after which a real unit would have given up on the next copy.
    fn deadline(&self) -> Option<Duration>;
}

/// What the operator must supply before the machine can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// More cards in the reader.
    Cards,
    /// A tape on this unit, to be read or moved.
    Tape(TapeUnit),
    /// A tape on this unit that may be written.
    WritableTape(TapeUnit),
}

/// Why a unit refuses an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Trouble {
    #[error("waiting for the card reader, which has no cards")]
    NoCards,
    #[error("waiting for the card reader, which has read all {0} cards and given its end of file")]
    CardsUsed(usize),
    #[error("waiting for tape {unit}, which is not mounted")]
    NotMounted { unit: TapeUnit, to_write: bool },
    #[error("waiting to write on tape {0}, which is write-protected")]
    Protected(TapeUnit),
    #[error("tape {0} is blank, so there is nothing to read")]
    BlankTape(TapeUnit),
    #[error(
        "reading tape {0} past its last record, number {1}; it may lack a tape mark or a rewind"
    )]
    PastEnd(TapeUnit, usize),
    #[error("tape {0} is full, as {1}; the program may be writing in an endless loop")]
    TapeFull(TapeUnit, TapeFull),
    #[error(
        "the punch has reached its limit of {} cards; the program may be in an endless loop",
        Deck::MAX_CARDS
    )]
    StackerFull,
    #[error(
        "the printer has reached its limit of {MAX_LINES} lines; the program may be in an endless loop"
    )]
    OutOfPaper,
    #[error("read-write check: no unit is selected; a copy needs an RDS or WRS before it")]
    NotSelected,
    #[error(
        "read-write check: {0} has reached the end of its record or file; select it again for the next"
    )]
    Disconnected(Unit),
    #[error("no drum is selected; LDA needs an RDR or WDR before it")]
    NoDrum,
    #[error(
        "no unit has address {0}; tapes are 201-212 (BCD) and 221-232 (binary), drums 301-310, \
         the reader 321, the punch 341 and the printer 361"
    )]
    NoSuchUnit(Address),
    #[error("{0} cannot be {1}")]
    Unable(Unit, &'static str),
    #[error("this installation has no {0}")]
    NotFitted(&'static str),
}

impl Trouble {
    pub(super) fn need(self) -> Option<Need> {
        match self {
            Self::NoCards | Self::CardsUsed(_) => Some(Need::Cards),
            Self::NotMounted { unit, to_write: false } => Some(Need::Tape(unit)),
            Self::NotMounted { unit, .. } | Self::Protected(unit) => Some(Need::WritableTape(unit)),
            _ => None,
        }
    }
}
