//! The best schedule time so far, against the number of samples.

use heller::stats::{Analysis, Run};
use heller::{Record, Scale, Time};

use super::axis::{AXIS_HEIGHT, CountAxis, TimeAxis, powers_of_ten};
use super::biases;
use super::svg::{Canvas, Picture, text_width};
use crate::sort::sorted;
use crate::words::{self, grouped};

const TOP: f64 = 10.0;
const BOTTOM: f64 = 210.0;
/// The height that a curve's label needs.
const LABEL: f64 = 16.0;
/// The most records that are marked on one curve. Real samples set a few dozen.
const MAX_RECORDS: usize = 200;

/// A logarithmic axis of samples, and an axis of times.
pub(crate) struct Convergence<'a> {
    analysis: &'a Analysis,
    scale: Scale,
    times: TimeAxis,
    samples: CountAxis,
    left: f64,
    right: f64,
    width: f64,
}

impl<'a> Convergence<'a> {
    pub(crate) fn new(analysis: &'a Analysis, scale: Scale, width: f64) -> Self {
        let runs = biases::drawn(analysis);
        let start = |run: &Run| {
            let mean = run.summary().min + Time::new(run.summary().mean_above_min.ceil() as u64);
            run.tally().records().iter().map(|record| record.time).fold(mean, Time::max)
        };
        let least = runs.iter().map(|run| run.summary().min).min().unwrap_or_default();
        let greatest = runs.iter().map(start).max().unwrap_or_default();
        let margin = Time::new(((greatest - least).ticks() / 20).max(1));
        let labels = runs.iter().map(|run| text_width(&biases::label(run.bias())));
        let left = 34.0 + text_width(&words::time(scale, greatest + margin)).max(24.0);
        let right = width - 24.0 - labels.fold(0.0, f64::max);
        Self {
            analysis,
            scale,
            times: TimeAxis::new(scale, (least - margin, greatest + margin), (BOTTOM, TOP)),
            samples: CountAxis::new(runs.iter().map(extent).fold(0, u64::max), (left, right)),
            left,
            right,
            width,
        }
    }

    /// The samples as they came.
    pub(crate) fn as_drawn(&self) -> Picture {
        self.chart("Best schedule time so far", &|canvas, run, colour| {
            let all = run.tally().records();
            let records = &all[all.len().saturating_sub(MAX_RECORDS)..];
            let at = |record: &Record| {
                (self.samples.at(record.sample - all[0].sample + 1), self.times.at(record.time))
            };
            let corners: Vec<_> = records.iter().map(at).collect();
            canvas.stairs(&format!("curve {colour}"), &corners, self.samples.at(extent(run)));
            for record in records {
                let time = format!("Time {}", self.scale.show(record.time));
                let sample = format!("Sample {}", record.sample);
                canvas.dot(colour, at(record), &[time, biases::label(run.bias()), sample]);
            }
        })
    }

    /// The average over every order in which they might have come.
    pub(crate) fn on_average(&self) -> Picture {
        self.chart("Expected best schedule time", &|canvas, run, colour| {
            let summary = run.summary();
            let point = |count| {
                let excess = run.expected_excess(count);
                let y = self.times.at(summary.min) + self.times.length(excess);
                ((self.samples.at(count), y), excess)
            };
            let counts = (0..=24).map(|step| (summary.samples as f64).powf(f64::from(step) / 24.0));
            let curve: Vec<_> = counts.map(|count| point(count.round() as u64).0).collect();
            canvas.polyline(&format!("curve {colour}"), &curve);
            for count in powers_of_ten(summary.samples) {
                let (at, excess) = point(count);
                let time = words::statistic(self.scale, summary.min.ticks() as f64 + excess);
                let best_of = format!("Best of {}, on average", grouped(count));
                canvas.dot(
                    colour,
                    at,
                    &[format!("Time {time}"), biases::label(run.bias()), best_of],
                );
            }
        })
    }

    /// `trace` draws a run's curve in a colour.
    fn chart(&self, label: &str, trace: &dyn Fn(&mut Canvas, &Run, &str)) -> Picture {
        let mut canvas = Canvas::default();
        self.samples.draw_across(&mut canvas, (TOP, BOTTOM), "Samples drawn (logarithmic)");
        self.times.draw_up(&mut canvas, (self.left, self.right), "Best time so far");

        let mut ends = Vec::new();
        for (place, run) in biases::drawn(self.analysis).iter().enumerate() {
            let colour = biases::colour(place, run.bias());
            trace(&mut canvas, run, &colour);
            ends.push((self.times.at(run.summary().min), colour, biases::label(run.bias())));
        }

        // Each label stands level with its curve's end, or as little above it as there is room for.
        let ends = sorted(&ends, &|&(end, ..)| end as i128);
        let (mut floor, mut above) = (BOTTOM, ends.len() as f64);
        for (end, colour, name) in ends.into_iter().rev() {
            above -= 1.0;
            let y = end.min(floor).max(TOP + above * LABEL);
            let leader = [(self.right, end), (self.right + 8.0, y), (self.right + 20.0, y)];
            canvas.polyline(&format!("curve thin {colour}"), &leader);
            canvas.text("", (self.right + 24.0, y), &name);
            floor = y - LABEL;
        }
        canvas.finish(label, (self.width, BOTTOM + AXIS_HEIGHT), biases::omitted(self.analysis))
    }
}

/// How far a run's sample numbers reach. It exceeds their count if a shard is missing.
fn extent(run: &Run) -> u64 {
    let records = run.tally().records();
    let reach = records.last().map_or(0, |last| last.sample - records[0].sample + 1);
    run.summary().samples.max(reach)
}
