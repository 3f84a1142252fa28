//! Rule (a): the ready list, in the order that the random stream specifies.

use super::{Layout, NodeId, Queue, Ready, Shop, Stream};

pub(super) struct List {
    ready: Vec<Ready>,
    /// Where the node last selected stands in `ready`.
    selected: usize,
    /// Where each ready node stands. Kept only if another rule selects too.
    places: Vec<u32>,
    /// The place of the node last retired, which is filled once its successors have been pushed.
    gap: Option<usize>,
}

impl List {
    pub(super) fn new(layout: &Layout<'_>) -> Self {
        let placed = if layout.is_purely_random() { 0 } else { layout.nodes.len() };
        Self { ready: Vec::new(), selected: 0, places: vec![0; placed], gap: None }
    }

    #[inline(always)]
    fn close_gap(&mut self) {
        let Some(gap) = self.gap.take() else { return };
        let last = self.ready[self.ready.len() - 1].node;
        self.ready.swap_remove(gap);
        if let Some(place) = self.places.get_mut(last.index()) {
            *place = gap as u32;
        }
    }
}

impl Queue for List {
    #[inline(always)]
    fn push(&mut self, _: &Shop<'_>, ready: Ready) {
        if let Some(place) = self.places.get_mut(ready.node.index()) {
            *place = self.ready.len() as u32;
        }
        self.ready.push(ready);
    }

    #[inline(always)]
    fn select(&mut self, _: &Shop<'_>, stream: &mut Stream) -> Ready {
        self.close_gap();
        self.selected = stream.below(self.ready.len());
        self.ready[self.selected]
    }

    #[inline(always)]
    fn retire(&mut self, _: &Shop<'_>, node: NodeId, _: usize) {
        self.close_gap();
        self.gap = Some(self.places.get(node.index()).map_or(self.selected, |&at| at as usize));
    }

    fn clear(&mut self) {
        self.close_gap();
    }
}
