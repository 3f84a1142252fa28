//! Text files as decks and tapes.

use super::deck::is_simh_columns;
use crate::bcd::{Character, NoSuchCharacter, UNPRINTABLE};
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

pub(super) fn is_end_of_file(line: &str) -> bool {
    line.trim_end() == END_OF_FILE
}

/// Keys beyond the 48 characters, with their codes in core. The first four are the commercial
/// keypunch's names for the holes of `= ' + (`. The rest stand for codes that print as nothing
/// legible, and follow other 704 simulators where those agree.
#[rustfmt::skip]
const OTHER_KEYS: [(char, u8); 19] = [
    ('#', 0o13), ('@', 0o14), ('&', 0o20), ('%', 0o74),
    (':', 0o15), ('>', 0o16), ('"', 0o17),
    ('?', 0o32), ('[', 0o35), ('<', 0o36), ('|', 0o37),
    ('!', 0o52), (']', 0o55), (';', 0o56), ('^', 0o57),
    ('{', 0o72), ('`', 0o75), ('\\', 0o76), ('}', 0o77),
];

/// The character that a key stands for in a text deck or tape.
pub(super) fn character(key: char) -> Result<Character, NoSuchCharacter> {
    Character::from_char(key).or_else(|refusal| {
        let other = OTHER_KEYS.iter().find(|&&(known, _)| known == key);
        other.map(|&(_, code)| Character::new(code)).ok_or(refusal)
    })
}

/// The key for a character. Code 12 has none, as a BCD tape would turn it into a zero.
pub(super) fn key(character: Character) -> Option<char> {
    let other = || OTHER_KEYS.iter().find(|&&(_, code)| code == character.code());
    Some(character.to_char()).filter(|&key| key != UNPRINTABLE).or_else(|| Some(other()?.0))
}

/// Keys as a line with no trailing blanks.
pub(super) fn line(keys: impl Iterator<Item = Option<char>>) -> String {
    let mut line: String = keys.map(|key| key.unwrap_or(UNPRINTABLE)).collect();
    line.truncate(line.trim_end().len());
    line
}
