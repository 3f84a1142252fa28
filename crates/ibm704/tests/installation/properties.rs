//! What must hold for any bytes at all. The fuzz targets share this file.

use ibm704::media::{Deck, DeckFormat, Drums, Medium, Mode, Record, Tape, TapeFormat};
use ibm704::{Address, CoreSize, Installation, LoadButton, Machine, Protection, TapeUnit};

pub(crate) fn deck_file(deck: &Deck, format: DeckFormat) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    deck.write(format, &mut file).ok().map(|()| file)
}

pub(crate) fn tape_file(tape: &Tape, format: TapeFormat) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    tape.write(format, &mut file).ok().map(|()| file)
}

/// A file is refused with a card number, or is a deck that survives each format and can be booted.
pub(crate) fn check_deck(bytes: &[u8]) {
    let medium = Medium::recognise(bytes);
    let deck = match Deck::read(bytes) {
        Ok(deck) => deck,
        Err(error) => {
            let mut sound = Deck::default();
            assert_eq!(sound.read_more(bytes).as_ref(), Err(&error));
            return assert_eq!(sound.entries().count() + 1, error.card(), "{error}");
        }
    };
    assert!(matches!(medium, Medium::Deck(_)));
    for format in [DeckFormat::Text, DeckFormat::ColumnBinary, DeckFormat::SimhBinary] {
        match deck_file(&deck, format) {
            Some(file) => assert_eq!(Deck::read(&file).as_ref(), Ok(&deck), "{format}"),
            None => assert!(
                format == DeckFormat::SimhBinary
                    && (deck.entries().any(|card| card.is_none()) || passes_for_frames(&deck))
            ),
        }
    }
    let moved = deck.load_at(Address::new(0o77770));
    assert!(moved.as_ref().map_or(true, |(_, loaded)| *loaded <= deck.cards().len()));
    assert!(deck.load_absolute().is_err() || deck.load_absolute() == moved);
    let mut room = Installation::new();
    room.add_cards(&deck);
    boot(LoadButton::Cards, room);
}

/// Whether every byte of the first card has a frame's odd parity, in SIMH's format too.
fn passes_for_frames(deck: &Deck) -> bool {
    let mut bytes = deck.cards()[0].columns().iter().flat_map(|holes| (holes << 4).to_le_bytes());
    bytes.all(|byte| (byte & 0o177).count_ones() % 2 == 1)
}

/// A file is refused with a record number, or is a tape that survives copying and can be booted.
pub(crate) fn check_tape(bytes: &[u8]) {
    let _ = Drums::read(bytes);
    let tape = match Tape::read(bytes) {
        Ok(tape) => tape,
        Err(error) => {
            let mut sound = Tape::default();
            assert_eq!(sound.read_more(bytes, TapeFormat::recognise(bytes)).as_ref(), Err(&error));
            return assert_eq!(sound.records().len() + 1, error.record(), "{error}");
        }
    };
    let file = tape_file(&tape, TapeFormat::Simh).unwrap();
    assert_eq!(Tape::read(&file).as_ref(), Ok(&tape));
    for format in [TapeFormat::P7b, TapeFormat::E11, TapeFormat::Tpc] {
        let Some(file) = tape_file(&tape, format) else { continue };
        let mut copy = Tape::default();
        copy.read_more(&file, format).unwrap();
        // A flag may have become a frame of the wrong parity.
        let seen =
            |record: Record<'_>| (record.words(Mode::Binary), record.is_sound(record.mode()));
        assert!(copy.records().map(seen).eq(tape.records().map(seen)), "{format}");
    }
    assert_eq!(tape_file(&tape, TapeFormat::Text).is_some(), tape.is_text());
    if let Ok(deck) = tape.to_deck() {
        assert_eq!(deck.cards().len(), tape.records().filter(|record| !record.is_mark()).count());
    }
    let mut room = Installation::new();
    room.mount(TapeUnit::FIRST, tape, Protection::Writable);
    boot(LoadButton::Tape, room);
}

/// Whatever the program does to the devices, the paper holds only text.
fn boot(button: LoadButton, mut room: Installation) {
    let mut machine = Machine::new(CoreSize::K4);
    room.mount(TapeUnit::new(2).unwrap(), Tape::default(), Protection::Writable);
    if machine.press_load(button, &mut room).is_ok() {
        (0..500).find_map(|_| machine.step_with(&mut room));
    }
    room.finish();
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    assert!(room.take_printed().bytes().all(is_text));
}
