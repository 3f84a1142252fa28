//! `sched704 sample`.

use heller::{Bias, Plan, Recipe, Shape, reference};
use serde_json::{Value, json};

use crate::util::{Scratch, figure_3, repo};

/// The chair first gives 2 + 4 = 6. The desk first gives 3 + 2 + 4 = 9.
const TWO_WAYS: &str = "job,machine,time\nchair,saw,2\nchair,lathe,4\ndesk,saw,3\n";

/// The JSON of `sample` on the built-in complex problem.
pub(crate) fn sample(flags: &str) -> String {
    let problem = repo("programs/problems/complex.csv");
    let mut args = vec!["sample", &problem, "--format", "json"];
    args.extend(flags.split_whitespace());
    Scratch::new().run(&args).text()
}

pub(crate) fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn figures_follow_from_the_histogram() {
    let all = Scratch::new().run_with_input(&["sample", "-", "--format", "json"], TWO_WAYS).json();
    let result = &all["results"][0];
    let [short, long] = ["6", "9"].map(|time| result["histogram"][time].as_f64().unwrap());
    assert_eq!(short + long, 10_000.0);
    assert!((short - 5000.0).abs() < 200.0, "four standard deviations from even: {short}");

    let share = long / 10_000.0;
    let sd = 3.0 * (share * (1.0 - share) * 10_000.0 / 9_999.0).sqrt();
    assert!((result["mean"].as_f64().unwrap() - (6.0 + 3.0 * share)).abs() < 1e-9);
    assert!((result["sd"].as_f64().unwrap() - sd).abs() < 1e-9);
    assert_eq!(json!([result["bias"], result["min"], result["max"]]), json!([0, 6, 9]));
    assert_eq!(
        json!([all["stream"], all["partial"], result["best"]["makespan"]]),
        json!([1, false, 6])
    );
}

#[test]
fn each_bias_gives_the_reference_samples() {
    let problem = Recipe::new(Shape::JobShop, 5, 4).generate().unwrap();
    let mut csv = Vec::new();
    sched704_formats::write_problem_csv(&problem, &mut csv).unwrap();
    let args = ["sample", "-", "--samples", "300", "--bias", "1,0.5", "--format", "csv"];

    let mut expected = String::from("bias,time,count\n");
    for p in [1.0, 0.5] {
        let plan = Plan::default().with_bias(Bias::new(p).unwrap());
        for (time, count) in reference::sample(&problem, &plan, 0..300).histogram() {
            expected += &format!("{p},{},{count}\n", time.ticks());
        }
    }
    assert_eq!(Scratch::new().run_with_input(&args, csv).text(), expected);
}

#[test]
fn any_number_of_threads_gives_the_same_output() {
    let on = |threads| sample(&format!("--samples 3001 --bias 0,0.5,1 --threads {threads}"));
    let one = on(1);
    for threads in [2, 3, 17] {
        assert!(on(threads) == one, "{threads} threads");
    }
}

#[test]
fn the_text_says_how_to_replay_the_best() {
    let (scratch, problem) = (Scratch::new(), repo("programs/problems/complex.csv"));
    let flags = "--samples 500 --seed 7 --rule active --prefer shortest --bias 0.5";
    let args: Vec<_> = ["sample", &problem].into_iter().chain(flags.split(' ')).collect();
    let text = scratch.run(&args).text();
    let replay =
        text.lines().find_map(|line| line.strip_prefix("For its table: sched704 ")).unwrap();
    let replay = replay.split(' ').map(|word| if word == "FILE" { &problem } else { word });
    let args: Vec<_> = replay.chain(["--format", "json", "--engine", "native"]).collect();
    assert_eq!(
        scratch.run(&args).json()["nodes"],
        parse(&sample(flags))["results"][0]["best"]["nodes"]
    );
}

#[test]
fn decimal_times_stay_exact() {
    let problem = "job,machine,time\na,m,0.1\nb,m,0.2\n";
    let text = Scratch::new().run_with_input(&["sample", "-", "--format", "json"], problem).text();
    assert!(text.contains("\"min\": 0.3,") && text.contains("\"0.3\": 10000"), "{text}");
}

/// The run must be just what asking for that many samples gives.
fn assert_is_a_prefix(cut_short: &Value) {
    let result = &cut_short["results"][0];
    let whole = parse(&sample(&format!("--samples {}", result["samples"])));
    for key in ["histogram", "records", "best"] {
        assert_eq!(result[key], whole["results"][0][key]);
    }
}

