//! Rule (a) alone on plain chains: the ready list itself is held in rows.

use super::narrow::{Chains, LAST, Narrow};
use super::streams::Streams;
use super::{Batch, rows};
use crate::fast::vector::{Row, Vector};

pub(super) struct Random<'a> {
    narrow: &'a Narrow,
    chains: &'a Chains,
    /// The node and its Q6, for each place in the ready list.
    nodes: Vec<Row>,
    q6s: Vec<Row>,
    /// When each machine finishes its last node.
    free: Vec<Row>,
}

impl<'a> Random<'a> {
    pub(super) fn new(narrow: &'a Narrow, chains: &'a Chains) -> Self {
        let rows = |count| vec![Row::default(); count];
        let places = chains.firsts.len();
        Self { narrow, chains, nodes: rows(places), q6s: rows(places), free: rows(narrow.machines) }
    }
}

impl Batch for Random<'_> {
    #[inline(always)]
    fn schedule<V: Vector>(&mut self, mut streams: Streams<V>) -> V {
        let Self { narrow, chains, nodes, q6s, free } = self;
        for (place, &source) in narrow.sources.iter().enumerate() {
            nodes[place] = Row::of(chains.firsts[place]);
            q6s[place] = Row::of(narrow.nodes[usize::from(source)].release);
        }
        free.fill(Row::of(0));
        let (mut nodes, mut q6s, free) = (&mut nodes[..], &mut q6s[..], &mut free[..]);
        let (one, ceiling) = (V::splat(1), V::splat(narrow.ceiling));
        let mut length = V::splat(nodes.len() as u16);

        for _ in 0..narrow.nodes.len() {
            let place = streams.below(length);
            let [node, q6] = rows::read([nodes, q6s], place);
            let (tag, time) = node.look_up(&chains.steps);
            let machine = tag.and(V::splat(LAST - 1));
            let [idle_from] = rows::read([free], machine);
            let finish = q6.max(idle_from).add(time).min(ceiling);
            rows::write([free], machine, [finish]);

            // The successor takes the node's place, or if there is none the last in the list does.
            let mut heir = [node.add(one), finish];
            let ended = !tag.equals(machine);
            if V::any(ended) {
                length = length.sub(one.only(ended));
                let [last, its_q6] = rows::read([nodes, q6s], length);
                heir = [V::select(ended, last, heir[0]), V::select(ended, its_q6, heir[1])];
                let longest =
                    nodes.len() - usize::from(!V::any(length.equals(V::splat(nodes.len() as u16))));
                (nodes, q6s) = (&mut nodes[..longest], &mut q6s[..longest]);
            }
            rows::write([nodes, q6s], place, heir);
        }
        rows::greatest(free)
    }
}
