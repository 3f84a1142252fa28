//! The 733 drums.

use std::time::Duration;

use super::device::{Device, Trouble};
use crate::media::Drums;
use crate::{Address, Clock, Copied, Select, Word};

/// Cycles from one address to the next.
const WORD_CYCLES: u64 = 8;
/// Consecutive addresses that pass the heads in one turn.
const WORDS_PER_TURN: u64 = 256;
const TURN_CYCLES: u64 = WORD_CYCLES * WORDS_PER_TURN;

#[derive(Clone, Debug, Default)]
pub(super) struct DrumUnit {
    pub(super) drums: Drums,
    drum: usize,
    address: usize,
    writing: bool,
}

impl DrumUnit {
    pub(super) fn locate(&mut self, address: Address) {
        self.address = usize::from(address.get()) % Drums::WORDS;
    }
}

impl Device for DrumUnit {
    fn name(&self) -> String {
        format!("drum {}", self.drum + 1)
    }

    fn select(&mut self, select: Select, unit: Address, _: &mut Clock) -> Result<(), Trouble> {
        self.drum = usize::from(unit.get() & 0o17) - 1;
        (self.address, self.writing) = (0, select == Select::Write);
        if matches!(select, Select::Read | Select::Write) {
            Ok(())
        } else {
            Err(Trouble::unable(self, select))
        }
    }

    /// A word that has gone by costs a whole turn.
    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let angle = self.address as u64 % WORDS_PER_TURN * WORD_CYCLES;
        let wait = (angle + TURN_CYCLES - clock.cycle() % TURN_CYCLES) % TURN_CYCLES;
        clock.wait_until(Clock::at_cycle(clock.cycle().saturating_add(wait)).now());
        let word = &mut self.drums.words_mut()[self.drum * Drums::WORDS + self.address];
        self.address = (self.address + 1) % Drums::WORDS;
        if self.writing {
            *word = outgoing;
        }
        Ok(if self.writing { Copied::Out } else { Copied::In(*word) })
    }

    fn disconnect(&mut self) -> Duration {
        Duration::ZERO
    }

    fn deadline(&self) -> Option<Duration> {
        None
    }
}
