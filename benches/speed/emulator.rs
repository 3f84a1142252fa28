//! The emulator against SIMH's IBM 7094, on the same core images.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ibm704::Image;

use crate::process::{Workshop, repo, sched704};
use crate::{compared, millions, print_head, print_row};

pub(crate) fn against_i7094(workshop: &Workshop) -> Result<()> {
    print_head(
        "The emulator against i7094, in millions of instructions a second",
        ["Program", "Instructions", "i7094", "sched704"],
    );
    race(workshop, "mix.oct", &repo("crates/ibm704/tests/data/mix.oct"))?;
    // The engine's pairs were chosen without this program. Keep it so.
    workshop.run(&mut sched704("asm", &repo("benches/speed/orbit.sap"), "-o orbit.oct"))?;
    race(workshop, "orbit.sap", &workshop.path("orbit.oct"))?;

    let (name, problem) = workshop.instance("ft10")?;
    for bias in [0, 1] {
        workshop.run(&mut sched704(
            "deck",
            &problem,
            &format!("--bias {bias} --samples 30000 -o job.oct"),
        ))?;
        race(
            workshop,
            &format!("The scheduler: {name} at bias {bias}"),
            &workshop.path("job.oct"),
        )?;
    }
    Ok(())
}

fn race(workshop: &Workshop, name: &str, oct: &Path) -> Result<()> {
    let image = Image::from_oct(&fs::read(oct)?)?;
    let mut loading = String::from("set cpu 7090\n");
    for (address, word) in image.words() {
        writeln!(loading, "d {address} {word}")?;
    }
    let start = image.start().context("the image has no start")?;
    let i7094 = |script: &str, then: String| {
        let mut command = Command::new("i7094");
        command.arg(script);
        fs::write(workshop.path(script), format!("{loading}{then}quit\n")).map(|()| command)
    };

    let mut ours = sched704("emu", oct, "--format json");
    workshop.run(&mut ours)?;
    let instructions = workshop.number("/instructions")?;
    let mut commands =
        [ours, i7094("load.ini", String::new())?, i7094("run.ini", format!("go {start}\n"))?];
    let usages = workshop.best_of(&mut commands)?;
    ensure!(workshop.output()?.contains("HALT"), "i7094 did not reach the halt of {name}");

    // Only i7094 is excused the time that it takes to start and to load.
    let rival = instructions / (usages[2].cpu - usages[1].cpu);
    let count = format!("{} million", millions(instructions));
    print_row([name.into(), count, millions(rival), compared(instructions / usages[0].cpu, rival)]);
    Ok(())
}
