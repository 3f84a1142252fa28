//! The arguments that scheduling commands share: the problem, the plan and the engine.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use heller::{Bias, Plan, Preference, Problem, Rule, Scale, Stream};
use sched704_formats::{Column, DecimalMark, InputFormat, Instance, Options, limits};

use crate::files;

/// `--engine`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Engine {
    /// The 1960 program on the emulated IBM 704
    #[value(name = "704")]
    Ibm704,
    /// The same algorithm in Rust
    Native,
}

impl Engine {
    /// The name that flags and JSON use.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Ibm704 => "704",
            Self::Native => "native",
        }
    }
}

/// `--engine` for the commands that have no choice, so that a script can give all the same flags.
#[derive(Args)]
pub(crate) struct Only704 {
    /// This command is about the 704 alone
    #[arg(long, value_parser = ["704"])]
    engine: Option<String>,
}

/// `--samples`, as `1000000`, `1_000_000` or `1e6`.
pub(crate) fn sample_count(text: &str) -> Result<u64, String> {
    // Every count in range is exact as a float.
    (text.replace('_', "").parse().ok())
        .filter(|count: &f64| {
            count.fract() == 0.0 && (1.0..=Stream::SAMPLES as f64).contains(count)
        })
        .filter(|_| !text.contains('.') || text.contains(['e', 'E']))
        .map(|count| count as u64)
        .ok_or_else(|| {
            format!("give a whole number from 1 to {}, such as 5000 or 2e6", Stream::SAMPLES)
        })
}

/// One problem: its file, and how to read it.
#[derive(Args)]
pub(crate) struct ProblemArgs {
    /// The problem: a table (CSV, xlsx, ods), job-shop text or JSON; - is standard input
    pub(crate) file: PathBuf,

    #[command(flatten)]
    pub(crate) reading: ReadArgs,
}

impl ProblemArgs {
    pub(crate) fn read(&self) -> Result<Instance> {
        let bytes = files::read(&self.file, limits::FILE_SIZE)?;
        Ok(sched704_formats::read(&bytes, &files::name(&self.file), &self.reading.options())?)
    }
}

/// How to read problem files.
#[derive(Args)]
pub(crate) struct ReadArgs {
    /// Which problem, of a file or workbook that holds several; numbers count from 1
    #[arg(long, value_name = "NAME_OR_NUMBER", help_heading = READING)]
    instance: Option<String>,

    /// The file's format [default: recognised from its content]
    #[arg(long, value_name = "FORMAT", help_heading = READING)]
    #[arg(value_parser = one_of(InputFormat::ALL, InputFormat::name))]
    input_format: Option<InputFormat>,

    /// The mark that begins a fraction: 1,250 is 1250 with point, and 1.25 with comma
    #[arg(long, value_name = "MARK", help_heading = READING)]
    #[arg(value_parser = one_of(DecimalMark::ALL, DecimalMark::name))]
    decimal: Option<DecimalMark>,

    /// Round times to this many decimal places [default: keep them exact]
    #[arg(long, value_name = "PLACES", help_heading = READING)]
    #[arg(value_parser = clap::value_parser!(u8).range(..=i64::from(Scale::MAX_DECIMALS)))]
    round: Option<u8>,

    /// The text encoding, such as windows-1250 [default: UTF-8, UTF-16 or Windows-1252]
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,

    /// Say which header a column has, as in time=Cycle; may be repeated
    #[arg(long, value_name = "COLUMN=HEADER", value_parser = column, help_heading = READING)]
    column: Vec<(Column, String)>,

    /// Pass over the column with this header; may be repeated
    #[arg(long, value_name = "HEADER", help_heading = READING)]
    ignore_column: Vec<String>,
}

const READING: &str = "Reading the problem";

impl ReadArgs {
    /// Every instance in a file, or the one that `--instance` picks.
    pub(crate) fn read_all(&self, file: &Path) -> Result<Vec<Instance>> {
        let bytes = files::read(file, limits::FILE_SIZE)?;
        Ok(sched704_formats::read_all(&bytes, &files::name(file), &self.options())?)
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.format = self.input_format;
        options.instance = self.instance.clone();
        options.decimal = self.decimal;
        options.round = self.round;
        options.encoding = self.encoding.clone();
        options.columns = self.column.clone();
        options.ignored_columns = self.ignore_column.clone();
        options
    }
}

