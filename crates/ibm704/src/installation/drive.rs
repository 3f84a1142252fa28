//! A 727 tape unit.

use std::mem;
use std::time::Duration;

use super::device::Trouble;
use super::operator::{Protection, TapeUnit};
use crate::media::{Mode, Tape, TapeFull};
use crate::{Clock, Copied, Word};

/// At 200 frames to the inch and 75 inches a second, six frames take this long.
const WORD_TIME: Duration = Duration::from_micros(400);
/// The three quarters of an inch between records.
const GAP_FRAMES: usize = 150;
/// 2,400 feet, after which `ETT` finds the end of the tape.
const REEL_FRAMES: usize = 2400 * 12 * 200;
/// Rewinding averages 500 inches a second.
const REWIND_FRAME_TIME: Duration = Duration::from_micros(10);

#[derive(Clone, Debug, Default)]
pub(super) struct Drive {
    number: u8,
    tape: Tape,
    pub(super) is_protected: bool,
    written: bool,
    /// Records and tape marks behind the head.
    position: usize,
    /// Ends of file that the head has passed in the blank tape beyond them all.
    past_end: u8,
    /// Whether the user has been told of those.
    is_end_noted: bool,
    /// When the present movement ends.
    pub(super) busy_until: Duration,
    /// When the next word may move.
    due: Duration,
    transfer: Transfer,
}

#[derive(Clone, Debug, Default)]
enum Transfer {
    #[default]
    Mark,
    Reading(std::vec::IntoIter<Word>),
    Writing {
        mode: Mode,
        begun: bool,
    },
}

fn passing_time(frames: usize) -> Duration {
    WORD_TIME * frames as u32 / 6
}

impl Drive {
    pub(super) fn new(unit: TapeUnit, tape: Tape, protection: Protection) -> Self {
        let is_protected = protection == Protection::ReadOnly;
        Self { number: unit.number(), tape, is_protected, ..Self::default() }
    }

    pub(super) fn written_tape(&self) -> Option<&Tape> {
        self.written.then_some(&self.tape)
    }

    pub(super) fn is_past_end_of_reel(&self) -> bool {
        self.frames_from_load_point() >= REEL_FRAMES
    }

    /// Starts the next record. Returns whether its parity is right for this mode.
    pub(super) fn read(&mut self, mode: Mode, clock: &mut Clock) -> Result<bool, Trouble> {
        let Some(record) = self.tape.record(self.position) else {
            return self.read_past_end(clock).map(|()| true);
        };
        let (frames, is_sound) = (record.frames().len(), record.is_sound(mode));
        self.transfer = match record.is_mark() {
            true => Transfer::Mark,
            false => Transfer::Reading(record.words(mode).into_iter()),
        };
        self.position += 1;
        self.start(frames, clock);
        Ok(is_sound)
    }

    /// What a 727 did with blank tape is not established. If this run wrote the tape, it gives one
    /// end of file after a record, and two after a mark: when its source has a mistake, FORTRAN II
    /// writes one file and lists three.
    fn read_past_end(&mut self, clock: &mut Clock) -> Result<(), Trouble> {
        let Self { number: unit, position, .. } = *self;
        let Some(last) = self.tape.records().next_back() else {
            return Err(Trouble::new(format!("tape {unit} is blank, so there is nothing to read")));
        };
        if !self.written || self.past_end > u8::from(last.is_mark()) {
            return Err(Trouble::new(format!(
                "reading tape {unit} past its last record, number {position}; it may lack a tape \
                 mark or a rewind"
            )));
        }
        if !mem::replace(&mut self.is_end_noted, true) {
            log::info!(
                "the program reads past all that it wrote on tape {unit}, and is given an end of file"
            );
        }
        (self.past_end, self.transfer) = (self.past_end + 1, Transfer::Mark);
        self.start(0, clock);
        Ok(())
    }

    pub(super) fn write(&mut self, mode: Mode, clock: &mut Clock) {
        self.transfer = Transfer::Writing { mode, begun: false };
        self.start(0, clock);
    }

    pub(super) fn write_mark(&mut self, clock: &mut Clock) -> Result<(), Trouble> {
        self.erase_ahead();
        self.tape.push_mark().map_err(|full| self.full(full))?;
        self.position += 1;
        self.start(0, clock);
        Ok(())
    }

    /// Moves back over a record or a tape mark, unless the tape is at its load point.
    pub(super) fn backspace(&mut self, clock: &mut Clock) {
        if self.past_end > 0 {
            self.past_end -= 1;
            self.start(0, clock);
        } else if let Some(record) =
            self.position.checked_sub(1).and_then(|last| self.tape.record(last))
        {
            self.position -= 1;
            self.start(record.frames().len(), clock);
        }
    }

    /// The processor goes on while the tape rewinds.
    pub(super) fn rewind(&mut self, clock: &mut Clock) {
        clock.wait_until(self.busy_until);
        self.busy_until = clock.now() + REWIND_FRAME_TIME * self.frames_from_load_point() as u32;
        (self.position, self.past_end) = (0, 0);
    }

    /// Waits for the unit, then sets it moving over a gap and this many frames.
    fn start(&mut self, frames: usize, clock: &mut Clock) {
        clock.wait_until(self.busy_until);
        self.due = clock.now() + passing_time(GAP_FRAMES);
        self.busy_until = self.due + passing_time(frames);
    }

    fn frames_from_load_point(&self) -> usize {
        self.tape.frames_before(self.position) + GAP_FRAMES * self.position
    }

    fn full(&self, full: TapeFull) -> Trouble {
        Trouble::new(format!(
            "tape {} is full, as {full}; the program may be writing in an endless loop",
            self.number
        ))
    }

    fn erase_ahead(&mut self) {
        self.tape.truncate(self.position);
        (self.written, self.past_end) = (true, 0);
    }

    fn record_word(&mut self, word: Word, mode: Mode, begun: bool) -> Result<(), Trouble> {
        if begun {
            self.tape.lengthen(word, mode)
        } else {
            self.erase_ahead();
            self.tape.push(&[word], mode)
        }
        .map_err(|full| self.full(full))?;
        self.position = self.tape.records().len();
        self.transfer = Transfer::Writing { mode, begun: true };
        Ok(())
    }

    /// Moves a word, after waiting for its turn.
    pub(super) fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let copied = match &mut self.transfer {
            Transfer::Mark => Copied::EndOfFile,
            Transfer::Reading(words) => words.next().map_or(Copied::EndOfRecord, Copied::In),
            &mut Transfer::Writing { mode, begun } => {
                self.record_word(outgoing, mode, begun)?;
                Copied::Out
            }
        };
        let moved = self.due.max(clock.now());
        clock.wait_until(moved);
        if matches!(copied, Copied::In(_) | Copied::Out) {
            self.due = moved + WORD_TIME;
            self.busy_until = self.busy_until.max(self.due);
        }
        Ok(copied)
    }

    pub(super) fn deadline(&self) -> Duration {
        self.due + WORD_TIME
    }
}
