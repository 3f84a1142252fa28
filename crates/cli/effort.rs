//! Parsers of the flags that say how much work `sample` and `solve` may do.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::time::Duration;

use heller::Experiment;

pub(crate) fn threads(text: &str) -> Result<NonZeroUsize, String> {
    (text.parse().ok())
        .filter(|count: &NonZeroUsize| count.get() <= Experiment::MAX_THREADS)
        .ok_or_else(|| format!("give a whole number from 1 to {}", Experiment::MAX_THREADS))
}

pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) = [("s", 1.0), ("m", 60.0), ("h", 3600.0)]
        .into_iter()
        .find_map(|(suffix, unit)| Some((text.strip_suffix(suffix)?, unit)))
        .unwrap_or((text, 1.0));
    (number.parse().ok())
        .and_then(|number: f64| Duration::try_from_secs_f64(number * unit).ok())
        .filter(|time| !time.is_zero())
        .ok_or("give a time above zero, such as 30, 0.5, 5m or 2h")
}

/// `--moves`, as `1000000`, `1_000_000` or `1e6`.
pub(crate) fn moves(text: &str) -> Result<u64, String> {
    const MOST: u64 = 10u64.pow(15);
    count(text, 0..=MOST)
        .ok_or_else(|| format!("give a whole number from 0 to {MOST}, such as 2e6"))
}

/// A whole number in a range, all of which must be exact as floats.
pub(crate) fn count(text: &str, range: RangeInclusive<u64>) -> Option<u64> {
    // The point of 2.000 may part thousands.
    let is_doubtful = text.contains('.') && !text.contains(['e', 'E']);
    let number: f64 = text.replace('_', "").parse().ok()?;
    Some(number as u64)
        .filter(|&count| count as f64 == number && range.contains(&count) && !is_doubtful)
}
