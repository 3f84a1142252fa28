//! Reads job-shop problem files and writes schedules.
//!
//! [`read()`] recognises a file's layout from its content and gives an [`Instance`], or an
//! [`Error`] that names the line, the cause and the remedy. [`Options`] settle what a file leaves
//! open. A [`Schedule`] is a view of a table of coverings that writes itself as text, CSV or JSON,
//! and [`read_schedule`] takes one back as the [`Orders`] on the machines.
//!
//! ```
//! use sched704_formats::{Options, Schedule, read};
//!
//! let file = "Job;Work centre;Time (h)\nchair;saw;1,5\nchair;lathe;2\n";
//! let problem = read(file.as_bytes(), "shop.csv", &Options::default())?.problem;
//!
//! let table = heller::reference::schedule(&problem, &heller::Plan::default(), 0);
//! let json = serde_json::to_value(Schedule::new(&problem, &table, "native"))?;
//! assert_eq!(json["makespan"], 3.5);
//! assert_eq!(json["nodes"][1]["id"], "lathe-chair-1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
pub mod limits;
mod options;
mod read;
pub mod results;
mod text;
mod write;

pub use error::{Error, ErrorKind};
pub use options::{Column, DecimalMark, InputFormat, MachineCells, Options, Setting};
pub use read::orders::{Orders, read_order, read_schedule, read_schedule_from};
pub use read::{Instance, read, read_all};
pub use write::exact::Exact;
pub use write::problem::{
    fits_job_shop_text, fits_problem_text, write_flexible_text, write_job_shop_text,
    write_problem_csv, write_problem_json, write_problem_text,
};
pub use write::schedule::{Lateness, Schedule};
