//! The SAP sources and example problems that sched704 carries.

/// The worked example of Heller and Logemann's Figures 1 to 8, as a problem table.
pub const FIGURE_3: &str = include_str!("../problems/figure-3.csv");

/// A made-up problem of 100 nodes whose jobs fork, join and return to machines.
pub const COMPLEX: &str = include_str!("../problems/complex.csv");
