//! The property of `merge` that the fuzzer and the seeded test share.

use sched704_formats::results::Merger;

/// Any bytes are refused, or give results that print in every format and read back the same.
/// A zero byte separates one file from the next.
pub(crate) fn check_merge(bytes: &[u8]) {
    let mut files = bytes.split(|&byte| byte == 0);
    let Ok(mut merger) = Merger::new(files.next().unwrap(), "first") else { return };
    files.for_each(|file| _ = merger.add(file, "another"));
    let results = merger.finish();

    let mut text = Vec::new();
    results.write_distributions(&mut text).unwrap();
    results.write_best(&mut text).unwrap();
    results.write_csv(&mut text).unwrap();
    assert!(!text.contains(&0x1b), "an escape would reach the terminal");

    let json = serde_json::to_vec(&results).unwrap();
    assert_eq!(Merger::new(&json, "merged").unwrap().finish(), results);
}
