//! Files that earlier releases wrote, which must keep opening whole.
//!
//! Add a folder to `stored/` when a format changes. Never regenerate one that is there.

use serde_json::json;

use crate::util::{Scratch, figure_3, repo};

fn stored(name: &str) -> String {
    repo(&format!("tests/cli/stored/0.1/{name}"))
}

#[test]
fn problems_keep_their_orderings_and_side_conditions() {
    let order = "1-1-1,1-1-4,1-1-2,1-1-3,3-2-1,2-2-1,1-2-1,3-2-2";
    for file in ["problem.csv", "problem.json"] {
        let args = ["schedule", &stored(file), "--order", order, "--format", "json"];
        let schedule = Scratch::new().run(&args).json();
        let finishes: Vec<_> = (0..8).map(|node| schedule["nodes"][node]["q7"].clone()).collect();
        // Machine 1 runs 7, 2 + 7, 7, 5 + 9 and 6 with no gap. Job 2 is released at 6.
        assert_eq!(finishes, [7, 16, 23, 37, 13, 17, 43, 47], "{file}");
    }
}

#[test]
fn job_shop_text_keeps_its_times() {
    let schedule =
        Scratch::new().run(&["schedule", &stored("problem.txt"), "--format", "json"]).json();
    let times: Vec<_> = (0..9).map(|node| schedule["nodes"][node]["q4"].clone()).collect();
    assert_eq!(times, [90, 37, 90, 48, 9, 72, 24, 44, 18]);
}

#[test]
fn schedules_are_still_figure_8() {
    let problem = figure_3();
    for file in ["schedule.csv", "schedule.json"] {
        let checked =
            Scratch::new().run(&["check", &problem, &stored(file), "--format", "json"]).json();
        let finishes: Vec<_> = (0..9).map(|node| checked["nodes"][node]["q7"].clone()).collect();
        assert_eq!(finishes, [1, 7, 6, 4, 3, 2, 3, 4, 7], "{file}");
    }
}

#[test]
fn shards_merge_to_what_the_stored_deck_prints() {
    let scratch = Scratch::new();
    let args = ["merge", &stored("shard-1.json"), &stored("shard-2.json"), "--format", "json"];
    let merged = &scratch.run(&args).json()["results"][0];
    let printed = scratch.run(&["emu", &stored("job.cbn")]).text();
    for (key, line) in [
        ("samples", "SAMPLES"),
        ("best_sample", "BEST SAMPLE"),
        ("max", "MAXIMUM"),
        ("mean", "MEAN"),
        ("min", "SCHEDULE TIME"),
    ] {
        assert!(printed.contains(&format!("\n{line} {}\n", merged[key])), "{key} in {printed}");
    }
    assert_eq!((&merged["samples"], &merged["min"]), (&json!(100), &json!(7)));
}

#[test]
fn a_core_image_runs_to_the_best_time() {
    let state = Scratch::new().run(&["emu", &stored("job.oct"), "--format", "json"]).json();
    assert_eq!(state["mem"]["00257"], "000000000007");
}

#[test]
fn a_machine_state_goes_on_from_where_it_stopped() {
    let args = ["emu", "--state", &stored("state.json"), "--format", "json"];
    let state = Scratch::new().run(&args).json();
    // The square roots of 144, 0.25 and 1,000,000, in floating point.
    let roots = ["00206", "00207", "00210"].map(|address| state["mem"][address].clone());
    assert_eq!(roots, ["204600000000", "200400000000", "212764000000"]);
}

#[test]
fn tapes_and_decks_keep_their_records() {
    for file in ["lines.tap", "lines.p7b", "lines.crd"] {
        let scratch = Scratch::new();
        scratch.run(&["media", &stored(file), "-o", "lines.txt"]).text();
        assert_eq!(scratch.read("lines.txt"), "FIRST RECORD\nSECOND, 1.5\n", "{file}");
    }
}
