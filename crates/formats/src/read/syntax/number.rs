//! Decimal numbers as people write them, read exactly.

use std::cmp::Ordering;

use crate::DecimalMark;

/// The number `digits` x 10^`exponent`, with no zeros at the end of `digits`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    negative: bool,
    digits: u128,
    exponent: i32,
}

impl DecimalMark {
    pub(crate) fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

impl From<u64> for Decimal {
    fn from(mut digits: u64) -> Self {
        // Dividing 64 bits is much quicker than dividing 128.
        let mut exponent = 0;
        while digits > 0 && digits.is_multiple_of(10) {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self { negative: false, digits: digits.into(), exponent }
    }
}

impl Decimal {
    fn new(negative: bool, mut digits: u128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits.is_multiple_of(10) {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self { negative, digits, exponent }
    }

    /// Reads a sign, digits grouped in threes or not at all, a fraction and an exponent.
    pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        if let Ok(whole) = text.parse::<u64>() {
            return Some(whole.into());
        }
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i16>().ok()?),
            None => (unsigned, 0),
        };
        let (whole, fraction) =
            mantissa.split_once([mark.symbol(), '．', '٫']).unwrap_or((mantissa, ""));
        let groups = whole.split([mark.other().symbol(), ' ', '\'', '’']);
        let first = groups.clone().next()?;
        let in_threes = matches!(first.len(), 1..=3)
            && !first.starts_with('0')
            && groups.clone().skip(1).all(|group| group.len() == 3);
        if (first != whole && !in_threes) || (whole.is_empty() && fraction.is_empty()) {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let digits = groups
            .chain([fraction])
            .flat_map(str::chars)
            .try_fold(0u128, |sum, c| sum.checked_mul(10)?.checked_add(digit(c)?.into()))?;
        let places = i16::try_from(fraction.chars().count()).ok()?;
        Some(Self::new(
            text.starts_with(['-', '−']),
            digits,
            i32::from(exponent) - i32::from(places),
        ))
    }

    /// Reads a number in which either mark begins a fraction.
    pub(crate) fn parse_plain(text: &str) -> Option<Self> {
        Self::parse(text, if text.contains(',') { DecimalMark::Comma } else { DecimalMark::Point })
    }

    /// The product, unless it has too many digits.
    pub(crate) fn times(self, other: Self) -> Option<Self> {
        let digits = self.digits.checked_mul(other.digits)?;
        Some(Self::new(self.negative != other.negative, digits, self.exponent + other.exponent))
    }

    /// The magnitude, to the precision of a float.
    pub(crate) fn approximately(self) -> f64 {
        self.digits as f64 * 10f64.powi(self.exponent)
    }

    pub(crate) fn is_negative(self) -> bool {
        self.negative
    }

    /// The decimal places that it needs.
    pub(crate) fn places(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// Rounded to this many places, halves away from zero.
    pub(crate) fn round(self, places: u8) -> Self {
        let Some(dropped @ 1..) = self.places().checked_sub(places.into()) else { return self };
        let Some(unit) = 10u128.checked_pow(dropped) else { return Self::default() };
        let digits = self.digits / unit + u128::from(self.digits % unit >= unit / 2);
        Self::new(self.negative, digits, -i32::from(places))
    }

    /// The number in units of this many decimal places, if that is whole and fits.
    pub(crate) fn scaled(self, places: u8) -> Option<i64> {
        let shift = u32::try_from(self.exponent + i32::from(places)).ok()?;
        let size = i64::try_from(self.digits).ok()?.checked_mul(10i64.checked_pow(shift)?)?;
        Some(if self.negative { -size } else { size })
    }

    /// Compares by value, as finely as the numbers of operations ever need.
    pub(crate) fn compare(self, other: Self) -> Ordering {
        if (self.exponent, self.negative, other.negative) == (other.exponent, false, false) {
            return self.digits.cmp(&other.digits);
        }
        let key = |number: Self| {
            let length = number.digits.checked_ilog10().unwrap_or(0);
            let leading = number.digits / 10u128.pow(length.saturating_sub(37))
                * 10u128.pow(37 - length.min(37));
            (number.digits != 0, number.exponent + length as i32, leading)
        };
        match (self.negative, other.negative) {
            (false, false) => key(self).cmp(&key(other)),
            (true, true) => key(other).cmp(&key(self)),
            (negative, other) => other.cmp(&negative),
        }
    }
}

/// A count or the number of a machine, however it is written.
pub(crate) fn whole(text: &str) -> Option<usize> {
    let written_otherwise = || u32::try_from(Decimal::parse_plain(text)?.scaled(0)?).ok();
    text.parse().ok().or_else(written_otherwise).map(|number: u32| number as usize)
}

/// The value of an ASCII, Arabic, Persian, Devanagari or full-width digit.
fn digit(c: char) -> Option<u32> {
    let offset = |zero: char| u32::from(c).checked_sub(zero.into()).filter(|&value| value < 10);
    ['0', '\u{660}', '\u{6f0}', '\u{966}', '\u{ff10}'].into_iter().find_map(offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thousandths(text: &str, mark: DecimalMark) -> Option<i64> {
        Decimal::parse(text, mark)?.scaled(3)
    }

    #[test]
    fn every_usual_spelling_is_read_exactly() {
        for (text, value) in [
            ("7", 7000),
            ("+7.", 7000),
            ("007.500", 7500),
            (".25", 250),
            (".0", 0),
            ("-0", 0),
            ("-0.1", -100),
            ("1,250", 1_250_000),
            ("1 250.5", 1_250_500),
            ("1'250", 1_250_000),
            ("1.25E+02", 125_000),
            ("5e-3", 5),
            ("１２", 12_000),
        ] {
            assert_eq!(thousandths(text, DecimalMark::Point), Some(value), "{text}");
        }
        assert_eq!(thousandths("1.250,5", DecimalMark::Comma), Some(1_250_500));
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in [
            "", ".", "-", "e5", "1e", "1,5", "0,250", "1250,000", "1 2", "1.2.3", "--1", "NaN",
            "inf", "0x10",
        ] {
            assert_eq!(Decimal::parse(text, DecimalMark::Point), None, "{text}");
        }
    }

    #[test]
    fn rounding_takes_halves_up() {
        let round = |text| Decimal::parse_plain(text).unwrap().round(2).scaled(2).unwrap();
        assert_eq!(["0.125", "0.1249", "9.999", "3", "1e-60"].map(round), [13, 12, 1000, 300, 0]);
    }

    #[test]
    fn numbers_compare_by_value() {
        let ascending = ["-10", "-2", "0", "0.05", "1.25", "1.5", "2", "10", "1e30"]
            .map(|text| Decimal::parse_plain(text).unwrap());
        assert!(ascending.is_sorted_by(|a, b| a.compare(*b).is_lt() && b.compare(*a).is_gt()));
    }
}
