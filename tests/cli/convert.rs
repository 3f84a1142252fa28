use serde_json::{Value, json};

use crate::util::{Run, Scratch, repo};

const SHOP: &str =
    "Work Order,Op,Work Center,Run Time\nchair,20,lathe,4\nchair,10,saw,2.5\ndesk,10,saw,3\n";

fn convert(problem: &str, flags: &[&str]) -> Run {
    Scratch::new().run_with_input(&[&["convert", "-"], flags].concat(), problem)
}

/// From the JSON table: for each job, for each operation in order, its choices of machine and time.
fn jobs(table: &Value) -> Value {
    let rows = table["nodes"].as_array().unwrap();
    let is_first = |&(at, row): &(usize, &Value)| {
        rows[..at].iter().all(|other| other["node"] != row["node"])
            && rows.iter().all(|other| other["next"][0] != row["node"])
    };
    let job = |(_, first): (usize, &Value)| {
        let named =
            |name: &Value| rows.iter().filter(|row| row["node"] == *name).collect::<Vec<_>>();
        let next = |choices: &Vec<&Value>| choices[0]["next"].get(0).map(named);
        let choices = |rows: Vec<&Value>| -> Value {
            rows.iter().map(|row| json!([row["machine"], row["time"]])).collect()
        };
        std::iter::successors(Some(named(&first["node"])), next).map(choices).collect::<Value>()
    };
    let mut firsts: Vec<_> = rows.iter().enumerate().filter(is_first).collect();
    firsts.sort_by_key(|(_, first)| rows.iter().position(|row| row["job"] == first["job"]));
    firsts.into_iter().map(job).collect()
}

#[test]
fn every_case_has_its_right_outcome() {
    // What the message must name, for each case that is warned of or refused.
    let causes = json!({
        "extra-pair.txt": ["2 numbers before its visit to each machine", "release and due"],
        "flexible-setups.fjs": ["flexible text", "setup matrices"],
        "hidden-sheet.xlsx": ["`Zlecenie`, `Stanowisko`, `Czas`", "--column job=", "`Last year` is hidden", "--instance"],
        "json-two-matrices.json": ["a matrix of times and one of machines"],
        "matrix-as-pairs.txt": ["matrix of times", "pairs", "--input-format flow-shop"],
        "model-data.dzn": ["MiniZinc", "delete all but the numbers"],
        "project-file.rcp": ["Patterson", "capacities"],
        "project-file.sm": ["PSPLIB", "capacities"],
        "python-list.txt": ["Python list", "as JSON"],
        "quantity.csv": ["one piece", "--column quantity=\"Qty\""],
        "unsaved-formula.xlsx": ["cell A3", "no saved result"],
    });
    let path = |name: &str| repo(&format!("tests/cli/cases/problems/{name}"));
    let expected: Value =
        serde_json::from_slice(&std::fs::read(path("expected.json")).unwrap()).unwrap();
    assert_eq!(expected.as_object().unwrap().len(), 30);
    for (name, outcome) in expected.as_object().unwrap() {
        let run = Scratch::new().run(&["convert", &path(name), "--format", "json"]);
        let Some(phrases) = causes[name].as_array() else {
            assert_eq!(jobs(&run.json()), outcome["jobs"], "{name}");
            continue;
        };
        let mut phrases: Vec<_> = phrases.iter().map(|phrase| phrase.as_str().unwrap()).collect();
        if outcome["warning"].is_string() {
            phrases.push("warning:");
            run.fails(0, &phrases);
        } else {
            assert!(outcome["refusal"].is_string() || outcome["or_refusal"].is_string(), "{name}");
            run.fails(2, &phrases);
        }
    }
}

