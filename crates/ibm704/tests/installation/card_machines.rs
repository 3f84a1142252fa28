//! The reader, the punch and the printer.

use std::time::Duration;

use ibm704::media::{Card, Deck};
use ibm704::{Copied, Need, Select, Sense, Word};

use crate::{Bench, assert_refused, words};

const READER: u16 = 0o321;
const PUNCH: u16 = 0o341;
const PRINTER: u16 = 0o361;

fn image(text: &str) -> Vec<Word> {
    Card::from_text(text).unwrap().words().into()
}

fn with_cards(text: &str) -> Bench {
    let mut bench = Bench::new();
    bench.room.add_cards(&Deck::read(text.as_bytes()).unwrap());
    bench
}

impl Bench {
    /// One print cycle, with the hubs pulsed before and after the copies.
    fn print(&mut self, before: &[u8], text: Option<&str>, after: &[u8]) {
        self.select(Select::Write, PRINTER).unwrap();
        before.iter().for_each(|&hub| assert!(!self.sense(Sense::PrinterHub(hub))));
        self.give(&text.map(image).unwrap_or_default());
        after.iter().for_each(|&hub| assert!(!self.sense(Sense::PrinterHub(hub))));
    }

    fn page(&mut self) -> String {
        self.room.finish();
        self.room.take_printed()
    }
}

#[test]
fn the_reader_ends_each_file_and_then_waits_for_cards() {
    let mut bench = with_cards("ONE\n~\nTWO\n");
    assert_eq!(bench.read(READER), Some(image("ONE")));
    assert_refused(bench.copy(Word::ZERO), "the card reader has reached the end of its record");
    assert_eq!(bench.read(READER), None);
    assert_eq!(bench.read(READER), Some(image("TWO")));
    assert!(!bench.room.has_run_out_of_cards());
    (0..10).for_each(|_| assert_eq!(bench.read(READER), None));
    assert!(bench.room.has_run_out_of_cards());
    assert_refused(bench.select(Select::Read, READER), "has read all 2 cards");
    assert_eq!(bench.room.need(), Some(Need::Cards));

    bench.room.add_cards(&Deck::read(b"THREE").unwrap());
    assert_eq!(bench.read(READER), Some(image("THREE")));
}

#[test]
fn a_card_that_is_not_copied_still_goes_through() {
    let mut bench = with_cards("ONE\nTWO\nTHREE\n");
    bench.select(Select::Read, READER).unwrap();
    assert_eq!(bench.read(READER), Some(image("TWO")));
    assert_eq!((bench.room.cards_read(), bench.room.cards_left()), (2, 1));
}

#[test]
fn card_machines_run_at_their_rated_speeds() {
    let mut bench = with_cards(&"CARD\n".repeat(251));
    bench.read(READER);
    assert_eq!(bench.milliseconds(|bench| (0..250).for_each(|_| drop(bench.read(READER)))), 60_000);
    for (unit, per_minute) in [(PUNCH, 100), (PRINTER, 150)] {
        let cycle = |bench: &mut Bench| bench.write(unit, &image("LINE"));
        cycle(&mut bench);
        assert_eq!(bench.milliseconds(|bench| (0..per_minute).for_each(|_| cycle(bench))), 60_000);
    }
    assert_eq!(bench.room.late_copies(), 0);
}

#[test]
fn a_late_copy_is_counted_and_loses_nothing() {
    let mut bench = Bench::new();
    let line = image("SLOW");
    bench.write(PRINTER, &line[..1]);
    bench.compute(Duration::from_micros(600));
    bench.give(&line[1..3]);
    assert_eq!(bench.room.late_copies(), 0);
    bench.compute(Duration::from_millis(1));
    bench.give(&line[3..]);
    assert_eq!((bench.room.late_copies(), bench.page()), (1, "SLOW\n".into()));
}

#[test]
fn the_punch_leaves_rows_without_words_blank() {
    let mut bench = Bench::new();
    bench.write(PUNCH, &words(1..=24));
    assert_refused(bench.copy(Word::ZERO), "the card punch has reached the end of its record");
    bench.write(PUNCH, &[]);
    bench.write(PUNCH, &words([7]));
    bench.room.finish();
    let punched: Vec<_> =
        bench.room.punched().cards().iter().map(|card| card.words().to_vec()).collect();
    let short = words(std::iter::once(7).chain([0; 23]));
    assert_eq!(punched, [words(1..=24), words([0; 24]), short]);
}

