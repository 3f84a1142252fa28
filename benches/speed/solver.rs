//! `solve` beside CP-SAT, and against the best known schedule times.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{Workshop, repo, sched704};
use crate::{print_head, print_row};

const SECONDS: &str = "10";
const THREADS: &str = "2";

struct Instance {
    name: String,
    file: PathBuf,
    best_known: f64,
}

/// One set of `benchmarks/best-known.csv`, which lies beside `SCHED704_CORPUS`.
fn instances(set: &str) -> Result<Vec<Instance>> {
    let corpus = std::env::var_os("SCHED704_CORPUS").context("it needs SCHED704_CORPUS")?;
    let root = Path::new(&corpus).join("..").canonicalize()?;
    let list = root.join("benchmarks/best-known.csv");
    let list = std::fs::read_to_string(&list).with_context(|| format!("cannot read {list:?}"))?;
    let mut instances = Vec::new();
    for line in list.lines() {
        if let [file, of_set, _, upper] = line.split(',').collect::<Vec<_>>()[..]
            && of_set == set
        {
            let file = root.join(file);
            let name = file.file_stem().unwrap_or_default().display().to_string();
            instances.push(Instance { name, file, best_known: upper.parse()? });
        }
    }
    instances.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(instances)
}

/// The schedule time, the bound and the seconds taken.
fn solve(workshop: &Workshop, file: &Path) -> Result<[f64; 3]> {
    let flags = format!("--time {SECONDS} --threads {THREADS} --format json");
    let wall = workshop.run(&mut sched704("solve", file, &flags))?.wall;
    Ok([workshop.number("/makespan")?, workshop.number("/lower_bound")?, wall])
}

/// The schedule time, which is infinite if it found no schedule, and the bound.
fn cp_sat(workshop: &Workshop, file: &Path, flags: &[&str]) -> Result<[f64; 2]> {
    let mut command = Command::new("python3");
    command.arg(repo("benches/speed/cpsat.py")).arg(file).args([SECONDS, "--workers", THREADS]);
    workshop.run(command.args(flags))?;
    let output = workshop.output()?;
    let (time, bound) = output.trim().split_once(' ').context("cpsat.py printed no result")?;
    Ok([time.parse().unwrap_or(f64::INFINITY), bound.parse()?])
}

fn excess(time: f64, instance: &Instance) -> f64 {
    100.0 * (time / instance.best_known - 1.0)
}

fn with_excess(time: f64, instance: &Instance) -> String {
    if time.is_finite() {
        format!("{time} ({:.2}%)", excess(time, instance))
    } else {
        "none".into()
    }
}

fn side_by_side(workshop: &Workshop, title: &str, set: &str, flags: &[&str]) -> Result<()> {
    let (instances, mut sums) = (instances(set)?, [0.0; 2]);
    print_head(title, ["Problem", "Best known", "`solve`", "CP-SAT", "Our bound", "Its bound"]);
    for instance in &instances {
        let [ours, our_bound, _] = solve(workshop, &instance.file)?;
        let [theirs, their_bound] = cp_sat(workshop, &instance.file, flags)?;
        sums = [sums[0] + excess(ours, instance), sums[1] + excess(theirs, instance)];
        let times = [ours, theirs].map(|time| with_excess(time, instance));
        let known = [instance.name.clone(), instance.best_known.to_string()];
        print_row(
            known.into_iter().chain(times).chain([our_bound, their_bound].map(|b| b.to_string())),
        );
    }
    let [ours, theirs] = sums.map(|sum| format!("**{:.2}%**", sum / instances.len() as f64));
    print_row(["Mean excess", "", &ours, &theirs, "", ""]);
    Ok(())
}

pub(crate) fn on_job_shops(workshop: &Workshop) -> Result<()> {
    side_by_side(workshop, "Job shops", "job-shop", &[])
}

pub(crate) fn on_flexible_shops(workshop: &Workshop) -> Result<()> {
    side_by_side(workshop, "Flexible shops", "flexible", &["--flexible"])
}

pub(crate) fn on_large_shops(workshop: &Workshop) -> Result<()> {
    print_head(
        "Large shops",
        ["Problem", "Best known", "`solve`", "Seconds", "CP-SAT", "`sample`"],
    );
    for instance in instances("large")? {
        let [ours, _, seconds] = solve(workshop, &instance.file)?;
        let [theirs, _] = cp_sat(workshop, &instance.file, &[])?;
        let flags =
            format!("--rule earliest-start --time {SECONDS} --threads {THREADS} --format json");
        workshop.run(&mut sched704("sample", &instance.file, &flags))?;
        let [ours, theirs, sampled] = [ours, theirs, workshop.number("/analysis/best")?]
            .map(|time| with_excess(time, &instance));
        print_row([
            instance.name,
            instance.best_known.to_string(),
            ours,
            format!("{seconds:.2}"),
            theirs,
            sampled,
        ]);
    }

    print_head(
        "Generated job shops",
        ["Jobs x machines", "Sampled", "`solve`", "Bound", "Seconds", "Memory"],
    );
    for (jobs, machines) in [(100, 100), (1000, 100), (1000, 1000)] {
        let flags = format!("--time {SECONDS} --threads {THREADS} --format json");
        let usage = workshop.run(&mut sched704(
            "solve",
            &workshop.generate(jobs, machines, "")?,
            &flags,
        ))?;
        let mut row = vec![format!("{jobs} x {machines}")];
        for key in ["/sampled", "/makespan", "/lower_bound"] {
            row.push(workshop.number(key)?.to_string());
        }
        row.extend([format!("{:.1}", usage.wall), format!("{:.0} MB", usage.memory as f64 / 1e6)]);
        print_row(row);
    }
    Ok(())
}
