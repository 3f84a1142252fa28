//! The debugger's commands, on small programs whose behaviour can be worked out on paper.

use std::sync::atomic::AtomicBool;

use debug704::{Debugger, Error, Session};
use ibm704::{Address, CoreSize, Installation, Machine, Stop};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Adds 3 + 2 + 1 into SUM through a routine, in 2 + 3 * 15 + 2 cycles.
const SUM: &str = "\
\tORG\t64
START\tLXA\tTHREE,1
LOOP\tPXD\t0,1\tthe next term
\tTSX\tTALLY,4
\tPZE\tSUM
\tTIX\tLOOP,1,1
DONE\tHTR\tSTART
TALLY\tARS\t18
\tADD\tSUM
\tSTO\tSUM
\tTRA\t2,4
THREE\tDEC\t3
SUM\tDEC\t0
TEXT\tBCD\t1IBM704
\tEND\tSTART";

/// The replies to commands separated by semicolons, with each error on a line that starts `!`.
fn session(source: &str, commands: &str) -> (String, Machine) {
    let program = asm704::assemble(source).unwrap();
    let (mut machine, mut devices) = (Machine::new(CoreSize::K4), Installation::new());
    machine.load(&program.image()).unwrap();
    let mut debugger = Debugger::new().with_program(&program).with_limit(10_000);
    let mut replies = Vec::new();
    for command in commands.split(';') {
        match debugger.obey(command, &mut machine, &mut devices, &mut replies) {
            Ok(_) => {}
            Err(Error::Command(message)) => replies.extend(format!("! {message}\n").bytes()),
            Err(error) => panic!("{error}"),
        }
    }
    (String::from_utf8(replies).unwrap(), machine)
}

/// Asserts that the replies hold these phrases in order, with runs of blanks counting as one.
#[track_caller]
fn check(source: &str, commands: &str, phrases: &[&str]) {
    let (replies, _) = session(source, commands);
    let squeezed = replies.split(' ').filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ");
    phrases.iter().fold(squeezed.as_str(), |rest, phrase| {
        rest.split_once(phrase).unwrap_or_else(|| panic!("no {phrase:?} in:\n{replies}")).1
    });
}

#[test]
fn a_step_shows_what_changed_and_what_is_next() {
    let shown =
        ["0 00100 START LXA THREE,1 XR1=00003 (3)\n", "=> 00101 LOOP PXD 0,1 the next term"];
    check(SUM, "step", &shown);
    check(SUM, "s 6", &["AC=+0000000000003 (3)", "STO SUM SUM=000000000003 (3)\n=> 00111"]);
}

#[test]
fn a_breakpoint_stops_before_its_instruction_on_every_pass() {
    let shown = ["breakpoint at TALLY+2", "SUM 000000000000", "TALLY+2", "SUM 000000000003"];
    check(SUM, "break tally+2; c; x SUM; c; x SUM", &shown);
    check(
        SUM,
        "b 110; b LOOP; delete LOOP; c; delete; c",
        &["at TALLY+2", "DONE: halted at 00105"],
    );
}

#[test]
fn a_watchpoint_names_the_instruction_that_changed_the_word() {
    let shown = ["SUM changed from 0 to 3 at TALLY+2", "from 3 to 5", "from 5 to 6", "halted"];
    check(SUM, "watch SUM; c; c; c; c", &shown);
    check(SUM, "watch THREE 2; c", &["watching 2 words from THREE", "SUM changed"]);
    check(SUM, "s; watch xr1; c", &["XR1 changed from 3 to 2 at LOOP+3"]);
}

#[test]
fn a_watchpoint_sees_a_trap_write_location_zero() {
    let source = "\tORG\t1\n\tHTR\t0\nGO\tETM\n\tTRA\tGO\n\tEND\tGO";
    check(source, "watch 0; c", &["00000 changed from 0 to 3 at GO+1"]);
}

#[test]
fn next_runs_a_routine_to_its_return_past_the_calling_sequence() {
    let (replies, machine) = session(SUM, "next; next; next");
    assert_eq!((machine.pc(), machine.instructions()), (Address::new(0o104), 7), "{replies}");
    check(SUM, "b TALLY+1; n; n; n", &["breakpoint at TALLY+1"]);
    check(SUM, "until DONE; x SUM; break", &["=> 00105", " 6\n", "no breakpoints"]);
}

