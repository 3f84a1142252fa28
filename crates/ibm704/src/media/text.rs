//! Text files as decks and tapes.

use super::deck::is_simh_columns;
use crate::bcd::UNPRINTABLE;
use crate::text::decode;

/// The line that ends a file of cards or records.
pub(super) const END_OF_FILE: &str = "~";

/// How much of a file is enough to tell. A stray byte further on is refused in its line.
const SAMPLE: usize = 4096;

/// Whether the file opens as text does.
pub(super) fn is_text(bytes: &[u8]) -> bool {
    let text = decode(&bytes[..bytes.len().min(SAMPLE)]);
    // The byte that starts a record of frames is no character in UTF-8.
    let opens_record = text.starts_with(char::REPLACEMENT_CHARACTER);
    let has_length = text.contains(['\0', '\u{ffff}']);
    // Columns of 16 bits can pass for UTF-16, or for one long line.
    let may_be_columns = is_simh_columns(bytes) && !bytes.ends_with(b"\n");
    let is_binary = |byte: u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let has_lines = text.contains('\n') && !text.contains(char::REPLACEMENT_CHARACTER);
    !opens_record && !has_length && !may_be_columns && (has_lines || !text.bytes().any(is_binary))
}

/// SIMH's `~eof` is taken at its word.
pub(super) fn is_end_of_file(line: &str) -> bool {
    [END_OF_FILE, "~eof"].iter().any(|end| line.trim_end().eq_ignore_ascii_case(end))
}

/// Keys as a line with no trailing blanks.
pub(super) fn line(keys: impl Iterator<Item = Option<char>>) -> String {
    let mut line: String = keys.map(|key| key.unwrap_or(UNPRINTABLE)).collect();
    line.truncate(line.trim_end().len());
    line
}
