//! Histograms of schedule times with their fitted normals, as in the paper's Figure 10.

use std::f64::consts::TAU;

use heller::stats::{Analysis, Run};
use heller::{Scale, Time};

use super::axis::{AXIS_HEIGHT, TimeAxis, round_step};
use super::biases;
use super::svg::{Canvas, Picture, text_width};
use crate::words::{self, grouped};

const LEFT: f64 = 66.0;
/// The strip above each panel that holds its figures.
const HEADING: f64 = 32.0;
/// About the most bars in a panel. Few samples get fewer.
const BARS: f64 = 45.0;
/// The narrowest bar, in pixels.
const NARROWEST: f64 = 3.0;

/// A panel for each bias, all on one time axis, in about this much room.
pub(crate) fn draw(analysis: &Analysis, scale: Scale, (width, height): (f64, f64)) -> Picture {
    let runs = biases::drawn(analysis);
    let summaries = || runs.iter().map(Run::summary);
    let least = summaries().map(|summary| summary.min).min().unwrap_or_default();
    let greatest = summaries().map(|summary| summary.max).max().unwrap_or_default();
    let spacings = summaries().map(|summary| summary.spacing).filter(|&step| step > Time::ZERO);
    let finest = spacings.min().unwrap_or(Time::new(1));

    // A distant bound would squeeze the histograms into a corner.
    let span = (greatest - least).ticks();
    let bound =
        Some(analysis.bounds().lower()).filter(|&bound| (least - bound).ticks() <= span / 4);
    let margin = finest.max(Time::new(span / 25));
    let ends = (bound.unwrap_or(least).min(least) - margin, greatest + margin);
    let right = width - text_width(&words::time(scale, ends.1)) / 2.0 - 2.0;
    let axis = TimeAxis::new(scale, ends, (LEFT, right));

    let panel_height = (height / runs.len() as f64).clamp(90.0, 400.0).round();
    let bottom = runs.len() as f64 * panel_height;
    let mut canvas = Canvas::default();
    axis.draw_across(&mut canvas, (HEADING, bottom), "Schedule time");
    canvas.upright_text((8.0, (HEADING + bottom) / 2.0), "Share of samples");
    if let Some(x) = bound.map(|bound| axis.at(bound)) {
        canvas.line("limit", (x, HEADING), (x, bottom));
    }
    for (place, run) in runs.iter().enumerate() {
        let floor = (place + 1) as f64 * panel_height;
        let panel = Panel { run, scale, axis: &axis, right, floor, height: panel_height - HEADING };
        panel.draw(&mut canvas, &biases::colour(place, run.bias()), finest);
    }

    let y = bottom + AXIS_HEIGHT + 14.0;
    let mut keys = vec![("normal", "Fitted normal".to_owned()), ("least", "Least time".into())];
    keys.extend(bound.map(|bound| ("limit", format!("Lower bound, {}", scale.show(bound)))));
    let end = canvas.legend((LEFT, y), width, &keys);
    canvas.finish("Histograms of schedule times", (width, end), biases::omitted(analysis))
}

/// The histogram of one bias.
struct Panel<'a> {
    run: &'a Run,
    scale: Scale,
    axis: &'a TimeAxis,
    right: f64,
    floor: f64,
    height: f64,
}

