use serde_json::Value;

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
    let mut expected = vec!["holds", "holds"];
    for rate in paper["rate"].as_array().unwrap() {
        let nodes = 100.0 * rate["samples"].as_f64().unwrap();
        let seconds = 12e-6 * rate["cycles"].as_f64().unwrap();
        expected.push(if nodes / seconds >= 800.0 { "holds" } else { "fails" });
    }
    assert_eq!(verdicts(&paper["claims"]), expected);

    for problem in paper["problems"].as_array().unwrap() {
        assert_eq!(verdicts(&problem["claims"]), ["too-close"; 5], "one sample settles nothing");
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
