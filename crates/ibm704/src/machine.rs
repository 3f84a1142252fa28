//! The machine as its operator sees it: registers, core, console and counters.

use std::time::Duration;

use crate::bus::NoDevices;
use crate::cpu::Registers;
use crate::fast::Engine;
use crate::storage::Core;
use crate::{Accumulator, Address, Clock, CoreSize, Devices, Image, Op, Stop, Word};

/// An IBM 704 processor with its core. Devices are lent to it for each run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub(crate) registers: Registers,
    pub(crate) core: Core,
    pub(crate) engine: Engine,
    pub(crate) pc: Address,
    pub(crate) instructions: u64,
    pub(crate) cycles: u64,
    pub(crate) waiting_cycles: u64,
}

/// A one-bit register of the processor or console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indicator {
    /// A carry or shift has passed from bit 1 of the AC into P. `TOV` and `TNO` test it.
    AcOverflow,
    /// The characteristic in the MQ has gone out of range. `TQO` tests it.
    MqOverflow,
    /// A division was refused. `DCT` tests it.
    DivideCheck,
    /// Transfers are trapped, between `ETM` and `LTM`.
    TrapMode,
}

/// An image does not fit the core that is fitted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("address {address} is beyond the {size} of core: choose a larger core")]
pub struct BeyondCore {
    address: Address,
    size: CoreSize,
}

impl Default for Machine {
    fn default() -> Self {
        Self::new(CoreSize::default())
    }
}

impl Machine {
    /// A machine with everything zero and every switch up.
    pub fn new(size: CoreSize) -> Self {
        Self {
            registers: Registers::default(),
            core: Core::new(size),
            engine: Engine::default(),
            pc: Address::default(),
            instructions: 0,
            cycles: 0,
            waiting_cycles: 0,
        }
    }

    /// Puts an image's words in core, and moves to its start if it has one. Nothing else changes.
    pub fn load(&mut self, image: &Image) -> Result<(), BeyondCore> {
        let highest = image.words().next_back().map(|(address, _)| address).max(image.start());
        highest.map_or(Ok(()), |address| self.check_address(address))?;
        image.words().for_each(|(address, word)| self.write(address, word));
        self.pc = image.start().unwrap_or(self.pc);
        Ok(())
    }

    /// Refuses an address that would wrap round in this much core.
    pub fn check_address(&self, address: Address) -> Result<(), BeyondCore> {
        let size = self.core_size();
        if self.core.wrap(address) == address { Ok(()) } else { Err(BeyondCore { address, size }) }
    }

    /// Runs one instruction, with no devices attached.
    pub fn step(&mut self) -> Option<Stop> {
        self.step_with(&mut NoDevices)
    }

    /// Runs one instruction, and says why if the machine then stops.
    pub fn step_with(&mut self, devices: &mut dyn Devices) -> Option<Stop> {
        self.execute(devices).err()
    }

    /// Runs until the machine stops, or for exactly `limit` instructions, with no devices attached.
    pub fn run(&mut self, limit: u64) -> Stop {
        self.run_with(&mut NoDevices, limit)
    }

    /// Runs until the machine stops, or for exactly `limit` instructions.
    ///
    /// The outcome is that of stepping, to the last bit and cycle, but comes much sooner.
    pub fn run_with(&mut self, devices: &mut dyn Devices, limit: u64) -> Stop {
        let mut left = limit;
        loop {
            let (instructions, cycles) =
                self.engine.run(&mut self.core, &mut self.registers, &mut self.pc, left);
            self.instructions += instructions;
            self.cycles += cycles;
            left -= instructions;
            if left == 0 {
                return Stop::Limit { at: self.pc };
            }
            // Whatever the fast engine declines is stepped.
            if let Some(stop) = self.step_with(devices) {
                return stop;
            }
            left -= 1;
        }
    }

    /// The address that this instruction would use now, after any indexing.
    ///
    /// [`Op::access`] says what it would do there.
    pub fn effective_address(&self, instruction: Word) -> Address {
        self.address_for(Op::of(instruction).unwrap_or(Op::Nop), instruction)
    }

    #[inline]
    pub(crate) fn address_for(&self, op: Op, instruction: Word) -> Address {
        let index = if op.form().is_indexable() { self.index(instruction.tag()) } else { 0 };
        self.core.wrap(instruction.address().indexed(index))
    }

