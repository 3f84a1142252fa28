//! Codes +0760 and -0760, whose effective address chooses the operation.

use std::mem;

use super::{Flow, Refusal};
use crate::{Accumulator, Address, Devices, Machine, Sense};

impl Machine {
    pub(super) fn plus_sense(
        &mut self,
        address: Address,
        devices: &mut dyn Devices,
    ) -> Result<Flow, Refusal> {
        let registers = &mut self.registers;
        let unit = usize::from(address.get() & 0o17);
        match address.get() {
            0o000 => registers.ac.magnitude = 0, // CLM
            0o001 => return Ok(Flow::skip_if(registers.ac.magnitude & 1 != 0)), // LBT
            0o002 => registers.ac.negative ^= true, // CHS
            0o003 => registers.ac.negative = false, // SSP
            0o006 => registers.ac.magnitude ^= Accumulator::MAGNITUDE, // COM
            0o007 => registers.trap_mode = true, // ETM
            0o010 => registers.round(),          // RND
            0o012 => return Ok(Flow::skip_if(!mem::take(&mut registers.divide_check))), // DCT
            0o140 => registers.lights = [false; 4], // SLF
            0o141..=0o144 => registers.lights[unit - 1] = true, // SLN
            0o161..=0o166 => return Ok(Flow::skip_if(registers.switches[unit - 1])), // SWT
            0o030 => return self.sense_device(Sense::ChangeFilmFrame, devices),
            0o341..=0o342 => return self.sense_device(Sense::PunchHub(unit as u8), devices),
            0o360 => return self.sense_device(Sense::PrinterTest, devices),
            0o361..=0o372 => return self.sense_device(Sense::PrinterHub(unit as u8), devices),
            _ => return Err(Refusal::Unknown),
        }
        Ok(Flow::Next)
    }

    pub(super) fn minus_sense(
        &mut self,
        address: Address,
        devices: &mut dyn Devices,
    ) -> Result<Flow, Refusal> {
        let registers = &mut self.registers;
        let unit = usize::from(address.get() & 0o17);
        match address.get() {
            0o001 => return Ok(Flow::skip_if(registers.ac.magnitude & Accumulator::P != 0)), // PBT
            0o003 => registers.ac.negative = true,                                           // SSM
            0o007 => registers.trap_mode = false,                                            // LTM
            0o141..=0o144 => return Ok(Flow::skip_if(mem::take(&mut registers.lights[unit - 1]))), // SLT
            0o011 => return self.sense_device(Sense::EndOfTape, devices),
            0o012 => return self.sense_device(Sense::TapeCheck, devices),
            _ => return Err(Refusal::Unknown),
        }
        Ok(Flow::Next)
    }

    fn sense_device(&mut self, sense: Sense, devices: &mut dyn Devices) -> Result<Flow, Refusal> {
        Ok(Flow::skip_if(self.with_clock(|clock| devices.sense(sense, clock))?))
    }
}
