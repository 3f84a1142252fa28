//! The processor, one instruction at a time: the definition of what every instruction does.

mod fixed;
mod floating;
mod io;
mod sense;
mod shift;

use std::cmp::Ordering;
use std::mem;

use crate::{Accumulator, Address, Devices, Fault, Machine, Op, Select, Stop, Word};

pub(crate) const PREFIX: u64 = 0o700000_000000;
pub(crate) const DECREMENT: u64 = 0o077777_000000;
pub(crate) const LEFT_HALF: u64 = 0o777777_000000;
pub(crate) const ADDRESS: u64 = 0o000000_077777;

/// Everything that an instruction can change, but for core and the instruction counter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Registers {
    pub(crate) ac: Accumulator,
    pub(crate) mq: Word,
    /// Those that tags 1, 2 and 4 select.
    pub(crate) index: [u16; 3],
    pub(crate) ac_overflow: bool,
    pub(crate) mq_overflow: bool,
    pub(crate) divide_check: bool,
    pub(crate) trap_mode: bool,
    pub(crate) lights: [bool; 4],
    pub(crate) switches: [bool; 6],
}

/// Where control goes after an instruction.
enum Flow {
    Next,
    Skip(u16),
    Jump(Address),
    /// To the next instruction, after a stop.
    DivideHalt,
}

impl Flow {
    fn skip_if(condition: bool) -> Self {
        Self::Skip(condition.into())
    }
}

/// Why an instruction was not carried out.
enum Refusal {
    Unknown,
    Device(Fault),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::Device(fault)
    }
}

impl Machine {
    /// Fetches, performs and counts one instruction.
    pub(crate) fn execute(&mut self, devices: &mut dyn Devices) -> Result<(), Stop> {
        let at = self.pc;
        let word = self.read(at);
        let Some(op) = Op::of(word) else { return Err(Stop::UnknownInstruction { at, word }) };
        let flow = self.perform(op, word, devices).map_err(|refusal| match refusal {
            Refusal::Unknown => Stop::UnknownInstruction { at, word },
            Refusal::Device(fault) => Stop::Device { at, word, fault },
        })?;
        self.instructions += 1;
        self.cycles += op.cycles();
        self.set_pc(match flow {
            Flow::Next | Flow::DivideHalt => at.plus(1),
            Flow::Skip(words) => at.plus(1 + words),
            Flow::Jump(target) => target,
        });
        match (op, flow) {
            (Op::Htr | Op::Hpr, _) => Err(Stop::Halted { at, word }),
            (_, Flow::DivideHalt) => Err(Stop::DivideCheck { at, word }),
            _ => Ok(()),
        }
    }

