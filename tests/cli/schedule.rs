use serde_json::{Value, json};

use crate::util::{Run, Scratch, figure_3, repo};

const PAPERS_ORDER: &str = "111,311,221,211,121,321,112,322,323";

fn schedule_figure_3(scratch: &Scratch, flags: &[&str]) -> Run {
    scratch.run(&[&["schedule", &figure_3()], flags].concat())
}

fn column(nodes: &Value, key: &str) -> Value {
    nodes.as_array().unwrap().iter().map(|node| node[key].clone()).collect()
}

#[test]
fn the_papers_order_prints_figure_8_from_the_704() {
    let run = schedule_figure_3(&Scratch::new(), &["--order", PAPERS_ORDER]);
    assert_eq!(run.stderr, "");
    insta::assert_snapshot!(run.text());
}

#[test]
fn a_prefix_of_the_order_prints_figure_5_and_says_that_it_is_unfinished() {
    let run = schedule_figure_3(&Scratch::new(), &["--order", "111,311", "--engine", "native"]);
    run.fails(0, &["2 of the 9 nodes"]);
    insta::assert_snapshot!(run.text());
}

#[test]
fn steps_are_the_table_after_step_i_and_after_each_node_on_either_engine() {
    for engine in ["704", "native"] {
        let flags = ["--order", PAPERS_ORDER, "--steps", "--engine", engine, "--format"];
        let print = |format| schedule_figure_3(&Scratch::new(), &[&flags[..], &[format]].concat());
        let json = print("json").json();
        assert_eq!((&json["engine"], &json["makespan"]), (&json!(engine), &json!(7)));
        let steps = json["steps"].as_array().unwrap();
        assert_eq!((steps.len(), &steps[9]), (10, &json["nodes"]));
        assert_eq!(column(&steps[0], "q3"), json!([0, 1, 1, 2, 0, 0, 0, 2, 2]));
        assert_eq!(column(&steps[3], "q6"), json!([0, 0, 3, 2, 0, 0, 0, 3, 0]));

        let csv = print("csv").text();
        assert_eq!(csv.lines().count(), 1 + 10 * 9);
        assert!(csv.starts_with("step,id,") && csv.ends_with("\n9,323,2,3,,-1,1,4,6,7\n"), "{csv}");
        let text = print("text").text();
        assert!(text.contains("After step (i)") && text.contains("After scheduling node 323"));
    }
}

#[test]
fn a_sample_is_the_same_on_both_engines_and_with_steps() {
    let scratch = Scratch::new();
    let nodes = |flags: &[&str]| {
        let common = [
            "schedule",
            &repo("programs/problems/complex.csv"),
            "--bias",
            "0.5",
            "--format",
            "json",
        ];
        scratch.run(&[&common[..], flags].concat()).json()["nodes"].take()
    };
    let last = nodes(&["--sample", "17179869183"]);
    assert_eq!(last, nodes(&["--sample", "17179869183", "--engine", "native"]));
    assert_eq!(last, nodes(&["--sample", "17179869183", "--engine", "native", "--steps"]));
    assert_ne!(last, nodes(&[]));
    schedule_figure_3(&scratch, &["--sample", "17179869184"]).fails(2, &["17179869184"]);
}

#[test]
fn a_rule_alone_means_bias_1() {
    let scratch = Scratch::new();
    let text = |flags: &[&str]| {
        scratch.run(&[&["schedule", &repo("programs/problems/complex.csv")], flags].concat())
    };
    assert_eq!(
        text(&["--rule", "active"]).text(),
        text(&["--rule", "active", "--bias", "1"]).text()
    );
    let idle = text(&["--rule", "active", "--bias", "0"]);
    idle.fails(0, &["never used at --bias 0"]);
    assert_eq!(idle.text(), text(&[]).text());
    text(&["--prefer", "due"]).fails(0, &["no `due` column"]);
}

