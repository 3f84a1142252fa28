//! The readers and writers, through the crate's public interface.

mod benchmarks;
mod choices;
mod corpus;
mod doubts;
mod errors;
mod json;
mod layouts;
mod matrices;
mod merging;
mod numbers;
mod orderings;
mod properties;
mod random;
mod results;
mod schedules;
mod tables;
mod util;
mod workbooks;
mod writing;
