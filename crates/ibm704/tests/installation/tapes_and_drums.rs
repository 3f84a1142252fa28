//! The tape units and the drums.

use std::time::Duration;

use ibm704::media::{Mode, Tape};
use ibm704::{Address, Copied, Devices, Need, Protection, Select, Sense, TapeUnit, Word, bcd};

use crate::{Bench, assert_refused, words};

const UNIT: TapeUnit = TapeUnit::FIRST;
const BCD: u16 = 0o201;
const BINARY: u16 = 0o221;
const DELAY: u16 = 0o333;

fn with_tape(tape: Tape, protection: Protection) -> Bench {
    let mut bench = Bench::new();
    bench.room.mount(UNIT, tape, protection);
    bench
}

fn with_blank_tape() -> Bench {
    with_tape(Tape::default(), Protection::Writable)
}

impl Bench {
    fn control(&mut self, select: Select) {
        self.select(select, BCD).unwrap();
    }

    fn drum(&mut self, select: Select, drum: u16, address: u16) {
        self.select(select, 0o300 + drum).unwrap();
        self.room.locate_drum(Address::new(address), &mut self.clock).unwrap();
    }
}

#[test]
fn records_and_marks_are_read_back_and_backspaced_over() {
    let mut bench = with_blank_tape();
    bench.write(BINARY, &words([1, 2, 3]));
    bench.control(Select::WriteEndOfFile);
    bench.write(BINARY, &words([4]));
    bench.control(Select::WriteEndOfFile);
    bench.control(Select::Rewind);
    bench.control(Select::Backspace);
    assert_eq!(bench.read(BINARY), Some(words([1, 2, 3])));
    assert_eq!(bench.read(BINARY), None);
    assert_eq!(bench.read(BINARY), Some(words([4])));
    // The last mark, and two files that were never written.
    (0..3).for_each(|_| assert_eq!(bench.read(BINARY), None));
    assert_refused(bench.select(Select::Read, BINARY), "past its last record, number 4");
    (0..5).for_each(|_| bench.control(Select::Backspace));
    assert_eq!(bench.read(BINARY), None);
    assert_eq!(bench.read(BINARY), Some(words([4])));
    assert!(bench.sense(Sense::TapeCheck));
}

#[test]
fn a_tape_left_unclosed_by_this_run_reads_as_if_it_had_one_mark() {
    let mut bench = with_blank_tape();
    bench.write(BINARY, &words([1]));
    for _ in 0..2 {
        bench.control(Select::Rewind);
        assert_eq!([bench.read(BINARY), bench.read(BINARY)], [Some(words([1])), None]);
        assert_refused(bench.select(Select::Read, BINARY), "past its last record, number 1");
    }
    bench.control(Select::Backspace);
    assert_eq!(bench.read(BINARY), None);
    bench.write(BINARY, &words([2]));
    assert_eq!(bench.read(BINARY), None);
    (0..2).for_each(|_| bench.control(Select::Backspace));
    assert_eq!(bench.read(BINARY), Some(words([2])));

    // The mark is not on the tape, and a later run does not find it.
    let tape = bench.room.written_tape(UNIT).unwrap().clone();
    let mut bench = with_tape(tape, Protection::Writable);
    assert_eq!([bench.read(BINARY), bench.read(BINARY)], [Some(words([1])), Some(words([2]))]);
    assert_refused(bench.select(Select::Read, BINARY), "past its last record, number 2");
}

#[test]
fn writing_erases_the_rest_of_the_tape_but_selecting_does_not() {
    let mut bench = with_tape(Tape::read(b"A\nB\nC\n").unwrap(), Protection::Writable);
    bench.read(BCD);
    bench.write(BCD, &[]);
    assert_eq!(bench.room.written_tape(UNIT), None);
    bench.give(&bcd::words("NEW 0").unwrap());
    let records: Vec<_> = bench.room.written_tape(UNIT).unwrap().records().collect();
    assert_eq!((records.len(), records[0].text()), (2, "A".into()));
    // N, E, W, blank, 0, blank in the tape code, with even parity.
    assert_eq!(records[1].frames(), [0o145, 0o065, 0o126, 0o120, 0o012, 0o120]);
}

