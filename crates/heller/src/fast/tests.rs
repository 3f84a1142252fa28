//! Every method that can take a problem, on every kind of vector, against the plain reference.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::lanes::{Lanes, Listed};
use super::*;
use crate::{Bias, NodeId, Operation, Preference, Recipe, Rule, Shape, Time, reference};

fn plan(p: f64, rule: Rule, prefer: Option<Preference>) -> Plan {
    Plan { bias: Bias::new(p).unwrap(), rule, prefer, ..Plan::default() }
}

/// Every rule and preference, at no bias, some, and full bias.
fn plans() -> impl Iterator<Item = Plan> {
    let biased = Rule::ALL.iter().flat_map(|&rule| [(0.4, rule), (1.0, rule)]);
    biased.chain([(0.0, Rule::Fcfs)]).flat_map(|(p, rule)| {
        Preference::ALL
            .iter()
            .copied()
            .map(Some)
            .chain([None])
            .map(move |prefer| plan(p, rule, prefer))
    })
}

/// Gives the names of the methods that were tried.
#[track_caller]
fn assert_agrees(problem: &Problem, plan: &Plan, samples: Range<u64>) -> Vec<&'static str> {
    let table = schedule(problem, plan, samples.start);
    assert_eq!(table, reference::schedule(problem, plan, samples.start), "{plan:?}");
    crate::verify(problem, &table).unwrap();

    let expected = reference::sample(problem, plan, samples.clone());
    let layout = Layout::new(problem, plan);
    let methods = [
        Lanes::new(&layout).map(|lanes| Method::Lanes(Box::new(lanes))),
        Listed::new(&layout).map(Method::Listed),
        Some(Method::Scalar),
    ];
    for method in methods.iter().flatten() {
        let has_vectors = !matches!(method, Method::Scalar);
        for vectors in Vectors::available().take(if has_vectors { usize::MAX } else { 1 }) {
            let mut counter = Counter::new();
            let work = Work {
                layout: &layout,
                samples: samples.clone(),
                counter: &mut counter,
                give_up: &|| false,
            };
            method.sample(vectors, work);
            assert_eq!(counter.finish(), expected, "{}, {vectors:?}, {plan:?}", method.name());
        }
    }
    methods.iter().flatten().map(Method::name).collect()
}

fn generate(shape: Shape, jobs: usize, machines: usize, longest: u32) -> Problem {
    let mut recipe = Recipe::new(shape, jobs, machines);
    recipe.times = 0..=longest;
    recipe.generate().unwrap()
}

#[test]
fn every_plan_agrees_on_every_shape() {
    for shape in [Shape::JobShop, Shape::FlowShop, Shape::Complex, Shape::Flexible] {
        for side_conditions in [false, true] {
            let mut recipe = Recipe::new(shape, 7, 5);
            (recipe.side_conditions, recipe.times) = (side_conditions, 0..=9);
            let problem = recipe.generate().unwrap();
            plans().for_each(|plan| _ = assert_agrees(&problem, &plan, 5..80));
        }
    }
}

