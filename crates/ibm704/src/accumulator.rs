//! The accumulator, which is two bits wider than a word.

use std::fmt;

use crate::Word;

/// The AC: a sign, the overflow bits Q and P, and bits 1-35.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Accumulator {
    pub(crate) negative: bool,
    pub(crate) magnitude: u64,
}

impl Accumulator {
    /// Bit P.
    pub(crate) const P: u64 = 1 << 35;
    /// Bits Q, P and 1-35.
    pub(crate) const MAGNITUDE: u64 = (1 << 37) - 1;

    /// The AC with this sign, and the low 37 bits of the magnitude in Q, P and 1-35.
    pub const fn new(negative: bool, magnitude: u64) -> Self {
        Self { negative, magnitude: magnitude & Self::MAGNITUDE }
    }

    /// Whether the sign is minus, as it is in minus zero.
    pub const fn is_negative(self) -> bool {
        self.negative
    }

    /// Bits Q, P and 1-35.
    pub const fn magnitude(self) -> u64 {
        self.magnitude
    }

    /// The AC as an integer, Q and P included. Both zeros give 0.
    pub const fn value(self) -> i64 {
        if self.negative { -(self.magnitude as i64) } else { self.magnitude as i64 }
    }

    /// Bits S and 1-35, which `STO` stores.
    pub const fn word(self) -> Word {
        Word::signed(self.negative, self.magnitude)
    }

    /// Bits P and 1-35, which `SLW` stores.
    pub const fn logical_word(self) -> Word {
        Word::new(self.magnitude)
    }

    /// A number that orders values as `CAS` and `TLQ` do, with minus zero just below plus zero.
    pub(crate) const fn rank(self) -> i64 {
        self.value() - self.negative as i64
    }
}

/// The AC as `CLA` leaves it.
impl From<Word> for Accumulator {
    fn from(word: Word) -> Self {
        Self { negative: word.is_negative(), magnitude: word.magnitude() }
    }
}

/// The sign and thirteen octal digits, of which the first is Q.
impl fmt::Display for Accumulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:013o}", if self.negative { '-' } else { '+' }, self.magnitude)
    }
}

impl fmt::Debug for Accumulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
