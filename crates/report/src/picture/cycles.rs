//! Where the 704's cycles go.

use sched704_harness::Rate;

use super::axis::{self, AXIS_HEIGHT, round_step};
use super::svg::{Canvas, Picture, text_width};
use crate::words::grouped;

const ROW: f64 = 28.0;

/// The cycles that each step takes for one node, on average.
pub(crate) fn per_node(rate: &Rate) -> impl Iterator<Item = (&'static str, f64)> {
    let share = rate.cycles_per_node() / rate.cycles as f64;
    rate.by_step.iter().map(move |step| (step.step, step.cycles as f64 * share))
}

/// A bar for each step, on an axis that reaches `longest` cycles.
pub(crate) fn draw(rate: &Rate, colour: &str, longest: f64, width: f64) -> Picture {
    let left = 8.0 + per_node(rate).map(|(step, _)| text_width(step) * 0.9).fold(0.0, f64::max);
    let right = width - 50.0;
    let x = |cycles: f64| left + (right - left) * cycles / longest;
    let bottom = rate.by_step.len() as f64 * ROW;

    let mut canvas = Canvas::default();
    let step = round_step(longest * 45.0 / (right - left)) as usize;
    let ticks: Vec<_> =
        (0..=longest as u64).step_by(step).map(|n| (x(n as f64), grouped(n))).collect();
    axis::across(&mut canvas, (left, right), (0.0, bottom), &ticks, "Cycles for each node");
    for (row, ((name, cycles), counts)) in per_node(rate).zip(&rate.by_step).enumerate() {
        let y = (row as f64 + 0.5) * ROW;
        let details = [
            name.to_owned(),
            format!("{:.1}% of the time", 100.0 * cycles / rate.cycles_per_node()),
            format!("{} cycles counted", grouped(counts.cycles)),
            format!("{} predicted", grouped(counts.predicted_cycles)),
        ];
        canvas.group(&[], &details, |canvas| {
            canvas.rect(&format!("column {colour}"), (left, y - 9.0), (x(cycles) - left, 18.0));
            canvas.text("end", (left - 8.0, y), name);
            canvas.text("halo", (x(cycles) + 6.0, y), &format!("{cycles:.1}"));
        });
    }
    canvas.finish("Cycles of the 704 by step", (width, bottom + AXIS_HEIGHT), Vec::new())
}
