//! No program panics the host, and the fast engine always agrees with stepping.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/ibm704/tests/cpu/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::running_equals_stepping(bytes));
