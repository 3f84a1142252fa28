//! How time and memory grow with the problem, and with the number of samples.

use std::path::PathBuf;

use anyhow::Result;

use crate::process::{Usage, Workshop, sched704};
use crate::{print_head, print_row};

/// Writes a problem of this many nodes.
type Maker<'a> = &'a dyn Fn(usize) -> Result<PathBuf>;

fn megabytes(usage: Usage) -> String {
    format!("{:.0} MB", usage.memory as f64 / 1e6)
}

pub(crate) fn memory_and_scaling(workshop: &Workshop) -> Result<()> {
    let files = [workshop.generate(316, 316, "")?, workshop.generate(1000, 1000, "")?];
    print_head(
        "Reading a job shop, scheduling it and writing the table",
        ["Bias", "316 x 316", "1,000 x 1,000", "Ten times the nodes cost", "Memory"],
    );
    for bias in ["0", "1"] {
        let flags = format!("--engine native --bias {bias} --format csv");
        let usages = workshop
            .best_of(&mut files.each_ref().map(|file| sched704("schedule", file, &flags)))?;
        print_row([bias.into()].into_iter().chain(growth(&usages)).chain([megabytes(usages[1])]));
    }

    let (name, file) = workshop.instance("ft10")?;
    let memory = |samples: u64| {
        workshop.run(&mut sched704("sample", &file, &format!("--samples {samples}"))).map(megabytes)
    };
    print_head("Memory while sampling", ["Problem", "100,000 samples", "10,000,000 samples"]);
    print_row([name, memory(100_000)?, memory(10_000_000)?]);
    // Last, as a child's peak memory counts what this process has grown to.
    crowded_shops(workshop)
}

/// Shops in which many nodes wait for one machine, or are ready in one job.
fn crowded_shops(workshop: &Workshop) -> Result<()> {
    print_head(
        "Reading a crowded shop and drawing one sample at bias 1",
        ["Shop, on 10 machines", "Plan", "100,000 nodes", "1,000,000", "Ten times the nodes cost"],
    );
    let job_shop = |flags: &'static str| {
        move |nodes: usize| {
            let file = workshop.path(&format!("{nodes}.csv"));
            let flags = format!("--jobs {} --machines 10 {flags}", nodes / 10);
            workshop.run(&mut sched704("generate -o", &file, &flags)).map(|_| file)
        }
    };
    let (earliest, active) = ("--rule earliest-start", "--rule active");
    let most_work = "--prefer most-work";
    let shops: [(_, Maker<'_>, &[_]); 5] = [
        ("Jobs of 10 nodes", &job_shop(""), &[earliest, active]),
        ("The same, every time 1", &job_shop("--max-time 1"), &[earliest]),
        ("The same, with setups", &job_shop("--side-conditions"), &[active]),
        ("The same, flexible", &job_shop("--kind flexible"), &[active]),
        (
            "One wide fork",
            &|nodes| wide_fork(workshop, nodes),
            &[most_work, &format!("{active} {most_work}")],
        ),
    ];
    for (shop, make, plans) in shops {
        let files = [make(100_000)?, make(1_000_000)?];
        for plan in plans {
            let flags = format!("--samples 1 --bias 1 --format csv {plan}");
            let usages = workshop
                .best_of(&mut files.each_ref().map(|file| sched704("sample", file, &flags)))?;
            print_row([shop.into(), format!("`{plan}`")].into_iter().chain(growth(&usages)));
        }
    }
    Ok(())
}

/// One job, all of whose nodes wait only for its first.
fn wide_fork(workshop: &Workshop, nodes: usize) -> Result<PathBuf> {
    let row = |node| format!("n{node},1,{},{},n0\n", node % 10, 1 + node * 37 % 99);
    let (file, rows) =
        (workshop.path(&format!("{nodes}.csv")), (1..nodes).map(row).collect::<String>());
    std::fs::write(&file, format!("node,job,machine,time,after\nn0,1,0,1,\n{rows}"))?;
    Ok(file)
}

/// The CPU times of a small run and a large one, and their ratio.
fn growth(usages: &[Usage]) -> [String; 3] {
    let [small, large] = [usages[0].cpu, usages[1].cpu];
    [format!("{small:.2} s"), format!("{large:.2} s"), format!("**{:.1}x**", large / small)]
}
