//! Any bytes as a problem file: refused, or scheduled, written out and read back the same.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/formats/tests/formats/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::check_problem(bytes));
