//! The units, and the addresses that select them.

use std::fmt;
use std::str::FromStr;

use crate::Address;
use crate::media::Mode;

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

/// What a select instruction addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Crt,
    Tape(TapeUnit, Mode),
    /// Counted from 0.
    Drum(usize),
    Reader,
    /// `IOD`, which selects nothing and so waits for whatever was selected.
    Delay,
    Punch,
    Printer,
}

impl Unit {
    pub(super) fn at(address: Address) -> Option<Self> {
        let number = (address.get() & 0o17) as u8;
        Some(match address.get() {
            0o030 => Self::Crt,
            0o201..=0o212 => Self::Tape(TapeUnit(number), Mode::Bcd),
            0o221..=0o232 => Self::Tape(TapeUnit(number), Mode::Binary),
            0o301..=0o310 => Self::Drum(usize::from(number - 1)),
            0o321 => Self::Reader,
            0o333 => Self::Delay,
            0o341 => Self::Punch,
            0o361 => Self::Printer,
            _ => return None,
        })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crt => write!(f, "the CRT"),
            Self::Tape(unit, _) => write!(f, "tape {unit}"),
            Self::Drum(index) => write!(f, "drum {}", index + 1),
            Self::Reader => write!(f, "the card reader"),
            Self::Delay => write!(f, "the in-out delay"),
            Self::Punch => write!(f, "the card punch"),
            Self::Printer => write!(f, "the printer"),
        }
    }
}