#[test]
fn every_form_is_deposited_and_examined() {
    for (value, octal, reading) in [
        ("-25", "400000000031", "-25"),
        ("decimal 010", "000000000012", "10"),
        ("octal 17", "000000000017", "15"),
        ("017", "000000000017", "15"),
        ("777777777777", "777777777777", "-34359738367"),
        ("1B17", "000001000000", "262144"),
        ("-1.5", "601600000000", "-1.5"),
        ("floating 1", "201400000000", "1.0"),
        (".1", "175631463146", "0.1"),
        ("bcd hi 704", "303160070004", "\"HI 704\""),
        ("\" ABCD\"", "602122232460", "\" ABCD \""),
        ("cla sum+1,2", "050000200114", "CLA SUM+1,2"),
        ("instruction TIX 00101,1,10", "200012100101", "TIX 00101,1,10"),
        ("TRA *-1", "002000000112", "TRA *-1"),
        ("CHS", "076000000002", "CHS"),
    ] {
        let shown = format!("00113 SUM {octal} {reading}\n");
        check(SUM, &format!("deposit SUM {value}"), &[&shown]);
    }
    check(SUM, "x TEXT; x TEXT octal; x START i", &["\"IBM704\"", "312244070004\n", "LXA THREE,1"]);
}

#[test]
fn registers_are_places_too() {
    let commands = "d ac -7; d mq 5; d xr2 -1; d pc LOOP; switch 3 down; registers";
    let shown =
        ["PC 00101 LOOP\nAC -0000000000007 -7", "5\n", "XR2 07777 4095", "switches down: 3"];
    check(SUM, commands, &shown);
    check(SUM, "d xr1 2; x TEXT,1", &["00112 THREE"]);
}

#[test]
fn a_changed_instruction_is_shown_as_it_now_is() {
    check(SUM, "d TALLY+1 octal 040000100114; list TALLY+1 1", &["TALLY+1 ADD TEXT,1"]);
    check(
        SUM,
        "d TALLY+1 SUB SUM; list TALLY 2; c; x SUM",
        &["ARS 18", "SUB SUM", "SUM 000000000002"],
    );
}

#[test]
fn history_ends_with_the_latest_instruction() {
    check(
        SUM,
        "history; c; history 2",
        &["nothing has run", "EFFECT\n 45 00104", "47 00105 DONE HTR"],
    );
}

#[test]
fn names_under_headings() {
    let source = "P\tHED\nLOOP\tNOP\nONLY\tNOP\nQ\tHED\nLOOP\tNOP\nMQ\tDEC\t9\n\tEND\t0";
    let shown = ["00002 Q$LOOP", "00001 P$ONLY", "several headings", "MQ 000000000000", "Q$MQ"];
    check(source, "x q$loop; x only; x loop; x mq; x q$mq", &shown);
}

#[test]
fn every_stop_says_why_and_where() {
    check("GO\tRTB\t3\n\tEND\tGO", "c", &["GO: stopped at 00000 on RTB 3", "tape 3"]);
    check("GO\tOCT\t077400100005\n\tEND\tGO", "s", &["GO: unknown instruction", "AXT"]);
    check("GO\tSWT\t1\n\tTRA\tGO\n\tHPR\n\tEND\tGO", "c; switch 1 on; c", &["endless loop", "HPR"]);
    let counter = "GO\tADD\tONE\n\tTRA\tGO\nONE\tDEC\t1\n\tEND\tGO";
    check(counter, "c; s; x ac", &["instruction limit", "instruction limit", " 5000\n"]);
}

#[test]
fn a_loop_that_changes_only_core_is_not_taken_for_endless() {
    let source = "GO\tCLA\tN\n\tSUB\tONE\n\tSTO\tN\n\tTZE\tOUT\n\tPXD\t0,0\n\tTRA\tGO\nOUT\tHPR\n\
                  N\tDEC\t500\nONE\tDEC\t1\n\tEND\tGO";
    check(source, "c", &["OUT: halted"]);
}

