//! Axes with round numbers on them.

use heller::{Scale, Time};

use super::svg::{Canvas, text_width};
use crate::words;

/// The room that a horizontal axis takes, with its numbers and title.
pub(crate) const AXIS_HEIGHT: f64 = 48.0;

/// The least of 1, 2, 5, 10, 20, 50 and so on that is at least `least`.
pub(crate) fn round_step(least: f64) -> u64 {
    let steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    steps.into_iter().find(|&step| step as f64 >= least).unwrap_or(10u64.pow(19))
}

/// Maps times to pixels. It measures from its own start, so that times too great for floating
/// point are still told apart.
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

    pub(crate) fn length(&self, ticks: f64) -> f64 {
        ticks * self.pixels_per_tick
    }

    /// The pixel and label of each round time, at least `apart` pixels from the next.
    fn ticks(&self, apart: f64) -> Vec<(f64, String)> {
        let step = round_step(apart / self.pixels_per_tick.abs());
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
    pub(crate) fn draw_up(&self, canvas: &mut Canvas, (left, right): (f64, f64), title: &str) {
        for (y, label) in self.ticks(26.0) {
            canvas.line("grid", (left, y), (right, y));
            canvas.text("quiet end", (left - 8.0, y), &label);
        }
        canvas.line("axis", (left, self.origin), (left, self.at(self.end)));
        canvas.upright_text((8.0, (self.origin + self.at(self.end)) / 2.0), title);
    }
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
