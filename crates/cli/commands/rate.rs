//! `sched704 rate`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::Args;
use heller::{Bias, Plan};
use sched704_harness::{PAPER_RATE, Rate};
use serde_json::{Value, json};

use crate::output::{self, TableFormat, counted};
use crate::problem::{Only704, PlanArgs, ProblemArgs, sample_count};
use crate::program::ProgramArgs;
use crate::{Status, files};

/// Measure the 704's nodes per second, and where its cycles go
#[derive(Args)]
#[command(after_help = "\
Without --bias it measures p = 0, 0.25, 0.5, 0.75 and 1. The figures are simulated, so they are the
same on every computer.

Examples:
  sched704 rate shop.csv
  sched704 rate shop.csv --bias 0.5 --samples 100 --events
  sched704 rate shop.csv --program mine.sap       its cycles by label")]
pub(crate) struct RateCommand {
    #[command(flatten)]
    problem: ProblemArgs,

    /// How many schedules to time [default: 1000, or fewer of a large problem]
    #[arg(long, value_name = "N", value_parser = sample_count)]
    samples: Option<u64>,

    /// Also show the cost model's events, with their counts and prices
    #[arg(long, conflicts_with = "program")]
    events: bool,

    #[command(flatten)]
    program: ProgramArgs,

    /// How to print the rates
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,

    #[command(flatten)]
    _engine: Only704,

    #[command(flatten)]
    plan: PlanArgs,
}

/// The nodes that a default run comes to, unless that means more than 1,000 samples.
const DEFAULT_WORK: u64 = 100_000;

/// Scripts find p = 0 and p = 1 as the first two results.
const DEFAULT_BIASES: [f64; 5] = [0.0, 1.0, 0.25, 0.5, 0.75];

impl RateCommand {
    pub(crate) fn run(self) -> Result<Status> {
        let program = self.program.read()?;
        let problem = self.problem.read()?.problem;
        self.plan.warn_if_idle(&problem);
        let work = program.work(problem.nodes().len());
        let samples = self.samples.unwrap_or((DEFAULT_WORK / work).clamp(1, 1000));
        let measure = |plan: Plan| Ok((plan, program.load(&problem, &plan)?.rate(samples)?));
        let default = DEFAULT_BIASES.into_iter().map(Bias::new).collect::<Result<Vec<_>, _>>()?;
        let plans = self.plan.plans_or(&default);
        let mut rates: Vec<_> = plans
            .into_iter()
            .map(measure)
            .collect::<Result<_>>()
            .with_context(|| files::name(&self.problem.file))?;
        match self.format {
            TableFormat::Text => {
                rates.sort_by(|(a, _), (b, _)| a.bias.get().total_cmp(&b.bias.get()));
                output::print(|out| self.write_text(&rates, out))?;
            }
            TableFormat::Csv => output::print(|out| write_csv(&rates, out))?,
            TableFormat::Json => {
                let results: Vec<_> =
                    rates.iter().map(|(plan, rate)| self.json(plan, rate)).collect();
                output::print_json(
                    &json!({ "paper_nodes_per_second": PAPER_RATE as u64, "results": results }),
                )?;
            }
        }
        Ok(Status::Done)
    }

    fn write_text(&self, rates: &[(Plan, Rate)], out: &mut dyn Write) -> io::Result<()> {
        let (plan, first) = &rates[0];
        writeln!(
            out,
            "{} x {} on the IBM 704, at 12 microseconds a cycle; rule (b) is {}\n",
            counted(first.nodes, "node"),
            counted(first.samples as usize, "sample"),
            plan.rule.name()
        )?;
        let mut row = |title: &str, cell: &dyn Fn(&Plan, &Rate) -> String| {
            let cells: String =
                rates.iter().map(|(plan, rate)| format!(" {:>10}", cell(plan, rate))).collect();
            writeln!(out, "{}", format!("{title:22}{cells}").trim_end())
        };
        row("", &|plan, _| format!("p = {}", plan.bias))?;
        row("Nodes per second", &|_, rate| format!("{:.0}", rate.nodes_per_second()))?;
        row("  the paper's, about", &|_, _| PAPER_RATE.to_string())?;
        row("Cycles per node", &|_, rate| format!("{:.1}", rate.cycles_per_node()))?;
        for part in part_names(rates) {
            row(&format!("  {part}"), &|_, rate| {
                format!("{:.1}", per_node(rate, cycles_in(rate, part)))
            })?;
        }
        row("Cycles counted", &|_, rate| rate.cycles.to_string())?;
        if predicted(first).is_some() {
            row("Cycles predicted", &|_, rate| rate.predicted_cycles.to_string())?;
        }

        for (plan, rate) in rates.iter().filter(|_| self.events) {
            writeln!(
                out,
                "\n{:62}{:>10}{:>8}{:>10}",
                format!("Events at p = {}", plan.bias),
                "count",
                "cycles",
                "per node"
            )?;
            for event in &rate.events {
                let share = per_node(rate, event.count * event.cycles_each);
                writeln!(
                    out,
                    "{:21}{:41}{:10}{:8}{share:10.2}",
                    event.step, event.event, event.count, event.cycles_each
                )?;
            }
        }
        Ok(())
    }

