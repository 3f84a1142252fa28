//! Times that no schedule can beat.

use std::cmp::Reverse;

use crate::{MachineId, Problem, Time};

/// Lower bounds on the schedule time. Both allow for releases. Neither counts setups, which depend
/// on the schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The schedule time if no node ever waited for a machine.
    pub longest_path: Time,
    /// The soonest that the busiest machine could finish if no node waited for its job.
    pub busiest_machine: Time,
    /// Which machine that is.
    pub machine: MachineId,
}

impl Bounds {
    /// The bounds of a problem.
    pub fn of(problem: &Problem) -> Self {
        let mut starts: Vec<_> = problem.nodes().iter().map(|node| node.release).collect();
        // A node cannot be begun before anything that it waits for has been released.
        let mut releases = starts.clone();
        let mut longest_path = Time::ZERO;
        for node in problem.topological_order() {
            let finish = starts[node.index()] + problem.node(node).time;
            longest_path = longest_path.max(finish);
            for next in problem.successors(node).iter().map(|next| next.index()) {
                starts[next] = starts[next].max(finish);
                releases[next] = releases[next].max(releases[node.index()]);
            }
        }

        // A machine finishes soonest by taking its nodes in order of release.
        let mut arrivals: Vec<_> = problem.ids().collect();
        arrivals.sort_by_key(|node| releases[node.index()]);
        let mut finishes = vec![Time::ZERO; problem.machine_count()];
        for id in arrivals {
            let node = problem.node(id);
            let finish = &mut finishes[node.machine.index()];
            *finish = releases[id.index()].max(*finish) + node.time;
        }
        let (machine, busiest_machine) = (finishes.into_iter().enumerate())
            .min_by_key(|&(_, finish)| Reverse(finish))
            .expect("a problem has a machine");
        Self { longest_path, busiest_machine, machine: MachineId::new(machine) }
    }

    /// The greater of the two bounds.
    pub fn lower(&self) -> Time {
        self.longest_path.max(self.busiest_machine)
    }

    /// By what fraction of the lower bound a schedule time exceeds it. At 0 the schedule is
    /// optimal. There is no such fraction if only the bound is zero.
    pub fn gap(&self, time: Time) -> Option<f64> {
        match ((time - self.lower()).ticks(), self.lower().ticks()) {
            (0, _) => Some(0.0),
            (_, 0) => None,
            (excess, bound) => Some(excess as f64 / bound as f64),
        }
    }
}
