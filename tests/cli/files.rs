//! No command loses a file, whatever slip is made in naming its outputs.

#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::util::{Scratch, repo};

const SHOP: &str = "job,machine,time\nchair,saw,2\nchair,lathe,4\ndesk,saw,3\n";

/// A folder with a problem, its results in two parts, its schedule, and two sources.
fn folder() -> Scratch {
    let (scratch, source) = (Scratch::new(), repo("programs/examples/hello.sap"));
    scratch.write("s.csv", SHOP);
    let script = format!(
        "cp '{source}' a.sap && cp a.sap b.sap && sched704 schedule s.csv --format csv > order.csv &&
         for i in 1 2; do sched704 sample s.csv --samples 9 --shard $i/2 --format json > part$i.json; done"
    );
    scratch.shell(&script).text();
    scratch
}

/// Asserts that each command is refused, prints nothing, and changes no file.
#[track_caller]
fn assert_refused(scratch: &Scratch, commands: &[&str], phrase: &str) {
    let contents = || scratch.shell("ls -A; cksum *").stdout;
    let before = contents();
    for command in commands {
        let run = scratch.shell(&format!("sched704 {command}"));
        assert!(run.status == Some(2) && run.stderr.contains(phrase), "{command}: {run:#?}");
        assert_eq!((run.stdout.as_str(), &contents()), ("", &before), "{command}");
    }
}

