//! The random stream, in the form that a 64-bit machine steps most quickly.

use crate::Stream;

/// A [`Stream`] with its 35 bits at the top of a word, so that a product drops the rest unaided.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Draws(u64);

const SPARE_BITS: u32 = 64 - 35;

impl Draws {
    #[inline]
    pub(super) fn new(seed: u64, sample: u64) -> Self {
        Self::from_state(Stream::new(seed, sample).state())
    }

    /// Ignores all but the low 35 bits.
    pub(super) fn from_state(state: u64) -> Self {
        Self(state << SPARE_BITS)
    }

    pub(super) fn state(self) -> u64 {
        self.0 >> SPARE_BITS
    }

    /// As [`Stream::below`].
    #[inline(always)]
    pub(super) fn below(&mut self, count: usize) -> usize {
        let multiplier = (count as u64) << 18 | Stream::EXCESS;
        loop {
            let product = u128::from(self.0) * u128::from(multiplier);
            self.0 = product as u64;
            let drawn = (product >> (64 + 18)) as usize;
            if drawn < count {
                return drawn;
            }
            std::hint::cold_path();
            assert!(count > 0, "there is nothing to draw from");
        }
    }

    /// The place of the node selected from narrowed candidates, of which a lone one needs no draw.
    #[inline(always)]
    pub(super) fn among(&mut self, candidates: usize) -> usize {
        if candidates == 1 { 0 } else { self.below(candidates) }
    }

    /// As [`Stream::toss`], for a bias strictly between 0 and 1.
    #[inline(always)]
    pub(super) fn toss(&mut self, threshold: u64) -> bool {
        let heads = self.state() < threshold;
        self.0 = self.0.wrapping_mul(Stream::STIR);
        heads
    }
}
