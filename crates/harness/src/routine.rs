//! The rules and preferences for which `rules.sap` has a routine.
//!
//! `heller`'s enums may grow without this crate's knowing. So they are turned into these in one
//! place, which refuses what it does not know, and all else matches on these with no `_` arm.

use heller::{NodeId, Plan, Preference, Problem, Rule, Time};
use ibm704::Word;

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleRoutine {
    Fcfs,
    EarliestStart,
    Active,
}

impl RuleRoutine {
    pub(crate) fn of(plan: &Plan) -> Result<Self, Error> {
        match plan.rule {
            Rule::Fcfs => Ok(Self::Fcfs),
            Rule::EarliestStart => Ok(Self::EarliestStart),
            Rule::Active => Ok(Self::Active),
            other => Err(no_routine("rule", other.name())),
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Fcfs => "FCFS",
            Self::EarliestStart => "NODLAY",
            Self::Active => "ACTIVE",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PreferenceRoutine {
    Shortest,
    MostWork,
    Due,
    Urgent,
    Started,
}

impl PreferenceRoutine {
    pub(crate) fn of(plan: &Plan) -> Result<Option<Self>, Error> {
        let routine = |preference| match preference {
            Preference::Shortest => Ok(Self::Shortest),
            Preference::MostWork => Ok(Self::MostWork),
            Preference::Due => Ok(Self::Due),
            Preference::Urgent => Ok(Self::Urgent),
            Preference::Started => Ok(Self::Started),
            other => Err(no_routine("preference", other.name())),
        };
        plan.prefer.map(routine).transpose()
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Shortest => "SHORT",
            Self::MostWork => "MOST",
            Self::Due => "DUE",
            Self::Urgent => "URGENT",
            Self::Started => "BEGUN",
        }
    }

    /// Whether it needs an account of each job's progress.
    pub(crate) fn follows_jobs(self) -> bool {
        match self {
            Self::MostWork | Self::Started => true,
            Self::Shortest | Self::Due | Self::Urgent => false,
        }
    }

    /// The column TRAIT, which holds what the routine reads about each node. It may have no rows.
    pub(crate) fn traits(self, problem: &Problem) -> Vec<i64> {
        let column = |cell: &dyn Fn(NodeId) -> i64| problem.ids().map(cell).collect();
        let due = |node| problem.due_in_force(node).map_or(Word::MAX_MAGNITUDE, Time::ticks) as i64;
        match self {
            Self::Shortest => Vec::new(),
            Self::Due => column(&due),
            Self::Urgent => column(&|node| problem.urgency_in_force(node)),
            Self::MostWork | Self::Started => {
                column(&|node| problem.node(node).job.index() as i64 + 1)
            }
        }
    }
}

fn no_routine(kind: &str, name: &str) -> Error {
    Error::Unsupported(format!("the 704 program has no routine for the {kind} {name}"))
}
