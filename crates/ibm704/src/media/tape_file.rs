//! The files that hold tapes.

use std::fmt;
use std::io::{self, Write};

use super::tape::to_frame;
use super::{CardError, Mode, Tape, TapeFull, card, frame, text};
use crate::bcd::Character;
use crate::text::decode;

/// The card-to-tape machine wrote a card as 14 words, and programs count on it.
const CARD_IMAGE_FRAMES: usize = 84;

/// Lengths to which SIMH gives other meanings.
const SIMH_END_OF_MEDIUM: u32 = 0xffff_ffff;
const SIMH_ERASED: u32 = 0xffff_fffe;
/// Set in the length of a record that was read from its reel with an error.
const SIMH_BAD_RECORD: u32 = 1 << 31;

/// The ways in which a file holds a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TapeFormat {
    /// A BCD record to a line, and `~` for a tape mark. A last tape mark is understood.
    Text,
    /// SIMH's `.tap`: each record between two copies of its length.
    Simh,
    /// P7B: frames only, with bit 7 set in the first of each record.
    P7b,
}

impl TapeFormat {
    /// The format that a file has, or most resembles if it is damaged.
    pub fn recognise(bytes: &[u8]) -> Self {
        let opening = &bytes[..bytes.len().min(4)];
        // A length has a zero among its four bytes. No frame that a tape unit wrote is zero.
        let is_length = opening.contains(&0) || opening.ends_with(&[0xff; 3]);
        let starts_record = opening.first().is_some_and(|first| first & frame::RECORD_START != 0);
        if bytes.is_empty() {
            Self::Simh
        } else if text::is_text(bytes) {
            Self::Text
        } else if starts_record && !is_length {
            Self::P7b
        } else {
            Self::Simh
        }
    }
}

impl fmt::Display for TapeFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "text tape",
            Self::Simh => "SIMH tape",
            Self::P7b => "P7B tape",
        })
    }
}

/// A file that is not a sound tape.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("record {record} of this {format}: {damage}")]
pub struct TapeError {
    format: TapeFormat,
    record: usize,
    damage: Damage,
}

impl TapeError {
    /// The record at fault, from 1, counting tape marks. In a text tape this is the line.
    pub fn record(&self) -> usize {
        self.record
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Damage {
    #[error(transparent)]
    Text(CardError),
    #[error("{0}; the file is too large, or is not a tape")]
    Full(#[from] TapeFull),
    #[error("the file ends inside it; the file is cut short, or is not a tape")]
    CutShort,
    #[error("its length is {0} at its start but {1} at its end; the file is damaged")]
    Lengths(u32, u32),
    #[error("character {0} has eight bits; the 704 reads only seven-track tapes")]
    EightBits(usize),
}

impl Tape {
    /// Reads a tape in any [`TapeFormat`], which is recognised from the contents. A frame of the
    /// wrong parity is kept, and lights the tape check when the 704 reads it.
    pub fn read(bytes: &[u8]) -> Result<Self, TapeError> {
        let format = TapeFormat::recognise(bytes);
        let mut tape = Self::default();
        let read = match format {
            TapeFormat::Text => tape.read_text(&decode(bytes)),
            TapeFormat::Simh => tape.read_simh(bytes),
            TapeFormat::P7b => frame::records(bytes).try_for_each(|frames| {
                Ok(tape.push_frames(if frames == [frame::MARK] { &[] } else { frames })?)
            }),
        };
        let record = tape.records().len() + 1;
        read.map(|()| tape).map_err(|damage| TapeError { format, record, damage })
    }

    fn read_text(&mut self, text: &str) -> Result<(), Damage> {
        for line in text.lines() {
            if text::is_end_of_file(line) {
                self.push_mark()?;
                continue;
            }
            let characters = match card::characters(line, Self::MAX_RECORD_FRAMES) {
                Err(CardError::TooLong) => Err(TapeFull::Record.into()),
                other => other.map_err(Damage::Text),
            }?;
            self.push_frames(&card_image(characters))?;
        }
        Ok(self.push_mark()?)
    }

    fn read_simh(&mut self, mut bytes: &[u8]) -> Result<(), Damage> {
        fn take_length(bytes: &mut &[u8]) -> Result<u32, Damage> {
            let (length, rest) = bytes.split_first_chunk().ok_or(Damage::CutShort)?;
            *bytes = rest;
            Ok(u32::from_le_bytes(*length))
        }
        while !bytes.is_empty() {
            let header = match take_length(&mut bytes)? {
                SIMH_END_OF_MEDIUM => break,
                SIMH_ERASED => continue,
                0 => {
                    self.push_mark()?;
                    continue;
                }
                header => header,
            };
            let length = (header & !SIMH_BAD_RECORD) as usize;
            if length > Self::MAX_RECORD_FRAMES {
                return Err(TapeFull::Record.into());
            }
            let padded = bytes.split_off(..length.next_multiple_of(2)).ok_or(Damage::CutShort)?;
            let trailer = take_length(&mut bytes)?;
            if trailer != header {
                return Err(Damage::Lengths(header, trailer));
            }
            let mut frames = padded[..length].to_vec();
            if let Some(wide) = frames.iter().position(|frame| frame & frame::RECORD_START != 0) {
                return Err(Damage::EightBits(wide + 1));
            }
            if header & SIMH_BAD_RECORD != 0
                && let [first, .., last] = &mut frames[..]
            {
                // Keep the error where the 704 will find it.
                *last = frame::with_parity(*last, !frame::is_odd(*first));
            }
            if length > 0 {
                self.push_frames(&frames)?;
            }
        }
        Ok(())
    }

    /// Whether [`TapeFormat::Text`] can hold the tape: all its records are sound BCD.
    pub fn is_text(&self) -> bool {
        self.records().all(|record| record.is_sound(Mode::Bcd))
    }

    /// Writes the tape. [`TapeFormat::Text`] refuses one that is not [text](Self::is_text).
    pub fn write(&self, format: TapeFormat, out: &mut dyn Write) -> io::Result<()> {
        let count = self.records().len();
        for (number, record) in (1..).zip(self.records()) {
            match (format, record.frames()) {
                (TapeFormat::Text, []) if number == count => {}
                (TapeFormat::Text, []) => writeln!(out, "{}", text::END_OF_FILE)?,
                (TapeFormat::Text, _) if record.is_sound(Mode::Bcd) => {
                    writeln!(out, "{}", record.text())?
                }
                (TapeFormat::Text, _) => {
                    let why = format!("record {number} is not text; write a SIMH or P7B tape");
                    return Err(io::Error::new(io::ErrorKind::InvalidInput, why));
                }
                (TapeFormat::Simh, []) => out.write_all(&[0; 4])?,
                (TapeFormat::Simh, frames) => {
                    let length = (frames.len() as u32).to_le_bytes();
                    let padding = &[0][..frames.len() % 2];
                    out.write_all(&[&length, frames, padding, &length].concat())?;
                }
                (TapeFormat::P7b, []) => out.write_all(&[frame::MARK])?,
                (TapeFormat::P7b, [first, rest @ ..]) => {
                    out.write_all(&[first | frame::RECORD_START])?;
                    out.write_all(rest)?;
                }
            }
        }
        Ok(())
    }
}

/// The frames of a BCD record, filled out with blanks to whole words and at least a card's length.
pub(super) fn card_image(mut characters: Vec<Character>) -> Vec<u8> {
    let length = characters.len().next_multiple_of(6).max(CARD_IMAGE_FRAMES);
    characters.resize(length, Character::BLANK);
    characters.into_iter().map(|character| to_frame(character, Mode::Bcd)).collect()
}
