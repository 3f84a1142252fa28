//! The problems on which the paper's claims are tested.

use heller::{Problem, Recipe, Shape};
use sched704_formats::Options;

pub(super) struct BuiltIn {
    pub(super) name: &'static str,
    /// What it is, and where it comes from.
    pub(super) origin: &'static str,
    source: Source,
}

enum Source {
    Table(&'static str),
    /// A shape, with its jobs, machines, and nodes in each job.
    Generated(Shape, [usize; 3]),
}

/// The places in [`PROBLEMS`] of those that have a claim of their own.
pub(super) const EXAMPLE: usize = 0;
pub(super) const TWO_JOBS: usize = 1;
pub(super) const COMPLEX: usize = 4;

/// The paper's two cases, and then orderings of rising complexity.
pub(super) const PROBLEMS: [BuiltIn; 6] = [
    BuiltIn {
        name: "Worked example",
        origin: "This is the problem of the paper's Figures 1 to 8.",
        source: Source::Table(sched704_programs::FIGURE_3),
    },
    BuiltIn {
        name: "Two jobs, four machines",
        origin: "The paper cites such a case, by Johnson, in which first come, first served misses \
                 the minimum, but gives no times. These have not been checked against his.",
        source: Source::Table(sched704_programs::TWO_JOBS),
    },
    BuiltIn {
        name: "Flow shop",
        origin: "A generated assembly line: every job visits the machines in the same order.",
        source: Source::Generated(Shape::FlowShop, [10, 5, 5]),
    },
    BuiltIn {
        name: "Job shop",
        origin: "A generated shop in which each job visits the machines in an order of its own.",
        source: Source::Generated(Shape::JobShop, [8, 8, 8]),
    },
    BuiltIn {
        name: "Complex shop",
        origin: "A made-up problem whose jobs fork, join and return to machines, as the paper's did.",
        source: Source::Table(sched704_programs::COMPLEX),
    },
    BuiltIn {
        name: "Large complex shop",
        origin: "A generated problem whose jobs fork, join and return to machines.",
        source: Source::Generated(Shape::Complex, [15, 12, 16]),
    },
];

impl BuiltIn {
    pub(super) fn problem(&self) -> Problem {
        match self.source {
            Source::Table(text) => {
                let read = sched704_formats::read(text.as_bytes(), self.name, &Options::default());
                read.expect("a built-in table is sound").problem
            }
            Source::Generated(shape, [jobs, machines, operations]) => {
                let mut recipe = Recipe::new(shape, jobs, machines);
                recipe.operations = operations;
                recipe.generate().expect("a built-in recipe is sound")
            }
        }
    }
}