#[test]
fn a_picture_report_or_listing_never_replaces_something_else() {
    let scratch = folder();
    scratch.write("logo.svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"></svg>");
    scratch.write("index.html", "<!DOCTYPE html>\n<title>Our shop</title>");
    let commands = [
        "merge --report part*.json",
        "merge --gantt part*.json",
        "merge --distribution part*.json",
        "asm --listing *.sap",
        "sample --report order.csv s.csv",
        "schedule --gantt *.csv",
        "check s.csv order.csv --gantt a.sap",
        "paper --report s.csv",
        "schedule s.csv --gantt logo.svg",
        "sample s.csv --report index.html",
    ];
    assert_refused(&scratch, &commands, "--force");
}

#[test]
fn a_second_run_needs_no_flag_and_force_replaces_anything_but_an_input() {
    let scratch = folder();
    scratch.write("empty", "");
    for command in [
        "merge part*.json --report r --gantt g --distribution d",
        "schedule s.csv --gantt empty",
        "asm a.sap --listing l -o a.oct",
        "generate -o made.csv",
    ] {
        scratch.shell(&format!("sched704 {command} && sched704 {command}")).text();
    }
    scratch.shell("sched704 schedule s.csv --gantt part1.json --force").text();
    assert_eq!(scratch.read("part1.json"), scratch.read("empty"));
    assert_refused(&scratch, &["schedule s.csv --gantt s.csv --force"], "is an input");
}

#[test]
fn an_input_is_known_under_any_name() {
    let scratch = folder();
    scratch.shell("ln s.csv hard && ln -s s.csv soft && ln s.csv s.oct && ln a.sap a.oct").text();
    let commands = [
        "schedule - --force --gantt s.csv < s.csv",
        "schedule /dev/stdin --force --gantt s.csv < s.csv",
        "schedule s.csv --force --gantt hard",
        "sample soft --force --report s.csv",
        "schedule s.csv --gantt /dev/fd/3 3>> s.csv",
        "schedule s.csv >> s.csv",
        "rate - < s.csv >> hard",
        "merge part*.json >> part2.json",
        "check s.csv - --force --gantt order.csv < order.csv",
        "deck s.csv -o s.oct",
        "asm a.sap -o a.oct",
        "emu - --printer a.sap < a.sap",
    ];
    assert_refused(&scratch, &commands, "is an input");
    assert_refused(&scratch, &["merge - /dev/stdin < part1.json"], "read only once");
}

#[test]
fn a_descriptor_is_added_to() {
    let scratch = Scratch::new();
    let problem = scratch.run(&["generate"]).text();
    for output in
        ["/dev/stdout >> log", "/dev/fd/1 >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"]
    {
        scratch.write("log", "earlier\n").shell(&format!("sched704 generate -o {output}")).text();
        assert_eq!(scratch.read("log"), format!("earlier\n{problem}"), "{output}");
    }
    scratch.shell("(echo a; sched704 generate -o /dev/stdout; echo z) > log").text();
    assert_eq!(scratch.read("log"), format!("a\n{problem}z\n"));
    assert_eq!(scratch.shell("sched704 generate -o >(cat)").text(), problem);
    assert_refused(&scratch, &["generate -o /dev/stdin < log"], "read-only");
}

#[test]
fn two_outputs_never_share_a_stream_or_a_file() {
    let scratch = folder();
    let commands = [
        "schedule s.csv --gantt - --format json",
        "schedule s.csv --gantt /dev/stdout",
        "check s.csv order.csv --gantt -",
        "sample s.csv --report /dev/fd/3 3>&1",
        "asm a.sap -o - --listing /dev/stdout",
    ];
    assert_refused(&scratch, &commands, "standard output is taken");
    scratch.shell("touch out && ln out hard && ln -s new soft").text();
    assert_refused(&scratch, &["schedule s.csv --gantt out > out"], "standard output is taken");
    let commands =
        ["sample s.csv --gantt out --report hard", "sample s.csv --gantt new --report soft"];
    assert_refused(&scratch, &commands, "the same place");
    scratch.shell("sched704 sample s.csv --gantt /dev/null --report /dev/null > /dev/null").text();
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let commands = ["generate -o g.xlsx", "generate -o g.ODS", "schedule s.csv --gantt g.png"];
    assert_refused(&folder(), &commands, "ending");
}

#[test]
fn a_read_only_file_stays_as_it_is() {
    let scratch = folder();
    scratch.shell("chmod a-w order.csv && ln -s order.csv soft").text();
    let commands = ["generate -o order.csv", "schedule s.csv --force --gantt soft"];
    assert_refused(&scratch, &commands, "read-only");
}

#[test]
fn a_link_stays_a_link_even_if_it_dangles() {
    let scratch = Scratch::new();
    scratch.shell("mkdir in && ln -s ../next in/link && ln -s made next").text();
    for seed in ["1", "2"] {
        scratch.run(&["generate", "--seed", seed, "-o", "in/link"]).text();
        assert_eq!(scratch.read("made"), scratch.run(&["generate", "--seed", seed]).text());
        assert!(scratch.path("in/link").is_symlink() && scratch.path("next").is_symlink());
    }
    symlink("absent/made", scratch.path("lost")).unwrap();
    symlink("round", scratch.path("round")).unwrap();
    assert_refused(&scratch, &["generate -o lost"], "no folder");
    assert_refused(&scratch, &["generate -o round"], "loop");
}

#[test]
#[ignore = "needs root, to give files away, and setpriv"]
fn a_file_keeps_its_owner_and_permissions() {
    let scratch = Scratch::new();
    let problem = scratch.run(&["generate"]).text();
    scratch.shell("chmod 777 . && cp \"$0\" copy").text();
    let as_another = "setpriv --reuid 4321 --regid 4321 --clear-groups ./copy";
    let (short, long) = ("earlier".to_owned(), "earlier\n".repeat(1000));
    for (command, mode, earlier, expected) in [
        ("sched704", 0o640, &short, &problem),
        (as_another, 0o666, &short, &problem),
        (as_another, 0o666, &long, &problem),
        (as_another, 0o644, &short, &short),
    ] {
        let path = scratch.write("theirs", earlier).path("theirs");
        chown(&path, Some(1234), Some(5678)).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        let run = scratch.shell(&format!("{command} generate -o theirs"));
        assert_eq!(run.status == Some(0), expected == &problem, "{run:?}");
        let file = fs::metadata(&path).unwrap();
        assert_eq!((file.uid(), file.gid(), file.mode() & 0o777), (1234, 5678, mode));
        assert_eq!(&scratch.read("theirs"), expected);
    }
}
