//! `heller.sap`, and changed copies of it, as a user's program.

use heller::{Plan, Preference, Problem, Rule, Shape, reference};
use sched704_harness::{
    Difference, Emulated, Error, Selection, UserProgram, diff, random_plain_case,
};
use sched704_programs::HELLER;

use crate::util::{biased, complex, figure_3, generated, read};

fn changed(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(HELLER.to_owned(), |source, (old, new)| {
        assert_eq!(source.matches(old).count(), 1, "{old}");
        source.replace(old, new)
    })
}

fn load<'p>(source: &str, problem: &'p Problem, plan: &Plan) -> Result<Emulated<'p>, Error> {
    Emulated::with_program(problem, plan, &UserProgram::new(source)?)
}

#[test]
fn it_agrees_on_generated_problems_at_any_bias() {
    let program = UserProgram::new(HELLER).unwrap();
    for (number, p) in (0..42).zip([0.0, 1e-300, 0.3, 0.7, 1.0 - f64::EPSILON, 1.0].repeat(7)) {
        let (problem, plan) = random_plain_case(5, number);
        let emulated = Emulated::with_program(&problem, &plan.with_bias(biased(p).bias), &program);
        assert_eq!(diff(&emulated.unwrap(), 0..4).difference, None, "case {number}, p = {p}");
    }
}

#[test]
fn every_addition_turned_into_a_subtraction_is_caught() {
    let (problem, cards) = (complex(), HELLER.lines().collect::<Vec<_>>());
    let additions = (0..cards.len()).filter(|&card| cards[card].get(7..11) == Some("ADD "));
    assert!(additions.clone().count() > 5);
    for card in additions {
        let (mut cards, subtraction) = (cards.clone(), cards[card].replacen("ADD", "SUB", 1));
        cards[card] = &subtraction;
        let emulated = load(&cards.join("\n"), &problem, &biased(0.5)).unwrap();
        assert_ne!(diff(&emulated, 0..3).difference, None, "line {}", card + 1);
    }
}

#[test]
fn the_steps_name_each_node_as_the_tuned_program_does() {
    let (problem, plan) = (figure_3(), biased(0.5));
    let steps = |emulated: Emulated<'_>| {
        let mut steps = Vec::new();
        emulated
            .steps(Selection::Sample(3), |node, table| steps.push((node, table.clone())))
            .unwrap();
        steps
    };
    let ours = steps(load(HELLER, &problem, &plan).unwrap());
    assert_eq!((ours.len(), ours), (10, steps(Emulated::new(&problem, &plan).unwrap())));
}

#[test]
fn the_columns_grow_until_core_is_full() {
    let (fits, plan) = (generated(Shape::JobShop, 32, 100, 100), biased(0.0));
    let table = load(HELLER, &fits, &plan).unwrap().schedule(Selection::Sample(0));
    assert_eq!(table, Ok(reference::schedule(&fits, &plan, 0)));
    let refusal = load(HELLER, &generated(Shape::JobShop, 33, 100, 100), &plan).unwrap_err();
    assert!(matches!(refusal, Error::TooLarge { nodes: 3300, .. }), "{refusal}");
}

#[test]
fn what_the_program_would_ignore_is_refused_until_it_has_the_names() {
    let released = read("job,machine,time,release\n1,M,2,5\n2,M,3,0\n");
    let set_up = read("job,machine,time,family,setup\n1,M,2,a,1\n2,M,3,b,1\n");
    let (mut active, mut shortest, plain) = (biased(1.0), biased(0.0), figure_3());
    (active.rule, shortest.prefer) = (Rule::Active, Some(Preference::Shortest));
    for (problem, plan, name) in [
        (&released, biased(0.0), "RELEAS"),
        (&set_up, biased(0.0), "FAMILY"),
        (&plain, active, "RULE,"),
        (&plain, shortest, "PREFER"),
    ] {
        let refusal = load(HELLER, problem, &plan).unwrap_err();
        assert!(refusal.is_refusal() && refusal.to_string().contains(name), "{refusal}");
    }
    let with_releases = changed(&[
        ("       STZ Q6,1\n", "       CLA RELEAS,1\n       STO Q6,1\n"),
        ("\nP      BES", "\nRELEAS BES ROWS\nP      BES"),
    ]);
    let emulated = load(&with_releases, &released, &biased(0.5)).unwrap();
    assert_eq!(diff(&emulated, 0..10).difference, None);
}

#[test]
fn a_broken_contract_is_named() {
    for (edit, message) in [
        (("\nDONE   TRA", "\n       TRA"), "lacks DONE"),
        (("Q6     BES ROWS", "Q6     BES 9   "), "Q6 and Q5 overlap"),
        (("STEP4  CLS", "STEP4  AXT"), "709"),
    ] {
        let error = load(&changed(&[edit]), &complex(), &biased(0.0)).unwrap_err();
        assert!(matches!(&error, Error::Contract(text) if text.contains(message)), "{error}");
    }
}

#[test]
fn loops_and_early_halts_are_traced_to_their_card() {
    let problem = complex();
    for (edit, message) in [
        (("STEP4  CLS ONE", "STEP4  TRA STEP4"), "0 of 100 nodes scheduled, it is at line"),
        (("STEP4  CLS ONE", "STEP4  HTR STEP4"), "STEP4  HTR STEP4"),
        (("STEP2  CLA BIAS", "STEP2  TRA STEP2"), "loops"),
        (("STEP1  LXA NODES,1", "STEP1  TRA START"), "loops"),
        (("STEP5  CLA Q6,1", "STEP5  TRA 20000"), "where the source has no word"),
    ] {
        let emulated = load(&changed(&[edit]), &problem, &biased(0.0)).unwrap();
        let errors = [emulated.sample(0..2).unwrap_err(), emulated.rate(2).unwrap_err()];
        for error in errors {
            assert!(matches!(&error, Error::Unfinished(text) if text.contains(message)), "{error}");
        }
        assert!(matches!(diff(&emulated, 0..2).difference, Some(Difference::Unfinished(_))));
    }
}

#[test]
fn a_spoiled_table_is_never_given_as_a_schedule() {
    let problem = complex();
    for (edit, message) in [
        (("ADD Q4,1", "SUB Q4,1"), "below zero"),
        (("       STQ Q6,1\n", "       NOP\n"), "(2.1) gives"),
        (("STEP7  TNZ STEP2", "STEP7  NOP"), "is not scheduled"),
        (("STO TOTAL", "STZ TOTAL"), "TOTAL is 0"),
    ] {
        let emulated = load(&changed(&[edit]), &problem, &biased(0.0)).unwrap();
        let schedule = emulated.schedule(Selection::Sample(0)).unwrap_err();
        for error in [schedule, emulated.sample(0..2).unwrap_err(), emulated.rate(2).unwrap_err()] {
            assert!(matches!(&error, Error::Spoiled(text) if text.contains(message)), "{error}");
        }
        assert_ne!(diff(&emulated, 0..2).difference, None);
    }
}

#[test]
fn a_rule_of_ones_own_gives_schedules_that_are_not_the_references() {
    let (problem, plan) = (complex(), biased(0.0));
    let source = changed(&[("RULEA  CLA SIZE", "RULEA  CLA ONE")]);
    let emulated = load(&source, &problem, &plan).unwrap();
    let first_listed = heller::Scheduler::new(&problem).finish(|so_far| so_far.ready()[0]);
    assert_eq!(emulated.schedule(Selection::Sample(0)).ok(), first_listed.ok());
    assert!(matches!(diff(&emulated, 0..1).difference, Some(Difference::Cell { .. })));
}