    /// Does an instruction's work, and counts any cycles beyond the least that it can take.
    #[inline(always)]
    fn perform(&mut self, op: Op, word: Word, devices: &mut dyn Devices) -> Result<Flow, Refusal> {
        let address = self.address_for(op, word);
        let y = self.read(address);
        let tag = word.tag();
        let registers = &mut self.registers;
        let Registers { ac, mq, .. } = *registers;
        let logical = ac.logical_word().bits();
        match op {
            Op::Cla => registers.ac = y.into(),
            Op::Cls => registers.ac = negated(y).into(),
            Op::Cal => registers.ac = Accumulator::new(false, y.bits()),
            Op::Ldq => registers.mq = y,
            Op::Add => registers.add(y),
            Op::Sub => registers.add(negated(y)),
            Op::Adm => registers.add(Word::signed(false, y.magnitude())),
            Op::Sbm => registers.add(Word::signed(true, y.magnitude())),
            Op::Acl => registers.add_and_carry(y),
            Op::Mpy => registers.multiply(y),
            Op::Mpr => {
                registers.multiply(y);
                registers.round();
            }
            Op::Dvp => self.cycles += registers.divide(y).unwrap_or(0),
            Op::Fdp => self.cycles += registers.floating_divide(y).unwrap_or(0),
            Op::Dvh | Op::Fdh => {
                let divide =
                    if op == Op::Dvh { Registers::divide } else { Registers::floating_divide };
                let Some(extra_cycles) = divide(registers, y) else { return Ok(Flow::DivideHalt) };
                self.cycles += extra_cycles;
            }
            Op::Fad => self.cycles += registers.floating_add(y, true),
            Op::Fsb => self.cycles += registers.floating_add(negated(y), true),
            Op::Ufa => self.cycles += registers.floating_add(y, false),
            Op::Ufs => self.cycles += registers.floating_add(negated(y), false),
            Op::Fmp => registers.floating_multiply(y, true),
            Op::Ufm => registers.floating_multiply(y, false),
            Op::Ana => registers.ac = Accumulator::new(false, logical & y.bits()),
            Op::Ora => registers.ac.magnitude |= y.bits(),
            Op::Ans => self.write(address, Word::new(logical & y.bits())),
            Op::Ors => self.write(address, Word::new(logical | y.bits())),
            Op::Sto => self.write(address, ac.word()),
            Op::Slw => self.write(address, ac.logical_word()),
            Op::Stq => self.write(address, mq),
            Op::Stz => self.write(address, Word::ZERO),
            Op::Slq => self.store_field(address, LEFT_HALF, mq.bits()),
            Op::Stp => self.store_field(address, PREFIX, logical),
            Op::Std => self.store_field(address, DECREMENT, logical),
            Op::Sta => self.store_field(address, ADDRESS, logical),
            Op::Cas => {
                return Ok(match ac.rank().cmp(&Accumulator::from(y).rank()) {
                    Ordering::Greater => Flow::Next,
                    Ordering::Equal => Flow::Skip(1),
                    Ordering::Less => Flow::Skip(2),
                });
            }
            Op::Als | Op::Ars | Op::Lls | Op::Lrs | Op::Lgl | Op::Rql => {
                self.cycles += registers.shift(op, address.get() as u8);
            }
            Op::Lxa => self.set_index(tag, y.address().get()),
            Op::Lxd => self.set_index(tag, y.decrement()),
            Op::Pax => self.set_index(tag, ac.word().address().get()),
            Op::Pdx => self.set_index(tag, ac.word().decrement()),
            Op::Sxd => {
                let decrement = self.index_as_decrement(tag);
                self.store_field(address, DECREMENT, decrement);
            }
            Op::Pxd => self.registers.ac = Accumulator::new(false, self.index_as_decrement(tag)),
            Op::Nop | Op::Hpr => {}
            Op::Ttr => return Ok(Flow::Jump(address)),
            #[rustfmt::skip]
            Op::Htr | Op::Tra | Op::Tze | Op::Tnz | Op::Tpl | Op::Tmi | Op::Tov | Op::Tno | Op::Tqp
            | Op::Tqo | Op::Tlq | Op::Tsx | Op::Txi | Op::Tix | Op::Tnx | Op::Txh | Op::Txl => {
                return Ok(self.transfer(op, word, address));
            }
            Op::Pse | Op::Mse => return self.sense(op, address, devices),
            Op::Rds => self.select(Select::Read, address, devices)?,
            Op::Wrs => self.select(Select::Write, address, devices)?,
            Op::Bst => self.select(Select::Backspace, address, devices)?,
            Op::Wef => self.select(Select::WriteEndOfFile, address, devices)?,
            Op::Rew => self.select(Select::Rewind, address, devices)?,
            Op::Cpy | Op::Cad => return Ok(self.copy(address, op == Op::Cad, devices)?),
            Op::Lda => self.with_clock(|clock| devices.locate_drum(y.address(), clock))?,
        }
        Ok(Flow::Next)
    }

    fn store_field(&mut self, address: Address, field: u64, bits: u64) {
        self.write(address, Word::new(self.read(address).bits() & !field | bits & field));
    }

    /// Reading several index registers this way leaves their OR in each.
    fn index_as_decrement(&mut self, tag: u8) -> u64 {
        let index = self.index(tag);
        self.set_index(tag, index);
        u64::from(index) << 18
    }

    fn transfer(&mut self, op: Op, word: Word, mut target: Address) -> Flow {
        let taken = self.condition(op, word);
        if self.registers.trap_mode {
            self.store_field(Address::new(0), ADDRESS, self.pc.get().into());
            self.cycles += 1;
            target = Address::new(1);
        }
        if taken { Flow::Jump(target) } else { Flow::Next }
    }

    /// Whether a transfer is taken. It also resets the indicator or steps the register tested.
    fn condition(&mut self, op: Op, word: Word) -> bool {
        let Registers { ac, mq, .. } = self.registers;
        let tag = word.tag();
        let (index, decrement) = (self.index(tag), word.decrement() & self.core_size().mask());
        match op {
            Op::Tze => ac.magnitude == 0,
            Op::Tnz => ac.magnitude != 0,
            Op::Tpl => !ac.negative,
            Op::Tmi => ac.negative,
            Op::Tov => mem::take(&mut self.registers.ac_overflow),
            Op::Tno => !mem::take(&mut self.registers.ac_overflow),
            Op::Tqo => mem::take(&mut self.registers.mq_overflow),
            Op::Tqp => !mq.is_negative(),
            Op::Tlq => Accumulator::from(mq).rank() < ac.rank(),
            Op::Txh => index > decrement,
            Op::Txl => index <= decrement,
            Op::Tix | Op::Tnx => {
                if index > decrement {
                    self.set_index(tag, index - decrement);
                }
                (index > decrement) == (op == Op::Tix)
            }
            Op::Txi => {
                self.set_index(tag, index + decrement);
                true
            }
            Op::Tsx => {
                self.set_index(tag, self.pc.get().wrapping_neg());
                true
            }
            _ => true,
        }
    }
}

fn negated(word: Word) -> Word {
    Word::signed(!word.is_negative(), word.magnitude())
}
