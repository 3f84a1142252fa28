//! Whole-program tests, which drive the real executable in scratch folders.

mod completions;
mod emu;
mod emu_devices;
mod media;
mod merge;
mod sample;
mod util;
