//! The thresholds that turn samples into verdicts.

use super::{Analysis, Claim, Finding, Run, Summary, Verdict};
use crate::{Bias, Time};

/// A difference counts when it is this many standard errors,
const STANDARD_ERRORS: f64 = 3.0;
/// which a normal variable exceeds with this probability.
const CHANCE: f64 = 0.00135;
/// With fewer samples of a bias than this, standard errors are not to be trusted.
const ENOUGH_SAMPLES: u64 = 100;

/// A distribution is near normal when it is within all three of these.
const MAX_DISTANCE: f64 = 0.05;
const MAX_SKEWNESS: f64 = 1.0;
const MAX_EXCESS_KURTOSIS: f64 = 1.0;

impl Analysis {
    /// The findings on normality and, if the biases are 1 and at least one other, on the four
    /// claims for p = 1.
    pub fn findings(&self) -> Vec<Finding> {
        let contests = [
            self.least_mean(),
            self.least_variance(),
            self.least_minimum(),
            self.fastest_convergence(),
        ];
        [self.near_normal()].into_iter().chain(contests.into_iter().flatten()).collect()
    }

    fn near_normal(&self) -> Finding {
        let distance = |run: &Run| run.summary.fit.map_or(0.0, |fit| fit.distance);
        let worst = (self.runs.iter())
            .max_by(|a, b| {
                a.normality().cmp(&b.normality()).then(distance(a).total_cmp(&distance(b)))
            })
            .expect("an analysis has a run");
        let verdict = worst.normality();
        let evidence = match worst.summary.fit {
            _ if !worst.has_enough() => too_few(worst),
            Some(fit) if verdict != Verdict::Degenerate => {
                let holding = self.runs.iter().filter(|run| run.normality() == Verdict::Holds);
                let count = match self.runs.len() {
                    1 => String::new(),
                    biases => format!("{} of {biases} pass; ", holding.count()),
                };
                format!(
                    "{count}distance {:.3}, skewness {:.2}, kurtosis {:.2} at p = {}",
                    fit.distance, fit.skewness, fit.excess_kurtosis, worst.bias
                )
            }
            _ => "fewer than three different times".into(),
        };
        Finding { claim: Claim::NearNormal, verdict, evidence }
    }

    fn least_mean(&self) -> Option<Finding> {
        let least = self.best().summary.min;
        let mean =
            |run: &Run| (run.summary.min - least).ticks() as f64 + run.summary.mean_above_min;
        let uncertainty = |run: &Run| run.summary.sd.powi(2) / run.summary.samples as f64;
        self.contest(
            Claim::LeastMean,
            mean,
            |ours, rival| lead(mean(rival) - mean(ours), uncertainty(ours) + uncertainty(rival)),
            |ours, rival| {
                let [ours, rival] = [ours, rival].map(|run| self.round(run.summary.mean));
                format!("mean {ours} against {rival}")
            },
        )
    }

    fn least_variance(&self) -> Option<Finding> {
        let variance = |run: &Run| run.summary.sd.powi(2);
        let uncertainty = |run: &Run| {
            let Summary { samples, fit, .. } = run.summary;
            let (n, kurtosis) = (samples as f64, fit.map_or(0.0, |fit| fit.excess_kurtosis));
            variance(run).powi(2) * (2.0 / (n - 1.0) + kurtosis / n)
        };
        self.contest(
            Claim::LeastVariance,
            variance,
            |ours, rival| {
                lead(variance(rival) - variance(ours), uncertainty(ours) + uncertainty(rival))
            },
            |ours, rival| {
                let [ours, rival] = [ours, rival].map(|run| self.round(run.summary.sd));
                format!("sd {ours} against {rival}")
            },
        )
    }

    fn least_minimum(&self) -> Option<Finding> {
        let least = self.best().summary.min;
        // Were the two distributions alike, each of the shortest samples would be the winner's
        // with a chance equal to its share of all samples.
        let decisive = |winner: &Run, loser: &Run| {
            let [won, lost] = [winner, loser].map(|run| run.summary.samples as f64);
            let shorter = winner.reaching(loser.summary.min - Time::new(1));
            (won / (won + lost)).powf(shorter as f64) <= CHANCE
        };
        self.contest(
            Claim::LeastMinimum,
            |run| (run.summary.min - least).ticks() as f64,
            |ours, rival| match ours.summary.min.cmp(&rival.summary.min) {
                std::cmp::Ordering::Equal => Verdict::Tied,
                std::cmp::Ordering::Less if decisive(ours, rival) => Verdict::Holds,
                std::cmp::Ordering::Greater if decisive(rival, ours) => Verdict::Fails,
                _ => Verdict::TooClose,
            },
            |ours, rival| {
                let [ours, rival] = [ours, rival].map(|run| self.scale.show(run.summary.min));
                format!("least {ours} against {rival}")
            },
        )
    }