#[test]
fn a_time_alone_runs_until_it_is_up_and_is_not_partial() {
    let began = std::time::Instant::now();
    let timed = parse(&sample("--time 0.1"));
    assert!(began.elapsed().as_secs_f64() >= 0.1);
    assert_eq!(json!([timed["partial"], timed["requested"]]), json!([false, null]));
    assert_is_a_prefix(&timed);
}

#[test]
fn a_time_that_cuts_the_samples_short_is_partial() {
    let timed = parse(&sample("--time 0.05 --samples 10000000000 --threads 3"));
    assert_eq!(timed["partial"], true);
    assert_is_a_prefix(&timed);
    assert_eq!(parse(&sample("--time 1h --samples 50"))["partial"], false);
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_what_was_gathered() {
    let problem = repo("programs/problems/complex.csv");
    let args = ["sample", &problem, "--time", "60", "--format", "json"];
    let gathered = Scratch::new().interrupt(&args, &["sampling", "the results are partial"]).json();
    assert_eq!(gathered["partial"], true);
    assert_is_a_prefix(&gathered);
}

#[test]
#[cfg(unix)]
fn a_second_ctrl_c_does_not_lose_the_run_but_a_third_ends_it() {
    // The JSON of this shop is more than a pipe holds.
    let scratch = Scratch::new();
    scratch.run(&["generate", "--jobs", "200", "-o", "shop.txt"]).text();
    let args = ["sample", "shop.txt", "--time", "60", "--format", "json"];
    let cues = ["sampling", "stopping", "the results are on their way", "abandoning"];
    assert_eq!(scratch.interrupt(&args, &cues[..3]).json()["partial"], true);
    assert_eq!(scratch.interrupt(&args, &cues).status, Some(130));
}

#[test]
#[cfg(unix)]
fn ctrl_c_during_a_picture_loses_only_the_picture() {
    // The report runs this shop on the 704 at each bias, which takes some time.
    let scratch = Scratch::new();
    scratch.run(&["generate", "--jobs", "200", "-o", "shop.txt"]).text();
    let args =
        "sample shop.txt --samples 1 --bias 0,0.2,0.4,0.6,0.8,1 --format csv --report r.html";
    let args: Vec<_> = args.split(' ').collect();
    let run = scratch.interrupt(&args, &["drawing", "Ctrl-C came before r.html could be drawn"]);
    assert_eq!(run.text().lines().count(), 1 + 6);
    assert_eq!(scratch.shell("ls -A").text(), "shop.txt\n");
}

#[test]
fn bad_numbers_are_refused_with_a_remedy() {
    for (flag, values, remedy) in [
        ("--samples", &["0", "-5", "1.5", "17179869185"][..], "from 1 to 17179869184"),
        ("--threads", &["0", "-1", "100000"], "from 1 to 1024"),
        ("--time", &["0", "-1", "nan", "inf", "soon"], "above zero"),
        ("--shard", &["0/4", "5/4", "1/0", "2", "1/4000000000"], "I from 1 to N"),
    ] {
        for value in values {
            Scratch::new().run(&["sample", "shop.csv", flag, value]).fails(2, &[flag, remedy]);
        }
    }
}

#[test]
fn the_704_gives_the_native_results_on_any_number_of_threads() {
    let flags = "--samples 40 --bias 0,0.5,1 --shard 2/2";
    let native = sample(flags).replace("\"engine\": \"native\"", "\"engine\": \"704\"");
    for threads in [1, 3] {
        assert!(sample(&format!("{flags} --engine 704 --threads {threads}")) == native);
    }
    let too_long = "job,machine,time\na,m,99999999999999\n";
    let refused = Scratch::new().run_with_input(&["sample", "-", "--engine", "704"], too_long);
    refused.fails(2, &["--engine native"]);
}

#[test]
fn a_count_may_have_an_exponent_but_no_doubtful_mark() {
    let sample = |count| {
        Scratch::new().run(&["sample", &figure_3(), "--format", "json", "--samples", count])
    };
    for count in ["2500", "2_500", "2.5e3", "25E2"] {
        assert_eq!(sample(count).json()["results"][0]["samples"], 2500, "{count}");
    }
    for count in ["2.000", "2,000", "2.5", "25e-1", "0", "-1", "2e10", "inf", "nan"] {
        sample(count).fails(2, &["whole number from 1 to 17179869184"]);
    }
}
