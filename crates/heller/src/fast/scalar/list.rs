//! Rule (a): the ready list, in the order that the random stream specifies.

use super::{Draws, Queue, Shop};
use crate::fast::layout::{Layout, Ready};

pub(super) struct List {
    ready: Vec<Ready>,
    /// Where each ready node stands in `ready`.
    places: Vec<u32>,
}

impl List {
    pub(super) fn new(layout: &Layout<'_>) -> Self {
        Self { ready: Vec::new(), places: vec![0; layout.nodes.len()] }
    }
}

impl Queue for List {
    #[inline]
    fn push(&mut self, _: &Shop<'_>, ready: Ready) {
        self.places[ready.node as usize] = self.ready.len() as u32;
        self.ready.push(ready);
    }

    #[inline]
    fn select(&mut self, _: &Shop<'_>, draws: &mut Draws) -> Ready {
        self.ready[draws.below(self.ready.len())]
    }

    #[inline]
    fn retire(&mut self, _: &Shop<'_>, node: u32) {
        let place = self.places[node as usize];
        self.ready.swap_remove(place as usize);
        if let Some(moved) = self.ready.get(place as usize) {
            self.places[moved.node as usize] = place;
        }
    }
}
