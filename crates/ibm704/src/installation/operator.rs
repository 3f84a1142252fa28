//! The terms in which an operator deals with the units.

use std::fmt;
use std::str::FromStr;

use crate::Address;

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

/// Whether a mounted tape may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protection {
    /// Selecting it for writing stops the machine.
    ReadOnly,
    /// Writing erases everything from that point on.
    Writable,
}

/// One of the ten 727 tape units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TapeUnit(u8);

/// A number that no tape unit has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the tape units are numbered 1 to 10")]
pub struct NoSuchTapeUnit;

impl TapeUnit {
    /// The unit that Load Tape reads.
    pub const FIRST: Self = Self(1);
    pub(super) const COUNT: usize = 10;

    /// Unit 1 to 10.
    pub const fn new(number: u8) -> Result<Self, NoSuchTapeUnit> {
        if matches!(number, 1..=10) { Ok(Self(number)) } else { Err(NoSuchTapeUnit) }
    }

    /// The number, from 1.
    pub const fn number(self) -> u8 {
        self.0
    }

    /// The unit that an address selects, in either mode.
    pub(super) fn at(address: Address) -> Option<Self> {
        Self::new(address.get() as u8 & 0o17).ok().filter(|_| address.get() & !0o37 == 0o200)
    }

    pub(super) fn index(self) -> usize {
        usize::from(self.0 - 1)
    }
}

impl FromStr for TapeUnit {
    type Err = NoSuchTapeUnit;

    fn from_str(number: &str) -> Result<Self, NoSuchTapeUnit> {
        Self::new(number.trim().parse().map_err(|_| NoSuchTapeUnit)?)
    }
}

/// The number, in decimal.
impl fmt::Display for TapeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
