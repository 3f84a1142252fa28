//! The pieces of work that threads are given. What comes of one depends on nothing but the task.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use heller::Stream;

use crate::improve::{Allowance, Found, improve};
use crate::proof::{Proof, aim_at_bound, narrow_gap};
use crate::schedule::{Schedule, Sequence};
use crate::shop::{Shop, Ticks};
use crate::{pool, window};

pub(crate) enum Task {
    /// Improve the schedule that lies between two, which may be the same one, so many nodes at a time.
    Improve { parents: [Arc<Sequence>; 2], moves: u64, bound: Ticks, window: usize, random: Stream },
    /// Try to close the gap between the bound and the cost of the best, with or without branching.
    Prove { best: Arc<Sequence>, gap: [Ticks; 2], work: u64, branches: bool },
}

pub(crate) enum Outcome {
    Improved(Found),
    Proved(Proof),
}

impl Task {
    pub(crate) fn run(self, shop: &Shop, halt: &AtomicBool) -> Outcome {
        match self {
            Self::Improve { parents: [from, to], moves, bound, window, mut random } => {
                let start = match Arc::ptr_eq(&from, &to) {
                    true => Sequence::clone(&from),
                    false => pool::between(&from, &to, &mut random),
                };
                let (start, allowance) =
                    (Schedule::new(shop, start), Allowance { moves, bound, halt });
                Outcome::Improved(match window < shop.nodes() {
                    true => window::sweep(start, window, allowance, &mut random),
                    false => improve(start, allowance, &mut random),
                })
            }
            Self::Prove { best, gap, work, branches } => {
                let prove = if branches { narrow_gap } else { aim_at_bound };
                Outcome::Proved(prove(shop, &best, gap, work, halt))
            }
        }
    }
}
