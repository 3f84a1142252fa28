//! A machine room: card reader, punch, printer, ten tapes and eight drums.

mod cards;
mod device;
mod drive;
mod drum;
mod feed;
mod operator;
mod paper;
mod printer;
mod tapes;

use std::mem;
use std::time::Duration;

pub use operator::{Need, NoSuchTapeUnit, Protection, TapeUnit};

use self::cards::{Punch, Reader};
use self::device::{Device, Trouble};
use self::drive::Drive;
use self::drum::DrumUnit;
use self::printer::Printer;
use self::tapes::Tapes;
use crate::media::{Deck, Drums, Tape};
use crate::{Address, Clock, Copied, Devices, Fault, Select, Sense, Word};

const FIRST_DRUM: u16 = 0o301;
const LAST_DRUM: u16 = 0o310;
const READER: u16 = 0o321;
/// `IOD` selects nothing, and so waits for whatever was selected.
const DELAY: u16 = 0o333;
const PUNCH: u16 = 0o341;
const PRINTER: u16 = 0o361;

/// The [`Devices`] of a 704: a 711 reader, a 721 punch, a 716 printer, ten 727 tapes and 733 drums.
///
/// It touches no files. Give it [`media`](crate::media), lend it to a run, and collect the results.
///
/// ```
/// use ibm704::media::{Card, Deck};
/// use ibm704::{Installation, LoadButton, Machine, Word};
///
/// // Load Card reads two words. These two fetch a third, which is a halt.
/// let mut words = [Word::ZERO; Card::WORDS];
/// words[..3].copy_from_slice(&[0o070000000002, 0o076100000000, 0o042000000000].map(Word::new));
/// let deck: Deck = [Card::from_words(words)].into_iter().collect();
///
/// let (mut machine, mut room) = (Machine::default(), Installation::new());
/// room.add_cards(&deck);
/// machine.press_load(LoadButton::Cards, &mut room)?;
/// let stop = machine.run_with(&mut room, 1000);
/// room.finish();
/// assert_eq!(stop.to_string(), "halted at 00002 on HPR");
/// assert_eq!((room.cards_read(), room.take_printed()), (1, String::new()));
/// # Ok::<(), ibm704::Fault>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Installation {
    reader: Reader,
    punch: Punch,
    printer: Printer,
    tapes: Tapes,
    drum: DrumUnit,
    selection: Selection,
    /// When the last record selected will have passed, and another may be selected.
    free_at: Duration,
    late_copies: u64,
    need: Option<Need>,
}

/// The 704 has one path for input and output, so one unit is connected at a time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Selection {
    #[default]
    Nothing,
    Connected(Address),
    /// The unit has told the program that its record or file has ended.
    Ended(Address),
}

impl Installation {
    /// An installation with an empty reader, no tapes, and drums of all zeros.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts a deck in the reader, behind any cards already there.
    pub fn add_cards(&mut self, deck: &Deck) {
        self.reader.add(deck);
    }

    /// Mounts a tape at its load point, in place of any other on the unit.
    pub fn mount(&mut self, unit: TapeUnit, tape: Tape, protection: Protection) {
        if matches!(self.selection, Selection::Connected(busy) if TapeUnit::at(busy) == Some(unit))
        {
            self.finish();
        }
        self.tapes.drives[unit.index()] = Some(Drive::new(unit, tape, protection));
    }

    /// The tape on a unit, if the machine has written on it.
    pub fn written_tape(&self, unit: TapeUnit) -> Option<&Tape> {
        self.tapes.drives[unit.index()].as_ref()?.written_tape()
    }

    /// What is on the drums.
    pub fn drums(&self) -> &Drums {
        &self.drum.drums
    }

    /// Replaces what is on the drums.
    pub fn set_drums(&mut self, drums: Drums) {
        self.drum.drums = drums;
    }

    /// Lets the selected unit end its record, as it does when the machine stops for good. Call it
    /// before collecting cards and paper, or the last may still be in the machine.
    pub fn finish(&mut self) {
        if let Selection::Connected(unit) = mem::take(&mut self.selection)
            && let Ok(device) = self.device(unit)
        {
            self.free_at = device.disconnect();
        }
    }

    /// Tears off the paper: all that has been printed since the last time, with a line feed after
    /// each line and a form feed for each page eject.
    pub fn take_printed(&mut self) -> String {
        self.printer.take(Duration::MAX)
    }

    /// Like [`take_printed`](Self::take_printed), for showing a run as it goes. It leaves a line
    /// that a program could still add to at [this time](crate::Machine::elapsed).
    pub fn take_finished_lines(&mut self, now: Duration) -> String {
        self.printer.take(now)
    }

    /// The cards punched so far.
    pub fn punched(&self) -> &Deck {
        &self.punch.stacker
    }

    /// How many cards the reader has fed.
    pub fn cards_read(&self) -> usize {
        self.reader.cards_read
    }

