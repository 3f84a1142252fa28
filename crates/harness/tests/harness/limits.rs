//! What the 704 refuses, and that everything just inside the limits is right.

use std::iter::repeat;

use heller::{Preference, Problem, Rule, Shape, Stream, Time};
use sched704_harness::{Emulated, Error, Job, Selection, UserProgram, core_image};

use crate::util::{assert_agree, biased, figure_3, generated, on_both, read};

fn two_nodes(total: u64) -> Problem {
    read(&format!("job,machine,time\n1,M,1\n2,M,{}\n", total - 1))
}

#[test]
fn times_are_right_up_to_a_decrement_and_up_to_a_word() {
    for total in [32767, 32768, (1 << 35) - 2] {
        for p in [0.0, 0.5, 1.0] {
            assert_agree(&two_nodes(total), &biased(p), 0..4);
            assert_eq!(on_both(&two_nodes(total), &biased(p), 0).makespan(), Time::new(total));
        }
    }
}

#[test]
fn times_beyond_a_word_are_refused_with_the_limit() {
    let error = Emulated::new(&two_nodes((1 << 35) - 1), &biased(0.0)).unwrap_err();
    assert!(error.is_refusal());
    assert!(["34359738367", "34359738366",].iter().all(|part| error.to_string().contains(part)));
}

#[test]
fn a_great_due_time_or_urgency_matters_only_to_its_preference() {
    let problem = read("job,machine,time,due,urgency\n1,M,1,99999999999,-99999999999\n");
    for &prefer in Preference::ALL {
        let mut plan = biased(1.0);
        plan.prefer = Some(prefer);
        let refused = Emulated::new(&problem, &plan).is_err_and(|error| error.is_refusal());
        assert_eq!(refused, matches!(prefer, Preference::Due | Preference::Urgent));
    }
}

#[test]
fn a_problem_beyond_core_is_refused_with_the_limit() {
    let error = Emulated::new(&generated(Shape::JobShop, 100, 100, 100), &biased(0.0)).unwrap_err();
    assert!(error.is_refusal());
    assert!(["10000 nodes", "32768",].iter().all(|part| error.to_string().contains(part)));
}

#[test]
fn a_choice_of_machines_is_refused_by_every_program() {
    let (problem, plan) = (generated(Shape::Flexible, 3, 3, 3), biased(0.0));
    let heller = UserProgram::new(sched704_programs::HELLER).unwrap();
    for refusal in [
        Emulated::new(&problem, &plan).unwrap_err(),
        Emulated::with_program(&problem, &plan, &heller).unwrap_err(),
        Job::new(&problem, &plan, 1, "").unwrap_err(),
        core_image(&problem, &plan, 1).unwrap_err(),
    ] {
        assert!(refusal.is_refusal() && refusal.to_string().contains("choice of machines"));
    }
}

#[test]
fn every_rule_and_preference_has_its_routine() {
    let (problem, mut plan) = (figure_3(), biased(1.0));
    for (&rule, &prefer) in Rule::ALL.iter().flat_map(|rule| repeat(rule).zip(Preference::ALL)) {
        (plan.rule, plan.prefer) = (rule, Some(prefer));
        assert_eq!(Emulated::new(&problem, &plan).err(), None, "add it to routine.rs");
    }
}

/// SAP's addresses wrap silently, so the count of words must never be short.
#[test]
fn the_largest_problem_accepted_really_fits() {
    for (p, longest) in [(0.0, 1), (1.0, 1), (0.5, 9), (0.7, 99)] {
        let mut plan = biased(p);
        let problem = |operations| {
            let mut recipe = heller::Recipe::new(Shape::Complex, 1, 3);
            (recipe.operations, recipe.times, recipe.side_conditions) =
                (operations, 1..=longest, p == 0.7);
            recipe.generate().unwrap()
        };
        plan.prefer = (p == 0.7).then_some(Preference::MostWork);
        let sizes: Vec<_> = (0..6000).collect();
        let largest = |fits: &dyn Fn(&Problem) -> bool| {
            problem(sizes.partition_point(|&nodes| nodes == 0 || fits(&problem(nodes))) - 1)
        };

        let full = largest(&|problem| Emulated::new(problem, &plan).is_ok());
        assert!(Emulated::new(&full, &plan).unwrap().symbol("TOP").unwrap().get() > 32000);
        on_both(&full, &plan, 0);

        let job = |problem: &Problem| Job::new(problem, &plan, 1, "");
        let full = job(&largest(&|problem| job(problem).is_ok())).unwrap();
        assert!(asm704::assemble(full.source()).unwrap().symbol("TOP").unwrap().get() > 32000);
    }
}

#[test]
fn sample_numbers_end() {
    let problem = figure_3();
    let emulated = Emulated::new(&problem, &biased(0.0)).unwrap();
    assert_eq!(emulated.schedule(Selection::Sample(u64::MAX)), Err(Error::NoSuchSample));
    assert_eq!(emulated.sample(Stream::SAMPLES - 1..Stream::SAMPLES + 1), Err(Error::NoSuchSample));
}
