//! Times as whole ticks, and the scale that turns ticks back into the input's units.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Sub};

/// A duration or an instant, in ticks. A problem's [`Scale`] says what a tick is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    /// No time, and the instant at which a schedule begins.
    pub const ZERO: Self = Self(0);
    /// The latest that any schedule may finish. It keeps differences of times within an `i64`.
    pub const MAX: Self = Self(i64::MAX as u64);

    /// This many ticks.
    pub const fn new(ticks: u64) -> Self {
        Self(ticks)
    }

    /// The number of ticks.
    pub const fn ticks(self) -> u64 {
        self.0
    }
}

/// Saturates. No schedule of a [`Problem`](crate::Problem)'s own times comes near that.
impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// Stops at zero.
impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Sum for Time {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        times.fold(Self::ZERO, Add::add)
    }
}

/// How many decimal places of the input's unit a tick is: at two places, 1.25 hours is 125 ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scale(u8);

impl Scale {
    /// The most decimal places that a scale can have.
    pub const MAX_DECIMALS: u8 = 18;

    /// The scale with this many decimal places, unless they are too many.
    pub const fn new(decimals: u8) -> Option<Self> {
        if decimals <= Self::MAX_DECIMALS { Some(Self(decimals)) } else { None }
    }

    /// The number of decimal places.
    pub const fn decimals(self) -> u8 {
        self.0
    }

    /// The ticks in one unit of the input.
    pub const fn ticks_per_unit(self) -> u64 {
        10u64.pow(self.0 as u32)
    }

    /// A time in the input's units, exactly, with no trailing zeros. It is also a JSON number.
    pub fn show(self, time: Time) -> impl fmt::Display {
        let (mut fraction, mut places) = (time.0 % self.ticks_per_unit(), usize::from(self.0));
        while places > 0 && fraction.is_multiple_of(10) {
            (fraction, places) = (fraction / 10, places - 1);
        }
        let whole = time.0 / self.ticks_per_unit();
        fmt::from_fn(move |f| match places {
            0 => fmt::Display::fmt(&whole, f),
            _ => f.pad_integral(true, "", &format!("{whole}.{fraction:0places$}")),
        })
    }

    /// A statistic of times, such as a mean, in the input's units.
    pub fn units(self, ticks: f64) -> f64 {
        ticks / self.ticks_per_unit() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_show_exactly_and_without_trailing_zeros() {
        let show = |decimals, ticks| Scale::new(decimals).unwrap().show(Time(ticks)).to_string();
        assert_eq!(show(0, 700), "700");
        assert_eq!(show(2, 700), "7");
        assert_eq!(show(2, 750), "7.5");
        assert_eq!(show(3, 5), "0.005");
        assert_eq!(show(18, Time::MAX.0), "9.223372036854775807");
        assert_eq!(format!("{:>5}", Scale(1).show(Time(15))), "  1.5");
    }
}
