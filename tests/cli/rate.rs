//! `sched704 rate`.

use crate::util::{Run, Scratch, repo};

fn rate(flags: &[&str]) -> Run {
    let problem = repo("programs/problems/complex.csv");
    Scratch::new().run(&[&["rate", &problem, "--samples", "20"], flags].concat())
}

#[test]
fn the_rate_follows_from_the_cycles_and_the_cycles_from_the_events() {
    let rates = rate(&["--events", "--format", "json"]).json();
    let results = rates["results"].as_array().unwrap();
    assert_eq!(
        results.iter().map(|result| &result["bias"]).collect::<Vec<_>>(),
        [0.0, 1.0, 0.25, 0.5, 0.75]
    );
    for result in results {
        let number = |key: &str| result[key].as_f64().unwrap();
        assert_eq!((number("nodes"), number("samples")), (100.0, 20.0));
        let expected = 100.0 * 20.0 / (number("cycles") * 12e-6);
        assert!((number("nodes_per_second") - expected).abs() < 1e-6);

        let events = result["events"].as_array().unwrap().iter();
        let cost = |event: &serde_json::Value| {
            event["count"].as_u64().unwrap() * event["cycles_each"].as_u64().unwrap()
        };
        assert_eq!(result["predicted_cycles"], events.map(cost).sum::<u64>());
        assert_eq!(result["predicted_cycles"], result["cycles"]);
    }
}

#[test]
fn the_engine_can_only_be_the_704() {
    assert_eq!(rate(&["--engine", "704"]).text(), rate(&[]).text());
    rate(&["--engine", "native"]).fails(2, &["possible values: 704"]);
}

#[test]
fn text_and_csv_show_the_same_cycles() {
    let cycles = rate(&["--bias", "1", "--format", "json"]).json()["results"][0]["cycles"].clone();
    let csv = rate(&["--bias", "1", "--format", "csv"]).text();
    assert!(csv.contains(&format!("\n1,100,20,{cycles},{cycles},")), "{csv}");
    let text = rate(&["--bias", "1"]).text();
    let row = |title: &str| text.lines().find_map(|line| line.trim().strip_prefix(title));
    assert_eq!(row("Cycles counted").map(str::trim), Some(&*cycles.to_string()));
    assert_eq!(row("the paper's, about").map(str::trim), Some("1000"));
}
