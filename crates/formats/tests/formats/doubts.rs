//! What a table holds besides its known columns, and would be wrong to ignore.

use sched704_formats::Column;

use crate::util::*;

#[test]
fn a_column_that_plainly_numbers_each_jobs_rows_is_followed() {
    for (header, [a, b, c]) in [("Nr", [2, 1, 3]), ("Vorgang", [20, 10, 30]), ("idx", [1, 0, 2])] {
        let file =
            format!("job,machine,time,{header}\nx,m,1,{a}\nx,n,1,{b}\nx,m,1,{c}\ny,n,1,{b}\n");
        assert_eq!(arcs(&problem(&file)), "0<2 1<0", "{file}");
        doubted(&file, &[header, "follows the numbers", "ignored_columns"]);
    }
}

#[test]
fn one_that_may_number_them_is_warned_of() {
    for file in [
        "job,machine,time,priority\nx,m,1,2\nx,n,1,1\n",
        "job,machine,time,Nr\nx,m,1,40\nx,n,1,10\ny,n,1,5\ny,m,1,20\n",
        "job,machine,time,When\nx,m,1,2nd\nx,n,1,1st\n",
        "job,machine,time,Start\nx,m,1,17\nx,n,1,3\n",
        "job,machine,time,Arbeitsgang\nx,m,1,10\nx,n,1,10\nx,o,1,20\n",
        "job,machine,time,Option\nx,m,1,1\nx,n,1,2\nx,o,1,1\n",
        "job,machine,time,rank\nx,m,1,35\nx,n,1,12\n",
        "job,machine,time,code\nx,mill,1,2\nx,saw,1,1\ny,saw,1,1\ny,mill,1,2\n",
    ] {
        assert!(arcs(&problem(file)).starts_with("0<1"), "{file}");
        doubted(file, &["another order than the file's", "columns = step"]);
    }
    for harmless in
        ["job,machine,time,cost\nx,m,1,35\nx,n,1,12\n", "job,machine,time,idx\nx,m,1,0\nx,n,1,1\n"]
    {
        assert!(!remarks(harmless).contains("WARN"), "{harmless}");
    }
}

#[test]
fn one_that_gives_two_rows_one_number_may_offer_a_choice() {
    let file = |header| format!("job,{header},machine,time\nx,1,m,1\nx,1,n,2\nx,2,m,3\n");
    reads(file("Opn"), "x/m/1|n/2 x/m/3");
    doubted(file("Vorgang"), &["`Vorgang`", "choices of machine", "columns = step"]);
}

#[test]
fn a_work_order_outranks_a_routing_or_an_item() {
    for header in ["Routing,Production Order", "Item,WO", "Routing No,Order No", "Part Number,Lot"]
    {
        reads(format!("{header},Machine,Time\nR,a,m,1\nR,a,n,2\nR,b,m,3\n"), "a/m/1 a/n/2 b/m/3");
    }
    refused(
        "Routing,Order,Machine,Time\nR,W1,m,1\nR,W1,n,2\nR,W2,m,3\n",
        &["columns = job: \"Order\""],
    );
}

#[test]
fn a_column_that_splits_jobs_further_is_used_or_warned_of() {
    let lots = "job,lot,op,machine,time\na,1,10,m,1\na,1,20,n,2\na,2,10,o,3\na,2,20,n,4\n";
    reads(lots, "a 1/m/1 a 1/n/2 a 2/o/3 a 2/n/4");
    doubted(lots, &["`lot`", "begins again"]);
    reads("job,batch,machine,time\na,1,m,2\na,2,m,3\n", "a 1/m/2 a 2/m/3");
    for header in ["Item", "Kunde"] {
        let file = format!("job,{header},machine,time\na,x,m,1\na,x,n,2\na,y,o,3\na,y,m,4\n");
        doubted(file, &[header, "splits job `a` further", "columns = job"]);
    }
    assert!(!remarks("job,item,machine,time\na,x,m,1\na,x,n,2\nb,x,m,3\n").contains("WARN"));
}

#[test]
fn a_repeated_group_of_headers_is_a_route() {
    for header in [
        "Job,Machine,Time,Machine,Time",
        "Job,Machine,Duration,Machine 2,Duration 2",
        "Job,Work Center,Time (h),Work Center_1,Time (h)_1",
        "Job,Machine,Time,Machine2,Duration2",
        "Job,First machine,First time,2nd machine,2nd time",
        "Job,Op 1 machine,Op 1 time,Op 2 machine,Op 2 time",
    ] {
        reads(format!("{header}\na,m,1,n,2\nb,n,3,,\n"), "a/m/1 a/n/2 b/n/3");
    }
    reads("Job,Machine,Time,,Job,Machine,Time\na,m,1,,b,n,3\na,n,2,,,,\n", "a/m/1 b/n/3 a/n/2");
    refused(
        "Job,Machine,Time,Machine.1\na,m,1,n\n",
        &["`Machine.1` (column 4) could be the machine"],
    );
    let setups = problem("Job,Machine,Setup,Time,Machine.1,Setup.1,Time.1\na,m,7,1,n,8,2\n");
    assert_eq!(setups, problem("job,machine,setup,time\na,m,7,1\na,n,8,2\n"));
    refused(
        "Job,Machine,Time,Machine,Time\na,m,1,n,2\na,n,3,,\n",
        &["line 3", "repeated from line 2"],
    );
}

