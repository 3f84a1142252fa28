//! Nodes in eight bytes each, for the methods that follow first come, first served in scalar code.

use super::layout::{END, Layout};
use super::zeroed;

/// Nodes are numbered in 16 bits, so indexing this many needs no check.
pub(super) const REACH: usize = 1 << 16;

/// In place of a node: there is none.
pub(super) const NONE: u16 = u16::MAX;

/// Taking one of many tied nodes moves the rest, so there must not be too many.
pub(super) const MAX_TIED: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub(super) time: u32,
    pub(super) machine: u16,
    /// Its lone successor, or else [`NONE`] or a mark of the method's own.
    pub(super) next: u16,
}

pub(super) type Nodes = [Node; REACH];

/// The table of a problem whose numbers fit. `next` sees each node that has any successor.
pub(super) fn nodes(layout: &Layout<'_>, next: impl Fn(usize, u32) -> u16) -> Box<Nodes> {
    let mut nodes: Box<Nodes> = zeroed();
    for (id, (node, wide)) in nodes.iter_mut().zip(&layout.nodes).enumerate() {
        let next = if wide.next == END { NONE } else { next(id, wide.next) };
        *node = Node { time: wide.time as u32, machine: wide.machine as u16, next };
    }
    nodes
}
