//! Decks and tapes as files, for `emu` and `media`.

use std::path::Path;

use anyhow::{Context, Result, bail};
use ibm704::bcd::Character;
use ibm704::media::{Absolute, Card, Deck, DeckFormat, Medium, Tape, TapeFormat};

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
    let ending = &*extension(path);
    if let Some(format) = rarer_format(bytes, ending).filter(|_| Deck::read(bytes).is_err()) {
        return Medium::Tape(format);
    }
    match (Medium::recognise(bytes), ending) {
        // A deck cut short in its first card is also a tape of one record.
        (Medium::Tape(TapeFormat::P7b), "cbn" | "dck") => {
            Medium::Deck(DeckFormat::recognise(bytes))
        }
        (Medium::Deck(format), "tap" | "p7b") if format != DeckFormat::ColumnBinary => {
            Medium::Tape(TapeFormat::recognise(bytes))
        }
        // Frames of zeros can pass for a length.
        (Medium::Tape(TapeFormat::Simh), "p7b" | "bcd")
            if Tape::read(bytes).is_err_and(|error| error.record() == 1 && bytes[0] >= 0o200) =>
        {
            Medium::Tape(TapeFormat::P7b)
        }
        // A card's blank columns have parity bits, but two lines to a record have a card's length.
        (Medium::Deck(DeckFormat::ColumnBinary), _)
            if !matches!(ending, "cbn" | "dck") && lacks_parity(bytes) =>
        {
            Medium::Tape(TapeFormat::P7b)
        }
        (medium, _) => medium,
    }
}

/// An E11 or TPC tape that is damaged or unclosed resembles a more common format.
fn rarer_format(bytes: &[u8], ending: &str) -> Option<TapeFormat> {
    let resembled = TapeFormat::recognise(bytes);
    let damaged_record = |format| Some(Tape::default().read_more(bytes, format).err()?.record());
    // A SIMH length and UTF-16 text have a zero where a TPC record has its second frame.
    let opens_as_tpc = matches!(bytes, [_, _, _, 1..=0xff, ..]);
    match (resembled, damaged_record(resembled)) {
        (TapeFormat::Simh, Some(record)) if damaged_record(TapeFormat::E11) > Some(record) => {
            Some(TapeFormat::E11)
        }
        (TapeFormat::P7b, _) | (TapeFormat::Simh | TapeFormat::Text, Some(1))
            if ending == "tpc" || opens_as_tpc && damaged_record(TapeFormat::Tpc).is_none() =>
        {
            Some(TapeFormat::Tpc)
        }
        _ => None,
    }
}

fn lacks_parity(frames: &[u8]) -> bool {
    const PARITY_BIT: u8 = 0o100;
    frames.iter().all(|frame| frame & PARITY_BIT == 0)
}

pub(crate) fn deck(path: &Path, bytes: &[u8]) -> Result<Deck> {
    let deck = Deck::read(bytes).with_context(|| match recognise(path, bytes) {
        Medium::Tape(format) if format != TapeFormat::Text && Tape::read(bytes).is_ok() => {
            format!("{} is a {format}, and not a deck", files::name(path))
        }
        _ => files::name(path),
    })?;
    warn_of_other_keys(path, bytes);
    warn_of_fortran_order(&files::name(path), &deck);
    Ok(deck)
}

/// Reads a tape, and warns of records that the 704 will find fault with.
pub(crate) fn tape(path: &Path, bytes: &[u8]) -> Result<Tape> {
    let name = files::name(path);
    let format = match recognise(path, bytes) {
        Medium::Tape(format) => format,
        Medium::Deck(_) => TapeFormat::recognise(bytes),
    };
    let mut tape = Tape::default();
    match tape.read_more(bytes, format) {
        Err(damage) if damage.record() > 1 && format != TapeFormat::Text => {
            bail!("{name}: {damage} (`sched704 media --salvage` copies the records before it)")
        }
        read => read.with_context(|| name.clone())?,
    }
    warn_of_parity(&name, &tape);
    warn_of_other_keys(path, bytes);
    Ok(tape)
}

pub(crate) fn warn_of_parity(name: &str, tape: &Tape) {
    let mut unsound = (1..).zip(tape.records()).filter(|(_, it)| !it.is_sound(it.mode()));
    let Some((first, record)) = unsound.next() else { return };
    let others = match unsound.count() {
        0 => String::new(),
        count => format!(" (and {count} more)"),
    };
    let (fault, advice) = match record.is_flagged() {
        true => ("is flagged as misread", ""),
        false if !tape.records().all(|it| lacks_parity(it.frames())) => ("has a parity error", ""),
        false => (
            "has a parity error",
            "; no frame has a parity bit, and `sched704 media --parity bcd` (or binary) adds them",
        ),
    };
    log::warn!("{name}: record {first}{others} {fault}, and will light the tape check{advice}");
}

/// FORTRAN II's loader stops reading at the transfer card. Routines behind it are not loaded, and
/// the blank cards that the compiler punches there are read as data.
pub(crate) fn warn_of_fortran_order(name: &str, deck: &Deck) {
    let (mut transfer, mut has_routine) = (None, false);
    for (number, card) in (1..).zip(deck.entries()).filter(|&(_, it)| it != Some(&Card::BLANK)) {
        match (card.and_then(Card::program_card), transfer) {
            (Some(Absolute::Words { .. }), Some(transfer)) => {
                return log::warn!(
                    "{name}: card {transfer} is FORTRAN's transfer card, so the routine at card \
                     {number} will not be loaded; `sched704 media --transfer-last` moves it"
                );
            }
            (Some(Absolute::Words { .. }), None) => has_routine = true,
            (None, Some(transfer))
                if has_routine && number > transfer + 1 && card.is_some_and(Card::is_text) =>
            {
                return warn_of_blank_data(&format!("card {number} of {name}"));
            }
            (Some(Absolute::Transfer(_)), _) => transfer = Some(number),
            _ => transfer = None,
        }
    }
}

pub(crate) fn warn_of_blank_data(data: &str) {
    log::warn!(
        "blank cards lie between FORTRAN's transfer card and {data}, and READ takes them for zeros; \
         `sched704 media --clean` drops a deck's blank cards"
    );
}

/// Text may hold punctuation that has a code but no type wheel, and so will not print as typed.
pub(crate) fn warn_of_other_keys(path: &Path, bytes: &[u8]) {
    if TapeFormat::recognise(bytes) != TapeFormat::Text {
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
