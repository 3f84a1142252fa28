//! `sched704 emu`: the files behind the devices.

use serde_json::json;

use crate::emu::{copier, sap};
use crate::util::Scratch;

#[test]
fn decks_are_read_in_order_and_printed() {
    let scratch = Scratch::new();
    scratch.write("list.sap", copier("WPR")).write("a.txt", "one\n\n").write("b.txt", "two");
    let args = ["emu", "list.sap", "--reader", "a.txt", "--reader", "b.txt"];
    let run = scratch.run(&args);
    run.fails(0, &["halted at 00104"]);
    assert_eq!(run.stdout, "ONE\n\nTWO\n");

    let state = scratch.run(&[&args[..], &["--format", "json"]].concat()).json();
    assert_eq!((&state["printed"], &state["cards_read"]), (&json!("ONE\n\nTWO\n"), &json!(3)));
    // Three lines take 1.2 s of the printer, and 100 instructions a card next to nothing.
    assert!(
        state["waiting_cycles"].as_u64() > Some(100_000) && state["cycles"].as_u64() < Some(1000)
    );

    scratch.run(&[&args[..], &["--printer", "page.txt"]].concat()).text();
    assert_eq!(scratch.read("page.txt"), "ONE\n\nTWO\n");
}

#[test]
fn punched_cards_are_kept_or_their_loss_is_announced() {
    let scratch = Scratch::new();
    scratch.write("dup.sap", copier("WPU")).write("in.txt", "ONE\nTWO\n").write("none.txt", "");
    scratch
        .run(&["emu", "dup.sap", "--reader", "in.txt"])
        .fails(0, &["2 cards punched and not kept"]);
    scratch.run(&["emu", "dup.sap", "--reader", "in.txt", "--punch", "out.cbn"]).text();
    let idle = scratch.run(&["emu", "dup.sap", "--reader", "none.txt", "--punch", "out.cbn"]);
    idle.fails(0, &["nothing was punched, so out.cbn is left as it was"]);
    scratch.run(&["emu", "dup.sap", "--reader", "out.cbn", "--punch", "out.txt"]).text();
    assert_eq!(scratch.read("out.txt"), "ONE\nTWO\n");
}

#[test]
fn a_tape_is_written_only_when_that_is_asked() {
    let scratch = Scratch::new();
    scratch.write("t.txt", "KEEP\nOLD\n");
    scratch.write("p.sap", sap(&[" RTD 2", " WTD 2", " CPY TEXT", " HPR", "TEXT BCD 1NEW"]));
    scratch
        .run(&["emu", "p.sap", "--tape", "2=t.txt"])
        .fails(3, &["write-protected", "--write-tape 2="]);
    assert_eq!(scratch.read("t.txt"), "KEEP\nOLD\n");
    scratch.run(&["emu", "p.sap", "--write-tape", "2=t.txt"]).text();
    assert_eq!(scratch.read("t.txt"), "KEEP\nNEW\n");
}

#[test]
fn what_the_machine_writes_on_tape_or_drum_can_be_booted() {
    let scratch = Scratch::new();
    let boot = [" CPY A", " CPY B", " CPY C", " HPR", "A CPY 2", "B NOP", "C HPR 7"];
    for (select, keep, load) in [
        (" WTB 1", ["--write-tape", "1=boot.tap"], &["boot.tap"][..]),
        (" WTB 1", ["--write-tape", "1=boot.p7b"], &["--tape", "1=boot.p7b"]),
        // A binary record cannot be text, and is not lost for that.
        (" WTB 1", ["--write-tape", "1=boot.txt"], &["boot.txt"]),
        (" WDR 1", ["--write-drum", "drum"], &["--drum", "drum"]),
    ] {
        scratch.write("p.sap", sap(&[&[select][..], &boot].concat()));
        scratch.run(&[&["emu", "p.sap"][..], &keep].concat()).text();
        let state = scratch.run(&[&["emu", "--format", "json"], load].concat()).json();
        assert_eq!(
            (&state["stop_at"], &state["mem"]["00002"]),
            (&json!("00002"), &json!("042000000007"))
        );
    }
}

