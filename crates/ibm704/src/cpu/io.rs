//! The processor's part in input and output.

use super::{Flow, Registers};
use crate::{Address, Clock, Copied, Devices, Fault, LoadButton, Machine, Select, Word};

impl Machine {
    /// Presses a Load button: resets the registers, and reads two words into locations 0 and 1.
    ///
    /// The next run starts at 0 with the unit still selected.
    pub fn press_load(
        &mut self,
        button: LoadButton,
        devices: &mut dyn Devices,
    ) -> Result<(), Fault> {
        let (unit, empty) = match button {
            LoadButton::Cards => (0o321, "there is no card in the reader"),
            LoadButton::Tape => (0o221, "tape 1 does not start with a record of two words or more"),
            LoadButton::Drum => (0o301, "drum 1 gave no words"),
        };
        self.registers = Registers { switches: self.switches(), ..Registers::default() };
        self.pc = Address::new(0);
        self.select(Select::Read, Address::new(unit), devices)?;
        if button == LoadButton::Drum {
            self.with_clock(|clock| devices.locate_drum(Address::new(0), clock))?;
        }
        for address in [0, 1] {
            if !matches!(self.copy(Address::new(address), false, devices)?, Flow::Next) {
                return Err(Fault::new(format!("nothing to load: {empty}")));
            }
        }
        Ok(())
    }

    /// Lends the clock to a device, and counts the time that it keeps the processor waiting.
    pub(super) fn with_clock<T>(&mut self, call: impl FnOnce(&mut Clock) -> T) -> T {
        let mut clock = self.clock();
        let before = clock.cycle();
        let result = call(&mut clock);
        self.waiting_cycles += clock.cycle().saturating_sub(before);
        result
    }

    pub(super) fn select(
        &mut self,
        select: Select,
        unit: Address,
        devices: &mut dyn Devices,
    ) -> Result<(), Fault> {
        self.with_clock(|clock| devices.select(select, unit, clock))?;
        if select == Select::Read && matches!(unit.get(), 0o201..=0o212 | 0o221..=0o232) {
            self.registers.mq = Word::ZERO;
        }
        Ok(())
    }

    /// Moves a word through the MQ, and for `CAD` also adds it to the AC.
    pub(super) fn copy(
        &mut self,
        address: Address,
        add: bool,
        devices: &mut dyn Devices,
    ) -> Result<Flow, Fault> {
        let outgoing = self.read(address);
        let word = match self.with_clock(|clock| devices.copy(outgoing, clock))? {
            Copied::In(word) => word,
            Copied::Out => outgoing,
            Copied::EndOfFile => return Ok(Flow::Skip(1)),
            Copied::EndOfRecord => return Ok(Flow::Skip(2)),
        };
        self.write(address, word);
        self.registers.mq = word;
        if add {
            self.registers.add_and_carry(word);
        }
        Ok(Flow::Next)
    }
}
