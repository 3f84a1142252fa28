//! Telling a row of totals from a node.

use crate::read::syntax::number::Decimal;

/// The times so far, in all and since the last total. Floating point serves, as no time comes of it.
#[derive(Default)]
pub(super) struct RunningSum {
    all: f64,
    group: f64,
}

impl RunningSum {
    pub(super) fn add(&mut self, time: Decimal) {
        self.all += time.approximately();
        self.group += time.approximately();
    }

    pub(super) fn start_group(&mut self) {
        self.group = 0.0;
    }

    /// Whether a time could be the total or the subtotal of the rows above it.
    pub(super) fn is_about(&self, time: Decimal) -> bool {
        [self.all, self.group].iter().any(|sum| (time.approximately() - sum).abs() < sum * 1e-9)
    }
}
