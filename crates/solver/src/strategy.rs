//! What to try next, given what has been found. It sees outcomes in an order fixed in advance, so
//! its course does not depend on which thread finishes first.

use std::sync::Arc;

use heller::Stream;

use crate::effort::Effort;
use crate::pool::Pool;
use crate::schedule::Sequence;
use crate::shop::{Shop, Ticks};
use crate::task::{Outcome, Task};
use crate::window::Sizes;
use crate::{Cost, Record, Solution};

/// Beyond this many nodes, branching gets nowhere.
const LARGEST_BRANCHED: usize = 2500;

/// Up to this many nodes a proof often succeeds, and is worth as much effort as a stalled search.
const SMALL: usize = 150;

pub(crate) struct Strategy<'a> {
    shop: &'a Shop,
    effort: &'a Effort,
    /// The record of the search. Its table is not kept up to date; `best` is.
    pub(crate) solution: Solution,
    pub(crate) best: Arc<Sequence>,
    /// The cost of `best` and the bound, in the shop's own ticks.
    cost: Ticks,
    bound: Ticks,
    /// Samples that have not yet been improved, last first.
    starts: Vec<Arc<Sequence>>,
    pool: Pool,
    /// For a shop that is improved a window at a time.
    sizes: Option<Sizes>,
    seed: u64,
    tasks: u64,
    moves_handed_out: u64,
    /// After how many moves a proof is next tried, if ever.
    next_proof: Option<u64>,
}

impl<'a> Strategy<'a> {
    /// `starts` begins with the sequence of `solution`, which costs `cost`.
    pub(crate) fn new(
        shop: &'a Shop,
        effort: &'a Effort,
        solution: Solution,
        (starts, cost): (Vec<Sequence>, Ticks),
        seed: u64,
        proves: bool,
    ) -> Self {
        let starts: Vec<_> = starts.into_iter().rev().map(Arc::new).collect();
        let is_exact = shop.rounding == 0;
        Self {
            best: Arc::clone(&starts[starts.len() - 1]),
            bound: (solution.lower_bound.ticks() >> shop.rounding) as Ticks,
            pool: Pool::new(starts.len()),
            next_proof: (proves && is_exact).then_some(0),
            sizes: effort.sweeps().then(|| Sizes::new(shop.nodes())),
            tasks: 0,
            moves_handed_out: 0,
            shop,
            effort,
            solution,
            cost,
            starts,
            seed,
        }
    }

    /// The next improvement, unless all the moves have been handed out.
    pub(crate) fn next_improvement(&mut self) -> Option<Task> {
        let left = Some(self.effort.moves_left(self.moves_handed_out)).filter(|&left| left > 0)?;
        self.tasks += 1;
        // Numbering down from the top keeps these streams apart from the samples'.
        let mut random = Stream::new(self.seed, Stream::SAMPLES.wrapping_sub(self.tasks));
        let window =
            self.sizes.as_mut().map_or(self.shop.nodes(), |sizes| sizes.choose(&mut random));
        let moves = self.effort.task_moves(window).min(left);
        self.moves_handed_out += moves;
        let alone = |sequence: Arc<Sequence>| [Arc::clone(&sequence), sequence];
        let parents = (self.starts.pop().map(alone))
            .or_else(|| self.pool.pair(&mut random))
            .unwrap_or_else(|| alone(Arc::clone(&self.best)));
        Some(Task::Improve { parents, moves, bound: self.bound, window, random })
    }

    /// A proof, if one is due, and how many improvements may be taken in while it runs. The first
    /// does not branch, and the others are due each time that the moves have doubled.
    pub(crate) fn next_proof(&mut self) -> Option<(Task, u64)> {
        let (moves, nodes) = (self.solution.moves, self.shop.nodes());
        self.next_proof.filter(|&due| due <= moves)?;
        self.next_proof = (nodes <= LARGEST_BRANCHED).then_some((2 * moves).max(1));
        let stalled = if nodes <= SMALL { moves - self.last_record() } else { 0 };
        // In moves, each of which takes about as long as visiting half the nodes.
        let worth = moves / 40 + stalled / 2;
        let branches = moves > 0;
        let work = match branches {
            true => worth.saturating_mul(nodes.max(50) as u64) / 2,
            false => self.effort.first_proof_work(),
        };
        let (best, gap) = (Arc::clone(&self.best), [self.bound, self.cost]);
        Some((Task::Prove { best, gap, work, branches }, worth / self.effort.task_moves(nodes)))
    }

    /// Takes in the outcome of a task, when this part of the effort is `spent`.
    pub(crate) fn learn(&mut self, outcome: Outcome, spent: f64) {
        let moves = self.solution.moves;
        let (sequence, cost, records) = match outcome {
            Outcome::Improved(found) => {
                self.solution.moves += found.moves;
                self.sizes.iter_mut().for_each(|sizes| sizes.learn(&found));
                (found.sequence, found.cost, found.records)
            }
            Outcome::Proved(proof) => {
                self.bound = self.bound.max(proof.bound);
                self.solution.lower_bound = Cost::new(self.bound.into());
                let Some((sequence, cost)) = proof.better else { return };
                (sequence, cost, vec![(0, cost)])
            }
        };
        let sequence = Arc::new(sequence);
        if cost < self.cost {
            for (after, cost) in records.into_iter().filter(|&(_, cost)| cost < self.cost) {
                // A rounded cost is no schedule's true value.
                if self.shop.rounding == 0 {
                    let value = Cost::new(cost.into());
                    self.solution.improve(Record { moves: moves + after, value });
                }
            }
            (self.best, self.cost) = (Arc::clone(&sequence), cost);
        }
        self.pool.offer(self.shop, sequence, cost, spent);
    }

    /// Whether no task can find anything better.
    pub(crate) fn is_finished(&self) -> bool {
        self.cost <= self.bound
    }

    /// After how many moves the best was found.
    pub(crate) fn last_record(&self) -> u64 {
        self.solution.records.last().map_or(0, |record| record.moves)
    }
}
