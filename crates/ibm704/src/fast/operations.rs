//! The work of each instruction, on [`Cell`]s.
//!
//! Short operations are restated here in the host's terms. Long ones call the stepping CPU's code.

use std::convert::identity;
use std::mem;

use super::context::{Context, Cpu, Guard};
use super::location::Location;
use crate::cell::Cell;
use crate::cpu::{ADDRESS, DECREMENT, LEFT_HALF, PREFIX, Registers};
use crate::{Accumulator, Op, Word};

const SIGN: u64 = Cell::SIGN;
const P: u64 = Accumulator::P;

/// The parts of an instruction. An operation pays only for those that it uses.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    /// Where the instruction is.
    pub(super) at: usize,
    /// The effective address.
    pub(super) address: Location,
    pub(super) decrement: u64,
    /// If `decoded`, the one entry of the index table to use. Otherwise the three bits as written.
    pub(super) tag: usize,
    pub(super) decoded: bool,
}

/// Where control goes after an operation.
pub(super) enum Flow {
    Next,
    SkipOne,
    SkipTwo,
    Jump,
    /// Nothing has been done, because the case is rare. A decoded instruction is tried again
    /// undecoded, which keeps rare cases out of the pairs. An undecoded one is stepped.
    Declined,
}

/// An operation as a type.
pub(super) trait Operation {
    const OP: Op;

