//! Whole-program tests, which drive the real executable in scratch folders.

mod asm;
mod check;
mod choices;
mod completions;
mod convert;
mod debug;
mod deck;
mod diff;
#[cfg(unix)]
mod docs;
mod emu;
mod emu_devices;
mod files;
mod generate;
mod limits;
mod media;
mod merge;
mod paper;
mod period;
mod program;
mod rate;
mod report;
mod sample;
mod schedule;
mod solve;
mod stored;
mod util;
