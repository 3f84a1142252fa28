//! The pictures and claims in `docs/` are what the product gives today.

use std::fs::read_to_string;

use serde_json::Value;

use crate::util::{Scratch, repo};

/// Runs each command of a page that holds `marker`, with `place` giving each word's stand-in.
fn documented(
    scratch: &Scratch,
    page: &str,
    marker: &str,
    place: impl Fn(&str) -> String,
) -> Vec<Value> {
    let page = read_to_string(repo(page)).unwrap();
    let run = |command: &str| {
        let words: Vec<_> = command.split(' ').skip(1).map(&place).collect();
        let words: Vec<_> = words.iter().map(String::as_str).chain(["--format", "json"]).collect();
        scratch.run(&words).json()
    };
    page.lines()
        .filter(|line| line.starts_with("sched704 ") && line.contains(marker))
        .map(run)
        .collect()
}

/// Asserts that the claims table has a row for each of these claims on this problem.
fn assert_tabled(problem: &str, claims: &Value) {
    let cells = claims.as_array().unwrap().iter().map(|claim| {
        let verdict = claim["verdict"].as_str().unwrap().replace("too-close", "too close to call");
        format!("{problem} | {verdict} | {} |", claim["evidence"].as_str().unwrap())
    });
    let page = read_to_string(repo("docs/paper.md")).unwrap();
    let missing: Vec<_> = cells.filter(|row| !page.contains(row)).collect();
    assert!(missing.is_empty(), "docs/paper.md lacks:\n{}", missing.join("\n"));
}

fn assert_problem_tabled(name: &str, problem: &Value) {
    assert_tabled(name, &problem["claims"]);
    assert_tabled(name, &problem["reversals"]["claims"]);
}

#[test]
fn the_images_are_current() {
    let scratch = Scratch::new();
    documented(&scratch, "docs/reports.md", "docs/images/", |word| {
        match word.strip_prefix("docs/images/") {
            Some(image) => image.into(),
            None if word.starts_with("programs/") => repo(word),
            None => word.into(),
        }
    });
    for image in ["gantt.svg", "distribution.svg", "solve.svg"] {
        let kept = read_to_string(repo(&format!("docs/images/{image}"))).unwrap();
        assert!(scratch.read(image) == kept, "remake {image} with the command in docs/reports.md");
    }
}

#[test]
fn the_claims_on_the_built_in_problems_are_current() {
    let paper = Scratch::new().run(&["paper", "--format", "json"]).json();
    for problem in paper["problems"].as_array().unwrap() {
        assert_problem_tabled(problem["name"].as_str().unwrap(), problem);
    }
    // The other claims name no problem.
    assert_tabled("", &paper["claims"]);
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn the_claims_on_hellers_flow_shops_in_the_corpus_are_current() {
    let corpus = std::env::var("SCHED704_CORPUS").expect("SCHED704_CORPUS names the corpus");
    for name in ["hel1", "hel2"] {
        let file = format!("{name}.txt");
        let place =
            |word: &str| if word == file { format!("{corpus}/{word}") } else { word.into() };
        let results = documented(&Scratch::new(), "docs/paper.md", &file, place);
        assert_problem_tabled(name, &results[0]["problems"][0]);
    }
}
