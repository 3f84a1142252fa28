use serde_json::{Value, json};

use crate::util::{Scratch, repo};

/// The paper's printed tables, and the exact distributions of its small problems.
fn expected() -> Value {
    serde_json::from_str(
        &std::fs::read_to_string(repo("crates/harness/tests/harness/expected.json")).unwrap(),
    )
    .unwrap()
}

/// Q3, Q5, Q6 and Q7 of each row of one of Figures 3 to 8.
pub(crate) fn printed_figure(figure: u32) -> Vec<[i64; 4]> {
    let rows = expected()["figures"][figure.to_string()].take();
    let rows: std::collections::BTreeMap<String, _> = serde_json::from_value(rows).unwrap();
    rows.into_values().collect()
}

fn paper(samples: &str) -> Value {
    Scratch::new().run(&["paper", "--samples", samples, "--format", "json"]).json()
}

fn verdicts(claims: &Value) -> Vec<&str> {
    claims.as_array().unwrap().iter().map(|claim| claim["verdict"].as_str().unwrap()).collect()
}

#[test]
fn the_704_gives_the_printed_figures_and_the_rate_is_judged_by_its_cycles() {
    let paper = paper("1");
    for (figure, table) in
        (3..=8).zip(0..).map(|(figure, place)| (figure, &paper["figures"][place]))
    {
        let row = |node: &Value| ["q3", "q5", "q6", "q7"].map(|q| node[q].as_i64().unwrap());
        let rows: Vec<_> = table["nodes"].as_array().unwrap().iter().map(row).collect();
        assert_eq!((&table["figure"], rows), (&figure.into(), printed_figure(figure)));
    }

    // Either job may go first on each of four machines, and at p = 1 only the first is open.
    assert_eq!(
        paper["claims"][1]["evidence"],
        "two jobs: the best of all 16 schedules takes 14; of the 2 at p = 1, 15"
    );
    let biases: Vec<_> =
        paper["rate"].as_array().unwrap().iter().map(|rate| &rate["bias"]).collect();
    assert_eq!(biases, [0.0, 1.0, 0.25, 0.5, 0.75]);
    let mut expected = vec!["holds", "holds"];
    for rate in paper["rate"].as_array().unwrap() {
        let nodes = 100.0 * rate["samples"].as_f64().unwrap();
        let seconds = 12e-6 * rate["cycles"].as_f64().unwrap();
        expected.push(if nodes / seconds >= 800.0 { "holds" } else { "fails" });
    }
    assert_eq!(verdicts(&paper["claims"]), expected);

    for problem in paper["problems"].as_array().unwrap() {
        assert_eq!(verdicts(&problem["claims"]), ["too-close"; 5], "one sample settles nothing");
        assert_eq!(verdicts(&problem["reversals"]["claims"]), ["too-close"; 2]);
    }
}

#[test]
fn the_small_problems_have_the_moments_and_verdicts_of_their_exact_distributions() {
    let (paper, expected) = (paper("4000"), expected());
    for (place, name) in [(0, "figure-3"), (1, "two-jobs-four-machines")] {
        for (bias, p) in [(0, "0.0"), (2, "0.5"), (4, "1.0")] {
            let exact = expected["distributions"][name]["fcfs"][p].as_object().unwrap();
            let moment = |about: f64, power| -> f64 {
                let term = |(time, chance): (&String, &Value)| {
                    (time.parse::<f64>().unwrap() - about).powi(power) * chance.as_f64().unwrap()
                };
                exact.iter().map(term).sum()
            };
            let (mean, found) = (moment(0.0, 1), &paper["problems"][place]["biases"][bias]);
            let sd = moment(mean, 2).sqrt();
            assert!((found["mean"].as_f64().unwrap() - mean).abs() <= 0.1 * sd, "{name} {found}");
            match found["skewness"].as_f64() {
                Some(skewness) => assert!((skewness - moment(mean, 3) / sd.powi(3)).abs() < 0.2),
                None => assert_eq!((sd, &found["near_normal"]), (0.0, &"degenerate".into())),
            }
        }
    }
    // At p = 1 the example always takes 7, the optimum. The two jobs always take 15, and not 14.
    let claims = |place: usize| verdicts(&paper["problems"][place]["claims"]);
    assert_eq!(claims(0), ["fails", "holds", "holds", "tied", "holds"]);
    assert_eq!(claims(1), ["fails", "holds", "holds", "fails", "fails"]);
    let many = |place: usize| {
        let reversals = &paper["problems"][place]["reversals"];
        (reversals["after_many"].as_u64().unwrap(), verdicts(&reversals["claims"])[1])
    };
    assert_eq!([many(0), many(1)], [(7, "holds"), (14, "fails")]);
}

