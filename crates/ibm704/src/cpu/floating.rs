//! Floating-point arithmetic.
//!
//! A floating word is a sign, a characteristic of 8 bits (the exponent plus 128) and a fraction of
//! 27. Results are double: the MQ holds the low part, with a characteristic 27 less than the AC's.

use super::Registers;
use crate::{Accumulator, Op, Word};

const FRACTION_BITS: u32 = 27;
const FRACTION: u64 = (1 << FRACTION_BITS) - 1;
const BIAS: i32 = 128;
const DIVIDE_CYCLES: u64 = 18;

/// A floating number taken apart. The characteristic may be out of range.
#[derive(Clone, Copy)]
struct Float {
    negative: bool,
    characteristic: i32,
    fraction: u64,
}

impl Float {
    fn of(word: Word) -> Self {
        Self {
            negative: word.is_negative(),
            characteristic: (word.magnitude() >> FRACTION_BITS) as i32,
            fraction: word.bits() & FRACTION,
        }
    }

    fn zero(negative: bool) -> Self {
        Self { negative, characteristic: 0, fraction: 0 }
    }

    /// The part that goes in the MQ below this one.
    fn low_part(self, negative: bool, fraction: u64) -> Self {
        Self { negative, characteristic: self.characteristic - FRACTION_BITS as i32, fraction }
    }

    fn is_out_of_range(self) -> bool {
        !(0..256).contains(&self.characteristic)
    }

    /// A characteristic out of range runs on, in two's complement, into the bits above it.
    fn magnitude(self) -> u64 {
        (self.characteristic as u64) << FRACTION_BITS | self.fraction
    }
}

impl Registers {
    fn set_floating_ac(&mut self, value: Float) {
        self.ac = Accumulator::new(value.negative, value.magnitude());
        self.ac_overflow |= value.is_out_of_range();
    }

    fn set_floating_mq(&mut self, value: Float) {
        self.mq = Word::signed(value.negative, value.magnitude());
        self.mq_overflow |= value.is_out_of_range();
    }

    /// Returns the extra cycles taken.
    pub(crate) fn floating_add(&mut self, y: Word, normalise: bool) -> u64 {
        let (ac, y) = (Float::of(self.ac.word()), Float::of(y));
        let (small, large) = if ac.characteristic <= y.characteristic { (ac, y) } else { (y, ac) };
        let distance = (large.characteristic - small.characteristic) as u32;
        let aligned = (small.fraction << FRACTION_BITS).unbounded_shr(distance);
        let (high, mut low) = (aligned >> FRACTION_BITS, aligned & FRACTION);

        // Only the high parts are added. The MQ keeps the sign of the operand that was shifted.
        let mut sum = Float { characteristic: large.characteristic, ..small };
        if small.negative == large.negative {
            sum.fraction = high + large.fraction;
        } else {
            sum.fraction = high.abs_diff(large.fraction);
            sum.negative ^= large.fraction > high;
        }
        if sum.fraction > FRACTION {
            low = (sum.fraction & 1) << (FRACTION_BITS - 1) | low >> 1;
            sum.fraction >>= 1;
            sum.characteristic += 1;
        }

        let mut extra_cycles = u64::from(distance / 12);
        if normalise && sum.fraction == 0 {
            self.set_floating_ac(Float::zero(sum.negative));
            self.set_floating_mq(Float { fraction: low, ..Float::zero(small.negative) });
            return extra_cycles;
        }
        if normalise {
            let places = sum.fraction.leading_zeros() - (64 - FRACTION_BITS);
            let joined = (sum.fraction << FRACTION_BITS | low) << places;
            (sum.fraction, low) = (joined >> FRACTION_BITS, joined & FRACTION);
            sum.characteristic -= places as i32;
            extra_cycles += 1 + u64::from(places / 4);
        }
        self.set_floating_ac(sum);
        self.set_floating_mq(sum.low_part(small.negative, low));
        extra_cycles
    }

    pub(crate) fn floating_multiply(&mut self, y: Word, normalise: bool) {
        let (mq, multiplicand) = (Float::of(self.mq), Float::of(y));
        let negative = mq.negative != multiplicand.negative;
        let mut product = mq.fraction * multiplicand.fraction;
        let mut characteristic = mq.characteristic + multiplicand.characteristic - BIAS;
        if normalise && product >> (2 * FRACTION_BITS - 1) == 0 {
            product <<= 1;
            characteristic -= 1;
        }
        let high = Float { negative, characteristic, fraction: product >> FRACTION_BITS };
        if y == Word::ZERO || normalise && high.fraction == 0 {
            self.set_floating_ac(Float::zero(negative));
            self.set_floating_mq(Float { fraction: product, ..Float::zero(negative) });
        } else {
            self.set_floating_ac(high);
            self.set_floating_mq(high.low_part(negative, product & FRACTION));
        }
    }

    /// Leaves the quotient in the MQ and the remainder in the AC.
    ///
    /// Returns the extra cycles taken, or `None` for a divide check.
    pub(crate) fn floating_divide(&mut self, y: Word) -> Option<u64> {
        let (mut dividend, divisor) = (Float::of(self.ac.word()), Float::of(y));
        let negative = dividend.negative != divisor.negative;
        self.set_floating_mq(Float::zero(negative));
        if dividend.fraction >= 2 * divisor.fraction {
            self.divide_check = true;
            return None;
        }
        if dividend.fraction == 0 {
            self.set_floating_ac(Float::zero(dividend.negative));
            return Some(0);
        }
        let mut numerator = dividend.fraction << FRACTION_BITS;
        if dividend.fraction >= divisor.fraction {
            numerator >>= 1;
            dividend.characteristic += 1;
        }
        let characteristic = dividend.characteristic - divisor.characteristic + BIAS;
        let fraction = numerator / divisor.fraction;
        self.set_floating_mq(Float { negative, characteristic, fraction });
        self.set_floating_ac(dividend.low_part(dividend.negative, numerator % divisor.fraction));
        Some(DIVIDE_CYCLES - Op::Fdp.cycles())
    }
}
