//! `sched704 schedule`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use heller::{NodeId, Plan, Problem, Scheduler, Selector, Stream, Table};
use sched704_formats::{Schedule, read_order};
use sched704_harness::{self as harness, Selection};
use serde::Serialize;

use crate::files::{Files, Force, Kind};
use crate::output::{self, TableFormat};
use crate::problem::{Engine, PlanArgs, ProblemArgs};
use crate::program::{Program, ProgramArgs};
use crate::{Status, pictures};

/// `--steps` prints every row after every node, so it grows as the square of the problem.
const MOST_STEP_ROWS: usize = 5_000_000;

/// Build one schedule, and print its table Q1-Q7 and Gantt chart
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 schedule programs/problems/figure-3.csv
  sched704 schedule programs/problems/figure-3.csv --order 111,311,221 --steps
  sched704 schedule shop.xlsx --rule active --prefer due --gantt shop.svg
  sched704 schedule jobshop1.txt --instance ft10 --sample 41 --format csv > ft10.csv")]
pub(crate) struct ScheduleCommand {
    #[command(flatten)]
    problem: ProblemArgs,

    /// Schedule these nodes, in this order; with only some, show the table so far
    #[arg(long, value_name = "NODE,...", conflicts_with_all = ["sample", "program"])]
    order: Vec<String>,

    /// Which of the seed's schedules to build, as numbered by `sample`
    #[arg(long, value_name = "K", default_value_t = 0)]
    #[arg(value_parser = clap::value_parser!(u64).range(..Stream::SAMPLES))]
    sample: u64,

    /// Show the table after step (i) and after each node
    #[arg(long)]
    steps: bool,

    /// Also draw the Gantt chart, as SVG
    #[arg(long, value_name = "X.svg")]
    gantt: Option<PathBuf>,

    #[command(flatten)]
    force: Force,

    /// Where to run [default: 704 if the problem fits, else native]
    #[arg(long)]
    engine: Option<Engine>,

    #[command(flatten)]
    program: ProgramArgs,

    /// How to print the schedule
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,

    #[command(flatten)]
    plan: PlanArgs,
}

/// What an engine made.
struct Built {
    engine: Engine,
    table: Table,
    /// With `--steps`: the table after step (i), and then each node with the table after it.
    steps: Vec<(Option<NodeId>, Table)>,
}

/// The engine that `--engine` or `--program` asks for, if either does.
pub(super) fn engine_for(program: &ProgramArgs, engine: Option<Engine>) -> Result<Option<Engine>> {
    let implied = program.program.as_ref().map(|_| Engine::Ibm704);
    ensure!(
        implied.is_none() || engine != Some(Engine::Native),
        "--program runs on the 704; leave out --engine native"
    );
    Ok(implied.or(engine))
}

impl ScheduleCommand {
    pub(crate) fn run(self) -> Result<Status> {
        let files = Files::new("pictures").reads([&self.problem.file]).reads(&self.program.program);
        files.prints(true).writes(&self.gantt, Kind::PICTURE).check(self.force)?;
        let plan = self.plan.plan()?;
        let instance = self.problem.read()?;
        let problem = &instance.problem;
        self.plan.warn_if_idle(problem);
        let order = self.order(problem)?;
        let nodes = problem.nodes().len();
        let rows = nodes.saturating_mul(order.as_ref().map_or(nodes, Vec::len) + 1);
        ensure!(
            !self.steps || rows <= MOST_STEP_ROWS,
            "--steps would print {rows} rows, more than the limit of {MOST_STEP_ROWS}; \
             leave it out, or give the first few nodes with --order"
        );

        let built = self.build(problem, &plan, order.as_deref())?;
        let title = sched704_report::without_folders(&instance.name);
        let chart = || Ok(sched704_report::gantt(problem, &built.table, title));
        pictures::draw_after(built.print(problem, self.format), &[(&self.gantt, &chart)])?;
        Ok(Status::Done)
    }