#[test]
fn the_problem_is_shown_as_it_was_understood() {
    let run = convert(SHOP, &[]);
    run.fails(
        0,
        &[
            "is a table: 2 jobs, 2 machines, 3 nodes, 1 ordering",
            "job from \"Work Order\"",
            "operation from \"Op\"",
        ],
    );
    assert_eq!(
        run.text(),
        "node,machine,job,time,next\nlathe-chair-1,lathe,chair,4,\n\
         saw-chair-1,saw,chair,2.5,lathe-chair-1\nsaw-desk-1,saw,desk,3,\n"
    );
}

#[test]
fn the_name_of_the_output_chooses_the_format() {
    let scratch = Scratch::new();
    scratch.write("shop.csv", SHOP);
    for (name, text) in
        [("x.txt", "2 2\n1 2.5 0 4\n1 3\n"), ("x.fjs", "2 2 1\n2  1 2 2.5  1 1 4\n1  1 2 3\n")]
    {
        scratch.run(&["convert", "shop.csv", "-o", name]).fails(0, &["text has no names"]);
        assert_eq!(scratch.read(name), text);
    }
    for name in ["x.csv", "x.json"] {
        scratch.run(&["convert", "shop.csv", "-o", name]).text();
        assert_eq!(scratch.run(&["convert", name]).text(), convert(SHOP, &[]).text());
    }
}

#[test]
fn nothing_is_written_that_would_mislead() {
    let scratch = Scratch::new();
    scratch.write("due.csv", "job,machine,time,due\na,M1/M2,1,5\n");
    for (flags, phrase) in [
        (&["-o", "x.txt"][..], "write a table"),
        (&["-o", "x.xlsx"], "x.xlsx"),
        (&["-o", "x.svg"], "end it in .csv"),
        (&["-o", "x.csv", "--format", "json"], "what its name says"),
        (&["-o", "x.csv", "--machine-cells", "name"], "would not read back"),
        (&["-o", "due.csv"], "is an input"),
    ] {
        scratch.run(&[&["convert", "due.csv"], flags].concat()).fails(2, &[phrase]);
        assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
    }
}

#[test]
fn copies_give_each_node_of_a_machine_a_choice() {
    let copied = convert(SHOP, &["--copies", "saw=2,lathe=1", "--format", "json"]).json();
    assert_eq!(
        jobs(&copied),
        json!([[[["saw", 2.5], ["saw#2", 2.5]], [["lathe", 4]]], [[["saw", 3], ["saw#2", 3]]]])
    );
    convert(SHOP, &["--copies", "swa=2"]).fails(2, &["no machine `swa`", "`lathe`, `saw`"]);
    convert(SHOP, &["--copies", "saw=0"]).fails(2, &["MACHINE=N"]);
    convert(SHOP, &["--copies", "saw=2", "--copies", "saw=3"]).fails(2, &["twice"]);
    convert(SHOP, &["--copies", "saw=4000000000"]).fails(2, &["limit"]);
}

#[test]
fn messages_name_the_flags_that_mend_them() {
    for (file, flag) in [
        ("job,machine,time\na,m,\"1,250\"\n", "--decimal point if it is 1250, or --decimal comma"),
        ("job,machine,time\na,m,1e-19\n", "--round 6"),
        ("job,machine,time,due\na,m,1,soon\n", "--ignore-column \"due\""),
        ("job,machine,Takt\na,m,1\n", "--column time=HEADER"),
        ("instance a\n1 1\n0 1\ninstance b\n1 1\n0 1\n", "--instance NAME_OR_NUMBER"),
    ] {
        convert(file, &[]).fails(2, &[flag]);
    }
    convert("job,machine,time\na,Cut/Trim,1\n", &[]).fails(0, &["--machine-cells list"]);
}

#[test]
fn stored_flexible_files_open_as_one_problem() {
    for ending in ["fjs", "csv", "json"] {
        let path = repo(&format!("tests/cli/stored/0.2/flexible.{ending}"));
        let table = Scratch::new().run(&["convert", &path, "--format", "json"]).json();
        assert_eq!(
            jobs(&table),
            json!([[[["1", 3], ["2", 4.5]], [["3", 5]]], [[["2", 6], ["1", 7]]]])
        );
    }
}
