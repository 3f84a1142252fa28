//! `expected.json` holds the cells of Figures 3-8, and distributions computed exactly by a separate,
//! literal model of the paper's steps.

use heller::{NodeId, Plan, Problem, Rule, Scheduler, Selector, Table, Tally, Time, reference};
use sched704_harness::{Emulated, Selection};
use serde_json::{Value, json};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::util::{biased, figure_3, nodes, read};

fn expected() -> Value {
    serde_json::from_str(include_str!("expected.json")).unwrap()
}

fn order(problem: &Problem) -> Vec<NodeId> {
    nodes(
        problem,
        expected()["order"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()),
    )
}

#[track_caller]
fn assert_figures(problem: &Problem, tables: &[Table]) {
    assert_eq!(tables.len(), 10);
    for (figure, step) in [("3", 0), ("4", 1), ("5", 2), ("6", 3), ("7", 4), ("8", 9)] {
        let cells = |(node, row): (&heller::Node, &heller::Row)| {
            let [q6, q7] =
                [row.q6, row.q7].map(|time| time.ticks() / problem.scale().ticks_per_unit());
            (node.name.clone(), json!([row.q3, row.q5, q6, q7]))
        };
        let found =
            Value::Object(problem.nodes().iter().zip(tables[step].rows()).map(cells).collect());
        assert_eq!(found, expected()["figures"][figure], "Figure {figure}");
    }
}

fn steps_on_the_704(problem: &Problem, plan: &Plan, selection: Selection<'_>) -> Vec<Table> {
    let mut tables = Vec::new();
    Emulated::new(problem, plan)
        .unwrap()
        .steps(selection, |_, table| tables.push(table.clone()))
        .unwrap();
    tables
}

#[test]
fn the_reference_gives_every_cell_of_figures_3_to_8() {
    let problem = figure_3();
    let mut scheduler = Scheduler::new(&problem);
    let mut tables = vec![scheduler.table().clone()];
    for node in order(&problem) {
        scheduler.place(node).unwrap();
        tables.push(scheduler.table().clone());
    }
    assert_figures(&problem, &tables);
}

#[test]
fn the_704_gives_every_cell_when_it_replays_the_order() {
    let problem = figure_3();
    assert_figures(
        &problem,
        &steps_on_the_704(&problem, &Plan::default(), Selection::Order(&order(&problem))),
    );
}

#[test]
fn the_timed_loops_give_every_cell_when_chance_takes_the_order() {
    let problem = figure_3();
    let order = order(&problem);
    // The first is the packed program, the second the wide one.
    for plan in [biased(0.0), biased(0.1)] {
        let takes_the_order = |&sample: &u64| {
            let (mut scheduler, mut selector) =
                (Scheduler::new(&problem), Selector::new(&plan, sample));
            order.iter().all(|&node| {
                selector.select(&scheduler).node == node && scheduler.place(node).is_ok()
            })
        };
        let sample = (0..1_000_000).find(takes_the_order).unwrap();
        assert_figures(&problem, &steps_on_the_704(&problem, &plan, Selection::Sample(sample)));
    }
}

#[test]
fn an_order_may_stop_short_but_not_run_ahead() {
    let problem = figure_3();
    let emulated = Emulated::new(&problem, &Plan::default()).unwrap();
    let replay = |names: &str| {
        emulated.schedule(Selection::Order(&nodes(&problem, names.split_whitespace())))
    };
    assert_eq!(replay("").unwrap(), *Scheduler::new(&problem).table());
    assert_eq!(
        replay("111 311").unwrap().rows().iter().filter(|row| row.is_scheduled()).count(),
        2
    );
    for (names, culprit) in
        [("111 211", "211"), ("111 111", "111"), ("111 311 221 211 121 321 112 322 323 221", "221")]
    {
        assert_eq!(replay(names), Err(sched704_harness::Error::NotReady(culprit.into())));
    }
}

/// Pearson's test, at a level that all the cases together would pass 99 times in 100.
#[track_caller]
fn assert_fits(tally: &Tally, exact: &Value, case: &str) {
    let exact = exact.as_object().unwrap();
    assert!(
        tally.histogram().keys().all(|time| exact.contains_key(&time.ticks().to_string())),
        "{case}"
    );
    let term = |(time, probability): (&String, &Value)| {
        let seen =
            tally.histogram().get(&Time::new(time.parse().unwrap())).copied().unwrap_or(0) as f64;
        let expected = probability.as_f64().unwrap() * tally.samples() as f64;
        (seen - expected).powi(2) / expected
    };
    let statistic: f64 = exact.iter().map(term).sum();
    if let Ok(distribution) = ChiSquared::new((exact.len() - 1) as f64) {
        assert!(distribution.sf(statistic) > 0.0003, "{case}: chi-squared is {statistic}");
    }
}

#[test]
fn both_engines_fit_the_exact_distributions() {
    let problems = [
        ("figure-3", figure_3()),
        ("two-jobs-four-machines", read("2 4\n0 3 1 3 2 3 3 3\n0 3 1 1 2 1 3 3\n")),
        ("three-by-three", read("3 3\n0 2 1 3 2 1\n0 1 2 4 1 2\n1 2 0 2 2 3\n")),
    ];
    for (name, problem) in &problems {
        for rule in [Rule::Fcfs, Rule::EarliestStart] {
            for p in ["0.0", "0.5", "1.0"] {
                let mut plan = biased(p.parse().unwrap());
                plan.rule = rule;
                let exact = &expected()["distributions"][name][rule.name()][p];
                let case = format!("{name}, {}, p = {p}", rule.name());
                assert_fits(&reference::sample(problem, &plan, 0..50_000), exact, &case);
                plan.seed = 704;
                assert_fits(
                    &Emulated::new(problem, &plan).unwrap().sample(0..25_000).unwrap(),
                    exact,
                    &case,
                );
            }
        }
    }
}