    fn fastest_convergence(&self) -> Option<Finding> {
        let hits = |run: &Run| run.reaching(self.target) as f64;
        let samples = |run: &Run| run.summary.samples as f64;
        let share = |run: &Run| hits(run) / samples(run);
        self.contest(
            Claim::FastestConvergence,
            |run| -share(run),
            |ours, rival| {
                let pooled = (hits(ours) + hits(rival)) / (samples(ours) + samples(rival));
                let weight = samples(ours).recip() + samples(rival).recip();
                lead(share(ours) - share(rival), pooled * (1.0 - pooled) * weight)
            },
            |ours, rival| {
                let [ours, rival] = [ours, rival].map(|run| match run.wait_for(self.target) {
                    None => "none".into(),
                    Some(1.0) => "all".into(),
                    Some(wait @ ..10.0) => format!("1 in {wait:.2}"),
                    Some(wait) => format!("1 in {wait:.0}"),
                });
                format!("reaches {}: {ours} against {rival}", self.scale.show(self.target))
            },
        )
    }

    /// Sets p = 1 against each other bias, and reports the rival against which it fares worst.
    /// Among rivals of the same verdict, that is the one of least `score`.
    fn contest(
        &self,
        claim: Claim,
        score: impl Fn(&Run) -> f64,
        judge: impl Fn(&Run, &Run) -> Verdict,
        describe: impl Fn(&Run, &Run) -> String,
    ) -> Option<Finding> {
        let ours = self.runs.iter().find(|run| run.bias == Bias::ALWAYS)?;
        let short = |rival| [ours, rival].into_iter().find(|run| !run.has_enough());
        let (verdict, rival) = (self.runs.iter())
            .filter(|run| run.bias != Bias::ALWAYS)
            .map(|rival| {
                (short(rival).map_or_else(|| judge(ours, rival), |_| Verdict::TooClose), rival)
            })
            .max_by(|a, b| a.0.cmp(&b.0).then(score(b.1).total_cmp(&score(a.1))))?;
        let evidence = match short(rival) {
            Some(run) => too_few(run),
            None => format!("{} at p = {}", describe(ours, rival), rival.bias),
        };
        Some(Finding { claim, verdict, evidence })
    }

    /// A statistic of times in the input's units, to a hundredth of a tick.
    fn round(&self, ticks: f64) -> String {
        format!("{:.*}", usize::from(self.scale.decimals()) + 2, self.scale.units(ticks))
    }
}

impl Run {
    /// Whether these schedule times are near normal.
    pub fn normality(&self) -> Verdict {
        if !self.has_enough() {
            return Verdict::TooClose;
        }
        let Some(fit) = self.summary.fit.filter(|_| self.tally.histogram().len() >= 3) else {
            return Verdict::Degenerate;
        };
        // The variance of each estimate is about this constant over the number of samples.
        let margins = [
            (MAX_DISTANCE - fit.distance, 0.25),
            (MAX_SKEWNESS - fit.skewness.abs(), 6.0),
            (MAX_EXCESS_KURTOSIS - fit.excess_kurtosis.abs(), 24.0),
        ];
        margins.into_iter().fold(Verdict::Holds, |verdict, (margin, constant)| {
            verdict.max(lead(margin, constant / self.summary.samples as f64))
        })
    }

    /// The finding on a claim about the best of these samples, which too few of them leave open.
    pub fn finding(&self, claim: Claim, holds: bool, evidence: String) -> Finding {
        if self.has_enough() {
            Finding::certain(claim, holds, evidence)
        } else {
            Finding { claim, verdict: Verdict::TooClose, evidence: too_few(self) }
        }
    }

    fn has_enough(&self) -> bool {
        self.summary.samples >= ENOUGH_SAMPLES
    }
}

/// The verdict on a margin in the claim's favour, given the variance of its estimate.
fn lead(margin: f64, variance: f64) -> Verdict {
    let noise = STANDARD_ERRORS * variance.max(0.0).sqrt();
    if margin > noise {
        Verdict::Holds
    } else if margin < -noise {
        Verdict::Fails
    } else if noise == 0.0 {
        Verdict::Tied
    } else {
        Verdict::TooClose
    }
}

fn too_few(run: &Run) -> String {
    format!("needs {ENOUGH_SAMPLES} samples, and p = {} has {}", run.bias, run.summary.samples)
}
