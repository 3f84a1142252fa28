//! Published files, against a second reading that knows each one's layout in advance.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use heller::{Bias, Plan, Problem};
use sched704_formats::{Options, read_all};
use serde_json::Value;

use crate::util::{options, problem_with};

/// Each job's machines and times.
type Routes = Vec<Vec<(String, u64)>>;

fn corpus() -> PathBuf {
    std::env::var_os("SCHED704_CORPUS")
        .expect("SCHED704_CORPUS names the folder of instances")
        .into()
}

fn text(path: &Path) -> String {
    std::fs::read_to_string(corpus().join(path)).unwrap()
}

fn routes(problem: &Problem) -> Routes {
    let neighbours = problem.ids().zip(problem.ids().skip(1));
    assert!(
        neighbours.filter(|&(a, b)| problem.node(a).job == problem.node(b).job).eq(problem.arcs())
    );
    let step =
        |node: &heller::Node| (problem.machine_name(node.machine).to_owned(), node.time.ticks());
    problem
        .nodes()
        .chunk_by(|a, b| a.job == b.job)
        .map(|job| job.iter().map(step).collect())
        .collect()
}

/// The instances of a file of numbers: `height` gives the rows that follow a size, and `read` takes them.
fn blocks(
    text: &str,
    height: fn(usize, usize) -> usize,
    read: fn(&[Vec<i64>]) -> Routes,
) -> Vec<Routes> {
    let numbers = |line: &str| {
        line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<i64>>>()
    };
    let mut rows = text.lines().filter_map(numbers).filter(|row| !row.is_empty());
    let block = || {
        let size = rows.next()?;
        Some(read(
            &rows.by_ref().take(height(size[0] as usize, size[1] as usize)).collect::<Vec<_>>(),
        ))
    };
    std::iter::from_fn(block).collect()
}

fn step(machine: impl ToString, time: i64) -> (String, u64) {
    (machine.to_string(), time as u64)
}

fn by_job(steps: impl Iterator<Item = (i64, (String, u64))>) -> Routes {
    let mut jobs: BTreeMap<i64, Vec<_>> = BTreeMap::new();
    steps.for_each(|(job, step)| jobs.entry(job).or_default().push(step));
    jobs.into_values().collect()
}

