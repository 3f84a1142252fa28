//! The installation as the command runs it: printing as it goes, and saying how to supply what it needs.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use debug704::Operator;
use ibm704::{
    Address, Clock, Copied, Devices, Fault, Installation, Need, Protection, Select, Sense,
    TapeUnit, Word,
};

use super::attached::Attached;
use crate::output::Format;
use crate::{interrupt, output};

const READER: Address = Address::new(0o321);

pub(super) struct Room {
    attached: Attached,
    /// Whether the debugger's commands can supply what a device needs.
    has_debugger: bool,
    last_unit: Address,
    /// Whether lines go to standard output, and not to `printed`.
    live: bool,
    printed: String,
    used_standard_output: bool,
    /// Why standard output will take no more.
    jam: Option<io::Error>,
    interrupted: &'static AtomicBool,
}

impl Room {
    pub(super) fn new(attached: Attached, format: Format, has_debugger: bool) -> Self {
        Self {
            has_debugger,
            last_unit: Address::default(),
            live: format == Format::Text && attached.mounts().printer_file().is_none(),
            printed: String::new(),
            used_standard_output: attached.mounts().saves_to_standard_output(),
            attached,
            jam: None,
            interrupted: interrupt::watch(),
        }
    }

    pub(super) fn installation(&self) -> &Installation {
        &self.attached.installation
    }

    /// What was printed and has not gone to standard output.
    pub(super) fn printed(&self) -> &str {
        &self.printed
    }

    pub(super) fn used_standard_output(&self) -> bool {
        self.used_standard_output
    }

    /// Whether the last that the program did with any unit was to find the reader empty.
    pub(super) fn ended_on_empty_reader(&self) -> bool {
        self.last_unit == READER && self.installation().has_run_out_of_cards()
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
        let lines = self.attached.installation.take_finished_lines(now);
        self.deliver(&lines);
    }

    /// Passes on every line so far, as when the machine pauses.
    pub(super) fn show_printed(&mut self) -> io::Result<()> {
        let lines = self.attached.installation.take_printed();
        self.deliver(&lines);
        self.jam.take().map_or(Ok(()), Err)
    }

    /// Lets the last card or line through, when the machine has stopped for good.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.attached.installation.finish();
        self.show_printed()
    }

    /// Writes the files behind the devices.
    pub(super) fn save(&self) -> anyhow::Result<()> {
        self.attached.save(&self.printed)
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
            let remedy = match (self.installation().need(), self.has_debugger) {
                (Some(Need::Cards), false) => "pass --reader DECK".into(),
                (Some(Need::Cards), true) => "type `load DECK`, or pass --reader DECK".into(),
                (Some(Need::Tape(unit)), false) => {
                    format!("pass --tape {unit}=FILE, or --scratch {unit} for a blank one")
                }
                (Some(Need::Tape(unit)), true) => {
                    format!("type `mount {unit} FILE`, or pass --tape {unit}=FILE")
                }
                (Some(Need::WritableTape(unit)), false) => format!(
                    "pass --write-tape {unit}=FILE, or --scratch {unit} if it need not be kept"
                ),
                (Some(Need::WritableTape(unit)), true) => {
                    format!("type `mount {unit} write FILE`, or pass --write-tape {unit}=FILE")
                }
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
        self.last_unit = unit;
        let outcome = self.attached.installation.select(select, unit, clock);
        self.attend(outcome, clock)
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Fault> {
        let outcome = self.attached.installation.copy(outgoing, clock);
        self.attend(outcome, clock)
    }

    fn locate_drum(&mut self, address: Address, clock: &mut Clock) -> Result<(), Fault> {
        self.attached.installation.locate_drum(address, clock)
    }

    fn sense(&mut self, sense: Sense, clock: &mut Clock) -> Result<bool, Fault> {
        self.attached.installation.sense(sense, clock)
    }
}

impl Operator for Room {
    fn mount(
        &mut self,
        unit: TapeUnit,
        file: Option<&Path>,
        protection: Protection,
    ) -> Result<(), String> {
        self.attached.mount(unit, file, protection).map_err(|error| format!("{error:#}"))
    }

    fn load(&mut self, deck: &Path) -> Result<usize, String> {
        self.attached.load(deck).map_err(|error| format!("{error:#}"))?;
        Ok(self.installation().cards_left())
    }
}
