//! The analysis and the pictures of `sample` and `merge`.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod docs;

use crate::util::{Scratch, figure_3, repo};

const ODD_NAMES: [&str; 5] = ["<script>", "</script><img src=x>", "=1+1", "a&amp;b", "旋盤"];

/// Jobs with those names, each of two nodes, and due at 10.
fn odd_problem() -> String {
    let rows = ODD_NAMES.map(|job| format!("{job},<b>,2,\n{job},</svg>,3,10\n"));
    format!("job,machine,time,due\n{}", rows.concat())
}

const PICTURES: [&str; 6] = ["--report", "r.html", "--gantt", "g.svg", "--distribution", "d.svg"];

#[test]
fn the_bound_and_the_gap_are_in_the_units_of_the_input() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", "job,machine,time\na,saw,0.5\na,lathe,2\nb,saw,0.5\nb,lathe,2\n");
    let sample = ["sample", "shop.csv", "--samples", "200", "--bias", "0,1"];

    // The lathe has four hours of work, and must wait half an hour for the first of it.
    let analysis = &scratch.run(&[&sample[..], &["--format", "json"]].concat()).json()["analysis"];
    let figures = ["longest_path", "busiest_machine", "lower_bound", "best", "gap"];
    assert_eq!(figures.map(|key| analysis[key].as_f64().unwrap()), [2.5, 4.0, 4.5, 4.5, 0.0]);
    assert_eq!(analysis["busiest_machine_name"], "lathe");
    assert_eq!(analysis["biases"][1]["mean"], 4.5);
    assert_eq!(analysis["claims"].as_array().unwrap().len(), 5);

    let text = scratch.run(&sample).text();
    for phrase in
        ["Lower bound 4.5:", "(lathe) needs 4.", "one machine needs 4.5.", "it is optimal"]
    {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }

    // Served first, a holds b up for an hour and a half.
    scratch.write("shop.csv", "job,machine,time,release\na,saw,2,0\nb,saw,0.5,0.5\nb,lathe,5,0\n");
    let text = scratch.run(&["sample", "shop.csv", "--samples", "1", "--bias", "1"]).text();
    assert!(text.contains("Lower bound 6:") && text.contains("7.5, is 25.0% above"), "{text}");
}

#[test]
fn merged_shards_give_the_pictures_of_a_single_run() {
    let (scratch, problem) = (Scratch::new(), repo("programs/problems/complex.csv"));
    let sample = ["sample", &problem, "--samples", "300", "--bias", "0,1", "--format", "json"];
    let pictures = |command: &[&str]| {
        scratch.run(&[command, &PICTURES].concat()).text();
        ["r.html", "g.svg", "d.svg"].map(|file| scratch.read(file))
    };
    for (file, shard) in [("1.json", "1/2"), ("2.json", "2/2")] {
        scratch.write(file, scratch.run(&[&sample[..], &["--shard", shard]].concat()).text());
    }
    let whole = pictures(&sample);
    assert!(!whole[0].contains("are partial"));
    assert!(pictures(&["merge", "2.json"])[0].contains("These results are partial"));
    assert!(pictures(&["merge", "2.json", "1.json"]) == whole);
}

#[test]
fn odd_names_are_escaped_in_every_picture() {
    let scratch = Scratch::new();
    scratch.write("odd.csv", odd_problem());
    scratch.run(&[&["sample", "odd.csv", "--samples", "10"], &PICTURES[..]].concat()).text();
    for (file, scripts) in [("r.html", 1), ("g.svg", 0)] {
        let text = scratch.read(file);
        assert!(text.contains("Job &lt;script&gt;") && text.contains("Job =1+1"), "{file}");
        assert_eq!(text.matches("<script").count(), scripts, "{file}");
    }
}

#[test]
fn a_picture_that_could_not_be_written_is_refused_before_the_run() {
    let scratch = Scratch::new();
    scratch.write("odd.csv", odd_problem());
    for (flags, phrase) in [
        (&["--report", "odd.csv"][..], "would destroy it"),
        (&["--report", "x", "--gantt", "./x"], "two pictures"),
        (&["--gantt", "absent/x.svg"], "no folder absent"),
        (&["--gantt", "."], "not a folder"),
        (&["--distribution", "-"], "name a file"),
    ] {
        let run = scratch.run(&[&["sample", "odd.csv"], flags].concat());
        run.fails(2, &[phrase]);
        assert_eq!(run.stdout, "");
    }
    assert_eq!(scratch.read("odd.csv"), odd_problem());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_does_not_cost_a_run_its_results() {
    let problem = figure_3();
    let run = Scratch::new().run(&["sample", &problem, "--gantt", "/dev/full"]);
    run.fails(2, &["cannot write /dev/full"]);
    assert!(run.stdout.contains("Best schedule"), "{run:?}");
}
