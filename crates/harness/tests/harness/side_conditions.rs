//! Each rule, preference and condition on a case small enough to work out, on both engines.

use std::collections::BTreeSet;

use heller::{Plan, Preference, Problem, Rule, Table};

use crate::util::{biased, on_both, read};

/// Every outcome of 60 samples.
fn outcomes(problem: &Problem, plan: &Plan, describe: impl Fn(&Table) -> String) -> Vec<String> {
    let all: BTreeSet<_> =
        (0..60).map(|sample| describe(&on_both(problem, plan, sample))).collect();
    all.into_iter().collect()
}

/// The orders in which the first machine takes its nodes.
fn orders(table: &str, p: f64, rule: Rule, prefer: Option<Preference>) -> Vec<String> {
    let (problem, mut plan) = (read(table), biased(p));
    (plan.rule, plan.prefer) = (rule, prefer);
    outcomes(&problem, &plan, |table| {
        table.machine_orders(&problem)[0]
            .iter()
            .map(|&node| problem.node(node).name.as_str())
            .collect()
    })
}

fn preferring(table: &str, prefer: Preference) -> Vec<String> {
    orders(table, 0.0, Rule::Fcfs, Some(prefer))
}

/// Each node's start and finish.
fn timings(table: &str, p: f64) -> Vec<String> {
    outcomes(&read(table), &biased(p), |table| {
        table.rows().iter().map(|row| format!("{}-{} ", row.q6.ticks(), row.q7.ticks())).collect()
    })
}

/// On M, a is there at 0 and takes 5; b arrives at 2, c at 3 and d at 9, and each takes 1.
const ARRIVALS: &str =
    "node,job,machine,time,release\na,1,M,5,0\nb,2,M,1,2\nc,3,M,1,3\nd,4,M,1,9\n";

#[test]
fn fcfs_goes_by_arrival() {
    assert_eq!(orders(ARRIVALS, 1.0, Rule::Fcfs, None), ["abcd"]);
}

#[test]
fn earliest_start_treats_all_who_are_waiting_alike() {
    assert_eq!(orders(ARRIVALS, 1.0, Rule::EarliestStart, None), ["abcd", "acbd"]);
}

#[test]
fn active_may_hold_the_machine_but_never_leaves_room_for_a_node() {
    // b could finish first, at 3, and only a and b can start before then. After b, a and c both
    // could start at 3. d never goes first, for the others would fit in front of it.
    assert_eq!(orders(ARRIVALS, 1.0, Rule::Active, None), ["abcd", "acbd", "bacd", "bcad"]);
}

#[test]
fn shortest_goes_by_time_and_leaves_ties_to_chance() {
    let table = "node,job,machine,time\na,1,M,3\nb,2,M,1\nc,3,M,2\nd,4,M,2\n";
    assert_eq!(preferring(table, Preference::Shortest), ["bcda", "bdca"]);
}

#[test]
fn a_preference_only_breaks_the_ties_of_a_rule() {
    let table = "node,job,machine,time,release\na,1,M,3,0\nb,2,M,2,0\nc,3,M,1,1\n";
    assert_eq!(orders(table, 1.0, Rule::Fcfs, Some(Preference::Shortest)), ["bac"]);
}

#[test]
fn most_work_counts_what_is_left() {
    // Job 1 has 7 against 5, then 3 against 5, then 3 against 1.
    let table = "node,job,machine,time\na,1,M,4\nb,1,M,3\nx,2,M,4\ny,2,M,1\n";
    assert_eq!(preferring(table, Preference::MostWork), ["axby"]);
}

#[test]
fn due_is_inherited_within_a_job_and_missing_ones_come_last() {
    let table = "node,job,machine,time,due\nn,1,M,1,\na,2,M,1,\nb,2,M,1,5\nx,3,M,1,9\n";
    assert_eq!(preferring(table, Preference::Due), ["abxn"]);

    let (problem, mut plan) = (read(&table.replace(",5", ",1")), biased(0.0));
    plan.prefer = Some(Preference::Due);
    let schedule = on_both(&problem, &plan, 0);
    let lateness: Vec<_> = problem.ids().map(|node| schedule.lateness(&problem, node)).collect();
    assert_eq!(lateness, [None, None, Some(2 - 1), Some(3 - 9)]);
}

#[test]
fn urgent_takes_the_greatest_and_counts_a_blank_as_zero() {
    let table = "node,job,machine,time,urgency\na,1,M,1,-1\nb,2,M,1,\nc,3,M,1,7\nd,4,M,1,0\n";
    assert_eq!(preferring(table, Preference::Urgent), ["cbda", "cdba"]);
}

#[test]
fn started_finishes_a_job_before_it_begins_another() {
    let table = "node,job,machine,time\na,1,M,0\nb,1,M,0\nx,2,M,1\ny,2,M,1\n";
    assert_eq!(preferring(table, Preference::Started), ["abxy", "xyab"]);
}

#[test]
fn a_release_holds_back_even_a_node_in_mid_job() {
    assert_eq!(
        timings("job,machine,time,release\n1,M,2,1\n1,N,2,7\n1,M,2,4\n", 0.0),
        ["1-3 7-9 9-11 "]
    );
}

#[test]
fn a_setup_is_paid_only_after_another_family() {
    // Not at first, nor for red after red; then 10 for blue, and 20 for red again.
    let table = "job,machine,time,family,setup\n1,M,1,red,5\n1,M,1,red,5\n1,M,1,blue,10\n1,N,1,red,7\n1,M,1,red,20\n";
    assert_eq!(timings(table, 1.0), ["0-1 1-2 2-13 13-14 14-35 "]);
}

#[test]
fn a_node_of_no_time_still_takes_its_turn() {
    assert_eq!(timings("job,machine,time\n1,M,4\n2,M,0\n", 0.0), ["0-4 0-0 ", "0-4 4-4 "]);
}
