//! `emu --debug`, `--trace` and `--profile`.

use serde_json::{Value, json};

use crate::emu::{copier, sap};
use crate::util::{Scratch, repo};

const COUNT: &str =
    "\tORG\t64\nGO\tLXA\tN,1\nLOOP\tTIX\tLOOP,1,1\nDONE\tHTR\tGO\nN\tDEC\t3\n\tEND\tGO\n";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("count.sap", COUNT);
    scratch
}

#[test]
fn piped_commands_read_as_a_session() {
    let commands = "\u{feff}break LOOP\r\n\r\ncontinue # to the loop\r\nquit\r\nstep\r\n";
    let session = scratch().run_with_input(&["emu", "count.sap", "--debug"], commands).text();
    let expected = "\
=> 00100  GO         LXA N,1
(704) break LOOP
will stop at 00101  LOOP       TIX LOOP,1,1
(704) continue # to the loop
breakpoint at LOOP
=> 00101  LOOP       TIX LOOP,1,1
(704) quit
";
    assert_eq!(session, expected);
}

#[test]
fn the_status_tells_of_a_wrong_command_or_a_fault() {
    let scratch = scratch();
    let run = scratch.run_with_input(&["emu", "count.sap", "--debug"], "step\nbrake\nx xr1\n");
    run.fails(2, &["line 2 of the commands", "no command `brake`"]);
    assert!(run.stdout.ends_with("00003  3\n"), "{run:?}");

    let run = scratch.run_with_input(&["emu", "count.sap", "--debug"], "d GO RTB 3\nc\n");
    assert_eq!(run.status, Some(3));
    assert!(
        run.stdout.contains("GO: stopped at 00100 on RTB 3") && run.stdout.contains("--tape 3=")
    );
    scratch.run_with_input(&["emu", "-", "--debug"], COUNT).fails(2, &["standard input"]);
}

#[test]
fn cards_are_loaded_for_a_machine_that_waits() {
    let scratch = Scratch::new();
    scratch.write("list.sap", copier("WPR")).write("run #1.txt", "one\n").write("b#2", "two\n");
    let commands = "c\nload missing\nload \"run #1.txt\"\nload b#2 # the second\nc\n";
    let run = scratch.run_with_input(&["emu", "list.sap", "--debug"], commands);
    run.fails(2, &["cannot open missing", "1 of the debugger's commands"]);
    for phrase in ["no cards: type `load DECK`", "the reader holds 2 cards", "ONE\nTWO\n"] {
        assert!(run.stdout.contains(phrase), "no {phrase:?} in {run:#?}");
    }
}

#[test]
fn a_tape_that_comes_off_is_saved_and_can_be_mounted_again() {
    let scratch = Scratch::new();
    let copy = [" WTD 2", " CPY TEXT", " WTD 4", " RTD 3", " CPY GOT", " HPR"];
    scratch.write("p.sap", sap(&[&copy[..], &["TEXT BCD 1HELLO", "GOT PZE"]].concat()));
    let commands = "c\nmount 2 write t.txt\nc\nmount 4\nc\nmount 2\nmount 3 t.txt\nc\nx GOT bcd\n";
    let session = scratch.run_with_input(&["emu", "p.sap", "--debug"], commands).text();
    assert!(session.contains("type `mount 2 write FILE`"), "{session}");
    assert!(session.ends_with("\"HELLO \"\n"), "{session}");
    assert_eq!(scratch.read("t.txt"), "HELLO\n");
}

#[test]
fn a_refused_mount_changes_nothing() {
    let scratch = Scratch::new();
    let source = sap(&[" WTD 2", " CPY TEXT", " HPR", "TEXT BCD 1KEPT"]);
    scratch.write("p.sap", &source).write("bad.tap", [6, 0, 0, 0, 1]);
    for (command, phrase) in [
        ("mount 2 write p.sap", "would destroy it"),
        ("mount 3 write t.txt", "two devices would write"),
        ("mount 2 bad.tap", "bad.tap: record 1"),
        ("mount 2 -", "standard input can be read only once"),
        ("mount 11 t.txt", "from 1 to 10"),
        ("load", "write `load FILE`"),
    ] {
        let args = ["emu", "p.sap", "--debug", "--write-tape", "2=t.txt"];
        scratch.write("t.txt", "OLD\n");
        scratch.run_with_input(&args, format!("{command}\nc\n")).fails(2, &[phrase]);
        assert_eq!(
            (scratch.read("t.txt"), scratch.read("p.sap")),
            ("KEPT\n".into(), source.clone())
        );
    }
}