#[test]
fn the_printer_has_48_characters_and_72_columns() {
    let mut bench = Bench::new();
    let all = "ABCDEFGHIJKLMNOPQRSTUVWXYZ 0123456789+-*/=().,$'";
    bench.print(&[], Some(&format!("{all:<71};LOST")), &[]);
    assert_refused(bench.copy(Word::ZERO), "the printer has reached the end of its record");
    assert_eq!(bench.page(), format!("{all:<71}?\n"));
}

#[test]
fn hubs_space_and_eject_the_paper() {
    let mut bench = Bench::new();
    bench.print(&[], Some("A"), &[3]);
    bench.print(&[], Some("B"), &[]);
    bench.print(&[4], Some("C"), &[]);
    bench.print(&[], None, &[]);
    bench.print(&[6], Some("D"), &[]);
    bench.print(&[10, 1], None, &[]);
    bench.print(&[5], Some("E"), &[1]);
    assert_eq!(bench.page(), "A\n\nB\n\nC\n\nD\n\n\n\x0cE\n\x0c");
}

#[test]
fn two_cycles_can_share_a_line() {
    let mut bench = Bench::new();
    bench.print(&[8], Some("LEFT"), &[]);
    assert_eq!(bench.room.take_finished_lines(bench.clock.now()), "");
    bench.print(&[9], Some("RIGHT"), &[]);
    bench.print(&[], Some("A C"), &[]);
    bench.print(&[5], Some(" B"), &[]);
    bench.print(&[5], Some("XXX"), &[]);
    bench.compute(Duration::from_secs(2));
    let page = bench.room.take_finished_lines(bench.clock.now());
    assert_eq!(page, format!("{:<72}RIGHT\nABC\nXXX\n", "LEFT"));
}

#[test]
fn hub_7_answers_the_test_within_its_cycle() {
    let mut bench = Bench::new();
    bench.print(&[7], None, &[]);
    assert!(bench.sense(Sense::PrinterTest));
    bench.print(&[], None, &[]);
    assert!(!bench.sense(Sense::PrinterTest));
}

#[test]
fn echoes_tell_the_digit_that_each_wheel_printed() {
    let mut bench = Bench::new();
    let text = "(,98765432A";
    let mut rows = image(text).into_iter().peekable();
    let mut echoes = Vec::new();
    bench.select(Select::Read, PRINTER).unwrap();
    for _ in 0..46 {
        match bench.copy(rows.peek().copied().unwrap_or_default()).unwrap() {
            Copied::In(echo) => echoes.push(echo),
            _ => drop(rows.next()),
        }
    }
    // The text is in the order of the echoes: 8-4, 8-3, 9, 8, ... 1. The right half is blank.
    assert_eq!(echoes, words((0..11).flat_map(|column| [1 << (35 - column), 0])));
    assert_eq!(bench.page(), format!("{text}\n"));
}

#[test]
fn runaway_printing_and_punching_are_stopped() {
    for (unit, limit, phrase) in
        [(PRINTER, 1_000_000, "1000000 lines"), (PUNCH, 250_000, "250000 cards")]
    {
        let mut bench = Bench::new();
        let refusal = (0..limit + 2).try_for_each(|_| bench.select(Select::Write, unit));
        assert_refused(refusal, phrase);
        let made = bench.page().len() + bench.room.punched().cards().len();
        assert!((limit..=limit + 1).contains(&made), "{made}");
    }
}

#[test]
fn impossible_requests_are_explained() {
    let mut bench = Bench::new();
    assert_refused(bench.copy(Word::ZERO), "no unit is selected");
    for (select, unit, phrase) in [
        (Select::Read, READER, "which has no cards"),
        (Select::Read, PUNCH, "the card punch cannot be read"),
        (Select::Rewind, PRINTER, "the printer cannot be rewound"),
        (Select::Write, READER, "simultaneous tape writing"),
        (Select::Write, 0o030, "has no CRT"),
        (Select::Read, 0o213, "no unit has address 00213"),
    ] {
        assert_refused(bench.select(select, unit), phrase);
    }
}
