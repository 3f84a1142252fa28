//! `sched704 solve`, and `merge` of its results.

use serde_json::{Value, json};

use crate::sample::parse;
use crate::util::{Run, Scratch, repo};

/// The chair first ends at 7, with the desk 3 late. The desk first ends at 9, with nothing late.
const DATED: &str =
    "job,machine,time,due\nchair,saw,2,\nchair,lathe,4,9\ndesk,saw,3,\ndesk,lathe,1,4\n";

/// A folder with `shop.txt`, which is too hard to solve in a few thousand moves.
fn hard_shop() -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&["generate", "--jobs", "15", "--machines", "15", "-o", "shop.txt"]).text();
    scratch
}

fn run(scratch: &Scratch, command: &str) -> Run {
    scratch.run(&command.split(' ').collect::<Vec<_>>())
}

/// Saves the JSON of a search of `shop.txt`.
fn save(scratch: &Scratch, file: &str, flags: &str) -> Value {
    let json = run(scratch, &format!("solve shop.txt --format json {flags}")).text();
    scratch.write(file, &json);
    parse(&json)
}

#[test]
fn each_objective_of_a_small_shop_is_proved_optimal() {
    let scratch = Scratch::new();
    scratch.write("shop.txt", DATED);
    for (objective, value, makespan) in
        [("makespan", 7, 7), ("max-lateness", 0, 9), ("total-tardiness", 0, 9)]
    {
        let json = save(&scratch, "best.json", &format!("--minimise {objective}"));
        let keys = ["engine", "objective", "value", "lower_bound", "optimal", "makespan"];
        assert_eq!(
            json!(keys.map(|key| &json[key])),
            json!(["native", objective, value, value, true, makespan])
        );
    }
}

#[test]
fn the_text_gives_each_machines_work_and_a_summary() {
    insta::assert_snapshot!(Scratch::new().run_with_input(&["solve", "-"], DATED).text());
}

#[test]
fn moves_give_the_same_bytes_on_any_threads_and_check_accepts_them() {
    let scratch = hard_shop();
    for format in ["json", "csv", "text"] {
        let on = |threads| {
            let flags = format!("--moves 3e3 --threads {threads} --format {format}");
            run(&scratch, &format!("solve shop.txt {flags}")).text()
        };
        let one = on(1);
        assert!(on(2) == one && on(5) == one, "{format}");
        scratch.write(format, one);
    }
    let json = parse(&scratch.read("json"));
    for file in ["json", "csv"] {
        let checked = run(&scratch, &format!("check shop.txt {file} --format json"));
        assert_eq!(
            (checked.stderr.clone(), &checked.json()["nodes"]),
            (String::new(), &json["nodes"])
        );
    }
    let [bound, makespan, sampled, moves] =
        ["lower_bound", "makespan", "sampled", "moves"].map(|key| json[key].as_u64().unwrap());
    assert!(bound < makespan && makespan < sampled && moves <= 3000, "{json}");
    let records = json["records"].as_array().unwrap();
    assert_eq!(
        json!([records[0]["value"], records.last().unwrap()["value"]]),
        json!([sampled, makespan])
    );
    assert_eq!(json["optimal"], false);
}

#[test]
fn a_start_is_never_made_worse() {
    let scratch = hard_shop();
    let good = save(&scratch, "good.json", "--moves 5000");
    scratch.write("good.csv", run(&scratch, "merge good.json --format csv").text());
    assert!(save(&scratch, "cold", "--moves 0")["makespan"].as_u64() > good["makespan"].as_u64());
    for file in ["good.json", "good.csv"] {
        let next = save(&scratch, "next", &format!("--from {file} --moves 10 --seed 2"));
        assert_eq!(next["sampled"], good["makespan"]);
        assert!(next["makespan"].as_u64() <= good["makespan"].as_u64());
    }
}