    /// How much core is fitted.
    pub fn core_size(&self) -> CoreSize {
        self.core.size()
    }

    /// The word at an address, which wraps round as it does for a program.
    pub fn read(&self, address: Address) -> Word {
        self.core.read(address)
    }

    /// Replaces the word at an address, which wraps round as it does for a program.
    pub fn write(&mut self, address: Address, word: Word) {
        self.core.write(address, word);
        self.engine.forget(self.core.wrap(address));
    }

    /// Every word that is not all zeros, with the next instruction as the start.
    pub fn image(&self) -> Image {
        let addresses = (0..=self.core_size().mask()).map(Address::new);
        let words = addresses.map(|address| (address, self.read(address)));
        let mut image: Image = words.filter(|&(_, word)| word != Word::ZERO).collect();
        image.set_start(self.pc);
        image
    }

    /// Where the next instruction is: after a halt, where Start resumes.
    pub fn pc(&self) -> Address {
        self.pc
    }

    /// Chooses the next instruction.
    pub fn set_pc(&mut self, pc: Address) {
        self.pc = self.core.wrap(pc);
    }

    /// The accumulator.
    pub fn ac(&self) -> Accumulator {
        self.registers.ac
    }

    /// Replaces the accumulator.
    pub fn set_ac(&mut self, ac: Accumulator) {
        self.registers.ac = ac;
    }

    /// The multiplier-quotient register.
    pub fn mq(&self) -> Word {
        self.registers.mq
    }

    /// Replaces the multiplier-quotient register.
    pub fn set_mq(&mut self, mq: Word) {
        self.registers.mq = mq;
    }

    /// The index register that tag 1, 2 or 4 selects. Other tags give the OR of those selected.
    pub fn index(&self, tag: u8) -> u16 {
        let [a, b, c] = self.registers.index;
        let selected = |bit: u8, register: u16| if tag & bit != 0 { register } else { 0 };
        selected(1, a) | selected(2, b) | selected(4, c)
    }

    /// Loads every index register that the tag selects, with as many bits as it has.
    pub fn set_index(&mut self, tag: u8, value: u16) {
        let value = value & self.core_size().mask();
        for (bit, register) in self.registers.index.iter_mut().enumerate() {
            if tag >> bit & 1 != 0 {
                *register = value;
            }
        }
    }

    /// Whether an indicator is on.
    pub fn indicator(&self, indicator: Indicator) -> bool {
        match indicator {
            Indicator::AcOverflow => self.registers.ac_overflow,
            Indicator::MqOverflow => self.registers.mq_overflow,
            Indicator::DivideCheck => self.registers.divide_check,
            Indicator::TrapMode => self.registers.trap_mode,
        }
    }

    /// Turns an indicator on or off.
    pub fn set_indicator(&mut self, indicator: Indicator, on: bool) {
        *match indicator {
            Indicator::AcOverflow => &mut self.registers.ac_overflow,
            Indicator::MqOverflow => &mut self.registers.mq_overflow,
            Indicator::DivideCheck => &mut self.registers.divide_check,
            Indicator::TrapMode => &mut self.registers.trap_mode,
        } = on;
    }

    /// Which of sense lights 1-4 are lit.
    pub fn lights(&self) -> [bool; 4] {
        self.registers.lights
    }

    /// Sets sense lights 1-4.
    pub fn set_lights(&mut self, lit: [bool; 4]) {
        self.registers.lights = lit;
    }

    /// Which of sense switches 1-6 are down.
    pub fn switches(&self) -> [bool; 6] {
        self.registers.switches
    }

    /// Sets sense switches 1-6.
    pub fn set_switches(&mut self, down: [bool; 6]) {
        self.registers.switches = down;
    }

    /// Instructions run so far, halts included.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// Cycles spent computing so far. Each is [`CYCLE`](crate::CYCLE) long.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// Cycles spent waiting for devices so far, which [`cycles`](Self::cycles) leaves out.
    pub fn waiting_cycles(&self) -> u64 {
        self.waiting_cycles
    }

    /// Simulated time so far, computing and waiting together.
    pub fn elapsed(&self) -> Duration {
        self.clock().now()
    }

    pub(crate) fn clock(&self) -> Clock {
        Clock::at_cycle(self.cycles.saturating_add(self.waiting_cycles))
    }
}
