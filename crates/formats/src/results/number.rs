//! Numbers that survive a trip through JSON.

use heller::{Scale, Time};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::Exact;
use crate::text::quote;

/// A statistic, which is written without a fraction if it is whole.
#[derive(Clone, Copy)]
pub(super) struct Real(pub(super) f64);

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 as i64 {
            whole if whole as f64 == self.0 => serializer.serialize_i64(whole),
            _ => serializer.serialize_f64(self.0),
        }
    }
}

/// An [`Exact`] read back, perhaps before the file has said what a tick is.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))] // A file may hold millions.
pub(super) struct Decimal {
    digits: i128,
    places: Scale,
}

impl Decimal {
    /// No sum over a problem's nodes is as long, and a difference of two such cannot overflow.
    const TOO_MANY_TICKS: u128 = 1 << 100;

    /// A script that has passed over the file may have given small numbers exponents.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let parse = || {
            let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
            let fraction = fraction.trim_end_matches('0');
            let digits: i128 =
                [whole, fraction].concat().parse().ok().filter(|_| !whole.is_empty())?;
            let places = fraction.len() as i64 - i64::from(exponent.parse::<i16>().ok()?);
            Some(Self {
                digits: digits.checked_mul(10i128.checked_pow((-places).max(0) as u32)?)?,
                places: Scale::new(places.max(0).try_into().ok()?)?,
            })
        };
        parse().ok_or_else(|| format!("{} is not a time", quote(text)))
    }

    /// A number of ticks that may be negative, such as a lateness.
    pub(super) fn ticks(self, scale: Scale) -> Result<i128, String> {
        let more_places = scale.decimals().checked_sub(self.places.decimals());
        (more_places.and_then(|more| self.digits.checked_mul(10i128.pow(more.into()))))
            .filter(|ticks| ticks.unsigned_abs() < Self::TOO_MANY_TICKS)
            .ok_or_else(|| self.misfit(scale))
    }

    pub(super) fn time(self, scale: Scale) -> Result<Time, String> {
        (u64::try_from(self.ticks(scale)?).ok().map(Time::new))
            .filter(|&time| time <= Time::MAX)
            .ok_or_else(|| self.misfit(scale))
    }

    fn misfit(self, scale: Scale) -> String {
        let number = Exact::signed(self.places, self.digits);
        format!("`{number}` is not a time of {} decimal places", scale.decimals())
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(Box::<RawValue>::deserialize(deserializer)?.get()).map_err(D::Error::custom)
    }
}
