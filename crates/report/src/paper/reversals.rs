//! The paper's closing guess: that "reversals of operations rarely (if at all) produce schedules
//! whose times are smaller than the 'first come, first serve' minimum".

use heller::stats::{Claim, Finding, Run};
use heller::{Plan, Problem, Table, Time};
use sched704_solver::Search;

use crate::words::grouped;

/// One reversal helps "rarely" if no more than one in this many does.
pub(super) const RARELY: usize = 20;
/// The moves that stand for many reversals.
pub(super) const MOVES: u64 = 20_000;
/// A reversal or a move costs a pass over the nodes, so a large problem gets only as many of each
/// as pass over this many nodes in all.
const NODES_FOR_ONE: usize = 5_000_000;
const NODES_FOR_MANY: u64 = 100_000_000;

/// What reversals make of the least schedule that was sampled at p = 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reversals {
    /// That schedule's time.
    pub first_come: Time,
    /// How many feasible schedules were made from it by reversing two neighbours on a machine.
    pub tried: usize,
    /// How many of them are shorter.
    pub shorter: usize,
    /// The least time after at most one reversal.
    pub after_one: Time,
    /// The least time that the solver reached from it.
    pub after_many: Time,
    /// The moves that the solver made.
    pub moves: u64,
    /// Whether the solver proved its time to be the least possible.
    pub optimal: bool,
    /// The findings on one reversal, and on many.
    pub findings: Vec<Finding>,
}

impl Reversals {
    /// `run` is the samples at p = 1 of this plan.
    pub(super) fn of(problem: &Problem, plan: &Plan, run: &Run) -> Self {
        let best = run.tally().best().expect("a run has a sample");
        let start = heller::schedule(problem, &plan.with_bias(run.bias()), best.sample);
        let times = after_each_reversal(problem, &start);
        let (first_come, tried) = (best.time, times.len());
        let shorter = times.iter().filter(|&&time| time < first_come).count();
        let after_one = times.into_iter().fold(first_come, Time::min);

        let allowed = MOVES.min(NODES_FOR_MANY / problem.nodes().len() as u64);
        let search = Search::new(problem).start(Some(&start)).reversals_only();
        let solution = search
            .seed(plan.seed)
            .moves(Some(allowed))
            .run()
            .expect("a sample is a feasible schedule");
        let (after_many, moves, optimal) =
            (solution.table.makespan(), solution.moves, solution.is_optimal());

        let [from, one, many] =
            [first_come, after_one, after_many].map(|time| problem.scale().show(time));
        let by_one = match shorter {
            0 => format!("none of {} shortens {from}", grouped(tried)),
            _ => format!(
                "{} of {} shorten {from}, at best to {one}",
                grouped(shorter),
                grouped(tried)
            ),
        };
        let proof = if optimal { ", the optimum" } else { "" };
        let by_many = if after_many < first_come {
            format!("{from} falls to {many}{proof}")
        } else {
            format!("it stays at {from}{proof}")
        };
        let findings = vec![
            run.finding(Claim::OneReversal, shorter * RARELY <= tried, by_one),
            run.finding(Claim::ManyReversals, after_many == first_come, by_many),
        ];
        Self { first_come, tried, shorter, after_one, after_many, moves, optimal, findings }
    }
}

/// The schedule time after each feasible reversal of two neighbours on a machine, or after an even
/// spread of them.
fn after_each_reversal(problem: &Problem, table: &Table) -> Vec<Time> {
    let placed = |node| (node, table.assignment(problem, node).machine);
    let sequence: Vec<_> =
        table.machine_orders(problem).into_iter().flatten().map(placed).collect();
    let pairs = (1..sequence.len()).filter(|&later| sequence[later - 1].1 == sequence[later].1);
    let stride = sequence.len().saturating_pow(2).div_ceil(NODES_FOR_ONE);
    let reversed = |later: usize| {
        let mut sequence = sequence.clone();
        sequence.swap(later - 1, later);
        Some(heller::check_assigned(problem, &sequence).ok()?.makespan())
    };
    pairs.step_by(stride).filter_map(reversed).collect()
}
