//! Stored results.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sched704_formats::results::Merger;

use crate::merging::check_merge;

/// The keys that version 1 needs. Whatever is stored like this must be read by every later release.
/// There is one schedule, of 1.5 + 2. The fingerprint is the FNV-1a hash of the two nodes' lines.
fn shard(index: u64) -> String {
    let first = (index - 1) * 5;
    format!(
        r#"{{"version":1,"stream":1,"engine":"704","seed":7,"rule":"fcfs","prefer":"due","requested":15,
"shards":[{{"shard":"{index}/3","samples":5,"partial":false}}],
"results":[{{"bias":0.5,"histogram":{{"3.5":5}},"records":[{{"sample":{first},"time":3.5}}]}}],
"problem":{{"name":"chair","fingerprint":"32cd05d9b8105d80","decimals":1,"nodes":[
{{"id":"a","job":"j","machine":"saw","time":1.5,"next":[1]}},
{{"id":"b","job":"j","machine":"lathe","time":2,"next":[],"due":3,"family":"oak"}}]}}}}"#
    )
}

#[test]
fn version_1_is_read() {
    let mut merger = Merger::new(shard(3).as_bytes(), "3.json").unwrap();
    merger.add(shard(1).as_bytes(), "1.json").unwrap();
    let results = merger.finish();
    let mut csv = Vec::new();
    results.write_csv(&mut csv).unwrap();
    assert_eq!(csv, b"bias,time,count\n0.5,3.5,10\n");
    assert_eq!(results.series()[0].tally.best().unwrap().sample, 0);
    let shortfall = results.coverage().shortfall().unwrap();
    assert_eq!(shortfall, "shard 2/3 is missing, leaving 10 of the 15 samples");
}

#[test]
fn damage_is_named() {
    for (sound, damaged, fault) in [
        ("\"time\":1.5", "\"time\":1.6", "does not match its fingerprint"),
        ("\"next\":[1]", "\"next\":[2]", "there is no node 2"),
        ("\"next\":[]", "\"next\":[0]", "loop"),
        ("3.5", "3.4", "does not take the time it says"),
        ("3.5", "3.55", "is not a time of 1 decimal places"),
        ("\"3.5\":5", "\"3.5\":4", "disagree"),
        ("\"sample\":0", "\"sample\":5", "disagree"),
        ("\"samples\":5", "\"samples\":6", "list of shards is impossible"),
        ("0.5", "1.5", "is not a bias"),
    ] {
        let error = Merger::new(shard(1).replace(sound, damaged).as_bytes(), "1.json").unwrap_err();
        assert!(error.to_string().contains(fault), "{damaged}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(704), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn altered_shards_are_refused_or_merged(
        place: prop::sample::Index,
        length in 0..2usize,
        text in r#"[0-9]{0,2}|9{9,20}|[-.,:"/{}\[\]]|\\u001b|null"#,
    ) {
        let mut files = [1, 2, 3].map(shard).join("\0");
        let place = place.index(files.len());
        files.replace_range(place..place + length, &text);
        check_merge(files.as_bytes());
    }
}
