//! `asm`, and the example programs.

use serde_json::json;

use crate::util::{Scratch, repo};

const DOUBLE: &str = "\tORG\t64\nGO\tCLA\tN\n\tADD\tN\n\tHPR\nN\tDEC\t21\n\tEND\tGO\n";
const DOUBLE_OCT: &str = "00100 050000000103\n00101 040000000103\n00102 042000000000\n\
                          00103 000000000025\n# start 00100\n";

#[test]
fn writes_an_image_and_a_listing() {
    let scratch = Scratch::new();
    scratch.write("a.sap", DOUBLE);
    assert_eq!(scratch.run(&["asm", "a.sap", "-o", "a.oct", "--listing", "a.lst"]).text(), "");
    assert_eq!(scratch.read("a.oct"), DOUBLE_OCT);
    assert!(scratch.read("a.lst").contains("00101  +0400 00 0 00103         ADD N"));
    assert_eq!(scratch.run(&["asm", "a.sap"]).text(), scratch.read("a.lst"));
    assert_eq!(scratch.run_with_input(&["asm", "-", "-o", "-"], DOUBLE).text(), DOUBLE_OCT);
}

#[test]
fn a_deck_boots_and_bare_cards_have_no_loader() {
    let scratch = Scratch::new();
    scratch.write("a.sap", DOUBLE);
    scratch.run(&["asm", "a.sap", "-o", "a.cbn"]).text();
    scratch.run(&["asm", "a.sap", "-o", "bare.DCK", "--bare"]).text();
    let cards = |name| scratch.path(name).metadata().unwrap().len() / 160;
    assert_eq!((cards("a.cbn"), cards("bare.DCK")), (4, 2));
    let state = scratch.run(&["emu", "a.cbn", "--core", "4K", "--format", "json"]).json();
    assert_eq!(state["ac"], "0000000000052");
}

#[test]
fn errors_are_all_shown_without_colour_and_leave_earlier_output_alone() {
    let scratch = Scratch::new();
    scratch.write("bad.sap", "\tAXT\t5,1\n\tTRA\tNONE\n\tEND\t0\n").write("bad.oct", "earlier");
    let run = scratch.run(&["asm", "bad.sap", "-o", "bad.oct", "--format", "json"]);
    run.fails(2, &["AXT is a 709 instruction", "bad.sap:2:12", "^^^^", "2 errors"]);
    assert!(!run.stderr.contains('\x1b'));
    assert_eq!(scratch.read("bad.oct"), "earlier");
    let messages: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(messages["diagnostics"][1]["line"], 2);
}

#[test]
fn json_holds_words_symbols_and_warnings() {
    let run =
        Scratch::new().run_with_input(&["asm", "-", "--format", "json"], "X\tDEC\t9\n\n\tEND\tX");
    assert!(run.stderr.contains("warning: a blank line makes a zero word"));
    let result = run.json();
    assert_eq!(result["words"], json!({"00000": "000000000011", "00001": "000000000000"}));
    assert_eq!((&result["symbols"], &result["start"]), (&json!({"X": "00000"}), &json!("00000")));
    assert_eq!(result["diagnostics"][0]["severity"], "warning");
}

#[test]
fn one_of_several_programs_can_be_chosen() {
    let scratch = Scratch::new();
    scratch.write("two.sap", format!("\tNOP\n\tEND\t0\n{DOUBLE}"));
    assert_eq!(scratch.run(&["asm", "two.sap", "-o", "-", "--program", "2"]).text(), DOUBLE_OCT);
    scratch.run(&["asm", "two.sap", "-o", "-"]).fails(0, &["holds 2 programs", "--program"]);
    scratch.run(&["asm", "two.sap", "--program", "3"]).fails(2, &["give 1 to 2"]);
}

