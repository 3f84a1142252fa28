//! What the units have in common.

use std::time::Duration;

use super::operator::Need;
use crate::{Address, Clock, Copied, Fault, Select, Word};

/// A kind of unit, which answers to one address or several.
pub(super) trait Device {
    /// What messages call the unit that was last selected.
    fn name(&self) -> String;

    /// Obeys a select instruction. After `RDS` or `WRS`, copies come here.
    fn select(&mut self, select: Select, unit: Address, clock: &mut Clock) -> Result<(), Trouble>;

    /// Moves a word, after waiting for its turn.
    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble>;

    /// Ends the record, and returns when the last of it will have passed.
    fn disconnect(&mut self) -> Duration;

    /// The time after which a real unit would have given up on the next copy.
    fn deadline(&self) -> Option<Duration>;
}

/// Why a unit refuses an instruction.
pub(super) struct Trouble {
    pub(super) fault: Fault,
    pub(super) need: Option<Need>,
}

impl Trouble {
    pub(super) fn new(message: impl Into<Box<str>>) -> Self {
        Self { fault: Fault::new(message), need: None }
    }

    pub(super) fn needing(self, need: Need) -> Self {
        Self { need: Some(need), ..self }
    }

    pub(super) fn unable(device: &dyn Device, select: Select) -> Self {
        let done = match select {
            Select::Read => "read",
            Select::Write => "written",
            Select::Backspace => "backspaced",
            Select::WriteEndOfFile => "given a tape mark",
            Select::Rewind => "rewound",
        };
        Self::new(format!("{} cannot be {done}", device.name()))
    }

    pub(super) fn record_ended(device: &dyn Device) -> Self {
        Self::new(format!(
            "read-write check: {} has reached the end of its record or file; select it again for \
             the next",
            device.name()
        ))
    }

    pub(super) fn at_limit(device: &dyn Device, limit: usize, of: &str) -> Self {
        Self::new(format!(
            "{} has reached its limit of {limit} {of}; the program may be in an endless loop",
            device.name()
        ))
    }
}
