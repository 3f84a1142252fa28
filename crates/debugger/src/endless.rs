//! Noticing a loop that can never end, so that `continue` comes back from it.

use ibm704::{Address, Form, Machine, Op};

use crate::place::Place;
use crate::step::{Registers, Step};

/// Brent's method: each state is compared with a remembered one, which is renewed ever more rarely.
#[derive(Default)]
pub(crate) struct LoopFinder {
    /// Forgotten as soon as core or a device may have changed.
    remembered: Option<(Address, Registers)>,
    steps: u64,
}

impl LoopFinder {
    /// Whether this step has brought the machine back to a state that it was in before.
    pub(crate) fn has_come_round(&mut self, step: &Step, machine: &Machine) -> bool {
        let state = Some((machine.pc(), step.after));
        if self.remembered.is_some() && leaves_a_mark(step) {
            self.remembered = None;
        }
        if self.remembered == state {
            return true;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.remembered = state;
        }
        false
    }
}

fn leaves_a_mark(step: &Step) -> bool {
    let uses_device = Op::of(step.word).is_some_and(|op| match op {
        Op::Cpy | Op::Cad | Op::Lda => true,
        // The lights and switches, and all below them, are the processor's own but for two tests.
        Op::Pse | Op::Mse => {
            let unit = step.word.address().get();
            step.word.tag() != 0 || unit > 0o166 || op == Op::Mse && matches!(unit, 0o11 | 0o12)
        }
        _ => op.form() == Form::Unit,
    });
    uses_device || step.changes().any(|(place, ..)| matches!(place, Place::Core(_)))
}
