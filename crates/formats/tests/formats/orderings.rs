//! How the columns `operation`, `next` and `after` order the nodes.

use crate::util::*;

fn operations(labels: &[&str]) -> String {
    let rows = labels.iter().enumerate().map(|(row, label)| format!("a,{label},m{row},1\n"));
    format!("job,operation,machine,time\n{}", rows.collect::<String>())
}

#[test]
fn a_job_is_a_chain_even_where_its_rows_are_apart() {
    assert_eq!(arcs(&problem("job,machine,time\na,m,1\nb,m,1\na,n,1\nb,n,1\n")), "0<2 1<3");
}

#[test]
fn operations_sort_as_numbers() {
    for labels in [
        ["10", "2", "9"],
        ["1.5", "1", "1.25"],
        ["Op 10", "op2", "Op 9"],
        ["O1-10", "O1-2", "O1-9"],
        ["1.10", "1.1", "1.9"],
        ["10b", "10", "10a"],
        ["30 Paint", "10 Saw", "20 Drill"],
        ["c", "A", "b"],
    ] {
        assert_eq!(arcs(&problem(operations(&labels))), "1<2 2<0", "{labels:?}");
    }
}

#[test]
fn described_operations_keep_the_order_of_the_rows_unless_a_step_numbers_them() {
    let file = operations(&["Weld", "Drill 5mm", "Assemble"]);
    assert_eq!(arcs(&problem(&file)), "0<1 1<2");
    assert_says(&remarks(&file), &["order of its rows"]);
    assert_eq!(
        arcs(&problem("job,operation,seq,machine,time\na,Weld,20,m,1\na,Cut,10,n,1\n")),
        "1<0"
    );
}

#[test]
fn a_slip_among_operation_numbers_is_refused() {
    refused(operations(&["30", "", "10"]), &["line 3", "operation is missing"]);
    refused(operations(&["30", "l0", "20"]), &["line 3", "`l0` is not a number"]);
    refused("job,operation,machine,time\na,1,m,1\na,1,m,1\n", &["line 3", "repeated from line 2"]);
}

#[test]
fn next_and_after_say_the_same_and_may_be_combined() {
    let with = |header, [x, y, z]: [&str; 3]| {
        problem(format!("node,job,machine,time,{header}\nx,a,m,1,{x}\ny,a,m,1,{y}\nz,a,m,1,{z}\n"))
    };
    let forked = with("next", ["z y", "", ""]);
    assert_eq!(arcs(&forked), "0<1 0<2");
    assert_eq!(with("predecessors", ["-", "x", "x"]), forked);
    assert_eq!(with("next,after", ["y,", ",x", ",x"]), forked);
    assert_eq!(with("successors", ["\"y, z\"", "none", ""]), forked);
    assert_eq!(with("next", ["y;z;y", "", ""]), forked);
}

#[test]
fn orderings_may_cross_jobs_but_alone_they_draw_a_warning() {
    let file = "node,job,machine,time,after\nx,a,m,1,\ny,a,n,1,\nz,b,m,1,y\n";
    assert_eq!(arcs(&problem(file)), "1<2");
    assert_says(
        &remarks(file),
        &["WARN", "orders no two nodes of a job", "ignored_columns = \"after\""],
    );
    assert_eq!(remarks(file.replace("n,1,", "n,1,x")), "");
}

#[test]
fn node_names_may_hold_spaces() {
    refused(
        "node,job,machine,time,next\na,j,m,1,\na;,j,m,1,\nb,j,m,1,a;\n",
        &["line 3", "`a;`", "rename it"],
    );
    let file = "node,job,machine,time,next\ncut top,a,m,1,glue up cut legs\ncut legs,a,m,1,glue up\nglue up,a,n,1,\n";
    assert_eq!(arcs(&problem(file)), "0<1 0<2 1<2");
    refused(
        file.replace("1,glue up\n", "1,glue upp\n"),
        &["line 3", "`glue upp`", "did you mean `glue up`"],
    );
    refused(
        "node,job,machine,time,next\na,j,m,1,\nb,j,m,1,\na b,j,m,1,\nc,j,m,1,a b\n",
        &["line 5", "more than one way"],
    );
}

#[test]
fn unnamed_nodes_are_listed_by_the_papers_names_or_by_operation_or_by_job() {
    assert_eq!(arcs(&problem("job,machine,time,next\na,m,1,\na,m,1,m-a-1\n")), "1<0");
    assert_eq!(arcs(&problem("node,job,machine,time,next\n1.0,a,m,1,\n2.0,a,m,1,1\n")), "1<0");
    refused("task,machine,time,after\nsand,m,1,\nwax,m,1,snad\n", &["did you mean `sand`"]);
    let numbered = "job,operation,machine,time,after\na,1,m,1,\na,2,n,1,1\nb,1,m,1,2.0\nb,2,n,1,\n";
    assert_eq!(arcs(&problem(numbered)), "0<1 3<2");
    assert_eq!(arcs(&problem("Task,Resource,Duration,Depends on\nA,m,1,\nB,m,1,A\n")), "0<1");
}

#[test]
fn lists_that_fit_both_a_running_id_and_the_operations_are_refused() {
    let file =
        "ID,job,operation,machine,time,after\n1,a,1,m,1,\n2,a,2,n,1,1\n3,b,1,m,1,\n4,b,2,n,1,1\n";
    refused(file, &["`ID` or to column `operation`", "ignored_columns"]);
    assert_eq!(arcs(&problem(file.replace("4,b,2,n,1,1", "4,b,2,n,1,3"))), "0<1 2<3");
}
