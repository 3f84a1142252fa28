//! A frame of seven-track tape, kept as a byte: six data bits, with parity in bit 6.

pub(super) const DATA: u8 = 0o77;
const PARITY: u8 = 0o100;
/// Set in the first byte of each record of a P7B tape, and of each column-binary card.
pub(super) const RECORD_START: u8 = 0o200;
/// A tape mark or an end of file, as a record of its own.
pub(super) const MARK: u8 = 0o217;

/// Whether a record holds nothing but the mark's character. Some reels gave it twice.
pub(super) fn is_mark(frames: &[u8]) -> bool {
    frames.iter().all(|frame| frame | RECORD_START == MARK)
}

pub(super) fn is_odd(frame: u8) -> bool {
    (frame & !RECORD_START).count_ones() % 2 == 1
}

/// Six bits with the parity bit that makes the frame odd or even.
pub(super) fn with_parity(bits: u8, odd: bool) -> u8 {
    let bits = bits & DATA;
    if is_odd(bits) == odd { bits } else { bits | PARITY }
}

/// Splits a file before each byte that starts a record.
pub(super) fn records(bytes: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    bytes.chunk_by(|_, next| next & RECORD_START == 0)
}
