//! Decks and tapes as files, for `emu` and `media`.

use std::path::Path;

use anyhow::{Context, Result};
use ibm704::bcd::Character;
use ibm704::media::{Deck, DeckFormat, Medium, Tape, TapeFormat};

use crate::files;

/// The largest deck or tape file: room for the longest that the 704 can punch or write.
pub(crate) const MAX_FILE_BYTES: usize = 128 << 20;

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    files::read(path, MAX_FILE_BYTES)
}

/// The ending of a file's name, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The binary format that a file's name calls for.
pub(crate) fn named_format(path: &Path) -> Option<Medium> {
    Some(match &*extension(path) {
        "cbn" | "dck" => Medium::Deck(DeckFormat::ColumnBinary),
        "crd" | "bin" => Medium::Deck(DeckFormat::SimhBinary),
        "tap" => Medium::Tape(TapeFormat::Simh),
        "p7b" | "bcd" => Medium::Tape(TapeFormat::P7b),
        _ => return None,
    })
}

/// Whether a file's name calls for text.
pub(crate) fn is_named_text(path: &Path) -> bool {
    path == Path::new("-") || matches!(&*extension(path), "txt" | "lst" | "sap")
}

/// What a file holds. Its name settles only what its contents leave open.
pub(crate) fn recognise(path: &Path, bytes: &[u8]) -> Medium {
    match (Medium::recognise(bytes), &*extension(path)) {
        // A deck cut short in its first card is also a tape of one record.
        (Medium::Tape(TapeFormat::P7b), "cbn" | "dck") => {
            Medium::Deck(DeckFormat::recognise(bytes))
        }
        (Medium::Deck(format), "tap" | "p7b") if format != DeckFormat::ColumnBinary => {
            Medium::Tape(TapeFormat::recognise(bytes))
        }
        (medium, _) => medium,
    }
}

pub(crate) fn deck(path: &Path, bytes: &[u8]) -> Result<Deck> {
    let deck = Deck::read(bytes).with_context(|| match recognise(path, bytes) {
        Medium::Tape(format @ (TapeFormat::Simh | TapeFormat::P7b))
            if Tape::read(bytes).is_ok() =>
        {
            format!("{} is a {format}, and not a deck", files::name(path))
        }
        _ => files::name(path),
    })?;
    warn_of_other_keys(path, bytes);
    Ok(deck)
}

/// Reads a tape, and warns of records that the 704 will find fault with.
pub(crate) fn tape(path: &Path, bytes: &[u8]) -> Result<Tape> {
    let name = files::name(path);
    let tape = Tape::read(bytes).with_context(|| name.clone())?;
    let unsound = (1..).zip(tape.records()).filter(|(_, record)| !record.is_sound(record.mode()));
    if let [first, others @ ..] = &unsound.map(|(number, _)| number).collect::<Vec<usize>>()[..] {
        let others =
            if others.is_empty() { String::new() } else { format!(" (and {} more)", others.len()) };
        log::warn!(
            "{name}: record {first}{others} has a parity error, and will light the tape check"
        );
    }
    warn_of_other_keys(path, bytes);
    Ok(tape)
}

/// Text may hold punctuation that has a code but no type wheel, and so will not print as typed.
fn warn_of_other_keys(path: &Path, bytes: &[u8]) {
    if DeckFormat::recognise(bytes) != DeckFormat::Text {
        return;
    }
    let is_other = |key: &char| {
        key.is_ascii_punctuation() && *key != '~' && Character::from_char(*key).is_err()
    };
    let text = asm704::decode(bytes);
    let mut lines = (1..).zip(text.lines());
    if let Some((line, key)) =
        lines.find_map(|(number, line)| Some((number, line.chars().find(is_other)?)))
    {
        let name = files::name(path);
        log::warn!(
            "{name}: line {line} has {key:?}, which the 704 can hold but will not print as that"
        );
    }
}
