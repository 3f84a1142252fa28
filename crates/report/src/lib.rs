//! Pictures and reports: Gantt charts, distributions, and the paper's experiments run again.
//!
//! [`gantt()`] draws one schedule. A [`Study`] joins a problem to the statistics of its samples, and
//! gives them as text, as SVG, or as one HTML file that needs no network. A [`Rerun`] is the whole
//! paper: its figures replayed on the 704, a study of each built-in problem, and the rate.
//! [`Solved`] describes and draws the solver's result.
//!
//! ```
//! use heller::stats::Analysis;
//! use heller::{Bias, Plan, Recipe, Sampler, Shape};
//! use sched704_report::Study;
//!
//! let problem = Recipe::new(Shape::JobShop, 5, 4).generate()?;
//! let plan = Plan::default();
//! let tallies = [Bias::NEVER, Bias::ALWAYS]
//!     .map(|bias| (bias, Sampler::new(&problem, &plan.with_bias(bias)).sample(0..1000)));
//! let study = Study::new("My shop", &problem, &plan, Analysis::new(&problem, tallies).unwrap());
//!
//! assert!(study.text().contains("p = 1 has the least mean"));
//! assert!(study.gantt().starts_with("<svg"));
//! assert!(study.report()?.contains("<h1>My shop</h1>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod deadlines;
mod grid;
mod loads;
mod page;
mod paper;
mod picture;
mod profile;
mod solved;
mod sort;
mod steps;
mod study;
mod words;

use heller::{Problem, Table};

pub use paper::{Rerun, Reversals};
pub use solved::Solved;
pub use study::Study;
pub use words::without_folders;

use crate::picture::gantt::{self, Gantt};

/// The Gantt chart of a schedule, whole or in part, as an SVG file.
pub fn gantt(problem: &Problem, table: &Table, title: &str) -> String {
    let nodes = problem.nodes().len();
    let time = problem.scale().show(table.makespan());
    let subtitle = match table.rows().iter().filter(|row| row.is_scheduled()).count() {
        all if all == nodes => format!("Schedule time {time}, with {}.", words::size(problem)),
        some => format!("Time {time} so far, with {some} of {nodes} nodes scheduled."),
    };
    Gantt::new(problem, table, gantt::WIDTH).draw().file(title, &subtitle)
}
