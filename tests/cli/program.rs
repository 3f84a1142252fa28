//! `programs/heller.sap`, and `--program`.

use serde_json::Value;

use crate::util::{Run, Scratch, figure_3, repo};

const COMMANDS: [&str; 4] = ["schedule", "sample", "diff", "rate"];

/// A scratch folder whose `mine.sap` is `heller.sap` with one change.
fn changed(old: &str, new: &str) -> Scratch {
    assert_eq!(sched704_programs::HELLER.matches(old).count(), 1, "{old}");
    let scratch = Scratch::new();
    scratch.write("mine.sap", sched704_programs::HELLER.replace(old, new));
    scratch
}

fn on_complex(scratch: &Scratch, command: &str, flags: &[&str]) -> Run {
    let problem = repo("programs/problems/complex.csv");
    let samples: &[&str] = if command == "schedule" { &[] } else { &["--samples", "5"] };
    scratch.run(&[&[command, &problem, "--bias", "0.5"], samples, flags].concat())
}

#[test]
fn the_listing_runs_alone_and_prints_figure_8() {
    let scratch = Scratch::new();
    let page = scratch.write("h.sap", sched704_programs::HELLER).run(&["emu", "h.sap"]).text();
    let lines: Vec<_> =
        page.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let figure_8 = [
        "Q1 Q2 Q3 Q4 Q5 Q6 Q7",
        "111 211 -1 1 1 0 1",
        "112 -1 1 3 6 7",
        "121 323 -1 3 2 3 6",
        "211 112 -1 1 2 3 4",
        "221 121 -1 3 1 0 3",
        "322",
        "311 211 -1 2 1 0 2",
        "321 322 -1 1 2 2 3",
        "322 323 -1 1 3 3 4",
        "323 -1 1 4 6 7",
        "SCHEDULE TIME 7",
    ];
    assert_eq!(lines, figure_8);
}

#[test]
fn it_schedules_and_samples_as_the_tuned_program_does() {
    let (scratch, heller) = (Scratch::new(), repo("programs/heller.sap"));
    for command in ["schedule", "sample"] {
        let with = |flags: [&str; 2]| {
            on_complex(&scratch, command, &[flags, ["--format", "json"]].concat()).json()
        };
        assert_eq!(with(["--program", &heller]), with(["--engine", "704"]), "{command}");
    }
}

#[test]
fn diff_agrees_with_no_prediction() {
    let heller = repo("programs/heller.sap");
    let args =
        ["diff", "--program", &heller, "--random", "4", "--samples", "3", "--format", "json"];
    let compared = Scratch::new().run(&args).json();
    assert_eq!(compared["agree"], true);
    let results = compared["results"].as_array().unwrap();
    assert_eq!(results.len(), 12);
    for result in results {
        assert!(result["cycles"].as_u64() > Some(0) && result["predicted_cycles"].is_null());
    }
}

#[test]
fn rate_gives_the_cycles_by_label() {
    let flags = ["--program", &repo("programs/heller.sap"), "--format", "json"];
    let rate = &on_complex(&Scratch::new(), "rate", &flags).json()["results"][0];
    let labels = rate["labels"].as_array().unwrap();
    let cycles = |label: &Value| label["cycles"].as_u64().unwrap();
    assert_eq!(rate["cycles"], labels.iter().map(cycles).sum::<u64>());
    assert!(rate["predicted_cycles"].is_null());
    // CLA, ADD and STO, at two cycles each, for 100 nodes in 5 samples.
    assert_eq!(labels.iter().find(|label| label["label"] == "STEP5").map(cycles), Some(3000));
}

#[test]
fn each_kind_of_fault_has_its_status_in_every_command() {
    for (old, new, status, phrase) in [
        ("\nDONE   TRA", "\n       TRA", 2, "lacks DONE"),
        ("STEP4  CLS", "STEP4  AXT", 2, "AXT is a 709 instruction"),
        ("STEP4  CLS ONE", "STEP4  TRA STEP4", 3, "loops"),
        ("STEP4  CLS ONE", "STEP4  HPR", 3, "stops before DONE"),
        ("ADD Q4,1", "SUB Q4,1", 1, "sample 0"),
    ] {
        let scratch = changed(old, new);
        for command in COMMANDS {
            let run = on_complex(&scratch, command, &["--program", "mine.sap"]);
            assert_eq!(run.status, Some(status), "{command}: {run:?}");
            assert!(run.stderr.contains(phrase) || run.stdout.contains(phrase), "{run:?}");
        }
    }
}

#[test]
fn what_the_program_cannot_do_is_not_done_by_another_engine() {
    let (scratch, heller) = (Scratch::new(), repo("programs/heller.sap"));
    for command in COMMANDS {
        let args = [command, &figure_3(), "--program", &heller, "--rule", "active", "--bias", "1"];
        scratch.run(&args).fails(2, &["lacks RULE", "active"]);
    }
}

#[test]
fn a_choice_of_machines_is_refused_with_the_reason() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "--kind", "flexible", "-o", "shop.json"]).text();
    for command in [&["diff"][..], &["rate"], &["deck", "-o", "job.cbn"]] {
        let run = scratch.run(&[command, &["shop.json"]].concat());
        run.fails(2, &["shop.json", "choice of machines", "one machine at a station"]);
    }
}
