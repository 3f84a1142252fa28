//! Any bytes as a schedule file: refused, or an order of every node that `check` can judge.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/formats/tests/formats/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::check_schedule(bytes));
