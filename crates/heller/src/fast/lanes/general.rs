//! Any orderings. Vectors select; then short loops carry out the other steps a lane at a time.
//! Those loops count where a single sample would branch, since its branches cannot be foreseen.

use super::board::Board;
use super::narrow::{EMPTY, Narrow};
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

pub(super) struct General<'a> {
    narrow: &'a Narrow,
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

impl<'a> General<'a> {
    pub(super) fn new(narrow: &'a Narrow) -> Self {
        let widest = narrow.nodes.iter().map(|node| usize::from(node.successors)).max();
        let waiting = if narrow.has_branches { narrow.nodes.len() } else { 0 };
        Self {
            narrow,
            board: Board::new(narrow),
            free: vec![Row::default(); narrow.machines],
            families: vec![Row::default(); narrow.machines],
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
        let Self { narrow, board, free, families, calls, .. } = self;
        let (nodes, starts) = (&board.nodes[..], &mut board.starts[..]);
        let (free, calls, mut called) = (&mut free[..], &mut calls[..], 0);
        for lane in 0..LANES {
            let track = usize::from(tracks[lane]);
            let node = &narrow.nodes[usize::from(nodes[track][lane])];
            let machine = usize::from(node.machine);
            let start = std::mem::replace(&mut starts[track][lane], EMPTY).max(free[machine][lane]);
            let mut time = node.time;
            if narrow.has_setups {
                let before = std::mem::replace(&mut families[machine][lane], node.family);
                time += node.setup * u16::from((before != node.family) & (before != EMPTY));
            }
            let finish = (start + time).min(narrow.ceiling);
            free[machine][lane] = finish;
            (self.machine[lane], self.finish[lane]) = (node.machine, finish);

            // Two calls are always written, and then only the true ones counted.
            let (first, count) = (usize::from(node.first_successor), usize::from(node.successors));
            let call = |nth: usize| Call {
                lane: lane as u16,
                node: narrow.successors[first + nth],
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
        let Self { narrow, board, .. } = self;
        let (keeps_list, watches_machines) = (narrow.keeps_list(), narrow.watches_machines());
        for call in &self.calls[..woken] {
            let (node, lane) = (&narrow.nodes[usize::from(call.node)], usize::from(call.lane));
            let (track, mut start) = (usize::from(node.track), call.q6);
            if watches_machines {
                start = start.max(self.free[usize::from(node.machine)][lane]);
                (board.machines[track][lane], board.times[track][lane]) = (node.machine, node.time);
            }
            (board.nodes[track][lane], board.starts[track][lane]) = (call.node, start);
            if narrow.prefers {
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

impl Batch for General<'_> {
    #[inline(always)]
    fn schedule<V: Vector>(&mut self, mut streams: Streams<V>) -> V {
        let narrow = self.narrow;
        self.board.begin(narrow);
        self.free.fill(Row::of(0));
        self.families.fill(Row::of(EMPTY));
        for (wait, node) in self.waits.iter_mut().zip(&narrow.nodes) {
            *wait = [Row::of(node.predecessors), Row::of(node.release)];
        }

        for _ in 0..narrow.nodes.len() {
            let tracks = self.board.select(narrow, &mut streams).row();
            if narrow.keeps_list() {
                self.unlist(&tracks);
            }
            let called = self.place(&tracks);
            let woken = if narrow.has_branches { self.wake(called) } else { called };
            self.enter(woken);
            if narrow.watches_machines() {
                self.board.occupy(V::load(&self.machine), V::load(&self.finish));
            }
            if narrow.keeps_list() {
                self.board.close_gap(V::load(&self.place));
            }
        }
        rows::greatest(&self.free)
    }
}
