//! Sources, decks and tapes as they survive in the archives, for `asm` and `media`.
//!
//! The words expected of a source are those that UA SAP 3-7 punched for it.

use serde_json::{Value, json};

use crate::emu::sap;
use crate::util::{Run, Scratch, repo};

fn period(name: &str) -> String {
    repo(&format!("tests/cli/period/{name}"))
}

/// One key of each entry that `media` lists.
fn listed(scratch: &Scratch, args: &[&str], key: &str) -> Value {
    let list = scratch.run(&[&["media", "--format", "json"], args].concat()).json();
    list["entries"].as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

fn image(name: &str, flags: &[&str]) -> Run {
    Scratch::new().run(&[&["asm", &period(name), "-o", "-"], flags].concat())
}

const THREE_LINES: &str = "       ORG 100\nGO     HTR GO\n       END GO\n";

#[test]
fn rel_punches_relocatable_cards_with_no_loader() {
    let scratch = Scratch::new();
    scratch.run(&["asm", &period("rel.sap"), "-o", "rel.cbn"]).fails(0, &["--origin"]);
    let words = listed(&scratch, &["rel.cbn"], "words");
    let punched = "200004000000 421204400005 040000000000 000000000000 077100000001 060100000003 \
                   002000400001 000000000000";
    assert_eq!(words[0], json!(punched.split(' ').collect::<Vec<_>>()));
    assert_eq!(words[1][0], "200000000000");
    insta::assert_snapshot!(scratch.run(&["media", "rel.cbn"]).text(), @r"
    column-binary deck: 2 cards
         1  relocatable  4 words at 00000
         2  transfer     to 00000, relocatable
    ");
}

#[test]
fn a_stored_relocatable_deck_loads() {
    let deck = repo("tests/cli/stored/0.2/relocatable.cbn");
    let loaded = Scratch::new().run(&["media", &deck, "-o", "-", "--to", "oct"]).text();
    let words = "00000 050000000003\n00001 177776100002\n00002 042000000000\n00003 000003077777\n";
    assert_eq!(loaded, format!("{words}# start 00000\n"));
    let deck = ibm704::media::Deck::read(&std::fs::read(deck).unwrap()).unwrap();
    let (moved, _) = deck.load_at(ibm704::Address::new(0o100)).unwrap();
    let words = "00100 050000000103\n00101 177676100102\n00102 042000000000\n00103 000103077677\n";
    assert_eq!(moved.to_oct(), format!("{words}# start 00100\n"));
}

#[test]
fn keep_going_lists_and_punches_but_still_fails() {
    let (scratch, source) = (Scratch::new(), period("undefined.sap"));
    let args = ["asm", &source, "-o", "u.cbn", "--bare", "--listing", "u.lst"];
    scratch.run(&args).fails(2, &["`ELSEWH` is not defined"]);
    assert!(!scratch.path("u.cbn").exists() && !scratch.path("u.lst").exists());
    scratch.run(&[&args[..], &["--keep-going"]].concat()).fails(2, &["in spite of 1 error"]);
    assert!(scratch.read("u.lst").contains("2 U    00144  +0500 00 1 00000  GO     CLA ELSEWH,1"));
    assert_eq!(listed(&scratch, &["u.cbn"], "words")[0][2], "050000100000");
}

#[test]
fn stars_for_an_operation_are_named() {
    let run = image("stars.sap", &["--keep-going"]);
    run.fails(2, &["`***` is not an operation"]);
    assert!(run.stdout.contains("00146 000000000144\n"));
}

#[test]
fn a_program_assembles_whatever_is_wrong_with_the_next() {
    let first = image("one-bad-program.sap", &["--program", "1"]);
    assert_eq!(first.stderr, "");
    assert_eq!(first.text(), "00144 000000000144\n# start 00144\n");
    image("one-bad-program.sap", &["--program", "2"]).fails(2, &["NOSUCH"]);
}

#[test]
fn ast_adds_a_saved_table() {
    assert_eq!(image("ast.sap", &["--program", "2"]).text(), "00310 002000000144\n# start 00310\n");
}

#[test]
fn a_bar_is_the_record_mark_in_a_source_and_on_tape() {
    assert!(image("record-mark.sap", &[]).text().contains("00145 212272232460\n"));
    let scratch = Scratch::new();
    scratch.write("t.txt", "AB|CD").run(&["media", "t.txt", "-o", "t.tap"]).text();
    assert_eq!(listed(&scratch, &["t.tap"], "words")[0][0], "212272232460");
}

#[test]
fn an_underscore_on_a_text_tape_is_read_with_a_warning() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" RTD 3", " CPY 0", " CPY 0", " CPY 0", " CPY 0", " HPR"]));
    let tape = format!("3={}", period("underscore.sap"));
    let run = scratch.run(&["emu", "p.sap", "--tape", &tape, "--format", "json"]);
    run.fails(0, &["line 1 has '_'"]);
    // The last five are NOTES.
    assert_eq!(run.json()["mem"]["00000"], "454663256260");
}

