//! Addresses that index tables without a check.

use crate::{Address, CoreSize};

/// An [`Address`] widened to the host's word. It is always below 32K.
#[derive(Clone, Copy, Default)]
pub(super) struct Location(usize);

impl Location {
    const LIMIT: usize = CoreSize::K32.words();

    /// The location as an index, which the compiler knows to be within any table of 32K entries.
    ///
    /// A mask here would be safe, but it lengthens the path to every operand, and that path is
    /// what limits the engine's speed.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn index(self) -> usize {
        // SAFETY: the field is private to this file, where every location is made from an
        // `Address`, which has 15 bits, or is masked to no more than that.
        unsafe { std::hint::assert_unchecked(self.0 < Self::LIMIT) };
        self.0
    }

    /// The location this many words on, wrapping at 32K.
    #[inline(always)]
    pub(super) fn plus(self, words: usize) -> Self {
        Self((self.0 + words) % Self::LIMIT)
    }

    /// The location with those of `bits` that are also set in this one.
    #[inline(always)]
    pub(super) fn masking(self, bits: u64) -> Self {
        Self(self.0 & bits as usize)
    }

    /// The location as the value of a field or an index register.
    #[inline(always)]
    pub(super) fn bits(self) -> u64 {
        self.index() as u64
    }

    #[inline(always)]
    pub(super) fn address(self) -> Address {
        Address::new(self.index() as u16)
    }
}

impl From<Address> for Location {
    #[inline(always)]
    fn from(address: Address) -> Self {
        Self(address.get().into())
    }
}
