//! The moments of a distribution, and how near it is to normal.

use std::f64::consts::SQRT_2;

use libm::erfc;

use crate::{Tally, Time};

/// The statistics of a [`Tally`], in ticks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of samples.
    pub samples: u64,
    /// The least schedule time.
    pub min: Time,
    /// The greatest schedule time.
    pub max: Time,
    /// The mean.
    pub mean: f64,
    /// The mean less the least time, which keeps its precision however great the times are.
    pub mean_above_min: f64,
    /// The sample standard deviation, with n - 1 as the divisor; 0 for one sample.
    pub sd: f64,
    /// The greatest time that divides every difference between two schedule times; 0 if all agree.
    pub spacing: Time,
    /// The comparison with a normal distribution, unless every sample took the same time.
    pub fit: Option<Fit>,
}

/// How a distribution departs from the normal one of the same mean and standard deviation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The third standardised moment: positive if the longer tail is to the right.
    pub skewness: f64,
    /// The fourth standardised moment less 3: positive if the tails are heavier than normal.
    pub excess_kurtosis: f64,
    /// Kolmogorov's distance: the greatest difference between the two cumulative distributions.
    /// Each time stands for the stretch within half a [`spacing`](Summary::spacing) of it, so whole
    /// numbers are not faulted for being whole.
    pub distance: f64,
}

impl Summary {
    /// The statistics of a tally, unless it is empty.
    pub fn of(tally: &Tally) -> Option<Self> {
        let (histogram, samples) = (tally.histogram(), tally.samples());
        let (min, max) = (tally.min()?, tally.max()?);
        let n = samples as f64;
        let above_min = || histogram.iter().map(|(&time, &count)| ((time - min).ticks(), count));

        let total: u128 = above_min().map(|(x, count)| u128::from(x) * u128::from(count)).sum();
        let mean_above_min = total as f64 / n;
        let [second, third, fourth] = [2, 3, 4].map(|power| {
            let term = |(x, count)| (x as f64 - mean_above_min).powi(power) * count as f64;
            above_min().map(term).sum::<f64>() / n
        });
        let mut summary = Self {
            samples,
            min,
            max,
            mean: tally.mean()?,
            mean_above_min,
            sd: tally.sd()?,
            spacing: Time::new(above_min().fold(0, |divisor, (x, _)| gcd(divisor, x))),
            fit: None,
        };
        summary.fit = (min < max).then(|| Fit {
            skewness: third / second.powf(1.5),
            excess_kurtosis: fourth / (second * second) - 3.0,
            distance: summary.distance(tally),
        });
        Some(summary)
    }

    fn distance(&self, tally: &Tally) -> f64 {
        let half = self.spacing.ticks() as f64 / 2.0;
        let (mut below, mut distance) = (0, 0.0f64);
        for (&time, &count) in tally.histogram() {
            let x = (time - self.min).ticks() as f64;
            for (edge, samples) in [(x - half, below), (x + half, below + count)] {
                let normal = erfc((self.mean_above_min - edge) / (self.sd * SQRT_2)) / 2.0;
                distance = distance.max((samples as f64 / self.samples as f64 - normal).abs());
            }
            below += count;
        }
        distance
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
