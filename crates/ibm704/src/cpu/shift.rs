//! The six shifts.

use super::Registers;
use crate::{Accumulator, Op, Word};

impl Registers {
    /// Returns the cycles taken beyond the first two: the shifter moves twelve places in each.
    #[inline]
    pub(crate) fn shift(&mut self, op: Op, places: u8) -> u64 {
        let count = u32::from(places);
        let Self { ac, mq, .. } = *self;
        match op {
            Op::Als => _ = self.shift_left(0, 0, count),
            Op::Ars => self.ac.magnitude = ac.magnitude.unbounded_shr(count),
            Op::Lls => {
                self.ac.negative = mq.is_negative();
                self.mq =
                    Word::signed(mq.is_negative(), self.shift_left(mq.magnitude(), 35, count));
            }
            Op::Lgl => self.mq = Word::new(self.shift_left(mq.bits(), 36, count)),
            Op::Lrs => {
                let joined = u128::from(ac.magnitude) << 35 | u128::from(mq.magnitude());
                let shifted = joined.unbounded_shr(count);
                self.ac.magnitude = (shifted >> 35) as u64;
                self.mq = Word::signed(ac.negative, shifted as u64);
            }
            _ => self.mq = Word::new(mq.bits() << (count % 36) | mq.bits() >> (36 - count % 36)),
        }
        (u64::from(places) + 2) / 12
    }

    /// Shifts the AC with `low`, of `width` bits, to its right, and returns the new low bits.
    ///
    /// A one that moves from bit 1 into P is an overflow.
    #[inline]
    fn shift_left(&mut self, low: u64, width: u32, count: u32) -> u64 {
        let joined = |high: u64| u128::from(high) << width | u128::from(low);
        let below_p = joined(self.ac.magnitude & Word::MAX_MAGNITUDE);
        self.ac_overflow |= below_p >> (35 + width).saturating_sub(count) != 0;
        let shifted = joined(self.ac.magnitude).unbounded_shl(count);
        self.ac = Accumulator::new(self.ac.negative, (shifted >> width) as u64);
        shifted as u64
    }
}
