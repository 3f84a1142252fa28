//! `sched704 emu`: loading programs, and the ways in which a run ends.

use ibm704::Word;
use ibm704::media::{Card, Deck, DeckFormat};
use serde_json::{Value, json};

use crate::util::{Scratch, repo};

/// SAP cards from lines of `NAME OP FIELD`, or ` OP FIELD`, which start at location 64 (100 octal).
pub(crate) fn sap(lines: &[&str]) -> String {
    let card = |line: &&str| {
        let (name, rest) = line.split_once(' ').unwrap();
        format!("{name:<7}{rest}\n")
    };
    [" ORG 64"].iter().chain(lines).chain(&[" END 64"]).map(card).collect()
}

/// Copies each card to the unit that `write` selects, and halts at the end of file.
pub(crate) fn copier(write: &str) -> String {
    sap(&[
        "NEXT RCD",
        " LXA SIZE,1",
        "TAKE CPY IMAGE,1",
        " TRA MORE",
        "SIZE HTR 24",
        "MORE TIX TAKE,1,1",
        &format!(" {write}"),
        " LXA SIZE,1",
        "GIVE CPY IMAGE,1",
        " TIX GIVE,1,1",
        " TRA NEXT",
        "IMAGE BES 24",
    ])
}

fn sum() -> String {
    sap(&[" CLA TWO", " ADD TWO", " STO FOUR", " HPR", "TWO DEC 2", "FOUR BSS 1"])
}

fn stopped_state(scratch: &Scratch, args: &[&str]) -> Value {
    let run = scratch.run(&[&["emu", "--format", "json"], args].concat());
    run.fails(3, &[]);
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn a_program_that_prints_nothing_shows_its_registers() {
    let text = Scratch::new().write("sum.sap", sum()).run(&["emu", "sum.sap"]).text();
    insta::assert_snapshot!(text, @r"
    halted at 00103 on HPR
      line 5:        HPR
      AC +0000000000004  MQ 000000000000  XR 00000 00000 00000  next 00104
      4 instructions and 8 cycles: 0.000096 s computing, 0.000000 s waiting for devices
    ");
}

#[test]
fn every_kind_of_program_is_recognised_without_its_name() {
    let scratch = Scratch::new();
    scratch.write("sum.sap", sum());
    for args in [
        &["asm", "sum.sap", "-o", "sum.oct"][..],
        &["asm", "sum.sap", "-o", "sum.cbn"],
        &["asm", "sum.sap", "-o", "bare.cbn", "--bare"],
        &["media", "sum.cbn", "-o", "sum.crd"],
        &["media", "sum.cbn", "-o", "sum.txt"],
    ] {
        scratch.run(args).text();
    }
    scratch.write(
        "sum.json",
        stopped_state(&scratch, &["sum.sap", "--max-instructions", "1"]).to_string(),
    );
    for name in ["sum.sap", "sum.oct", "sum.cbn", "bare.cbn", "sum.crd", "sum.txt", "sum.json"] {
        let bytes = std::fs::read(scratch.path(name)).unwrap();
        let state = scratch.run_with_input(&["emu", "-", "--format", "json"], bytes).json();
        assert_eq!(
            (&state["mem"]["00105"], &state["pc"]),
            (&json!("000000000004"), &json!("00104")),
            "{name}"
        );
    }
}

#[test]
fn a_saved_state_carries_on_as_if_nothing_had_happened() {
    let scratch = Scratch::new();
    scratch.write("sum.sap", sum());
    let halfway = stopped_state(&scratch, &["sum.sap", "--core", "4K", "--max-instructions", "2"]);
    assert_eq!((&halfway["instructions"], &halfway["pc"]), (&json!(2), &json!("00102")));
    scratch.write("state.json", halfway.to_string());
    let resumed = scratch.run(&["emu", "--state", "state.json", "--format", "json"]);
    assert_eq!(resumed.stderr, "");
    assert_eq!(
        resumed.json(),
        scratch.run(&["emu", "sum.sap", "--core", "4K", "--format", "json"]).json()
    );
}

#[test]
fn the_console_sets_the_start_and_switches_and_presses_start() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" SWT 3", " HPR 1", " HPR 2", " HPR 3"]));
    for (args, stop_at) in [
        (&[][..], "00101"),
        (&["--switch", "1,3"], "00102"),
        (&["--start", "103"], "00103"),
        (&["--press-start", "2"], "00103"),
    ] {
        let state = scratch.run(&[&["emu", "p.sap", "--format", "json"], args].concat()).json();
        assert_eq!(state["stop_at"], stop_at, "{args:?}");
    }
}

