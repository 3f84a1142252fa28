//! Any bytes are refused as a `.oct` image or a machine state, or read back as they are written.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/ibm704/tests/cpu/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::files_round_trip(bytes));
