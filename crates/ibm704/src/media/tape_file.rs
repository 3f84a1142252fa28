//! The files that hold tapes.

use std::fmt;
use std::io::{self, Write};

use super::{CardError, Mode, Tape, TapeFull, card, frame, text};
use crate::text::decode;

/// Lengths to which SIMH gives other meanings. A half gap is two bytes of erased tape.
const SIMH_END_OF_MEDIUM: u32 = 0xffff_ffff;
const SIMH_ERASED: u32 = 0xffff_fffe;
const SIMH_HALF_GAP: u32 = 0xfffe_ffff;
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
    /// Ersatz-11's: as SIMH's, but a record of odd length has no byte of padding.
    E11,
    /// TPC: each record after a length of two bytes, and padded to an even one.
    Tpc,
}

impl TapeFormat {
    /// The format that a file has, or most resembles if it is damaged.
    pub fn recognise(bytes: &[u8]) -> Self {
        let fits = |format: Self| format.split(bytes, &mut |_, _| Ok(())).is_ok();
        let opening = &bytes[..bytes.len().min(4)];
        // A length has a zero among its four bytes. Frames that a tape unit wrote seldom have.
        let is_length = opening.contains(&0) || matches!(opening, [_, 0xff, 0xfe | 0xff, 0xff]);
        let starts_record = opening.first().is_some_and(|first| first & frame::RECORD_START != 0);
        let ends_with_mark = || frame::records(bytes).next_back().is_some_and(frame::is_mark);
        // Text or a cut SIMH tape may fit by chance, but has no last mark, or a longer first length.
        let may_be_tpc = bytes.ends_with(&[0, 0]) && {
            let first = bytes.chunks(2).position(|length| length != [0, 0]).unwrap_or(0);
            bytes.chunks(2).nth(first + 1) != Some(&[0, 0])
        };
        if let Some(format) = [Self::Simh, Self::E11].into_iter().find(|&format| fits(format)) {
            format
        } else if may_be_tpc && fits(Self::Tpc) {
            Self::Tpc
        } else if text::is_text(bytes) {
            Self::Text
        } else if starts_record && (!is_length || ends_with_mark()) {
            Self::P7b
        } else {
            Self::Simh
        }
    }

    /// In the formats that give lengths: the bytes of a length, and those of padding after a record.
    fn framing(self, frames: usize) -> (usize, usize) {
        (if self == Self::Tpc { 2 } else { 4 }, if self == Self::E11 { 0 } else { frames % 2 })
    }

    /// Passes on the frames and the flag of each record, in a format that gives lengths.
    fn split(self, mut bytes: &[u8], each: &mut TakeRecord<'_>) -> Result<(), Damage> {
        while !bytes.is_empty() {
            let (mut rest, cut_short) = (bytes, || Damage::CutShort(bytes.len()));
            let take_length = |rest: &mut &[u8]| {
                let length = rest.split_off(..self.framing(0).0).ok_or_else(cut_short)?;
                Ok::<_, Damage>(length.iter().rfold(0, |high, &low| high << 8 | u32::from(low)))
            };
            match take_length(&mut rest)? {
                SIMH_END_OF_MEDIUM => break,
                SIMH_ERASED => {}
                SIMH_HALF_GAP => rest = &bytes[2..],
                0 => each(&[], false)?,
                header => {
                    let length = (header & !SIMH_BAD_RECORD) as usize;
                    if length > Tape::MAX_RECORD_FRAMES {
                        return Err(TapeFull::Record.into());
                    }
                    let padded = rest.split_off(..length + self.framing(length).1);
                    let frames = &padded.ok_or_else(cut_short)?[..length];
                    let trailer = if self == Self::Tpc { header } else { take_length(&mut rest)? };
                    if trailer != header {
                        return Err(Damage::Lengths(header, trailer));
                    }
                    each(frames, header & SIMH_BAD_RECORD != 0)?;
                }
            }
            bytes = rest;
        }
        Ok(())
    }
}

type TakeRecord<'a> = dyn FnMut(&[u8], bool) -> Result<(), Damage> + 'a;

impl fmt::Display for TapeFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "text tape",
            Self::Simh => "SIMH tape",
            Self::P7b => "P7B tape",
            Self::E11 => "E11 tape",
            Self::Tpc => "TPC tape",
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
    #[error("the file ends inside it, at its byte {0}; the file is cut short, or is not a tape")]
    CutShort(usize),
    #[error("its length is {0} at its start but {1} at its end; the file is damaged")]
    Lengths(u32, u32),
    #[error("character {0} has eight bits; the 704 reads only seven-track tapes")]
    EightBits(usize),
}

