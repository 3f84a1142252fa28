//! Telling a row of totals from a node.

use super::number::Decimal;

/// Whether a cell is a label such as `Grand total:`.
pub(super) fn is_total(cell: &str) -> bool {
    let words = cell.split(|c: char| !c.is_alphanumeric());
    words.take(8).any(|word| {
        ["total", "totals", "subtotal", "sum", "summe", "gesamt"]
            .iter()
            .any(|total| word.eq_ignore_ascii_case(total))
    })
}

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
