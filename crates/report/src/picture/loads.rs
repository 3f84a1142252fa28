//! The share of a schedule for which each machine is busy.

use heller::{Problem, Time};

use super::bars::{Bar, Bars};
use super::svg::Picture;
use crate::loads::{Load, share};
use crate::words;

/// Machines past this many are left out.
const MAX_MACHINES: usize = 30;

/// `loads` are in order from the busiest.
pub(crate) fn draw(problem: &Problem, loads: &[Load], makespan: Time, width: f64) -> Picture {
    let drawn = &loads[..loads.len().min(MAX_MACHINES)];
    let (show, percent) = (|time| problem.scale().show(time), |time| 100.0 * share(time, makespan));
    let bar = |(place, load): (usize, &Load)| {
        let name = problem.machine_name(load.machine);
        let class = if place == 0 { "bottleneck" } else { "busy" };
        let mut bar = Bar {
            name: words::titled("Machine", name),
            parts: vec![(class.into(), percent(load.busy - load.setups))],
            figure: format!("{:.0}%", percent(load.busy)),
            details: vec![
                format!("Machine {}", words::name(name)),
                words::count(load.nodes, "node"),
                format!("Busy for {}", show(load.busy)),
                format!("Idle for {}", show(makespan - load.busy)),
            ],
        };
        if load.setups > Time::ZERO {
            bar.parts.push(("setup".into(), percent(load.setups)));
            bar.details.insert(3, format!("Includes setups of {}", show(load.setups)));
        }
        bar
    };
    let mut keys = vec![("bottleneck", "Bottleneck".to_owned())];
    keys.extend(
        drawn.iter().any(|load| load.setups > Time::ZERO).then(|| ("setup", "Setups".into())),
    );
    let (label, axis_title) = ("Load on each machine", "Share of the schedule time");
    Bars { label, width, longest: 100.0, axis_title, unit: "%", keys: &keys }.draw(
        &drawn.iter().enumerate().map(bar).collect::<Vec<_>>(),
        words::only("busiest", drawn.len(), loads.len(), "machines").into_iter().collect(),
    )
}
