//! A search's best value so far, against its moves.

use heller::Scale;
use sched704_solver::{Cost, Record, Solution};

use super::axis::{self, AXIS_HEIGHT, CountAxis, round_step};
use super::svg::{Canvas, Picture, Point, text_width};
use crate::words;

const TOP: f64 = 10.0;
const BOTTOM: f64 = 260.0;

/// `measure` is what the values are of.
pub(crate) fn draw(solution: &Solution, scale: Scale, measure: &str, width: f64) -> Picture {
    let show = |ticks| Cost::new(ticks).show(scale).to_string();
    let (bound, records) = (solution.lower_bound.ticks(), &solution.records);
    let values = || records.iter().map(|record| record.value.ticks());
    let (least, greatest) = (values().fold(bound, i128::min), values().fold(bound, i128::max));
    let span = (greatest.saturating_sub(least) as f64).max(1.0);
    // A twentieth of the height is left clear at each end.
    let y = |ticks: i128| {
        BOTTOM - (BOTTOM - TOP) * (0.05 + 0.9 * ticks.saturating_sub(least) as f64 / span)
    };
    let step = round_step(span * 30.0 / (BOTTOM - TOP)) as i128;
    let round =
        (least.div_euclid(step)..=greatest.div_euclid(step)).map(|n| n.saturating_mul(step));
    let ticks: Vec<_> = round.filter(|&ticks| ticks >= least).map(|n| (y(n), show(n))).collect();

    let left = 34.0 + ticks.iter().map(|(_, label)| text_width(label)).fold(24.0, f64::max);
    let (right, moves) = (width - 20.0, records.iter().map(|record| record.moves));
    let moves = CountAxis::new(moves.fold(solution.moves, u64::max), (left, right));
    let mut canvas = Canvas::default();
    moves.draw_across(&mut canvas, (TOP, BOTTOM), "Moves made (logarithmic)");
    axis::up(
        &mut canvas,
        (left, right),
        (TOP, BOTTOM),
        &ticks,
        &(measure[..1].to_uppercase() + &measure[1..]),
    );
    canvas.line("limit", (left, y(bound)), (right, y(bound)));

    // Of records too close to tell apart, the last stands for all.
    let mut shown: Vec<(Point, &Record)> = Vec::new();
    for record in records {
        let at = (moves.at(record.moves), y(record.value.ticks()));
        if let [.., ((x, _), _), _] = shown[..]
            && at.0 - x < 6.0
        {
            shown.pop();
        }
        shown.push((at, record));
    }
    let corners = shown.iter().map(|&(at, _)| at);
    canvas.stairs("curve always", &corners.collect::<Vec<_>>(), moves.at(solution.moves));
    for (at, record) in shown {
        let after = format!("After {}", words::count(record.moves, "move"));
        canvas.dot("always", at, &[show(record.value.ticks()), after]);
    }
    let keys = [
        ("always dot", format!("Best found, {}", show(solution.value.ticks()))),
        ("limit", format!("Lower bound, {}", show(bound))),
    ];
    let height = canvas.legend((left, BOTTOM + AXIS_HEIGHT + 14.0), width, &keys);
    canvas.finish("Best so far, against moves", (width, height), Vec::new())
}
