//! `sched704 paper`.

use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use heller::{Plan, Stream};
use sched704_formats::{Exact, Schedule};
use sched704_report::{Rerun, Reversals, Study};
use serde::Serialize;

use crate::analysis::{AnalysisJson, FindingJson};
use crate::files::{Files, Force, Kind};
use crate::output::{self, Format};
use crate::problem::{ProblemArgs, ReadArgs, sample_count};
use crate::{Status, pictures};

const DEFAULT_SAMPLES: u64 = 20_000;
/// Unless told otherwise, a problem gets no more samples at a bias than make this many nodes.
const DEFAULT_NODES: u64 = 20_000_000;

/// Run the 1960 paper again, and test its claims
///
/// Replays Figures 3-8 on the 704, samples six built-in problems at five biases, tries reversals on
/// the best at p = 1, measures the 704's rate, and ends with a verdict on each claim. It needs no
/// files.
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 paper
  sched704 paper --report paper.html
  sched704 paper --samples 200000 --seed 7 --format json
  sched704 paper shop.csv")]
pub(crate) struct Paper {
    /// A problem of your own, to take the place of the built-in ones; - is standard input
    file: Option<PathBuf>,

    /// Samples of each problem at each bias [default: 20000, or fewer above 1,000 nodes]
    #[arg(long, value_name = "N", value_parser = sample_count)]
    samples: Option<u64>,

    /// Names the sequence of random schedules
    #[arg(long, value_name = "S", default_value_t = Plan::default().seed)]
    seed: u64,

    /// Also write it all, with pictures, as one HTML file that works offline
    #[arg(long, value_name = "X.html")]
    report: Option<PathBuf>,

    #[command(flatten)]
    force: Force,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    reading: ReadArgs,
}

impl Paper {
    pub(crate) fn run(self) -> Result<Status> {
        let files = Files::new("outputs").reads(&self.file).prints(true);
        files.writes(&self.report, Kind::REPORT).check(self.force)?;
        let samples = |default| NonZeroU64::try_from(self.samples.unwrap_or(default));
        let rerun = match self.file {
            None => Rerun::new(self.seed, samples(DEFAULT_SAMPLES)?)?,
            Some(file) => {
                let instance = ProblemArgs { file, reading: self.reading }.read()?;
                let nodes = instance.problem.nodes().len() as u64;
                let samples = samples(DEFAULT_SAMPLES.min(DEFAULT_NODES / nodes))?;
                Rerun::on(&instance.name, instance.problem, self.seed, samples)?
            }
        };
        let printed = match self.format {
            Format::Text => output::print(|out| rerun.write_text(out)),
            Format::Json => output::print_json(&PaperJson::new(&rerun, self.seed)),
        };
        pictures::draw_after(printed, &[(&self.report, &|| Ok(rerun.report()))])?;
        Ok(Status::Done)
    }
}

#[derive(Serialize)]
struct PaperJson<'a> {
    stream: u32,
    seed: u64,
    samples: u64,
    figures: Vec<FigureJson<'a>>,
    problems: Vec<ProblemJson<'a>>,
    rate: Vec<RateJson>,
    missing_rates: Option<&'a str>,
    claims: Vec<FindingJson>,
}

impl<'a> PaperJson<'a> {
    fn new(rerun: &'a Rerun, seed: u64) -> Self {
        let figures = rerun.figures().map(|(figure, table)| FigureJson {
            figure,
            table: Schedule::new(rerun.example(), table, "704"),
        });
        let problems =
            rerun.studies().iter().zip(rerun.reversals()).map(|(study, reversals)| ProblemJson {
                name: study.name(),
                nodes: study.problem().nodes().len(),
                jobs: study.problem().job_count(),
                machines: study.problem().machine_count(),
                analysis: AnalysisJson::new(study),
                reversals: ReversalsJson::new(study, reversals),
            });
        let rates = rerun.rates().iter().map(|(bias, rate)| RateJson {
            bias: bias.get(),
            samples: rate.samples,
            cycles: rate.cycles,
            nodes_per_second: rate.nodes_per_second(),
        });
        Self {
            stream: Stream::NUMBER,
            seed,
            samples: rerun.studies()[0].analysis().best().summary().samples,
            figures: figures.collect(),
            problems: problems.collect(),
            rate: rates.collect(),
            missing_rates: rerun.missing_rates(),
            claims: FindingJson::all(rerun.findings()),
        }
    }
}

#[derive(Serialize)]
struct FigureJson<'a> {
    figure: u32,
    #[serde(flatten)]
    table: Schedule<'a>,
}

#[derive(Serialize)]
struct ProblemJson<'a> {
    name: &'a str,
    nodes: usize,
    jobs: usize,
    machines: usize,
    #[serde(flatten)]
    analysis: AnalysisJson,
    reversals: ReversalsJson,
}

#[derive(Serialize)]
struct ReversalsJson {
    first_come: Exact,
    tried: usize,
    shorter: usize,
    after_one: Exact,
    after_many: Exact,
    moves: u64,
    optimal: bool,
    claims: Vec<FindingJson>,
}

impl ReversalsJson {
    fn new(study: &Study<'_>, reversals: &Reversals) -> Self {
        let exact = |time| Exact::new(study.problem().scale(), time);
        Self {
            first_come: exact(reversals.first_come),
            tried: reversals.tried,
            shorter: reversals.shorter,
            after_one: exact(reversals.after_one),
            after_many: exact(reversals.after_many),
            moves: reversals.moves,
            optimal: reversals.optimal,
            claims: FindingJson::all(reversals.findings.clone()),
        }
    }
}

#[derive(Serialize)]
struct RateJson {
    bias: f64,
    samples: u64,
    cycles: u64,
    nodes_per_second: f64,
}