fn expected(name: &str, text: &str) -> Vec<Routes> {
    let json = || serde_json::from_str::<Value>(text).unwrap();
    let list = |value: &Value| value.as_array().unwrap().clone();
    let rows = text.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    match name {
        "tai015_15.txt" => blocks(
            text,
            |jobs, _| 2 * jobs,
            |rows| {
                let (times, machines) = rows.split_at(rows.len() / 2);
                machines
                    .iter()
                    .zip(times)
                    .map(|(machines, times)| {
                        machines.iter().zip(times).map(|(m, &t)| step(m, t)).collect()
                    })
                    .collect()
            },
        ),
        "tai20_5.txt" => blocks(
            text,
            |_, machines| machines,
            |rows| {
                (0..rows[0].len())
                    .map(|job| {
                        (1..).zip(rows).map(|(m, row): (u32, _)| step(m, row[job])).collect()
                    })
                    .collect()
            },
        ),
        "ft06.json" => {
            let steps = list(&json()["data"]).into_iter();
            vec![by_job(steps.map(|o| {
                (o["job"].as_i64().unwrap(), step(&o["machine"], o["duration"].as_i64().unwrap()))
            }))]
        }
        "ft06.job_shop_lib.json" => {
            let jobs =
                list(&json()["machines_matrix"]).into_iter().zip(list(&json()["duration_matrix"]));
            vec![
                jobs.map(|(m, t)| {
                    list(&m)
                        .iter()
                        .zip(list(&t))
                        .map(|(m, t)| step(m, t.as_i64().unwrap()))
                        .collect()
                })
                .collect(),
            ]
        }
        "ft10-routings.csv" => vec![by_job(
            rows.map(|row| (row[0].parse().unwrap(), step(row[2], row[3].parse().unwrap()))),
        )],
        "job_shop_schedule.csv" => {
            let phase = |text: &str| {
                text.trim_end_matches(']')
                    .split_once('[')
                    .map(|(m, t)| step(m, t.parse().unwrap()))
                    .unwrap()
            };
            vec![rows.map(|row| row[1].split(" -> ").map(phase).collect()).collect()]
        }
        _ => blocks(
            text,
            |jobs, _| jobs,
            |rows| {
                rows.iter()
                    .map(|row| {
                        row.chunks(2)
                            .filter(|pair| pair[0] >= 0)
                            .map(|pair| step(pair[0], pair[1]))
                            .collect()
                    })
                    .collect()
            },
        ),
    }
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn every_instance_of_every_file_is_read_rightly() {
    let folders = [corpus(), corpus().join("formats")];
    let paths = folders
        .iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path());
    let mut counts = BTreeMap::new();
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension != "md")) {
        let (name, text) =
            (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        if name == "yfjs01.json" {
            let json: Value = serde_json::from_str(&text).unwrap();
            let problem = problem_with(&text, &Options::default());
            let choices =
                problem.ids().flat_map(|id| problem.alternatives(id).map(move |own| (id, own)));
            let found = choices.map(|(id, own)| {
                let [node, machine] = [&problem.node(id).name, problem.machine_name(own.machine)];
                format!("{node} {machine} {}", own.time.ticks())
            });
            let listed = json["operations"].as_array().unwrap().iter();
            assert!(found.eq(
                listed.map(|o| format!("{} {} {}", o["operation"], o["machine"], o["duration"]))
            ));
            assert_eq!((problem.job_count(), problem.arcs().count()), (4, 36));
            continue;
        }
        let instances = read_all(text.as_bytes(), name, &Options::default()).unwrap();
        let found: Vec<_> = instances.iter().map(|instance| routes(&instance.problem)).collect();
        assert!(found == expected(name, &text), "{name}");
        counts.insert(name.to_owned(), found.len());
    }
    assert_eq!(
        ["jobshop1.txt", "flowshop1.txt", "tai015_15.txt", "tai20_5.txt", "bel01.txt"]
            .map(|name| counts[name]),
        [82, 31, 10, 10, 1]
    );
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn flexible_benchmarks_are_recognised_and_read_number_for_number() {
    let files = std::fs::read_dir(corpus().join("../benchmarks/flexible")).unwrap();
    let texts: Vec<_> =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert_eq!(texts.len(), 13);
    for text in texts {
        let (problem, mut found) = (problem_with(&text, &Options::default()), Vec::new());
        let ids: Vec<_> = problem.ids().collect();
        for job in ids.chunk_by(|&a, &b| problem.node(a).job == problem.node(b).job) {
            found.push(job.len().to_string());
            for &node in job {
                found.push(problem.alternatives(node).count().to_string());
                for own in problem.alternatives(node) {
                    found.extend([
                        problem.machine_name(own.machine).into(),
                        own.time.ticks().to_string(),
                    ]);
                }
            }
        }
        assert!(text.split_whitespace().skip(3).eq(&found), "{}", &text[..20]);
    }
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn the_same_instance_in_another_format_gives_the_same_schedules() {
    let library = ["abz7", "ft06", "ft10", "la01", "la21", "orb07", "swv11"]
        .map(|name| (name, "jobshop1.txt", name));
    let others = [
        ("ft06", "ft06.json", "ft06"),
        ("ft06", "ft06.job_shop_lib.json", "1"),
        ("ft10", "ft10-routings.csv", "1"),
        ("ta01", "tai015_15.txt", "1"),
        ("hel1", "flowshop1.txt", "hel1"),
        ("hel2", "flowshop1.txt", "hel2"),
    ];
    for (name, file, instance) in library.into_iter().chain(others) {
        let alone = problem_with(text(&Path::new(name).with_extension("txt")), &Options::default());
        let other = problem_with(
            text(&Path::new("formats").join(file)),
            &options(|options| options.instance = Some(instance.into())),
        );
        for bias in [0.0, 0.5, 1.0] {
            let plan = Plan::default().with_bias(Bias::new(bias).unwrap());
            assert!(
                heller::schedule(&alone, &plan, 3) == heller::schedule(&other, &plan, 3),
                "{name} in {file}"
            );
        }
    }
}
