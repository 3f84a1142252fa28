//! Runs the 1960 scheduler on an emulated IBM 704 and compares it with the native reference.
//!
//! [`Emulated`] assembles the program for a problem and a plan, lays the problem out in core, runs
//! the machine and reads the table back. [`diff`] holds it against the reference in `heller`, and
//! its cycles against a cost model; [`rate`] says where the cycles go. A [`UserProgram`] can take
//! the tuned program's place.
//!
//! ```
//! use heller::{Plan, Recipe, Shape, reference};
//! use sched704_harness::{Emulated, PAPER_RATE, Selection, rate};
//!
//! let problem = Recipe::new(Shape::JobShop, 10, 10).generate()?;
//! let plan = Plan::default();
//!
//! let table = Emulated::new(&problem, &plan)?.schedule(Selection::Sample(7))?;
//! assert_eq!(table, reference::schedule(&problem, &plan, 7));
//!
//! let rate = rate(&problem, &plan, 10)?;
//! assert_eq!(rate.cycles, rate.predicted_cycles);
//! assert!(rate.nodes_per_second() > PAPER_RATE);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bench;
mod cases;
mod cost;
mod design;
mod diff;
mod emulated;
mod error;
mod job;
mod layout;
mod rate;
mod routine;
mod sizes;
mod step;
mod tuned;
mod user;
mod variant;

pub use cases::{random_case, random_plain_case};
pub use diff::{Comparison, Difference, diff};
pub use emulated::{Emulated, Selection};
pub use error::Error;
pub use job::{Job, core_image};
pub use rate::{EventCount, LabelCycles, PAPER_RATE, Rate, StepCycles, rate, rate_within};
pub use user::UserProgram;
