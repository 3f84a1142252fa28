//! `sched704 deck`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use heller::Plan;
use ibm704::media::DeckFormat;
use sched704_harness::Job;
use serde_json::json;

use crate::files::{Files, Force, Kind};
use crate::output::{self, Format};
use crate::problem::{Only704, PlanArgs, ProblemArgs, sample_count};
use crate::{Status, files};

/// Punch the scheduler and a problem as a job for any 704
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 deck shop.csv --bias 1 -o job.cbn   loader, program and data cards
  sched704 emu job.cbn                         run it, and see the printout
  sched704 deck shop.csv -o job.oct            a core image that needs no devices
  sched704 deck shop.csv -o job.sap            the program's source, as one file")]
pub(crate) struct DeckCommand {
    #[command(flatten)]
    problem: ProblemArgs,

    /// A deck that boots (X.cbn or X.dck), a core image (X.oct), or the deck's source (X.sap)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// How many schedules the job samples
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = sample_count)]
    samples: u64,

    /// How to say what was written
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    force: Force,

    #[command(flatten)]
    _engine: Only704,

    #[command(flatten)]
    plan: PlanArgs,
}

/// So that `-o mine.sap` spares a source that the user wrote.
const JOB_SOURCE: Kind = Kind {
    name: "a job's source",
    begins: |head| head.trim_start().starts_with("REM THE SCHEDULER, FOR A PROBLEM OF THESE SIZES"),
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Product {
    Deck,
    Image,
    Source,
}

impl Product {
    fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("cbn" | "dck") => Ok(Self::Deck),
            Some("oct") => Ok(Self::Image),
            Some("sap") => Ok(Self::Source),
            _ => bail!(
                "cannot tell what to write in {}; end the name in .cbn or .dck for a deck, .oct for a core \
                 image, or .sap for the source",
                path.display()
            ),
        }
    }
}

impl DeckCommand {
    pub(crate) fn run(self) -> Result<Status> {
        let product = Product::of(&self.output)?;
        let kind = if product == Product::Source { JOB_SOURCE } else { Kind::ANY };
        Files::new("outputs")
            .reads([&self.problem.file])
            .prints(true)
            .writes([&self.output], kind)
            .check(self.force)?;
        let (instance, plan) = (self.problem.read()?, self.plan.plan()?);
        let problem = &instance.problem;
        self.plan.warn_if_idle(problem);
        let input = || files::name(&self.problem.file);
        let job = || {
            Job::new(problem, &plan, self.samples, &title(&instance.name, &plan))
                .with_context(input)
        };

        let path = self.output.display().to_string();
        let mut summary =
            json!({ "output": path, "nodes": problem.nodes().len(), "samples": self.samples });
        let (bytes, text) = match product {
            Product::Source => (job()?.source().into(), "the job's program".to_owned()),
            Product::Image => {
                let image = sched704_harness::core_image(problem, &plan, self.samples)
                    .with_context(input)?;
                (
                    image.into_bytes(),
                    "a core image; its first lines say where the results will be".to_owned(),
                )
            }
            Product::Deck => {
                let job = job()?;
                if !job.keeps_names() {
                    log::info!(
                        "the 716 cannot print these nodes' names, so the job numbers them in input order"
                    );
                }
                let (deck, mut bytes) = (job.deck(), Vec::new());
                deck.write(DeckFormat::ColumnBinary, &mut bytes)?;
                let (cards, data) = (deck.cards().len(), job.data_cards().len());
                (summary["cards"], summary["data_cards"]) = (cards.into(), data.into());
                (bytes, format!("{cards} cards, of which the last {data} are data"))
            }
        };
        files::write(&self.output, |out| out.write_all(&bytes))?;
        match self.format {
            Format::Text => output::print(|out| writeln!(out, "{path}: {text}"))?,
            Format::Json => output::print_json(&summary)?,
        }
        Ok(Status::Done)
    }
}

fn title(name: &str, plan: &Plan) -> String {
    let name = Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy());
    let prefer = plan.prefer.map(|prefer| format!(", {}", prefer.name())).unwrap_or_default();
    format!("{name:.24}, P = {}, {}{prefer}", plan.bias, plan.rule.name())
}
