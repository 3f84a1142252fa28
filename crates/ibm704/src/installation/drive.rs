//! A 727 tape unit.

use std::time::Duration;

use super::TapeUnit;
use super::device::{Device, Trouble};
use crate::media::{Mode, Tape};
use crate::{Clock, Copied, Word};

/// At 200 frames to the inch and 75 inches a second, six frames take this long.
const WORD_TIME: Duration = Duration::from_micros(400);
/// The three quarters of an inch between records.
const GAP_FRAMES: usize = 150;
/// 2,400 feet, after which `ETT` finds the end of the tape.
const REEL_FRAMES: usize = 2400 * 12 * 200;
/// Rewinding averages 500 inches a second.
const REWIND_FRAME_TIME: Duration = Duration::from_micros(10);

/// Whether a mounted tape may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protection {
    /// Selecting it for writing stops the machine.
    ReadOnly,
    /// Writing erases everything from that point on.
    Writable,
}

#[derive(Clone, Debug)]
pub(super) struct Drive {
    unit: TapeUnit,
    tape: Tape,
    protection: Protection,
    written: bool,
    /// Records and tape marks behind the head.
    position: usize,
    /// When the present movement ends.
    busy_until: Duration,
    /// When the next word may move.
    due: Duration,
    transfer: Transfer,
}

#[derive(Clone, Debug)]
enum Transfer {
    Mark,
    Reading(std::vec::IntoIter<Word>),
    Writing { mode: Mode, begun: bool },
}

fn passing_time(frames: usize) -> Duration {
    WORD_TIME * frames as u32 / 6
}

impl Drive {
    pub(super) fn new(unit: TapeUnit, tape: Tape, protection: Protection) -> Self {
        Self {
            unit,
            tape,
            protection,
            written: false,
            position: 0,
            busy_until: Duration::ZERO,
            due: Duration::ZERO,
            transfer: Transfer::Mark,
        }
    }

    pub(super) fn tape(&self) -> &Tape {
        &self.tape
    }

    pub(super) fn is_written(&self) -> bool {
        self.written
    }

    pub(super) fn is_past_end_of_reel(&self) -> bool {
        self.frames_from_load_point() >= REEL_FRAMES
    }

    /// Starts the next record. Returns whether its parity is right for this mode.
    pub(super) fn read(&mut self, mode: Mode, clock: &mut Clock) -> Result<bool, Trouble> {
        let record = self.tape.record(self.position).ok_or(match self.position {
            0 => Trouble::BlankTape(self.unit),
            last => Trouble::PastEnd(self.unit, last),
        })?;
        let (frames, is_sound) = (record.frames().len(), record.is_sound(mode));
        self.transfer = match record.is_mark() {
            true => Transfer::Mark,
            false => Transfer::Reading(record.words(mode).into_iter()),
        };
        self.position += 1;
        self.start(frames, clock);
        Ok(is_sound)
    }

    pub(super) fn write(&mut self, mode: Mode, clock: &mut Clock) -> Result<(), Trouble> {
        self.check_writable()?;
        self.transfer = Transfer::Writing { mode, begun: false };
        self.start(0, clock);
        Ok(())
    }

    pub(super) fn write_mark(&mut self, clock: &mut Clock) -> Result<(), Trouble> {
        self.check_writable()?;
        self.erase_ahead();
        self.tape.push_mark().map_err(|full| Trouble::TapeFull(self.unit, full))?;
        self.position += 1;
        self.start(0, clock);
        Ok(())
    }

    /// Moves back over a record or a tape mark, unless the tape is at its load point.
    pub(super) fn backspace(&mut self, clock: &mut Clock) {
        if let Some(record) = self.position.checked_sub(1).and_then(|last| self.tape.record(last)) {
            self.position -= 1;
            self.start(record.frames().len(), clock);
        }
    }

    /// The processor goes on while the tape rewinds.
    pub(super) fn rewind(&mut self, clock: &mut Clock) {
        clock.wait_until(self.busy_until);
        self.busy_until = clock.now() + REWIND_FRAME_TIME * self.frames_from_load_point() as u32;
        self.position = 0;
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

    fn check_writable(&self) -> Result<(), Trouble> {
        match self.protection {
            Protection::Writable => Ok(()),
            Protection::ReadOnly => Err(Trouble::Protected(self.unit)),
        }
    }

    fn erase_ahead(&mut self) {
        self.tape.truncate(self.position);
        self.written = true;
    }

    fn record_word(&mut self, word: Word, mode: Mode, begun: bool) -> Result<(), Trouble> {
        if begun {
            self.tape.lengthen(word, mode)
        } else {
            self.erase_ahead();
            self.tape.push(&[word], mode)
        }
        .map_err(|full| Trouble::TapeFull(self.unit, full))?;
        self.position = self.tape.records().len();
        self.transfer = Transfer::Writing { mode, begun: true };
        Ok(())
    }
}

impl Device for Drive {
    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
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

    fn disconnect(&mut self) -> Duration {
        self.busy_until
    }

    fn deadline(&self) -> Option<Duration> {
        Some(self.due + WORD_TIME)
    }
}
