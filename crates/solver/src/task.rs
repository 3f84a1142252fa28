//! The pieces of work that threads are given. What comes of one depends on nothing but the task.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use heller::Stream;

use crate::improve::{Allowance, Found, improve};
use crate::proof::{Proof, narrow_gap};
use crate::schedule::Sequence;
use crate::shop::{Shop, Ticks};
use crate::{pool, window};

pub(crate) enum Task {
    /// Improve the schedule that lies between two, which may be the same one.
    Improve { parents: [Arc<Sequence>; 2], moves: u64, bound: Ticks, sweeps: bool, random: Stream },
    /// Try to close the gap between the bound and the cost of the best.
    Prove { best: Arc<Sequence>, gap: [Ticks; 2], work: u64 },
}

pub(crate) enum Outcome {
    Improved(Found),
    Proved(Proof),
}

impl Task {
    pub(crate) fn run(self, shop: &Shop, halt: &AtomicBool) -> Outcome {
        match self {
            Self::Improve { parents: [from, to], moves, bound, sweeps, mut random } => {
                let start = match Arc::ptr_eq(&from, &to) {
                    true => Sequence::clone(&from),
                    false => pool::between(&from, &to, &mut random),
                };
                let search = if sweeps { window::sweep } else { improve };
                Outcome::Improved(search(
                    shop,
                    start,
                    Allowance { moves, bound, halt },
                    &mut random,
                ))
            }
            Self::Prove { best, gap, work } => {
                Outcome::Proved(narrow_gap(shop, &best.order, gap, work, halt))
            }
        }
    }
}
