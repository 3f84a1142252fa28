//! What the samples say about a problem, and about the claims of the paper's section 4.
//!
//! An [`Analysis`] takes a [`Tally`] for each bias. It gives a [`Summary`] of each distribution,
//! the problem's lower [`Bounds`], and a [`Finding`] on each [`Claim`] that the samples can test.
//!
//! ```
//! use heller::stats::{Analysis, Claim, Verdict};
//! use heller::{Bias, Plan, Recipe, Shape, reference};
//!
//! let problem = Recipe::new(Shape::JobShop, 6, 6).generate()?;
//! let tallies = [Bias::NEVER, Bias::ALWAYS]
//!     .map(|bias| (bias, reference::sample(&problem, &Plan::default().with_bias(bias), 0..500)));
//! let analysis = Analysis::new(&problem, tallies).unwrap();
//!
//! assert!(analysis.bounds().lower() <= analysis.best().summary().min);
//! let findings = analysis.findings();
//! let mean = findings.iter().find(|finding| finding.claim == Claim::LeastMean).unwrap();
//! assert_eq!(mean.verdict, Verdict::Holds);
//! # Ok::<(), heller::ProblemError>(())
//! ```

mod bounds;
mod claims;
mod judge;
mod summary;
#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use claims::{Claim, Finding, Verdict};
pub use summary::{Fit, Summary};

use crate::{Bias, Problem, Scale, Tally, Time};

/// How many samples, of all biases together, reach the target of convergence.
const TARGET_SAMPLES: u64 = 100;

/// The distributions of one problem's schedule times, side by side.
#[derive(Clone, Debug)]
pub struct Analysis {
    runs: Vec<Run>,
    bounds: Bounds,
    target: Time,
    scale: Scale,
}

/// The samples of one bias. There is at least one.
#[derive(Clone, Debug)]
pub struct Run {
    bias: Bias,
    tally: Tally,
    summary: Summary,
}

impl Analysis {
    /// Analyses the tallies that hold any sample, unless none does.
    pub fn new(
        problem: &Problem,
        tallies: impl IntoIterator<Item = (Bias, Tally)>,
    ) -> Option<Self> {
        let runs: Vec<_> = tallies
            .into_iter()
            .filter_map(|(bias, tally)| Some(Run { bias, summary: Summary::of(&tally)?, tally }))
            .collect();
        let target = target(&runs)?;
        Some(Self { runs, bounds: Bounds::of(problem), target, scale: problem.scale() })
    }

    /// The samples of each bias, in the order given.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The first run to hold the least schedule time.
    pub fn best(&self) -> &Run {
        self.runs.iter().min_by_key(|run| run.summary.min).expect("an analysis has a run")
    }

    /// Times that no schedule can beat.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The time to which convergence is measured: the least that 100 samples reach, of all biases
    /// together, or a tenth of the samples if that is fewer. The very least time would not do, for
    /// it is often one lucky sample.
    pub fn target(&self) -> Time {
        self.target
    }
}

fn target(runs: &[Run]) -> Option<Time> {
    let samples = runs.iter().fold(0, |sum: u64, run| sum.saturating_add(run.summary.samples));
    let wanted = (samples / 10).clamp(1, TARGET_SAMPLES);
    let mut least: Vec<_> =
        runs.iter().flat_map(|run| run.tally.histogram().iter().take(wanted as usize)).collect();
    least.sort_unstable();
    let mut reached = 0u64;
    least.into_iter().find_map(|(&time, &count)| {
        reached = reached.saturating_add(count);
        (reached >= wanted).then_some(time)
    })
}

impl Run {
    /// The bias.
    pub fn bias(&self) -> Bias {
        self.bias
    }

    /// The schedule times.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// Their statistics.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// How many samples took this time or less.
    pub(crate) fn reaching(&self, time: Time) -> u64 {
        self.tally.histogram().range(..=time).map(|(_, count)| count).sum()
    }

    /// How many samples are drawn, on average, for each that takes this time or less, if any does.
    pub fn wait_for(&self, time: Time) -> Option<f64> {
        let hits = self.reaching(time);
        (hits > 0).then(|| self.summary.samples as f64 / hits as f64)
    }

    /// By how many ticks the best of the first `count` samples exceeds the best of all, averaged
    /// over every order in which the samples might have come.
    pub fn expected_excess(&self, count: u64) -> f64 {
        let count = count.clamp(1, self.summary.samples);
        let (mut excess, mut longer, mut previous) = (0.0, self.summary.samples, self.summary.min);
        // The chance that all of the first `count` are among the `longer` that take a time or more.
        let mut chance = 1.0;
        for (&time, &samples) in self.tally.histogram() {
            excess += chance * (time - previous).ticks() as f64;
            chance *= chance_of_missing(samples, longer, count);
            if chance < 1e-15 {
                break;
            }
            (longer, previous) = (longer - samples, time);
        }
        excess
    }
}

/// The chance that `drawn` of `total` things include none of `wanted` of them.
fn chance_of_missing(wanted: u64, total: u64, drawn: u64) -> f64 {
    /// A product of this many terms costs about what the logarithms do. Fine times make a
    /// histogram of millions of entries, nearly all below it.
    const SHORT_PRODUCT: u64 = 32;
    let (fewer, more) = (wanted.min(drawn), wanted.max(drawn));
    let ln_factorial = |n: u64| libm::lgamma(n as f64 + 1.0);
    match total.checked_sub(wanted + drawn) {
        None => 0.0,
        Some(_) if fewer <= SHORT_PRODUCT => {
            (0..fewer).map(|gone| (total - more - gone) as f64 / (total - gone) as f64).product()
        }
        Some(rest) => {
            let [a, b, c, d] = [total - wanted, total - drawn, total, rest].map(ln_factorial);
            ((a - c) + (b - d)).exp()
        }
    }
}
