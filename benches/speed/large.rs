//! How time and memory grow with the problem, and with the number of samples.

use anyhow::Result;

use crate::process::{Usage, Workshop, sched704};
use crate::{print_head, print_row};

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
        let [small, large] = [usages[0].cpu, usages[1].cpu];
        let cost = format!("**{:.1}x**", large / small);
        print_row([
            bias.into(),
            format!("{small:.2} s"),
            format!("{large:.2} s"),
            cost,
            megabytes(usages[1]),
        ]);
    }

    let (name, file) = workshop.instance("ft10")?;
    let memory = |samples: u64| {
        workshop.run(&mut sched704("sample", &file, &format!("--samples {samples}"))).map(megabytes)
    };
    print_head("Memory while sampling", ["Problem", "100,000 samples", "10,000,000 samples"]);
    print_row([name, memory(100_000)?, memory(10_000_000)?]);
    Ok(())
}