    fn json(&self, plan: &Plan, rate: &Rate) -> Value {
        let step = |step: &sched704_harness::StepCycles| {
            json!({
                "step": step.step,
                "cycles": step.cycles,
                "predicted_cycles": step.predicted_cycles,
                "cycles_per_node": per_node(rate, step.cycles),
            })
        };
        let mut result = json!({
            "bias": plan.bias.get(),
            "rule": plan.rule.name(),
            "nodes": rate.nodes,
            "samples": rate.samples,
            "cycles": rate.cycles,
            "predicted_cycles": predicted(rate),
            "nodes_per_second": rate.nodes_per_second(),
            "cycles_per_node": rate.cycles_per_node(),
            "steps": rate.by_step.iter().map(step).collect::<Value>(),
        });
        if self.program.program.is_some() {
            let label = |(label, cycles)| json!({ "label": label, "cycles": cycles, "cycles_per_node": per_node(rate, cycles) });
            result["labels"] = parts(rate).filter(|&(_, cycles)| cycles > 0).map(label).collect();
        }
        if self.events {
            let event = |event: &sched704_harness::EventCount| json!({ "step": event.step, "event": event.event, "count": event.count, "cycles_each": event.cycles_each });
            result["events"] = rate.events.iter().map(event).collect();
        }
        result
    }
}

fn per_node(rate: &Rate, cycles: u64) -> f64 {
    cycles as f64 / (rate.nodes as f64 * rate.samples as f64)
}

/// A user's program has no prediction.
fn predicted(rate: &Rate) -> Option<u64> {
    rate.by_label.is_empty().then_some(rate.predicted_cycles)
}

/// The cycles of each step of the tuned program, or of each label of a user's.
fn parts(rate: &Rate) -> impl Iterator<Item = (&str, u64)> {
    let labels = rate.by_label.iter().map(|part| (&*part.label, part.cycles));
    rate.by_step.iter().map(|part| (part.step, part.cycles)).chain(labels)
}

fn cycles_in(rate: &Rate, name: &str) -> u64 {
    parts(rate).filter(|&(part, _)| part == name).map(|(_, cycles)| cycles).sum()
}

/// The steps, or the labels that are reached at any of the biases.
fn part_names(rates: &[(Plan, Rate)]) -> Vec<&str> {
    let is_reached = |name| rates.iter().any(|(_, rate)| cycles_in(rate, name) > 0);
    parts(&rates[0].1).map(|(name, _)| name).filter(|name| is_reached(name)).collect()
}

fn write_csv(rates: &[(Plan, Rate)], out: &mut dyn Write) -> io::Result<()> {
    let names = part_names(rates);
    // A label may begin with `=`, which a spreadsheet would take for a formula.
    let header = |name: &&str| format!(",{}{name}", if name.starts_with('=') { "'" } else { "" });
    let headers: String = names.iter().map(header).collect();
    writeln!(out, "bias,nodes,samples,cycles,predicted_cycles,nodes_per_second{headers}")?;
    for (plan, rate) in rates {
        let Rate { nodes, samples, cycles, .. } = rate;
        let predicted = predicted(rate).map(|cycles| cycles.to_string()).unwrap_or_default();
        let parts: String =
            names.iter().map(|name| format!(",{}", cycles_in(rate, name))).collect();
        let speed = rate.nodes_per_second();
        writeln!(out, "{},{nodes},{samples},{cycles},{predicted},{speed:.2}{parts}", plan.bias)?;
    }
    Ok(())
}
