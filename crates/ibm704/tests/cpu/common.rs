//! What the tests of the installation also use.

use proptest::test_runner::{Config, RngSeed};

/// Property tests that try the same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(704), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub(crate) fn assert_refused<T>(result: Result<T, impl ToString>, phrase: &str) {
    let message = result.err().expect("it should be refused").to_string();
    assert!(message.contains(phrase), "no {phrase:?} in {message:?}");
}

/// The same text as various editors would save it.
pub(crate) fn saved_forms(text: &str) -> [Vec<u8>; 6] {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.replace('\n', "\r").into(),
        format!("{text}\x1a").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
    ]
}
