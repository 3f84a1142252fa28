//! What a search gives.

use std::time::Duration;

use heller::{Problem, Table};

use crate::{Cost, Objective};

/// The best schedule that a search found, and how good it is known to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The schedule.
    pub table: Table,
    /// What was minimised.
    pub objective: Objective,
    /// The objective's value for the schedule.
    pub value: Cost,
    /// No schedule has a lesser value.
    pub lower_bound: Cost,
    /// The least value before any move, among the samples and any schedule given as a start.
    pub sampled: Cost,
    /// How many moves were made.
    pub moves: u64,
    /// The best value so far against effort, from `sampled` to `value`. Of records that came in
    /// quick succession only the last is kept.
    pub records: Vec<Record>,
    /// Why the search ended.
    pub ending: Ending,
}

/// A value that was the best so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    /// The moves made until then.
    pub moves: u64,
    /// The value.
    pub value: Cost,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The value met the lower bound.
    Proved,
    /// It had long stopped improving.
    Settled,
    /// It had made the moves allowed.
    OutOfMoves,
    /// It had taken the time allowed.
    OutOfTime,
    /// The caller's flag was raised.
    Stopped,
}

impl Ending {
    /// Every ending.
    pub const ALL: &[Self] =
        &[Self::Proved, Self::Settled, Self::OutOfMoves, Self::OutOfTime, Self::Stopped];

    /// The name that files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Settled => "settled",
            Self::OutOfMoves => "moves",
            Self::OutOfTime => "time",
            Self::Stopped => "stopped",
        }
    }
}

/// How a search stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The best value so far.
    pub value: Cost,
    /// The best bound so far.
    pub lower_bound: Cost,
    /// The moves made.
    pub moves: u64,
    /// The time taken.
    pub elapsed: Duration,
    /// The part of the allowed effort that is spent, from 0 to 1.
    pub spent: f64,
}

impl Solution {
    /// A finished schedule as it stands, with no move made, and a bound that is quick to find.
    pub fn new(problem: &Problem, objective: Objective, table: Table) -> Self {
        let value = objective.value(problem, &table);
        Self {
            table,
            objective,
            value,
            lower_bound: objective.quick_bound(problem),
            sampled: value,
            moves: 0,
            records: vec![Record { moves: 0, value }],
            ending: Ending::OutOfMoves,
        }
    }

    /// Whether it is proved that no schedule is better.
    pub fn is_optimal(&self) -> bool {
        self.value <= self.lower_bound
    }

    /// Notes a better value.
    pub(crate) fn improve(&mut self, record: Record) {
        // A new record replaces the last one unless that is 2% further on than the one before,
        // which keeps them to some hundreds however long the search.
        if let [.., before, last] = self.records[..]
            && last.moves - before.moves <= before.moves / 50
        {
            self.records.pop();
        }
        self.records.push(record);
        self.value = record.value;
    }
}
