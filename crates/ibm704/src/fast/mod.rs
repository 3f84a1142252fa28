//! The fast engine, which gives the same results as stepping.
//!
//! The first time that control reaches a word, the word and a few after it are decoded, and a
//! *handler* is chosen that performs them as a group. Each handler ends by calling the next, which
//! the compiler turns into a jump, so the AC and the counters never leave the host's registers.
//! Whatever is rare (halts, input and output, trapping mode) is declined, and left to be stepped.
//!
//! - [`code`] keeps what has been decoded true to core as a program rewrites itself.
//! - [`operations`] does the work of each instruction.
//! - [`handlers`] strings operations into handlers.
//! - [`groups`] says which sequences of instructions have a handler.

mod code;
mod groups;
mod handlers;
mod location;
mod meter;
mod operations;

use std::fmt;

use crate::cell::Cell;
use crate::cpu::Registers;
use crate::storage::Cells;
use crate::{Accumulator, Address, CoreSize, Machine};
use code::Code;
use handlers::Handler;
use location::Location;
use meter::Meter;

/// The most instructions that one handler performs.
const LONGEST_GROUP: usize = 4;

/// The most instructions in one chain of handlers. Without optimisation their calls do not become
/// jumps, and this is what bounds the stack.
const LONGEST_CHAIN: u64 = if cfg!(debug_assertions) { 128 } else { 2048 };

/// What handlers share, beyond that which they pass each other in the host's registers.
// The order of fields puts those used most at short offsets. `new` starts them all as zeros.
#[repr(C)]
struct Context {
    /// The index registers, at 1, 2 and 4. Tag 0 reads entry 0, and writes entry 3.
    index: [u64; 5],
    /// The last address in core, which is also the mask for addresses and index registers.
    last: Location,
    mq: Cell,
    /// Bit P is set once the AC has overflowed, so an addition need not branch to record it.
    overflow: u64,
    /// Indicators, lights and switches. The other registers here are stale during a run.
    registers: Registers,
    /// What a chain of handlers leaves behind.
    exit: (Location, Cell, Meter),
    code: Code,
}

/// The processor as a handler has it.
struct Cpu<'a> {
    context: &'a mut Context,
    cells: &'a mut Cells,
    ac: Cell,
    meter: Meter,
}

impl Context {
    /// Builds the context where it will live.
    ///
    /// It is one block so that handlers reach all of it from one register, and without optimisation
    /// `Box::new` would pass that block through 1.5 MB of stack.
    #[cold]
    #[allow(unsafe_code)]
    fn new(size: CoreSize) -> Box<Self> {
        let mut context = Box::<Self>::new_zeroed();
        // SAFETY: `table` points at the handlers, within the allocation, and each is written. Every
        // other field is made of integers, `bool`s, and enums with a variant numbered 0, so all
        // zeros is a value of it.
        let mut context = unsafe {
            let table = (&raw mut (*context.as_mut_ptr()).code.handlers).cast::<Handler>();
            (0..code::SLOTS).for_each(|slot| table.add(slot).write(handlers::decode));
            context.assume_init()
        };
        context.last = Address::new(size.mask()).into();
        context
    }

    fn take_over(&mut self, registers: Registers, pc: Address) {
        let [a, b, c] = registers.index.map(u64::from);
        self.index = [0, a, b, 0, c];
        self.mq = Cell::of_word(registers.mq);
        self.overflow = if registers.ac_overflow { u64::MAX } else { 0 };
        self.registers = registers;
        self.exit = (pc.into(), Cell::of_accumulator(registers.ac), Meter::default());
    }

    fn hand_back(&self) -> (Registers, Address) {
        let (pc, ac, _) = self.exit;
        let registers = Registers {
            ac: ac.accumulator(),
            mq: self.mq.word(),
            index: [1, 2, 4].map(|tag| self.index[tag] as u16),
            ac_overflow: self.overflow & Accumulator::P != 0,
            ..self.registers
        };
        (registers, self.wrap(pc.bits()).address())
    }

    /// The address with as many of these bits as the machine has.
    #[inline(always)]
    fn wrap(&self, bits: u64) -> Location {
        self.last.masking(bits)
    }
}

/// A machine's decoded program, made on first use.
///
/// It is only a cache, so it is no part of a machine's identity, and a clone starts without it.
#[derive(Default)]
pub(crate) struct Engine(Option<Box<Context>>);

impl Engine {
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

impl Machine {
    /// Runs up to `limit` instructions, and returns how many. The next is to be stepped.
    pub(crate) fn run_fast(&mut self, limit: u64) -> u64 {
        // A group that has begun runs to its end, so the last few instructions cannot be risked.
        const MARGIN: u64 = LONGEST_GROUP as u64;
        if self.registers.trap_mode || limit < MARGIN {
            return 0;
        }
        let context = self.engine.0.get_or_insert_with(|| Context::new(self.core.size()));
        context.take_over(self.registers, self.pc);
        let (mut left, mut declined) = (limit, false);
        while left >= MARGIN && !declined {
            let start = Meter::granting(left.min(LONGEST_CHAIN) - MARGIN);
            let (pc, ac, _) = context.exit;
            Cpu { context, cells: self.core.cells(), ac, meter: start }.continue_at(pc);
            let (.., end) = context.exit;
            left -= end.instructions_since(start);
            self.cycles += end.cycles();
            declined = !end.is_spent();
        }
        (self.registers, self.pc) = context.hand_back();
        self.instructions += limit - left;
        limit - left
    }
}
