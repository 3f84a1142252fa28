//! Which decks make up the program for a problem and a plan.

use heller::{Bias, Plan, Problem, Time};
use sched704_programs::scheduler as decks;

use crate::Error;
use crate::routine::{PreferenceRoutine, RuleRoutine};

/// How the table lies in core, and the deck that does steps (i) and (iii)-(vii) on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Columns {
    /// Times are decrements, and share their words with other columns.
    Packed,
    /// Times are whole words, and side conditions apply.
    Wide,
}

/// The deck that does step (ii).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chooser {
    /// Rule (a) alone.
    Random,
    /// First come, first served alone.
    Queue,
    /// Every rule, bias and preference.
    Rules,
    /// A given order.
    Replay,
}

/// The deck that starts the run and takes its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Driver {
    /// Logs each schedule time for the harness.
    Bench,
    /// Leaves the best table in core.
    Image,
    /// Reads the problem from cards and prints the results.
    Job,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    pub(crate) columns: Columns,
    pub(crate) chooser: Chooser,
    pub(crate) driver: Driver,
    pub(crate) rule: RuleRoutine,
    pub(crate) prefer: Option<PreferenceRoutine>,
}

/// The greatest time that a decrement holds.
pub(crate) const PACKED_HORIZON: Time = Time::new(0o77777);

impl Columns {
    fn best_for(problem: &Problem) -> Self {
        let is_plain = !has_releases(problem) && !has_setups(problem);
        if is_plain && problem.horizon() <= PACKED_HORIZON { Self::Packed } else { Self::Wide }
    }
}

impl Variant {
    /// The quickest program that can follow the plan.
    pub(crate) fn sampling(problem: &Problem, plan: &Plan, driver: Driver) -> Result<Self, Error> {
        let (rule, prefer) = (RuleRoutine::of(plan)?, PreferenceRoutine::of(plan)?);
        let (columns, chooser) = match (Columns::best_for(problem), plan.prefer) {
            (Columns::Packed, None) if plan.bias == Bias::NEVER => {
                (Columns::Packed, Chooser::Random)
            }
            (Columns::Packed, None) if plan.bias == Bias::ALWAYS && rule == RuleRoutine::Fcfs => {
                (Columns::Packed, Chooser::Queue)
            }
            _ => (Columns::Wide, Chooser::Rules),
        };
        Ok(Self { columns, chooser, driver, rule, prefer })
    }

    pub(crate) fn replaying(problem: &Problem) -> Self {
        Self {
            columns: Columns::best_for(problem),
            chooser: Chooser::Replay,
            driver: Driver::Bench,
            rule: RuleRoutine::Fcfs,
            prefer: None,
        }
    }

    pub(crate) fn follows_jobs(self) -> bool {
        self.prefer.is_some_and(PreferenceRoutine::follows_jobs)
    }

    /// The column TRAIT.
    pub(crate) fn traits(self, problem: &Problem) -> Vec<i64> {
        self.prefer.map(|prefer| prefer.traits(problem)).unwrap_or_default()
    }

    /// The decks in order. The chooser's last card runs on into the first of the columns' deck.
    pub(crate) fn decks(self) -> Vec<&'static str> {
        let chooser: &[_] = match self.chooser {
            Chooser::Random => &[decks::LIST, decks::RANDOM],
            Chooser::Queue => &[decks::QUEUE],
            Chooser::Rules => &[decks::LIST, decks::RULES],
            Chooser::Replay => &[decks::REPLAY],
        };
        let (columns, stow) = match self.columns {
            Columns::Packed => (decks::PACKED, decks::STOW_PACKED),
            Columns::Wide => (decks::WIDE, decks::STOW_WIDE),
        };
        let driver: &[_] = match self.driver {
            Driver::Bench => &[decks::BENCH],
            Driver::Image => &[decks::IMAGE],
            Driver::Job => &[decks::JOB, stow, decks::RESULTS, decks::READER, decks::PRINTER],
        };
        [&[decks::TABLE, decks::SAMPLER], chooser, &[columns], driver].concat()
    }

    /// The plan cards, as (name, the routine that it stands for). `rules.sap` explains them.
    pub(crate) fn synonyms(
        self,
        problem: &Problem,
        plan: &Plan,
    ) -> Vec<(&'static str, &'static str)> {
        let either = |condition, yes, no| if condition { yes } else { no };
        let mut synonyms = Vec::new();
        if matches!(self.chooser, Chooser::Rules | Chooser::Replay) {
            synonyms.extend([("LINK", "JOIN"), ("BRANCH", "MERGE")]);
        }
        if self.columns == Columns::Wide {
            synonyms.push(("LENGTH", either(has_setups(problem), "CHANGE", "FIXED")));
        }
        if self.chooser == Chooser::Rules {
            let fixed = either(plan.bias == Bias::NEVER, "RULEA", "RULEB");
            synonyms.extend([
                ("RULEA", either(plan.prefer.is_some(), "FAVOUR", "ANY")),
                ("RULEB", self.rule.label()),
                ("METHOD", either(tosses_coin(plan), "COIN", fixed)),
                ("THEN", either(plan.prefer.is_some(), "NARROW", "CHOOSE")),
                ("PREFER", self.prefer.map_or("SHORT", PreferenceRoutine::label)),
                ("CHOSEN", either(self.follows_jobs(), "CHARGE", "TAKE")),
            ]);
        }
        synonyms
    }
}

pub(crate) fn has_releases(problem: &Problem) -> bool {
    problem.nodes().iter().any(|node| node.release > Time::ZERO)
}

pub(crate) fn has_setups(problem: &Problem) -> bool {
    problem.nodes().iter().any(|node| node.setup > Time::ZERO)
}

pub(crate) fn tosses_coin(plan: &Plan) -> bool {
    plan.bias != Bias::NEVER && plan.bias != Bias::ALWAYS
}
