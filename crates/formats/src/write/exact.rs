//! Times in the input's units, with no rounding.

use std::fmt;

use heller::{Scale, Time};
use serde::ser::{Serialize, Serializer};
use serde_json::value::RawValue;

/// A time, or a difference of times, in the input's units. It prints, and serializes to JSON, as an
/// exact decimal number with no trailing zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exact {
    ticks: i128,
    scale: Scale,
}

impl Exact {
    /// A time.
    pub fn new(scale: Scale, time: Time) -> Self {
        Self::signed(scale, time.ticks())
    }

    /// A number of ticks that may be negative, such as a lateness.
    pub fn signed(scale: Scale, ticks: impl Into<i128>) -> Self {
        Self { ticks: ticks.into(), scale }
    }

    fn raw(self) -> Box<RawValue> {
        RawValue::from_string(self.to_string()).expect("a decimal number is JSON")
    }

    /// With all the scale's decimal places, so that a column of them lines up.
    pub(super) fn fixed(self) -> String {
        let (unit, size) = (u128::from(self.scale.ticks_per_unit()), self.ticks.unsigned_abs());
        let sign = if self.ticks < 0 { "-" } else { "" };
        match usize::from(self.scale.decimals()) {
            0 => self.ticks.to_string(),
            places => format!("{sign}{}.{:0places$}", size / unit, size % unit),
        }
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.scale.decimals() {
            0 => self.ticks.fmt(f),
            _ => f.pad_integral(true, "", self.fixed().trim_end_matches('0').trim_end_matches('.')),
        }
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(self.ticks) {
            Ok(whole) if self.scale.decimals() == 0 => serializer.serialize_i64(whole),
            _ => self.raw().serialize(serializer),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_numbers_are_exact_and_whole_ones_have_no_fraction() {
        let json = |decimals, ticks: i64| {
            serde_json::to_string(&Exact::signed(Scale::new(decimals).unwrap(), ticks)).unwrap()
        };
        assert_eq!(json(0, 700), "700");
        assert_eq!(json(2, 7000), "70");
        assert_eq!(json(2, 0), "0");
        assert_eq!(json(2, -5), "-0.05");
        assert_eq!(json(1, 3), "0.3");
        assert_eq!(json(18, i64::MAX), "9.223372036854775807");
    }
}
