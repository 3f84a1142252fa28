//! Any orderings. Vectors select; then short loops carry out the other steps a lane at a time.
//! Those loops count where a single sample would branch, since its branches cannot be foreseen.

use super::board::Board;
use super::problem::{EMPTY, LaneProblem};
use super::streams::Streams;
use super::{Batch, rows};
use crate::fast::vector::{LANES, Row, Vector};

/// A lane's node that may start no earlier than `q6`.
#[derive(Clone, Copy, Default)]
#[repr(align(8))]
struct Call {
    lane: u16,
    node: u16,
    q6: u16,
}

pub(super) struct Branching<'a> {
    problem: &'a LaneProblem,
    board: Board,
    /// When each machine finishes its last node, and that node's family, or [`EMPTY`].
    free: Vec<Row>,
    families: Vec<Row>,
    /// Each node's Q3 and Q6. Kept if the orderings branch.
    waits: Vec<[Row; 2]>,
    /// The successors of the nodes just placed, at the front.
    calls: Vec<Call>,
    /// Of the node just placed in each lane: its machine, its finish, and its place in the list.
    machine: Row,
    finish: Row,
    place: Row,
}

impl<'a> Branching<'a> {
    pub(super) fn new(problem: &'a LaneProblem) -> Self {
        let widest = problem.nodes.iter().map(|node| usize::from(node.successors)).max();
        let waiting = if problem.has_branches { problem.nodes.len() } else { 0 };
        Self {
            problem,
            board: Board::new(problem),
            free: vec![Row::default(); problem.machines],
            families: vec![Row::default(); problem.machines],
            waits: vec![Default::default(); waiting],
            calls: vec![Call::default(); LANES * widest.unwrap_or(0) + 2],
            machine: Row::default(),
            finish: Row::default(),
            place: Row::default(),
        }
    }

    /// Steps (iii) to (v). Gives the number of calls.
    #[inline(never)]
    fn place(&mut self, tracks: &Row) -> usize {
        let Self { problem, board, free, families, calls, .. } = self;
        let (nodes, starts) = (&board.nodes[..], &mut board.starts[..]);
        let (free, calls, mut called) = (&mut free[..], &mut calls[..], 0);
        for lane in 0..LANES {
            let track = usize::from(tracks[lane]);
            let node = &problem.nodes[usize::from(nodes[track][lane])];
            let machine = usize::from(node.machine);
            let start = std::mem::replace(&mut starts[track][lane], EMPTY).max(free[machine][lane]);
            let mut time = node.time;
            if problem.has_setups {
                time =
                    node.time_after(std::mem::replace(&mut families[machine][lane], node.family));
            }
            let finish = (start + time).min(problem.ceiling);
            free[machine][lane] = finish;
            (self.machine[lane], self.finish[lane]) = (node.machine, finish);

            // Two calls are always written, and then only the true ones counted.
            let (first, count) = (usize::from(node.first_successor), usize::from(node.successors));
            let call = |nth: usize| Call {
                lane: lane as u16,
                node: problem.successors[first + nth],
                q6: finish,
            };
            calls[called..called + 2].copy_from_slice(&[call(0), call(1)]);
            for nth in 2..count {
                std::hint::cold_path();
                calls[called + nth] = call(nth);
            }
            called += count;
        }
        called
    }

    /// Step (vi). Keeps the calls whose nodes become ready, and gives their number.
    #[inline(never)]
    fn wake(&mut self, called: usize) -> usize {
        let (calls, waits, mut woken) = (&mut self.calls[..called], &mut self.waits[..], 0);
        for nth in 0..called {
            let call = calls[nth];
            let ([q3, q6], lane) = (&mut waits[usize::from(call.node)], usize::from(call.lane));
            (q3[lane], q6[lane]) = (q3[lane] - 1, q6[lane].max(call.q6));
            calls[woken] = Call { q6: q6[lane], ..call };
            woken += usize::from(q3[lane] == 0);
        }
        woken
    }

    /// Puts the nodes that have become ready on the board.
    #[inline(never)]
    fn enter(&mut self, woken: usize) {
        let Self { problem, board, .. } = self;
        let (keeps_list, watches_machines) = (problem.keeps_list(), problem.watches_machines());
        for call in &self.calls[..woken] {
            let (node, lane) = (&problem.nodes[usize::from(call.node)], usize::from(call.lane));
            let (track, mut start) = (usize::from(node.track), call.q6);
            if watches_machines {
                start = start.max(self.free[usize::from(node.machine)][lane]);
                (board.machines[track][lane], board.times[track][lane]) = (node.machine, node.time);
                if problem.watches_setups() {
                    let [family, time, setup] = &mut board.setups[track];
                    (family[lane], time[lane], setup[lane]) = (node.family, node.time, node.setup);
                    board.times[track][lane] =
                        node.time_after(self.families[usize::from(node.machine)][lane]);
                }
            }
            (board.nodes[track][lane], board.starts[track][lane]) = (call.node, start);
            if problem.prefers {
                board.ranks[track][lane] = node.rank;
            }
            if keeps_list {
                board.places[track][lane] = board.length[lane];
                board.length[lane] += 1;
            }
        }
    }

    /// Takes the selected nodes out of the ready list, leaving gaps.
    fn unlist(&mut self, tracks: &Row) {
        for lane in 0..LANES {
            let row = &mut self.board.places[usize::from(tracks[lane])];
            self.place[lane] = std::mem::replace(&mut row[lane], EMPTY);
        }
    }
}

impl Batch for Branching<'_> {
    #[inline(always)]
    fn schedule<V: Vector>(&mut self, mut streams: Streams<V>) -> V {
        let problem = self.problem;
        self.board.begin(problem);
        self.free.fill(Row::of(0));
        self.families.fill(Row::of(EMPTY));
        for (wait, node) in self.waits.iter_mut().zip(&problem.nodes) {
            *wait = [Row::of(node.predecessors), Row::of(node.release)];
        }

        for _ in 0..problem.nodes.len() {
            let tracks = self.board.select(problem, &mut streams).row();
            if problem.keeps_list() {
                self.unlist(&tracks);
            }
            let called = self.place(&tracks);
            let woken = if problem.has_branches { self.wake(called) } else { called };
            self.enter(woken);
            if problem.watches_machines() {
                self.board.occupy(V::load(&self.machine), V::load(&self.finish));
            }
            if problem.watches_setups() {
                let machine = V::load(&self.machine);
                self.board.change_over(machine, rows::read(&self.families, machine));
            }
            if problem.keeps_list() {
                self.board.close_gap(V::load(&self.place));
            }
        }
        rows::greatest(&self.free)
    }
}