#[test]
fn what_cannot_be_searched_is_refused_with_a_remedy() {
    let scratch = Scratch::new();
    scratch.write("shop.txt", "job,machine,time\na,x,1\na,y,1\nb,y,1\nb,x,1\n");
    scratch.write("loop.txt", "x: b a\ny: a b\n");
    for (flags, phrases) in [
        ("--minimise max-lateness", ["due", "--minimise"]),
        ("--from loop.txt", ["cannot start from loop.txt", "loop x-"]),
        ("--from loop.txt --gantt loop.txt", ["loop.txt", "is an input"]),
        ("--moves 2.000", ["--moves", "whole number"]),
        ("--moves -1", ["--moves", "whole number"]),
    ] {
        run(&scratch, &format!("solve shop.txt {flags}")).fails(2, &phrases);
    }
}

#[test]
#[cfg(unix)]
fn ctrl_c_and_the_time_give_the_best_so_far() {
    let scratch = hard_shop();
    let args = ["solve", "shop.txt", "--time", "60", "--format", "json", "--gantt", "g.svg"];
    scratch
        .write("stopped", scratch.interrupt(&args, &["searching", "best schedule so far"]).text());
    assert_eq!(parse(&scratch.read("stopped"))["ending"], "stopped");
    assert!(scratch.read("g.svg").starts_with("<svg"));
    assert_eq!(save(&scratch, "timed", "--time 0.05")["ending"], "time");
    for file in ["stopped", "timed"] {
        run(&scratch, &format!("check shop.txt {file}")).text();
    }
}

#[test]
fn merge_keeps_the_best_search_in_any_order_and_draws_it() {
    let scratch = hard_shop();
    let runs = [("1", 10), ("2", 4000), ("3", 0)]
        .map(|(seed, moves)| save(&scratch, seed, &format!("--seed {seed} --moves {moves}")));
    let merged = run(&scratch, "merge 1 2 3 --format json").text();
    let json = parse(&merged);
    for key in ["makespan", "nodes", "seed", "moves", "sampled", "records"] {
        assert_eq!(json[key], runs[1][key], "{key}");
    }
    assert_eq!(json["runs"].as_array().unwrap().len(), 3);

    scratch.write("31", run(&scratch, "merge 3 1 --format json").text());
    assert!(run(&scratch, "merge 31 2 1 --format json").text() == merged);
    assert!(run(&scratch, "merge 2 --format json").text() == scratch.read("2"));

    let text = run(&scratch, "merge 31 2 --gantt merged.svg --report merged.html").text();
    assert!(text.contains("The best of 3 searches, which had seed 2."), "{text}");
    assert!(scratch.read("merged.html").contains("The best of 3 searches"));
    assert!(scratch.read("merged.svg").contains(&format!("takes {}", json["makespan"])));
}

#[test]
fn merge_refuses_other_problems_objectives_and_commands() {
    let scratch = Scratch::new();
    scratch.write("shop.txt", DATED.replace("desk,saw,3", "desk,saw,4"));
    save(&scratch, "other", "--seed 1");
    scratch.write("shop.txt", DATED);
    save(&scratch, "short", "--seed 1");
    save(&scratch, "prompt", "--minimise max-lateness");
    scratch.write("samples", run(&scratch, "sample shop.txt --samples 5 --format json").text());
    scratch.write("bare", run(&scratch, "schedule shop.txt --format json").text());
    for (arguments, phrase) in [
        ("short other", "other has a different problem"),
        ("short prompt", "different objective (max-lateness) from short (makespan)"),
        ("short samples", "different command (sample) from short (solve)"),
        ("samples short", "different command (solve) from samples (sample)"),
        ("short bare", "bare is not the results of `sample` or `solve`"),
        ("short --distribution d.svg", "no distribution"),
    ] {
        run(&scratch, &format!("merge {arguments}")).fails(2, &[phrase]);
    }
}

#[test]
fn stored_searches_still_merge() {
    let file = repo("tests/cli/stored/0.2/solve.json");
    let (scratch, stored) = (Scratch::new(), parse(&std::fs::read_to_string(&file).unwrap()));
    let merged = scratch.run(&["merge", &file, "--format", "json"]).json();
    for (key, value) in stored.as_object().unwrap() {
        assert_eq!(&merged[key], value, "{key}");
    }
    assert_eq!(json!([merged["value"], merged["makespan"]]), json!([-0.5, 9]));
}
