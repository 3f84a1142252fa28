//! A choice of machines, in every layout that can offer one.

use sched704_formats::{MachineCells, Options, read};

use crate::util::*;

const SHOP: &str = "1/1/3|2/4 1/3/5 2/2/6|1/7";

#[test]
fn flexible_text_needs_no_mean_and_a_job_may_run_over_lines() {
    for file in [
        "2 3 1.67\n2 2 1 3 2 4 1 3 5\n1 2 2 6 1 7\n",
        "2\t3\r\n2  2 1 3 2 4  1 3 5\r\n1  2 2 6 1 7\r\n\r\n",
        "2 3 2\n2\n2 1 3 2 4\n1 3 5\n1\n2 2 6 1 7\n",
        "2 3\n2 2 1 3 2\n4 1 3 5 1\n2 2 6 1 7\n",
        "2,3,1.67,,,,,,\n2,2,1,3,2,4,1,3,5\n1,2,2,6,1,7,,,\n",
    ] {
        reads(file, SHOP);
        assert_eq!(arcs(&problem(file)), "0<1");
    }
    reads("1 2 2\n1 2 0 3 1 4\n", "0/0/3|1/4");
}

#[test]
fn one_choice_each_is_the_problem_of_job_shop_text() {
    assert_eq!(problem("2 2 1\n2 1 0 5 1 1 6\n1 1 1 4\n"), problem("2 2\n0 5 1 6\n1 4\n"));
    assert_eq!(problem("2 2\n2 1 1 5 1 2 6\n1 1 2 4\n"), problem("2 2\n1 5 2 6\n2 4\n"));
}

#[test]
fn the_ending_fjs_settles_what_the_numbers_leave_open() {
    let read = read(b"1 3\n1 2 2 5 3 7\n", "shop.FJS", &Options::default());
    assert_eq!(nodes(&read.unwrap().problem), "1/2/5|3/7");
}

#[test]
fn faults_in_flexible_text_are_given_as_such() {
    let with = |jobs| format!("2 3 1.5\n{jobs}\n");
    refused(
        with("2 2 1 3 2 4 1 3\n1 1 2 6"),
        &["line 2", "resembles flexible text", "a time is due"],
    );
    refused(with("1 1 1 3 9\n1 1 2 6"), &["line 2", "`9` is left over"]);
    refused(with("1 1 1 3\n1 1 4 6"), &["line 3", "`4` is not the number of a machine"]);
    refused(
        with("1 1 1 3\n1 0 2 6"),
        &["line 3", "`0` cannot be an operation's count of machines"],
    );
    refused(with("1 1 1 3"), &["line 2", "check that the file is whole"]);
}

#[test]
fn a_network_lists_its_orderings_and_perhaps_their_jobs() {
    let file = "4 2 2\n0 2\n1 2\n2 0 4 1 5\n1 0 2\n1 1 3\n1 0 9\n";
    reads(file, "0/0/4|1/5 0/0/2 0/1/3 3/0/9");
    assert_eq!(arcs(&problem(file)), "0<2 1<2");
    reads(file.replace("0 2\n1 2\n2", "0 2 7\n1 2 7\n2"), "7/0/4|1/5 7/0/2 7/1/3 operation 3/0/9");
}