    fn perform(cpu: &mut Cpu<'_>, fields: Fields) -> Flow;
}

/// Defines an [`Operation`] for each line, whose value `$flow` turns into a [`Flow`].
macro_rules! define {
    (|$cpu:ident, $fields:ident, $y:ident| $flow:ident; $($op:ident => $body:expr,)*) => {$(
        pub(super) struct $op;

        impl Operation for $op {
            const OP: Op = Op::$op;

            #[inline(always)]
            #[allow(unused_variables)]
            fn perform($cpu: &mut Cpu<'_>, $fields: Fields) -> Flow {
                let $y = $cpu.cells[$fields.address.index()];
                #[allow(clippy::unit_arg)]
                $flow($body)
            }
        }
    )*};
}

define! { |cpu, fields, y| next;
    Cla => cpu.ac = y,
    Cls => cpu.ac = Cell(y.0 ^ SIGN),
    Cal => cpu.ac = Cell(y.bits()),
    Ldq => cpu.context.mq = y,
    Acl => cpu.with_registers(|registers| registers.add_and_carry(y.word())),
    Mpy => cpu.multiply(y),
    Mpr => {
        cpu.multiply(y);
        cpu.with_registers(Registers::round);
    },
    Dvp => cpu.timed(|registers| registers.divide(y.word()).unwrap_or(0)),
    Fad => cpu.timed(|registers| registers.floating_add(y.word(), true)),
    Fsb => cpu.timed(|registers| registers.floating_add(Cell(y.0 ^ SIGN).word(), true)),
    Ufa => cpu.timed(|registers| registers.floating_add(y.word(), false)),
    Ufs => cpu.timed(|registers| registers.floating_add(Cell(y.0 ^ SIGN).word(), false)),
    Fmp => cpu.with_registers(|registers| registers.floating_multiply(y.word(), true)),
    Ufm => cpu.with_registers(|registers| registers.floating_multiply(y.word(), false)),
    Fdp => cpu.timed(|registers| registers.floating_divide(y.word()).unwrap_or(0)),
    Ana => cpu.ac.0 &= y.bits(),
    Ora => cpu.ac.0 |= y.bits(),
    Als => cpu.shift(Op::Als, fields),
    Ars => cpu.shift(Op::Ars, fields),
    Lls => cpu.shift(Op::Lls, fields),
    Lrs => cpu.shift(Op::Lrs, fields),
    Lgl => cpu.shift(Op::Lgl, fields),
    Rql => cpu.shift(Op::Rql, fields),
    Sta => {
        cpu.cells[fields.address.index()].0 = y.0 & !ADDRESS | cpu.ac.0 & ADDRESS;
        cpu.context.code.addresses[fields.address.index()] = cpu.context.wrap(cpu.ac.0).address();
    },
    Lxa => cpu.set_index(fields, y.0),
    Lxd => cpu.set_index(fields, y.0 >> 18),
    Pax => cpu.set_index(fields, cpu.ac.0),
    Pdx => cpu.set_index(fields, cpu.ac.0 >> 18),
    Pxd => {
        cpu.ac = Cell(cpu.index(fields) << 18);
        cpu.spread_index(fields);
    },
    Nop => (),
}

define! { |cpu, fields, y| jump_if;
    Tra => true,
    Ttr => true,
    Tze => cpu.ac.magnitude() == 0,
    Tnz => cpu.ac.magnitude() != 0,
    Tpl => !cpu.ac.is_negative(),
    Tmi => cpu.ac.is_negative(),
    Tov => mem::take(&mut cpu.context.overflow) & P != 0,
    Tno => mem::take(&mut cpu.context.overflow) & P == 0,
    Tqo => mem::take(&mut cpu.context.registers.mq_overflow),
    Tqp => !cpu.context.mq.is_negative(),
    Txh => cpu.index(fields) > fields.decrement,
    Txl => cpu.index(fields) <= fields.decrement,
    Tix => cpu.count_down(fields),
    Tnx => !cpu.count_down(fields),
    Txi => {
        cpu.set_index(fields, cpu.index(fields) + fields.decrement);
        // `TXI *+1` is the usual way to add to an index register, and need not end a pair.
        fields.address.index() != fields.at + 1
    },
    Tsx => {
        cpu.set_index(fields, fields.at.wrapping_neg() as u64);
        true
    },
}

define! { |cpu, fields, y| identity;
    Add => cpu.add(fields, y),
    Sub => cpu.add(fields, Cell(y.0 ^ SIGN)),
    Adm => cpu.add(fields, Cell(y.magnitude())),
    Sbm => cpu.add(fields, Cell(y.0 | SIGN)),
    Sto => cpu.store(fields, Cell(cpu.ac.0 & (SIGN | Word::MAX_MAGNITUDE))),
    Slw => cpu.store(fields, Cell::of_bits(cpu.ac.0)),
    Stq => cpu.store(fields, cpu.context.mq),
    Stz => cpu.store(fields, Cell(0)),
    Ans => cpu.store(fields, Cell(y.0 & Cell::of_bits(cpu.ac.0).0)),
    Ors => cpu.store(fields, Cell(y.0 | Cell::of_bits(cpu.ac.0).0)),
    Slq => cpu.store(fields, merged(y, LEFT_HALF, cpu.context.mq)),
    Stp => cpu.store(fields, merged(y, PREFIX, Cell::of_bits(cpu.ac.0))),
    Std => match cpu.guard(fields) {
        Guard::Data => next(cpu.cells[fields.address.index()] = merged(y, DECREMENT, cpu.ac)),
        _ if fields.decoded => Flow::Declined,
        _ => cpu.store_decrement(fields, y, cpu.ac.0 & DECREMENT),
    },
    Sxd => {
        let flow = cpu.store_decrement(fields, y, cpu.index(fields) << 18);
        cpu.spread_index(fields);
        flow
    },
    Cas => match ranks(fields, cpu.ac, y) {
        Some((ac, y)) if ac < y => Flow::SkipTwo,
        Some((ac, y)) => skip_if(ac == y),
        None => Flow::Declined,
    },
    Tlq => match ranks(fields, cpu.ac, cpu.context.mq) {
        Some((ac, mq)) => jump_if(mq < ac),
        None => Flow::Declined,
    },
    Dvh => cpu.divide_or_decline(|registers| registers.divide(y.word())),
    Fdh => cpu.divide_or_decline(|registers| registers.floating_divide(y.word())),
    Pse => cpu.sense(Op::Pse, fields),
    Mse => cpu.sense(Op::Mse, fields),
}

#[inline(always)]
fn next((): ()) -> Flow {
    Flow::Next
}

#[inline(always)]
fn jump_if(taken: bool) -> Flow {
    if taken { Flow::Jump } else { Flow::Next }
}

#[inline(always)]
fn skip_if(condition: bool) -> Flow {
    if condition { Flow::SkipOne } else { Flow::Next }
}

/// Integers in the same order as two numbers, with minus zero below plus zero.
///
/// The cells themselves will do unless both are negative, a case that decoded instructions decline.
#[inline(always)]
fn ranks(fields: Fields, a: Cell, b: Cell) -> Option<(i64, i64)> {
    let (a, b) = (a.0 as i64, b.0 as i64);
    if a & b >= 0 { Some((a, b)) } else { (!fields.decoded).then_some((!a, !b)) }
}

/// `word` with the bits of one field taken from `source`.
#[inline(always)]
fn merged(word: Cell, field: u64, source: Cell) -> Cell {
    let field = Cell::of_bits(field).0;
    Cell(word.0 & !field | source.0 & field)
}

impl Cpu<'_> {
    #[inline(always)]
    pub(super) fn index(&self, Fields { tag, decoded, .. }: Fields) -> u64 {
        let index = &self.context.index;
        if decoded { index[tag] } else { index[tag & 1] | index[tag & 2] | index[tag & 4] }
    }

    #[inline(always)]
    fn set_index(&mut self, fields: Fields, bits: u64) {
        self.put_index(fields, self.context.wrap(bits).bits());
    }