    /// The nodes of `--order`, each of which is ready in its turn.
    fn order(&self, problem: &Problem) -> Result<Option<Vec<NodeId>>> {
        if self.order.is_empty() {
            return Ok(None);
        }
        let order = read_order(&self.order.join(","), "--order", problem)?;
        let mut scheduler = Scheduler::new(problem);
        for (place, &node) in (1..).zip(&order) {
            scheduler.place(node).with_context(|| format!("--order, at place {place}"))?;
        }
        if self.plan.is_given() {
            log::info!("--order selects every node, so --bias, --rule and --prefer are not used");
        }
        let (given, nodes) = (order.len(), problem.nodes().len());
        if given < nodes {
            log::info!("--order gives {given} of the {nodes} nodes, so this is the table so far");
        }
        Ok(Some(order))
    }

    fn build(&self, problem: &Problem, plan: &Plan, order: Option<&[NodeId]>) -> Result<Built> {
        let engine = engine_for(&self.program, self.engine)?;
        if engine != Some(Engine::Native) {
            match self.build_on_704(&self.program.read()?, problem, plan, order) {
                Err(reason) if reason.is_refusal() && engine.is_none() => {
                    log::info!(
                        "using the native engine, as the problem does not fit the 704: {reason}"
                    );
                }
                built => return Ok(built?),
            }
        }
        self.build_natively(problem, plan, order)
    }

    fn build_on_704(
        &self,
        program: &Program,
        problem: &Problem,
        plan: &Plan,
        order: Option<&[NodeId]>,
    ) -> Result<Built, harness::Error> {
        let machine = program.load(problem, plan)?;
        let selection = order.map_or(Selection::Sample(self.sample), Selection::Order);
        let mut steps = Vec::new();
        if self.steps {
            machine.steps(selection, |node, table| steps.push((node, table.clone())))?;
        }
        Ok(Built { engine: Engine::Ibm704, table: machine.schedule(selection)?, steps })
    }

    fn build_natively(
        &self,
        problem: &Problem,
        plan: &Plan,
        order: Option<&[NodeId]>,
    ) -> Result<Built> {
        let (engine, mut steps) = (Engine::Native, Vec::new());
        if order.is_none() && !self.steps {
            return Ok(Built {
                engine,
                table: heller::schedule(problem, plan, self.sample),
                steps,
            });
        }
        let (mut scheduler, mut selector) =
            (Scheduler::new(problem), Selector::new(plan, self.sample));
        steps.extend(self.steps.then(|| (None, scheduler.table().clone())));
        for place in 0..order.map_or(problem.nodes().len(), <[_]>::len) {
            let node = order.map_or_else(|| selector.select(&scheduler).node, |order| order[place]);
            scheduler.place(node)?;
            steps.extend(self.steps.then(|| (Some(node), scheduler.table().clone())));
        }
        Ok(Built { engine, table: scheduler.table().clone(), steps })
    }
}

impl Built {
    fn print(&self, problem: &Problem, format: TableFormat) -> io::Result<()> {
        #[derive(Serialize)]
        struct Json<'a, Nodes> {
            #[serde(flatten)]
            schedule: Schedule<'a>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            steps: Vec<Nodes>,
        }

        let view = |table| Schedule::new(problem, table, self.engine.name());
        let steps = self.steps.iter().map(|(_, table)| view(table));
        match format {
            TableFormat::Text => output::print(|out| self.write_text(problem, out)),
            TableFormat::Json => output::print_json(&Json {
                schedule: view(&self.table),
                steps: steps.map(|step| step.nodes()).collect(),
            }),
            TableFormat::Csv if self.steps.is_empty() => {
                output::print(|out| view(&self.table).write_csv(out))
            }
            TableFormat::Csv => output::print(|out| {
                steps.enumerate().try_for_each(|(number, step)| step.write_csv_step(number, out))
            }),
        }
    }

    fn write_text(&self, problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
        let view = |table| Schedule::new(problem, table, self.engine.name());
        if self.engine == Engine::Ibm704 {
            writeln!(out, "Scheduled on the emulated IBM 704; the table is read from its core.\n")?;
        }
        if self.steps.is_empty() {
            view(&self.table).write_text(out)?;
        }
        for (node, table) in &self.steps {
            match node {
                None => writeln!(out, "After step (i)\n")?,
                Some(node) => {
                    writeln!(out, "\nAfter scheduling node {}\n", problem.node(*node).name)?
                }
            }
            view(table).write_text(out)?;
        }
        Ok(())
    }
}