#[test]
fn tables_and_json_offer_choices_in_many_forms() {
    for file in [
        "job,op,machine,time\n1,10,1,3\n1,10,2,4\n1,20,3,5\n2,10,2,6\n2,10,1,7\n",
        "job,op,machine,time\n1,1,1,3\n1,2,3,5\n2,1,2,6\n1,1,2,4\n2,1,1,7\n",
        "job,operation,machine,time\n1,Cut,1,3\n1,Cut,2,4\n1,Weld,3,5\n2,Cut,2,6\n2,Cut,1,7\n",
        "job,op,machine,time,after\n1,1,1,3,\n1,1,2,4,\n1,2,3,5,1\n2,1,2,6,\n2,1,1,7,\n",
        "node,job,machine,time,next\nx,1,1,3,y\nx,1,2,4,\ny,1,3,5,\nz,2,2,6,\nz,2,1,7,\n",
        "job,machine,time\n1,1|2,3|4\n1,3,5\n2,2 or 1,6/7\n",
        "job,op,machine,time\n1,1,\"1, 2\",\"3, 4\"\n1,2,3,5\n2,1,2;1,6;7\n",
        "job,machine,time,Alt. machine,Alt. time\n1,1,3,2,4\n1,3,5,,\n2,2,6,1,7\n",
        "job,op,machine 1,time 1,machine 2,time 2\n1,1,1,3,2,4\n1,2,3,5,,\n2,1,2,6,1,7\n",
        "job,route\n1,1[3] | 2[4] -> 3[5]\n2,2:6/1:7\n",
        r#"[{"job": 1, "machines": [1, 2], "time": [3, 4]}, {"job": 1, "machines": [3], "time": 5},
            {"job": 2, "machines": [2, 1], "time": [6, 7]}]"#,
        r#"{"1": [{"options": [{"machine": 1, "time": 3}, {"machine": 2, "time": 4}]}, [3, 5]],
            "2": [{"options": [{"machine": 2, "time": 6}, {"machine": 1, "time": 7}]}]}"#,
        r#"{"operations": [{"operation": 0, "machine": 1, "duration": 3}, {"operation": 0, "machine": 2, "duration": 4},
            {"operation": 1, "machine": 3, "duration": 5}, {"operation": 2, "job": 2, "machine": 2, "duration": 6},
            {"operation": 2, "machine": 1, "duration": 7}], "precedences": [{"before": 0, "after": 1, "job": 1}]}"#,
    ] {
        reads(file, SHOP);
        assert_eq!(arcs(&problem(file)), "0<1", "{file}");
    }
    reads(
        r#"{"duration_matrix": [[1, 2]], "machines_matrix": [[[0, 1], [1]]]}"#,
        "0/0/1|1/1 0/1/2",
    );
    for or_tools_or_not in ["[[[[30, 0], [10, 1]]]]", "[[[[0, 30], [1, 10]]]]"] {
        reads(or_tools_or_not, "0/0/30|1/10");
    }
    refused("[[[[1, 2], [2, 1]]]]", &["[machine, time] or [time, machine]"]);
}

#[test]
fn a_cell_is_one_machine_or_several_by_the_rest_of_its_column() {
    let table = |cell: &str| format!("job,machine,time\na,\"{cell}\",1\nb,saw,2\nb,mill,3\n");
    for (cell, expected, remark) in [
        ("M1/M2", "M1/1|M2/1", ""),
        ("M1 M2", "M1/1|M2/1", ""),
        ("Lathe 1, Lathe 2", "Lathe 1/1|Lathe 2/1", ""),
        ("saw, mill", "saw/1|mill/1", ""),
        ("Band saw or drill", "Band saw/1|drill/1", ""),
        ("Big lathe", "Big lathe/1", ""),
        ("Lathe 2", "Lathe 2/1", ""),
        ("WC-10", "WC-10/1", ""),
        ("Band saw", "Band saw/1", "INFO"),
        ("saw mill", "saw/1|mill/1", "WARN"),
        ("saw/laser", "saw/1|laser/1", "WARN"),
        ("Cut/Trim", "Cut/Trim/1", "WARN"),
        ("Saw, large", "Saw, large/1", "WARN"),
    ] {
        reads(table(cell), &format!("a/{expected} b/saw/2 b/mill/3"));
        let said = remarks(table(cell));
        assert!(
            said.starts_with(remark) && said.contains("a choice of machines") != remark.is_empty(),
            "{cell}: {said}"
        );
    }
    let told = |cell, cells| {
        nodes(&problem_with(table(cell), &options(|options| options.machine_cells = Some(cells))))
    };
    assert!(told("Cut/Trim", MachineCells::List).starts_with("a/Cut/1|Trim/1 "));
    assert!(told("Band saw", MachineCells::List).starts_with("a/Band saw/1 "));
    assert!(told("M1/M2", MachineCells::Name).starts_with("a/M1/M2/1 "));
}

#[test]
fn a_comma_beside_a_choice_may_be_a_decimal_one() {
    reads("job;machine;time\na;M1/M2;1,5\n", "a/M1/1.5|M2/1.5");
    refused(
        "job,machine,time\na,M1/M2,\"1,5\"\n",
        &["one time, or one for each", "decimal = comma"],
    );
}

#[test]
fn the_rows_of_an_operation_may_differ_only_in_machine_and_time() {
    let file = "job,op,machine,time,setup\na,1,m,1,2\na,1,n,1,3\n";
    refused(file, &["line 3", "`3` in column `setup`", "line 2"]);
    refused(
        "job,op,machine,time\na,1,m,1\na,1,n,2\na,1,m,3\n",
        &["line 4", "repeated from line 2"],
    );
    doubted(
        "job,op,machine,time\na,1,m,1\na,2,n,1\na,1,o,1\n",
        &["choice of machines", "ignored_columns"],
    );
}
