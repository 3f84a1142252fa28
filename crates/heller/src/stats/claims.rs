//! The paper's claims, and what can be said of one.

use std::fmt;

/// Something that the paper states and a run can test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The steps give the tables printed as Figures 3 to 8.
    Figures,
    /// Schedule times are approximately normal.
    NearNormal,
    /// p = 1 has the least mean.
    LeastMean,
    /// p = 1 has the least variance.
    LeastVariance,
    /// p = 1 finds the least schedule time.
    LeastMinimum,
    /// p = 1 needs the fewest samples to come near the least time.
    FastestConvergence,
    /// With two jobs on four machines, first come, first served can miss the minimum.
    MissesMinimum,
    /// A 704 schedules about a thousand nodes a second.
    Rate,
    /// Reversing two neighbours on a machine rarely shortens the best schedule of p = 1.
    OneReversal,
    /// Nor do many reversals.
    ManyReversals,
}

impl Claim {
    /// The name that files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Figures => "figures",
            Self::NearNormal => "near-normal",
            Self::LeastMean => "least-mean",
            Self::LeastVariance => "least-variance",
            Self::LeastMinimum => "least-minimum",
            Self::FastestConvergence => "fastest-convergence",
            Self::MissesMinimum => "misses-minimum",
            Self::Rate => "rate",
            Self::OneReversal => "one-reversal",
            Self::ManyReversals => "many-reversals",
        }
    }
}

/// The claim in a few words.
impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Figures => "The steps give Figures 3-8",
            Self::NearNormal => "Times are near normal",
            Self::LeastMean => "p = 1 has the least mean",
            Self::LeastVariance => "p = 1 has the least variance",
            Self::LeastMinimum => "p = 1 has the least minimum",
            Self::FastestConvergence => "p = 1 converges fastest",
            Self::MissesMinimum => "p = 1 can miss the minimum",
            Self::Rate => "About 1,000 nodes a second",
            Self::OneReversal => "One reversal rarely helps",
            Self::ManyReversals => "Many reversals rarely help",
        })
    }
}

/// What a run says of a claim. A claim of several parts gets the greatest of their verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// The samples take fewer than three different times, so there is no shape to judge.
    Degenerate,
    /// True, by more than chance would explain.
    Holds,
    /// No bias does better than p = 1, but another does exactly as well.
    Tied,
    /// Another seed might reverse it. More samples may settle it.
    TooClose,
    /// False, by more than chance would explain.
    Fails,
}

impl Verdict {
    /// The name that files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Degenerate => "degenerate",
            Self::Holds => "holds",
            Self::Tied => "tied",
            Self::TooClose => "too-close",
            Self::Fails => "fails",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::TooClose { "too close to call" } else { self.name() })
    }
}

/// A verdict on a claim, with the figures behind it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What the paper says.
    pub claim: Claim,
    /// What the run says.
    pub verdict: Verdict,
    /// The figures that decided it, in the input's units.
    pub evidence: String,
}

impl Finding {
    /// The finding on a claim that involves no chance.
    pub fn certain(claim: Claim, holds: bool, evidence: String) -> Self {
        Self { claim, verdict: if holds { Verdict::Holds } else { Verdict::Fails }, evidence }
    }
}
