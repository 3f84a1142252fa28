//! Stored results.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sched704_formats::results::{AnyMerger, Merger, Solutions};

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

/// The keys that a search needs. With `b` on the saw, `a` is 1 early on the jig and 0.5 on the saw.
fn search(on_the_jig: bool, bound: f64) -> String {
    let (seed, value, a) = match on_the_jig {
        true => (8, -1.0, r#"{"machine":"jig","q5":1,"q6":0,"q7":2}"#),
        false => (7, -0.5, r#"{"machine":"saw","q5":2,"q6":1,"q7":2.5}"#),
    };
    format!(
        r#"{{"version":1,"objective":"max-lateness","value":{value},"lower_bound":{bound},"sampled":0.5,
"records":[{{"moves":0,"value":0.5}},{{"moves":3,"value":{value}}}],
"runs":[{{"seed":{seed},"moves":9,"ending":"moves","value":{value}}}],
"nodes":[{a},{{"machine":"saw","q5":1,"q6":0,"q7":1}}],
"problem":{{"name":"two","fingerprint":"441e2984a0fba647","decimals":1,"nodes":[
{{"id":"a","job":"j","machine":"saw","time":1.5,"alternatives":[["jig",2]],"next":[],"due":3}},
{{"id":"b","job":"k","machine":"saw","time":1,"next":[],"due":2}}]}}}}"#
    )
}

fn merge_searches(files: &[String]) -> Result<Solutions, String> {
    let text = |error: sched704_formats::results::MergeError| error.to_string();
    let mut merger = AnyMerger::new(&mut files[0].as_bytes(), "first").map_err(text)?;
    files[1..]
        .iter()
        .try_for_each(|file| merger.add(&mut file.as_bytes(), "next"))
        .map_err(text)?;
    match merger {
        AnyMerger::Solutions(merger) => Ok(merger.finish()),
        AnyMerger::Samples(_) => Err("samples".into()),
    }
}

#[test]
fn one_searchs_bound_proves_anothers_schedule() {
    let (found, bounded) = (search(true, -2.0), search(false, -1.0));
    assert!(!merge_searches(std::slice::from_ref(&found)).unwrap().best().is_optimal());
    let both = merge_searches(&[bounded, found.clone()]).unwrap();
    assert!(both.best().is_optimal());
    assert_eq!(both.best().value.ticks(), -10);
    assert_eq!(both.origin(), "The best of 2 searches, which had seed 8.");
    assert!(merge_searches(&[found, search(false, -0.5)]).unwrap_err().contains("contradicts"));
}

#[test]
fn damage_to_a_search_is_named() {
    for (sound, damaged, fault) in [
        ("\"value\":-1", "\"value\":-1.5", "does not have the value it says"),
        ("\"q7\":2", "\"q7\":1.5", "`a` does not have the times"),
        ("\"jig\",\"q5\"", "\"saw\",\"q5\"", "does not have the times"),
        ("\"saw\",\"q5\"", "\"jig\",\"q5\"", "cannot run on machine `jig`"),
        ("\"jig\",\"q5\"", "\"axe\",\"q5\"", "a machine that its problem lacks"),
        ("\"lower_bound\":-2", "\"lower_bound\":0", "disagree"),
        ("\"moves\":9", "\"moves\":2", "disagree"),
        ("max-lateness", "cost", "`cost` is not a name"),
        // Which is what a release that knows of no alternatives finds.
        ("alternatives", "unknown", "does not match its fingerprint"),
    ] {
        let error = merge_searches(&[search(true, -2.0).replace(sound, damaged)]).unwrap_err();
        assert!(error.contains(fault), "{damaged}: {error}");
    }
}

#[test]
fn times_may_have_exponents() {
    let plain = search(true, -20.0);
    let respelled = plain.replace("0.5", "5e-01").replace("1.5", "0.15E+1").replace("-20", "-2e1");
    assert_eq!(merge_searches(&[respelled]).unwrap(), merge_searches(&[plain]).unwrap());
}

#[test]
fn keys_may_come_in_any_order_and_bytes_one_at_a_time() {
    struct Trickle<'a>(&'a [u8]);

    impl std::io::Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    let plain = search(true, -2.0).replace("two", "säge");
    let moved = plain.replace("\"decimals\":1,", "").replace("}]}}", "}],\"decimals\":1}}");
    let utf16: Vec<_> =
        format!("\u{feff}{moved}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let Ok(AnyMerger::Solutions(merger)) = AnyMerger::new(&mut Trickle(&utf16), "any") else {
        panic!("{moved} is refused");
    };
    assert_eq!(Ok(merger.finish()), merge_searches(&[plain]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(704), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn altered_results_are_refused_or_merged(
        is_sample: bool,
        place: prop::sample::Index,
        length in 0..2usize,
        text in r#"[0-9]{0,2}|9{9,20}|[-.,:e"/{}\[\]]|\\u001b|null"#,
    ) {
        let searches = [search(false, -2.0), search(true, -1.5)];
        let mut files = if is_sample { [1, 2, 3].map(shard).join("\0") } else { searches.join("\0") };
        let place = place.index(files.len());
        files.replace_range(place..place + length, &text);
        check_merge(files.as_bytes());
    }
}
