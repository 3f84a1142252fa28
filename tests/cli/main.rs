//! Whole-program tests, which drive the real executable in scratch folders.

mod completions;
mod util;
