//! Heller and Logemann's algorithm for building and sampling feasible job-shop schedules
//! (report NYO-9488, 1960).
//!
//! A [`Problem`] is a set of nodes, each an operation of a job on a machine, with the orderings
//! among them. A [`Scheduler`] carries out the paper's steps on it, a node at a time, and leaves a
//! [`Table`] of coverings. A [`Plan`] (a seed, a bias and a rule) says how nodes are selected, and
//! so defines a numbered sequence of schedules. A [`Tally`] gathers their schedule times.
//!
//! ```
//! use heller::{Operation, Plan, Problem, Time, reference};
//!
//! let mut shop = Problem::builder();
//! for (job, machine, time) in [("chair", "saw", 2), ("chair", "lathe", 4), ("desk", "saw", 3)] {
//!     shop.add(Operation::new(job, machine, Time::new(time)))?;
//! }
//! shop.chain_jobs();
//! let problem = shop.build()?;
//!
//! let plan = Plan::default();
//! let tally = reference::sample(&problem, &plan, 0..100);
//! let best = tally.best().unwrap();
//!
//! // The chair goes on the saw first, and the desk is sawn while the chair is turned.
//! assert_eq!(best.time, Time::new(6));
//! assert_eq!(reference::schedule(&problem, &plan, best.sample).makespan(), best.time);
//! # Ok::<(), heller::ProblemError>(())
//! ```
//!
//! [`Scheduler::finish`] takes a selection rule of your own, [`Scheduler::finish_timed`] a time
//! function as well, and [`Scheduler::ordering`] does without times.

mod builder;
mod check;
mod choices;
mod experiment;
mod fast;
mod generate;
mod graph;
mod id;
mod plan;
mod problem;
pub mod reference;
mod scheduler;
mod select;
pub mod stats;
mod stream;
mod table;
mod tally;
mod time;

pub use builder::{Operation, ProblemBuilder, ProblemError};
pub use check::{Infeasible, Violation, check, check_assigned, verify};
pub use choices::Alternative;
pub use experiment::{Experiment, Outcome, Shard, ShardError};
pub use fast::{Sampler, Vectors, schedule};
pub use generate::{Recipe, Shape};
pub use id::{FamilyId, JobId, MachineId, NodeId};
pub use plan::{Bias, BiasError, Plan, Preference, Rule};
pub use problem::{Node, Problem};
pub use scheduler::{NotReady, Scheduler};
pub use select::{Choice, Selector};
pub use stream::Stream;
pub use table::{Row, Table};
pub use tally::{Record, Tally};
pub use time::{Scale, Time};