    #[inline(always)]
    fn put_index(&mut self, Fields { tag, decoded, .. }: Fields, value: u64) {
        let index = &mut self.context.index;
        if decoded {
            index[tag] = value;
        } else {
            [index[tag & 1], index[tag & 2], index[tag & 4]] = [value; 3];
            index[0] = 0;
        }
    }

    /// `SXD` and `PXD` leave the OR of several index registers in each.
    #[inline(always)]
    fn spread_index(&mut self, fields: Fields) {
        if !fields.decoded {
            self.put_index(fields, self.index(fields));
        }
    }

    /// Takes the decrement from the index register if that is greater, and says whether it was.
    #[inline(always)]
    fn count_down(&mut self, fields: Fields) -> bool {
        let index = self.index(fields);
        if index > fields.decrement {
            self.put_index(fields, index - fields.decrement);
        }
        index > fields.decrement
    }

    #[inline(always)]
    fn guard(&self, fields: Fields) -> Guard {
        self.context.code.guards[fields.address.index()]
    }

    #[inline(always)]
    fn store(&mut self, fields: Fields, word: Cell) -> Flow {
        if self.guard(fields) != Guard::Data {
            // The word might be the second of this very pair.
            if fields.decoded {
                return Flow::Declined;
            }
            self.context.code.note_rewrite(fields.address);
        }
        self.cells[fields.address.index()] = word;
        Flow::Next
    }

    #[inline(always)]
    fn store_decrement(&mut self, fields: Fields, y: Cell, bits: u64) -> Flow {
        let word = merged(y, DECREMENT, Cell(bits));
        if self.guard(fields) == Guard::TypeB {
            return self.store(fields, word);
        }
        let target = fields.address.index();
        self.cells[target] = word;
        self.context.code.decrements[target] = self.context.wrap(bits >> 18).address();
        Flow::Next
    }

    #[inline(always)]
    fn add(&mut self, fields: Fields, y: Cell) -> Flow {
        let ac = self.ac;
        if Cell(ac.0 ^ y.0).is_negative() {
            let (larger, smaller) = if y.magnitude() > ac.magnitude() { (y, ac) } else { (ac, y) };
            self.ac = Cell(larger.0 - smaller.magnitude());
            return Flow::Next;
        }
        let sum = ac.0 + y.magnitude();
        if !fields.decoded {
            self.context.overflow |= sum ^ ac.0;
            self.ac = Cell(sum & (SIGN | Accumulator::MAGNITUDE));
        } else if (sum ^ ac.0) & P == 0 {
            self.ac = Cell(sum);
        } else {
            return Flow::Declined;
        }
        Flow::Next
    }

    #[inline(always)]
    fn multiply(&mut self, y: Cell) {
        let mq = self.context.mq;
        let sign = (mq.0 ^ y.0) & SIGN;
        // With one factor at the top of its register, the product splits where the host splits it.
        let product = u128::from(mq.0 << 29) * u128::from(y.magnitude());
        self.ac = Cell((product >> 64) as u64 | sign);
        self.context.mq = Cell(product as u64 >> 29 | sign);
    }

    #[inline(always)]
    fn sense(&mut self, op: Op, fields: Fields) -> Flow {
        let code = fields.address.bits() as u16;
        self.with_registers(|registers| registers.sense(op, code)).map_or(Flow::Declined, skip_if)
    }

    #[inline(always)]
    fn shift(&mut self, op: Op, fields: Fields) {
        self.timed(|registers| registers.shift(op, fields.address.bits() as u8));
    }

    /// A divide check halts, which only the stepping CPU can do. Making the check twice is harmless.
    #[inline(always)]
    fn divide_or_decline(&mut self, divide: impl FnOnce(&mut Registers) -> Option<u64>) -> Flow {
        let Some(extra_cycles) = self.with_registers(divide) else { return Flow::Declined };
        self.meter.count_cycles(extra_cycles);
        Flow::Next
    }

    /// Runs code of the stepping CPU's that returns its extra cycles.
    #[inline(always)]
    fn timed(&mut self, operate: impl FnOnce(&mut Registers) -> u64) {
        let extra_cycles = self.with_registers(operate);
        self.meter.count_cycles(extra_cycles);
    }

    /// Lends the context's registers. Lending a copy on the stack would keep the handler's frame
    /// alive, and its last call could not become a jump.
    #[inline(always)]
    fn with_registers<T>(&mut self, operate: impl FnOnce(&mut Registers) -> T) -> T {
        let Context { registers, mq, overflow, .. } = self.context;
        (registers.ac, registers.mq) = (self.ac.accumulator(), mq.word());
        registers.ac_overflow = false;
        let result = operate(registers);
        (self.ac, *mq) = (Cell::of_accumulator(registers.ac), Cell::of_word(registers.mq));
        *overflow |= u64::from(registers.ac_overflow) * P;
        result
    }
}
