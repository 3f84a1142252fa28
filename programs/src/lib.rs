//! The SAP sources and example problems that sched704 carries.
//!
//! ```
//! let mut rows = sched704_programs::FIGURE_3.lines();
//! assert!(rows.next().unwrap().contains("machine"));
//! assert_eq!(rows.count(), 9);
//! ```

/// The worked example of Heller and Logemann's Figures 1 to 8, as a problem table.
pub const FIGURE_3: &str = include_str!("../problems/figure-3.csv");

/// Two jobs on four machines, on which first come, first served misses the minimum.
pub const TWO_JOBS: &str = include_str!("../problems/two-jobs.csv");

/// A made-up problem of 100 nodes whose jobs fork, join and return to machines.
pub const COMPLEX: &str = include_str!("../problems/complex.csv");

/// The algorithm as the paper writes it: one SAP source, whose data is Figure 3.
pub const HELLER: &str = include_str!("../heller.sap");

/// The decks from which the scheduler is stacked. They serve `sched704-harness`, which knows
/// their order and their symbols, and are no stable interface.
#[doc(hidden)]
pub mod scheduler {
    pub const TABLE: &str = include_str!("../scheduler/table.sap");
    pub const SAMPLER: &str = include_str!("../scheduler/sampler.sap");

    pub const LIST: &str = include_str!("../scheduler/list.sap");
    /// Rule (a) is part of [`LIST`].
    pub const RANDOM: &str = "";
    pub const CALENDAR: &str = include_str!("../scheduler/calendar.sap");
    pub const QUEUE: &str = include_str!("../scheduler/queue.sap");
    pub const RULES: &str = include_str!("../scheduler/rules.sap");
    pub const REPLAY: &str = include_str!("../scheduler/replay.sap");

    pub const PACKED: &str = include_str!("../scheduler/packed.sap");
    pub const WIDE: &str = include_str!("../scheduler/wide.sap");

    pub const BENCH: &str = include_str!("../scheduler/bench.sap");
    pub const IMAGE: &str = include_str!("../scheduler/image.sap");

    pub const JOB: &str = include_str!("../job/job.sap");
    pub const STOW_PACKED: &str = include_str!("../job/stow-packed.sap");
    pub const STOW_WIDE: &str = include_str!("../job/stow-wide.sap");
    pub const RESULTS: &str = include_str!("../job/results.sap");
    pub const READER: &str = include_str!("../job/reader.sap");
    pub const PRINTER: &str = include_str!("../job/printer.sap");
}
