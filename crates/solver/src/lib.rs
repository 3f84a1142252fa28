//! Good schedules, by methods that came after Heller and Logemann's report.
//!
//! A [`Search`] begins with the paper's samples of a [`heller::Problem`], improves them by moving
//! nodes within the blocks of the critical path and between machines, and gives a [`Solution`]: the
//! best schedule for an [`Objective`], and a bound on how much better any can be.
//!
//! ```
//! use heller::{Recipe, Shape};
//! use sched704_solver::Search;
//!
//! let problem = Recipe::new(Shape::JobShop, 6, 4).generate()?;
//! let solution = Search::new(&problem).run()?;
//!
//! heller::verify(&problem, &solution.table)?;
//! assert!(solution.value <= solution.sampled);
//! assert!(solution.is_optimal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anneal;
mod effort;
mod improve;
mod moves;
mod objective;
mod pool;
mod proof;
mod samples;
mod schedule;
mod search;
mod shop;
mod solution;
mod strategy;
mod tabu;
mod task;
#[cfg(test)]
mod tests;
mod threads;
mod window;

pub use objective::{Cost, Objective};
pub use search::{Error, Search};
pub use solution::{Ending, Progress, Record, Solution};
