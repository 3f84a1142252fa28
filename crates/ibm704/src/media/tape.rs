//! A reel of seven-track tape.

use super::{frame, text};
use crate::Word;
use crate::bcd::{self, Character};

/// Frames to a word.
const WORD_FRAMES: usize = 6;
/// The card-to-tape machine wrote a card as 14 words, and programs count on it.
const CARD_IMAGE_FRAMES: usize = 84;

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
pub struct Record<'tape> {
    frames: &'tape [u8],
    is_flagged: bool,
}

impl<'tape> Record<'tape> {
    /// Whether this is a tape mark, which ends a file and has no frames.
    pub fn is_mark(self) -> bool {
        self.frames.is_empty() && !self.is_flagged
    }

    /// Whether its file says that it was read from its reel with an error.
    pub fn is_flagged(self) -> bool {
        self.is_flagged
    }

    /// The frames, each with six data bits and parity in bit 6.
    pub fn frames(self) -> &'tape [u8] {
        self.frames
    }

    /// The mode that most of the frames were written in.
    pub fn mode(self) -> Mode {
        let odd = self.frames.iter().filter(|&&frame| frame::is_odd(frame)).count();
        if odd * 2 > self.frames.len() { Mode::Binary } else { Mode::Bcd }
    }

    /// Whether every frame has the parity of this mode, and the record is not flagged.
    pub fn is_sound(self, mode: Mode) -> bool {
        let is_right = |&frame| frame::is_odd(frame) == (mode == Mode::Binary);
        !self.is_flagged && self.frames.iter().all(is_right)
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
        self.frames.chunks(WORD_FRAMES).map(word).collect()
    }

    /// The frames read as BCD, without trailing blanks.
    pub fn text(self) -> String {
        text::line(self.frames.iter().map(|&frame| Character::from_tape(frame).key()))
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
    /// Where in `frames` each record ends, and whether it is flagged.
    ends: Vec<(u32, bool)>,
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
        (0..self.ends.len()).map(|index| self.record(index).expect("it is on the tape"))
    }

    /// Adds a record at the end. With no words there is no record, and nothing is added.
    pub fn push(&mut self, words: &[Word], mode: Mode) -> Result<(), TapeFull> {
        if words.is_empty() {
            return Ok(());
        }
        self.push_characters(words.iter().copied().flat_map(bcd::unpack).collect(), mode)
    }

    /// Adds a BCD record, filled out with blanks to whole words and at least a card's length.
    pub(super) fn push_line(&mut self, mut characters: Vec<Character>) -> Result<(), TapeFull> {
        let length = characters.len().next_multiple_of(WORD_FRAMES).max(CARD_IMAGE_FRAMES);
        characters.resize(length, Character::BLANK);
        self.push_characters(characters, Mode::Bcd)
    }

    fn push_characters(&mut self, characters: Vec<Character>, mode: Mode) -> Result<(), TapeFull> {
        let frames: Vec<u8> = characters.into_iter().map(|it| to_frame(it, mode)).collect();
        self.push_frames(&frames, false)
    }

    /// Adds a tape mark at the end.
    pub fn push_mark(&mut self) -> Result<(), TapeFull> {
        self.push_frames(&[], false)
    }

    /// Adds a record of these [frames](Record::frames), [flagged](Record::is_flagged) or not.
    pub fn push_frames(&mut self, frames: &[u8], is_flagged: bool) -> Result<(), TapeFull> {
        self.check_room(frames.len(), frames.len())?;
        if self.ends.len() == Self::MAX_RECORDS {
            return Err(TapeFull::Reel);
        }
        self.frames.extend(frames.iter().map(|frame| frame & !frame::RECORD_START));
        self.ends.push((self.frames.len() as u32, is_flagged));
        Ok(())
    }

    /// Keeps the records and tape marks whose numbers, from 1, are wanted.
    pub fn retain(&mut self, mut wanted: impl FnMut(usize) -> bool) {
        let whole = std::mem::take(self);
        for (_, record) in (1..).zip(whole.records()).filter(|&(number, _)| wanted(number)) {
            self.push_frames(record.frames, record.is_flagged)
                .expect("a part fits as the whole did");
        }
    }

    /// Adds a word to the last record, as the 704 writes it.
    pub(crate) fn lengthen(&mut self, word: Word, mode: Mode) -> Result<(), TapeFull> {
        let last = self.ends.len() - 1;
        self.check_room(self.frames.len() - self.frames_before(last) + WORD_FRAMES, WORD_FRAMES)?;
        self.frames.extend(bcd::unpack(word).map(|character| to_frame(character, mode)));
        self.ends[last].0 = self.frames.len() as u32;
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
        let &(end, is_flagged) = self.ends.get(index)?;
        Some(Record { frames: &self.frames[self.frames_before(index)..end as usize], is_flagged })
    }

    /// Erases all but the first `records`.
    pub(crate) fn truncate(&mut self, records: usize) {
        self.frames.truncate(self.frames_before(records));
        self.ends.truncate(records);
    }

    /// The frames in the first `records`.
    pub(crate) fn frames_before(&self, records: usize) -> usize {
        self.ends[..records].last().map_or(0, |&(end, _)| end as usize)
    }
}

fn to_frame(character: Character, mode: Mode) -> u8 {
    match mode {
        Mode::Bcd => frame::with_parity(character.to_tape(), false),
        Mode::Binary => frame::with_parity(character.code(), true),
    }
}