#[test]
fn lists_of_machines_and_times_are_a_route() {
    for row in [
        "m -> n,\"1, 2\"",
        "m→n,1→2",
        "\"m,n\",1;2",
        "\"['m', 'n']\",\"[1, 2]\"",
        "\"m,n\",\"1,2\"",
        "m n,1 2",
        "m-n,1-2",
    ] {
        for header in ["job,machines,times", "Job,Machine sequence,Processing times"] {
            let shop = problem(format!("{header}\na,{row}\n"));
            assert_eq!((nodes(&shop), arcs(&shop)), ("a/m/1 a/n/2".into(), "0<1".into()), "{row}");
        }
    }
    doubted("job,machines,times\na,m;n,1;2\n", &["read as a route", "M1|M2"]);
    refused("job,machine,time\na,M1>M2,5\n", &["line 2", "2 machines", "1 time"]);
    refused("job,machine,time\na,m>n>o,1;2\n", &["3 machines", "2 times"]);
}

#[test]
fn a_ditto_mark_stands_for_the_cell_above() {
    for mark in ["\"", "''", "〃", "do.", "Ditto", "-\"-", "^", "↓", "same as above", "..."] {
        reads(
            format!("job,machine,time\na,m,1\n{mark},n,2\nb,{mark},3\nb,m,{mark}\n"),
            "a/m/1 a/n/2 b/n/3 b/m/3",
        );
    }
    refused("job,machine,time\n〃,m,1\n", &["line 2", "ditto mark"]);
}

#[test]
fn a_quantity_multiplies_the_times_only_when_it_is_named() {
    let file = "job,machine,time,setup,family,Order qty\na,m,0.5,3,x,5\nb,m,2,3,y,\"1,000.0\"\n";
    reads(file, "a/m/0.5 b/m/2");
    doubted(file, &["`Order qty` looks like a quantity", "columns = quantity: \"Order qty\""]);
    doubted("job,machine,time,units\na,m,1,50\n", &["`units` looks like a quantity"]);
    let named = options(|options| options.columns = vec![(Column::Quantity, "order qty".into())]);
    assert_eq!(
        problem_with(file, &named),
        problem("job,machine,time,setup,family\na,m,2.5,3,x\nb,m,2000,3,y\n")
    );
    refused_with(file.replace(",5\n", ",\n"), &named, &["line 2", "not a number of pieces"]);
}

#[test]
fn a_name_that_may_mean_something_else_is_warned_of() {
    for machine in ["M1+M2", "M1 & M2", "M1-M3", "saw and mill"] {
        let file = format!("job,machine,time\na,saw,1\na,mill,2\na,{machine},3\n");
        reads(&file, &format!("a/saw/1 a/mill/2 a/{machine}/3"));
        doubted(file, &[machine, "read as one machine"]);
    }
    doubted("job,machine,time\na,any,1\n", &["`any` is read as the name of one machine"]);
    doubted("job,machine,time\na,m,1\n-,n,2\n", &["`-` is read as the name of one job"]);
    assert!(!remarks("job,machine,time,Dept\na,m,1,1\na,n,2,1\na,o,2,2\n").contains("WARN"));
    assert!(!remarks("job,machine,time,operator\na,CNC-1,1,Al\na,R&D,2,Bo\n").contains("WARN"));
}

#[test]
fn a_list_of_one_machine_is_that_machine() {
    reads("job,op,machine,time\na,1,\"{1,3}\",2\na,2,{3},4\n", "a/1/2|3/2 a/3/4");
    reads(
        "job,op,machine,time\na,1,\"['m', 'n']\",\"[2, 3]\"\na,2,['big saw'],[4]\n",
        "a/m/2|n/3 a/big saw/4",
    );
    reads("job,machine,time\na,(spare),2\n", "a/(spare)/2");
    reads("job,machine,time\na,Lathe 1/2,2\nb,Lathe 1,3\n", "a/Lathe 1/2/2 b/Lathe 1/3");
}

#[test]
fn what_the_model_would_lose_is_warned_of() {
    doubted("job,machine,time,No. of machines\na,m,1,2\n", &["`No. of machines`", "saw1/saw2"]);
    doubted(
        r#"{"machines": [{"id": "m", "count": 2}], "jobs": [[["m", 1]]]}"#,
        &["`machines` is ignored"],
    );
    doubted(
        r#"{"times": [[3]], "machines": [[0]], "due_dates": [9]}"#,
        &["`due_dates` is ignored"],
    );
    doubted("[[[13,0],[6,1]], [[9,1],[4,0]], [[7,1],[8,0]]]", &["look like [time, machine]"]);
    doubted("# An open shop\n2 3\n31 12 47\n18 55 23\n", &["each job is given a fixed route"]);
    refused("3 2\n0 5 1 3 2 6\n1 4 0 2 2 1\n", &["fewer jobs than declared"]);
}