#[test]
fn a_bias_outside_0_to_1_is_refused() {
    for bias in ["1.5", "-0.1", "-.5", "nan", "half"] {
        schedule_figure_3(&Scratch::new(), &["--bias", bias])
            .fails(2, &[&format!("`{bias}`"), "from 0 to 1"]);
    }
    schedule_figure_3(&Scratch::new(), &["--bias", "0,1"]).fails(2, &["takes one bias"]);
}

#[test]
fn an_order_that_cannot_be_followed_is_refused() {
    for (order, phrases) in [
        (
            "111,211",
            &[
                "--order, at place 2",
                "`211` is not ready",
                "waits for 311",
                "ready are: 221, 311, 321",
            ][..],
        ),
        ("111,111", &["`111` is already scheduled"]),
        ("111,999", &["--order", "`999` is unknown"]),
    ] {
        schedule_figure_3(&Scratch::new(), &["--order", order]).fails(2, phrases);
    }
}

#[test]
fn a_problem_beyond_the_704_runs_natively_unless_the_704_is_asked_for() {
    let scratch = Scratch::new();
    scratch.write("long.txt", "1 1\n0 99999999999999\n");
    scratch.run(&["generate", "--jobs", "200", "--machines", "100", "-o", "large.txt"]).text();
    for file in ["long.txt", "large.txt"] {
        let run = scratch.run(&["schedule", file, "--format", "json"]);
        run.fails(0, &["using the native engine", "limit"]);
        assert_eq!(run.json()["engine"], "native");
        scratch.run(&["schedule", file, "--engine", "704"]).fails(2, &["limit", "--engine native"]);
    }
    scratch.run(&["schedule", "large.txt", "--steps"]).fails(2, &["--steps", "limit of 5000000"]);
}

#[test]
fn the_reading_flags_reach_the_reader() {
    let scratch = Scratch::new();
    scratch.write("shop.dat", b"job;machine;Takt;due\n\xc0;m;1,250;soon\n");
    let flags = [
        "--input-format",
        "csv",
        "--encoding",
        "windows-1251",
        "--column",
        "time=Takt",
        "--ignore-column",
        "due",
        "--format",
        "json",
    ];
    let run = |more: &[&str]| scratch.run(&[&["schedule", "shop.dat"], &flags[..], more].concat());
    run(&[]).fails(2, &["error: shop.dat, line 2: ", "`1,250`", "`Takt`", "--decimal"]);
    assert_eq!(run(&["--decimal", "point"]).json()["makespan"], 1250);
    let rounded = run(&["--decimal", "comma", "--round", "1"]).json();
    assert_eq!((&rounded["makespan"], &rounded["nodes"][0]["job"]), (&json!(1.3), &json!("А")));
}

#[test]
fn standard_input_is_read_and_named() {
    let two = "instance a\n1 1\n0 5\ninstance b\n1 1\n0 6\n";
    let run =
        |flags: &[&str]| Scratch::new().run_with_input(&[&["schedule", "-"], flags].concat(), two);
    run(&[]).fails(2, &["standard input: the file holds 2 instances", "2  b"]);
    assert_eq!(run(&["--instance", "b", "--format", "json"]).json()["makespan"], 6);
    Scratch::new().run(&["schedule", "absent.csv"]).fails(2, &["cannot open absent.csv"]);
}

#[test]
fn markup_and_formulas_stay_text_and_the_chart_never_replaces_the_problem() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", "job,machine,time\n<script>,m,1\n=1+1,=m,2\n");
    let csv = scratch.run(&["schedule", "shop.csv", "--format", "csv", "--gantt", "x.svg"]).text();
    assert!(csv.contains("\n'=m-=1+1-1,'=1+1,'=m,"), "{csv}");
    let svg = scratch.read("x.svg");
    assert!(svg.contains("<svg") && svg.contains("&lt;script") && !svg.contains("<script"));
    assert_eq!(
        scratch.run_with_input(&["check", "shop.csv", "-", "--format", "csv"], csv.clone()).text(),
        csv
    );
    scratch.run(&["schedule", "shop.csv", "--gantt", "./shop.csv"]).fails(2, &["is an input"]);
}