#[test]
fn a_source_that_loads_itself_is_booted() {
    let source = "       FUL\n       CPY 2\n       TRA 2\n       HPR 5\n       END 0\n";
    let state = Scratch::new()
        .write("boot.sap", source)
        .run(&["emu", "boot.sap", "--format", "json"])
        .json();
    assert_eq!(
        (&state["stop_at"], &state["cards_read"], &state["cards_left"]),
        (&json!("00002"), &json!(1), &json!(0))
    );
}

#[test]
fn every_stop_says_why_and_where() {
    let scratch = Scratch::new();
    for (card, kind, phrase) in [
        (" RTD 3", "device", "waiting for tape 3, which is not mounted: pass --tape 3=FILE"),
        (" WTB 4", "device", "pass --write-tape 4=FILE, or --scratch 4"),
        (" RCD", "device", "has no cards: pass --reader DECK"),
        (" CPY 0", "device", "no unit is selected"),
        (" DVH 0", "divide_check", "divide check at 00101"),
        (" OCT 077400100001", "unknown_instruction", "AXT is a 709 instruction"),
        (" TRA *", "endless_loop", "in an endless loop of this one instruction"),
        (" TXI *-1,1,1", "endless_loop", "in an endless loop between 00100 and 00101"),
    ] {
        scratch.write("p.sap", sap(&[" NOP", card]));
        scratch.run(&["emu", "p.sap"]).fails(3, &[phrase, "at 0010", "\n  line "]);
        let state = stopped_state(&scratch, &["p.sap"]);
        assert_eq!(state["stop_kind"], kind);
        assert!(state["stop"].as_str().unwrap().contains(phrase), "{state}");
    }
}

#[test]
fn a_long_loop_that_counts_in_core_is_not_called_endless() {
    let scratch = Scratch::new();
    let lines =
        ["TOP CLA LEFT", " SUB ONE", " STO LEFT", " TZE DONE", " CLM", " TRA TOP", "DONE HPR"];
    scratch.write("p.sap", sap(&[&lines[..], &["LEFT DEC 1000000", "ONE DEC 1"]].concat()));
    assert_eq!(
        scratch.run(&["emu", "p.sap", "--format", "json"]).json()["instructions"],
        5_999_999
    );
}

#[test]
fn a_limit_is_exact_even_in_an_endless_loop() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" TRA *"]));
    for limit in [0, 9_000_001] {
        let state = stopped_state(&scratch, &["p.sap", "--max-instructions", &limit.to_string()]);
        assert_eq!((&state["instructions"], &state["stop_kind"]), (&json!(limit), &json!("limit")));
    }
}

#[test]
fn bad_usage_is_refused_before_the_run() {
    let scratch = Scratch::new();
    scratch.write("sum.sap", sum()).write("empty", "").write("high.oct", "10000 0\n");
    scratch.run(&["asm", "sum.sap", "-o", "sum.cbn"]).text();
    for (args, phrase) in [
        (&[][..], "there is nothing to run"),
        (&["empty"], "empty is empty"),
        (&["sum.sap", "--start", "8"], "in octal"),
        (&["sum.cbn", "--start", "100"], "always starts at 0"),
        (&["high.oct", "--core", "4K"], "10000 is beyond the 4K"),
        (&["sum.sap", "--switch", "7"], "1..=6"),
        (&["sum.sap", "--tape", "11=empty"], "numbered 1 to 10"),
        (&["sum.sap", "--tape", "empty"], "such as 3=source.txt"),
        (&["sum.sap", "--tape", "2=empty", "--scratch", "2"], "unit 2 is given two tapes"),
        (&["-", "--reader", "-"], "read only once"),
        (&["--load", "tape"], "pass --tape 1=FILE"),
    ] {
        scratch.run(&[&["emu"], args].concat()).fails(2, &[phrase]);
    }
}

