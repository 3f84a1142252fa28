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

    /// Gives this fraction the weight of the 27 bits that follow those of `high`.
    fn place_below(&mut self, high: Self) {
        self.characteristic = high.characteristic - FRACTION_BITS as i32;
    }

    /// The number, of the same sign, whose fraction follows this one's.
    fn low_part(self, fraction: u64) -> Self {
        let mut low = Self { fraction, ..self };
        low.place_below(self);
        low
    }

    fn absorb_carry(&mut self) {
        if self.fraction > FRACTION {
            self.fraction >>= 1;
            self.characteristic += 1;
        }
    }

    /// The machine looks only at the characteristic's bit in position P.
    fn is_out_of_range(self) -> bool {
        self.characteristic & 0o400 != 0
    }

    /// A characteristic out of range runs on, in two's complement, into the bits above it.
    fn magnitude(self) -> u64 {
        (self.characteristic as u64) << FRACTION_BITS | self.fraction
    }
}

/// Shifts a non-zero sum left until its first bit is a one, and returns the number of places.
///
/// A low part of the other sign is to be subtracted. So the sum lends it one unit, takes in its
/// bits inverted, and gets the unit back at the end.
fn normalise_sum(sum: &mut Float, low: &mut Float) -> u64 {
    let loan = u64::from(sum.negative != low.negative);
    let mut places = 0;
    sum.fraction -= loan;
    while sum.fraction >> (FRACTION_BITS - 1) == 0 {
        sum.fraction = sum.fraction << 1 | (low.fraction >> (FRACTION_BITS - 1) ^ loan);
        low.fraction = low.fraction << 1 & FRACTION;
        sum.characteristic -= 1;
        places += 1;
    }
    low.place_below(*sum);
    sum.fraction += loan;
    sum.absorb_carry();
    places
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
        let (mut ac, y) = (Float::of(self.ac.word()), Float::of(y));
        // Q and P count as part of the characteristic in this comparison. Then P passes through the
        // sign's position, and Q is lost.
        ac.negative |= self.ac.magnitude & Accumulator::P != 0;
        let exchange = self.ac.magnitude >> FRACTION_BITS > y.characteristic as u64;
        let (shifted, kept) = if exchange { (y, ac) } else { (ac, y) };
        let distance = u32::from((kept.characteristic - shifted.characteristic) as u8);
        let aligned = (shifted.fraction << FRACTION_BITS).unbounded_shr(distance);
        let high = aligned >> FRACTION_BITS;
        let aligning_cycles = u64::from(distance / 12);

        // Only the high parts are added: the MQ keeps its sign, and borrows nothing from the AC.
        let mut low = Float { fraction: aligned & FRACTION, ..Float::zero(shifted.negative) };
        let mut sum = Float { characteristic: kept.characteristic, ..shifted };
        if shifted.negative == kept.negative {
            sum.fraction = high + kept.fraction;
        } else {
            sum.fraction = high.abs_diff(kept.fraction);
            sum.negative ^= kept.fraction > high;
        }
        if sum.fraction > FRACTION {
            low.fraction = (sum.fraction & 1) << (FRACTION_BITS - 1) | low.fraction >> 1;
            sum.absorb_carry();
        }

        let mut normalising_cycles = 0;
        if !normalise {
            low.place_below(sum);
        } else if sum.fraction == 0 {
            sum.characteristic = 0;
        } else {
            normalising_cycles = 1 + normalise_sum(&mut sum, &mut low) / 4;
        }
        self.set_floating_ac(sum);
        self.set_floating_mq(low);
        aligning_cycles + normalising_cycles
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
        if normalise && high.fraction == 0 {
            self.set_floating_ac(Float::zero(negative));
            self.set_floating_mq(Float { fraction: product, ..Float::zero(negative) });
        } else {
            self.set_floating_ac(high);
            self.set_floating_mq(high.low_part(product & FRACTION));
        }
    }

    /// Leaves the quotient in the MQ and the remainder in the AC.
    ///
    /// Returns the extra cycles taken, or `None` for a divide check.
    pub(crate) fn floating_divide(&mut self, y: Word) -> Option<u64> {
        let (mut dividend, divisor) = (Float::of(self.ac.word()), Float::of(y));
        // Q and P are the top of the dividend's characteristic.
        dividend.characteristic = (self.ac.magnitude >> FRACTION_BITS) as i32;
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
        self.set_floating_ac(dividend.low_part(numerator % divisor.fraction));
        Some(DIVIDE_CYCLES - Op::Fdp.cycles())
    }
}
