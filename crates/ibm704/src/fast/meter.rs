//! Counts instructions and cycles with one addition.

/// Instructions left, counting down in the high bits, and cycles used, counting up in the low.
///
/// A handler's counts are constants, so the compiler folds them into one, and the sign of the sum
/// says whether to stop.
#[derive(Clone, Copy, Default)]
pub(super) struct Meter(i64);

impl Meter {
    /// Room for the longest chain of the slowest instructions, many times over.
    const CYCLE_BITS: u32 = 24;

    /// A meter that is spent once more than this many instructions have run.
    pub(super) fn granting(instructions: u64) -> Self {
        Self((instructions as i64) << Self::CYCLE_BITS)
    }

    #[inline(always)]
    pub(super) fn count_instruction(&mut self, cycles: u64) {
        self.0 += cycles as i64 - (1 << Self::CYCLE_BITS);
    }

    #[inline(always)]
    pub(super) fn count_cycles(&mut self, cycles: u64) {
        self.0 += cycles as i64;
    }

    #[inline(always)]
    pub(super) fn is_spent(self) -> bool {
        self.0 < 0
    }

    pub(super) fn instructions_since(self, start: Self) -> u64 {
        ((start.0 >> Self::CYCLE_BITS) - (self.0 >> Self::CYCLE_BITS)) as u64
    }

    pub(super) fn cycles(self) -> u64 {
        self.0 as u64 & ((1 << Self::CYCLE_BITS) - 1)
    }
}
