//! A cycle-counting IBM 704 with its card machines, printer, tapes and drums.

pub mod bcd;
pub mod media;
mod word;

pub use word::{Address, Word};
