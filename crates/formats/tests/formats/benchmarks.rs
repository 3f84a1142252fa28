//! Job-shop text, OR-Library's collections and Taillard's layouts.

use sched704_formats::{InputFormat, Options, read_all};

use crate::util::*;

const SHOP: &str = "0/1/5 0/0/0 0/2/7 1/2/4";

#[test]
fn job_shop_text_takes_comments_unequal_jobs_row_ends_and_zero_times() {
    for file in [
        "2 3\n1 5 0 0 2 7\n2 4",
        "# two jobs\r\n\r\n 2\t3 # jobs, machines\r\n1 5  0 0  2 7 -1 -1\r\n# the short one\r\n2 4 -1 -1\r\n",
        "A shop of 2 jobs\njobs machines\n2 3\n1 5 0 0 2 7\n2 4\nEOF\n",
        "# jobs, machines, times\n2 3\n1 5 0 0 2 7\n2 4\n",
        "# job machine time\n2 3\n1 5 0 0 2 7\n2 4\n",
        "2,3,,,,\n1,5,0,0,2,7\n2,4,,,,\n",
        "2 3 840612802\n# instance tiny\n1 5 0 0 2 7\n2 4\n",
    ] {
        assert_eq!(
            (nodes(&problem(file)), arcs(&problem(file))),
            (SHOP.into(), "0<1 1<2".into()),
            "{file}"
        );
    }
}

#[test]
fn jobs_count_from_where_the_machines_do() {
    assert_eq!(nodes(&problem("2 2\n1 5 2 6\n2 1.5 1 4\n")), "1/1/5 1/2/6 2/2/1.5 2/1/4");
    refused("2 2\n0 5 1 6\n2 1 1 4\n", &["line 3", "from 0 or from 1"]);
    refused("1 2\n29 0 78 1\n", &["line 2", "`29` is not the number of a machine"]);
    refused("1 2\n0 5 1 x\n", &["line 2", "`x` is not a number"]);
}

#[test]
fn a_file_cut_off_in_its_last_job_is_noticed() {
    let cut = "3 2\n0 1 1 2\n1 3 0 4\n0 5";
    refused(cut, &["line 4", "does not visit every machine", "check that the file is whole"]);
    assert_says(&remarks(format!("{cut}\n")), &["WARN", "line 4"]);
    refused("3 2\n0 1 -1 -1\n1 3 -1 -1\n0 5", &["line 4", "does not end in -1 -1"]);
}

#[test]
fn the_flexible_layout_is_read_when_it_offers_no_choice() {
    assert_eq!(nodes(&problem("2 2 1\n2 1 1 5 1 2 6\n1 1 2 4\n")), "1/1/5 1/2/6 2/2/4");
}

const LIBRARY: &str = "\
These 2 instances are made up.
   101-110.
 +++++
 instance one
 +++++
 10x10 in name only
 1 1
 0 9
 +++++
 instance Two
 +++++
 Another
 2 3
 1 5 0 0 2 7
 2 4
 +++++ EOF +++++
";

fn picking(instance: &str) -> Options {
    options(|options| options.instance = Some(instance.into()))
}

#[test]
fn a_collection_lists_its_instances_unless_one_is_picked() {
    refused(
        LIBRARY,
        &[
            "holds 2 instances",
            "option instance",
            "\n    1  one  1 job, 1 machine\n    2  Two  2 jobs, 3 machines",
        ],
    );
    for instance in ["Two", "two", "2"] {
        assert_eq!(nodes(&problem_with(LIBRARY, &picking(instance))), SHOP);
    }
    for instance in ["three", "0", "3"] {
        refused_with(LIBRARY, &picking(instance), &["there is no instance", "2  Two"]);
    }
    let all = read_all(LIBRARY.as_bytes(), "lib", &Options::default()).unwrap();
    assert_eq!(
        all.iter().map(|instance| instance.name.as_str()).collect::<Vec<_>>(),
        ["lib (one)", "lib (Two)"]
    );
}

#[test]
fn a_damaged_instance_spoils_only_itself() {
    let damaged = LIBRARY.replace(" 2 4\n", "");
    assert_eq!(nodes(&problem_with(&damaged, &picking("one"))), "0/0/9");
    refused_with(&damaged, &picking("two"), &["shop (Two), line 13", "fewer jobs"]);
}

const JOB_SHOP: &str = "\
Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
   2   3  111  222  30  20
Times
 10 11 12
 20 21 22
Machines
 3 1 2
 1 2 3
";

const FLOW_SHOP: &str = "\
number of jobs, number of machines, initial seed, upper bound and lower bound :
   2   3  111  30  20
processing times :
 10 20
 11 21
 12 22
";

fn uncaptioned(file: &str) -> String {
    file.lines().filter(|line| line.starts_with(' ')).map(|line| format!("{line}\n")).collect()
}

#[test]
fn taillards_job_shops_have_times_and_then_machines() {
    let expected = "1/3/10 1/1/11 1/2/12 2/1/20 2/2/21 2/3/22";
    assert_eq!(nodes(&problem(JOB_SHOP)), expected);
    assert_eq!(nodes(&problem(uncaptioned(JOB_SHOP))), expected);
    refused(JOB_SHOP.replace(" 20 21 22\n", ""), &["line 2", "fewer jobs"]);
    refused(JOB_SHOP.replace(" 21", ""), &["line 5", "fewer machines than the 3"]);
    refused(JOB_SHOP.replace("1 2 3", "1 2 1"), &["line 8", "`1` comes twice"]);
}

#[test]
fn taillards_flow_shops_have_a_row_for_each_machine() {
    let expected = "1/1/10 1/2/11 1/3/12 2/1/20 2/2/21 2/3/22";
    assert_eq!(nodes(&problem(FLOW_SHOP)), expected);
    assert_eq!(nodes(&problem(uncaptioned(FLOW_SHOP))), expected);
    let two = FLOW_SHOP.replace("10 20", "1 2") + FLOW_SHOP;
    refused(&two, &["holds 2 instances"]);
    assert_eq!(nodes(&problem_with(&two, &picking("2"))), expected);
}

#[test]
fn the_format_can_be_given_where_the_content_fits_two() {
    let square = "2 2\n1 2\n2 1\n";
    assert_eq!(nodes(&problem(square)), "1/1/2 2/2/1");
    assert_eq!(
        nodes(&problem_with(square, &as_format(InputFormat::TaillardFlowShop))),
        "1/1/1 1/2/2 2/1/2 2/2/1"
    );
    refused_with(square, &as_format(InputFormat::Csv), &["no header"]);
    refused_with(square, &as_format(InputFormat::Xlsx), &["not a workbook"]);
}
