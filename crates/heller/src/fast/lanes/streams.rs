//! A random stream in every lane.

use crate::Stream;
use crate::fast::vector::{LANES, Row, Vector};

/// Each lane's 35-bit state in three 16-bit limbs, the lowest first. Of the last, only three bits
/// mean anything.
#[derive(Clone, Copy)]
pub(super) struct Streams<V>([V; 3]);

fn limbs(number: u64) -> [u16; 3] {
    [number as u16, (number >> 16) as u16, (number >> 32) as u16]
}

fn set_lane(states: &mut [Row; 3], lane: usize, stream: &Stream) {
    [states[0][lane], states[1][lane], states[2][lane]] = limbs(stream.state());
}

impl<V: Vector> Streams<V> {
    /// The streams of the samples from `first` on.
    #[inline(always)]
    pub(super) fn new(seed: u64, first: u64) -> Self {
        let mut states = [Row::default(); 3];
        for lane in 0..LANES {
            set_lane(&mut states, lane, &Stream::new(seed, first + lane as u64));
        }
        Self::load(&states)
    }

    #[inline(always)]
    fn load([low, middle, top]: &[Row; 3]) -> Self {
        Self([V::load(low), V::load(middle), V::load(top)])
    }

    #[inline(always)]
    fn splat(number: u64) -> [V; 3] {
        let [low, middle, top] = limbs(number);
        [V::splat(low), V::splat(middle), V::splat(top)]
    }

    /// Long multiplication, keeping three limbs.
    #[inline(always)]
    fn multiply(&mut self, [a, b, c]: [V; 3]) {
        let [low, middle, top] = self.0;
        let (first, second) = (middle.mul_low(a), low.mul_low(b));
        let part = low.mul_high(a).add(first);
        let sum = part.add(second);
        let uncarried = V::splat(0).count(first.at_most(part)).count(second.at_most(sum));
        let products = (top.mul_low(a).add(middle.mul_low(b)).add(low.mul_low(c)))
            .add(middle.mul_high(a).add(low.mul_high(b)));
        self.0 = [low.mul_low(a), sum, products.add(V::splat(2)).sub(uncarried)];
    }

    /// As [`Stream::below`], for counts below 2^14.
    #[inline(always)]
    pub(super) fn below(&mut self, count: V) -> V {
        // The top 16 bits of the state nearly always settle the draw. The other bits add less than
        // `count` to the fraction that is left over, and the excess a quarter of itself.
        let [low, middle, top] = self.0;
        let leading = top.mul_low(V::splat(1 << 13)).or(middle.mul_high(V::splat(1 << 13)));
        let unsafe_from = V::splat(u16::MAX - Stream::EXCESS.div_ceil(4) as u16).sub(count);
        if V::any(unsafe_from.at_most(leading.mul_low(count))) {
            let mut states = [low.row(), middle.row(), top.row()];
            let drawn = below_exactly(&mut states, count.row());
            *self = Self::load(&states);
            return V::load(&drawn);
        }
        self.multiply([V::splat(Stream::EXCESS as u16), count.mul_low(V::splat(4)), V::splat(0)]);
        leading.mul_high(count)
    }

    /// As [`below`](Self::below), but lanes that are `excused`, whose count must be 1, do not draw.
    #[inline(always)]
    pub(super) fn below_unless(&mut self, excused: V::Mask, count: V) -> V {
        let before = self.0;
        let drawn = self.below(count);
        for (limb, before) in self.0.iter_mut().zip(before) {
            *limb = V::select(excused, before, *limb);
        }
        drawn
    }

    /// Where the coin says rule (a), for a bias strictly between 0 and 1.
    #[inline(always)]
    pub(super) fn tails(&mut self, threshold: u64) -> V::Mask {
        let ([low, middle, top], [a, b, c]) = (self.0, Self::splat(threshold));
        let top = top.and(V::splat(7));
        let lower_limbs = b.at_most(middle) & (!b.equals(middle) | a.at_most(low));
        self.multiply(Self::splat(Stream::STIR));
        c.at_most(top) & (!c.equals(top) | lower_limbs)
    }
}

/// Draws a lane at a time, when some lane's draw is close to a boundary or void.
#[cold]
fn below_exactly(states: &mut [Row; 3], mut counts: Row) -> Row {
    for lane in 0..LANES {
        let state = states.iter().rev().fold(0, |state, limb| state << 16 | u64::from(limb[lane]));
        let mut stream = Stream::from_state(state);
        counts[lane] = stream.below(counts[lane].into()) as u16;
        set_lane(states, lane, &stream);
    }
    counts
}
