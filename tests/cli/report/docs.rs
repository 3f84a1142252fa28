//! The pictures and claims in `docs/` are what the product gives today.

use std::fs::read_to_string;

use serde_json::Value;

use crate::util::{Scratch, repo};

/// Runs the command that a page gives on the line that holds `marker`.
fn documented(
    scratch: &Scratch,
    page: &str,
    marker: &str,
    place: impl Fn(&str) -> String,
) -> Value {
    let page = read_to_string(repo(page)).unwrap();
    let command = page.lines().find(|line| line.starts_with("sched704 ") && line.contains(marker));
    let words: Vec<_> = command.unwrap().split(' ').skip(1).map(place).collect();
    let words: Vec<_> = words.iter().map(String::as_str).chain(["--format", "json"]).collect();
    scratch.run(&words).json()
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
    for image in ["gantt.svg", "distribution.svg"] {
        let kept = read_to_string(repo(&format!("docs/images/{image}"))).unwrap();
        assert!(scratch.read(image) == kept, "remake {image} with the command in docs/reports.md");
    }
}

#[test]
fn the_claims_on_the_built_in_problems_are_current() {
    let paper = Scratch::new().run(&["paper", "--format", "json"]).json();
    for problem in paper["problems"].as_array().unwrap() {
        assert_tabled(problem["name"].as_str().unwrap(), &problem["claims"]);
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
        assert_tabled(name, &results["analysis"]["claims"]);
    }
}
