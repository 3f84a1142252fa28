//! Weighing the layouts that a file could be in, and naming those that are not read.

use sched704_formats::InputFormat;

use crate::util::*;

#[test]
fn a_matrix_of_times_has_a_row_for_each_job_or_for_each_machine() {
    let by_job = "3 2\n10 20\n11 21\n12 22\n";
    reads(by_job, "1/1/10 1/2/20 2/1/11 2/2/21 3/1/12 3/2/22");
    assert_says(&remarks(by_job), &["read as a flow shop", "a row for each job"]);
    assert_eq!(problem("3 2\n10 11 12\n20 21 22\n"), problem(by_job));
    refused(
        by_job.replace("12 22\n", "12\n"),
        &["resembles a flow shop", "line 4", "fewer machines"],
    );
}

#[test]
fn two_layouts_that_fit_as_well_are_both_named() {
    let square = "2 2\n31 12\n18 55\n";
    refused(square, &["could be", "format = flow-shop", "format = taillard-flow-shop"]);
    assert_eq!(
        nodes(&problem_with(square, &as_format(InputFormat::FlowShop))),
        "1/1/31 1/2/12 2/1/18 2/2/55"
    );
    refused(
        "1 3\n1 2 2 5 3 7\n",
        &["choice of machines", "format = flexible", "format = job-shop"],
    );
}

#[test]
fn a_layout_that_fits_less_well_is_warned_of() {
    let either = "2 6\n1 9 2 8 5 7\n3 4 6 2 1 1\n";
    reads(either, "1/1/9 1/2/8 1/5/7 2/3/4 2/6/2 2/1/1");
    doubted(
        either,
        &["read as job-shop text", "could be a flow shop's matrix", "format = flow-shop"],
    );
    let flexible = "2 5\n1 2 1 7 4 9\n1 2 2 3 5 6\n";
    reads(flexible, "1/1/7|4/9 2/2/3|5/6");
    doubted(flexible, &["read as flexible text", "format = job-shop"]);
    assert_eq!(remarks("2 2\n0 5 1 6\n1 7 0 8\n"), "");
}

#[test]
fn the_size_may_be_on_two_lines_or_left_out() {
    const JOBS: &str = "1 15 0 14\n0 13 1 16\n1 12 0 17\n";
    for size in [
        "3\n2\n",
        "3 # jobs\n\n2 # machines\n",
        "machines = 2\njobs = 3\n",
        "Jobs: 3\nMachines: 2\n3 2\n",
        "",
    ] {
        assert_eq!(problem(format!("{size}{JOBS}")), problem(format!("3 2\n{JOBS}")), "{size}");
    }
    assert_eq!(problem(JOBS.replace(' ', ",")), problem(JOBS));
    // The first line could be a size with two seeds, and the others its jobs.
    let either = "2 9 1 4\n1 5 2 6\n2 8 1 3\n";
    reads(either, "1/2/9 1/1/4 2/1/5 2/2/6 3/2/8 3/1/3");
    doubted(either, &["lacks the line for its size", "format = job-shop"]);
    refused("2 7 0 3\n0 5 1 6 2 2\n1 8 2 3\n", &["format = bare-job-shop", "format = job-shop"]);
}

#[test]
fn numbers_around_a_jobs_visits_are_pointed_out() {
    doubted("2 2\n0 5 1 6 0 30\n1 7 0 8 1 45\n", &["2 numbers", "release and due"]);
    refused("2 2\n10 40 0 5 1 6\n15 50 1 7 0 8\n", &["2 numbers before", "release and due"]);
    refused("2 2\n0 5 1 6 40\n1 7 0 8 50\n", &["1 number after"]);
}

