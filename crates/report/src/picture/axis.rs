//! Axes with round numbers on them.

use heller::{Scale, Time};

use super::svg::{Canvas, text_width};
use crate::words;

/// The room that a horizontal axis takes, with its numbers and title.
pub(crate) const AXIS_HEIGHT: f64 = 48.0;

/// The least of 1, 2, 5, 10, 20, 50 and so on that is at least `least`.
pub(crate) fn round_step(least: f64) -> u128 {
    let mut steps = (0..37).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u128.pow(power)));
    steps.find(|&step| step as f64 >= least).unwrap_or(10u128.pow(37))
}

/// Maps times to pixels. It measures from its own start, so that times too great for floating
/// point are still told apart.
#[derive(Clone)]
pub(crate) struct TimeAxis {
    scale: Scale,
    start: Time,
    end: Time,
    /// The pixel of `start`.
    origin: f64,
    pixels_per_tick: f64,
}

impl TimeAxis {
    pub(crate) fn new(scale: Scale, (start, end): (Time, Time), (from, to): (f64, f64)) -> Self {
        let end = end.max(start + Time::new(1));
        let pixels_per_tick = (to - from) / (end - start).ticks() as f64;
        Self { scale, start, end, origin: from, pixels_per_tick }
    }

    pub(crate) fn at(&self, time: Time) -> f64 {
        self.origin + self.length((time - self.start).ticks() as f64)
    }

    pub(crate) fn reaches(&self, time: Time) -> bool {
        time <= self.end
    }

    pub(crate) fn length(&self, ticks: f64) -> f64 {
        ticks * self.pixels_per_tick
    }

    /// The pixel and label of each round time, at least `apart` pixels from the next.
    fn ticks(&self, apart: f64) -> Vec<(f64, String)> {
        let step = round_step(apart / self.pixels_per_tick.abs()).try_into().unwrap_or(u64::MAX);
        (self.start.ticks().div_ceil(step)..=self.end.ticks() / step)
            .map(|multiple| Time::new(multiple * step))
            .map(|time| (self.at(time), words::time(self.scale, time)))
            .collect()
    }

    /// Draws it along the foot of a plot that runs from `top` to `bottom`.
    pub(crate) fn draw_across(&self, canvas: &mut Canvas, (top, bottom): (f64, f64), title: &str) {
        let widest = text_width(&words::time(self.scale, self.end));
        let ends = (self.origin, self.at(self.end));
        across(canvas, ends, (top, bottom), &self.ticks(widest.max(24.0) + 24.0), title);
    }

    /// Draws it up the side of a plot that runs from `left` to `right`.
    pub(crate) fn draw_up(&self, canvas: &mut Canvas, sides: (f64, f64), title: &str) {
        up(canvas, sides, (self.at(self.end), self.origin), &self.ticks(26.0), title);
    }
}

/// Maps counts to pixels, logarithmically. A count of none stands with a count of one.
pub(crate) struct CountAxis {
    most: u64,
    ends: (f64, f64),
}

impl CountAxis {
    pub(crate) fn new(most: u64, ends: (f64, f64)) -> Self {
        Self { most: most.max(10), ends }
    }

    pub(crate) fn at(&self, count: u64) -> f64 {
        self.ends.0 + (self.ends.1 - self.ends.0) * (count.max(1) as f64).log(self.most as f64)
    }

    /// Draws it along the foot of a plot that runs from `top` to `bottom`.
    pub(crate) fn draw_across(&self, canvas: &mut Canvas, (top, bottom): (f64, f64), title: &str) {
        let tick = |count: u64| {
            let thousands = (count.ilog10() / 3).min(3);
            let prefix = ["", "k", "M", "G"][thousands as usize];
            (self.at(count), format!("{}{prefix}", count / 1000u64.pow(thousands)))
        };
        let ticks: Vec<_> = powers_of_ten(self.most).map(tick).collect();
        across(canvas, self.ends, (top, bottom), &ticks, title);
    }
}

pub(crate) fn powers_of_ten(limit: u64) -> impl Iterator<Item = u64> {
    (0..=limit.ilog10()).map(|power| 10u64.pow(power))
}

/// Draws an upright axis with its grid lines.
pub(crate) fn up(
    canvas: &mut Canvas,
    (left, right): (f64, f64),
    (top, bottom): (f64, f64),
    ticks: &[(f64, String)],
    title: &str,
) {
    for &(y, ref label) in ticks {
        canvas.line("grid", (left, y), (right, y));
        canvas.text("quiet end", (left - 8.0, y), label);
    }
    canvas.line("axis", (left, bottom), (left, top));
    canvas.upright_text((8.0, (top + bottom) / 2.0), title);
}

/// Draws a horizontal axis with its grid lines.
pub(crate) fn across(
    canvas: &mut Canvas,
    (left, right): (f64, f64),
    (top, bottom): (f64, f64),
    ticks: &[(f64, String)],
    title: &str,
) {
    for &(x, ref label) in ticks {
        canvas.line("grid", (x, top), (x, bottom));
        canvas.line("axis", (x, bottom), (x, bottom + 5.0));
        canvas.text("quiet middle", (x, bottom + 16.0), label);
    }
    canvas.line("axis", (left, bottom), (right, bottom));
    canvas.text("quiet middle", ((left + right) / 2.0, bottom + 37.0), title);
}
