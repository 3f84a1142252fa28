//! Thirty-two 16-bit lanes, on whatever instructions the CPU has.
//!
//! A [`Kernel`] is written once, over any [`Vector`]. Each instruction set keeps its vector type
//! private, and lends it to a kernel only after checking the CPU. Everything that a kernel does
//! with vectors is `#[inline(always)]`, and none of it is in a closure, so that it is all compiled
//! within that one function for that instruction set.

/// A table of operations that are always inlined.
macro_rules! inlined {
    ($($function:item)*) => { $(#[inline(always)] $function)* };
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
mod table;

use std::ops::{BitAnd, BitOr, Index, IndexMut, Not};
use std::sync::LazyLock;

pub(super) use table::Table;

pub(super) const LANES: usize = 32;

/// A vector at rest in memory, where its lanes can be reached one at a time.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Row(pub(super) [u16; LANES]);

impl Row {
    pub(super) const fn of(value: u16) -> Self {
        Self([value; LANES])
    }
}

impl Index<usize> for Row {
    type Output = u16;

    fn index(&self, lane: usize) -> &u16 {
        &self.0[lane % LANES]
    }
}

impl IndexMut<usize> for Row {
    fn index_mut(&mut self, lane: usize) -> &mut u16 {
        &mut self.0[lane % LANES]
    }
}

/// Unsigned lanes. Arithmetic wraps unless it says otherwise.
pub(super) trait Vector: Copy {
    /// A truth for each lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;

    /// The most rows for which blending each is quicker than going lane by lane.
    const MAX_BLENDED: usize;
    /// Whether some thirty vectors fit in registers.
    const HAS_MANY_REGISTERS: bool = false;

    fn splat(value: u16) -> Self;
    fn load(row: &Row) -> Self;
    fn row(self) -> Row;

    fn add(self, other: Self) -> Self;
    fn saturating_add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul_low(self, other: Self) -> Self;
    fn mul_high(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;

    fn equals(self, other: Self) -> Self::Mask;
    fn at_most(self, other: Self) -> Self::Mask;
    fn any(mask: Self::Mask) -> bool;
    /// A bit for each lane, from the lowest.
    fn bits(mask: Self::Mask) -> u32;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// One more, where the mask is true.
    fn count(self, mask: Self::Mask) -> Self;

    /// The tag and the value of each lane's entry. Every index must be within the table.
    #[inline(always)]
    fn look_up(self, table: &Table) -> (Self, Self) {
        table.gather(self)
    }

    /// Zero, except where the mask is true.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, Self::splat(0))
    }
}

/// Work for vectors of any kind.
pub(super) trait Kernel {
    fn run<V: Vector>(self);
}

/// The vector instructions that a [`Sampler`](crate::Sampler) uses. Results never depend on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Vectors {
    /// AVX-512 F and BW, with all that [`Avx2`](Self::Avx2) has.
    Avx512,
    /// AVX2, BMI1 and BMI2.
    Avx2,
    /// Plain Rust, which the compiler vectorises for the target's baseline, such as SSE2 or Neon.
    Portable,
}

impl Vectors {
    /// The environment variable that overrides [`best`](Self::best), with a [`name`](Self::name).
    pub const VARIABLE: &str = "SCHED704_VECTORS";

    /// Those that this CPU has, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Avx512, Self::Avx2, Self::Portable].into_iter().filter(|kind| kind.is_available())
    }

    /// The fastest that this CPU has, unless [`VARIABLE`](Self::VARIABLE) names another.
    pub fn best() -> Self {
        static BEST: LazyLock<Vectors> = LazyLock::new(Vectors::choose);
        *BEST
    }

    /// `avx512`, `avx2` or `portable`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }

    fn choose() -> Self {
        let fastest = Self::available().next().unwrap_or(Self::Portable);
        let Some(asked) = std::env::var_os(Self::VARIABLE).filter(|name| !name.is_empty()) else {
            return fastest;
        };
        Self::available().find(|kind| asked.eq_ignore_ascii_case(kind.name())).unwrap_or_else(
            || {
                let names: Vec<_> = Self::available().map(Self::name).collect();
                log::warn!(
                    "{} is {asked:?}, but the choices on this CPU are {}; using {}",
                    Self::VARIABLE,
                    names.join(", "),
                    fastest.name()
                );
                fastest
            },
        )
    }

    pub(super) fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::is_available(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::is_available(),
            _ => self == Self::Portable,
        }
    }

    pub(super) fn run(self, kernel: impl Kernel) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::run(kernel),
            _ => kernel.run::<wide::u16x32>(),
        }
    }
}
