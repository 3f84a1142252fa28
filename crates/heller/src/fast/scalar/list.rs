//! Rule (a): the ready list, in the order that the random stream specifies.

use super::{Draws, Queue, Shop};
use crate::fast::layout::{Layout, Ready};

pub(super) struct List {
    ready: Vec<Ready>,
    /// Where the node last selected stands in `ready`.
    selected: usize,
    /// Where each ready node stands. Kept only if another rule selects too.
    places: Vec<u32>,
}

impl List {
    pub(super) fn new(layout: &Layout<'_>) -> Self {
        let placed = if layout.is_purely_random() { 0 } else { layout.nodes.len() };
        Self { ready: Vec::new(), selected: 0, places: vec![0; placed] }
    }
}

impl Queue for List {
    #[inline]
    fn push(&mut self, _: &Shop<'_>, ready: Ready) {
        if let Some(place) = self.places.get_mut(ready.node as usize) {
            *place = self.ready.len() as u32;
        }
        self.ready.push(ready);
    }

    #[inline]
    fn select(&mut self, _: &Shop<'_>, draws: &mut Draws) -> Ready {
        self.selected = draws.below(self.ready.len());
        self.ready[self.selected]
    }

    #[inline]
    fn retire(&mut self, _: &Shop<'_>, node: u32) {
        let Some(&place) = self.places.get(node as usize) else {
            self.ready.swap_remove(self.selected);
            return;
        };
        self.ready.swap_remove(place as usize);
        if let Some(moved) = self.ready.get(place as usize) {
            self.places[moved.node as usize] = place;
        }
    }
}