#[test]
fn printed_lines_come_before_the_news_of_the_halt() {
    let hello = repo("programs/examples/hello.sap");
    let session = Scratch::new().run_with_input(&["emu", &hello, "--debug"], "c\n").text();
    assert!(session.contains("$()'\nDONE: halted at"), "{session}");
}

#[test]
fn a_deck_is_debugged_by_the_names_of_its_source_and_json_stays_clean() {
    let scratch = scratch();
    scratch.run(&["asm", "count.sap", "-o", "count.cbn"]).text();
    let args = ["emu", "count.cbn", "--debug", "--symbols", "count.sap", "--format", "json"];
    let state = scratch.run_with_input(&args, "until LOOP\n").json();
    assert_eq!((&state["pc"], &state["stop_kind"]), (&json!("00101"), &json!("quit")));
    scratch.run_with_input(&args[..3], "b LOOP\n").fails(2, &["--symbols"]);
}

#[test]
fn tracing_and_profiling_change_no_result() {
    let (scratch, primes) = (Scratch::new(), repo("programs/examples/primes.sap"));
    let plain = scratch.run(&["emu", &primes, "--format", "json"]).json();
    let watched = scratch.run(&["emu", &primes, "--format", "json", "--trace", "--profile"]);
    assert_eq!(plain["instructions"], watched.stderr.lines().count() - 1);

    let mut state = watched.json();
    let profile = state.as_object_mut().unwrap().remove("profile").unwrap();
    assert_eq!(state, plain);
    for key in ["instructions", "cycles", "waiting_cycles"] {
        let column = profile.as_array().unwrap().iter().map(|row| &row[key]);
        assert_eq!(plain[key], column.filter_map(Value::as_u64).sum::<u64>(), "{key}");
    }
}

#[test]
fn a_profile_follows_the_machine_through_start_and_up_to_a_limit() {
    let scratch = scratch();
    let profile = scratch.run(&["emu", "count.sap", "--profile", "--press-start", "1"]).text();
    assert!(profile.contains("00101  LOOP                 6            12   60.0%"), "{profile}");
    let limited = scratch.run(&["emu", "count.sap", "--trace", "--max-instructions", "2"]);
    limited.fails(3, &["XR1=00002 (2)\n", "instruction limit"]);
    scratch
        .write("spin.sap", "\tTRA\t*\n\tEND\t0")
        .run(&["emu", "spin.sap", "--trace"])
        .fails(3, &["endless loop"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_during_continue_returns_to_the_commands() {
    use std::io::{BufRead, BufReader, Read, Write};
    use std::process::{Command, Stdio};

    let scratch = Scratch::new();
    scratch.write("long.sap", "GO\tADD\tONE\n\tTRA\tGO\nONE\tDEC\t1\n\tEND\tGO");
    let mut child = Command::new(env!("CARGO_BIN_EXE_sched704"))
        .args(["emu", "--debug", "--max-instructions", "1000000000"])
        .arg(scratch.path("long.sap"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(b"continue\nstep 2\n").unwrap();
    let (mut out, mut session) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    while !session.contains("continue") {
        assert_ne!(out.read_line(&mut session).unwrap(), 0);
    }
    let signal = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    out.read_to_string(&mut session).unwrap();
    assert!(child.wait().unwrap().success(), "{session}");
    assert_eq!(session.matches("interrupted at GO").count(), 1, "{session}");
    assert!(session.split_once("step 2").unwrap().1.contains("AC=+"), "{session}");
}