#[test]
fn the_text_ends_with_the_claims_and_owns_up_to_what_is_lost() {
    let text = Scratch::new().run(&["paper", "--samples", "100"]).text();
    let (body, claims) = text.split_once("4. The claims").unwrap();
    for phrase in ["Figure 3:", "Figure 8:", "Figures 9-11", "made-up", "skewness", "Lower bound 7"]
    {
        assert!(body.contains(phrase), "{phrase}");
    }
    assert!(claims.contains("216 of 216"));
    assert!(claims.lines().last().unwrap().starts_with("About 1,000 nodes a second"));
}

/// Job a comes to the saw first, so it is served first, and b, with its long turning, ends at 15.
/// With b first on the saw, both end by 12. Job c's two visits to the bench cannot be reversed.
const FIRST_COME_IS_WORSE: &str = "job,machine,time,release\n\
    a,saw,4,0\nb,saw,1,1\nb,lathe,10,0\nc,bench,1,0\nc,bench,1,0\n";

#[test]
fn reversals_are_tried_on_a_problem_of_ones_own() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", FIRST_COME_IS_WORSE);
    let paper = scratch.run(&["paper", "shop.csv", "--samples", "100", "--format", "json"]).json();
    let [problem] = &paper["problems"].as_array().unwrap()[..] else { panic!("{paper}") };
    let reversals = &problem["reversals"];
    let figures = ["first_come", "tried", "shorter", "after_one", "after_many"];
    assert_eq!(figures.map(|key| &reversals[key]), [15, 1, 1, 12, 12]);
    assert_eq!(verdicts(&reversals["claims"]), ["fails", "fails"]);
    assert_eq!(reversals["claims"][1]["evidence"], "15 falls to 12, the optimum");
    assert!(paper["claims"][2]["evidence"].as_str().unwrap().ends_with("p = 0, on shop.csv"));
    assert_eq!(paper["missing_rates"], Value::Null);
}

#[test]
fn a_choice_of_machines_gets_every_verdict_but_the_rate_and_is_told_why() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", FIRST_COME_IS_WORSE);
    let command = ["paper", "shop.csv", "--copies", "saw=2", "--samples", "100"];
    let paper = scratch.run(&[&command[..], &["--format", "json"]].concat()).json();
    assert_eq!((&paper["rate"], verdicts(&paper["claims"])), (&json!([]), vec!["holds"; 2]));
    // The second saw is free for b.
    assert_eq!(paper["problems"][0]["reversals"]["first_come"], 12);

    let text = scratch.run(&[&command[..], &["--report", "r.html"]].concat()).text();
    let text = text.replace('\n', " ");
    for said in [paper["missing_rates"].as_str().unwrap(), &text, &scratch.read("r.html")] {
        assert!(said.contains("choice of machines") && said.contains("no cycles to show"));
    }
}

#[test]
fn the_report_replaces_neither_the_problem_nor_another_kind_of_file() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", FIRST_COME_IS_WORSE).write("notes.html", "<p>Mine");
    scratch.run(&["paper", "shop.csv", "--report", "shop.csv", "--force"]).fails(2, &["input"]);
    scratch.run(&["paper", "--report", "notes.html"]).fails(2, &["--force"]);
    assert_eq!(
        ["shop.csv", "notes.html"].map(|file| scratch.read(file)),
        [FIRST_COME_IS_WORSE, "<p>Mine"]
    );
}
