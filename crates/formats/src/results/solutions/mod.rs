//! The results of `solve`: the best schedule of one search, or of several.

mod read;
mod write;

use heller::Problem;
use sched704_solver::{Cost, Ending, Solution};

pub(super) use read::StoredSolution;

/// The best schedule of one or more searches of a problem. It serializes as the JSON of `solve`,
/// which holds the problem too, so that searches merge without its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions {
    pub(super) name: String,
    pub(super) problem: Problem,
    /// That of the first run, but with the best lower bound of any.
    pub(super) best: Solution,
    /// At least one, the best first, and none twice.
    pub(super) runs: Vec<Run>,
}

/// What is kept of every search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    value: Cost,
    seed: u64,
    moves: u64,
    ending: Ending,
}

impl Run {
    fn of(solution: &Solution, seed: u64) -> Self {
        let &Solution { value, moves, ending, .. } = solution;
        Self { value, seed, moves, ending }
    }

    /// Ties are broken, so that the order of the files does not matter.
    fn rank(&self) -> (Cost, u64, u64, &'static str) {
        (self.value, self.seed, self.moves, self.ending.name())
    }
}

impl Solutions {
    /// The result of one search, with this seed, of the problem called `name`.
    pub fn new(name: &str, problem: Problem, seed: u64, solution: Solution) -> Self {
        Self { name: name.into(), problem, runs: vec![Run::of(&solution, seed)], best: solution }
    }

    /// What the problem is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// What the best search found, with the best lower bound of any.
    pub fn best(&self) -> &Solution {
        &self.best
    }

    /// A sentence on which search that was.
    pub fn origin(&self) -> String {
        match (self.runs.len(), self.runs[0].seed) {
            (1, seed) => format!("One search, with seed {seed}."),
            (count, seed) => format!("The best of {count} searches, which had seed {seed}."),
        }
    }

    /// Takes in other searches of the same problem. The error goes after their file's name.
    pub(super) fn absorb(&mut self, other: Solution, runs: Vec<Run>) -> Result<(), String> {
        let lower_bound = self.best.lower_bound.max(other.lower_bound);
        let value = self.best.value.min(other.value);
        if value < lower_bound {
            let [value, bound] = [value, lower_bound].map(|cost| cost.show(self.problem.scale()));
            return Err(format!(
                "contradicts the files before it: one has a schedule of {value}, and another a \
                 lower bound of {bound}; run that search again"
            ));
        }
        if runs[0].rank() < self.runs[0].rank() {
            self.best = other;
        }
        self.best.lower_bound = lower_bound;
        self.runs.extend(runs);
        self.runs.sort_by_key(Run::rank);
        self.runs.dedup();
        Ok(())
    }
}
