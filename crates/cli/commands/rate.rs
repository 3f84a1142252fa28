//! `sched704 rate`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::Args;
use heller::{Bias, Plan};
use sched704_harness::{PAPER_RATE, Rate};
use serde_json::{Value, json};

use crate::output::{self, TableFormat, counted};
use crate::problem::{Only704, PlanArgs, ProblemArgs, sample_count};
use crate::{Status, files};

/// Measure the 704's nodes per second, and where its cycles go
#[derive(Args)]
#[command(after_help = "\
Without --bias or --rule it measures p = 0 and p = 1. The figures are simulated, so they are the
same on every computer.

Examples:
  sched704 rate shop.csv
  sched704 rate shop.csv --bias 0.5 --samples 100 --events")]
pub(crate) struct RateCommand {
    #[command(flatten)]
    problem: ProblemArgs,

    /// How many schedules to time [default: 1000, or fewer of a large problem]
    #[arg(long, value_name = "N", value_parser = sample_count)]
    samples: Option<u64>,

    /// Also show the cost model's events, with their counts and prices
    #[arg(long)]
    events: bool,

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

impl RateCommand {
    pub(crate) fn run(self) -> Result<Status> {
        let problem = self.problem.read()?.problem;
        self.plan.warn_if_idle(&problem);
        let samples =
            self.samples.unwrap_or((DEFAULT_WORK / problem.nodes().len() as u64).clamp(1, 1000));
        let measure = |plan: Plan| Ok((plan, sched704_harness::rate(&problem, &plan, samples)?));
        let plans = self.plan.plans_or(&[Bias::NEVER, Bias::ALWAYS]);
        let rates: Vec<_> = plans
            .into_iter()
            .map(measure)
            .collect::<Result<_>>()
            .with_context(|| files::name(&self.problem.file))?;
        match self.format {
            TableFormat::Text => output::print(|out| self.write_text(&rates, out))?,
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
                rates.iter().map(|(plan, rate)| format!("{:>14}", cell(plan, rate))).collect();
            writeln!(out, "{}", format!("{title:26}{cells}").trim_end())
        };
        row("", &|plan, _| format!("p = {}", plan.bias))?;
        row("Nodes per second", &|_, rate| format!("{:.0}", rate.nodes_per_second()))?;
        row("  the paper's, about", &|_, _| PAPER_RATE.to_string())?;
        row("Cycles per node", &|_, rate| format!("{:.1}", rate.cycles_per_node()))?;
        for (index, step) in first.by_step.iter().enumerate() {
            let cell = |_: &Plan, rate: &Rate| {
                format!("{:.1}", per_node(rate, rate.by_step[index].cycles))
            };
            row(&format!("  {}", step.step), &cell)?;
        }
        row("Cycles counted", &|_, rate| rate.cycles.to_string())?;
        row("Cycles predicted", &|_, rate| rate.predicted_cycles.to_string())?;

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
            "predicted_cycles": rate.predicted_cycles,
            "nodes_per_second": rate.nodes_per_second(),
            "cycles_per_node": rate.cycles_per_node(),
            "steps": rate.by_step.iter().map(step).collect::<Value>(),
        });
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

fn write_csv(rates: &[(Plan, Rate)], out: &mut dyn Write) -> io::Result<()> {
    let steps: String = rates[0].1.by_step.iter().map(|step| format!(",{}", step.step)).collect();
    writeln!(out, "bias,nodes,samples,cycles,predicted_cycles,nodes_per_second{steps}")?;
    for (plan, rate) in rates {
        let Rate { nodes, samples, cycles, predicted_cycles, .. } = rate;
        let steps: String = rate.by_step.iter().map(|step| format!(",{}", step.cycles)).collect();
        let speed = rate.nodes_per_second();
        writeln!(
            out,
            "{},{nodes},{samples},{cycles},{predicted_cycles},{speed:.2}{steps}",
            plan.bias
        )?;
    }
    Ok(())
}
