//! What defines a sequence of schedules, besides the problem.

use std::fmt;
use std::str::FromStr;

/// How nodes are selected in step (ii). Start from [`Plan::default`] and set what differs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Names the sequence of random numbers. The default is 1960.
    pub seed: u64,
    /// How often rule (b) is used instead of rule (a). The default is never.
    pub bias: Bias,
    /// What rule (b) is.
    pub rule: Rule,
    /// Narrows the candidates of whichever rule is used, before the random draw.
    pub prefer: Option<Preference>,
}

impl Default for Plan {
    fn default() -> Self {
        Self { seed: 1960, bias: Bias::NEVER, rule: Rule::Fcfs, prefer: None }
    }
}

impl Plan {
    /// This plan with another bias.
    pub fn with_bias(self, bias: Bias) -> Self {
        Self { bias, ..self }
    }
}

/// Rule (b): which of the ready nodes are candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// First come, first served: those of least Q6.
    Fcfs,
    /// Those that could start soonest, allowing for their machines. It gives non-delay schedules.
    EarliestStart,
    /// Giffler and Thompson's conflict set. It gives schedules in which no node can shift left.
    Active,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Fcfs, Self::EarliestStart, Self::Active];

    /// The name that flags and files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fcfs => "fcfs",
            Self::EarliestStart => "earliest-start",
            Self::Active => "active",
        }
    }
}

/// A ground rule of the shop: which of a rule's candidates are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preference {
    /// Those of least processing time.
    Shortest,
    /// Those whose job has the most processing time still to schedule.
    MostWork,
    /// Those due soonest. Nodes with no due time come last.
    Due,
    /// Those of greatest urgency.
    Urgent,
    /// Those of jobs already begun, if there are any: the paper's minimum inventory.
    Started,
}

impl Preference {
    /// Every preference.
    pub const ALL: &[Self] =
        &[Self::Shortest, Self::MostWork, Self::Due, Self::Urgent, Self::Started];

    /// The name that flags and files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Shortest => "shortest",
            Self::MostWork => "most-work",
            Self::Due => "due",
            Self::Urgent => "urgent",
            Self::Started => "started",
        }
    }
}

/// The paper's bias factor p, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Bias(f64);

/// A bias that is not a number from 0 to 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the bias `{0}` is not a probability; give a number from 0 to 1, such as 0.5")]
pub struct BiasError(String);

impl Bias {
    /// p = 0: purely random selection.
    pub const NEVER: Self = Self(0.0);
    /// p = 1: rule (b) at every selection.
    pub const ALWAYS: Self = Self(1.0);

    /// The bias p.
    pub fn new(p: f64) -> Result<Self, BiasError> {
        // `abs` turns minus zero into zero.
        if (0.0..=1.0).contains(&p) { Ok(Self(p.abs())) } else { Err(BiasError(p.to_string())) }
    }

    /// The probability p.
    pub const fn get(self) -> f64 {
        self.0
    }

    /// p as the stream's coin sees it: in 35 binary places, rounded down.
    pub fn threshold(self) -> u64 {
        (self.0 * (1u64 << 35) as f64) as u64
    }
}

impl FromStr for Bias {
    type Err = BiasError;

    fn from_str(text: &str) -> Result<Self, BiasError> {
        text.trim()
            .parse()
            .ok()
            .and_then(|p| Self::new(p).ok())
            .ok_or_else(|| BiasError(text.to_owned()))
    }
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
