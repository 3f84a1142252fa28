//! Matrices with labels.

use sched704_formats::InputFormat;

use crate::util::*;

const SHOP: &str = "J1/M1/8 J1/M2/1.5 J2/M1/11 J2/M2/4";

#[test]
fn the_labels_say_which_way_round_a_matrix_is() {
    for file in [
        "Job,M1,M2\nJ1,8,1.5\nJ2,11,4\n",
        ",M1,M2\nJ1,8,1.5\nJ2,11,4\n",
        "Week 12\nby;hand;today\n;Auftrag;M1 (h);M2 (h);Total\n\n;J1;8;1,5;9,5\n;J2;11;4;15\n;Total;19;5,5;24,5\n",
        "    M1   M2\nJ1   8  1.5\nJ2  11    4\n",
        "| Job | M1 | M2 |\n|---|---|---|\n| J1 | 8 | 1.5 |\n| J2 | 11 | 4 |\n",
        "Machine\tJ1\tJ2\nM1\t8\t11\nM2\t1.5\t4\n",
        ",Job,M1,M2\n0,J1,8,1.5\n1,J2,11,4\n",
        "M1,M2,Job,ID\n8,1.5,J1,7\n11,4,J2,9\n",
        "Job,J1,J2\nM1,8,11\nM2,1.5,4\n",
    ] {
        reads(file, SHOP);
    }
    reads("Product,saw,drill\nchair,3,4\n", "chair/saw/3 chair/drill/4");
    reads(
        "Machine \\ Job,chair,desk\nsaw,3,4\ndrill,5,6\n",
        "chair/saw/3 chair/drill/5 desk/saw/4 desk/drill/6",
    );
    reads("Job,1,2\n1,5,6\n2,7,8\n", "1/1/5 1/2/6 2/1/7 2/2/8");
    reads("M1,M2,M3\n5,6,7\n8,9,4\n", "1/M1/5 1/M2/6 1/M3/7 2/M1/8 2/M2/9 2/M3/4");
}

#[test]
fn a_matrix_whose_labels_do_not_say_needs_its_format() {
    let file = ",red,blue\nsaw,3,4\ndrill,5,6\n";
    refused(file, &["format = job-rows", "format = machine-rows"]);
    let read = |file, format| nodes(&problem_with(file, &as_format(format)));
    assert_eq!(
        read(file, InputFormat::MachineRows),
        "red/saw/3 red/drill/5 blue/saw/4 blue/drill/6"
    );
    assert_eq!(read("31 12\n18 55\n", InputFormat::JobRows), "1/1/31 1/2/12 2/1/18 2/2/55");
}

#[test]
fn an_empty_cell_is_a_machine_missed_and_other_columns_are_a_tables() {
    let file = "Job,Customer,M1,M2,M3,Due,Qty\na,ACME,1,,2,9,5\nb,Bolt,-,3,0,8,5\n";
    assert_eq!(
        problem(file),
        problem("job,machine,time,due\na,M1,1,9\na,M3,2,9\nb,M2,3,8\nb,M3,0,8\n")
    );
    doubted(file, &["`Qty` looks like a quantity", "ignoring the column `Customer`"]);
}

#[test]
fn a_row_that_is_an_operation_has_its_choices() {
    reads("Job,Operation,M1,M2\nJ1,1,3,4\n,2,-,5\nJ2,1,6,\n", "J1/M1/3|M2/4 J1/M2/5 J2/M1/6");
}

#[test]
fn what_only_looks_like_a_matrix_is_not_read_as_one() {
    reads("Job,M1,T1,M2,T2\na,2,5,1,6\n", "a/2/5 a/1/6");
    refused("Job,Op1,Time1,Op2,Time2\na,2,5,1,6\nb,1,7,2,8\n", &["missing the column `machine`"]);
    refused("Job,Stanowisko,Czas\n1,2,14\n1,1,3\n", &["missing the column `machine`"]);
    refused("Job,M1,M2\nJ1,8,x\nJ2,1,2\n", &["line 2", "`x`"]);
    refused("Job,M1,M2\nJ1,8,3\nJ1,1,2\n", &["line 3", "`J1` is repeated"]);
    refused("Job,M1 (h),M2 (min)\nJ1,8,3\n", &["different units"]);
    refused("Job,Task,M1,M2\nJ1,cut,8,3\nJ2,cut,1,2\n", &["its route, or the choices", "`Task`"]);
    refused(
        "Nr\tPlatz\tZahl\tCzas\n1\t1\t2\t14\n2\t1\t1\t3\n2\t2\t2\t3\n",
        &["missing the column `job`"],
    );
    doubted("Job,M1,M2,Cost\nJ1,8,3,100\n", &["taken for machines", "ignored_columns = \"Cost\""]);
    doubted("Job,Op 1,Op 2\nJ1,8,3\n", &["look like operations"]);
}

#[test]
fn machine_order_may_stand_below_the_times() {
    let (times, order) = ("Job,O1,O2\nJ1,5,6\nJ2,7,8\n", "Job,O1,O2\nJ1,M2,M1\nJ2,M1,M2\n");
    for file in [format!("{times}\n{order}"), format!("Machines\n{order}Times\n{times}")] {
        reads(file, "J1/M2/5 J1/M1/6 J2/M1/7 J2/M2/8");
    }
    let by_machine = "Job,M1,M2\nJ1,5,6\nJ2,7,8\n";
    reads(format!("{by_machine}Job,O1,O2\nJ1,2,1\nJ2,1,2\n"), "J1/M2/6 J1/M1/5 J2/M1/7 J2/M2/8");
    refused(
        format!("{by_machine}Job,M1,M2\nJ1,2,1\nJ2,1,2\n"),
        &["each machine's turn or each turn's machine"],
    );
    refused(format!("{times}{times}"), &["nothing says which is which"]);
}

#[test]
fn labels_outrank_a_corner_that_heads_its_row() {
    reads(
        "Job,1,2\nMachine A,3,4\nMachine B,5,6\n",
        "1/Machine A/3 1/Machine B/5 2/Machine A/4 2/Machine B/6",
    );
    reads("Trabajo,1,2,3\nM1,4,5,6\nM2,7,8,9\n", "1/M1/4 1/M2/7 2/M1/5 2/M2/8 3/M1/6 3/M2/9");
    doubted("Job,1,2\nCutting,3,4\nSewing,5,6\n", &["format = machine-rows"]);
    reads("Job,Processing time,\n,M1,M2\nJ1,8,1.5\nJ2,11,4\n", SHOP);
    reads("Job,Machines,\nJob,M1,M2\nJ1,8,1.5\nJ2,11,4\n", SHOP);
}

#[test]
fn a_row_or_column_that_may_be_something_else_is_doubted() {
    doubted("Job,M1,M2\nJ1,3,4\nJ2,5,6\nAverage,4,5\n", &["`Average` is taken for a job"]);
    doubted("Machine,J1,J2\nM1,3,4\nM2,5,6\nProfit,40,50\n", &["ignored_columns = \"Profit\""]);
    doubted("Job,Setup M1,Run M1\nJ1,1,4\n", &["ignored_columns = \"Setup M1\""]);
    doubted("Job,Op,M1,M2\n1,1,3,0\n1,2,4,5\n", &["line 2", "leave the cell empty"]);
    refused(",M1,M2\nO11,3,4\nO12,-,2\n", &["`O11` looks like an operation", "Job and Operation"]);
}
