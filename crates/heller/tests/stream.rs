//! Stream 1 is a stored format: results name their samples by it.

use std::collections::HashSet;

use heller::Stream;
use statrs::distribution::{ChiSquared, ContinuousCDF};

/// The values come from a separate transcription of `docs/stream.md`, in unbounded integers.
#[test]
fn the_stream_is_as_specified() {
    for (seed, sample, state, draws) in [
        (1960, 0, 3455161051, [1, 8, 2, 1, 373800]),
        (1960, 1, 13518476383, [3, 5, 3, 1, 722891]),
        (u64::MAX, Stream::SAMPLES - 1, 1636708185, [0, 0, 1, 0, 930096]),
    ] {
        let mut stream = Stream::new(seed, sample);
        assert_eq!(stream.state(), state);
        assert_eq!([10, 10, 10, 2, 1_000_000].map(|count| stream.below(count)), draws);
    }
}

#[test]
fn samples_start_apart_even_when_their_numbers_differ_only_in_high_bits() {
    let numbers = (0..1 << 9).flat_map(|high| (0..1 << 9).map(move |low| high << 25 | low));
    let states: HashSet<_> = numbers.map(|sample| Stream::new(1960, sample).state()).collect();
    assert_eq!(states.len(), 1 << 18);
}

/// Tests that the cells are equally likely.
fn assert_uniform(cells: usize, mut cell_of: impl FnMut(u64) -> usize) {
    const EACH: usize = 40;
    let mut counts = vec![0.0; cells];
    (0..(cells * EACH) as u64).for_each(|trial| counts[cell_of(trial)] += 1.0);
    let statistic: f64 =
        counts.iter().map(|count| (count - EACH as f64).powi(2) / EACH as f64).sum();
    let tail = ChiSquared::new((cells - 1) as f64).unwrap().sf(statistic);
    assert!((1e-4..1.0 - 1e-4).contains(&tail), "{cells} cells: {tail}");
}

#[test]
fn successive_draws_are_independent() {
    for counts in
        [&[2; 12][..], &[3; 8], &[4; 6], &[10; 4], &[16; 3], &[100; 2], &[7, 6, 5, 4, 3, 2]]
    {
        assert_uniform(counts.iter().product(), |sample| {
            let mut stream = Stream::new(1960, sample);
            counts.iter().fold(0, |cell, &count| cell * count + stream.below(count))
        });
    }
}

#[test]
fn neighbouring_samples_and_seeds_are_independent() {
    let first = |seed, sample| Stream::new(seed, sample).below(16);
    assert_uniform(4096, |k| (0..3).fold(0, |cell, next| cell * 16 + first(1960, 3 * k + next)));
    assert_uniform(4096, |k| (0..3).fold(0, |cell, next| cell * 16 + first(next, k)));
    assert_uniform(256, |k| first(1, k) * 16 + first(1 + (1 << 32), k));
    assert_uniform(256, |k| first(2 * k, 0) * 16 + first(2 * k + 1, 0));
}
