use serde_json::json;

use crate::util::{Run, Scratch, figure_3};

const FIGURE_8: &str = "1: 111 121 112\n2: 221 211\n3: 311 321 322 323\n";

/// 112 waits for 211, which waits for 111; but machine 1 takes 112 before 111.
const LOOPED: &str = "1: 112 111 121\n2: 221 211\n3: 311 321 322 323\n";

fn check(schedule: &str, format: &str) -> Run {
    let problem = figure_3();
    Scratch::new().run_with_input(&["check", &problem, "-", "--format", format], schedule)
}

#[test]
fn a_feasible_order_gets_its_times_and_critical_path() {
    let json = check(FIGURE_8, "json").json();
    assert_eq!((&json["feasible"], &json["makespan"]), (&json!(true), &json!(7)));
    assert_eq!(json["critical_path"], json!(["221", "121", "112"]));
    let finishes: Vec<_> =
        json["nodes"].as_array().unwrap().iter().map(|node| &node["q7"]).collect();
    assert_eq!(json!(finishes), json!([1, 7, 6, 4, 3, 2, 3, 4, 7]));
    let text = check(FIGURE_8, "text").text();
    assert!(text.ends_with("Schedule time: 7\nCritical path: 221 -> 121 -> 112\n"), "{text}");
}

#[test]
fn an_infeasible_order_gets_its_loop_and_status_1() {
    let run = check(LOOPED, "text");
    run.fails(1, &[]);
    for line in [
        "111 -> 211 -> 112 -> 111",
        "211 comes before 112 in the problem's",
        "112 comes before 111 in the order on machine 1",
    ] {
        assert!(run.stdout.contains(line), "{run:#?}");
    }
    let run = check(LOOPED, "json");
    run.fails(1, &[]);
    let json: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(json, json!({"feasible": false, "loop": ["111", "211", "112"]}));
    check(LOOPED, "csv").fails(1, &["111 -> 211 -> 112 -> 111"]);
}

#[test]
fn a_list_that_is_not_a_schedule_is_bad_input() {
    check("1: 111 121 112\n", "text").fails(2, &["standard input", "missing 6 nodes"]);
    check(&check(FIGURE_8, "text").text(), "text").fails(2, &["printed for people", "CSV or JSON"]);
    Scratch::new().run(&["check", "-", "-"]).fails(2, &["only once"]);
}

#[test]
fn our_own_schedules_and_samples_read_back() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "--kind", "complex", "--side-conditions", "-o", "shop.csv"]).text();
    let recheck = |file: String| {
        let run = scratch.run_with_input(&["check", "shop.csv", "-", "--format", "json"], file);
        assert!(!run.stderr.contains("differ"), "{run:#?}");
        run.json()["nodes"].take()
    };
    let schedule = |format| scratch.run(&["schedule", "shop.csv", "--format", format]);
    for format in ["csv", "json"] {
        assert_eq!(recheck(schedule(format).text()), schedule("json").json()["nodes"]);
    }
    let result = scratch
        .run(&["sample", "shop.csv", "--samples", "50", "--bias", "0,1", "--format", "json"])
        .json();
    let best = result["results"]
        .as_array()
        .unwrap()
        .iter()
        .min_by_key(|result| result["min"].as_u64())
        .unwrap();
    assert_eq!(recheck(result.to_string()), best["best"]["nodes"]);
}

#[test]
fn a_flexible_schedule_keeps_its_machines_and_may_use_no_others() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", "job,machine,time\na,saw,2\nb,saw,3\nb,mill,1\n");
    let check = |schedule: &str| {
        let args = ["check", "shop.csv", "-", "--copies", "saw=2", "--format", "json"];
        scratch.run_with_input(&args, schedule)
    };
    let apart = check("saw: a\nsaw#2: b\nmill: b\n").json();
    assert_eq!((&apart["makespan"], &apart["nodes"][1]["machine"]), (&json!(4), &json!("saw#2")));
    assert_eq!(check(&apart.to_string()).json(), apart);
    assert_eq!(check("saw#2: a b\nmill: b\n").json()["makespan"], 6);
    check("saw: saw-b-1\nmill: saw-a-1 mill-b-1\n").fails(2, &["line 2", "cannot use `mill`"]);
}

#[test]
fn times_that_the_order_does_not_give_are_pointed_out() {
    let tampered =
        check(FIGURE_8, "csv").text().replace("211,1,2,112,-1,1,2,3,4", "211,1,2,112,-1,1,2,2,3");
    let run = check(&tampered, "json");
    run.fails(0, &["warning", "times differ", "1 of 9 nodes", "`211`, runs from 3 to 4"]);
    assert_eq!(run.json()["mistimed"], json!(["211"]));
}

#[test]
fn the_text_of_every_command_is_refused_as_text() {
    let problem = figure_3();
    for command in ["schedule", "sample", "solve"] {
        let printed = Scratch::new().run(&[command, &problem]).text();
        check(&printed, "text").fails(2, &["printed for people", "CSV or JSON"]);
    }
}

#[test]
fn a_machine_that_is_a_copy_is_explained() {
    let copied = FIGURE_8.replace("2: 221 211", "2: 221\n2#2: 211");
    let (scratch, problem) = (Scratch::new(), figure_3());
    let run = scratch
        .run_with_input(&["check", &problem, "-", "--copies", "2=2", "--format", "csv"], copied);
    check(&run.text(), "text").fails(2, &["`2#2`", "the same copies of machines"]);
}
