//! A vector as one AVX-512 register.
//!
//! SAFETY, for the whole file: [`Zmm`] is private, and only [`run`] lends it out, after checking
//! for every instruction used here. A [`Row`] and a register are both 64 bytes of plain integers.

#![allow(unsafe_code, reason = "vector instructions chosen at run time")]
#![allow(clippy::undocumented_unsafe_blocks, reason = "one argument, above, covers every block")]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Kernel, Row, Table, Vector};

pub(super) fn is_available() -> bool {
    super::avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
}

pub(super) fn run(kernel: impl Kernel) {
    #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
    fn enter(kernel: impl Kernel) {
        kernel.run::<Zmm>();
    }
    assert!(is_available());
    unsafe { enter(kernel) }
}

#[derive(Clone, Copy)]
struct Zmm(__m512i);

/// Past this many entries, a gather is quicker than a permute for every 64.
const MAX_PERMUTED: usize = 2048;

impl Vector for Zmm {
    /// A bit for each lane.
    type Mask = u32;

    const MAX_BLENDED: usize = 28;
    const HAS_MANY_REGISTERS: bool = true;

    inlined! {
        fn splat(value: u16) -> Self { Self(unsafe { _mm512_set1_epi16(value as i16) }) }
        fn load(row: &Row) -> Self { Self(unsafe { transmute::<Row, __m512i>(*row) }) }
        fn row(self) -> Row { unsafe { transmute::<__m512i, Row>(opaque(self.0)) } }
        fn add(self, b: Self) -> Self { Self(unsafe { _mm512_add_epi16(self.0, b.0) }) }
        fn saturating_add(self, b: Self) -> Self { Self(unsafe { _mm512_adds_epu16(self.0, b.0) }) }
        fn sub(self, b: Self) -> Self { Self(unsafe { _mm512_sub_epi16(self.0, b.0) }) }
        fn mul_low(self, b: Self) -> Self { Self(unsafe { _mm512_mullo_epi16(self.0, b.0) }) }
        fn mul_high(self, b: Self) -> Self { Self(unsafe { _mm512_mulhi_epu16(self.0, b.0) }) }
        fn min(self, b: Self) -> Self { Self(unsafe { _mm512_min_epu16(self.0, b.0) }) }
        fn max(self, b: Self) -> Self { Self(unsafe { _mm512_max_epu16(self.0, b.0) }) }
        fn and(self, b: Self) -> Self { Self(unsafe { _mm512_and_si512(self.0, b.0) }) }
        fn or(self, b: Self) -> Self { Self(unsafe { _mm512_or_si512(self.0, b.0) }) }
        fn equals(self, b: Self) -> u32 { unsafe { _mm512_cmpeq_epu16_mask(self.0, b.0) } }
        fn at_most(self, b: Self) -> u32 { unsafe { _mm512_cmple_epu16_mask(self.0, b.0) } }
        fn any(mask: u32) -> bool { mask != 0 }
        fn bits(mask: u32) -> u32 { mask }
        fn count(self, mask: u32) -> Self { Self::select(mask, self.add(Self::splat(1)), self) }
        fn select(mask: u32, yes: Self, no: Self) -> Self {
            Self(unsafe { _mm512_mask_blend_epi16(mask, no.0, yes.0) })
        }
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> (Self, Self) {
        if table.entries.len() > MAX_PERMUTED {
            return table.gather(self);
        }
        let (mut low, mut high, mut first) = (Self::splat(0), Self::splat(0), Self::splat(0));
        for [a, b, c, d] in &table.words {
            let reached = first.at_most(self);
            low = Self::select(reached, self.permute(a, b), low);
            if table.is_wide {
                high = Self::select(reached, self.permute(c, d), high);
            }
            first = first.add(Self::splat(64));
        }
        let value =
            unsafe { _mm512_or_si512(_mm512_srli_epi16(low.0, 8), _mm512_slli_epi16(high.0, 8)) };
        (low.and(Self::splat(0xff)), Self(value))
    }
}

impl Zmm {
    /// The words of two rows that the low six bits of each lane point to.
    #[inline(always)]
    fn permute(self, first: &Row, second: &Row) -> Self {
        Self(unsafe {
            _mm512_permutex2var_epi16(Self::load(first).0, self.0, Self::load(second).0)
        })
    }
}

/// Hides where a value came from. The compiler would otherwise store a blend under a mask, which
/// is slower to load again.
#[inline]
#[target_feature(enable = "avx512f")]
fn opaque(mut value: __m512i) -> __m512i {
    unsafe {
        std::arch::asm!("/* {} */", inout(zmm_reg) value, options(pure, nomem, nostack, preserves_flags))
    };
    value
}
