//! Problems in JSON.

use crate::util::*;

const TEXT: &str = "2 2\n1 5 0 0.1\n0 4\n";
const MATRICES: &str = r#"{"name": "x", "duration_matrix": [[5, 0.1], [4]], "machines_matrix": [[1, 0], [[0]]], "metadata": {}}"#;

#[test]
fn every_layout_gives_the_problem_of_the_text() {
    let records = r#"[{"job": 0, "operation": 0, "machine": 1, "duration": 5},
        {"duration": 1e-1, "job": 0, "operation": 1, "machine": 0},
        {"job": "1", "operation": 0, "machine": 0, "duration": 4}]"#;
    let schedule_opt = format!(
        r#"{{"instance": "x", "family": "y", "machines": 2, "jobs": 2, "data": {records}}}"#
    );
    for file in [records, &schedule_opt, MATRICES, "[[[1, 5], [0, 0.1]], [[0, 4]]]"] {
        assert_eq!(problem(file), problem(TEXT), "{file}");
    }
}

#[test]
fn precedences_give_the_orderings_and_the_jobs() {
    let file = r#"{"operations": [
        {"operation": 0, "option": 0, "machine": 1, "duration": 5},
        {"operation": 1, "option": 0, "machine": 0, "duration": 6},
        {"operation": 2, "option": 0, "machine": 1, "duration": 7}],
      "precedences": [{"before": 0, "after": 2, "job": 9}, {"before": 1, "after": 2, "job": 9}]}"#;
    assert_eq!(
        (nodes(&problem(file)), arcs(&problem(file))),
        ("9/1/5 9/0/6 9/1/7".into(), "0<2 1<2".into())
    );
    refused(file.replace("\"before\": 1", "\"before\": 8"), &["line 5", "unknown operation `8`"]);
}

#[test]
fn job_shop_libs_release_and_due_dates_are_kept() {
    let dated = MATRICES.replace(
        "\"metadata\"",
        r#""release_dates_matrix": [[2, 0], [0]], "due_dates_matrix": [[null, 9], [null]], "x""#,
    );
    let table = "job,machine,time,release,due\n0,1,5,2,\n0,0,0.1,,9\n1,0,4,,\n";
    assert_eq!(problem(dated), problem(table));
}

#[test]
fn several_instances_are_picked_by_name() {
    let second = options(|options| options.instance = Some("x".into()));
    let other = r#"{"name": "y", "duration_matrix": [[1]], "machines_matrix": [[0]]}"#;
    for file in [format!("[{other}, {MATRICES}]"), format!(r#"{{"y": {other}, "x": {MATRICES}}}"#)]
    {
        refused(&file, &["holds 2 instances", "1  y"]);
        assert_eq!(problem_with(&file, &second), problem(TEXT));
    }
}

#[test]
fn faults_are_given_with_their_lines() {
    let file = "{\"data\": [\n{\"job\": 0, \"machine\": 0, \"duration\": 1},\n{\"job\": 0, \"machine\": 0, \"duration\": -2}\n]}";
    refused(file, &["line 3", "`-2`", "negative"]);
    refused(file.replace("-2", "null"), &["line 3", "missing"]);
    refused(file.replace("-2", "2,"), &["line 3", "malformed"]);
    refused(&file[..50], &["stops short"]);
    refused(r#"{"name": "x"}"#, &["lists no operations"]);
    refused(MATRICES.replace("[1, 0]", "[1]"), &["differ in shape"]);
    refused("[".repeat(100_000) + &"]".repeat(100_000), &["line 1"]);
}

#[test]
fn keys_are_limited_in_one_object_and_over_all_of_them() {
    let operation = |keys: std::ops::Range<usize>| {
        let extra: String = keys.map(|key| format!(r#", "x{key}": 0"#)).collect();
        format!(r#"{{"job": 0, "machine": 0, "duration": 1{extra}}}"#)
    };
    for operations in
        [operation(0..16_384), format!("{}, {}", operation(0..9_000), operation(9_000..18_000))]
    {
        refused(format!(r#"{{"data": [{operations}]}}"#), &["line 1", "limit of 16384 keys"]);
    }
}