#[test]
fn simh_eof_ends_the_cards() {
    let (program, cards) = (period("count-cards.sap"), period("simh-eof.txt"));
    let run = Scratch::new().run(&["emu", &program, "--reader", &cards]);
    assert!(run.text().contains("XR 00002 "));
}

#[test]
fn marks_gaps_and_zero_frames_are_read_as_what_they_are() {
    let (bcd, binary, mark) = ("BCD", "binary", "tape mark");
    for (name, kinds) in [
        ("two-frame-mark.bcd", json!([bcd, bcd, bcd, mark, bcd, bcd, bcd, mark])),
        ("zero-frame.p7b", json!([bcd, mark])),
        ("half-gap.tap", json!([binary, binary, mark])),
    ] {
        // Under a name that gives no help.
        let scratch = Scratch::new();
        scratch.write("reel", std::fs::read(period(name)).unwrap());
        assert_eq!(listed(&scratch, &["reel"], "kind"), kinds, "{name}");
    }
    let scratch = Scratch::new();
    scratch.write("unmarked.p7b", [0o201, 0, 0, 0, 2, 1]);
    assert_eq!(listed(&scratch, &["unmarked.p7b"], "words"), json!([["010000000201"]]));
}

#[test]
fn an_error_flag_on_one_frame_lights_the_tape_check() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" RTB 1", " CPY 0", " IOD", " RTT", " HPR 1", " HPR 2"]));
    scratch.run(&["media", &period("short-error.tap"), "-o", "copy.tap"]).fails(0, &["flagged"]);
    scratch.write("sound.tap", [1, 0, 0, 0, 1, 0, 1, 0, 0, 0]);
    for (tape, halt) in [("1=copy.tap", "on HPR 1"), ("1=sound.tap", "on HPR 2")] {
        let report = scratch.run(&["emu", "p.sap", "--tape", tape]).text();
        assert!(report.contains(halt), "{report}");
    }
}

#[test]
fn what_comes_before_damage_is_listed_and_can_be_saved() {
    let (scratch, tape) = (Scratch::new(), period("stray-bytes.tap"));
    let place = "record 4 of this SIMH tape: the file ends inside it, at its byte 2";
    let list = scratch.run(&["media", &tape]);
    list.fails(2, &[place, "--salvage"]);
    assert!(list.stdout.starts_with("SIMH tape: 1 record and 2 tape marks\n"));
    scratch.run(&["media", &tape, "-o", "good.tap"]).fails(2, &[place, "--salvage"]);
    assert!(!scratch.path("good.tap").exists());
    scratch.run(&["media", &tape, "-o", "good.tap", "--salvage"]).fails(0, &[place]);
    assert_eq!(
        std::fs::read(scratch.path("good.tap")).unwrap(),
        std::fs::read(&tape).unwrap()[..28]
    );
    scratch.run(&["emu", &tape]).fails(2, &[place, "--salvage"]);

    let cards = scratch.run_with_input(&["media", "-", "--salvage", "-o", "-"], "A\nCAFÉ\nC\n");
    cards.fails(0, &["card 2 of this text deck"]);
    assert_eq!(cards.stdout, "A\n");
}

