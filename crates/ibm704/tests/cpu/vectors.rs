//! Single instructions against a gate-level model's answers, and other simulators'.
//! `tests/data/README.md` has their origin.

use ibm704::{Machine, State};
use serde_json::{Value, json};

pub(crate) fn vectors(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn machine(state: &Value) -> Machine {
    serde_json::from_value::<State>(state.clone()).unwrap().into_machine()
}

/// How the outcome of a vector's instruction differs from `after`, if it does.
fn difference(vector: &Value, after: &Value) -> Option<String> {
    let before = json!({"pc": vector["pc"], "word": vector["word"], "before": vector["before"]});
    let mut stepped = machine(&before);
    let mut running = stepped.clone();
    let stop = stepped.step();

    // The fast engine takes only runs of some length, so it is compared a few instructions later.
    let mut further = stepped.clone();
    let _ = stop.clone().or_else(|| (1..8).find_map(|_| further.step()));
    running.run(8);
    assert_eq!(running, further, "{before}");

    let mut expected = after.clone();
    expected["mem"][vector["pc"].as_str().unwrap()] = vector["word"].clone();
    expected["instructions"] = 1.into();
    expected["core"] = stepped.core_size().to_string().into();
    expected["cycles"] = vector["cycles"].as_u64().unwrap_or(stepped.cycles()).into();
    let right = stepped == machine(&expected) && stop.is_some() == (after["halted"] == 1);
    (!right).then(|| {
        let got = serde_json::to_value(State::of(&stepped, stop.as_ref())).unwrap();
        format!("{before}\n  expected {after}\n  got {got}")
    })
}

fn assert_none(differences: impl Iterator<Item = String>) {
    let differences: Vec<_> = differences.collect();
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
}

#[test]
fn every_conformance_vector_passes() {
    let vectors = vectors(include_str!("../data/vectors.jsonl"));
    assert_eq!(vectors.len(), 3742);
    assert_none(vectors.iter().filter_map(|vector| difference(vector, &vector["after"])));
}

#[test]
fn every_result_and_cycle_count_is_that_of_the_gate_level_model() {
    let mut vectors = vectors(include_str!("../data/gate.jsonl"));
    assert_eq!(vectors.len(), 2430);
    // No machine passes both files as they stand: line 740 is line 1103 of `vectors.jsonl`, with
    // another answer. It is an FDP divide check with P set, where the model's overflow is unexplained.
    assert_eq!(std::mem::replace(&mut vectors[739]["after"]["ac_overflow"], 0.into()), 1);
    assert_none(vectors.iter().filter_map(|vector| difference(vector, &vector["after"])));
}

#[test]
fn every_disputed_vector_gives_the_preferred_answer() {
    let mut vectors = vectors(include_str!("../data/disputed.jsonl"));
    vectors.retain(|vector| vector["prefer"].is_string());
    assert_eq!(vectors.len(), 356);
    let preferred = |vector: &Value| difference(vector, &vector[vector["prefer"].as_str()?]);
    assert_none(vectors.iter().filter_map(preferred));
}

#[test]
fn a_product_is_normalised_before_it_is_tested_for_zero() {
    let mut vectors = vectors(include_str!("../data/disputed.jsonl"));
    vectors.retain(|vector| vector["kind"] == "fmp-zero-high");
    assert_eq!(vectors.len(), 12);
    assert_none(vectors.iter().filter_map(|vector| difference(vector, &vector["sim704"])));
}
