//! Text as editors save it, and the octal numbers in it.

use crate::{Address, Word};

/// The text of a file in UTF-8 or UTF-16, less its byte-order mark, with `\n` ending each line.
///
/// Other bytes become U+FFFD, which is harmless in a comment and an error anywhere else.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let text: String = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks between them.
    let text = text.trim_end_matches('\x1a').replace('\u{feff}', "");
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A short excerpt of the user's text that is safe to show on a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let escaped = |c: char| match c {
        '"' | '\'' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    let shown: String = text.chars().take(LONGEST).map(escaped).collect();
    let rest = if text.chars().nth(LONGEST).is_some() { "..." } else { "" };
    format!("`{shown}{rest}`")
}

/// An octal number of at most `bits` bits.
pub(crate) fn octal(text: &str, bits: u32, what: &str) -> Result<u64, String> {
    let greatest = (1 << bits) - 1;
    if text.is_empty() || !text.bytes().all(|digit| matches!(digit, b'0'..=b'7')) {
        return Err(format!("{} is not an octal {what}: use only the digits 0-7", quoted(text)));
    }
    u64::from_str_radix(text, 8).ok().filter(|&number| number <= greatest).ok_or_else(|| {
        format!("the {what} {} is too large: the greatest is {greatest:o}", quoted(text))
    })
}

pub(crate) fn address(text: &str) -> Result<Address, String> {
    octal(text, 15, "address").map(|bits| Address::new(bits as u16))
}

/// Up to twelve octal digits. As in a SAP listing, a leading minus sets the sign bit.
pub(crate) fn word(text: &str) -> Result<Word, String> {
    match text.split_at_checked(1) {
        Some((sign @ ("+" | "-"), digits)) if !digits.is_empty() => {
            octal(digits, 35, "magnitude").map(|bits| Word::signed(sign == "-", bits))
        }
        _ => octal(text, 36, "word").map(Word::new),
    }
}
