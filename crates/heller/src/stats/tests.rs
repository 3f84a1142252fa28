use super::*;
use crate::{Operation, Plan, Recipe, Sampler, Shape};

/// A tally with these (time, count) pairs.
fn tally(counts: impl IntoIterator<Item = (u64, u64)>) -> Tally {
    let histogram: std::collections::BTreeMap<_, _> =
        counts.into_iter().map(|(time, count)| (Time::new(time), count)).collect();
    let best = histogram.keys().take(1).map(|&time| crate::Record { sample: 0, time }).collect();
    Tally::from_parts(histogram, best).unwrap()
}

/// The heads in twelve tosses of a coin, exactly, stretched and shifted: 4,096 samples a copy.
fn bell(least: u64, spacing: u64, copies: u64) -> Tally {
    let ways = [1, 12, 66, 220, 495, 792, 924, 792, 495, 220, 66, 12, 1];
    tally((0..).zip(ways).map(|(heads, ways)| (least + heads * spacing, ways * copies)))
}

/// Nodes as (job, machine, time, release), each job a chain.
fn shop(nodes: &[(&str, &str, u64, u64)]) -> Problem {
    let mut shop = Problem::builder();
    for &(job, machine, time, release) in nodes {
        let mut operation = Operation::new(job, machine, Time::new(time));
        operation.release = Time::new(release);
        shop.add(operation).unwrap();
    }
    shop.chain_jobs();
    shop.build().unwrap()
}

fn analyse(at_0: Tally, at_1: Tally) -> Analysis {
    Analysis::new(&shop(&[("a", "m", 1, 0)]), [(Bias::NEVER, at_0), (Bias::ALWAYS, at_1)]).unwrap()
}

fn verdict(claim: Claim, at_0: Tally, at_1: Tally) -> Verdict {
    analyse(at_0, at_1).findings().iter().find(|finding| finding.claim == claim).unwrap().verdict
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-6, "{value} is not {expected}");
}

#[test]
fn a_biased_coin_has_its_textbook_moments() {
    // With p = 1/4 and q = 3/4, skewness is (q - p) / sqrt(pq) and kurtosis (1 - 6pq) / pq.
    let fit = Summary::of(&tally([(10, 3), (11, 1)])).unwrap().fit.unwrap();
    assert_near(fit.skewness, 0.5 / 0.1875f64.sqrt());
    assert_near(fit.excess_kurtosis, -0.125 / 0.1875);
}

#[test]
fn the_distance_is_measured_half_a_step_from_each_time() {
    // The mean is 1 and the deviation 1. A third lie below 0.5, where the normal has 0.3085375,
    // and none below -0.5, where it has 0.0668072.
    let fit = Summary::of(&tally([(0, 1), (1, 1), (2, 1)])).unwrap().fit.unwrap();
    assert_near(fit.distance, 0.0668072);
}

#[test]
fn the_shape_does_not_depend_on_the_units_or_the_origin() {
    let plain = Summary::of(&bell(0, 1, 1)).unwrap().fit.unwrap();
    assert_near(plain.excess_kurtosis, -2.0 / 12.0);
    assert!(plain.distance < 0.003, "without the correction it would be 0.11: {plain:?}");
    for (least, spacing) in [(100, 15), (Time::MAX.ticks() - 12, 1)] {
        let fit = Summary::of(&bell(least, spacing, 1)).unwrap().fit.unwrap();
        assert_near(fit.skewness, 0.0);
        assert_near(fit.distance, plain.distance);
    }
}

#[test]
fn normality_is_judged_only_where_there_is_a_shape_and_enough_of_it() {
    let normality = |tally| analyse(tally, Tally::default()).runs()[0].normality();
    assert_eq!(normality(bell(0, 1, 1)), Verdict::Holds);
    assert_eq!(normality(tally((0..12).map(|time| (time, 4096 >> time)))), Verdict::Fails);
    assert_eq!(normality(tally([(7, 5000)])), Verdict::Degenerate);
    assert_eq!(normality(tally([(7, 5000), (8, 5000)])), Verdict::Degenerate);
    assert_eq!(normality(tally([(7, 20)])), Verdict::TooClose);
    // A flat distribution has kurtosis -1.2, and it takes 5,400 samples to tell that from -1.
    assert_eq!(normality(tally((0..50).map(|time| (time, 40)))), Verdict::TooClose);
    assert_eq!(normality(tally((0..50).map(|time| (time, 200)))), Verdict::Fails);
}

#[test]
fn a_mean_must_lead_by_three_standard_errors() {
    // The deviation is 1,732, so the standard error of the difference is 38.3.
    let mean = |ours| verdict(Claim::LeastMean, bell(1000, 1000, 1), bell(ours, 1000, 1));
    assert_eq!([880, 890, 1110, 1120].map(mean), {
        use Verdict::*;
        [Holds, TooClose, TooClose, Fails]
    });
}

#[test]
fn a_variance_must_lead_by_three_standard_errors() {
    // Each variance is known to 2.1%, so deviations must differ by about 4.5%.
    let variance = |ours| verdict(Claim::LeastVariance, bell(0, 100, 1), bell(0, ours, 1));
    assert_eq!([95, 96, 104, 105].map(variance), {
        use Verdict::*;
        [Holds, TooClose, TooClose, Fails]
    });
}

