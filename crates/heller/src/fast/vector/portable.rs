//! Vectors as arrays, in loops plain enough for the compiler to vectorise.

use std::ops::{BitAnd, BitOr, Not};

use super::{Kernel, LANES, Row, Table, Vector};

pub(super) fn run(kernel: impl Kernel) {
    kernel.run::<Array>();
}

/// As a mask, each lane is all ones or all zeros.
#[derive(Clone, Copy)]
struct Array([u16; LANES]);

macro_rules! lane_by_lane {
    ($($name:ident($a:ident, $b:ident) = $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(mut self, other: Self) -> Self {
            for lane in 0..LANES {
                let ($a, $b) = (self.0[lane], other.0[lane]);
                self.0[lane] = $result;
            }
            self
        }
    )*};
}

impl BitAnd for Array {
    type Output = Self;
    lane_by_lane! { bitand(a, b) = a & b; }
}

impl BitOr for Array {
    type Output = Self;
    lane_by_lane! { bitor(a, b) = a | b; }
}

impl Not for Array {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self::splat(u16::MAX).sub(self)
    }
}

impl Vector for Array {
    type Mask = Self;

    lane_by_lane! {
        add(a, b) = a.wrapping_add(b);
        saturating_add(a, b) = a.saturating_add(b);
        sub(a, b) = a.wrapping_sub(b);
        mul_low(a, b) = a.wrapping_mul(b);
        mul_high(a, b) = ((u32::from(a) * u32::from(b)) >> 16) as u16;
        min(a, b) = a.min(b);
        max(a, b) = a.max(b);
        and(a, b) = a & b;
        or(a, b) = a | b;
        equals(a, b) = u16::from(a == b).wrapping_neg();
        at_most(a, b) = u16::from(a <= b).wrapping_neg();
        count(a, mask) = a.wrapping_sub(mask);
        only(a, mask) = a & mask;
    }

    #[inline(always)]
    fn splat(value: u16) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        Self(row.0)
    }

    #[inline(always)]
    fn row(self) -> Row {
        Row(self.0)
    }

    #[inline(always)]
    fn any(mask: Self) -> bool {
        mask.0.into_iter().fold(0, BitOr::bitor) != 0
    }

    #[inline(always)]
    fn bits(mask: Self) -> u32 {
        let weighted = mask
            & Self(
                const {
                    let mut weights = [0; LANES];
                    let mut lane = 0;
                    while lane < LANES {
                        weights[lane] = 1 << (lane % 16);
                        lane += 1;
                    }
                    weights
                },
            );
        let half = |lanes: &[u16]| u32::from(lanes.iter().fold(0, BitOr::bitor));
        half(&weighted.0[..16]) | half(&weighted.0[16..]) << 16
    }

    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        yes & mask | no & !mask
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> (Self, Self) {
        let (tags, values) = table.gather(self.row());
        (Self(tags.0), Self(values.0))
    }
}