impl Panel<'_> {
    /// `finest` is the least difference of times in any panel, and so the width of a lone time.
    fn draw(&self, canvas: &mut Canvas, colour: &str, finest: Time) {
        let summary = self.run.summary();
        // Each bar covers equally many of the times that can occur, or the outline would be ragged.
        let spacing = summary.spacing.max(finest).ticks();
        let range = (summary.max - summary.min).ticks() as f64;
        let bars = (2.5 * (summary.samples as f64).cbrt()).min(BARS);
        let wanted = (range / bars).max(NARROWEST / self.axis.length(1.0));
        let bin = spacing * ((wanted / spacing as f64).ceil() as u64).max(1);
        let mut counts: Vec<(u64, u64)> = Vec::new();
        for (&time, &count) in self.run.tally().histogram() {
            let place = (time - summary.min).ticks() / bin;
            match counts.last_mut() {
                Some(last) if last.0 == place => last.1 += count,
                _ => counts.push((place, count)),
            }
        }

        let percent = |count: u64| 100.0 * count as f64 / summary.samples as f64;
        let peak = summary.fit.map(|_| 100.0 * bin as f64 / (summary.sd * TAU.sqrt()));
        let tallest = percent(counts.iter().map(|&(_, count)| count).max().unwrap_or(0));
        let top = 1.06 * tallest.max(peak.unwrap_or(0.0).min(1.5 * tallest));
        let level = |percent: f64| self.floor - self.height * (percent / top).min(1.0);
        self.frame(canvas, top, level);

        let bar = self.axis.length(if bin == spacing { finest.ticks() } else { bin } as f64);
        let bar = if bar > 6.0 { bar - 1.0 } else { bar };
        for (place, count) in counts {
            let first = summary.min + Time::new(place * bin);
            let last = first + Time::new(bin - spacing);
            let times = match [first, last].map(|time| words::time(self.scale, time)) {
                [first, last] if first == last => format!("Time {first}"),
                [first, last] => format!("Times {first} to {last}"),
            };
            let share = format!("{} ({:.2}%)", words::count(count, "sample"), percent(count));
            let x = (self.axis.at(first) + self.axis.at(last) - bar) / 2.0;
            // However rare, a time that occurred is seen.
            let y = level(percent(count)).min(self.floor - 1.5);
            canvas.group(&[], &[times, biases::label(self.run.bias()), share], &|canvas| {
                canvas.rect(&format!("column {colour}"), (x, y), (bar, self.floor - y));
                canvas.rect("clear", (x, self.floor - self.height), (bar, self.height));
            });
        }

        if let Some(peak) = peak {
            let origin = self.axis.at(summary.min);
            let curve = (-40..=40).map(|tenths| f64::from(tenths) / 10.0).map(|z| {
                let x = origin + self.axis.length(summary.mean_above_min + z * summary.sd);
                (x, level(peak * (-z * z / 2.0).exp()))
            });
            let curve: Vec<_> = curve.filter(|(x, _)| (LEFT..=self.right).contains(x)).collect();
            canvas.polyline("normal", &curve);
        }
        canvas.pointer((self.axis.at(summary.min), self.floor + 4.0));
    }

    /// The heading, and an upright axis that reaches `top` per cent.
    fn frame(&self, canvas: &mut Canvas, top: f64, level: impl Fn(f64) -> f64) {
        let (summary, ceiling) = (self.run.summary(), self.floor - self.height);
        let label = biases::label(self.run.bias());
        let figures = match summary.fit {
            None => {
                format!("{} all take {}", grouped(summary.samples), self.scale.show(summary.min))
            }
            Some(_) => format!(
                "least {}, mean {}, sd {}",
                self.scale.show(summary.min),
                words::statistic(self.scale, summary.mean),
                words::statistic(self.scale, summary.sd)
            ),
        };
        canvas.rect("paper", (LEFT - 1.0, ceiling - 23.0), (self.right - LEFT + 2.0, 23.0));
        canvas.text("strong", (LEFT, ceiling - 12.0), &label);
        // The figures are in the table too, so long ones give way, the last first.
        let mut figures = figures.as_str();
        while LEFT + text_width(&label) + text_width(figures) > self.right && !figures.is_empty() {
            figures = figures.rsplit_once(", ").map_or("", |(first, _)| first);
        }
        canvas.text("quiet end", (self.right, ceiling - 12.0), figures);

        canvas.polyline("axis", &[(LEFT, ceiling), (LEFT, self.floor), (self.right, self.floor)]);
        let step = round_step(top * 24.0 / self.height);
        for percent in (0..=top as u64).step_by(step as usize) {
            let y = level(percent as f64);
            canvas.line("axis", (LEFT - 4.0, y), (LEFT, y));
            canvas.text("small quiet end", (LEFT - 7.0, y), &format!("{percent}%"));
        }
    }
}
