//! Any bytes as the files given to `merge`: refused, or results that print and read back.

#![no_main]

#[path = "../../crates/formats/tests/formats/merging.rs"]
mod merging;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| merging::check_merge(bytes));