#[test]
fn a_wrong_command_gives_a_remedy_and_changes_nothing() {
    let (_, untouched) = session(SUM, "");
    for (command, remedy) in [
        ("stpe", "did you mean step?"),
        ("de", "could be delete or deposit"),
        ("step 0", "write `step [COUNT]`"),
        ("continue now", "cannot use `now`"),
        ("break LOPO", "did you mean LOOP?"),
        ("break 19", "an address is octal"),
        ("x 10000", "beyond the 4K"),
        ("x SUM+", "is not a place"),
        ("x SUM,9", "must be 0 to 7"),
        ("x SUM hex", "cannot use `hex`"),
        ("d SUM", "something is missing"),
        ("d SUM 019", "write `decimal 019`"),
        ("d SUM 99999999999", "digits are dropped"),
        ("d SUM 1E99", "out of range"),
        ("d SUM 1,2", "not a number"),
        ("d SUM bcd SEVENTH", "longer than the six"),
        ("d SUM AXT 1,1", "not a 704 instruction"),
        ("d xr1 40000", "15 bits"),
        ("switch 7 up", "1 to 6"),
        ("delete SUM", "nothing is set"),
        ("\x1b[2J", "`\u{fffd}[2j`"),
    ] {
        let (reply, machine) = session(SUM, command);
        assert!(reply.starts_with('!') && reply.contains(remedy), "{command}: {reply}");
        assert!(machine == untouched, "{command}");
    }
}

#[test]
fn the_profile_and_trace_account_for_the_whole_run() {
    let program = asm704::assemble(SUM).unwrap();
    let (mut plain, mut devices) = (Machine::default(), Installation::new());
    plain.load(&program.image()).unwrap();
    let (mut watched, mut trace) = (plain.clone(), Vec::new());
    let mut debugger = Debugger::new().with_program(&program).with_trace(&mut trace, 5);
    debugger.run(&mut watched, &mut devices).unwrap();
    assert_eq!(debugger.stop(), Some(&plain.run(100)));
    assert!(watched == plain);

    let profile = debugger.profile();
    let rows =
        profile.rows().iter().map(|it| (it.label.as_deref().unwrap(), it.instructions, it.cycles));
    // ARS 18 takes three cycles, and all the others two.
    let expected = [("TALLY", 12, 27), ("LOOP", 9, 18), ("START", 1, 2), ("DONE", 1, 2)];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
    let trace = String::from_utf8(trace).unwrap();
    assert_eq!(trace.lines().count(), 7);
    assert!(trace.ends_with("the trace ends at its limit of 5 instructions\n"));
}

#[test]
fn without_names_the_profile_has_a_row_for_each_straight_run() {
    let mut machine = Machine::default();
    machine.load(&asm704::assemble(SUM).unwrap().image()).unwrap();
    let mut debugger = Debugger::new();
    debugger.run(&mut machine, &mut Installation::new()).unwrap();
    let profile = debugger.profile();
    let rows: Vec<_> = profile.rows().iter().map(|it| (it.address.get(), it.cycles)).collect();
    assert_eq!(rows, [(0o106, 27), (0o101, 12), (0o104, 6), (0o100, 2), (0o105, 2)]);
}

#[test]
fn an_interrupt_pauses_and_quit_closes() {
    let (mut machine, mut devices, mut out) = (Machine::default(), Installation::new(), Vec::new());
    machine.load(&asm704::assemble(SUM).unwrap().image()).unwrap();
    let flag = AtomicBool::new(true);
    let mut debugger = Debugger::new().with_interrupt(&flag);
    let mut obey = |line| debugger.obey(line, &mut machine, &mut devices, &mut out).unwrap();
    assert_eq!([obey("continue"), obey("quit")], [Session::Open, Session::Closed]);
    assert_eq!(debugger.stop(), None::<&Stop>);
    assert!(out.starts_with(b"interrupted at 00101\n"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(704), ..ProptestConfig::default() })]

    #[test]
    fn no_command_panics(
        commands in prop::collection::vec(
            "(s|n|c|u|b|w|x|d|l|h|r|delete|switch|profile)( (SUM|LOOP|ac|pc|xr1|7777|\\*|[0-9]{1,13}|\
             [odfbi]|CLA|TXI|\\PC{1,3})([-+,*/.E\"](SUM|[0-9]{0,6})){0,2}){0,3}",
            1..8,
        )
    ) {
        session(SUM, &commands.join(";"));
    }
}
