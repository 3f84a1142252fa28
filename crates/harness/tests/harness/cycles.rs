//! Simulated cycles are the same on every host, so the rates are tested.

use heller::{Problem, Recipe, Rule, Shape};
use sched704_harness::{Job, PAPER_RATE, rate, rate_within};

use crate::util::{biased, complex, figure_3, from_corpus};

fn nodes_per_second(problem: &Problem, p: f64) -> f64 {
    rate(problem, &biased(p), 100).unwrap().nodes_per_second()
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn ft10_of_the_corpus_runs_at_the_papers_rate() {
    for p in [0.0, 1.0] {
        assert!(nodes_per_second(&from_corpus("ft10.txt"), p) >= PAPER_RATE, "p = {p}");
    }
}

#[test]
fn problems_that_fork_and_join_keep_their_rates() {
    assert!(nodes_per_second(&complex(), 0.0) >= PAPER_RATE);
    assert!(nodes_per_second(&complex(), 1.0) >= 650.0);
    for seed in 0..10 {
        let mut recipe = Recipe::new(Shape::Complex, 10, 6);
        (recipe.operations, recipe.seed) = (10, seed);
        let problem = recipe.generate().unwrap();
        for (p, floor) in [(0.0, 940.0), (1.0, 600.0)] {
            assert!(nodes_per_second(&problem, p) >= floor, "seed {seed}, p = {p}");
        }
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