fn column(text: &str) -> Result<(Column, String), String> {
    let named = |(name, header): (&str, &str)| {
        let column =
            Column::ALL.iter().find(|column| column.name().eq_ignore_ascii_case(name.trim()))?;
        Some((*column, header.to_owned()))
    };
    text.split_once('=').and_then(named).ok_or_else(|| {
        let names: Vec<_> = Column::ALL.iter().map(|column| column.name()).collect();
        format!("write COLUMN=HEADER, where COLUMN is one of {}", names.join(", "))
    })
}

/// How nodes are selected.
#[derive(Args)]
pub(crate) struct PlanArgs {
    /// Names the sequence of random schedules
    #[arg(long, value_name = "S", default_value_t = Plan::default().seed, help_heading = SELECTING)]
    seed: u64,

    /// How often --rule selects the next node, from 0 (always at random) to 1
    /// [default: 0, or 1 with --rule]
    #[arg(long, value_name = "P[,P...]", value_delimiter = ',', help_heading = SELECTING)]
    #[arg(allow_hyphen_values = true)]
    bias: Vec<Bias>,

    /// The paper's rule (b): least Q6, soonest start, or left-shifted [default: fcfs]
    #[arg(long, value_parser = one_of(Rule::ALL, Rule::name), help_heading = SELECTING)]
    rule: Option<Rule>,

    /// Narrow the candidates before each random draw
    #[arg(long, value_name = "WHICH", help_heading = SELECTING)]
    #[arg(value_parser = one_of(Preference::ALL, Preference::name))]
    prefer: Option<Preference>,
}

const SELECTING: &str = "Selecting nodes";

impl PlanArgs {
    /// Whether `--bias`, `--rule` or `--prefer` was given.
    pub(crate) fn is_given(&self) -> bool {
        !self.bias.is_empty() || self.names_a_rule()
    }

    /// Whether `--rule` or `--prefer` was given.
    pub(crate) fn names_a_rule(&self) -> bool {
        self.rule.is_some() || self.prefer.is_some()
    }

    /// A plan for each bias.
    pub(crate) fn plans(&self) -> Vec<Plan> {
        self.plans_or(&[if self.rule.is_some() { Bias::ALWAYS } else { Bias::NEVER }])
    }

    /// A plan for each bias, for a command with default biases of its own.
    pub(crate) fn plans_or(&self, default: &[Bias]) -> Vec<Plan> {
        let biases = if self.bias.is_empty() { default } else { &self.bias };
        let mut plan = Plan::default();
        (plan.seed, plan.prefer) = (self.seed, self.prefer);
        if let Some(rule) = self.rule {
            plan.rule = rule;
            if biases.iter().all(|&bias| bias == Bias::NEVER) {
                log::info!("--rule {} is never used at --bias 0; try --bias 1", rule.name());
            }
        }
        biases.iter().map(|&bias| plan.with_bias(bias)).collect()
    }

    /// The plan of a command that takes a single bias.
    pub(crate) fn plan(&self) -> Result<Plan> {
        match self.plans()[..] {
            [plan] => Ok(plan),
            _ => bail!(
                "this command takes one bias, written with a point, as in --bias 0.5; \
                 `sched704 sample` compares several"
            ),
        }
    }

    /// Warns of a preference that the problem gives nothing to go on.
    pub(crate) fn warn_if_idle(&self, problem: &Problem) {
        let nodes = problem.nodes();
        let (preference, column) = match self.prefer {
            Some(due @ Preference::Due) if nodes.iter().all(|node| node.due.is_none()) => {
                (due, "due")
            }
            Some(urgent @ Preference::Urgent)
                if nodes.iter().all(|node| node.urgency.is_none()) =>
            {
                (urgent, "urgency")
            }
            _ => return,
        };
        log::warn!(
            "--prefer {} narrows nothing, as the problem has no `{column}` column",
            preference.name()
        );
    }
}

/// Parses one of a library's named values, and lists them in help and completions.
fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).map(move |chosen| {
        *all.iter().find(|&&value| name(value) == chosen).expect("clap admits only these names")
    })
}