#[test]
fn the_wrong_mode_or_a_bad_frame_lights_the_tape_check_once() {
    let mut bench = with_tape(Tape::read(b"A\n").unwrap(), Protection::ReadOnly);
    assert_eq!(bench.read(BINARY).unwrap()[0], Word::new(0o612020202020));
    assert_eq!([(); 2].map(|()| bench.sense(Sense::TapeCheck)), [false, true]);

    let one_even_frame = Tape::read(&[0o201, 1, 1, 3, 1, 1]).unwrap();
    let mut bench = with_tape(one_even_frame, Protection::ReadOnly);
    assert_eq!(bench.read(BINARY), Some(words([0o010101030101])));
    assert!(!bench.sense(Sense::TapeCheck));
}

#[test]
fn a_missing_or_protected_tape_says_what_it_needs() {
    let mut bench = with_tape(Tape::default(), Protection::ReadOnly);
    let tenth = TapeUnit::new(10).unwrap();
    for (select, unit, phrase, need) in [
        (Select::Read, 0o212, "tape 10, which is not mounted", Some(Need::Tape(tenth))),
        (Select::Write, 0o232, "tape 10, which is not mounted", Some(Need::WritableTape(tenth))),
        (Select::Write, BCD, "write-protected", Some(Need::WritableTape(UNIT))),
        (Select::WriteEndOfFile, BCD, "write-protected", Some(Need::WritableTape(UNIT))),
        (Select::Read, BCD, "tape 1 is blank", None),
    ] {
        assert_refused(bench.select(select, unit), phrase);
        assert_eq!(bench.room.need(), need);
    }
    assert_eq!(bench.room.written_tape(UNIT), None);
}

#[test]
fn a_record_takes_its_gap_and_400_microseconds_a_word() {
    let mut bench = with_blank_tape();
    let write = |bench: &mut Bench| {
        bench.write(BINARY, &words(0..1000));
        bench.select(Select::Write, DELAY).unwrap();
    };
    assert_eq!(bench.milliseconds(write), 410);
    // 30.75 inches at 500 a second go by while the processor is free.
    assert_eq!(bench.milliseconds(|bench| bench.control(Select::Rewind)), 0);
    assert_eq!(bench.milliseconds(|bench| drop(bench.read(BINARY))), 62 + 410);
    assert_eq!(bench.room.late_copies(), 0);
}

#[test]
fn the_end_of_the_reel_comes_after_2400_feet() {
    let mut bench = with_blank_tape();
    // With its gap, a record of 375 words is a foot long.
    let feet = (1..).find(|_| {
        bench.write(BINARY, &[Word::ZERO; 375]);
        !bench.sense(Sense::EndOfTape)
    });
    assert_eq!(feet, Some(2400));
    bench.control(Select::Rewind);
    assert!(bench.sense(Sense::EndOfTape));
}

#[test]
fn runaway_writing_is_stopped() {
    let mut bench = with_blank_tape();
    bench.write(BINARY, &vec![Word::ZERO; Tape::MAX_RECORD_FRAMES / 6]);
    assert_refused(bench.copy(Word::ZERO), "a record may have at most 1200000 characters");
    let marks = (0..Tape::MAX_RECORDS).try_for_each(|_| bench.select(Select::WriteEndOfFile, BCD));
    assert_refused(marks, "at most 1000000 records");

    let (mut tape, record) = (Tape::default(), vec![Word::ZERO; 200_000]);
    let records = (0..26).try_for_each(|_| tape.push(&record, Mode::Binary));
    assert_refused(records, "30000000 characters");
    assert_eq!(tape.records().len(), 25);
}

#[test]
fn drum_addresses_wrap_within_their_own_drum() {
    let mut bench = Bench::new();
    bench.drum(Select::Write, 2, 2047);
    bench.give(&words([5, 6]));
    let stored = bench.room.drums().words();
    assert_eq!([stored[4095], stored[2048], stored[4096]], words([5, 6, 0])[..]);
    bench.select(Select::Read, 0o302).unwrap();
    assert_eq!(bench.copy(Word::ZERO), Ok(Copied::In(Word::new(6))));

    bench.select(Select::Write, DELAY).unwrap();
    let located = bench.room.locate_drum(Address::new(0), &mut bench.clock);
    assert_refused(located, "no drum is selected");
}

#[test]
fn a_drum_takes_eight_turns_unless_a_word_is_missed() {
    let mut bench = Bench::new();
    bench.drum(Select::Write, 1, 0);
    bench.give(&words(0..=2048));
    assert_eq!(bench.clock.now(), Duration::from_micros(8 * 24_576));
    bench.compute(Duration::from_micros(108));
    bench.give(&words([0]));
    assert_eq!(bench.clock.now(), Duration::from_micros(9 * 24_576 + 96));
}
