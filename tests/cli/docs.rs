//! The commands in the manual, run as written and compared with the output shown.
//!
//! Each page runs from top to bottom in a scratch folder that holds a copy of `programs/`.
//!
//! - A block fenced as `text file=NAME` is saved under that name.
//! - In a block fenced as `console`, a line that starts with `$ ` is given to `sh`. A final `\`
//!   continues it. The lines after it are its standard output and standard error together.
//! - `cargo run --release --` stands for the executable under test.
//! - `...` alone on a line stands for any lines, and within a line for any text.
//! - Lines that start with the debugger's prompt are also typed at its standard input.
//! - A command must succeed, unless its output has an `error` line or `echo $?` comes next.
//! - Other blocks, such as those fenced as `sh`, are not run.

use std::fs;
use std::path::Path;

use assert_cmd::Command;

use crate::util::{Scratch, repo};

const PROMPT: &str = "(704) ";
const SHOW_STATUS: &str = "echo $?";

macro_rules! pages {
    ($($test:ident: $page:literal,)*) => {$(
        #[test]
        fn $test() {
            let failures = follow(&fs::read_to_string(repo($page)).unwrap());
            assert!(failures.is_empty(), "{}:\n\n{}", $page, failures.join("\n\n"));
        }
    )*};
}

pages! {
    readme: "README.md",
    algorithm: "docs/algorithm.md",
    assembler: "docs/assembler.md",
    debugger: "docs/debugger.md",
    installation: "docs/installation.md",
    job: "docs/job.md",
    media: "docs/media.md",
    problems: "docs/problems.md",
    program: "docs/program.md",
    sampling: "docs/sampling.md",
    solving: "docs/solving.md",
    tutorial: "docs/tutorial.md",
}

/// A command, and the lines shown after it.
struct Example<'a> {
    command: String,
    shown: Vec<&'a str>,
}

/// Does what a page says, and describes each command whose result is not as shown.
fn follow(page: &str) -> Vec<String> {
    let scratch = Scratch::new();
    copy_folder(Path::new(&repo("programs")), &scratch.path("programs"));
    let (mut failures, mut commands) = (Vec::new(), 0);
    for (info, lines) in fenced_blocks(page) {
        if let Some(name) = info.strip_prefix("text file=") {
            scratch.write(name, lines.join("\n") + "\n");
        } else if info == "console" {
            let examples = examples(&lines);
            commands += examples.len();
            failures.extend(run_block(&scratch, &examples));
        }
    }
    assert!(commands > 0, "the page has no commands in console blocks");
    failures
}

/// What follows the opening fence of each block, and the block's lines.
fn fenced_blocks(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut lines, mut blocks) = (page.lines(), Vec::new());
    while let Some((indent, info)) =
        lines.find_map(|line| line.split_once("```").filter(|(indent, _)| indent.trim().is_empty()))
    {
        let inside = lines.by_ref().take_while(|line| line.trim() != "```");
        blocks.push((info, inside.map(|line| line.strip_prefix(indent).unwrap_or(line)).collect()));
    }
    blocks
}

fn examples<'a>(lines: &[&'a str]) -> Vec<Example<'a>> {
    let mut examples: Vec<Example<'a>> = Vec::new();
    for &line in lines {
        match (line.strip_prefix("$ "), examples.last_mut()) {
            (Some(command), _) => examples.push(Example { command: command.into(), shown: vec![] }),
            (None, Some(last)) if last.command.ends_with('\\') => {
                last.command += &format!("\n{line}")
            }
            (None, Some(last)) => last.shown.push(line),
            (None, None) => panic!("a console block must open with `$ `, not with {line:?}"),
        }
    }
    examples
}

fn run_block(scratch: &Scratch, examples: &[Example<'_>]) -> Vec<String> {
    let programs = Path::new(env!("CARGO_BIN_EXE_sched704")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let (mut failures, mut status) = (Vec::new(), 0);
    for (index, Example { command, shown }) in examples.iter().enumerate() {
        let typed = shown.iter().filter_map(|line| line.strip_prefix(PROMPT));
        let command = command.replace("cargo run --release --", "sched704");
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1; (exit {status}); {command}")])
            .current_dir(scratch.path(""))
            .env("PATH", &path)
            .write_stdin(typed.map(|line| format!("{line}\n")).collect::<String>())
            .output()
            .unwrap();
        status = output.status.code().unwrap_or(-1);
        let printed = String::from_utf8_lossy(&output.stdout);
        let may_fail = shown.iter().any(|line| line.starts_with("error"))
            || examples.get(index + 1).is_some_and(|next| next.command == SHOW_STATUS);
        if status != 0 && !may_fail || !matches(&shown.join("\n"), &printed) {
            let shown = shown.join("\n");
            failures
                .push(format!("$ {command}\n--- shown\n{shown}\n--- status {status}\n{printed}"));
        }
    }
    failures
}

/// Whether output is as shown, apart from what is elided and from blanks at the ends.
fn matches(shown: &str, printed: &str) -> bool {
    fn lines(text: &str) -> Vec<&str> {
        text.trim_end().lines().map(str::trim_end).collect()
    }
    fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
        match (shown.split_first(), printed.split_first()) {
            (Some((first, rest)), _) if first.trim() == "..." => {
                (0..=printed.len()).any(|skipped| lines_match(rest, &printed[skipped..]))
            }
            (Some((first, rest)), Some((line, later))) => {
                line_matches(first, line) && lines_match(rest, later)
            }
            (shown, printed) => shown.is_none() && printed.is_none(),
        }
    }
    fn line_matches(shown: &str, line: &str) -> bool {
        let Some((start, rest)) = shown.split_once("...") else { return shown == line };
        line.strip_prefix(start).is_some_and(|line| {
            (0..=line.len()).filter_map(|at| line.get(at..)).any(|end| line_matches(rest, end))
        })
    }
    lines_match(&lines(shown), &lines(printed))
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

#[test]
fn a_page_that_is_wrong_is_caught() {
    let failures = |block: &str| follow(&format!("```console\n{block}\n```")).len();
    assert_eq!(failures("$ printf 'a\\nb\\ncde\\n'\n...\nc...e\n$ false\n$ echo $?\n1"), 0);
    assert_eq!(failures("$ echo a\nb\n$ echo a\n$ echo a\na\na\n$ echo ab\n...a\n$ false"), 5);
}
