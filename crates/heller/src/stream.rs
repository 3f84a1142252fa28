//! Random stream 1, which `docs/stream.md` specifies and every engine follows.

use crate::Bias;

const BITS: u32 = 35;
const MASK: u64 = (1 << BITS) - 1;

/// The random numbers of one sample: an odd 35-bit state, as the 704's MQ holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream {
    state: u64,
    redraws: u64,
}

impl Stream {
    /// The number of this specification, which results carry as `stream`.
    pub const NUMBER: u32 = 1;
    /// How many samples a seed has. Each has a starting state of its own.
    pub const SAMPLES: u64 = 1 << 34;

    /// Stirs the state when a sample starts and when a coin is tossed.
    pub(crate) const STIR: u64 = 5u64.pow(15);
    /// A draw among n multiplies by n x 2^18 + `EXCESS`. `docs/stream.md` says why.
    pub(crate) const EXCESS: u64 = 149;

    /// The stream of one sample. Sample numbers wrap at [`Self::SAMPLES`].
    pub fn new(seed: u64, sample: u64) -> Self {
        let (low, high) = (seed & 0xffff_ffff, seed >> 32);
        let mut state = (sample << 1 | 1) & MASK;
        for key in [low, high, low] {
            // With a fixed multiplier, neighbouring samples would start a fixed distance apart.
            state = state.wrapping_mul(2 * state + Self::STIR).wrapping_add(2 * key) & MASK;
            // A product carries only upward, so the top 15 bits are folded into the bottom 15.
            state = state & !0o77777 | (state + 2 * (state >> 20)) & 0o77777;
        }
        Self::from_state(state)
    }

    /// Ignores all but the low 35 bits.
    pub(crate) fn from_state(state: u64) -> Self {
        Self { state: state & MASK, redraws: 0 }
    }

    /// The state, which is odd and below 2^35.
    pub fn state(&self) -> u64 {
        self.state
    }

    /// How many draws have been void and made again.
    pub(crate) fn redraws(&self) -> u64 {
        self.redraws
    }

    /// A number below `count`, each equally likely.
    ///
    /// One multiplication both scales the state to the range and steps it. The excess that keeps
    /// the multiplier odd can give `count` itself, which is void.
    ///
    /// # Panics
    ///
    /// If `count` is zero.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        assert!(count > 0, "there is nothing to draw from");
        let multiplier = (count as u128) << 18 | u128::from(Self::EXCESS);
        loop {
            let product = u128::from(self.state) * multiplier;
            self.state = product as u64 & MASK;
            let drawn = (product >> (BITS + 18)) as usize;
            if drawn < count {
                return drawn;
            }
            self.redraws += 1;
        }
    }

    /// The place of the node selected from narrowed candidates, of which a lone one needs no draw.
    #[inline]
    pub(crate) fn among(&mut self, candidates: usize) -> usize {
        if candidates == 1 { 0 } else { self.below(candidates) }
    }

    /// Rule (c): true with probability p. At 0 and 1 the state is left alone.
    pub fn toss(&mut self, bias: Bias) -> bool {
        if bias == Bias::NEVER || bias == Bias::ALWAYS {
            return bias == Bias::ALWAYS;
        }
        let heads = self.state < bias.threshold();
        self.state = self.state.wrapping_mul(Self::STIR) & MASK;
        heads
    }
}
