//! `sched704 check`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use heller::{Infeasible, NodeId, Problem, Table};
use sched704_formats::{Orders, Schedule, limits, read_schedule};
use serde::Serialize;

use crate::output::{self, TableFormat};
use crate::problem::{Engine, ProblemArgs};
use crate::{Status, files};

/// Say whether an order on each machine is feasible, and give its times and critical path
#[derive(Args)]
#[command(after_help = "\
The exit status is 1 if the schedule is infeasible.

Examples:
  printf '1: 111 121 112\\n2: 221 211\\n3: 311 321 322 323\\n' |
      sched704 check programs/problems/figure-3.csv -
  sched704 sample shop.csv --samples 100000 --format json > result.json
  sched704 check shop.csv result.json --gantt best.svg")]
pub(crate) struct Check {
    #[command(flatten)]
    problem: ProblemArgs,

    /// A line for each machine that lists its nodes or jobs in order, or our CSV or JSON
    schedule: PathBuf,

    /// Also draw the Gantt chart, as SVG
    #[arg(long, value_name = "X.svg")]
    gantt: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
}

#[derive(Serialize)]
struct Feasible<'a> {
    feasible: bool,
    #[serde(flatten)]
    schedule: Schedule<'a>,
    critical_path: Vec<&'a str>,
    /// The nodes whose times in the file are not the ones computed.
    mistimed: Vec<&'a str>,
}

#[derive(Serialize)]
struct Looped<'a> {
    feasible: bool,
    #[serde(rename = "loop")]
    nodes: Vec<&'a str>,
}

fn names<'a>(problem: &'a Problem, nodes: &[NodeId]) -> Vec<&'a str> {
    nodes.iter().map(|&node| problem.node(node).name.as_str()).collect()
}

impl Check {
    pub(crate) fn run(self) -> Result<Status> {
        let inputs = [&self.problem.file, &self.schedule];
        ensure!(
            inputs.iter().any(|path| path.as_os_str() != "-"),
            "only one of the two files can be standard input"
        );
        if let Some(gantt) = &self.gantt {
            inputs.iter().try_for_each(|input| files::keep_apart(input, gantt))?;
        }
        let instance = self.problem.read()?;
        let problem = &instance.problem;
        let orders = read_schedule(
            &files::read(&self.schedule, limits::FILE_SIZE)?,
            &files::name(&self.schedule),
            problem,
            &self.problem.reading.options(),
        )?;
        match heller::check(problem, &orders.sequence()) {
            Ok(table) => {
                if let Some(path) = &self.gantt {
                    let chart = sched704_report::gantt(problem, &table, &instance.name);
                    files::write(path, |out| out.write_all(chart.as_bytes()))?;
                }
                self.print_times(problem, &table, &orders)?;
                Ok(Status::Done)
            }
            Err(Infeasible::Loop { nodes, .. }) => match self.print_loop(problem, &nodes) {
                // The verdict stands even if nobody reads the reason.
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
                _ => Ok(Status::Refuted),
            },
            Err(other) => Err(other.into()),
        }
    }

    fn print_times(&self, problem: &Problem, table: &Table, orders: &Orders) -> io::Result<()> {
        let (mistimed, file) = (orders.mistimed(problem, table), files::name(&self.schedule));
        let show = |time| problem.scale().show(time);
        if let Some(&node) = mistimed.first() {
            let (name, row) = (&problem.node(node).name, table.row(node));
            log::warn!(
                "{file}: its own times differ from those that its order gives, at {} of {} nodes; \
                 the first, `{name}`, runs from {} to {}",
                mistimed.len(),
                problem.nodes().len(),
                show(row.q6),
                show(row.q7)
            );
        } else if orders.misstates_makespan(problem, table) {
            log::warn!(
                "{file}: its `makespan` differs from the {} that its order gives",
                show(table.makespan())
            );
        }

        let schedule = Schedule::new(problem, table, Engine::Native.name());
        let critical_path = names(problem, &table.critical_path(problem));
        match self.format {
            TableFormat::Text => output::print(|out| {
                writeln!(out, "The schedule is feasible.\n")?;
                schedule.write_text(out)?;
                writeln!(out, "Critical path: {}", critical_path.join(" -> "))
            }),
            TableFormat::Json => output::print_json(&Feasible {
                feasible: true,
                schedule,
                critical_path,
                mistimed: names(problem, &mistimed),
            }),
            TableFormat::Csv => output::print(|out| schedule.write_csv(out)),
        }
    }

    fn print_loop(&self, problem: &Problem, nodes: &[NodeId]) -> io::Result<()> {
        match self.format {
            TableFormat::Text => output::print(|out| write_loop(problem, nodes, out)),
            TableFormat::Json => {
                output::print_json(&Looped { feasible: false, nodes: names(problem, nodes) })
            }
            TableFormat::Csv => write_loop(problem, nodes, &mut io::BufWriter::new(io::stderr())),
        }
    }
}

fn write_loop(problem: &Problem, nodes: &[NodeId], out: &mut dyn Write) -> io::Result<()> {
    let names = names(problem, nodes);
    writeln!(
        out,
        "The schedule is infeasible: it has the loop {} -> {}\n",
        names.join(" -> "),
        names[0]
    )?;
    for (&earlier, &later) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
        let (first, second) = (problem.node(earlier), problem.node(later));
        write!(out, "  {} comes before {} ", first.name, second.name)?;
        match problem.successors(earlier).contains(&later) {
            true => writeln!(out, "in the problem's orderings")?,
            false => {
                writeln!(out, "in the order on machine {}", problem.machine_name(first.machine))?
            }
        }
    }
    writeln!(out, "\nChange one of these machine orders.")
}
