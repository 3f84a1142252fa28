//! Any bytes as a tape: refused, or copied faithfully and booted without a panic.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/ibm704/tests/installation/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::check_tape(bytes));
