//! Text files as editors leave them.

use std::borrow::Cow;

const END_OF_DOS_FILE: char = '\x1a';

/// The file as text, if it is that: UTF-8, or UTF-16 behind a byte-order mark, with no control
/// characters but white space. Bytes of other encodings become U+FFFD, which is refused in its line.
pub(super) fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        odd.is_empty().then(|| String::from_utf16_lossy(&units).into())
    };
    let text: Cow<'_, str> = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest),
    };
    let is_binary = |byte: u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    (!text.trim_end_matches(END_OF_DOS_FILE).bytes().any(is_binary)).then_some(text)
}

/// Lines that end in LF, CR LF or CR.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end_matches(END_OF_DOS_FILE)
        .split_terminator('\n')
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
