//! Deck, tape and drum files, sound and damaged.

use ibm704::media::{
    Absolute, Card, Checksum, Deck, DeckFormat, Drums, Medium, Mode, NotAbsolute, Tape, TapeFormat,
};
use ibm704::{Address, Word};

use crate::common::saved_forms;
use crate::properties::{check_deck, deck_file, tape_file};
use crate::{assert_refused, words};

fn deck(text: &str) -> Deck {
    Deck::read(text.as_bytes()).unwrap()
}

fn binary_card(bits: &[u64]) -> Card {
    Card::from_words(std::array::from_fn(|index| Word::new(*bits.get(index).unwrap_or(&0))))
}

fn with_byte(file: &[u8], at: usize, byte: u8) -> Vec<u8> {
    [&file[..at], &[byte], &file[at + 1..]].concat()
}

/// A BCD record, a tape mark, and a binary record of one word.
fn mixed_tape() -> Tape {
    let mut tape = Tape::read(b"A\n").unwrap();
    tape.push(&words([0o010203040506]), Mode::Binary).unwrap();
    tape
}

#[test]
fn a_card_in_each_format() {
    // A is rows 12 and 1, and 9 is the bottom row.
    let card = deck("A9");
    let column_binary = [&[0o344, 0o100, 0o100, 0o001][..], &[0o100; 156]].concat();
    let simh = [&[0x00, 0x90, 0x10, 0x00][..], &[0; 156]].concat();
    assert_eq!(deck_file(&card, DeckFormat::ColumnBinary), Some(column_binary));
    assert_eq!(deck_file(&card, DeckFormat::SimhBinary), Some(simh));
    assert_eq!(deck("~raw44000001"), card);
}

#[test]
fn a_card_full_of_any_one_character_is_recognised_in_each_format() {
    for (first, rest) in ('!'..='^').flat_map(|rest| [(rest, rest), ('6', rest)]) {
        check_deck(format!("{first}{}", rest.to_string().repeat(79)).as_bytes());
    }
}

#[test]
fn a_simh_deck_that_is_also_sound_column_binary_is_not_written() {
    // In SIMH's format these columns are A0 40, then 20 02: a card's start, and odd parity throughout.
    let card = deck(&format!(";{}", "@".repeat(79)));
    assert_refused(card.write(DeckFormat::SimhBinary, &mut Vec::new()), "for a column-binary deck");
    assert_eq!(Deck::read(&deck_file(&card, DeckFormat::ColumnBinary).unwrap()), Ok(card));
}

#[test]
fn a_tape_in_each_format() {
    let tape = mixed_tape();
    let text = [&[0o161][..], &[0o120; 83]].concat();
    let binary = [0o001, 0o002, 0o103, 0o004, 0o105, 0o106];
    let (long, short) = ([84, 0, 0, 0], [6, 0, 0, 0]);
    let simh = [&long[..], &text, &long, &[0; 4], &short, &binary, &short].concat();
    let p7b = [&[0o361][..], &text[1..], &[0o217, 0o201], &binary[1..]].concat();
    let tpc = [&long[..2], &text, &[0; 2], &short[..2], &binary, &[0; 2]].concat();
    let mut closed = tape.clone();
    closed.push_mark().unwrap();
    let mut odd = Tape::default();
    odd.push_frames(&[1], false).unwrap();
    for (format, file, tape) in [
        (TapeFormat::Simh, simh, &tape),
        (TapeFormat::P7b, p7b, &tape),
        (TapeFormat::Tpc, tpc, &closed),
        (TapeFormat::E11, vec![1, 0, 0, 0, 1, 1, 0, 0, 0], &odd),
    ] {
        assert_eq!(Medium::recognise(&file), Medium::Tape(format));
        assert_eq!(Tape::read(&file).as_ref(), Ok(tape));
        assert_eq!(tape_file(tape, format), Some(file));
    }
    assert_refused(tape.write(TapeFormat::Text, &mut Vec::new()), "record 3 is not text");
}

#[test]
fn simh_padding_erasures_and_error_flags() {
    let flagged = [3, 0, 0, 0x80];
    let file =
        [&[0xfe, 0xff, 0xff, 0xff][..], &flagged, &[1, 2, 4, 0], &flagged, &[0xff; 4], b"junk"];
    let tape = Tape::read(&file.concat()).unwrap();
    let [record] = tape.records().collect::<Vec<_>>()[..] else { panic!("{tape:?}") };
    assert_eq!(record.words(Mode::Binary), words([0o010204000000]));
    assert!(!record.is_sound(Mode::Binary));
}

