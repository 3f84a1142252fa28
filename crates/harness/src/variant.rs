//! Which decks make up the program for a problem and a plan.

use heller::{Bias, Plan, Problem, Time};
use sched704_programs::scheduler as decks;

use crate::design::Design;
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
    /// First come, first served at any bias.
    Calendar(Days),
    /// First come, first served alone, while few nodes are ready.
    Queue,
    /// Every rule, bias and preference.
    Rules,
    /// A given order.
    Replay,
}

/// The days of the calendar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Days {
    /// A day is 2 to this power ticks long.
    pub(crate) grain: u32,
    pub(crate) count: usize,
    /// Whether a time can fall beyond them, which takes a test to find out.
    pub(crate) may_run_out: bool,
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
    /// The places to the right of a time in its word.
    pub(crate) fn shift(self) -> u32 {
        if self == Self::Packed { 18 } else { 0 }
    }

    pub(crate) fn best_for(problem: &Problem) -> Self {
        let is_plain = !has_releases(problem) && !has_setups(problem);
        if is_plain && problem.horizon() <= PACKED_HORIZON { Self::Packed } else { Self::Wide }
    }
}

impl Variant {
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
            Chooser::Random => &[decks::LIST],
            Chooser::Calendar(_) => &[decks::CALENDAR],
            Chooser::Queue => &[decks::QUEUE],
            Chooser::Rules => &[decks::RULES, decks::LIST],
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
}

impl Design {
    /// The plan cards, as (name, the routine that it stands for). The decks explain them.
    pub(crate) fn synonyms(self, plan: &Plan) -> Vec<(&'static str, &'static str)> {
        let Variant { columns, chooser, rule, prefer, .. } = self.variant;
        let either = |condition, yes, no| if condition { yes } else { no };
        let mut synonyms = match columns {
            _ if !self.has_short_cuts() => vec![("LINK", "JOIN"), ("BRANCH", "MERGE")],
            Columns::Packed => vec![
                ("LINK", either(self.sizes.days.may_run_out, "CLINK", "PLINK")),
                ("BRANCH", "PFORK"),
            ],
            Columns::Wide => vec![("LINK", "WLINK"), ("BRANCH", "WFORK")],
        };
        if columns == Columns::Wide {
            synonyms.extend(match self.sizes.setups {
                0 => [("LENGTH", "FIXED"), ("AFTER", "Q2"), ("BYNODE", "1")],
                _ => [("LENGTH", "CHANGE"), ("AFTER", "RETOOL"), ("BYNODE", "0")],
            });
        }
        match chooser {
            Chooser::Random => synonyms.extend([("FOLLOW", "HEIR"), ("SELECT", "ANY")]),
            Chooser::Calendar(_) => synonyms.extend([
                ("ODDS", either(tosses_coin(plan), "BIAS", "SURE")),
                ("RULEB", either(tosses_coin(plan), "HEADS", "FCFS")),
            ]),
            Chooser::Queue | Chooser::Replay => synonyms.push(("ANY", "SELECT")),
            Chooser::Rules => {
                let fixed = either(plan.bias == Bias::NEVER, "RULEA", "RULEB");
                synonyms.extend([
                    ("RULEA", either(prefer.is_some(), "FAVOUR", "ANY")),
                    ("RULEB", rule.label()),
                    ("METHOD", either(tosses_coin(plan), "COIN", fixed)),
                    ("THEN", either(prefer.is_some(), "NARROW", "CHOOSE")),
                    ("PREFER", prefer.map_or("SHORT", PreferenceRoutine::label)),
                    ("CHOSEN", either(self.variant.follows_jobs(), "CHARGE", "TAKE")),
                ]);
            }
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
