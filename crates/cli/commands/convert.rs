//! `sched704 convert`.

use anyhow::{Result, bail, ensure};
use clap::Args;
use sched704_formats::{Instance, Options, fits_problem_text};

use crate::Status;
use crate::files::Files;
use crate::output::{TableFormat, counted};
use crate::problem::ProblemArgs;
use crate::problem_file::ProblemFile;

/// Write a problem as it was understood, and say which layout and columns were taken
#[derive(Args)]
#[command(after_help = "\
The default is the table as CSV, on standard output.

Examples:
  sched704 convert plan.xlsx
  sched704 convert jobshop1.txt --instance ft06 -o ft06.json
  sched704 convert shop.csv --copies saw=2 -o shop.fjs")]
pub(crate) struct Convert {
    #[command(flatten)]
    problem: ProblemArgs,

    #[command(flatten)]
    file: ProblemFile,
}

impl Convert {
    pub(crate) fn run(self) -> Result<Status> {
        let format = self.file.check(Files::new("outputs").reads([&self.problem.file]))?;
        let format = format.unwrap_or(TableFormat::Csv);
        let instance = self.problem.read()?;
        describe(&instance);
        if format == TableFormat::Text {
            ensure!(
                fits_problem_text(&instance.problem),
                "text holds only jobs that are chains, with no releases, due times, urgencies, \
                 families or setups; write a table, with -o X.csv or -o X.json"
            );
            log::info!(
                "text has no names: jobs are numbered as they come, and machines in order of name"
            );
        }
        let contents = self.file.contents(&instance.problem, format)?;
        drop(instance);
        self.check_reads_back(&contents, format)?;
        self.file.write(&contents)?;
        Ok(Status::Done)
    }

    /// A name such as `M1/M2` can be written and then mean something else. A file that gives itself
    /// again has lost nothing, and only one problem need be in memory to see that.
    fn check_reads_back(&self, contents: &[u8], format: TableFormat) -> Result<()> {
        let level = log::max_level();
        log::set_max_level(log::LevelFilter::Off);
        let copy = sched704_formats::read(contents, "the output", &Options::default());
        log::set_max_level(level);
        let reason = match copy {
            Ok(copy)
                if self
                    .file
                    .contents(&copy.problem, format)
                    .is_ok_and(|again| again == contents) =>
            {
                return Ok(());
            }
            Ok(_) => "a name or a line would be taken for something else".to_owned(),
            Err(error) => error.to_string(),
        };
        bail!("the output would not read back as the same problem ({reason}); try another --format")
    }
}

fn describe(Instance { name, problem, layout, columns, .. }: &Instance) {
    let choices = problem.ids().filter(|&node| problem.alternatives(node).nth(1).is_some()).count();
    log::info!(
        "{name} is {layout}: {}, {}, {}{}, {}",
        counted(problem.job_count(), "job"),
        counted(problem.machine_count(), "machine"),
        counted(problem.nodes().len(), "node"),
        if choices > 0 { format!(" ({choices} with a choice of machines)") } else { String::new() },
        counted(problem.arcs().count(), "ordering"),
    );
    if !columns.is_empty() {
        let taken: Vec<_> = columns
            .iter()
            .map(|(column, header)| format!("{} from {header:?}", column.name()))
            .collect();
        log::info!("columns: {}", taken.join(", "));
    }
}
