//! The core image on someone else's machine: Bob Supnik's IBM 7094.

use std::collections::HashMap;
use std::process::{Command, Stdio};

use heller::{Plan, Problem, Row, Time, reference};
use ibm704::{Address, Image, Word};
use sched704_harness::{core_image, random_case};

use crate::util::{biased, complex, figure_3};

/// Runs an image until it halts, and returns all of core.
fn run_on_i7094(image: &Image) -> HashMap<Address, Word> {
    let mut script = String::from("set cpu 7090\n");
    script.extend(image.words().map(|(address, word)| format!("d {address} {word}\n")));
    script += &format!("d PC {}\nstep 200000000\nex 0-77777\nquit\n", image.start().unwrap());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let output = Command::new("i7094")
        .arg(file.path())
        .stdin(Stdio::null())
        .output()
        .expect("i7094 is on PATH");
    let output = String::from_utf8(output.stdout).unwrap();
    assert!(output.contains("HALT"), "{output:.500}");
    let word = |line: &str| {
        let (address, word) = line.split_once(":\t")?;
        Some((
            Address::new(u16::from_str_radix(address, 8).ok()?),
            Word::new(u64::from_str_radix(word, 8).ok()?),
        ))
    };
    output.lines().filter_map(word).collect()
}

/// Reads the results as a user would, by the comments at the top of the file.
fn assert_leaves_the_native_table(problem: &Problem, plan: &Plan) {
    let oct = core_image(problem, plan, 20).unwrap();
    let core = run_on_i7094(&Image::from_oct(oct.as_bytes()).unwrap());
    let cell = |name: &str, node: usize| {
        let comment =
            oct.lines().find_map(|line| line.strip_prefix(&format!("# {name} "))).unwrap();
        let address = u16::from_str_radix(comment.split_whitespace().next().unwrap(), 8).unwrap();
        let word = core[&Address::new(address).indexed(node as u16)];
        if comment.ends_with("in the decrement") {
            Word::new(word.decrement().into())
        } else {
            word
        }
    };
    let row = |node| Row {
        q3: if cell("Q3", node).tag() == 7 { -1 } else { 0 },
        q5: cell("Q3", node).address().get().into(),
        q6: Time::new(cell("Q6", node).bits()),
        q7: Time::new(cell("Q7", node).bits()),
    };
    let best = reference::sample(problem, plan, 0..20).best().unwrap();
    assert_eq!(
        (cell("WINNER", 0).bits(), cell("BEST", 0).bits()),
        (best.sample, best.time.ticks()),
        "{plan:?}"
    );
    let table: heller::Table = (1..=problem.nodes().len()).map(row).collect();
    assert_eq!(table, reference::schedule(problem, plan, best.sample), "{plan:?}");
}

#[test]
#[ignore = "needs i7094, from Debian's simh"]
fn the_core_image_leaves_the_same_table_on_a_7094() {
    for p in [0.0, 0.5, 1.0] {
        assert_leaves_the_native_table(&figure_3(), &biased(p));
        assert_leaves_the_native_table(&complex(), &biased(p));
    }
    for number in 0..24 {
        let (problem, plan) = random_case(4, number);
        assert_leaves_the_native_table(
            &problem,
            &plan.with_bias(biased((number % 3) as f64 / 2.0).bias),
        );
    }
}
