//! Any plan on a few plain chains, each of which is a track. Every step is done in vectors.

use super::board::Board;
use super::problem::{Chains, EMPTY, LAST, LaneProblem};
use super::streams::Streams;
use super::{Batch, rows};
use crate::Rule;
use crate::fast::vector::{Row, Vector};

pub(super) struct Chained<'a> {
    problem: &'a LaneProblem,
    chains: &'a Chains,
    board: Board,
    /// When each machine finishes its last node.
    free: Vec<Row>,
}

impl<'a> Chained<'a> {
    pub(super) fn new(problem: &'a LaneProblem, chains: &'a Chains) -> Self {
        let free = vec![Row::default(); problem.machines];
        Self { problem, chains, board: Board::new(problem), free }
    }
}

impl Batch for Chained<'_> {
    #[inline(always)]
    fn schedule<V: Vector>(&mut self, mut streams: Streams<V>) -> V {
        let Self { problem, chains, board, free } = self;
        board.begin(problem);
        free.fill(Row::of(0));
        let (empty, machine_bits) = (V::splat(EMPTY), V::splat(LAST - 1));

        for _ in 0..problem.nodes.len() {
            let track = board.select(problem, &mut streams);
            let (node, mut start) =
                (rows::read(&board.nodes, track), rows::read(&board.starts, track));
            let (tag, time) = node.look_up(&chains.steps);
            let machine = tag.and(machine_bits);
            if !problem.watches_machines() {
                start = start.max(rows::read(free, machine));
            }
            let finish = start.add(time).min(V::splat(problem.ceiling));
            rows::write(free, machine, finish);

            let (next, ended) = (node.add(V::splat(1)), !tag.equals(machine));
            let mut next_start = V::select(ended, empty, finish);
            if problem.watches_machines() {
                board.occupy(machine, finish);
                let (tag, time) = next.look_up(&chains.steps);
                let machine = tag.and(machine_bits);
                next_start = next_start.max(rows::read(free, machine));
                rows::write(&mut board.machines, track, machine);
                if problem.rule == Some(Rule::Active) {
                    rows::write(&mut board.times, track, time);
                }
            }
            rows::write(&mut board.nodes, track, next);
            rows::write(&mut board.starts, track, next_start);
            if problem.prefers {
                rows::write(&mut board.ranks, track, next.look_up(&chains.ranks).1);
            }
            if problem.keeps_list() && V::any(ended) {
                let place = rows::read(&board.places, track);
                rows::write(&mut board.places, track, V::select(ended, empty, place));
                board.close_gap(V::select(ended, place, empty));
            }
        }
        rows::greatest(free)
    }
}
