//! A vector as two AVX2 registers.
//!
//! SAFETY, for the whole file: [`Ymm`] is private, and only [`run`] lends it out, after checking
//! for AVX2 and BMI. Every transmute is between plain integers of one size.

#![allow(unsafe_code, reason = "vector instructions chosen at run time")]
#![allow(clippy::undocumented_unsafe_blocks, reason = "one argument, above, covers every block")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{BitAnd, BitOr, Not};

use super::{Kernel, Row, Table, Vector};

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
}

pub(super) fn run(kernel: impl Kernel) {
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    fn enter(kernel: impl Kernel) {
        kernel.run::<Ymm>();
    }
    assert!(is_available());
    unsafe { enter(kernel) }
}

/// As a mask, each lane is all ones or all zeros.
#[derive(Clone, Copy)]
struct Ymm([__m256i; 2]);

/// The most entries that a byte can index, and so that shuffles can look up.
const MAX_SHUFFLED: usize = 256;

macro_rules! instructions {
    ($($name:ident = $instruction:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ([a, b], [c, d]) = (self.0, other.0);
            Self(unsafe { [$instruction(a, c), $instruction(b, d)] })
        }
    )*};
}

impl BitAnd for Ymm {
    type Output = Self;
    instructions! { bitand = _mm256_and_si256; }
}

impl BitOr for Ymm {
    type Output = Self;
    instructions! { bitor = _mm256_or_si256; }
}

impl Not for Ymm {
    type Output = Self;
    inlined! { fn not(self) -> Self { Self::splat(u16::MAX).sub(self) } }
}

impl Vector for Ymm {
    type Mask = Self;

    const MAX_BLENDED: usize = 24;

    instructions! {
        add = _mm256_add_epi16;
        saturating_add = _mm256_adds_epu16;
        sub = _mm256_sub_epi16;
        mul_low = _mm256_mullo_epi16;
        mul_high = _mm256_mulhi_epu16;
        min = _mm256_min_epu16;
        max = _mm256_max_epu16;
        and = _mm256_and_si256;
        or = _mm256_or_si256;
        equals = _mm256_cmpeq_epi16;
        count = _mm256_sub_epi16;
        only = _mm256_and_si256;
    }

    inlined! {
        fn splat(value: u16) -> Self { Self([unsafe { _mm256_set1_epi16(value as i16) }; 2]) }
        fn load(row: &Row) -> Self { Self(unsafe { transmute::<Row, [__m256i; 2]>(*row) }) }
        fn row(self) -> Row { unsafe { transmute::<[__m256i; 2], Row>(self.0) } }
        fn at_most(self, other: Self) -> Self { self.min(other).equals(self) }
        fn any(Self([a, b]): Self) -> bool {
            unsafe { _mm256_movemask_epi8(_mm256_or_si256(a, b)) != 0 }
        }
    }

    #[inline(always)]
    fn bits(Self([a, b]): Self) -> u32 {
        // Packing interleaves the registers' halves, and the permute sorts them.
        unsafe {
            _mm256_movemask_epi8(_mm256_permute4x64_epi64(_mm256_packs_epi16(a, b), 0b11_01_10_00))
                as u32
        }
    }

    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        let ([m, n], [a, b], [c, d]) = (mask.0, yes.0, no.0);
        Self(unsafe { [_mm256_blendv_epi8(c, a, m), _mm256_blendv_epi8(d, b, n)] })
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> (Self, Self) {
        if table.entries.len() > MAX_SHUFFLED {
            return table.gather(self);
        }
        unsafe {
            let zero = _mm256_setzero_si256();
            let mut index = _mm256_packus_epi16(self.0[0], self.0[1]);
            let (mut tag, mut low, mut high) = (zero, zero, zero);
            for [tags, lows, highs] in &table.bytes {
                // This sets the top bit of an index outside these 16, and it then shuffles in zero.
                let within = _mm256_adds_epu8(index, _mm256_set1_epi8(0x70));
                tag = shuffle_into(tag, tags, within);
                low = shuffle_into(low, lows, within);
                if table.is_wide {
                    high = shuffle_into(high, highs, within);
                }
                index = _mm256_sub_epi8(index, _mm256_set1_epi8(16));
            }
            (Self::from_bytes(tag, zero), Self::from_bytes(low, high))
        }
    }
}

impl Ymm {
    /// Undoes the packing of two registers into one.
    #[inline(always)]
    fn from_bytes(low: __m256i, high: __m256i) -> Self {
        Self(unsafe { [_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)] })
    }
}

#[inline(always)]
fn shuffle_into(found: __m256i, bytes: &[u8; 16], index: __m256i) -> __m256i {
    unsafe {
        let bytes = _mm256_broadcastsi128_si256(transmute::<[u8; 16], __m128i>(*bytes));
        _mm256_or_si256(found, _mm256_shuffle_epi8(bytes, index))
    }
}