#[test]
fn taillards_matrices_may_have_gaps_and_come_either_way_round() {
    for file in [
        "2 3\n21 14 -1\n33 18 25\n3 1 -1\n2 1 3\n",
        "2 3\nTimes\n21 14 0\n33 18 25\nMachines\n3 1 0\n2 1 3\n",
        "2 3\n21 14\n33 18 25\n\n3 1\n2 1 3\n",
        "2 3\nMachines\n3 1\n2 1 3\nTimes\n21 14\n33 18 25\n",
        "2 3\n3 1\n2 1 3\n21 14\n33 18 25\n",
    ] {
        reads(file, "1/3/21 1/1/14 2/2/33 2/1/18 2/3/25");
    }
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (file, phrases) in [
        (
            "jobs : 3\nREQUESTS/DURATIONS:\njobnr. mode duration R 1\n1 1 0 0\n",
            &["PSPLIB", "capacities"][..],
        ),
        ("4 2\n3 7\n0 0 0 2 2 3\n4 1 2 1\n 4\n5 3 0 1 4\n0 0 0 0\n", &["Patterson", "capacities"]),
        (
            "% shop\nd = array2d(1..2, 1..2, [1, 2,\n3, 4]);\n",
            &["line 2", "MiniZinc", "delete all but"],
        ),
        ("nbJobs = 2;\nnbMchs = 2;\nOps = [\n[<0,3>, <1,2>],\n[<1,4>, <0,1>]\n];\n", &["OPL"]),
        ("param n := 2;\nparam p: 1 2 :=\n1 3 4\n2 5 6;\n", &["AMPL"]),
        ("[[(0, 3), (1, 2)], [(1, 4)]]\n", &["Python list", "as JSON"]),
        ("import x\njobs_data = [[(0, 3)],\n  [(1, 4)]]\n", &["line 2", "Python list"]),
        ("// shop\n{\n\"nodes\": []}", &["line 2", "JSON below a comment"]),
        ("2 3\n3 0 5 1 6 2 7\n2 1 4 0 3\n", &["begins with its count of operations"]),
        ("<?xml version=\"1.0\"?>\n<shop/>\n", &["XML"]),
        (
            "2 2 1.5\n1 1 1 5\n1 2 1 3 2 4\n0 1\n2 0\n",
            &["resembles flexible text", "line 4", "setup matrices"],
        ),
        ("31 12 47\n18 55 23\n", &["fit no known layout", "format = job-rows"]),
    ] {
        refused(file, phrases);
    }
}

#[test]
fn printed_tables_are_read() {
    for file in [
        "job no  machine  time  machine  time\n======  =======  ====  =======  ====\na       m        1     n        2\nb       n        3\n",
        "┌─────┬─────────┬──────┐\n│ job │ machine │ time │\n├─────┼─────────┼──────┤\n│ a   │ m       │ 1    │\n│ a   │ n       │ 2    │\n│ b   │ n       │ 3    │\n└─────┴─────────┴──────┘\n",
    ] {
        reads(file, "a/m/1 a/n/2 b/n/3");
    }
}

#[test]
fn json_may_hold_operations_within_their_jobs() {
    const STEPS: &str =
        r#"[{"id": 1, "machine": "m", "time": 1}, {"id": 0, "machine": "n", "time": 2}]"#;
    for file in [
        r#"[{"name": "a", "tasks": STEPS}, {"name": "b", "tasks": STEPS}]"#,
        r#"{"jobs": [{"job_id": "a", "steps": STEPS}, {"job_id": "b", "steps": STEPS}]}"#,
        r#"{"jobs": {"a": STEPS, "b": {"operations": STEPS}}}"#,
        r#"{"a": [["m", 1], ["n", 2]], "b": STEPS}"#,
    ] {
        let shop = problem(file.replace("STEPS", STEPS));
        assert_eq!(
            (nodes(&shop), arcs(&shop)),
            ("a/m/1 a/n/2 b/m/1 b/n/2".into(), "0<1 2<3".into()),
            "{file}"
        );
    }
    let dated = problem(format!(r#"[{{"due": 9, "operations": {STEPS}}}]"#));
    assert_eq!(dated, problem("job,machine,time,due\n0,m,1,9\n0,n,2,9\n"));
}

#[test]
fn json_may_be_two_matrices() {
    let expected = "0/1/15 0/0/27 0/2/8 1/2/13 1/1/19 1/0/4";
    reads("[[[15,27,8],[13,19,4]], [[1,0,2],[2,1,0]]]", expected);
    reads("[[[1,0,2],[2,1,0]], [[15,27,8],[13,19,4]]]", expected);
    reads(r#"{"times": [[15,27,8],[13,19,4]], "machines": [[1,0,2],[2,1,0]]}"#, expected);
    doubted(
        "[[[1,2],[2,1]], [[31,8],[14,9]]]",
        &["could be a matrix of times and one of machines"],
    );
    assert_eq!(remarks("[[[0,5],[1,6]], [[1,7],[0,8]]]"), "");
}
