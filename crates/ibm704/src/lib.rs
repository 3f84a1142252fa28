//! A cycle-counting IBM 704 with its card machines, printer, tapes and drums.

mod word;

pub use word::{Address, Word};
