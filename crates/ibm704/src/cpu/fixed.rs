//! Fixed-point arithmetic.

use super::Registers;
use crate::{Accumulator, Op, Word};

const DIVIDE_CYCLES: u64 = 20;

impl Registers {
    /// A zero sum keeps the sign of the AC. A carry out of bit 1 is an overflow.
    pub(crate) fn add(&mut self, y: Word) {
        let (ac, addend) = (self.ac, y.magnitude());
        if ac.negative == y.is_negative() {
            self.raise_magnitude(addend);
        } else {
            let negative = ac.negative != (addend > ac.magnitude);
            self.ac = Accumulator::new(negative, ac.magnitude.abs_diff(addend));
        }
    }

    fn raise_magnitude(&mut self, by: u64) {
        let sum = self.ac.magnitude + by;
        self.ac_overflow |= (sum ^ self.ac.magnitude) & Accumulator::P != 0;
        self.ac = Accumulator::new(self.ac.negative, sum);
    }

    /// `ACL` adds in bits P-35, and a carry out of P comes round into bit 35.
    pub(crate) fn add_and_carry(&mut self, y: Word) {
        let logical = self.ac.logical_word().bits();
        let sum = logical + y.bits();
        self.ac.magnitude = (self.ac.magnitude - logical) | Word::new(sum + (sum >> 36)).bits();
    }

    /// The 70-bit product of the MQ and `y` fills the AC and MQ, and both take its sign.
    pub(crate) fn multiply(&mut self, y: Word) {
        let negative = self.mq.is_negative() != y.is_negative();
        let product = u128::from(self.mq.magnitude()) * u128::from(y.magnitude());
        self.ac = Accumulator::new(negative, (product >> 35) as u64);
        self.mq = Word::signed(negative, product as u64);
    }

    /// `RND` raises the magnitude of the AC by bit 1 of the MQ.
    pub(crate) fn round(&mut self) {
        self.raise_magnitude(self.mq.magnitude() >> 34);
    }

    /// Leaves the quotient in the MQ and the remainder in the AC.
    ///
    /// Returns the extra cycles taken, or `None` for a divide check.
    pub(crate) fn divide(&mut self, y: Word) -> Option<u64> {
        let negative = self.ac.negative != y.is_negative();
        if y.magnitude() <= self.ac.magnitude {
            self.mq = Word::signed(negative, self.mq.magnitude());
            self.divide_check = true;
            return None;
        }
        let dividend = u128::from(self.ac.magnitude) << 35 | u128::from(self.mq.magnitude());
        let divisor = u128::from(y.magnitude());
        self.mq = Word::signed(negative, (dividend / divisor) as u64);
        self.ac.magnitude = (dividend % divisor) as u64;
        Some(DIVIDE_CYCLES - Op::Dvp.cycles())
    }
}