/// Nodes of up to six jobs in any order, with chains or arbitrary arcs, times of any size, and choices
/// and each side condition present or not.
fn problems() -> impl Strategy<Value = Problem> {
    let choices = prop::collection::vec((0..4usize, 0..6u64), 1..4);
    let node = (0..6u8, choices, 0..20u64, 0..3usize, 0..4u64, prop::option::of(0..9i64));
    let arcs = prop::option::of(prop::collection::vec((0..30usize, 0..30usize), 0..50));
    let unit = prop::sample::select(&[1, 1, 1, 300, 1500, 1 << 24, 1 << 40, 1 << 54]);
    let parts = (prop::collection::vec(node, 1..30), arcs, unit, any::<[bool; 5]>());
    parts.prop_map(|(mut nodes, arcs, unit, [by_job, releases, setups, backwards, flexible])| {
        if by_job {
            nodes.sort_by_key(|node| node.0);
        }
        let (mut builder, ticks) = (Problem::builder(), |count| Time::new(count * unit));
        for &(job, ref choices, release, family, setup, urgency) in &nodes {
            let choice =
                |&(machine, time): &(usize, _)| (["w", "x", "y", "z"][machine], ticks(time));
            let (job, choices) = (job.to_string(), choices.iter().map(choice).collect::<Vec<_>>());
            let mut operation = Operation::new(&job, choices[0].0, choices[0].1);
            operation.alternatives = if flexible { &choices[1..] } else { &[] };
            operation.release = ticks(release.saturating_sub(14) * u64::from(releases));
            (operation.family, operation.setup) =
                (["a", "b", "c"][family], ticks(setup * u64::from(setups)));
            (operation.urgency, operation.due) =
                (urgency.map(|u| u - 4), urgency.map(|_| ticks(release)));
            builder.add(operation).unwrap();
        }
        if arcs.is_none() {
            builder.chain_jobs();
        }
        for (a, b) in arcs.into_iter().flatten() {
            let [a, b] = [a, b].map(|end| NodeId::new(end % nodes.len()));
            if a != b {
                let (earlier, later) = if (a < b) == backwards { (b, a) } else { (a, b) };
                builder.precede(earlier, later).unwrap();
            }
        }
        builder.build().unwrap()
    })
}

#[test]
fn arbitrary_problems_agree() {
    let cases = Config::default().cases * 3;
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(704),
        failure_persistence: None,
        ..Config::default()
    };
    let any_plan = prop::sample::select(plans().collect::<Vec<_>>());
    let strategy = (problems(), any_plan, any::<u64>(), 0..Stream::SAMPLES - 70, 1..70u64);
    let tried = std::cell::RefCell::new(BTreeSet::new());
    let check = |(problem, any_plan, seed, first, count)| {
        for plan in [plan(0.0, Rule::Fcfs, None), plan(1.0, Rule::Fcfs, None), any_plan] {
            let names = assert_agrees(&problem, &Plan { seed, ..plan }, first..first + count);
            tried.borrow_mut().extend(names);
        }
        Ok(())
    };
    TestRunner::new(config).run(&strategy, check).unwrap();
    assert_eq!(tried.take(), ["branching", "chained", "listed", "random", "scalar"].into());
}

#[test]
fn sizes_on_both_sides_of_each_limit_agree() {
    // Rows in registers and in memory, blended and gathered; tables shuffled, permuted and gathered;
    // tracks scanned and kept in order.
    for (jobs, machines) in [
        (6, 6),
        (10, 10),
        (15, 15),
        (17, 15),
        (16, 16),
        (32, 16),
        (30, 30),
        (2, 129),
        (70, 30),
        (3, 64),
        (3, 65),
        (33, 2),
        (128, 2),
        (129, 2),
    ] {
        for longest in [99, 700] {
            let problem = generate(Shape::JobShop, jobs, machines, longest);
            for (p, rule) in
                [(0.0, Rule::Fcfs), (0.5, Rule::Fcfs), (1.0, Rule::Fcfs), (0.5, Rule::Active)]
            {
                assert_agrees(&problem, &plan(p, rule, None), 0..if jobs > 20 { 7 } else { 150 });
            }
        }
    }
}

#[test]
fn samples_that_outgrow_their_lanes_are_done_again() {
    // Some of these problems have a short enough trial sample, and other samples that are too long.
    let straddles = |longest| {
        let (problem, plan) = (generate(Shape::JobShop, 6, 6, longest), Plan::default());
        assert_agrees(&problem, &plan, 0..500).contains(&"random")
            && reference::sample(&problem, &plan, 0..500).max() > Some(Time::new(u16::MAX.into()))
    };
    assert!((5000..10_000).step_by(500).filter(|&longest| straddles(longest)).count() > 0);
}

