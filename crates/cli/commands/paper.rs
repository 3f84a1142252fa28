//! `sched704 paper`.

use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use heller::{Plan, Stream};
use sched704_formats::Schedule;
use sched704_report::Rerun;
use serde::Serialize;

use crate::analysis::{self, AnalysisJson, FindingJson};
use crate::output::{self, Format};
use crate::problem::sample_count;
use crate::{Status, files};

/// Run the 1960 paper again, and test its claims
///
/// Replays Figures 3-8 on the 704, samples built-in problems at five biases, measures the 704's
/// rate, and ends with a verdict on each claim. It needs no files.
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 paper
  sched704 paper --report paper.html
  sched704 paper --samples 200000 --seed 7 --format json")]
pub(crate) struct Paper {
    /// Samples of each problem at each bias
    #[arg(long, value_name = "N", default_value_t = 20_000, value_parser = sample_count)]
    samples: u64,

    /// Names the sequence of random schedules
    #[arg(long, value_name = "S", default_value_t = Plan::default().seed)]
    seed: u64,

    /// Also write it all, with pictures, as one HTML file that works offline
    #[arg(long, value_name = "X.html", value_parser = analysis::picture_file)]
    report: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Paper {
    pub(crate) fn run(self) -> Result<Status> {
        let rerun = Rerun::new(self.seed, NonZeroU64::try_from(self.samples)?)?;
        if let Some(path) = &self.report {
            files::write(path, |out| out.write_all(rerun.report().as_bytes()))?;
        }
        match self.format {
            Format::Text => output::print(|out| rerun.write_text(out))?,
            Format::Json => output::print_json(&self.json(&rerun))?,
        }
        Ok(Status::Done)
    }

    fn json<'a>(&self, rerun: &'a Rerun) -> PaperJson<'a> {
        let figures = rerun.figures().map(|(figure, table)| FigureJson {
            figure,
            table: Schedule::new(rerun.example(), table, "704"),
        });
        let problems = rerun.studies().iter().map(|study| ProblemJson {
            name: study.name(),
            nodes: study.problem().nodes().len(),
            jobs: study.problem().job_count(),
            machines: study.problem().machine_count(),
            analysis: AnalysisJson::new(study),
        });
        let rates = rerun.rates().iter().map(|(bias, rate)| RateJson {
            bias: bias.get(),
            samples: rate.samples,
            cycles: rate.cycles,
            nodes_per_second: rate.nodes_per_second(),
        });
        PaperJson {
            stream: Stream::NUMBER,
            seed: self.seed,
            samples: self.samples,
            figures: figures.collect(),
            problems: problems.collect(),
            rate: rates.collect(),
            claims: FindingJson::all(rerun.findings()),
        }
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
    claims: Vec<FindingJson>,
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
}

#[derive(Serialize)]
struct RateJson {
    bias: f64,
    samples: u64,
    cycles: u64,
    nodes_per_second: f64,
}