#[test]
fn a_few_lucky_samples_do_not_decide_the_minimum() {
    let with = |short| tally([(5, short), (9, 1000 - short)]);
    let without = || tally([(9, 1000)]);
    // Ten heads in a row is the first run rarer than three standard errors.
    assert_eq!(verdict(Claim::LeastMinimum, without(), with(9)), Verdict::TooClose);
    assert_eq!(verdict(Claim::LeastMinimum, without(), with(10)), Verdict::Holds);
    assert_eq!(verdict(Claim::LeastMinimum, with(9), without()), Verdict::TooClose);
    assert_eq!(verdict(Claim::LeastMinimum, with(10), without()), Verdict::Fails);
    assert_eq!(verdict(Claim::LeastMinimum, with(1), with(500)), Verdict::Tied);
}

#[test]
fn one_lucky_sample_does_not_decide_convergence() {
    let (lucky, steady) = (tally([(1, 1), (9, 999)]), tally([(5, 200), (9, 800)]));
    let analysis = analyse(lucky.clone(), steady.clone());
    assert_eq!(analysis.target(), Time::new(5));
    assert_eq!(analysis.runs()[1].wait_for(analysis.target()), Some(5.0));
    assert_eq!(verdict(Claim::FastestConvergence, lucky.clone(), steady.clone()), Verdict::Holds);
    assert_eq!(verdict(Claim::FastestConvergence, steady, lucky), Verdict::Fails);
}

#[test]
fn a_problem_with_one_schedule_time_ties_every_contest() {
    let findings = analyse(tally([(7, 500)]), tally([(7, 500)])).findings();
    let verdicts: Vec<_> = findings.iter().map(|finding| finding.verdict).collect();
    assert_eq!(verdicts[0], Verdict::Degenerate);
    assert_eq!(verdicts[1..], [Verdict::Tied; 4]);
}

#[test]
fn the_strongest_rival_decides_and_is_named() {
    let runs = [(0.0, 300), (0.5, 100), (0.75, 150), (1.0, 200)]
        .map(|(p, least)| (Bias::new(p).unwrap(), bell(least, 1, 1)));
    let finding = &Analysis::new(&shop(&[("a", "m", 1, 0)]), runs).unwrap().findings()[1];
    assert_eq!(finding.verdict, Verdict::Fails);
    assert_eq!(finding.evidence, "mean 206.00 against 106.00 at p = 0.5");
}

#[test]
fn without_both_sides_there_is_no_contest() {
    assert_eq!(analyse(bell(0, 1, 1), Tally::default()).findings().len(), 1);
    assert_eq!(analyse(Tally::default(), bell(0, 1, 1)).findings().len(), 1);
}

#[test]
fn the_expected_best_is_the_average_over_every_order() {
    // Of the six pairs from 10, 11, 11 and 14, three have best 10 and three have best 11.
    let analysis = analyse(tally([(10, 1), (11, 2), (14, 1)]), Tally::default());
    for (count, excess) in [(1, 1.5), (2, 0.5), (3, 0.25), (4, 0.0)] {
        assert_near(analysis.runs()[0].expected_excess(count), excess);
    }
}

#[test]
fn the_expected_best_of_many_samples_is_that_of_a_uniform_distribution() {
    // The least of k different numbers drawn from 0 to 999 is (1000 - k) / (k + 1) on average.
    let analysis = analyse(tally((0..1000).map(|time| (time, 1))), Tally::default());
    for count in [1, 9, 500] {
        let expected = (1000 - count) as f64 / (count + 1) as f64;
        assert_near(analysis.runs()[0].expected_excess(count), expected);
    }
    // Fifty of 1,000 samples miss the 40 short ones with this chance.
    let chance: f64 = (0..50).map(|gone| f64::from(960 - gone) / f64::from(1000 - gone)).product();
    let analysis = analyse(tally([(0, 40), (1, 960)]), Tally::default());
    assert_near(analysis.runs()[0].expected_excess(50), chance);
}

#[test]
fn both_bounds_allow_for_releases() {
    let bounds = |release| {
        let nodes = [("a", "saw", 2, release), ("a", "lathe", 4, 0), ("b", "lathe", 3, release)];
        let bounds = Bounds::of(&shop(&[&nodes[..], &[("c", "lathe", 1, 0)]].concat()));
        (bounds.longest_path.ticks(), bounds.busiest_machine.ticks(), bounds.machine.index())
    };
    assert_eq!(bounds(0), (6, 8, 1));
    // The lathe can finish c early, but has seven units of work that arrive at 10 or later.
    assert_eq!(bounds(10), (16, 17, 1));
}

#[test]
fn the_gap_is_a_share_of_the_bound() {
    let gap = |work, time| Bounds::of(&shop(&[("a", "m", work, 0)])).gap(Time::new(time));
    assert_eq!(
        [gap(8, 10), gap(8, 8), gap(0, 0), gap(0, 3)],
        [Some(0.25), Some(0.0), Some(0.0), None]
    );
}

#[test]
fn no_sampled_schedule_beats_the_bound() {
    let mut met = 0;
    for seed in 0..200 {
        let mut recipe = Recipe::new(Shape::Complex, 3, 3);
        (recipe.seed, recipe.side_conditions) = (seed, seed % 2 == 0);
        let problem = recipe.generate().unwrap();
        let least = Sampler::new(&problem, &Plan::default()).sample(0..200).min().unwrap();
        assert!(Bounds::of(&problem).lower() <= least, "seed {seed}");
        met += usize::from(Bounds::of(&problem).lower() == least);
    }
    assert!(met > 20, "a useful bound is often met on such small problems, not {met} times");
}