#[test]
fn an_error_flag_is_kept_however_short_its_record() {
    for length in 0..3_u8 {
        let header = [length, 0, 0, 0x80];
        let frames = &[1, length / 2][..usize::from(length.next_multiple_of(2))];
        let file = [&header, frames, &header].concat();
        let tape = Tape::read(&file).unwrap();
        let is_bad = |tape: &Tape| {
            let [record] = tape.records().collect::<Vec<_>>()[..] else { panic!("{tape:?}") };
            !record.is_mark() && !record.is_sound(Mode::Binary) && !record.is_sound(Mode::Bcd)
        };
        assert!(is_bad(&tape));
        assert_eq!(tape_file(&tape, TapeFormat::Simh), Some(file));
        let p7b = tape_file(&tape, TapeFormat::P7b);
        let stays_bad = p7b.map(|file| is_bad(&Tape::read(&file).unwrap()));
        assert_eq!(stays_bad, (length == 2).then_some(true));
    }
}

#[test]
fn a_cut_simh_tape_never_passes_for_another_format() {
    let mut tape = Tape::default();
    let records = [&[][..], &[1], &[0; 128], &[], &[1, 0, 0]];
    records.iter().for_each(|frames| tape.push_frames(frames, false).unwrap());
    let file = tape_file(&tape, TapeFormat::Simh).unwrap();
    for start in [0, 4, 14] {
        let misleads = |&end: &usize| TapeFormat::recognise(&file[start..end]) != TapeFormat::Simh;
        assert_eq!((start + 4..file.len()).find(misleads), None, "from {start}");
    }
}

#[test]
fn simhs_special_cards_in_either_case() {
    assert_eq!(deck("A\n~eof\n~EOF \nB"), deck("A\n~\n~\nB"));
    assert_eq!(deck("~eor\n~EOI\n~78\n~RAW4400"), deck("~raw0007\n~raw0017\n~raw0006\nA"));
    assert_eq!(Tape::read(b"A\n~Eof\nB"), Tape::read(b"A\n~\nB"));
    assert_refused(Deck::read(b"~eofx"), "no character '~'");
}

#[test]
fn text_as_editors_save_it() {
    let clean = "ONE     1\n\nTWO\n";
    for file in [clean, "one\t1  \n\ntwo"].into_iter().flat_map(saved_forms) {
        assert_eq!(Deck::read(&file), Ok(deck(clean)));
        assert_eq!(Tape::read(&file), Tape::read(clean.as_bytes()));
    }
    assert_eq!(deck("#@&%"), deck("='+("));
}

#[test]
fn damaged_decks_name_their_card() {
    let three = deck("A\nB\nC\n");
    let cbn = deck_file(&three, DeckFormat::ColumnBinary).unwrap();
    let simh = deck_file(&three, DeckFormat::SimhBinary).unwrap();
    let flipped = |file: &[u8], at: usize, bit: u8| with_byte(file, at, file[at] ^ bit);
    for (file, phrase) in [
        (cbn[..400].to_vec(), "card 3 of this column-binary deck: it has 80 bytes"),
        (flipped(&cbn, 169, 1), "card 2 of this column-binary deck: column 5 has the wrong parity"),
        (flipped(&cbn, 160, 0o200), "card 1 of this column-binary deck: it has 320 bytes"),
        (simh[..479].to_vec(), "card 3 of this SIMH binary deck: it has 159 bytes"),
        (flipped(&simh, 322, 1), "card 3 of this SIMH binary deck: column 2 has holes in no row"),
        ("A\nCAFÉ\n".into(), "card 2 of this text deck: in column 4, the 704 has no character 'É'"),
        (b"A\nCAF\xc9\n".into(), "card 2 of this text deck: in column 4"),
        (b"A\n\x1b[31m\n".into(), "card 2 of this text deck: in column 1"),
        ("\n\n~raw0008".into(), "card 3 of this text deck: a ~raw line"),
        ("\n".repeat(250_001).into(), "card 250001 of this text deck: a deck may have at most"),
    ] {
        assert_refused(Deck::read(&file), phrase);
    }
    assert_eq!(Medium::recognise(&cbn[..400]), Medium::Deck(DeckFormat::ColumnBinary));
    assert_eq!(Medium::recognise(&simh[..479]), Medium::Deck(DeckFormat::SimhBinary));
}