impl Tape {
    /// Reads a tape in any [`TapeFormat`], which is recognised from the contents. A frame of the
    /// wrong parity is kept, and lights the tape check when the 704 reads it.
    pub fn read(bytes: &[u8]) -> Result<Self, TapeError> {
        let mut tape = Self::default();
        tape.read_more(bytes, TapeFormat::recognise(bytes)).map(|()| tape)
    }

    /// Adds the records of a file at the end. If it is damaged, those before the damage are added.
    pub fn read_more(&mut self, bytes: &[u8], format: TapeFormat) -> Result<(), TapeError> {
        let earlier = self.records().len();
        let read = match format {
            TapeFormat::Text => self.read_text(&decode(bytes)),
            TapeFormat::P7b => frame::records(bytes).try_for_each(|frames| {
                Ok(self.push_frames(if frame::is_mark(frames) { &[] } else { frames }, false)?)
            }),
            _ => format.split(bytes, &mut |frames, is_flagged| {
                let wide = frames.iter().position(|frame| frame & frame::RECORD_START != 0);
                wide.map_or(Ok(()), |wide| Err(Damage::EightBits(wide + 1)))?;
                Ok(self.push_frames(frames, is_flagged)?)
            }),
        };
        let record = self.records().len() - earlier + 1;
        read.map_err(|damage| TapeError { format, record, damage })
    }

    fn read_text(&mut self, text: &str) -> Result<(), Damage> {
        for line in text.lines() {
            match card::characters(line, Self::MAX_RECORD_FRAMES) {
                _ if text::is_end_of_file(line) => self.push_mark()?,
                Ok(characters) => self.push_line(characters)?,
                Err(CardError::TooLong) => return Err(TapeFull::Record.into()),
                Err(other) => return Err(Damage::Text(other)),
            }
        }
        Ok(self.push_mark()?)
    }

    /// Whether [`TapeFormat::Text`] can hold the tape: all its records are sound BCD.
    pub fn is_text(&self) -> bool {
        self.records().all(|record| record.is_sound(Mode::Bcd))
    }

    /// Writes the tape. [`TapeFormat::Simh`] holds any. The others refuse a record that would not
    /// read back, as [`TapeFormat::Text`] does one that is not [text](Self::is_text).
    pub fn write(&self, format: TapeFormat, out: &mut dyn Write) -> io::Result<()> {
        let count = self.records().len();
        for (number, record) in (1..).zip(self.records()) {
            let refuse = |why: &str| {
                let message = format!("record {number} {why}; write a SIMH tape");
                Err(io::Error::new(io::ErrorKind::InvalidInput, message))
            };
            let mut frames = record.frames().to_vec();
            if record.is_flagged() && matches!(format, TapeFormat::P7b | TapeFormat::Tpc) {
                // These have no flag, so keep the error where the 704 will find it.
                let [first, .., last] = &mut frames[..] else {
                    return refuse("is too short to show its error");
                };
                *last = frame::with_parity(*last, !frame::is_odd(*first));
            }
            match (format, &mut frames[..]) {
                (TapeFormat::Text, _) if !record.is_sound(Mode::Bcd) => refuse("is not text")?,
                (TapeFormat::Text, []) if number == count => {}
                (TapeFormat::Text, []) => writeln!(out, "{}", text::END_OF_FILE)?,
                (TapeFormat::Text, _) => writeln!(out, "{}", record.text())?,
                (TapeFormat::P7b, []) => out.write_all(&[frame::MARK])?,
                (TapeFormat::P7b, all) if frame::is_mark(all) => refuse("would pass for a mark")?,
                (TapeFormat::P7b, [first, ..]) => {
                    *first |= frame::RECORD_START;
                    out.write_all(&frames)?;
                }
                (TapeFormat::Tpc, all) if all.len() > u16::MAX.into() => refuse("is too long")?,
                _ => {
                    let (width, padding) = format.framing(frames.len());
                    let flag = if record.is_flagged() { SIMH_BAD_RECORD } else { 0 };
                    let length = &(frames.len() as u32 | flag).to_le_bytes()[..width];
                    let is_bare = record.is_mark() || format == TapeFormat::Tpc;
                    let trailer = if is_bare { &[] } else { length };
                    out.write_all(&[length, &frames, &[0][..padding], trailer].concat())?;
                }
            }
        }
        Ok(())
    }
}