#[test]
fn relocatable_programs_are_loaded_at_the_origin() {
    let (scratch, source) = (Scratch::new(), repo("tests/cli/period/rel.sap"));
    scratch.run(&["asm", &source, "-o", "rel.cbn"]).text();
    for program in [&*source, "rel.cbn"] {
        let loaded = |flags: &[&str]| {
            let state =
                stopped_state(&scratch, &[&[program, "--max-instructions", "0"], flags].concat());
            (state["pc"].clone(), state["mem"].clone())
        };
        let words =
            json!({"01000": "077100000001", "01001": "060100001003", "01002": "002000400001"});
        assert_eq!(loaded(&["--origin", "1000"]), (json!("01000"), words));
        assert_eq!(loaded(&[]).1["00001"], "060100000003");
        let names = ["emu", program, "--origin", "1000", "--debug", "--symbols", &source];
        assert!(scratch.run_with_input(&names, "x KEEP\n").text().contains("01003  KEEP"));
    }
}

#[test]
fn a_card_meant_for_a_relocating_loader_is_never_obeyed() {
    let scratch = Scratch::new();
    scratch.run(&["asm", &repo("tests/cli/period/rel.sap"), "-o", "rel.cbn"]).text();
    for args in [&["emu", "--reader", "rel.cbn"][..], &["emu", "rel.cbn", "--load", "cards"]] {
        scratch.run(args).fails(2, &["relocatable", "as PROGRAM"]);
    }
    scratch
        .run(&["emu", "rel.cbn", "--load", "cards", "--origin", "1"])
        .fails(2, &["without --load"]);
    scratch.run(&["media", "rel.cbn", "-o", "rel.tap"]).text();
    scratch.run(&["emu", "rel.tap"]).fails(2, &["holds relocatable cards"]);
    scratch
        .write("blank.txt", "\n")
        .run(&["media", "blank.txt", "rel.cbn", "-o", "late.cbn"])
        .text();
    scratch.run(&["emu", "late.cbn"]).fails(0, &["is blank", "--clean"]);
    // FORTRAN II's program card has prefix 4 and a count of words, and its transfer card no count.
    for (name, control) in [("routine.cbn", 0o400002000000), ("end.cbn", 0o400000000000)] {
        let (mut words, mut file) = ([Word::ZERO; Card::WORDS], Vec::new());
        words[0] = Word::new(control);
        let deck = Deck::from_iter([Card::from_words(words)]);
        deck.write(DeckFormat::ColumnBinary, &mut file).unwrap();
        scratch.write(name, file);
    }
    scratch.run(&["emu", "routine.cbn"]).fails(2, &["FORTRAN II program card"]);
    scratch.write("sum.sap", sum());
    let stacked = ["emu", "sum.sap", "--reader", "end.cbn", "--reader", "routine.cbn"];
    scratch.run(&stacked).fails(0, &["routine.cbn comes after FORTRAN's transfer card"]);
    scratch.run(&["emu", "sum.sap", "--origin", "100"]).fails(2, &["cannot be moved"]);
}

#[test]
fn one_program_of_a_source_runs_alone() {
    let (scratch, source) = (Scratch::new(), repo("tests/cli/period/one-bad-program.sap"));
    assert!(scratch.run(&["emu", &source, "--program", "1"]).text().starts_with("halted at 00144"));
    scratch.run(&["emu", &source, "--program", "2"]).fails(2, &["NOSUCH"]);
    scratch.run(&["emu", &source, "--program", "3"]).fails(2, &["give 1 to 2"]);
    scratch.write("two.sap", sum().repeat(2)).run(&["emu", "two.sap"]).fails(0, &["--program N"]);
    scratch
        .write("p.oct", "0 0")
        .run(&["emu", "p.oct", "--program", "1"])
        .fails(2, &["SAP source"]);
}
