//! Seeded random files, and random requests of the devices.

use ibm704::media::{Card, Deck, DeckFormat, Tape, TapeFormat};
use ibm704::{Address, Devices, Protection, Select, Sense, TapeUnit, Word};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::Bench;
use crate::common::seeded;
use crate::properties::{check_deck, check_tape, deck_file, tape_file};

fn decks() -> impl Strategy<Value = Deck> {
    let text = "[ -}]{0,80}".prop_map(|line| Card::from_text(&line).unwrap());
    let binary = any::<[u16; 80]>().prop_map(Card::from_columns);
    // Absolute, relocatable and program cards, with no checksum to stop a loader.
    let loadable = (0..8_u64, 0..23_usize, any::<[u64; 24]>()).prop_map(|(prefix, count, bits)| {
        let mut words = bits.map(Word::new);
        words[..2].copy_from_slice(&[Word::new(prefix << 33 | (count as u64) << 18), Word::ZERO]);
        words[2 + count..].fill(Word::ZERO);
        Card::from_words(words)
    });
    vec(prop_oneof![text, binary, loadable], 1..5).prop_map(Deck::from_iter)
}

/// Short records of any frames, some flagged, with tape marks among them.
fn tapes() -> impl Strategy<Value = Tape> {
    vec((vec(0..128_u8, 0..8), prop::bool::weighted(0.1)), 1..6).prop_map(|records| {
        let mut tape = Tape::default();
        records.iter().for_each(|(frames, flagged)| tape.push_frames(frames, *flagged).unwrap());
        tape
    })
}

fn files() -> impl Strategy<Value = Vec<u8>> {
    let deck_formats =
        select(&[DeckFormat::Text, DeckFormat::ColumnBinary, DeckFormat::SimhBinary]);
    let tape_formats =
        select(&[TapeFormat::Simh, TapeFormat::P7b, TapeFormat::E11, TapeFormat::Tpc]);
    let tapes = prop_oneof![decks().prop_map(|deck| deck.to_tape().unwrap()), tapes()];
    prop_oneof![
        (decks(), deck_formats)
            .prop_filter_map("unwritable", |(it, format)| deck_file(&it, format)),
        (tapes, tape_formats).prop_filter_map("unwritable", |(it, format)| tape_file(&it, format)),
        vec(any::<u8>(), 1..200),
    ]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn damaged_files_are_read_or_refused(
        mut file in files(),
        damage in vec(any::<(Index, u8)>(), 0..3),
        cut in any::<Option<Index>>(),
    ) {
        damage.into_iter().for_each(|(at, byte)| *at.get_mut(&mut file) = byte);
        file.truncate(cut.map_or(file.len(), |cut| cut.index(file.len())));
        check_deck(&file);
        check_tape(&file);
    }

    #[test]
    fn any_requests_leave_sound_tapes_and_time_moving_forward(requests in vec(any::<(u8, Index, u64)>(), 0..300)) {
        use Select::{Backspace, Read, Rewind, Write, WriteEndOfFile};
        let units = [0o201, 0o221, 0o202, 0o301, 0o310, 0o321, 0o333, 0o341, 0o361];
        let mut bench = Bench::new();
        bench.room.add_cards(&Deck::read(b"A\n~\nB\n").unwrap());
        bench.room.mount(TapeUnit::FIRST, Tape::default(), Protection::Writable);
        for (kind, unit, bits) in requests {
            let before = bench.clock.now();
            let _ = match usize::from(kind % 16) {
                kind @ 0..5 => bench.select([Read, Write, Backspace, WriteEndOfFile, Rewind][kind], *unit.get(&units)),
                5 => bench.room.locate_drum(Address::new(bits as u16), &mut bench.clock),
                6 => bench.room.sense(Sense::PrinterHub(bits as u8 % 12), &mut bench.clock).map(drop),
                _ => bench.copy(Word::new(bits)).map(drop),
            };
            prop_assert!(bench.clock.now() >= before);
        }
        for record in bench.room.written_tape(TapeUnit::FIRST).into_iter().flat_map(Tape::records) {
            prop_assert!(record.is_sound(record.mode()) && record.frames().len() % 6 == 0);
        }
    }
}
