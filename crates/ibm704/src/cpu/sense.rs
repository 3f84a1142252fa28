//! Codes +0760 and -0760, whose effective address chooses the operation.

use std::mem::take;

use super::{Flow, Refusal, Registers};
use crate::Op::{self, Mse, Pse};
use crate::op::{mse, pse};
use crate::{Accumulator, Address, Devices, Machine, Sense};

impl Registers {
    /// Performs a sense instruction that concerns only the registers, and says whether it skips.
    pub(crate) fn sense(&mut self, op: Op, address: u16) -> Option<bool> {
        let number = usize::from(address & 0o17);
        match (op, address) {
            (Pse, pse::CLM) => self.ac.magnitude = 0,
            (Pse, pse::CHS) => self.ac.negative ^= true,
            (Pse, pse::SSP) => self.ac.negative = false,
            (Mse, mse::SSM) => self.ac.negative = true,
            (Pse, pse::COM) => self.ac.magnitude ^= Accumulator::MAGNITUDE,
            (Pse, pse::RND) => self.round(),
            (Pse, pse::SLF) => self.lights = [false; 4],
            (Pse, 0o141..=0o144) => self.lights[number - 1] = true,
            (Mse, 0o141..=0o144) => return Some(take(&mut self.lights[number - 1])),
            (Pse, 0o161..=0o166) => return Some(self.switches[number - 1]),
            (Pse, pse::LBT) => return Some(self.ac.magnitude & 1 != 0),
            (Mse, mse::PBT) => return Some(self.ac.magnitude & Accumulator::P != 0),
            (Pse, pse::DCT) => return Some(!take(&mut self.divide_check)),
            _ => return None,
        }
        Some(false)
    }
}

impl Machine {
    pub(super) fn sense(
        &mut self,
        op: Op,
        address: Address,
        devices: &mut dyn Devices,
    ) -> Result<Flow, Refusal> {
        let hub = address.get() as u8 & 0o17;
        let sense = match (op, address.get()) {
            (Pse, pse::CFF) => Sense::ChangeFilmFrame,
            (Pse, 0o341..=0o342) => Sense::PunchHub(hub),
            (Pse, pse::SPT) => Sense::PrinterTest,
            (Pse, 0o361..=0o372) => Sense::PrinterHub(hub),
            (Mse, mse::ETT) => Sense::EndOfTape,
            (Mse, mse::RTT) => Sense::TapeCheck,
            (Pse, pse::ETM) | (Mse, mse::LTM) => {
                self.registers.trap_mode = op == Pse;
                return Ok(Flow::Next);
            }
            (_, code) => {
                return self.registers.sense(op, code).map(Flow::skip_if).ok_or(Refusal::Unknown);
            }
        };
        Ok(Flow::skip_if(self.with_clock(|clock| devices.sense(sense, clock))?))
    }
}
