//! Problems with a choice of machines, through the commands that schedule.

use serde_json::{Value, json};

use crate::sample::parse;
use crate::util::{Run, Scratch, repo};

/// The desk and the bed take 3 on the saw or 4 on the jig, and the chair has only the saw. The least
/// time is 5, with one of the two on the jig.
const SHOP: &str = "job,operation,machine,time
desk,1,saw,3
desk,1,jig,4
bed,1,saw,3
bed,1,jig,4
chair,1,saw,2
";

fn run(scratch: &Scratch, command: &str) -> Run {
    scratch.write("shop.csv", SHOP).run(&command.split(' ').collect::<Vec<_>>())
}

/// Each node's machine, time and finish.
fn chosen(schedule: &Value) -> Value {
    let nodes = schedule["nodes"].as_array().unwrap().iter();
    nodes.map(|node| json!([node["machine"], node["q4"], node["q7"]])).collect()
}

#[test]
fn schedule_runs_natively_and_shows_the_machines_chosen() {
    let scratch = Scratch::new();
    let command = "schedule shop.csv --order op-desk-1,op-bed-1,saw-chair-1";
    let json = run(&scratch, &format!("{command} --format json"));
    json.fails(0, &["using the native engine", "choice of machines"]);
    // After the desk, the bed would finish at 6 on the saw, and at 4 on the jig.
    assert_eq!(chosen(&json.json()), json!([["saw", 3, 3], ["jig", 4, 4], ["saw", 2, 5]]));
    let csv = run(&scratch, &format!("{command} --format csv")).text();
    assert!(csv.contains("\nop-bed-1,bed,jig,,-1,4,1,0,4\n"), "{csv}");
    insta::assert_snapshot!(run(&scratch, command).text());
    run(&scratch, "schedule shop.csv --engine 704").fails(2, &["choice of machines", "native"]);
}

#[test]
fn a_choice_that_is_still_to_be_made_is_not_shown_as_made() {
    let (scratch, command) = (Scratch::new(), "schedule shop.csv --order op-desk-1");
    let json = run(&scratch, &format!("{command} --format json")).json();
    assert_eq!(chosen(&json), json!([["saw", 3, 3], [null, null, 0], ["saw", 2, 0]]));
    assert!(run(&scratch, command).text().contains("saw or jig"));
}

#[test]
fn shards_merge_to_the_single_run_with_copies_too() {
    let scratch = Scratch::new();
    run(&scratch, "generate --kind flexible --side-conditions --jobs 5 --machines 4 -o made.csv")
        .text();
    for flags in ["made.csv --rule active --bias 0,1", "shop.csv --copies saw=2 --bias 0.5"] {
        let sample = format!("sample {flags} --samples 40 --format json");
        for part in ["1", "2"] {
            scratch.write(part, run(&scratch, &format!("{sample} --shard {part}/2")).text());
        }
        let whole = run(&scratch, &sample).text();
        assert!(run(&scratch, "merge 2 1 --format json").text() == whole, "{flags}");
    }
}

#[test]
fn solve_chooses_machines_and_starts_from_those_given() {
    let scratch = Scratch::new();
    scratch.write("all-on-the-saw", "saw: desk bed chair\n");
    let best = run(&scratch, "solve shop.csv --from all-on-the-saw --format json").text();
    assert_eq!(json!([parse(&best)["makespan"], parse(&best)["optimal"]]), json!([5, true]));
    scratch.write("best", &best);
    assert!(run(&scratch, "merge best --format json").text() == best);
    let checked = run(&scratch, "check shop.csv best --format json").json();
    assert_eq!(chosen(&checked), chosen(&parse(&best)));
    // A saw each for the desk and the chair, and the jig or a saw for the bed.
    assert_eq!(run(&scratch, "solve shop.csv --copies saw=2 --format json").json()["makespan"], 4);
}

#[test]
fn stored_results_and_schedules_keep_their_choices() {
    let (scratch, stored) = (Scratch::new(), |name| repo(&format!("tests/cli/stored/0.2/{name}")));
    let expected = json!([["saw", 3, 3], ["jig", 4, 4], ["saw", 2, 5]]);
    let merged =
        scratch.run(&["merge", &stored("choices-samples.json"), "--format", "json"]).json();
    assert_eq!(merged["problem"]["nodes"][1]["alternatives"], json!([["jig", 4]]));
    assert_eq!(merged["results"][0]["min"], 5);
    scratch.write("shop.csv", SHOP);
    for file in ["choices-schedule.csv", "choices-schedule.json"] {
        let checked = scratch.run(&["check", "shop.csv", &stored(file), "--format", "json"]).json();
        assert_eq!(chosen(&checked), expected, "{file}");
    }
}
