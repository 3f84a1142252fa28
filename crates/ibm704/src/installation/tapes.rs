//! The tape control, which connects the processor to one of ten drives.

use std::time::Duration;

use super::device::{Device, Trouble};
use super::drive::Drive;
use super::operator::{Need, TapeUnit};
use crate::media::Mode;
use crate::{Address, Clock, Copied, Select, Word};

#[derive(Clone, Debug, Default)]
pub(super) struct Tapes {
    pub(super) drives: [Option<Drive>; TapeUnit::COUNT],
    /// The index of the drive that was last selected.
    selected: usize,
    pub(super) tape_check: bool,
    pub(super) end_of_tape: bool,
}

impl Device for Tapes {
    fn name(&self) -> String {
        format!("tape {}", self.selected + 1)
    }

    fn select(&mut self, select: Select, unit: Address, clock: &mut Clock) -> Result<(), Trouble> {
        let mode = if unit.get() & 0o20 == 0 { Mode::Bcd } else { Mode::Binary };
        let unit = TapeUnit::at(unit).expect("only the addresses of tapes lead here");
        let to_write = matches!(select, Select::Write | Select::WriteEndOfFile);
        let need = if to_write { Need::WritableTape(unit) } else { Need::Tape(unit) };
        self.selected = unit.index();
        let drive = self.drives[self.selected].as_mut().ok_or_else(|| {
            Trouble::new(format!("waiting for tape {unit}, which is not mounted")).needing(need)
        })?;
        match select {
            _ if to_write && drive.is_protected => {
                let message = format!("waiting to write on tape {unit}, which is write-protected");
                return Err(Trouble::new(message).needing(need));
            }
            Select::Read => self.tape_check |= !drive.read(mode, clock)?,
            Select::Write => drive.write(mode, clock),
            Select::WriteEndOfFile => drive.write_mark(clock)?,
            Select::Backspace => drive.backspace(clock),
            Select::Rewind => drive.rewind(clock),
        }
        self.end_of_tape = to_write && drive.is_past_end_of_reel();
        Ok(())
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let drive = self.drives[self.selected].as_mut().expect("it was there when it was selected");
        let copied = drive.copy(outgoing, clock)?;
        if copied == Copied::Out {
            self.end_of_tape = drive.is_past_end_of_reel();
        }
        Ok(copied)
    }

    fn disconnect(&mut self) -> Duration {
        self.drives[self.selected].as_ref().map_or(Duration::ZERO, |drive| drive.busy_until)
    }

    fn deadline(&self) -> Option<Duration> {
        self.drives[self.selected].as_ref().map(Drive::deadline)
    }
}
