//! The best schedule time so far, against the number of samples.

use heller::stats::{Analysis, Run};
use heller::{Scale, Time};

use super::axis::{self, AXIS_HEIGHT, TimeAxis};
use super::biases;
use super::svg::{Canvas, Picture, Point, text_width};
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
    samples: u64,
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
        Self {
            analysis,
            scale,
            times: TimeAxis::new(scale, (least - margin, greatest + margin), (BOTTOM, TOP)),
            samples: runs.iter().map(extent).fold(10, u64::max),
            left: 34.0 + text_width(&words::time(scale, greatest + margin)).max(24.0),
            right: width - 24.0 - labels.fold(0.0, f64::max),
            width,
        }
    }

    fn x(&self, samples: u64) -> f64 {
        self.left + (self.right - self.left) * (samples as f64).log(self.samples as f64)
    }

    /// The samples as they came.
    pub(crate) fn as_drawn(&self) -> Picture {
        self.chart("Best schedule time so far", |run| {
            let (mut curve, mut marks) = (Vec::<Point>::new(), Vec::new());
            let records = run.tally().records();
            for record in &records[records.len().saturating_sub(MAX_RECORDS)..] {
                let drawn = record.sample - records[0].sample + 1;
                let at = (self.x(drawn), self.times.at(record.time));
                curve.extend(curve.last().map(|&(_, y)| (at.0, y)));
                curve.push(at);
                let time = format!("Time {}", self.scale.show(record.time));
                marks.push((at, time, format!("Sample {}", record.sample)));
            }
            curve.push((self.x(extent(run)), self.times.at(run.summary().min)));
            (curve, marks)
        })
    }

    /// The average over every order in which they might have come.
    pub(crate) fn on_average(&self) -> Picture {
        self.chart("Expected best schedule time", |run| {
            let summary = run.summary();
            let point = |count| {
                let excess = run.expected_excess(count);
                ((self.x(count), self.times.at(summary.min) + self.times.length(excess)), excess)
            };
            let counts = (0..=24).map(|step| (summary.samples as f64).powf(f64::from(step) / 24.0));
            let curve = counts.map(|count| point(count.round() as u64).0).collect();
            let marks = powers_of_ten(summary.samples).map(|count| {
                let (at, excess) = point(count);
                let time = words::statistic(self.scale, summary.min.ticks() as f64 + excess);
                (at, format!("Time {time}"), format!("Best of {}, on average", grouped(count)))
            });
            (curve, marks.collect())
        })
    }

    /// `trace` gives a run's curve, and the points on it to mark, each with two lines of details.
    fn chart(
        &self,
        label: &str,
        trace: impl Fn(&Run) -> (Vec<Point>, Vec<(Point, String, String)>),
    ) -> Picture {
        let mut canvas = Canvas::default();
        let ticks: Vec<_> = powers_of_ten(self.samples).map(|n| (self.x(n), short(n))).collect();
        let title = "Samples drawn (logarithmic)";
        axis::across(&mut canvas, (self.left, self.right), (TOP, BOTTOM), &ticks, title);
        self.times.draw_up(&mut canvas, (self.left, self.right), "Best time so far");

        let mut ends = Vec::new();
        for (place, run) in biases::drawn(self.analysis).iter().enumerate() {
            let (colour, name) = (biases::colour(place, run.bias()), biases::label(run.bias()));
            let (curve, marks) = trace(run);
            canvas.polyline(&format!("curve {colour}"), curve);
            for ((x, y), time, when) in marks {
                canvas.group(&[], &[time, name.clone(), when], |canvas| {
                    canvas.rounded(&format!("dot {colour}"), (x - 3.5, y - 3.5), (7.0, 7.0), 3.5);
                    canvas.rect("clear", (x - 8.0, y - 8.0), (16.0, 16.0));
                });
            }
            ends.push((self.times.at(run.summary().min), colour, name));
        }

        // Each label stands level with its curve's end, or as little above it as there is room for.
        ends.reverse();
        ends.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut floor, mut above) = (BOTTOM, ends.len() as f64);
        for (end, colour, name) in ends {
            above -= 1.0;
            let y = end.min(floor).max(TOP + above * LABEL);
            let leader = [(self.right, end), (self.right + 8.0, y), (self.right + 20.0, y)];
            canvas.polyline(&format!("curve thin {colour}"), leader);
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

fn powers_of_ten(limit: u64) -> impl Iterator<Item = u64> {
    (0..=limit.ilog10()).map(|power| 10u64.pow(power))
}

/// A power of ten in at most four characters.
fn short(count: u64) -> String {
    let thousands = (count.ilog10() / 3).min(3);
    format!("{}{}", count / 1000u64.pow(thousands), ["", "k", "M", "G"][thousands as usize])
}
