//! The driver, the shards, and the statistics of a tally.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use heller::{Experiment, Outcome, Plan, Recipe, Sampler, Shape, Shard, Tally, Time};

/// An engine whose sample k takes time k, so that its tally shows what was drawn.
fn echo(_: &(), samples: Range<u64>) -> Tally {
    let mut tally = Tally::default();
    samples.for_each(|sample| tally.add(sample, Time::new(sample)));
    tally
}

#[test]
fn every_sample_is_drawn_once_on_any_number_of_threads() {
    for threads in [1, 2, 7] {
        let outcome =
            Experiment::new(40..5000).threads(NonZeroUsize::new(threads)).run(&[(), ()], echo);
        assert_eq!(outcome.covered, 40..5000);
        assert_eq!(outcome.tallies, [echo(&(), 40..5000), echo(&(), 40..5000)]);
    }
}

#[test]
fn a_stopped_run_has_no_gaps_and_at_least_one_sample() {
    let stop = AtomicBool::new(false);
    let watch = |so_far: &Outcome| _ = stop.fetch_or(so_far.covered.end > 1000, Ordering::Relaxed);
    let experiment =
        Experiment::new(7..u64::MAX).threads(NonZeroUsize::new(4)).stop(&stop).progress(&watch);
    let outcome = experiment.run(&[()], echo);
    assert!(outcome.covered.end > 1000);
    assert_eq!(outcome.tallies, [echo(&(), outcome.covered)]);
    assert_eq!(experiment.run(&[()], echo).covered, 7..8);
}

#[test]
fn long_schedules_that_a_stop_gives_up_leave_no_gaps() {
    let problem = Recipe::new(Shape::Flexible, 2000, 10).generate().unwrap();
    let samplers = [Sampler::new(&problem, &Plan::default())];
    for last in 0..8 {
        let stop = AtomicBool::new(false);
        let watch = |so_far: &Outcome| stop.store(so_far.covered.end > last, Ordering::Relaxed);
        let experiment = Experiment::new(0..u64::MAX).threads(NonZeroUsize::new(4));
        let outcome = experiment.stop(&stop).progress(&watch).sample(&samplers);
        assert_eq!(outcome.tallies, [samplers[0].sample(outcome.covered)]);
    }
}

#[test]
fn a_run_ends_when_its_tallies_are_full() {
    // Each of a thousand engines gives a thousandth of the limit, and one time more.
    let part = echo(&(), 0..Experiment::MAX_TIMES as u64 / 1000 + 1);
    let experiment = Experiment::new(0..9).threads(NonZeroUsize::new(1));
    let outcome = experiment.run(&[(); 1000], |_, _| part.clone());
    assert_eq!((outcome.is_full, outcome.covered), (true, 0..1));
    assert!(!experiment.run(&[()], echo).is_full);
}

#[test]
fn a_failure_ends_the_run() {
    let fails_at_99 = |_: &(), samples: Range<u64>| match samples.contains(&99) {
        true => Err("stopped"),
        false => Ok(Tally::default()),
    };
    assert_eq!(Experiment::new(0..u64::MAX).try_run(&[()], fails_at_99), Err("stopped"));
}

#[test]
fn shards_lie_end_to_end() {
    let shares = [1, 2, 3, 4].map(|index| Shard::new(index, 4).unwrap().of(10));
    assert_eq!(shares, [0..2, 2..5, 5..7, 7..10]);
}

#[test]
fn the_spread_of_very_long_times_is_not_lost() {
    let mut tally = Tally::default();
    for (sample, excess) in (0..).zip([1, 3, 5]) {
        tally.add(sample, Time::new((1 << 62) + excess));
    }
    assert_eq!(tally.sd(), Some(2.0));
    assert_eq!((Tally::default().mean(), echo(&(), 4..5).sd()), (None, Some(0.0)));
}
