//! The 36-bit word and the 15-bit address.

use std::fmt;

/// A 36-bit word: a sign, which the manuals call bit S, and a magnitude in bits 1-35.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word(u64);

impl Word {
    /// Plus zero.
    pub const ZERO: Self = Self(0);
    /// The greatest magnitude that a word holds.
    pub const MAX_MAGNITUDE: u64 = (1 << 35) - 1;

    /// The word with the low 36 of these bits.
    pub const fn new(bits: u64) -> Self {
        Self(bits & ((1 << 36) - 1))
    }

    /// The word with this sign and the low 35 bits of the magnitude.
    pub const fn signed(negative: bool, magnitude: u64) -> Self {
        Self((negative as u64) << 35 | magnitude & Self::MAX_MAGNITUDE)
    }

    /// All 36 bits, the sign highest.
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// Whether the sign is minus, as it is in minus zero.
    pub const fn is_negative(self) -> bool {
        self.0 >> 35 != 0
    }

    /// Bits 1-35.
    pub const fn magnitude(self) -> u64 {
        self.0 & Self::MAX_MAGNITUDE
    }

    /// The word as an integer. Both zeros give 0.
    pub const fn value(self) -> i64 {
        let magnitude = self.magnitude() as i64;
        if self.is_negative() { -magnitude } else { magnitude }
    }

    /// Bits 3-17.
    pub const fn decrement(self) -> u16 {
        (self.0 >> 18) as u16 & 0o77777
    }

    /// Bits 18-20, which select index registers.
    pub const fn tag(self) -> u8 {
        (self.0 >> 15) as u8 & 7
    }

    /// Bits 21-35.
    pub const fn address(self) -> Address {
        Address::new(self.0 as u16)
    }

    /// The 36-bit sum with end-around carry, as `ACL` forms it for a card's checksum.
    pub const fn add_and_carry(self, other: Self) -> Self {
        let total = self.0 + other.0;
        Self::new(total + (total >> 36))
    }
}

/// Twelve octal digits.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:012o}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A 15-bit core address.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(u16);

impl Address {
    /// The address with the low 15 of these bits.
    pub const fn new(bits: u16) -> Self {
        Self(bits & 0o77777)
    }

    /// The address as a number.
    pub const fn get(self) -> u16 {
        self.0
    }

    /// The address this many words on, wrapping.
    pub const fn plus(self, words: u16) -> Self {
        Self::new(self.0.wrapping_add(words))
    }

    /// The 704 subtracts its index registers, and the result wraps.
    pub const fn indexed(self, by: u16) -> Self {
        Self::new(self.0.wrapping_sub(by))
    }
}

/// Five octal digits.
impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:05o}", self.0)
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