    /// How many cards are still in the reader.
    pub fn cards_left(&self) -> usize {
        self.reader.cards_left()
    }

    /// Whether the program has asked for a card beyond the last, and been given an end of file.
    pub fn has_run_out_of_cards(&self) -> bool {
        self.reader.has_run_out()
    }

    /// How many words were copied so late that a real card machine or tape would have gone on
    /// without them. Here the unit waits.
    pub fn late_copies(&self) -> u64 {
        self.late_copies
    }

    /// What would clear the last [`Fault`], if the operator can.
    pub fn need(&self) -> Option<Need> {
        self.need
    }

    /// The device that answers to an address.
    fn device(&mut self, unit: Address) -> Result<&mut dyn Device, Trouble> {
        Ok(match unit.get() {
            0o201..=0o212 | 0o221..=0o232 => &mut self.tapes,
            FIRST_DRUM..=LAST_DRUM => &mut self.drum,
            READER => &mut self.reader,
            PUNCH => &mut self.punch,
            PRINTER => &mut self.printer,
            0o030 => return Err(not_fitted("CRT")),
            DELAY => return Err(Trouble::new("the in-out delay can only be written")),
            _ => {
                return Err(Trouble::new(format!(
                    "no unit has address {unit}; tapes are 201-212 (BCD) and 221-232 (binary), \
                     drums 301-310, the reader 321, the punch 341 and the printer 361"
                )));
            }
        })
    }

    fn report<T>(&mut self, outcome: Result<T, Trouble>) -> Result<T, Fault> {
        self.need = outcome.as_ref().err().and_then(|trouble| trouble.need);
        outcome.map_err(|trouble| trouble.fault)
    }

    fn connect(&mut self, select: Select, unit: Address, clock: &mut Clock) -> Result<(), Trouble> {
        self.finish();
        clock.wait_until(self.free_at);
        match (select, unit.get()) {
            (Select::Write, DELAY) => return Ok(()),
            (Select::Write, READER..DELAY) => {
                return Err(not_fitted("simultaneous tape writing (WTS)"));
            }
            _ => self.device(unit)?.select(select, unit, clock)?,
        }
        if matches!(select, Select::Read | Select::Write) {
            self.selection = Selection::Connected(unit);
        }
        Ok(())
    }

    fn transfer(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let unit = match self.selection {
            Selection::Connected(unit) => unit,
            Selection::Ended(unit) => return Err(Trouble::record_ended(self.device(unit)?)),
            Selection::Nothing => {
                return Err(Trouble::new(
                    "read-write check: no unit is selected; a copy needs an RDS or WRS before it",
                ));
            }
        };
        let device = self.device(unit)?;
        let is_late = device.deadline().is_some_and(|deadline| clock.now() > deadline);
        let copied = device.copy(outgoing, clock)?;
        if matches!(copied, Copied::EndOfFile | Copied::EndOfRecord) {
            self.finish();
            self.selection = Selection::Ended(unit);
        } else {
            self.late_copies += u64::from(is_late);
        }
        Ok(copied)
    }
}

fn not_fitted(what: &str) -> Trouble {
    Trouble::new(format!("this installation has no {what}"))
}

impl Devices for Installation {
    fn select(&mut self, select: Select, unit: Address, clock: &mut Clock) -> Result<(), Fault> {
        let outcome = self.connect(select, unit, clock);
        self.report(outcome)
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Fault> {
        let outcome = self.transfer(outgoing, clock);
        self.report(outcome)
    }

    fn locate_drum(&mut self, address: Address, _: &mut Clock) -> Result<(), Fault> {
        let outcome = match self.selection {
            Selection::Connected(unit) if matches!(unit.get(), FIRST_DRUM..=LAST_DRUM) => Ok(()),
            _ => Err(Trouble::new("no drum is selected; LDA needs an RDR or WDR before it")),
        };
        self.report(outcome).map(|()| self.drum.locate(address))
    }

    fn sense(&mut self, sense: Sense, _: &mut Clock) -> Result<bool, Fault> {
        let printing = self.selection == Selection::Connected(Address::new(PRINTER));
        let skips = match sense {
            Sense::EndOfTape => Ok(!mem::take(&mut self.tapes.end_of_tape)),
            Sense::TapeCheck => Ok(!mem::take(&mut self.tapes.tape_check)),
            Sense::PrinterTest => Ok(printing && self.printer.entry_hub()),
            Sense::PrinterHub(hub) if printing => {
                self.printer.pulse(hub);
                Ok(false)
            }
            // A pulse does nothing to a machine at rest, and nothing is wired to the punch's hubs.
            Sense::PrinterHub(_) | Sense::PunchHub(_) => Ok(false),
            Sense::ChangeFilmFrame => Err(not_fitted("CRT")),
        };
        self.report(skips)
    }
}
