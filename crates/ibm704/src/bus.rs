//! The one interface through which the CPU reaches its devices.

use std::time::Duration;

use crate::{Address, Word};

/// The length of one machine cycle.
pub const CYCLE: Duration = Duration::from_micros(CYCLE_MICROSECONDS);
const CYCLE_MICROSECONDS: u64 = 12;

/// The card machines, tapes and drums, as the CPU sees them.
///
/// The CPU does everything that touches its registers, core and instruction counter. A device
/// that is not ready makes it wait through the [`Clock`]. A [`Fault`] stops the machine before the
/// instruction has had any effect, and Start repeats the call.
pub trait Devices {
    /// `RDS`, `WRS`, `BST`, `WEF` or `REW`, with its effective address. `IOD` writes unit 333.
    fn select(&mut self, select: Select, unit: Address, clock: &mut Clock) -> Result<(), Fault>;

    /// `CPY` or `CAD`. A unit that is writing takes `outgoing`, the word at the effective address.
    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Fault>;

    /// `LDA`: the next copy concerns this word of the selected drum.
    fn locate_drum(&mut self, address: Address, clock: &mut Clock) -> Result<(), Fault>;

    /// A sense instruction that concerns a device. Returns whether the next instruction is skipped.
    fn sense(&mut self, sense: Sense, clock: &mut Clock) -> Result<bool, Fault>;
}

/// What a select instruction asks of its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Select {
    /// `RDS`. The CPU clears the MQ if the unit is a tape.
    Read,
    /// `WRS`.
    Write,
    /// `BST`.
    Backspace,
    /// `WEF`.
    WriteEndOfFile,
    /// `REW`.
    Rewind,
}

/// What came of a `CPY` or `CAD`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Copied {
    /// This word came in. The CPU puts it in the MQ and in core.
    In(Word),
    /// The outgoing word was taken. The CPU leaves it in the MQ.
    Out,
    /// No word moved, and the CPU skips one instruction.
    EndOfFile,
    /// No word moved, and the CPU skips two instructions.
    EndOfRecord,
}

/// A sense instruction that concerns a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// `ETT`, which skips unless the end of the tape has been passed.
    EndOfTape,
    /// `RTT`, which skips unless the tape check is on, and turns it off.
    TapeCheck,
    /// `SPT`, which skips if the printer's sense entry hub has a pulse.
    PrinterTest,
    /// `SPR`, which pulses one of the printer's exit hubs, 1-10.
    PrinterHub(u8),
    /// `SPU`, which pulses one of the punch's exit hubs, 1-2.
    PunchHub(u8),
    /// `CFF`, which advances the film in the CRT recorder.
    ChangeFilmFrame,
}

/// The console's three ways to read in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadButton {
    /// From the card reader.
    Cards,
    /// From tape 1, in binary.
    Tape,
    /// From the start of drum 1.
    Drum,
}

/// What keeps a device from doing as it was asked, in words for the operator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Fault(Box<str>);

impl Fault {
    /// A fault with this message, which should give the cause and the remedy.
    pub fn new(message: impl Into<Box<str>>) -> Self {
        Self(message.into())
    }
}

/// Simulated time, lent to a device for one instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clock {
    cycle: u64,
}

impl Clock {
    /// A clock that stands at this many cycles.
    pub const fn at_cycle(cycle: u64) -> Self {
        Self { cycle }
    }

    /// Cycles of computing and waiting so far.
    pub const fn cycle(&self) -> u64 {
        self.cycle
    }

    /// Time spent computing and waiting so far.
    pub const fn now(&self) -> Duration {
        Duration::from_micros(self.cycle.saturating_mul(CYCLE_MICROSECONDS))
    }

    /// Holds the CPU until the first cycle at or after `time`, unless that is past.
    pub fn wait_until(&mut self, time: Duration) {
        let cycle = time.as_nanos().div_ceil(CYCLE.as_nanos());
        self.cycle = self.cycle.max(cycle.try_into().unwrap_or(u64::MAX));
    }
}

/// A bare processor, which stops at any input or output.
pub(crate) struct NoDevices;

fn unattached<T>() -> Result<T, Fault> {
    Err(Fault::new("no input or output devices are attached"))
}

impl Devices for NoDevices {
    fn select(&mut self, _: Select, _: Address, _: &mut Clock) -> Result<(), Fault> {
        unattached()
    }

    fn copy(&mut self, _: Word, _: &mut Clock) -> Result<Copied, Fault> {
        unattached()
    }

    fn locate_drum(&mut self, _: Address, _: &mut Clock) -> Result<(), Fault> {
        unattached()
    }

    fn sense(&mut self, _: Sense, _: &mut Clock) -> Result<bool, Fault> {
        unattached()
    }
}
