//! `sched704 check`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use heller::{Infeasible, NodeId, Problem, Table};
use sched704_formats::{Orders, Schedule};
use serde::Serialize;

use crate::files::{Files, Force, Kind};
use crate::output::{self, TableFormat};
use crate::problem::{Engine, ProblemArgs};
use crate::{Status, files, pictures};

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

    #[command(flatten)]
    force: Force,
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
        let files = Files::new("outputs").reads([&self.problem.file, &self.schedule]);
        files.prints(true).writes(&self.gantt, Kind::PICTURE).check(self.force)?;
        let instance = self.problem.read()?;
        let problem = &instance.problem;
        let orders = self.problem.read_schedule(&self.schedule, problem)?;
        match orders.check(problem) {
            Ok(table) => {
                let chart = || Ok(sched704_report::gantt(problem, &table, &instance.name));
                let printed = self.print_times(problem, &table, &orders);
                pictures::draw_after(printed, &[(&self.gantt, &chart)])?;
                Ok(Status::Done)
            }
            Err(Infeasible::Loop { nodes, .. }) => {
                match self.print_loop(problem, &orders, &nodes) {
                    // The verdict stands even if nobody reads the reason.
                    Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
                    _ => Ok(Status::Refuted),
                }
            }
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

    fn print_loop(&self, problem: &Problem, orders: &Orders, nodes: &[NodeId]) -> io::Result<()> {
        match self.format {
            TableFormat::Text => output::print(|out| write_loop(problem, orders, nodes, out)),
            TableFormat::Json => {
                output::print_json(&Looped { feasible: false, nodes: names(problem, nodes) })
            }
            TableFormat::Csv => {
                write_loop(problem, orders, nodes, &mut io::BufWriter::new(io::stderr()))
            }
        }
    }
}

fn write_loop(
    problem: &Problem,
    orders: &Orders,
    nodes: &[NodeId],
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = names(problem, nodes);
    let mut machines = vec![""; problem.nodes().len()];
    for (node, machine) in orders.assignments() {
        machines[node.index()] = problem.machine_name(machine);
    }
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
            false => writeln!(out, "in the order on machine {}", machines[earlier.index()])?,
        }
    }
    writeln!(out, "\nChange one of these machine orders.")
}
