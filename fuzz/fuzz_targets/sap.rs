//! Any bytes as SAP source: errors that can be shown, or words that survive being punched.

#![no_main]

#[path = "../../asm704/tests/common/property.rs"]
mod property;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| property::check_source(bytes));
