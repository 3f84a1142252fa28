//! Simulated cycles are the same on every host, so the rates are tested.

use heller::{Problem, Recipe, Rule, Shape};
use sched704_harness::{Job, PAPER_RATE, rate, rate_within};

use crate::util::{biased, complex, figure_3, from_corpus, scaled};

const BIASES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Over about so many nodes, whose cycles must be as predicted.
#[track_caller]
fn assert_rates(name: &str, problem: &Problem, nodes: usize, floors: [f64; 5]) {
    for (p, floor) in BIASES.into_iter().zip(floors) {
        let rate = rate(problem, &biased(p), nodes.div_ceil(problem.nodes().len()) as u64).unwrap();
        assert_eq!(rate.cycles, rate.predicted_cycles, "{name}, p = {p}");
        let speed = rate.nodes_per_second();
        assert!(speed >= floor, "{name}, p = {p}: {speed:.0} is under {floor}");
    }
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn the_benchmarks_of_the_corpus_keep_their_rates() {
    for (name, floors) in [
        ("ft10.txt", [1220.0, 615.0, 630.0, 645.0, PAPER_RATE]),
        ("hel2.txt", [1270.0, 610.0, 615.0, 615.0, 645.0]),
        ("ta41.txt", [1290.0, 625.0, 640.0, 645.0, 770.0]),
        ("hel1.txt", [1310.0, 535.0, 550.0, 565.0, 555.0]),
        ("ta71.txt", [1090.0, 530.0, 540.0, 550.0, 640.0]),
    ] {
        assert_rates(name, &from_corpus(name), 20_000, floors);
    }
}

#[test]
fn the_complex_shop_keeps_its_rates() {
    assert_rates("complex.csv", &complex(), 5000, [PAPER_RATE, 480.0, 480.0, 475.0, 670.0]);
}

#[test]
fn every_shape_keeps_its_floor_and_nine_tenths_of_it_with_long_times() {
    for (shape, jobs, machines, operations, longest, at_random, floor) in [
        (Shape::JobShop, 10, 10, 10, 99, PAPER_RATE, 600.0),
        (Shape::Complex, 10, 6, 10, 9, 900.0, 450.0),
        (Shape::FlowShop, 20, 10, 10, 9, PAPER_RATE, 500.0),
        (Shape::JobShop, 30, 20, 20, 99, PAPER_RATE, 550.0),
        (Shape::FlowShop, 100, 10, 10, 9, PAPER_RATE, 500.0),
        (Shape::JobShop, 100, 20, 20, 99, PAPER_RATE, 500.0),
    ] {
        let mut recipe = Recipe::new(shape, jobs, machines);
        (recipe.operations, recipe.times) = (operations, 1..=longest);
        let (name, problem) = (format!("{recipe:?}"), recipe.generate().unwrap());
        let floors = [at_random, floor, floor, floor, floor];
        assert_rates(&name, &problem, 2000, floors);
        assert_rates(&name, &scaled(&problem, 100_000), 2000, floors.map(|floor| 0.9 * floor));
    }
}

#[test]
fn the_model_predicts_every_step_exactly() {
    for number in 0..40 {
        let (problem, plan) = sched704_harness::random_case(2, number);
        for p in [0.0, 0.5, 1.0] {
            let rate = rate(&problem, &plan.with_bias(biased(p).bias), 5).unwrap();
            assert_eq!(rate.by_step.iter().map(|step| step.cycles).sum::<u64>(), rate.cycles);
            for step in rate.by_step {
                assert_eq!(
                    step.cycles, step.predicted_cycles,
                    "case {number}, p = {p}, {}",
                    step.step
                );
            }
        }
    }
}

#[test]
fn a_budget_of_cycles_gives_the_whole_samples_within_it() {
    let (problem, plan) = (complex(), biased(0.5));
    let within = |samples, cycles| rate_within(&problem, &plan, samples, cycles).unwrap();
    let (one, three) = (rate(&problem, &plan, 1).unwrap(), rate(&problem, &plan, 3).unwrap());
    assert_eq!(within(9, one.cycles - 1), None);
    assert_eq!(within(9, three.cycles + one.cycles / 2).as_ref(), Some(&three));
    assert_eq!(within(3, u64::MAX), Some(three));
}

#[test]
fn cycle_counts_are_pinned() {
    let mut text = String::new();
    for (p, rule) in [(0.0, Rule::Fcfs), (1.0, Rule::Fcfs), (0.5, Rule::Fcfs), (1.0, Rule::Active)]
    {
        let mut plan = biased(p);
        plan.rule = rule;
        let rate = rate(&complex(), &plan, 10).unwrap();
        text += &format!("complex.csv, 10 samples, p = {p}, {}: {}\n", rule.name(), rate.cycles);
        text.extend(
            rate.by_step.iter().map(|step| format!("  {:20}{:8}\n", step.step, step.cycles)),
        );
    }
    insta::assert_snapshot!(text);
}

#[test]
fn the_listing_of_the_inner_loop_is_pinned() {
    let job = Job::new(&figure_3(), &biased(0.0), 1, "").unwrap();
    let listing = asm704::assemble(job.source()).unwrap().listing().to_string();
    let from_step_ii = listing.lines().skip_while(|line| !line.contains("STEP (II) BY RULE (A)"));
    let inner_loop: Vec<_> =
        from_step_ii.take_while(|line| !line.contains("REM CLEAR - ")).collect();
    insta::assert_snapshot!(inner_loop.join("\n"));
}