#[test]
fn schedules_that_outlast_their_calendar_agree() {
    // No job or machine has much work, but orderings between jobs make three long chains.
    for unit in [1, 1000] {
        let (mut builder, mut stream) = (Problem::builder(), Stream::new(7, 0));
        for row in 0..300 {
            let (job, machine) = (row.to_string(), (row / 2).to_string());
            let time = Time::new(unit * (300 + stream.below(2) as u64));
            let node = builder.add(Operation::new(&job, &machine, time)).unwrap();
            if row >= 3 {
                builder.precede(NodeId::new(row - 3), node).unwrap();
            }
        }
        let problem = builder.build().unwrap();
        plans().for_each(|plan| _ = assert_agrees(&problem, &plan, 0..3));
    }
}

#[test]
fn void_draws_and_the_last_samples_agree() {
    // About one draw in 1,760 is void when one node is ready, and these samples make 12,000.
    let problem = generate(Shape::Complex, 2, 3, 9);
    for p in [0.0, 1e-12, 0.5, 1.0 - 1e-12] {
        assert_agrees(
            &problem,
            &plan(p, Rule::Fcfs, None),
            Stream::SAMPLES - 2001..Stream::SAMPLES,
        );
    }
    let sampler = Sampler::new(&problem, &Plan::default());
    assert_eq!(sampler.sample(Stream::SAMPLES - 3..u64::MAX).samples(), 3);
    assert_eq!(sampler.sample(9..9), Tally::default());
}

#[test]
fn a_long_schedule_can_be_given_up_part_way() {
    let (problem, asked) = (generate(Shape::Flexible, 4000, 10, 9), std::cell::Cell::new(0));
    let sampler = Sampler::new(&problem, &Plan::default());
    let tally = sampler.sample_until(0..9, &|| asked.replace(asked.get() + 1) == 4);
    // The fifth question comes after 4 x 16,384 nodes, in the second sample of 40,000.
    assert_eq!((tally, asked.get()), (sampler.sample(0..1), 5));
}

#[test]
fn the_method_suits_the_problem() {
    for (shape, jobs, p, expected) in [
        (Shape::JobShop, 100, 0.0, "listed"),
        (Shape::JobShop, 30, 1.0, "chained"),
        (Shape::Complex, 10, 0.5, "branching"),
        (Shape::Complex, 700, 1.0, "scalar"),
        (Shape::JobShop, 2000, 0.5, "scalar"),
    ] {
        let problem = generate(shape, jobs, 5, 99);
        let sampler = Sampler::new(&problem, &plan(p, Rule::Fcfs, None));
        assert_eq!(sampler.method.name(), expected);
    }
}

#[test]
fn long_lines_and_wide_jobs_agree() {
    // Every node is ready from its release. Rows of the jobs alternate, or else come job by job.
    for (jobs, machines, longest, has_all, alternate) in [
        (1, 1, 99, false, true),
        (3, 3, 1, true, true),
        (9, 30, 2, false, false),
        (90, 4, 9, true, false),
    ] {
        let (mut builder, mut stream) = (Problem::builder(), Stream::new(7, 0));
        for row in 0..200 {
            let job = (if alternate { row % jobs } else { row * jobs / 200 }).to_string();
            let [first, second, family] =
                [machines, machines, 3].map(|n| stream.below(n).to_string());
            let [time, other, setup, release] =
                [longest, longest, 2, 2].map(|most| Time::new(stream.below(most + 1) as u64));
            let (mut operation, others) = (Operation::new(&job, &first, time), [(&*second, other)]);
            if has_all {
                (operation.family, operation.setup) = (&family, setup);
                (operation.alternatives, operation.release) = (&others, release);
            }
            builder.add(operation).unwrap();
        }
        let problem = builder.build().unwrap();
        plans().for_each(|plan| _ = assert_agrees(&problem, &plan, 0..2));
    }
}
