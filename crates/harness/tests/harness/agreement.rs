//! The engines agree, and `diff` notices when they do not.

use heller::{Plan, Preference, Recipe, Rule, Scheduler, Selector, Shape, Stream};
use ibm704::{Mnemonic, Word};
use sched704_harness::{Difference, Emulated, diff, random_case, rate};

use crate::util::{
    assert_agree, biased, complex, corpus, figure_3, generated, on_both, read, scaled,
};

#[test]
fn on_generated_problems() {
    // `.ci/run` takes another thousand through the command.
    for number in 0..100 {
        let (problem, plan) = random_case(1, number);
        for p in [0.0, 0.5, 1.0] {
            assert_agree(&problem, &plan.with_bias(biased(p).bias), 0..10);
        }
    }
}

#[test]
fn under_every_rule_preference_and_side_condition() {
    for (seed, side_conditions, times) in [(1, false, 0..=3), (2, true, 0..=3), (3, true, 1..=99)] {
        let mut recipe = Recipe::new(Shape::Complex, 5, 4);
        (recipe.seed, recipe.side_conditions, recipe.times) = (seed, side_conditions, times);
        let problem = recipe.generate().unwrap();
        for &rule in Rule::ALL {
            for prefer in Preference::ALL.iter().copied().map(Some).chain([None]) {
                for p in [0.0, 0.3, 1.0] {
                    let mut plan = biased(p);
                    (plan.rule, plan.prefer) = (rule, prefer);
                    assert_agree(&problem, &plan, 0..8);
                }
            }
        }
    }
}

#[test]
fn across_batches_and_at_the_ends_of_the_stream() {
    for seed in [0, u32::MAX.into(), u64::MAX] {
        for p in [0.0, 1e-300, 1.0 - f64::EPSILON, 1.0] {
            let mut plan = biased(p);
            plan.seed = seed;
            assert_agree(&figure_3(), &plan, Stream::SAMPLES - 260..Stream::SAMPLES);
        }
    }
}

#[test]
fn when_a_draw_is_void() {
    // Each place where a program draws: at random, between two, among more, and by the rules.
    let (packed, wide, plain) = (complex(), scaled(&complex(), 1000), Plan::default());
    let mut recipe = Recipe::new(Shape::Complex, 10, 6);
    (recipe.operations, recipe.side_conditions) = (10, true);
    let set_up = recipe.generate().unwrap();
    let mut active = plain;
    active.rule = Rule::Active;
    let cases = [&packed, &wide, &set_up].into_iter().flat_map(|problem| {
        [(0.0, false, 1..=99), (0.5, false, 1..=99), (0.5, true, 2..=2), (0.5, true, 3..=99)]
            .map(|draw| (problem, plain, draw))
    });
    for (problem, plan, (p, is_biased, candidates)) in cases.chain([
        (&packed, plain, (1.0, true, 2..=2)),
        (&packed, plain, (1.0, true, 3..=99)),
        (&packed, active, (0.5, true, 2..=99)),
        (&packed, active, (0.5, false, 1..=99)),
    ]) {
        let plan = plan.with_bias(biased(p).bias);
        let has_void_draw = |&sample: &u64| {
            let (mut selector, mut found) = (Selector::new(&plan, sample), false);
            let select = |so_far: &Scheduler<'_>| {
                let choice = selector.select(so_far);
                found |= choice.draws > 1
                    && choice.biased == is_biased
                    && candidates.contains(&choice.candidates);
                choice.node
            };
            Scheduler::new(problem).finish(select).unwrap();
            found
        };
        let sample = (0..10_000).find(has_void_draw).unwrap();
        assert_agree(problem, &plan, sample..sample + 2);
    }
}

#[test]
fn when_one_node_forks_to_many_that_join_again() {
    let middle: Vec<_> = (0..40).map(|n| format!("m{n}")).collect();
    let rows: String = middle
        .iter()
        .zip(0..)
        .map(|(name, n)| format!("{name},J,{},{},last\n", n % 3, n % 2))
        .collect();
    let problem = read(&format!(
        "node,job,machine,time,next\nlast,J,0,1,\n{rows}first,J,1,0,{}\n",
        middle.join(" ")
    ));
    for p in [0.0, 0.5, 1.0] {
        assert_agree(&problem, &biased(p), 0..20);
    }
}

