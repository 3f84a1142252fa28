//! The fast engine, which gives the same results as stepping.
//!
//! The first time that control reaches a word, it is decoded, and a *handler* is chosen that
//! performs it, if possible as a pair with the next. Each handler ends by calling the next, which
//! the compiler turns into a jump, so the AC and the counters never leave the host's registers.
//! Whatever is rare (halts, input and output, trapping mode) is declined, and left to be stepped.
//!
//! Each of these modules uses only those above it:
//!
//! - [`context`] holds the registers, and keeps what has been decoded true to core.
//! - [`operations`] does the work of each instruction.
//! - [`handlers`] makes handlers of operations, and says which pairs have one.
//! - [`decode`] chooses the handler for an address.

mod context;
mod decode;
mod handlers;
mod location;
mod meter;
mod operations;

use std::fmt;

use crate::Address;
use crate::cpu::Registers;
use crate::storage::Core;
use context::{Context, Cpu};
use meter::Meter;

/// The most instructions in one chain of handlers. Without optimisation their calls do not become
/// jumps, and this is what bounds the stack.
const LONGEST_CHAIN: u64 = if cfg!(debug_assertions) { 128 } else { 2048 };

/// A pair that has begun runs to its end, so the last instructions of a run are left to be stepped.
const MARGIN: u64 = 2;

/// A machine's decoded program, made on first use.
///
/// It is only a cache, so it is no part of a machine's identity, and a clone starts without it.
#[derive(Default)]
pub(crate) struct Engine(Option<Box<Context>>);

impl Engine {
    /// Runs up to `limit` instructions, and returns how many, and their cycles. The next is to be
    /// stepped.
    pub(crate) fn run(
        &mut self,
        core: &mut Core,
        registers: &mut Registers,
        pc: &mut Address,
        limit: u64,
    ) -> (u64, u64) {
        if registers.trap_mode || limit < MARGIN {
            return (0, 0);
        }
        let context = self.0.get_or_insert_with(|| Context::new(core.size(), decode::handler));
        context.take_over(*registers, *pc);
        let (mut left, mut cycles, mut declined) = (limit, 0, false);
        while left >= MARGIN && !declined {
            let start = Meter::granting(left.min(LONGEST_CHAIN) - MARGIN);
            let (pc, ac, _) = context.exit;
            Cpu { context, cells: core.cells(), ac, meter: start }.continue_at(pc);
            let (.., end) = context.exit;
            left -= end.instructions_since(start);
            cycles += end.cycles();
            declined = !end.is_spent();
        }
        (*registers, *pc) = context.hand_back();
        (limit - left, cycles)
    }

    /// To be told whenever a word changes other than by a handler's doing.
    pub(crate) fn forget(&mut self, address: Address) {
        if let Some(context) = &mut self.0 {
            context.code.forget(address.into());
        }
    }
}

impl Clone for Engine {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Engine {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Engine {}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
