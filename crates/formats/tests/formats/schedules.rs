//! Schedules, as `check` takes them.

use std::io::Read;

use heller::Problem;
use sched704_formats::{Options, Orders, Schedule, read_order, read_schedule, read_schedule_from};

use crate::util::*;

/// Job 0 visits machines 0, 1 and 0 again; job 1 visits 1 and 0.
const SHOP: &str = "2 2\n0 3 1 2 0 1\n1 4 0 2\n";

fn orders(problem: &Problem, file: &str) -> Result<Orders, String> {
    read_schedule(file.as_bytes(), "plan", problem, &Options::default())
        .map_err(|error| error.to_string())
}

/// Each node's start.
#[track_caller]
fn starts(problem: &Problem, file: &str) -> Vec<u64> {
    let orders = orders(problem, file).unwrap_or_else(|error| panic!("{error}\nin {file}"));
    orders.check(problem).unwrap().rows().iter().map(|row| row.q6.ticks()).collect()
}

#[test]
fn every_way_of_listing_the_orders_gives_the_same_schedule() {
    for file in [
        "0: 0-0-1 0-1-1 0-0-2\n1: 1-1-1 1-0-1\n",
        "1-1-1, 1-0-1\r\n0-0-1, 0-1-1, 0-0-2",
        "0-0-1 1-1-1 0-1-1 1-0-1 0-0-2",
        "# by job\n0 1 0\n1 0 # the second machine\n",
        "1 2 1\n2 1\n",
        "Machine 1: 1 0\nMachine 0: 0 1 0\n",
        "M1: J1 -> J2 -> J1\nM2: J2 -> J1\n",
        "machine 0: Job 0, Job 1, Job 0\nmachine 1: Job 1, Job 0\n",
        "1,1,0,\n0,0,1,0\n",
        "M0 0 1 0\nM1 1 0\n",
        "[0, 1, 0]\n[1, 0]\n",
        "[[0, 1, 0], [1, 0]]",
        r#"{"1": ["1-1-1", "1-0-1"], "0": ["0-0-1", "0-1-1", "0-0-2"]}"#,
        r#"{"instance": {}, "job_sequences": [[0, 1, 0], [1, 0]]}"#,
        "id,q5\n0-0-1,1\n0-0-2,3\n0-1-1,2\n1-0-1,2\n1-1-1,1\n",
        "Job;Machine;Start\n0;0;6\n0;1;4\n0;0;0\n1;0;4\n1;1;0\n",
    ] {
        assert_eq!(starts(&problem(SHOP), file), [0, 4, 6, 0, 4], "{file}");
    }
}

#[test]
fn jobs_and_machines_may_have_names() {
    let shop = problem("job,machine,time\nbig desk,band saw,3\nchair,band saw,2\nchair,lathe,1\n");
    for file in [
        "band saw: chair big desk\nlathe: chair",
        "lathe,chair\nband saw,chair,big desk",
        "band saw: 2 1\nlathe: 2",
    ] {
        assert_eq!(starts(&shop, file), [2, 0, 2], "{file}");
    }
    assert_says(
        &orders(&shop, "chair, big desk\nchair").unwrap_err(),
        &["line 1", "which machine"],
    );
}