#[test]
fn damaged_tapes_name_their_record() {
    let simh = tape_file(&mixed_tape(), TapeFormat::Simh).unwrap();
    let with = |at, byte| with_byte(&simh, at, byte);
    let long = [&[0o217, 0o201][..], &[1; 1_200_000]].concat();
    for (file, phrase) in [
        (simh[..105].to_vec(), "record 3 of this SIMH tape: the file ends inside it"),
        (with(88, 85), "record 1 of this SIMH tape: its length is 84 at its start but 85"),
        (with(101, 0xc1), "record 3 of this SIMH tape: character 2 has eight bits"),
        (with(99, 0x7f), "record 3 of this SIMH tape: a record may have at most"),
        (long, "record 2 of this P7B tape: a record may"),
    ] {
        assert_refused(Tape::read(&file), phrase);
        assert!(matches!(Medium::recognise(&file), Medium::Tape(_)), "{phrase}");
    }
    let line = "X".repeat(1_200_001);
    assert_refused(Tape::read(line.as_bytes()), "record 1 of this text tape: a record may have");
}

#[test]
fn cards_go_to_tape_and_back() {
    let mut cards = deck("TEXT\n~\n");
    cards.push(binary_card(&[u64::MAX; 24]));
    let tape = cards.to_tape().unwrap();
    let lengths: Vec<_> = tape.records().map(|record| record.frames().len()).collect();
    assert_eq!((lengths, tape.to_deck()), (vec![84, 0, 144, 0], Ok(cards)));
    assert_refused(Tape::read(&[b'X'; 81]).unwrap().to_deck(), "record 1 fits no card");
}

#[test]
fn absolute_cards_load_unless_their_checksum_is_wrong() {
    // All ones adds nothing, once the carry has come round.
    let (head, ones) = (0o000002_000100, 0o777777_777777);
    let card = |checksum| binary_card(&[head, checksum, ones, 5]);
    let deck = |checksum| Deck::from_iter([card(checksum), binary_card(&[0o101]), Card::BLANK]);
    let (image, cards) = deck(head + 5).load_absolute().unwrap();
    assert_eq!(image.to_oct(), "00100 777777777777\n00101 000000000005\n# start 00101\n");
    assert_eq!(cards, 2);
    assert_eq!(deck(head + 4).load_absolute(), Err(NotAbsolute::Checksum(1)));
    let (origin, words, checksum) = (Address::new(0o100), words([ones, 5]), Checksum::Blank);
    assert_eq!(card(0).absolute(), Some(Absolute::Words { origin, words, checksum }));
    assert_eq!(Card::from_text("TEXT").unwrap().absolute(), None);
}

#[test]
fn relocatable_cards_move_the_fields_that_their_bits_name() {
    // The bits 0 10, 11 0 and 10 11: an address, a complemented decrement, and then one of each.
    let card = |checksum| binary_card(&[0o200003_000005, checksum, 0o265400_000000, 0, 1, 2, 3]);
    let deck = |checksum| Deck::from_iter([card(checksum), binary_card(&[0o200000_000006])]);
    let (image, _) = deck(0o465403_000013).load_at(Address::new(0o100)).unwrap();
    let loaded = "00105 000000000101\n00106 077700000002\n00107 000100077703\n# start 00106\n";
    assert_eq!(image.to_oct(), loaded);
    assert_eq!(deck(1).load_at(Address::new(0)), Err(NotAbsolute::Checksum(1)));
    assert_eq!(deck(0).load_absolute(), Err(NotAbsolute::Card(1)));
}

#[test]
fn drum_images() {
    let drums = Drums::read(&[0, 0, 0, 0, 8, 0, 0, 0]).unwrap();
    assert_eq!(drums.words()[..2], [Word::signed(true, 0), Word::ZERO]);
    let mut file = Vec::new();
    drums.write(&mut file).unwrap();
    assert_eq!(Drums::read(&file), Ok(drums));
    assert_refused(Drums::read(&[0; 9]), "word 2 of this drum image is cut short");
    assert_refused(Drums::read(b"not drum"), "word 1 of this drum image has over 36 bits");
    file.extend(1u64.to_le_bytes());
    assert_refused(Drums::read(&file), "word 16385 of this drum image lies beyond drum 8");
}