#[test]
fn no_output_may_replace_an_input_or_another_output() {
    let scratch = Scratch::new();
    scratch.write("p.sap", copier("WPU")).write("in.txt", "ONE\n");
    for (args, phrase) in [
        (&["--punch", "./in.txt"][..], "would destroy it"),
        (&["--printer", "p.sap"], "would destroy it"),
        (&["--write-tape", "2=in.txt"], "would destroy it"),
        (&["--punch", "x", "--write-tape", "2=./x"], "two devices would write"),
        (&["--punch", "missing/x.cbn"], "cannot write missing/x.cbn"),
        (&["--punch", "-"], "standard output is taken"),
    ] {
        scratch.run(&[&["emu", "p.sap", "--reader", "in.txt"], args].concat()).fails(2, &[phrase]);
    }
    assert_eq!((scratch.read("in.txt"), scratch.read("p.sap")), ("ONE\n".into(), copier("WPU")));
}

#[test]
fn a_page_or_a_deck_replaces_only_its_own_kind_unless_forced() {
    let scratch = Scratch::new();
    scratch.write("list.sap", copier("WPR")).write("dup.sap", copier("WPU")).write("in", "A=(1)\n");
    for (program, flag) in [("list.sap", "--printer"), ("dup.sap", "--punch")] {
        let run = |rest: &[&str]| {
            scratch.run(&[&["emu", program, "--reader", "in", flag], rest].concat())
        };
        for (name, contents) in
            [("shop.csv", "job,machine\n"), ("notes.txt", "mine"), ("a.sap", "\tEND")]
        {
            scratch.write(name, contents);
            run(&[name]).fails(2, &["holds something other than", "--force"]);
            assert_eq!(scratch.read(name), contents);
        }
        run(&["notes.txt", "--force"]).text();
        assert_eq!(scratch.read("notes.txt"), "A=(1)\n");
        for name in ["notes.txt", &flag[2..], &flag[2..]] {
            run(&[name]).text();
        }
    }
}

#[test]
fn cards_punched_to_standard_output_come_alone() {
    let scratch = Scratch::new();
    scratch.write("dup.sap", copier("WPU")).write("in", "ONE\n");
    let run =
        scratch.run(&["emu", "dup.sap", "--reader", "in", "--punch", "-", "--printer", "page"]);
    run.fails(0, &["halted at"]);
    assert_eq!(run.stdout, "ONE\n");
}

#[test]
fn a_tape_left_unclosed_gives_an_end_of_file_with_a_note() {
    let scratch = Scratch::new();
    let write = [" WTB 2", " CPY T", " REW 2"];
    let read = ["NEXT RTB 2", " CPY T", " TRA *-1", " HTR NEXT", " TRA NEXT", "T DEC 1"];
    scratch.write("p.sap", sap(&[&write[..], &read].concat()));
    let run = scratch.run(&["emu", "p.sap", "--scratch", "2"]);
    run.fails(0, &["note: the program reads past all that it wrote on tape 2"]);
    assert!(run.stdout.starts_with("halted at 00106 on HTR"), "{run:?}");
    scratch
        .run(&["emu", "p.sap", "--scratch", "2", "--press-start", "1"])
        .fails(3, &["past its last record"]);
}

#[test]
fn the_empty_reader_is_blamed_only_if_it_was_the_last_unit_used() {
    let scratch = Scratch::new();
    scratch.write("in", "ONE\n");
    for (last, is_blamed) in [(" CPY 0", true), (" RTB 2", false)] {
        scratch.write("p.sap", sap(&[" RCD", " RCD", " CPY 0", " HPR", last]));
        let run = scratch.run(&["emu", "p.sap", "--reader", "in", "--scratch", "2"]);
        assert_eq!((run.status, run.stderr.contains("add a --reader")), (Some(3), is_blamed));
    }
}

