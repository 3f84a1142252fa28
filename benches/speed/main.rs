//! `cargo bench --bench speed`: prints the tables of `docs/performance.md` and `docs/solving.md`.
//!
//! It times the release executable as a user would run it. Arguments after `--` choose among the
//! sections. It needs a C compiler, `i7094` from SIMH for the emulator's section, and Python with
//! `ortools` for the solver's.

mod emulator;
mod large;
mod process;
mod sampler;
mod solver;
mod stalls;

use std::process::ExitCode;

use anyhow::{Result, ensure};

use process::Workshop;

type Section = fn(&Workshop) -> Result<()>;

const SECTIONS: [(&str, Section); 9] = [
    ("baseline", sampler::against_the_baseline),
    ("plans", sampler::against_the_reference),
    ("threads", sampler::on_two_threads),
    ("large", large::memory_and_scaling),
    ("stalls", stalls::near_the_limits),
    ("emulator", emulator::against_i7094),
    ("job-shops", solver::on_job_shops),
    ("flexible-shops", solver::on_flexible_shops),
    ("large-shops", solver::on_large_shops),
];

fn main() -> Result<ExitCode> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without the flag and on an unoptimised build.
    if !args.iter().any(|arg| arg == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let (asked, names): (Vec<_>, _) =
        (args.iter().filter(|arg| !arg.starts_with('-')).collect(), SECTIONS.map(|(name, _)| name));
    ensure!(
        asked.iter().all(|name| names.contains(&name.as_str())),
        "the sections are {}",
        names.join(", ")
    );

    let (workshop, mut status) = (Workshop::new()?, ExitCode::SUCCESS);
    println!("Measured on {}.", describe_hardware());
    for (name, section) in SECTIONS {
        if (asked.is_empty() || asked.iter().any(|asked| *asked == name))
            && let Err(error) = section(&workshop)
        {
            eprintln!("error: the section `{name}` failed: {error:#}");
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

fn describe_hardware() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |key: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim())
    };
    let cpu = match (field("model name"), field("cpu family"), field("model")) {
        (Some(name), Some(family), Some(model)) => {
            format!("{name} (family {family}, model {model})")
        }
        _ => format!("an {} CPU", std::env::consts::ARCH),
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cores} cores of {cpu}, under {}", std::env::consts::OS)
}

/// Starts a Markdown table whose first column is text, and whose others are numbers.
fn print_head<S: AsRef<str>>(title: &str, columns: impl IntoIterator<Item = S>) {
    let columns: Vec<_> = columns.into_iter().collect();
    println!("\n### {title}\n");
    print_row(&columns);
    println!("|---|{}", "--:|".repeat(columns.len() - 1));
}

fn print_row<S: AsRef<str>>(cells: impl IntoIterator<Item = S>) {
    let cells: String = cells.into_iter().map(|cell| format!(" {} |", cell.as_ref())).collect();
    println!("|{cells}");
}

/// A rate in millions a second.
fn millions(rate: f64) -> String {
    format!("{:.*}", if rate < 1e7 { 1 } else { 0 }, rate / 1e6)
}

/// A rate, and how many times the `rival` it is.
fn compared(rate: f64, rival: f64) -> String {
    format!("{} (**{:.1}x**)", millions(rate), rate / rival)
}
