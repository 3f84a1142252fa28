//! A vector in whatever every CPU of the build's target has: SSE2, Neon, or nothing at all.

use wide::u16x32;

use super::{Kernel, Row, Table, Vector};

pub(super) fn run(kernel: impl Kernel) {
    kernel.run::<Wide>();
}

#[derive(Clone, Copy)]
struct Wide(u16x32);

macro_rules! operations {
    ($($name:ident($a:ident, $b:ident) = $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            Self($result)
        }
    )*};
}

impl Vector for Wide {
    /// Each lane is all ones or all zeros.
    type Mask = u16x32;

    const MAX_BLENDED: usize = 16;

    operations! {
        add(a, b) = a + b;
        saturating_add(a, b) = a.saturating_add(b);
        sub(a, b) = a - b;
        mul_low(a, b) = a * b;
        mul_high(a, b) = a.mul_keep_high(b);
        min(a, b) = a.min(b);
        max(a, b) = a.max(b);
        and(a, b) = a & b;
        or(a, b) = a | b;
    }

    #[inline(always)]
    fn splat(value: u16) -> Self {
        Self(u16x32::splat(value))
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        Self(u16x32::from_array(row.0))
    }

    #[inline(always)]
    fn row(self) -> Row {
        Row(self.0.to_array())
    }

    #[inline(always)]
    fn equals(self, other: Self) -> u16x32 {
        self.0.simd_eq(other.0)
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> u16x32 {
        self.0.saturating_sub(other.0).simd_eq(u16x32::splat(0))
    }

    #[inline(always)]
    fn any(mask: u16x32) -> bool {
        mask.any()
    }

    #[inline(always)]
    fn bits(mask: u16x32) -> u32 {
        mask.to_bitmask()
    }

    #[inline(always)]
    fn select(mask: u16x32, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0))
    }

    #[inline(always)]
    fn count(self, mask: u16x32) -> Self {
        Self(self.0 - mask)
    }

    #[inline(always)]
    fn only(self, mask: u16x32) -> Self {
        Self(self.0 & mask)
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> (Self, Self) {
        let (tags, values) = table.gather(self.row());
        (Self::load(&tags), Self::load(&values))
    }
}
