//! `sched704 merge`.

use serde_json::json;

use crate::sample::{parse, sample};
use crate::util::{Run, Scratch, figure_3, repo};

/// Merges these texts, as the files 1.json, 2.json and so on.
fn merge(texts: &[impl AsRef<[u8]>]) -> Run {
    let scratch = Scratch::new();
    let names: Vec<_> = (1..=texts.len()).map(|number| format!("{number}.json")).collect();
    let mut args = vec!["merge", "--format", "json"];
    for (name, text) in names.iter().zip(texts) {
        scratch.write(name, text);
        args.push(name);
    }
    scratch.run(&args)
}

fn shards(flags: &str, count: u32) -> Vec<String> {
    (1..=count).map(|index| sample(&format!("{flags} --shard {index}/{count}"))).collect()
}

#[test]
fn all_the_shards_in_any_order_give_the_single_run() {
    for (samples, count) in [(1000, 1), (1001, 3), (3, 5)] {
        let flags = format!("--samples {samples} --bias 0,0.3,1 --seed 18446744073709551615");
        let mut shards = shards(&flags, count);
        shards.reverse();
        assert!(merge(&shards).text() == sample(&flags), "{samples} samples in {count} shards");
    }
}

#[test]
fn side_conditions_and_decimals_survive_and_the_text_is_the_same() {
    let scratch = Scratch::new();
    scratch.write(
        "shop.csv",
        "job,machine,time,release,due,urgency,family,setup\n\
         \"a \"\"1\"\"\",säge,1.25,0.5,3,2,oak,0.75\nb,säge,2,0,4.5,-1,ash,0.05\nb,lathe,0.001,,,,,\n",
    );
    let run = ["sample", "shop.csv", "--samples", "40", "--rule", "active", "--prefer", "due"];
    for (name, shard) in [("1.json", "1/2"), ("2.json", "2/2")] {
        scratch.write(
            name,
            scratch.run(&[&run[..], &["--shard", shard, "--format", "json"]].concat()).text(),
        );
    }
    for format in ["text", "json", "csv"] {
        let whole = scratch.run(&[&run[..], &["--format", format]].concat()).text();
        assert_eq!(scratch.run(&["merge", "1.json", "2.json", "--format", format]).text(), whole);
    }
}

#[test]
fn missing_shards_are_named_and_can_be_added_later() {
    let shards = shards("--samples 400", 4);
    let half = merge(&[&shards[0], &shards[2]]);
    half.fails(0, &["shards 2/4, 4/4 are missing, leaving 200 of the 400 samples"]);
    let json = parse(&half.stdout);
    assert_eq!(json!([json["partial"], json["missing_shards"]]), json!([true, [2, 4]]));
    assert!(merge(&[&shards[3], &half.stdout, &shards[1]]).text() == sample("--samples 400"));
}

#[test]
fn shards_cut_short_are_named_and_timed_ones_add_up() {
    let merged = merge(&shards("--samples 10000000000 --time 0.01", 2));
    merged.fails(0, &["shards 1/2, 2/2 are cut short"]);
    assert_eq!(merged.json()["partial"], true);

    let timed = shards("--time 0.01", 2);
    let samples = |json: &str| parse(json)["results"][0]["samples"].as_u64().unwrap();
    let merged = merge(&timed).text();
    assert_eq!(samples(&merged), samples(&timed[0]) + samples(&timed[1]));
    assert_eq!(parse(&merged)["partial"], false);
}

#[test]
fn repeated_shards_and_other_experiments_are_refused() {
    let first = sample("--samples 20 --shard 1/2");
    let refuses = |other: &str, phrase| merge(&[&first, other]).fails(2, &["2.json", phrase]);
    refuses(&first, "repeats shard 1/2, which is already in 1.json");
    for (flags, phrase) in [
        ("--samples 20 --shard 2/2 --seed 1", "different seed (1) from 1.json (1960)"),
        ("--samples 20 --shard 2/2 --rule active --bias 0", "different rule"),
        ("--samples 20 --shard 2/2 --prefer shortest", "different preference"),
        ("--samples 20 --shard 2/2 --bias 0,1", "different bias"),
        ("--samples 22 --shard 2/2", "different number of samples"),
        ("--samples 20 --shard 2/3", "different number of shards"),
    ] {
        refuses(&sample(flags), phrase);
    }

    let figure = figure_3();
    let args = ["sample", &figure, "--samples", "20", "--shard", "2/2", "--format", "json"];
    refuses(&Scratch::new().run(&args).text(), "different problem");

    let second = sample("--samples 20 --shard 2/2");
    refuses(&second.replace("\"stream\": 1", "\"stream\": 2"), "has stream 2");
    refuses(&second.replace("\"version\": 1", "\"version\": 2"), "has version 2");
    refuses(&second.replace("\"samples\":10", "\"samples\":9"), "is damaged");
    refuses(&second[..second.len() / 2], "breaks off");
    refuses(&second.repeat(2), "a file of its own");
    refuses("", "is empty");
}

#[test]
fn results_saved_by_a_windows_shell_are_read() {
    let whole = sample("--samples 20");
    let marked = format!("\u{feff}{}", whole.replace('\n', "\r\n"));
    let utf16: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(merge(&[marked]).text() == whole && merge(&[utf16]).text() == whole);
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_under_gnu_parallel() {
    let scratch = Scratch::new();
    let status = std::process::Command::new("parallel")
        .current_dir(scratch.path(""))
        .env("PARALLEL_HOME", scratch.path(""))
        .env("SCHED704", env!("CARGO_BIN_EXE_sched704"))
        .env("PROBLEM", repo("programs/problems/complex.csv"))
        .arg(r#""$SCHED704" sample "$PROBLEM" --samples 5000 --shard {}/4 --threads 1 --format json > part{}.json"#)
        .args([":::", "1", "2", "3", "4"])
        .status()
        .expect("GNU parallel is installed");
    assert!(status.success());
    let parts = [1, 2, 3, 4].map(|part| scratch.read(&format!("part{part}.json")));
    assert!(merge(&parts).text() == sample("--samples 5000"));
}