#[test]
fn on_three_thousand_nodes() {
    for problem in [generated(Shape::JobShop, 60, 50, 50), generated(Shape::Complex, 30, 20, 100)] {
        for p in [0.0, 0.5, 1.0] {
            on_both(&problem, &biased(p), 0);
            let rate = rate(&problem, &biased(p), 1).unwrap();
            assert_eq!(rate.cycles, rate.predicted_cycles);
        }
    }
}

#[test]
fn after_every_node_when_a_hundred_are_ready() {
    let short = generated(Shape::FlowShop, 100, 4, 4);
    for (problem, p) in [(&short, 0.5), (&short, 1.0), (&scaled(&short, 1000), 0.5)] {
        assert_agree(problem, &biased(p), 0..1);
    }
}

#[test]
fn when_times_run_past_the_last_day_of_the_calendar() {
    // The trial schedules cannot foresee a sample in which the rare long setup falls.
    let rows = (0..12).map(|job| format!("{job},M{},{},a,0\n{job},N,1,a,0\n", job % 3, job % 4));
    let rare = "x,P,1,a,0\nx,P,1,a,0\nx,P,1,a,0\nx,Q,1,a,900\nx,N,1,a,0\nx,M0,1,a,0\ny,Q,0,b,0\ny,R,1,b,0\n";
    let problem =
        read(&format!("job,machine,time,family,setup\n{}{rare}", rows.collect::<String>()));
    let late = |p| {
        assert_agree(&problem, &biased(p), 0..100);
        let events = rate(&problem, &biased(p), 100).unwrap().events;
        events.iter().any(|event| event.event == "node put in the last day")
    };
    assert!([0.3, 0.6].map(late).contains(&true));
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn on_every_instance_of_the_corpus_that_fits() {
    let mut refused = Vec::new();
    let mut files: Vec<_> =
        corpus().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "txt"));
    for file in &files {
        let problem = read(&std::fs::read_to_string(file).unwrap());
        if Emulated::new(&problem, &biased(0.5)).is_err() {
            refused.push(problem.nodes().len());
            continue;
        }
        for p in [0.0, 0.5, 1.0] {
            assert_agree(&problem, &biased(p), 0..3);
        }
    }
    assert!(
        refused.len() < files.len() && refused.iter().all(|&nodes| nodes > 4500),
        "{refused:?}"
    );
}

fn with_damage(p: f64, label: &str, offset: u16, word: Word) -> Option<Difference> {
    let problem = complex();
    let mut emulated = Emulated::new(&problem, &biased(p)).unwrap();
    emulated.patch(emulated.symbol(label).unwrap().plus(offset), word);
    diff(&emulated, 0..10).difference
}

fn nop() -> Word {
    Mnemonic::named("NOP").unwrap().word()
}

#[test]
fn a_damaged_instruction_is_traced_to_its_step_node_and_column() {
    let problem = complex();
    let first = Selector::new(&biased(0.0), 0).select(&Scheduler::new(&problem)).node;
    // Without ADD Q4,1 the first node placed gets no place on its machine.
    match with_damage(0.0, "TIME", 0, nop()) {
        Some(Difference::Cell { sample: 0, step: 1, node, column: "Q5", .. }) => {
            assert_eq!(node, problem.node(first).name);
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn no_instruction_of_the_inner_loop_can_be_lost_unnoticed() {
    for (p, first, last) in
        [(0.0, "LINK", "THREAD"), (0.5, "LINK", "THREAD"), (1.0, "SELECT", "THREAD")]
    {
        let problem = complex();
        let emulated = Emulated::new(&problem, &biased(p)).unwrap();
        let [start, end] = [first, last].map(|label| emulated.symbol(label).unwrap().get());
        let unnoticed =
            (0..=end - start).filter(|&offset| with_damage(p, first, offset, nop()).is_none());
        // All that is left is the NOP behind each CAS.
        assert_eq!(unnoticed.count(), if p == 1.0 { 2 } else { 1 }, "p = {p}");
    }
}

#[test]
fn damage_outside_the_table_is_found_too() {
    let message = |label, offset, word| with_damage(0.0, label, offset, word).unwrap().to_string();
    assert!(message("AGAIN", 6, nop()).contains("the 704's best is"));
    assert!(message("RECORD", 3, nop()).contains("logs the time 0"));
    assert!(message("WIPE", 1, Word::ZERO).contains("halted"));
    // ALS 10 in place of a NOP gives the same table, a cycle later.
    let slow = Word::new(Mnemonic::named("ALS").unwrap().word().bits() | 10);
    assert!(message("PLACE", 2, slow).contains("cost model predicts"));
}