#[test]
fn outputs_that_would_lose_something_are_refused() {
    let scratch = Scratch::new();
    scratch.write("a.sap", DOUBLE).write("full.sap", "\tNOP\n\tREP\t1,32767\n\tEND\t0");
    for (args, phrase) in [
        (&["a.sap", "--listing", "a.sap"][..], "is an input"),
        (&["a.sap", "-o", "a.oct", "--listing", "./a.oct"], "the same place"),
        (&["a.sap", "-o", "a.bin"], "end the name in .oct"),
        (&["a.sap", "-o", "a.oct", "--bare"], "--bare is for decks"),
        (&["a.sap", "-o", "-", "--format", "json"], "name a file in place of -"),
        (&["full.sap", "-o", "full.cbn"], "25 adjacent words"),
    ] {
        scratch.run(&[&["asm"], args].concat()).fails(2, &[phrase]);
    }
    assert_eq!(scratch.read("a.sap"), DOUBLE);
}

#[test]
fn a_listing_replaces_only_a_listing() {
    let scratch = Scratch::new();
    // As the shell expands `asm --listing *.sap`.
    scratch.write("a.sap", DOUBLE).write("b.sap", DOUBLE);
    scratch.run(&["asm", "--listing", "a.sap", "b.sap"]).fails(2, &["a.sap", "--force"]);
    assert_eq!(scratch.read("a.sap"), DOUBLE);
    scratch.run(&["asm", "--listing", "a.sap", "b.sap", "--force"]).text();
    assert!(scratch.read("a.sap").starts_with(" LINE FLAG LOC"));
    scratch.run(&["asm", "--listing", "a.sap", "b.sap"]).text();
}

#[test]
fn a_source_past_the_size_limit_is_refused() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.sap")).unwrap().set_len((16 << 20) + 1).unwrap();
    scratch.run(&["asm", "huge.sap"]).fails(2, &["limit of 16 MiB"]);
}

/// The final state of an example, which must draw no warning and be the same from cards in 4K.
fn example(name: &str) -> serde_json::Value {
    let (scratch, source) = (Scratch::new(), repo(&format!("programs/examples/{name}.sap")));
    let assembled = scratch.run(&["asm", &source, "-o", "deck.cbn"]);
    assert_eq!((assembled.status, assembled.stderr.as_str()), (Some(0), ""));
    let direct = scratch.run(&["emu", &source, "--format", "json"]).json();
    let booted = scratch.run(&["emu", "deck.cbn", "--core", "4K", "--format", "json"]).json();
    for key in ["printed", "stop", "ac", "late_copies"] {
        assert_eq!(direct[key], booted[key], "{key}");
    }
    direct
}

#[test]
fn hello_prints_every_character() {
    let lines = "HELLO FROM THE IBM 704.\n\
                 IT HAS 48 CHARACTERS, ABCDEFGHIJKLMNOPQRSTUVWXYZ 0123456789 +-*/=.,$()'\n";
    assert_eq!(example("hello")["printed"], lines);
}

#[test]
fn primes_prints_those_below_a_thousand() {
    let primes: Vec<u32> = (2..1000).filter(|&n| (2..n).all(|factor| n % factor != 0)).collect();
    let line = |primes: &[u32]| primes.iter().map(|prime| format!("{prime:6}")).collect::<String>();
    let page: String = primes.chunks(12).map(|primes| line(primes) + "\n").collect();
    assert_eq!(example("primes")["printed"], page);
}

#[test]
fn sqrt_is_right_to_the_last_bit_but_one() {
    let state = example("sqrt");
    for (address, square) in (0o205..).zip([2.0_f64, 144.0, 0.25, 1e6, 0.0]) {
        let word = state["mem"][format!("{address:05o}")].as_str().unwrap_or("0");
        let word = u64::from_str_radix(word, 8).unwrap();
        let last_bit = 2_f64.powi((word >> 27) as i32 - 128 - 27);
        let root = (word % (1 << 27)) as f64 * last_bit;
        assert!((root - square.sqrt()).abs() < 2.0 * last_bit, "{square}: {root}");
    }
}
