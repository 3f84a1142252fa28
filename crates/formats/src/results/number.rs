//! Numbers that survive a trip through JSON.

use heller::{Scale, Time};
use serde::{Serialize, Serializer};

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

/// Undoes [`Scale::show`].
pub(super) fn parse_time(text: &str, scale: Scale) -> Result<Time, String> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let (fraction, places) = (fraction.trim_end_matches('0'), usize::from(scale.decimals()));
    (format!("{whole}{fraction:0<places$}").parse().ok().map(Time::new))
        .filter(|&time| !whole.is_empty() && fraction.len() <= places && time <= Time::MAX)
        .ok_or_else(|| format!("{} is not a time of {places} decimal places", quote(text)))
}
