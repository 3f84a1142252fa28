//! Work near the limits, which must neither stall nor run out of memory.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::process::{Usage, Workshop};
use crate::{print_head, print_row};

/// Runs a script under 2 GB of address space, with `$0` as the executable.
fn shell(workshop: &Workshop, script: &str) -> Result<Usage> {
    let script = format!("ulimit -v 2000000 && {script}");
    workshop.run(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_sched704")]))
}

pub(crate) fn near_the_limits(workshop: &Workshop) -> Result<()> {
    reports(workshop)?;
    stopping(workshop)?;
    memory(workshop)
}

fn reports(workshop: &Workshop) -> Result<()> {
    print_head("`sample --report` at three biases", ["Jobs x machines", "`fcfs`", "`active`"]);
    for (jobs, machines) in [(1200, 1), (3000, 1), (400, 10)] {
        let file = workshop.generate(jobs, machines, "")?;
        let seconds = |rule| {
            let flags = format!("--samples 100 --rule {rule} --bias 0,0.5,1 --report r.html");
            let usage = shell(workshop, &format!("$0 sample {} {flags}", file.display()));
            usage.map(|usage| format!("{:.1} s", usage.wall))
        };
        print_row([format!("{jobs} x {machines}"), seconds("fcfs")?, seconds("active")?]);
    }
    Ok(())
}

/// The time past the limit includes reading the problem for `--time`, and always the printing.
fn stopping(workshop: &Workshop) -> Result<()> {
    const AFTER: f64 = 3.0;
    print_head(
        "Seconds from the stop to the end",
        ["Command", "Jobs x machines", "Ctrl-C", "`--time`"],
    );
    for (jobs, machines) in [(20_000, 10), (100_000, 10), (1000, 1000)] {
        let file = workshop.generate(jobs, machines, "")?;
        for command in
            ["sample --rule active", "sample --prefer most-work --report r.html", "solve"]
        {
            let run = format!("$0 {command} {} --time", file.display());
            let interrupted =
                format!("timeout --foreground --preserve-status -s INT {AFTER} {run} 1h");
            let late = |script: &str| {
                shell(workshop, script).map(|usage| format!("{:.1}", (usage.wall - AFTER).max(0.0)))
            };
            let [command, size] = [format!("`{command}`"), format!("{jobs} x {machines}")];
            print_row([command, size, late(&interrupted)?, late(&format!("{run} {AFTER}"))?]);
        }
    }
    Ok(())
}

fn memory(workshop: &Workshop) -> Result<()> {
    let row = |node: u64| {
        let millionths = (node + 1).pow(3) * 7919 % 99_000_000 + 1_000_000;
        format!("j{},m{},{:.6}\n", node / 10, (node * 3 + node / 10) % 10, millionths as f64 / 1e6)
    };
    let rows: String = (0..100).map(row).collect();
    fs::write(workshop.path("fine.csv"), format!("job,machine,time\n{rows}"))?;
    workshop.generate(1000, 1000, "")?;
    workshop.generate(2000, 2000, "")?;

    print_head("Under `ulimit -v 2000000`", ["Case", "Time", "Memory"]);
    for (case, command) in [
        (
            "10^8 samples with six-decimal times",
            "sample fine.csv --samples 1e8 --format json > fine.json",
        ),
        ("`merge` of that", "merge fine.json"),
        ("`--threads 1024`", "sample fine.csv --samples 1e6 --threads 1024"),
        (
            "`solve --time 5` of 1,000,000 nodes, as JSON",
            "solve 1000x1000.txt --time 5 --format json > big.json",
        ),
        ("`merge` of that", "merge big.json --format csv"),
        (
            "`sample` of 4,000,000 nodes, as JSON",
            "sample 2000x2000.txt --samples 2 --format json > big.json",
        ),
        ("`merge` of that", "merge big.json"),
        ("`check` of that", "check 2000x2000.txt big.json --format csv"),
    ] {
        let Usage { wall, memory, .. } = shell(workshop, &format!("exec $0 {command}"))?;
        print_row([case.into(), format!("{wall:.1} s"), format!("{:.0} MB", memory as f64 / 1e6)]);
    }
    Ok(())
}
