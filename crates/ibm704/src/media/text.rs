//! Telling text files from binary ones.

use crate::text::decode;

/// The line that ends a file of cards or records.
pub(super) const END_OF_FILE: &str = "~";

/// How much of a file is enough to tell. A stray byte further on is refused in its line.
const SAMPLE: usize = 4096;

/// Whether the file opens as text does, with no control characters but white space.
pub(super) fn is_text(bytes: &[u8]) -> bool {
    let text = decode(&bytes[..bytes.len().min(SAMPLE)]);
    let is_binary = |byte: u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    // Columns of 16 bits can pass for UTF-16, but they never hold a line feed.
    let may_be_columns = bytes.get(1) == Some(&0) && !text.contains('\n');
    // The byte that starts a record of frames is no character in UTF-8.
    let opens_record = text.starts_with(char::REPLACEMENT_CHARACTER);
    !text.bytes().any(is_binary) && !may_be_columns && !opens_record
}

pub(super) fn is_end_of_file(line: &str) -> bool {
    line.trim_end() == END_OF_FILE
}
