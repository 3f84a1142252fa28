//! Bytes to text.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::too_large;
use crate::error::{Result, Source, fault, refuse};
use crate::text::{Lines, is_space, line_ends, quote, split_line};
use crate::{Options, Setting, limits};

/// Files that are not text, by how they begin, and what to do with each.
const SIGNATURES: &[(&[u8], &str)] = &[
    (
        b"\xd0\xcf\x11\xe0",
        "the file is an old (.xls) or password-protected workbook; save it as xlsx or CSV",
    ),
    (b"\x1f\x8b", "the file is compressed; unpack it first"),
    (b"%PDF-", "the file is a PDF; save the table as CSV"),
    (b"{\\rtf", "the file is rich text; save it as plain text"),
    (b"\xff\xfe\0\0", "the file is UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "the file is UTF-32; save it as UTF-8"),
];

/// The text of a file, which is not blank.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    options: &Options,
    source: &Source,
) -> Result<Cow<'a, str>> {
    if let Some((_, message)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        refuse!(Undecodable: "{message}");
    }
    let text = match (Encoding::for_bom(bytes), &options.encoding) {
        (Some((encoding, mark)), _) => decode_as(encoding, &bytes[mark..])?,
        (None, Some(label)) => decode_as(named(label)?, bytes)?,
        (None, None) => guess(bytes, source)?,
    };
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[unwrapped(text)]),
        Cow::Owned(mut text) => {
            let kept = unwrapped(&text);
            text.truncate(kept.end);
            text.drain(..kept.start);
            Cow::Owned(text)
        }
    };
    if let Some(nul) = text.find('\0') {
        refuse!(
            Undecodable: line_ends(&text[..nul]) + 1,
            "the file is not text, or is damaged: it holds a zero byte; save it as CSV"
        );
    }
    if Lines::new(&text).nth(limits::LINES).is_some() {
        refuse!(
            TooLarge: "the file has more than the limit of {} lines; \
                       check that it is the right file",
            limits::LINES
        );
    }
    if text.chars().all(is_space) {
        refuse!("the file is empty; check that it is the right file, and was saved");
    }
    Ok(text)
}

/// Where a text lies within DOS's closing Ctrl-Z, and the fences of a pasted Markdown block. Its
/// lines keep their numbers.
fn unwrapped(text: &str) -> Range<usize> {
    let text = text.trim_end_matches('\x1a');
    match text.trim_end().strip_suffix("```").filter(|inner| inner.starts_with("```")) {
        Some(inner) => split_line(inner).0.len()..inner.len(),
        None => 0..text.len(),
    }
}

fn named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        fault!(
            Undecodable: "the encoding {} is unknown; \
                          give one such as utf-8, windows-1250, shift_jis or gbk",
            quote(label)
        )
    })
}

fn guess<'a>(bytes: &'a [u8], source: &Source) -> Result<Cow<'a, str>> {
    // Digits and separators in UTF-16 are half zeros.
    let pairs = bytes.as_chunks::<2>().0.iter().take(512);
    for (encoding, high) in [(UTF_16LE, 1), (UTF_16BE, 0)] {
        let ascii = pairs.clone().filter(|pair| pair[high] == 0 && pair[1 - high] != 0);
        if ascii.count() > pairs.len() / 4 {
            return decode_as(encoding, bytes);
        }
    }
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Ok(text.into());
    }
    // Half UTF-8 would give one machine two names.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return decode_as(UTF_8, bytes);
    }
    let text = decode_as(WINDOWS_1252, bytes)?;
    let has_letter = |line: &str| line.contains(|c: char| !c.is_ascii() && !c.is_whitespace());
    if let Some((line, sample)) =
        Lines::new(&text).find(|(_, line)| has_letter(line) && !text.contains('\0'))
    {
        let note = fault!(line, "read as Windows-1252; if {} looks wrong, pass ", quote(sample));
        source.note(note.naming(Setting::Encoding, ""));
    }
    Ok(text)
}

fn decode_as<'a>(encoding: &'static Encoding, mut bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    if encoding == UTF_8
        && let Ok(text) = std::str::from_utf8(bytes)
    {
        return Ok(text.into());
    }
    // A piece at a time, so that the limit holds for the text too.
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut piece) =
        (String::with_capacity(bytes.len()), String::with_capacity(1 << 14));
    loop {
        piece.clear();
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut piece, true);
        bytes = &bytes[read..];
        text.push_str(&piece);
        match result {
            _ if text.len() > limits::FILE_SIZE => return Err(too_large()),
            DecoderResult::InputEmpty => return Ok(text.into()),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                let place = match text.rsplit(['\n', '\r']).next().unwrap_or_default() {
                    "" => "the start of the line".to_owned(),
                    before => format!("the text after {}", quote(before)),
                };
                let fault = fault!(
                    Undecodable: line_ends(&text) + 1,
                    "{place} is not {}; save the whole file as UTF-8, or pass ",
                    encoding.name()
                );
                return Err(fault.naming(Setting::Encoding, " with one such as windows-1252"));
            }
        }
    }
}
