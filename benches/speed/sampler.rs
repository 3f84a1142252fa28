//! The native sampler against the C baseline, against the plain reference, and on two threads.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use heller::{Bias, Plan, Problem, Rule, Vectors, reference};
use sched704_formats::Options;

use crate::process::{Workshop, repo, sched704};
use crate::{compared, millions, print_head, print_row};

/// How long each timed run lasts.
const SECONDS: f64 = 0.5;

fn read(file: &Path) -> Result<Problem> {
    Ok(sched704_formats::read(&std::fs::read(file)?, "the problem", &Options::default())?.problem)
}

fn sample(file: &Path, samples: u64, flags: &str) -> Command {
    sched704("sample", file, &format!("--samples {samples} --format json {flags}"))
}

/// A one-thread command for each kind of vector, and the samples that each draws.
fn on_each_vector(
    workshop: &Workshop,
    file: &Path,
    flags: &str,
    seconds: f64,
) -> Result<(Vec<Command>, Vec<u64>)> {
    let calibrated = |vectors: Vectors| {
        let command = |samples| {
            let mut command = sample(file, samples, &format!("--threads 1 {flags}"));
            command.env(Vectors::VARIABLE, vectors.name());
            command
        };
        workshop.samples_for(seconds, command).map(|samples| (command(samples), samples))
    };
    Vectors::available().map(calibrated).collect()
}

fn print_vector_head(title: &str, columns: &[&'static str]) {
    print_head(title, columns.iter().copied().chain(Vectors::available().map(Vectors::name)));
}

pub(crate) fn against_the_baseline(workshop: &Workshop) -> Result<()> {
    let (source, baseline) = (repo("benches/speed/sampler.c"), workshop.path("sampler"));
    workshop.run(
        Command::new("cc")
            .args(["-O3", "-march=native", "-o"])
            .args([&baseline, &source])
            .arg("-lm"),
    )?;

    print_vector_head(
        "One thread against the C baseline, in millions of nodes a second",
        &["Problem", "Bias", "Baseline"],
    );
    for (name, bias) in [
        ("ft10", "0"),
        ("ta01", "0"),
        ("ta71", "0"),
        ("ft10", "1"),
        ("ta01", "1"),
        ("ta71", "1"),
        ("bel01", "1"),
    ] {
        let (name, file) = workshop.instance(name)?;
        let rival = |samples: u64| {
            let mut command = Command::new(&baseline);
            command.arg(&file).args([&samples.to_string(), bias]);
            command
        };
        let (mut commands, mut samples) =
            on_each_vector(workshop, &file, &format!("--bias {bias}"), SECONDS)?;
        let our_mean = workshop.number("/results/0/mean")?;
        let rival_samples = workshop.samples_for(SECONDS, rival)?;
        commands.push(rival(rival_samples));
        samples.push(rival_samples);

        let usages = workshop.best_of(&mut commands)?;
        let (nodes, mean) = (workshop.number("/nodes")?, workshop.number("/mean")?);
        ensure!(
            (our_mean / mean - 1.0).abs() < 0.02,
            "{name}: the means {our_mean} and {mean} differ"
        );
        let mut rates: Vec<_> = usages
            .iter()
            .zip(samples)
            .map(|(usage, samples)| nodes * samples as f64 / usage.cpu)
            .collect();
        let rival_rate = rates.pop().expect("the baseline ran last");
        let ratios = rates.iter().map(|&rate| compared(rate, rival_rate));
        print_row([name, bias.into(), millions(rival_rate)].into_iter().chain(ratios));
    }
    Ok(())
}

pub(crate) fn against_the_reference(workshop: &Workshop) -> Result<()> {
    let complex: (String, PathBuf) = ("complex.csv".into(), repo("programs/problems/complex.csv"));
    print_vector_head(
        "Other plans against the plain reference, in millions of nodes a second",
        &["Problem", "Rule", "Bias", "Reference"],
    );
    for ((name, file), rule, bias) in [
        (complex.clone(), Rule::Fcfs, 0.0),
        (complex, Rule::Fcfs, 1.0),
        (workshop.instance("ft10")?, Rule::Fcfs, 0.5),
        (workshop.instance("ta71")?, Rule::EarliestStart, 1.0),
        (workshop.instance("ft06")?, Rule::Active, 1.0),
    ] {
        let (problem, mut plan) = (read(&file)?, Plan::default().with_bias(Bias::new(bias)?));
        plan.rule = rule;
        let nodes = problem.nodes().len() as u64;
        let time_reference = |_| {
            let (began, samples) = (Instant::now(), 50_000u64.div_ceil(nodes));
            std::hint::black_box(reference::sample(&problem, &plan, 0..samples));
            (nodes * samples) as f64 / began.elapsed().as_secs_f64()
        };
        let plain = (0..15).map(time_reference).fold(0.0, f64::max);

        let flags = format!("--bias {bias} --rule {}", rule.name());
        let (mut commands, samples) = on_each_vector(workshop, &file, &flags, SECONDS / 2.0)?;
        let usages = workshop.best_of(&mut commands)?;
        let ratios = usages
            .iter()
            .zip(samples)
            .map(|(usage, samples)| compared((nodes * samples) as f64 / usage.cpu, plain));
        print_row(
            [name, rule.name().into(), bias.to_string(), millions(plain)].into_iter().chain(ratios),
        );
    }
    Ok(())
}

pub(crate) fn on_two_threads(workshop: &Workshop) -> Result<()> {
    print_head(
        "Two threads against one, in millions of nodes a second by the clock",
        ["Problem", "Engine", "Bias", "One", "Two"],
    );
    for (name, engine, bias) in [
        ("ft10", "native", "0"),
        ("ta71", "native", "1"),
        ("bel01", "native", "1"),
        ("ft10", "704", "0"),
    ] {
        let (name, file) = workshop.instance(name)?;
        let on = |threads, samples| {
            sample(&file, samples, &format!("--engine {engine} --bias {bias} --threads {threads}"))
        };
        let samples = workshop.samples_for(2.0 * SECONDS, |samples| on(1, samples))?;
        let usages = workshop.best_of(&mut [on(1, samples), on(2, samples)])?;
        let nodes = (read(&file)?.nodes().len() as u64 * samples) as f64;
        let (one, two) = (nodes / usages[0].wall, nodes / usages[1].wall);
        print_row([
            name,
            engine.into(),
            bias.into(),
            millions(one),
            format!("{} (**{:.2}x**)", millions(two), two / one),
        ]);
    }
    Ok(())
}
