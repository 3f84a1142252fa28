//! Codes +0760 and -0760, whose effective address chooses the operation.

use std::mem;

use super::{Flow, Refusal};
use crate::op::{mse, pse};
use crate::{Accumulator, Address, Devices, Machine, Sense};

const FIRST_LIGHT: u16 = 0o141;
const LAST_LIGHT: u16 = 0o144;
const FIRST_SWITCH: u16 = 0o161;
const LAST_SWITCH: u16 = 0o166;

impl Machine {
    pub(super) fn plus_sense(
        &mut self,
        address: Address,
        devices: &mut dyn Devices,
    ) -> Result<Flow, Refusal> {
        let registers = &mut self.registers;
        let unit = usize::from(address.get() & 0o17);
        match address.get() {
            pse::CLM => registers.ac.magnitude = 0,
            pse::LBT => return Ok(Flow::skip_if(registers.ac.magnitude & 1 != 0)),
            pse::CHS => registers.ac.negative ^= true,
            pse::SSP => registers.ac.negative = false,
            pse::COM => registers.ac.magnitude ^= Accumulator::MAGNITUDE,
            pse::ETM => registers.trap_mode = true,
            pse::RND => registers.round(),
            pse::DCT => return Ok(Flow::skip_if(!mem::take(&mut registers.divide_check))),
            pse::SLF => registers.lights = [false; 4],
            FIRST_LIGHT..=LAST_LIGHT => registers.lights[unit - 1] = true,
            FIRST_SWITCH..=LAST_SWITCH => return Ok(Flow::skip_if(registers.switches[unit - 1])),
            pse::CFF => return self.sense_device(Sense::ChangeFilmFrame, devices),
            0o341..=0o342 => return self.sense_device(Sense::PunchHub(unit as u8), devices),
            pse::SPT => return self.sense_device(Sense::PrinterTest, devices),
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
            mse::PBT => return Ok(Flow::skip_if(registers.ac.magnitude & Accumulator::P != 0)),
            mse::SSM => registers.ac.negative = true,
            mse::LTM => registers.trap_mode = false,
            FIRST_LIGHT..=LAST_LIGHT => {
                return Ok(Flow::skip_if(mem::take(&mut registers.lights[unit - 1])));
            }
            mse::ETT => return self.sense_device(Sense::EndOfTape, devices),
            mse::RTT => return self.sense_device(Sense::TapeCheck, devices),
            _ => return Err(Refusal::Unknown),
        }
        Ok(Flow::Next)
    }

    fn sense_device(&mut self, sense: Sense, devices: &mut dyn Devices) -> Result<Flow, Refusal> {
        Ok(Flow::skip_if(self.with_clock(|clock| devices.sense(sense, clock))?))
    }
}
