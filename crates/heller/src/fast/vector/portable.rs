//! A vector in whatever every CPU of the build's target has: SSE2, Neon, or nothing at all.

use wide::{u16x8, u16x32};

use super::{Row, Vector};

impl Vector for u16x32 {
    /// Each lane is all ones or all zeros.
    type Mask = Self;

    const MAX_BLENDED: usize = 16;

    inlined! {
        fn splat(value: u16) -> Self { u16x32::splat(value) }
        fn load(row: &Row) -> Self { Self::new(row.0) }
        fn row(self) -> Row { Row(self.to_array()) }
        fn add(self, other: Self) -> Self { self + other }
        fn saturating_add(self, other: Self) -> Self { u16x32::saturating_add(self, other) }
        fn sub(self, other: Self) -> Self { self - other }
        fn mul_low(self, other: Self) -> Self { self * other }
        fn min(self, other: Self) -> Self { u16x32::min(self, other) }
        fn max(self, other: Self) -> Self { u16x32::max(self, other) }
        fn and(self, other: Self) -> Self { self & other }
        fn or(self, other: Self) -> Self { self | other }
        fn equals(self, other: Self) -> Self { self.simd_eq(other) }
        fn at_most(self, other: Self) -> Self { self.saturating_sub(other).simd_eq(Self::splat(0)) }
        fn any(mask: Self) -> bool { mask.to_bitmask() != 0 }
        fn bits(mask: Self) -> u32 { mask.to_bitmask() }
        fn select(mask: Self, yes: Self, no: Self) -> Self { mask.blend(yes, no) }
        fn count(self, mask: Self) -> Self { self - mask }
        fn only(self, mask: Self) -> Self { self & mask }
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        let (mut lanes, others) = (self.to_array(), other.to_array());
        for (eight, &by) in lanes.as_chunks_mut().0.iter_mut().zip(others.as_chunks().0) {
            *eight = u16x8::new(*eight).mul_keep_high(u16x8::new(by)).to_array();
        }
        Self::new(lanes)
    }
}
