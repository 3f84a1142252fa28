//! Words as the host likes them.

use crate::{Accumulator, Word};

/// A word of core, or the AC, with its sign moved to the host's sign bit.
///
/// The magnitude stays in the low bits, with room above it for P and Q. So `CLA` is a plain copy,
/// and like-signed numbers add and compare as the host's own do.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Cell(pub(crate) u64);

impl Cell {
    pub(crate) const SIGN: u64 = 1 << 63;

    #[inline(always)]
    pub(crate) const fn is_negative(self) -> bool {
        (self.0 as i64) < 0
    }

    #[inline(always)]
    pub(crate) const fn magnitude(self) -> u64 {
        self.0 & !Self::SIGN
    }

    /// The word whose bits S and 1-35 are the low 36 of these.
    #[inline(always)]
    pub(crate) const fn of_bits(bits: u64) -> Self {
        Self(bits & Word::MAX_MAGNITUDE | bits >> 35 << 63)
    }

    /// A word's 36 bits with the sign in position P, as `CAL` loads them.
    #[inline(always)]
    pub(crate) const fn bits(self) -> u64 {
        self.0 ^ (self.0 as i64 >> 63) as u64 & (Self::SIGN | Accumulator::P)
    }

    #[inline(always)]
    pub(crate) const fn of_word(word: Word) -> Self {
        Self::of_bits(word.bits())
    }

    #[inline(always)]
    pub(crate) const fn word(self) -> Word {
        Word::signed(self.is_negative(), self.0)
    }

    #[inline(always)]
    pub(crate) const fn of_accumulator(ac: Accumulator) -> Self {
        Self(ac.magnitude() | (ac.is_negative() as u64) << 63)
    }

    #[inline(always)]
    pub(crate) const fn accumulator(self) -> Accumulator {
        Accumulator::new(self.is_negative(), self.0)
    }
}
