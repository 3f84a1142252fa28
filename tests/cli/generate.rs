use crate::util::Scratch;

fn generate(flags: &[&str]) -> String {
    Scratch::new().run(&[&["generate"], flags].concat()).text()
}

#[test]
fn a_seed_names_one_problem() {
    assert!(generate(&[]).starts_with("10 10\n"));
    assert_eq!(generate(&["--seed", "7"]), generate(&["--seed", "7"]));
    assert_ne!(generate(&["--seed", "7"]), generate(&["--seed", "8"]));
}

#[test]
fn a_flow_shop_of_equal_times_is_known_in_advance() {
    let flags = [
        "--kind",
        "flow-shop",
        "--jobs",
        "2",
        "--machines",
        "3",
        "--min-time",
        "4",
        "--max-time",
        "4",
    ];
    assert_eq!(generate(&flags), "2 3\n0 4 1 4 2 4\n0 4 1 4 2 4\n");
}

#[test]
fn what_job_shop_text_cannot_hold_is_a_table() {
    let complex = generate(&["--kind", "complex"]);
    assert!(complex.starts_with("node,machine,job,time,next\n"));
    assert_eq!(complex.lines().count(), 101);
    assert!(
        generate(&["--side-conditions"])
            .starts_with("node,machine,job,time,next,release,due,urgency,family,setup\n")
    );
}

#[test]
fn every_format_reads_back_to_the_same_schedule() {
    for kind in ["job-shop", "flow-shop", "complex", "flexible"] {
        let finishes = |format| {
            let problem = generate(&["--kind", kind, "--jobs", "4", "--format", format]);
            let json = Scratch::new()
                .run_with_input(&["schedule", "-", "--format", "json"], problem)
                .json();
            json["nodes"]
                .as_array()
                .unwrap()
                .iter()
                .map(|node| node["q7"].clone())
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [finishes("csv"), finishes("json")],
            [finishes("text"), finishes("text")],
            "{kind}"
        );
    }
}

#[test]
fn the_name_of_the_output_chooses_the_format() {
    let scratch = Scratch::new();
    for (name, start) in
        [("x.txt", "10 10"), ("x.CSV", "node,"), ("x.json", "{"), ("x.fjs", "10 10 1\n")]
    {
        assert_eq!(scratch.run(&["generate", "-o", name]).text(), "");
        assert!(scratch.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn nothing_is_written_under_a_misleading_name() {
    let scratch = Scratch::new();
    for flags in [
        &["g.xlsx"][..],
        &["g.ods"],
        &["g.html"],
        &["g.json", "--format", "csv"],
        &["g.fjs", "--kind", "complex"],
    ] {
        scratch.run(&[&["generate", "-o"], flags].concat()).fails(2, &[]);
        assert!(!scratch.path(flags[0]).exists(), "{flags:?}");
    }
}

#[test]
fn impossible_sizes_are_refused() {
    let run = |flags: &[&str]| Scratch::new().run(&[&["generate"], flags].concat());
    run(&["--jobs", "0"]).fails(2, &["--jobs"]);
    run(&["--jobs", "4000000000"]).fails(2, &["limit of 4000000 nodes"]);
    run(&["--min-time", "100"]).fails(2, &["raise --max-time"]);
}