#[test]
fn faulty_orders_say_what_to_change() {
    let figure_3 = problem(FIGURE_3);
    for (file, phrases) in [
        ("1: 111 121 112\n2: 221 211\n3: 311 321 322", &["plan: ", "missing 1 node: `323`"][..]),
        ("1: 111 121 112\n2: 221 211 221\n3: 311 321 322 323", &["line 2", "`221` is repeated"]),
        ("1: 111 121 112\n2: 221 299\n", &["line 2", "`299` is unknown"]),
        ("1: 111 121 211\n", &["line 1", "`211` belongs on machine `2`"]),
        ("1: 111 121 112\n9: 221", &["line 2", "machine `9` is unknown"]),
        ("1: 1 2 1\n2: 2 1\n3: 1 2 2 2", &["job `1` forks", "`111`, `112`"]),
        ("id,q5\n111,1\n112,1\n", &["line 3", "both have place 1"]),
        ("id,q5,q7\n111,0,0\n", &["line 2", "`111` is not scheduled"]),
        (FIGURE_3, &["line 1", "problem is named first"]),
        (r#"{"results": []}"#, &["no result has a `best`"]),
        ("", &["empty"]),
    ] {
        assert_says(&orders(&figure_3, file).unwrap_err(), phrases);
    }
    assert_says(
        &orders(&problem(SHOP), "0: 0 1 0\n1: 1 1 0").unwrap_err(),
        &["line 2", "more often than it visits"],
    );
}

#[test]
fn the_files_own_times_are_compared() {
    let shop = problem("job,machine,time\na,m,1.5\nb,m,2\n");
    let judge = |start, makespan| {
        let file = format!(
            r#"{{"makespan": {makespan}, "nodes": [{{"id": "m-a-1", "q5": 1, "q6": 0}}, {{"id": "m-b-1", "q5": 2, "q6": {start}}}]}}"#
        );
        let orders = orders(&shop, &file).unwrap();
        let table = heller::check(&shop, &orders.sequence()).unwrap();
        (orders.mistimed(&shop, &table).len(), orders.misstates_makespan(&shop, &table))
    };
    assert_eq!(
        [judge("1.50", "3.5"), judge("1.51", "3.5"), judge("1.5", "3")],
        [(0, false), (1, false), (0, true)]
    );
}

#[test]
fn of_several_results_the_best_is_taken() {
    let result = |makespan, first, second| {
        format!(
            r#"{{"best": {{"makespan": {makespan}, "nodes": [{{"id": "{first}", "q5": 1}}, {{"id": "{second}", "q5": 2}}]}}}}"#
        )
    };
    let file = format!(
        r#"{{"results": [{}, {{"best": null}}, {}]}}"#,
        result(10, "m-a-1", "m-b-1"),
        result(9, "m-b-1", "m-a-1")
    );
    assert_eq!(starts(&problem("job,machine,time\na,m,1\nb,m,2\n"), &file), [2, 0]);
}

#[test]
fn a_node_with_a_choice_is_on_the_machine_that_the_file_gives() {
    // Job a is x on m (2) or n (5), and then y on m (1). Job b is z on m (3) or n (1).
    let shop = problem("node,job,machine,time\nx,a,m|n,2|5\ny,a,m,1\nz,b,m|n,3|1\nw,c,o,1\n");
    for file in [
        "m: z y\nn: x\no: w\n",
        "id,machine,q5\nx,n,1\ny,m,2\nz,m,1\nw,,1\n",
        "job,machine,start\na,m,5\na,n,0\nb,m,0\nc,o,0\n",
        r#"{"m": ["z", "y"], "n": ["x"], "o": ["w"]}"#,
    ] {
        assert_eq!(starts(&shop, file), [0, 5, 0, 0], "{file}");
    }
    for (file, phrases) in [
        (
            "m: z y\no: x w\n",
            &["line 2", "`x` belongs on one of the machines `m`, `n`", "cannot use `o`"][..],
        ),
        ("id,machine,q5\ny,n,1\n", &["line 2", "`y` belongs on machine `m`"]),
        ("id,q5\nx,1\n", &["line 2", "which of `m`, `n` the node `x` is on"]),
        (
            "m: b a\nn: a\no: c\n",
            &["line 1", "job `a` has several nodes that could be on machine `m`"],
        ),
    ] {
        assert_says(&orders(&shop, file).unwrap_err(), phrases);
    }
}

#[test]
fn of_a_table_with_every_step_the_last_is_taken() {
    let (shop, mut file) = (problem(SHOP), Vec::new());
    let last = heller::schedule(&shop, &heller::Plan::default(), 0);
    for (step, table) in [heller::Scheduler::new(&shop).table(), &last].into_iter().enumerate() {
        Schedule::new(&shop, table, "native").write_csv_step(step, &mut file).unwrap();
    }
    assert_eq!(
        orders(&shop, &String::from_utf8(file).unwrap()).unwrap().check(&shop).unwrap(),
        last
    );
}

#[test]
fn a_long_schedule_is_read_in_pieces_and_its_lines_are_still_counted() {
    let shop = problem("job,machine,time\na,m,1\nb,m,2\n");
    let padding = || std::io::repeat(b' ').take(5 << 20).chain(&b"\n"[..]);
    for (start, end) in [
        ("id,q5\nm-a-1,2\n", "m-b-1,1\n"),
        ("{\"nodes\": [\n{\"id\": \"m-a-1\", \"q5\": 2},\n", "{\"id\": \"m-b-1\", \"q5\": 1}]}"),
    ] {
        let read = |end: &str| {
            let mut file = start.as_bytes().chain(padding()).chain(end.as_bytes());
            read_schedule_from(&mut file, "plan", &shop, &Options::default())
        };
        assert_eq!(read(end).unwrap().check(&shop).unwrap().rows()[0].q6.ticks(), 2);
        assert_says(
            &read(&end.replace("m-b", "m-c")).unwrap_err().to_string(),
            &["line 4", "`m-c-1` is unknown"],
        );
    }
}

#[test]
fn an_order_is_names_between_commas_or_spaces() {
    let shop = problem("job,machine,time\nbig desk,saw,3\nchair,saw,2\n");
    let order = read_order("saw-chair-1,saw-big desk-1", "--order", &shop).unwrap();
    assert_eq!(order.iter().map(|node| node.index()).collect::<Vec<_>>(), [1, 0]);
    let error = read_order("saw-chiar-1", "--order", &shop).unwrap_err().to_string();
    assert_says(&error, &["--order: ", "`saw-chiar-1` is unknown", "did you mean `saw-chair-1`"]);
}
