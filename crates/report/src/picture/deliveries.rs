//! Each job against its due time.

use heller::{Problem, Time};

use super::axis::{AXIS_HEIGHT, TimeAxis};
use super::nodes;
use super::svg::{Canvas, Picture, text_width};
use crate::deadlines::Delivery;
use crate::words;

/// Jobs past this many are left out.
const MAX_JOBS: usize = 40;
const ROW: f64 = 26.0;

/// `deliveries` are in order from the latest.
pub(crate) fn draw(problem: &Problem, deliveries: &[Delivery], width: f64) -> Picture {
    let drawn = &deliveries[..deliveries.len().min(MAX_JOBS)];
    let show = |time| words::time(problem.scale(), time);
    let job = |delivery: &Delivery| problem.node(delivery.node).job;
    let name = |delivery: &Delivery| words::titled("Job", problem.job_name(job(delivery)));
    let outcome = |&Delivery { due, finish, .. }: &Delivery| match finish.cmp(&due) {
        std::cmp::Ordering::Greater => format!("{} late", show(finish - due)),
        std::cmp::Ordering::Equal => "on time".into(),
        std::cmp::Ordering::Less => format!("{} early", show(due - finish)),
    };
    let widest = |text: &dyn Fn(&Delivery) -> String| {
        drawn.iter().map(|delivery| text_width(&text(delivery))).fold(0.0, f64::max)
    };
    // A distant due time would squeeze the bars into a corner.
    let last = drawn.iter().map(|delivery| delivery.finish).max().unwrap_or_default();
    let near =
        drawn.iter().map(|delivery| delivery.due).filter(|&due| due.ticks() / 4 <= last.ticks());
    let (left, right) = (widest(&name) + 16.0, width - 1.15 * widest(&outcome) - 16.0);
    let axis =
        TimeAxis::new(problem.scale(), (Time::ZERO, near.fold(last, Time::max)), (left, right));

    let mut canvas = Canvas::default();
    let bottom = drawn.len() as f64 * ROW;
    for row in (0..drawn.len()).step_by(2) {
        canvas.rect("lane", (0.0, row as f64 * ROW), (width, ROW));
    }
    axis.draw_across(&mut canvas, (0.0, bottom), "Time");
    for (row, delivery) in drawn.iter().enumerate() {
        let (y, colour) = ((row as f64 + 0.5) * ROW, nodes::colour(job(delivery)));
        let details = [
            format!("Job {}", words::name(problem.job_name(job(delivery)))),
            format!("Starts at {}", show(delivery.start)),
            format!(
                "Node {} is due at {}",
                words::name(&problem.node(delivery.node).name),
                show(delivery.due)
            ),
            format!("It finishes at {}, {}", show(delivery.finish), outcome(delivery)),
        ];
        let (start, finish) = (axis.at(delivery.start), axis.at(delivery.finish));
        canvas.group(&[], &details, &|canvas| {
            canvas.rect(colour, (start, y - 7.0), ((finish - start).max(1.0), 14.0));
            let due = axis.at(delivery.due).min(right);
            canvas.line(if delivery.is_late() { "late" } else { "slack" }, (due, y), (finish, y));
            if axis.reaches(delivery.due) {
                canvas.due_time(colour, (due, y - 1.0));
            }
            canvas.text("end", (left - 8.0, y), &name(delivery));
            let class = if delivery.is_late() { "overdue strong end" } else { "quiet end" };
            canvas.text(class, (width - 4.0, y), &outcome(delivery));
        });
    }
    let mut keys = vec![("due", "Due time".to_owned())];
    keys.extend(drawn.iter().any(Delivery::is_late).then(|| ("late", "Late".into())));
    let early = drawn.iter().any(|delivery| delivery.finish < delivery.due);
    keys.extend(early.then(|| ("slack", "Time to spare".into())));
    let height = canvas.legend((left, bottom + AXIS_HEIGHT + 14.0), width, &keys);
    let omitted = words::only("latest", drawn.len(), deliveries.len(), "jobs");
    canvas.finish("Jobs against their due times", (width, height), omitted.into_iter().collect())
}
