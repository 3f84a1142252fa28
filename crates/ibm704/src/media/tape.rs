//! A reel of seven-track tape.

use std::ops::Range;

use super::{frame, text};
use crate::Word;
use crate::bcd::{self, Character};

/// Frames to a word.
const WORD_FRAMES: usize = 6;

/// How characters are recorded on tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Even parity, with the characters changed to their tape code.
    Bcd,
    /// Odd parity, with the bits as they are in core.
    Binary,
}

/// A record or a tape mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'tape>(&'tape [u8]);

impl<'tape> Record<'tape> {
    /// Whether this is a tape mark, which ends a file and has no frames.
    pub fn is_mark(self) -> bool {
        self.0.is_empty()
    }

    /// The frames, each with six data bits and parity in bit 6.
    pub fn frames(self) -> &'tape [u8] {
        self.0
    }

    /// The mode that most of the frames were written in.
    pub fn mode(self) -> Mode {
        let odd = self.0.iter().filter(|&&frame| frame::is_odd(frame)).count();
        if odd * 2 > self.0.len() { Mode::Binary } else { Mode::Bcd }
    }

    /// Whether every frame has the parity of this mode.
    pub fn is_sound(self, mode: Mode) -> bool {
        self.0.iter().all(|&frame| frame::is_odd(frame) == (mode == Mode::Binary))
    }

    /// The words that reading in this mode gives. A last part of a word is filled out with zeros.
    pub fn words(self, mode: Mode) -> Vec<Word> {
        let word = |frames: &[u8]| {
            bcd::pack(std::array::from_fn(|place| match (frames.get(place), mode) {
                (Some(&frame), Mode::Bcd) => Character::from_tape(frame),
                (Some(&frame), Mode::Binary) => Character::new(frame),
                (None, _) => Character::new(0),
            }))
        };
        self.0.chunks(WORD_FRAMES).map(word).collect()
    }

    /// The frames read as BCD, without trailing blanks.
    pub fn text(self) -> String {
        text::line(self.0.iter().map(|&frame| text::key(Character::from_tape(frame))))
    }
}

/// A record that is too long, or one too many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TapeFull {
    /// See [`Tape::MAX_RECORD_FRAMES`].
    #[error("a record may have at most {} characters", Tape::MAX_RECORD_FRAMES)]
    Record,
    /// See [`Tape::MAX_RECORDS`] and [`Tape::MAX_FRAMES`].
    #[error(
        "a tape may have at most {} records and {} characters",
        Tape::MAX_RECORDS,
        Tape::MAX_FRAMES
    )]
    Reel,
}

/// The records and tape marks on a reel. The default is a blank tape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tape {
    frames: Vec<u8>,
    /// Where in `frames` each record ends.
    ends: Vec<u32>,
}

impl Tape {
    /// The longest record: six times what the largest core holds.
    pub const MAX_RECORD_FRAMES: usize = 1_200_000;
    /// The most records and tape marks on a tape.
    pub const MAX_RECORDS: usize = 1_000_000;
    /// The most frames on a tape: five full reels.
    pub const MAX_FRAMES: usize = 30_000_000;

    /// The records and tape marks, from the load point.
    pub fn records(&self) -> impl ExactSizeIterator<Item = Record<'_>> + DoubleEndedIterator {
        (0..self.ends.len()).map(|index| Record(&self.frames[self.span(index)]))
    }

    /// Adds a record at the end. With no words there is no record, and nothing is added.
    pub fn push(&mut self, words: &[Word], mode: Mode) -> Result<(), TapeFull> {
        if words.is_empty() {
            return Ok(());
        }
        let characters = words.iter().copied().flat_map(bcd::unpack);
        let frames: Vec<u8> = characters.map(|character| to_frame(character, mode)).collect();
        self.push_frames(&frames)
    }

    /// Adds a tape mark at the end.
    pub fn push_mark(&mut self) -> Result<(), TapeFull> {
        self.push_frames(&[])
    }

    /// Keeps the records and tape marks whose numbers, from 1, are wanted.
    pub fn retain(&mut self, mut wanted: impl FnMut(usize) -> bool) {
        let whole = std::mem::take(self);
        for (_, record) in (1..).zip(whole.records()).filter(|&(number, _)| wanted(number)) {
            self.frames.extend(record.0);
            self.ends.push(self.frames.len() as u32);
        }
    }

    /// Adds a word to the last record, as the 704 writes it.
    pub(crate) fn lengthen(&mut self, word: Word, mode: Mode) -> Result<(), TapeFull> {
        let last = self.ends.len() - 1;
        self.check_room(self.span(last).len() + WORD_FRAMES, WORD_FRAMES)?;
        self.frames.extend(bcd::unpack(word).map(|character| to_frame(character, mode)));
        self.ends[last] = self.frames.len() as u32;
        Ok(())
    }

    pub(super) fn push_frames(&mut self, frames: &[u8]) -> Result<(), TapeFull> {
        self.check_room(frames.len(), frames.len())?;
        if self.ends.len() == Self::MAX_RECORDS {
            return Err(TapeFull::Reel);
        }
        self.frames.extend(frames.iter().map(|frame| frame & !frame::RECORD_START));
        self.ends.push(self.frames.len() as u32);
        Ok(())
    }

    fn check_room(&self, record_frames: usize, added_frames: usize) -> Result<(), TapeFull> {
        if record_frames > Self::MAX_RECORD_FRAMES {
            Err(TapeFull::Record)
        } else if self.frames.len() + added_frames > Self::MAX_FRAMES {
            Err(TapeFull::Reel)
        } else {
            Ok(())
        }
    }

    pub(crate) fn record(&self, index: usize) -> Option<Record<'_>> {
        (index < self.ends.len()).then(|| Record(&self.frames[self.span(index)]))
    }

    /// Erases all but the first `records`.
    pub(crate) fn truncate(&mut self, records: usize) {
        self.frames.truncate(self.frames_before(records));
        self.ends.truncate(records);
    }

    /// The frames in the first `records`.
    pub(crate) fn frames_before(&self, records: usize) -> usize {
        self.ends[..records].last().map_or(0, |&end| end as usize)
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.frames_before(index)..self.frames_before(index + 1)
    }
}

pub(super) fn to_frame(character: Character, mode: Mode) -> u8 {
    match mode {
        Mode::Bcd => frame::with_parity(character.to_tape(), false),
        Mode::Binary => frame::with_parity(character.code(), true),
    }
}
