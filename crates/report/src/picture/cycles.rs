//! Where the 704's cycles go.

use sched704_harness::Rate;

use super::bars::{Bar, Bars};
use super::svg::Picture;
use crate::words::grouped;

/// The cycles that each step takes for one node, on average.
pub(crate) fn per_node(rate: &Rate) -> impl Iterator<Item = (&'static str, f64)> {
    let share = rate.cycles_per_node() / rate.cycles as f64;
    rate.by_step.iter().map(move |step| (step.step, step.cycles as f64 * share))
}

/// A bar for each step, on an axis that reaches `longest` cycles.
pub(crate) fn draw(rate: &Rate, colour: &str, longest: f64, width: f64) -> Picture {
    let bars = per_node(rate).zip(&rate.by_step).map(|((name, cycles), counts)| Bar {
        name: name.into(),
        parts: vec![(format!("column {colour}"), cycles)],
        figure: format!("{cycles:.1}"),
        details: vec![
            name.into(),
            format!("{:.1}% of the time", 100.0 * cycles / rate.cycles_per_node()),
            format!("{} cycles counted", grouped(counts.cycles)),
            format!("{} predicted", grouped(counts.predicted_cycles)),
        ],
    });
    let (label, axis_title) = ("Cycles of the 704 by step", "Cycles for each node");
    let chart = Bars { label, width, longest, axis_title, unit: "", keys: &[] };
    chart.draw(&bars.collect::<Vec<_>>(), Vec::new())
}