#[test]
fn damaged_and_oversized_media_are_refused_by_name() {
    let scratch = Scratch::new();
    scratch
        .write("p.sap", copier("WPR"))
        .write("bad.txt", "OK\nNAÏVE\n")
        .write("bad.tap", [6, 0, 0, 0, 1]);
    std::fs::File::create(scratch.path("huge")).unwrap().set_len(129 << 20).unwrap();
    for (args, phrase) in [
        (["--reader", "bad.txt"], "bad.txt: card 2 of this text deck: in column 3"),
        (["--tape", "3=bad.tap"], "bad.tap: record 1 of this SIMH tape"),
        (["--write-tape", "3=bad.tap"], "bad.tap: record 1 of this SIMH tape"),
        (["--reader", "huge"], "larger than the limit of 128 MiB"),
    ] {
        scratch.run(&[&["emu", "p.sap"][..], &args].concat()).fails(2, &[phrase]);
    }
}

#[test]
fn a_deck_that_our_loader_would_halt_on_is_refused() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" HPR"]));
    scratch.run(&["asm", "p.sap", "-o", "p.cbn"]).text();
    scratch.run(&["media", "p.cbn", "--only", "1,3-", "-o", "gap.cbn"]).text();
    scratch.run(&["emu", "gap.cbn"]).fails(2, &["gap.cbn will not load", "card 2 is damaged"]);
}

#[test]
fn runaway_printing_is_stopped() {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" WPR", " TRA *-1"]));
    scratch.run(&["emu", "p.sap", "--printer", "page"]).fails(3, &["limit of 1000000 lines"]);
}

#[cfg(unix)]
mod unix {
    use std::io::Read;
    use std::process::{Child, Command, Stdio};

    use super::*;

    /// Writes a record on tape 2, and then prints a blank line again and again.
    fn runaway() -> String {
        let delay = [" TIX *,1,1", " TXI *+1,1,-2"];
        sap(&[&[" WTD 2", " CPY TEXT", "MORE WPR"][..], &delay, &[" TRA MORE", "TEXT BCD 1SAVED"]]
            .concat())
    }

    /// Starts the runaway program, and waits until it is printing.
    fn start(scratch: &Scratch) -> Child {
        scratch.write("p.sap", runaway());
        let mut child = Command::new(env!("CARGO_BIN_EXE_sched704"))
            .current_dir(scratch.path(""))
            .args(["emu", "p.sap", "--write-tape", "2=t.txt"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        child
    }

    #[test]
    fn ctrl_c_stops_the_machine_and_saves_its_tapes() {
        let scratch = Scratch::new();
        let child = start(&scratch);
        let kill = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(
            messages.contains("interrupted at 001") && messages.contains("  AC +"),
            "{messages}"
        );
        assert_eq!((output.status.code(), scratch.read("t.txt")), (Some(3), "SAVED\n".into()));
    }

    #[test]
    fn a_closed_pipe_ends_the_run_quietly() {
        let scratch = Scratch::new();
        let mut child = start(&scratch);
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
        assert_eq!(scratch.read("t.txt"), "SAVED\n");
    }

    #[test]
    fn a_full_disk_leaves_the_earlier_file_and_the_other_outputs() {
        let scratch = Scratch::new();
        let punches =
            [" WTD 2", " CPY TEXT", " LXA COUNT,1", " WPU", " TIX *-1,1,1", "COUNT HTR 99"];
        scratch
            .write("p.sap", sap(&[&punches[..], &["TEXT BCD 1SAVED"]].concat()))
            .write("out.cbn", "earlier");
        // A limit on the size of files fails a write as a full disk does.
        let script = r#"trap "" XFSZ; ulimit -f 4; exec "$0" emu p.sap --punch out.cbn --write-tape 2=t.txt"#;
        let mut shell = Command::new("sh");
        shell.current_dir(scratch.path("")).args(["-c", script, env!("CARGO_BIN_EXE_sched704")]);
        let output = shell.output().unwrap();
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("cannot write out.cbn"),
            "{output:?}"
        );
        assert_eq!(output.status.code(), Some(2));
        assert_eq!(
            (scratch.read("out.cbn"), scratch.read("t.txt")),
            ("earlier".into(), "SAVED\n".into())
        );
    }
}
