//! The property of `merge` that the fuzzer and the seeded test share.

use sched704_formats::results::{AnyMerger, Merger};

/// Any bytes are refused, or give results that print in every format and read back the same.
/// A zero byte separates one file from the next.
pub(crate) fn check_merge(bytes: &[u8]) {
    let mut files = bytes.split(|&byte| byte == 0);
    let Ok(mut merger) = AnyMerger::new(&mut files.next().unwrap(), "first") else { return };
    files.for_each(|mut file| _ = merger.add(&mut file, "another"));

    let mut text = Vec::new();
    match merger {
        AnyMerger::Samples(merger) => {
            let results = merger.finish();
            results.write_distributions(&mut text).unwrap();
            results.write_best(&mut text).unwrap();
            results.write_csv(&mut text).unwrap();
            let json = serde_json::to_vec(&results).unwrap();
            assert_eq!(Merger::new(&json, "merged").unwrap().finish(), results);
        }
        AnyMerger::Solutions(merger) => {
            let solutions = merger.finish();
            let (problem, best) = (solutions.problem(), solutions.best());
            heller::verify(problem, &best.table).unwrap();
            assert_eq!(best.objective.value(problem, &best.table), best.value);
            assert!(best.lower_bound <= best.value);
            solutions.write_text(&mut text).unwrap();
            let json = serde_json::to_vec(&solutions).unwrap();
            let Ok(AnyMerger::Solutions(copy)) = AnyMerger::new(&mut &json[..], "merged") else {
                panic!("{} is not read back", String::from_utf8_lossy(&json));
            };
            assert_eq!(copy.finish(), solutions);
        }
    }
    assert!(!text.contains(&0x1b), "an escape would reach the terminal");
}
