//! The tuned engine against the plain reference.

use heller::{Bias, Plan, Preference, Problem, Recipe, Rule, Sampler, Shape, Vectors, reference};

/// Every rule and preference, at no bias, some, and full bias.
fn plans() -> impl Iterator<Item = Plan> {
    let preferences = || Preference::ALL.iter().copied().map(Some).chain([None]);
    [0.0, 0.4, 1.0].into_iter().flat_map(move |p| {
        Rule::ALL.iter().take(if p == 0.0 { 1 } else { usize::MAX }).flat_map(move |&rule| {
            preferences().map(move |prefer| {
                let mut plan = Plan::default().with_bias(Bias::new(p).unwrap());
                (plan.rule, plan.prefer) = (rule, prefer);
                plan
            })
        })
    })
}

#[track_caller]
fn assert_agrees(problem: &Problem, plan: &Plan, samples: std::ops::Range<u64>) {
    let first = samples.start;
    assert_eq!(heller::schedule(problem, plan, first), reference::schedule(problem, plan, first));
    let expected = reference::sample(problem, plan, samples.clone());
    for vectors in Vectors::available() {
        let tally = Sampler::with_vectors(problem, plan, vectors).sample(samples.clone());
        assert_eq!(tally, expected, "{vectors:?}, {plan:?}");
    }
}

#[test]
fn every_plan_agrees_on_every_shape() {
    for shape in [Shape::JobShop, Shape::FlowShop, Shape::Complex] {
        for side_conditions in [false, true] {
            let mut recipe = Recipe::new(shape, 7, 5);
            (recipe.side_conditions, recipe.times) = (side_conditions, 0..=9);
            let problem = recipe.generate().unwrap();
            plans().for_each(|plan| assert_agrees(&problem, &plan, 5..80));
        }
    }
}
