//! `sched704 diff`.

use serde_json::{Value, json};

use crate::util::{Scratch, figure_3};

const NOP: &str = "076100000000";

#[test]
fn a_file_is_compared_at_three_biases_and_then_the_generated_problems() {
    let args = ["diff", &figure_3(), "--random", "2", "--samples", "7", "--format", "json"];
    let compared = Scratch::new().run(&args).json();
    assert_eq!(compared["agree"], true);
    let results = compared["results"].as_array().unwrap();
    let biases: Vec<_> = results.iter().map(|result| result["bias"].as_f64().unwrap()).collect();
    assert_eq!(biases, [0.0, 0.5, 1.0].repeat(3));
    for result in results {
        assert_eq!((&result["samples"], &result["difference"]), (&json!(7), &Value::Null));
        assert!(result["cycles"].as_u64().unwrap() > 0);
        assert_eq!(result["cycles"], result["predicted_cycles"]);
    }
}

#[test]
fn a_damaged_instruction_is_traced_to_its_step_node_and_column() {
    let scratch = Scratch::new();
    scratch.write("one.csv", "node,job,machine,time\nonly,a,m,5\n");
    // Without the store of T on its machine, the table is right and the schedule time is not.
    let run = scratch.run(&["diff", "one.csv", "--bias", "0", "--patch", &format!("TIME+2={NOP}")]);
    assert_eq!(run.status, Some(1));
    assert!(run.stdout.contains("The engines differ in 1 of 1 runs."), "{}", run.stdout);

    // Without the store of Q7, the node's Q3 never becomes -1.
    let patch = format!("TIME+1={NOP}");
    let run =
        scratch.run(&["diff", "one.csv", "--bias", "0", "--patch", &patch, "--format", "json"]);
    assert_eq!(run.status, Some(1));
    let compared: Value = serde_json::from_str(&run.stdout).unwrap();
    let difference = &compared["results"][0]["difference"];
    assert_eq!(compared["agree"], false);
    assert_eq!(
        [&difference["step"], &difference["node"], &difference["column"]],
        [&json!(1), &json!("only"), &json!("Q3")]
    );
}

#[test]
fn a_patch_must_name_a_label_and_a_word() {
    let scratch = Scratch::new();
    scratch.run(&["diff", "--patch", "TIME=9"]).fails(2, &["12 octal digits"]);
    scratch.run(&["diff", &figure_3(), "--patch", "NOSUCH=0"]).fails(2, &["no label NOSUCH"]);
}

#[test]
fn a_problem_too_large_for_core_is_passed_over_unless_it_is_the_only_one() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "--jobs", "600", "-o", "large.txt"]).text();
    scratch.run(&["diff", "large.txt"]).fails(2, &["large.txt", "32768", "--engine native"]);
    let text = scratch.run(&["diff", "large.txt", &figure_3()]).text();
    assert_eq!(text.matches("passed over").count(), 3, "{text}");
    assert!(text.contains("The engines agree in 3 runs"), "{text}");
}
