//! The installation as the command runs it: printing as it goes, and naming the flag that it needs.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ibm704::{Address, Clock, Copied, Devices, Fault, Installation, Need, Select, Sense, Word};

use crate::{interrupt, output};

pub(super) struct Room {
    installation: Installation,
    /// Whether lines go to standard output, and not to `printed`.
    live: bool,
    printed: String,
    used_standard_output: bool,
    /// Why standard output will take no more.
    jam: Option<io::Error>,
    interrupted: &'static AtomicBool,
}

impl Room {
    pub(super) fn new(installation: Installation, live: bool) -> Self {
        Self {
            installation,
            live,
            printed: String::new(),
            used_standard_output: false,
            jam: None,
            interrupted: interrupt::watch(),
        }
    }

    pub(super) fn installation(&self) -> &Installation {
        &self.installation
    }

    /// What was printed and has not gone to standard output.
    pub(super) fn printed(&self) -> &str {
        &self.printed
    }

    pub(super) fn used_standard_output(&self) -> bool {
        self.used_standard_output
    }

    /// Whether Ctrl-C has been pressed.
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub(super) fn is_jammed(&self) -> bool {
        self.jam.is_some()
    }

    /// Passes on the lines that are finished at this simulated time.
    pub(super) fn catch_up(&mut self, now: Duration) {
        let lines = self.installation.take_finished_lines(now);
        self.deliver(&lines);
    }

    /// Passes on every line so far, as when the machine pauses.
    pub(super) fn show_printed(&mut self) -> io::Result<()> {
        let lines = self.installation.take_printed();
        self.deliver(&lines);
        self.jam.take().map_or(Ok(()), Err)
    }

    /// Lets the last card or line through, when the machine has stopped for good.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.installation.finish();
        self.show_printed()
    }

    fn deliver(&mut self, lines: &str) {
        if !self.live {
            self.printed.push_str(lines);
        } else if !lines.is_empty() && self.jam.is_none() {
            self.used_standard_output = true;
            self.jam = output::print(|out| out.write_all(lines.as_bytes())).err();
        }
    }

    fn attend<T>(&mut self, outcome: Result<T, Fault>, clock: &Clock) -> Result<T, Fault> {
        self.catch_up(clock.now());
        outcome.map_err(|fault| {
            let remedy = match self.installation.need() {
                Some(Need::Cards) => "pass --reader DECK".into(),
                Some(Need::Tape(unit)) => {
                    format!("pass --tape {unit}=FILE, or --scratch {unit} for a blank one")
                }
                Some(Need::WritableTape(unit)) => format!(
                    "pass --write-tape {unit}=FILE, or --scratch {unit} if it need not be kept"
                ),
                _ => return fault,
            };
            Fault::new(format!("{fault}: {remedy}"))
        })
    }
}

impl Devices for Room {
    fn select(&mut self, select: Select, unit: Address, clock: &mut Clock) -> Result<(), Fault> {
        // A select can be a great deal of work, so a loop of them must not wait to be polled.
        if self.is_interrupted() {
            return Err(Fault::new("interrupted"));
        } else if self.is_jammed() {
            return Err(Fault::new("the printer's output cannot be written"));
        }
        let outcome = self.installation.select(select, unit, clock);
        self.attend(outcome, clock)
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Fault> {
        let outcome = self.installation.copy(outgoing, clock);
        self.attend(outcome, clock)
    }

    fn locate_drum(&mut self, address: Address, clock: &mut Clock) -> Result<(), Fault> {
        self.installation.locate_drum(address, clock)
    }

    fn sense(&mut self, sense: Sense, clock: &mut Clock) -> Result<bool, Fault> {
        self.installation.sense(sense, clock)
    }
}
