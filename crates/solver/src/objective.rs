//! What a search minimises.

use std::fmt;

use heller::stats::Bounds;
use heller::{Problem, Scale, Table, Time};

/// The measure of a schedule that is to be made least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The schedule time: the paper's formula (4.1).
    #[default]
    Makespan,
    /// The most by which any node misses its own due time. It is negative if all are early.
    MaxLateness,
    /// The sum over the late jobs of their lateness, which is the greatest of their nodes'.
    TotalTardiness,
}

/// The value of an objective, in ticks. Unlike a time, it may be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(i128);

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] = &[Self::Makespan, Self::MaxLateness, Self::TotalTardiness];

    /// The name that flags and files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Makespan => "makespan",
            Self::MaxLateness => "max-lateness",
            Self::TotalTardiness => "total-tardiness",
        }
    }

    /// Its value for a finished schedule. With no due times, lateness and tardiness are zero.
    pub fn value(self, problem: &Problem, table: &Table) -> Cost {
        let mut jobs = vec![None; problem.job_count()];
        for (id, node) in problem.ids().zip(problem.nodes()) {
            jobs[node.job.index()] = jobs[node.job.index()].max(table.lateness(problem, id));
        }
        let lateness = jobs.into_iter().flatten().map(i128::from);
        Cost(match self {
            Self::Makespan => table.makespan().ticks().into(),
            Self::MaxLateness => lateness.max().unwrap_or(0),
            Self::TotalTardiness => lateness.map(|late| late.max(0)).sum(),
        })
    }

    /// A value that no schedule can beat, found in little more time than one schedule takes.
    pub(crate) fn quick_bound(self, problem: &Problem) -> Cost {
        Cost(match self {
            Self::Makespan => Bounds::of(problem).lower().ticks().into(),
            Self::MaxLateness => Bounds::max_lateness(problem).unwrap_or(0),
            Self::TotalTardiness => Bounds::total_tardiness(problem),
        })
    }
}

impl Cost {
    /// This many ticks.
    pub const fn new(ticks: i128) -> Self {
        Self(ticks)
    }

    /// The number of ticks.
    pub const fn ticks(self) -> i128 {
        self.0
    }

    /// The cost in the input's units, exactly. It is also a JSON number.
    pub fn show(self, scale: Scale) -> impl fmt::Display {
        let (size, unit) = (self.0.unsigned_abs(), u128::from(scale.ticks_per_unit()));
        let fraction = scale.show(Time::new((size % unit) as u64)).to_string();
        let sign = if self.0 < 0 { "-" } else { "" };
        format!("{sign}{}{}", size / unit, &fraction["0".len()..])
    }

    /// By what fraction of a lower bound the cost exceeds it. There is no such fraction unless the
    /// bound is positive or is met.
    pub fn gap(self, bound: Self) -> Option<f64> {
        match self.0 - bound.0 {
            ..=0 => Some(0.0),
            excess => (bound.0 > 0).then(|| excess as f64 / bound.0 as f64),
        }
    }
}

impl From<Time> for Cost {
    fn from(time: Time) -> Self {
        Self(time.ticks().into())
    }
}
