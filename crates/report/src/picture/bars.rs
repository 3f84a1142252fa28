//! Bar charts, with a row for each thing.

use super::axis::{self, AXIS_HEIGHT, round_step};
use super::svg::{Canvas, Picture, text_width};
use crate::words::grouped;

const ROW: f64 = 28.0;

/// One row.
pub(super) struct Bar {
    pub(super) name: String,
    /// The class and length of each part, from the left.
    pub(super) parts: Vec<(String, f64)>,
    /// What is written after it.
    pub(super) figure: String,
    pub(super) details: Vec<String>,
}

/// A chart, but for its bars.
pub(super) struct Bars<'a> {
    pub(super) label: &'a str,
    pub(super) width: f64,
    /// How far the axis reaches, what it measures, and what follows each of its numbers.
    pub(super) longest: f64,
    pub(super) axis_title: &'a str,
    pub(super) unit: &'a str,
    pub(super) keys: &'a [(&'a str, String)],
}

impl Bars<'_> {
    pub(super) fn draw(&self, bars: &[Bar], omitted: Vec<String>) -> Picture {
        let left = 12.0 + bars.iter().map(|bar| text_width(&bar.name)).fold(0.0, f64::max);
        let right = self.width - 50.0;
        let pixels = |length: f64| (right - left) * length / self.longest;
        let bottom = bars.len() as f64 * ROW;

        let mut canvas = Canvas::default();
        let step = round_step(45.0 / pixels(1.0)) as usize;
        let tick = |n| (left + pixels(n as f64), grouped(n) + self.unit);
        let ticks: Vec<_> = (0..=self.longest as u64).step_by(step).map(tick).collect();
        axis::across(&mut canvas, (left, right), (0.0, bottom), &ticks, self.axis_title);
        for (row, bar) in bars.iter().enumerate() {
            let y = (row as f64 + 0.5) * ROW;
            canvas.group(&[], &bar.details, &|canvas| {
                let mut x = left;
                for (class, length) in &bar.parts {
                    canvas.rect(class, (x, y - 9.0), (pixels(*length), 18.0));
                    x += pixels(*length);
                }
                canvas.text("end", (left - 8.0, y), &bar.name);
                canvas.text("halo", (x + 6.0, y), &bar.figure);
            });
        }
        let height = match self.keys {
            [] => bottom + AXIS_HEIGHT,
            keys => canvas.legend((left, bottom + AXIS_HEIGHT + 14.0), self.width, keys),
        };
        canvas.finish(self.label, (self.width, height), omitted)
    }
}
