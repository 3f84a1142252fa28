//! What handlers work on: the registers, and the decoded instructions.
//!
//! `STA`, `STD` and `SXD` are the usual ways to modify an instruction. They write the decoded field
//! along with the word, so nothing has to be decoded again. After any other store into a decoded
//! word, it is forgotten. A word that this keeps happening to is from then on read afresh
//! each time that it runs, and storing into it costs nothing.

use std::hint::cold_path;

use super::location::Location;
use super::meter::Meter;
use crate::cell::Cell;
use crate::cpu::Registers;
use crate::storage::Cells;
use crate::{Accumulator, Address, CoreSize};

/// All of core, and enough after it that a handler needs no check to look ahead.
///
/// The odd size also keeps the tables' entries for one address in different sets of the cache.
const SLOTS: usize = CoreSize::K32.words() + 320;

/// Takes the instruction counter and the parts of a [`Cpu`], each in a register of the host.
pub(super) type Handler = fn(&mut Context, &mut Cells, Location, Cell, Meter);

/// The processor as a handler has it.
pub(super) struct Cpu<'a> {
    pub(super) context: &'a mut Context,
    pub(super) cells: &'a mut Cells,
    pub(super) ac: Cell,
    pub(super) meter: Meter,
}

/// What handlers share, beyond that which they pass each other in the host's registers.
// The order of fields puts those used most at short offsets. `new` starts them all as zeros.
#[repr(C)]
pub(super) struct Context {
    /// The index registers, by [`Register`].
    pub(super) index: [u64; 5],
    /// The last address in core, which is also the mask for addresses and index registers.
    pub(super) last: Location,
    pub(super) mq: Cell,
    /// Bit P is set once the AC has overflowed, so an addition need not branch to record it.
    pub(super) overflow: u64,
    /// Indicators, lights and switches. The rest is stale, except while an operation borrows it.
    pub(super) registers: Registers,
    /// What a chain of handlers leaves behind.
    pub(super) exit: (Location, Cell, Meter),
    pub(super) code: Code,
}

/// What has been decoded, by address.
#[repr(C)]
pub(super) struct Code {
    pub(super) guards: [Guard; SLOTS],
    pub(super) registers: [Register; SLOTS],
    pub(super) addresses: [Address; SLOTS],
    pub(super) decrements: [Address; SLOTS],
    pub(super) handlers: [Handler; SLOTS],
    /// How often the program has made the engine forget each word.
    pub(super) rewrites: [u8; SLOTS],
    /// The handler of a word that is not decoded.
    decoder: Handler,
}

/// Which stores would falsify what has been decoded from a word.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Guard {
    /// None, since nothing is decoded.
    Data = 0,
    /// Any but those into its address or decrement.
    TypeA,
    /// Any but those into its address: the decrement's bits hold the operation code.
    TypeB,
}

/// An entry of [`Context::index`]. Tag 0 reads `Zero`, and writes `Discard`.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Register {
    Zero = 0,
    A = 1,
    B = 2,
    Discard = 3,
    C = 4,
}

impl Cpu<'_> {
    /// Passes control on, unless the meter is spent.
    #[inline(always)]
    pub(super) fn continue_at(self, pc: Location) {
        if self.meter.is_spent() {
            cold_path();
            return self.call(leave, pc);
        }
        let handler = self.context.code.handlers[pc.index()];
        self.call(handler, pc);
    }

    #[inline(always)]
    pub(super) fn call(self, handler: Handler, pc: Location) {
        handler(self.context, self.cells, pc, self.ac, self.meter);
    }
}

/// The handler that ends the chain.
#[inline(never)]
pub(super) fn leave(context: &mut Context, _: &mut Cells, pc: Location, ac: Cell, meter: Meter) {
    context.exit = (pc, ac, meter);
}

impl Context {
    /// Builds the context where it will live.
    ///
    /// It is one block so that handlers reach all of it from one register, and without optimisation
    /// `Box::new` would pass that block through 1.5 MB of stack.
    #[cold]
    #[allow(unsafe_code)]
    pub(super) fn new(size: CoreSize, decoder: Handler) -> Box<Self> {
        let mut context = Box::<Self>::new_zeroed();
        // SAFETY: every handler is written, through pointers that stay within the allocation. Every
        // other field is made of integers, `bool`s, and enums with a variant numbered 0, so all
        // zeros is a value of it.
        let mut context = unsafe {
            let code = &raw mut (*context.as_mut_ptr()).code;
            let table = (&raw mut (*code).handlers).cast::<Handler>();
            (0..SLOTS).for_each(|slot| table.add(slot).write(decoder));
            (&raw mut (*code).decoder).write(decoder);
            context.assume_init()
        };
        context.last = Address::new(size.mask()).into();
        context
    }

    pub(super) fn take_over(&mut self, registers: Registers, pc: Address) {
        let [a, b, c] = registers.index.map(u64::from);
        self.index = [0, a, b, 0, c];
        self.mq = Cell::of_word(registers.mq);
        self.overflow = if registers.ac_overflow { u64::MAX } else { 0 };
        self.registers = registers;
        self.exit = (pc.into(), Cell::of_accumulator(registers.ac), Meter::default());
    }

    pub(super) fn hand_back(&self) -> (Registers, Address) {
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
    pub(super) fn wrap(&self, bits: u64) -> Location {
        self.last.masking(bits)
    }
}

impl Code {
    /// Drops the handler of this word, and of the word before, which may be paired with it.
    pub(super) fn forget(&mut self, address: Location) {
        let at = address.index();
        if self.guards[at] != Guard::Data {
            self.guards[at] = Guard::Data;
            self.handlers[at.saturating_sub(1)..=at].fill(self.decoder);
        }
    }

    /// Counts a store by the program into a decoded word.
    #[cold]
    pub(super) fn note_rewrite(&mut self, address: Location) {
        let rewrites = &mut self.rewrites[address.index()];
        *rewrites = rewrites.saturating_add(1);
        self.forget(address);
    }
}