#[test]
fn blocked_records_are_pointed_out_and_cut_into_cards() {
    let (scratch, tape) = (Scratch::new(), period("blocked.bcd"));
    scratch.run(&["media", &tape, "-o", "-"]).fails(0, &["--unblock 80"]);
    assert_eq!(scratch.run(&["media", &tape, "--unblock", "80", "-o", "-"]).text(), THREE_LINES);
    let lengths = listed(&scratch, &[&tape, "--unblock", "80"], "detail");
    assert_eq!(lengths, json!(["14 words", "14 words", "14 words", null]));
    scratch.run(&["media", &tape, "--unblock", "84"]).fails(0, &["not whole cards of 84"]);
}

#[test]
fn bcd_without_parity_is_pointed_out_and_read() {
    let (scratch, tape) = (Scratch::new(), period("no-parity.tap"));
    scratch.run(&["media", &tape]).fails(0, &["--parity bcd"]);
    let run = scratch.run(&["media", &tape, "--parity", "bcd", "-o", "-"]);
    assert_eq!((run.stderr.as_str(), run.stdout.as_str()), ("", THREE_LINES));
    let kinds = listed(&scratch, &[&tape, "--parity", "binary"], "kind");
    assert_eq!(kinds, json!(["binary", "binary", "binary", "tape mark"]));
    let run = scratch.run(&["media", &period("short-error.tap"), "--parity", "bcd", "-o", "-"]);
    run.fails(0, &["record 1 was misread"]);
    assert_eq!(run.stdout, "1\n");
}

#[test]
fn unclosed_and_damaged_tapes_are_still_named_for_their_format() {
    let tpc = |length: u16| [&length.to_le_bytes()[..], &vec![1; length.into()]].concat().repeat(2);
    let e11 = [1, 0, 0, 0, 1, 1, 0, 0, 0].repeat(2);
    // Read as other formats, the three lengths open UTF-16 text, a SIMH tape and a P7B tape.
    for (name, file, status, heading) in [
        ("reel", tpc(84), 0, "TPC tape: 2 records"),
        ("reel.tap", tpc(128), 0, "TPC tape: 2 records"),
        ("reel", tpc(400), 0, "TPC tape: 2 records"),
        ("cut.tpc", tpc(128)[..200].to_vec(), 2, "TPC tape: 1 record"),
        ("reel", [&e11[..], &[7]].concat(), 2, "E11 tape: 2 records"),
    ] {
        let run = Scratch::new().write(name, file).run(&["media", name]);
        run.fails(status, &[]);
        assert!(run.stdout.starts_with(heading), "{}", run.stdout);
    }
}

#[test]
fn two_lines_to_a_record_without_parity_bits_are_no_binary_card() {
    // In the tape code, A is 61, C is 63 and a blank is 20.
    let file = [&[0o261][..], &[0o20; 79], &[0o63], &[0o20; 79], &[0o217]].concat();
    let args = ["media", "reel", "--parity", "bcd", "--unblock", "80", "-o", "-"];
    assert_eq!(Scratch::new().write("reel", file).run(&args).text(), "A\nC\n");
}

#[test]
fn a_text_deck_with_binary_cards_goes_on_tape() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" RTB 3", " CPY 0", " HPR"])).write("d.txt", "~eor\n");
    let state = scratch.run(&["emu", "p.sap", "--tape", "3=d.txt", "--format", "json"]).json();
    assert_eq!(state["mem"]["00000"], "400000000000");
}
