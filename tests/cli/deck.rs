//! `sched704 deck`.

use crate::util::{Scratch, figure_3, repo};

#[test]
fn the_deck_boots_and_prints_what_the_native_engine_finds() {
    let (scratch, problem) = (Scratch::new(), repo("programs/problems/complex.csv"));
    let plan = ["--samples", "30", "--seed", "7", "--bias", "0.5"];
    scratch.run(&[&["deck", &problem, "-o", "job.cbn"], &plan[..]].concat()).text();
    let printed = scratch.run(&["emu", "job.cbn"]).text();
    let native = scratch.run(&[&["sample", &problem, "--format", "json"], &plan[..]].concat());
    let native = &native.json()["results"][0];
    assert!(printed.contains(&format!("\nBEST SAMPLE {}\n", native["best_sample"])), "{printed}");
    assert!(printed.ends_with(&format!("\nSCHEDULE TIME {}\n", native["min"])), "{printed}");
}

#[test]
fn the_source_assembles_to_the_cards_in_front_of_the_data() {
    let scratch = Scratch::new();
    let deck = scratch.run(&["deck", &figure_3(), "-o", "job.cbn", "--format", "json"]).json();
    scratch.run(&["deck", &figure_3(), "-o", "job.sap"]).text();
    scratch.run(&["asm", "job.sap", "-o", "program.cbn"]).text();
    let [job, program] =
        ["job.cbn", "program.cbn"].map(|name| std::fs::read(scratch.path(name)).unwrap());
    assert!(job.starts_with(&program));
    // A title, the settings and nine nodes, at two bytes a column.
    assert_eq!((job.len() - program.len(), &deck["data_cards"]), (11 * 160, &11.into()));
}

#[test]
fn a_refusal_writes_nothing() {
    let scratch = Scratch::new();
    scratch.run(&["deck", &figure_3(), "-o", "job.txt"]).fails(2, &["job.txt", ".cbn", ".oct"]);
    scratch.run(&["generate", "--jobs", "600", "-o", "large.txt"]).text();
    scratch.run(&["deck", "large.txt", "-o", "job.cbn"]).fails(2, &["large.txt", "32768"]);
    assert!(!scratch.path("job.txt").exists() && !scratch.path("job.cbn").exists());
}

#[test]
fn a_source_replaces_its_own_kind_and_spares_the_users() {
    let (scratch, args) = (Scratch::new(), ["deck", &figure_3(), "-o", "job.sap"]);
    scratch.write("job.sap", sched704_programs::HELLER);
    scratch.run(&args).fails(2, &["job.sap", "--force"]);
    assert_eq!(scratch.read("job.sap"), sched704_programs::HELLER);
    scratch.run(&[&args[..], &["--force"]].concat()).text();
    scratch.run(&args).text();
}
