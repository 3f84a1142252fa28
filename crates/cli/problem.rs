//! The arguments that scheduling commands share: the problem, the plan and the engine.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use heller::{Bias, MachineId, Plan, Preference, Problem, Rule, Scale, Stream};
use sched704_formats::{
    Column, DecimalMark, InputFormat, Instance, MachineCells, Options, Orders, Setting, limits,
};

use crate::{effort, files};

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
    effort::count(text, 1..=Stream::SAMPLES).ok_or_else(|| {
        format!("give a whole number from 1 to {}, such as 5000 or 2e6", Stream::SAMPLES)
    })
}

/// One problem: its file, and how to read it.
#[derive(Args)]
pub(crate) struct ProblemArgs {
    /// The problem: a table or matrix (CSV, xlsx, ods), benchmark text or JSON; - is standard input
    pub(crate) file: PathBuf,

    #[command(flatten)]
    pub(crate) reading: ReadArgs,
}

impl ProblemArgs {
    pub(crate) fn read(&self) -> Result<Instance> {
        self.reading.read(&self.file)
    }

    /// Reads a schedule of the problem, in any form that `check` takes.
    pub(crate) fn read_schedule(&self, path: &Path, problem: &Problem) -> Result<Orders> {
        let (mut file, name) = (files::open(path)?.0, files::name(path));
        Ok(sched704_formats::read_schedule_from(
            &mut file,
            &name,
            problem,
            &self.reading.options(),
        )?)
    }
}

/// How to read problem files.
#[derive(Args)]
pub(crate) struct ReadArgs {
    /// Which problem, of a file or workbook that holds several; numbers count from 1
    #[arg(long, value_name = "NAME_OR_NUMBER", help_heading = READING)]
    instance: Option<String>,

    /// The file's layout [default: recognised from its content]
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

    /// Say which header a column has, as in time=Cycle; quantity=Qty multiplies the times
    #[arg(long, value_name = "COLUMN=HEADER", value_parser = column, help_heading = READING)]
    column: Vec<(Column, String)>,

    /// Pass over the column with this header; may be repeated
    #[arg(long, value_name = "HEADER", help_heading = READING)]
    ignore_column: Vec<String>,

    /// Whether a machine such as Cut/Trim is a choice of two, or one name [default: judged by the rest]
    #[arg(long, value_name = "WHICH", help_heading = READING)]
    #[arg(value_parser = one_of(MachineCells::ALL, MachineCells::name))]
    machine_cells: Option<MachineCells>,

    /// Have so many of a machine in all, as in saw=2; the others are named saw#2 and so on
    #[arg(long, value_name = "MACHINE=N", value_parser = copies, help_heading = READING)]
    copies: Vec<Copies>,
}

const READING: &str = "Reading the problem";

impl ReadArgs {
    /// The instance in a file, or the one that `--instance` picks.
    pub(crate) fn read(&self, file: &Path) -> Result<Instance> {
        let bytes = files::read(file, limits::FILE_SIZE)?;
        let instance = sched704_formats::read(&bytes, &files::name(file), &self.options())?;
        drop(bytes);
        self.with_copies(instance)
    }

    /// Every instance in a file, or the one that `--instance` picks.
    pub(crate) fn read_all(&self, file: &Path) -> Result<Vec<Instance>> {
        let bytes = files::read(file, limits::FILE_SIZE)?;
        let instances = sched704_formats::read_all(&bytes, &files::name(file), &self.options())?;
        instances.into_iter().map(|instance| self.with_copies(instance)).collect()
    }

    fn with_copies(&self, mut instance: Instance) -> Result<Instance> {
        const SHOWN: usize = 20;
        let (Instance { name: file, problem, .. }, mut copies) = (&instance, Vec::new());
        let machines = (0..problem.machine_count()).map(MachineId::new);
        for (name, count) in self.copies.iter().flatten() {
            let named = |same: fn(&str, &str) -> bool| {
                machines.clone().find(|&machine| same(problem.machine_name(machine), name))
            };
            let machine = named(str::eq).or_else(|| named(str::eq_ignore_ascii_case));
            let machine = machine.with_context(|| {
                let names: Vec<_> =
                    machines.clone().take(SHOWN).map(|own| problem.machine_name(own)).collect();
                format!(
                    "{file} has no machine `{name}`; give --copies one such as `{}`",
                    names.join("`, `")
                )
            })?;
            ensure!(
                copies.iter().all(|&(other, _)| other != machine),
                "--copies names `{name}` twice; give it one number"
            );
            copies.push((machine, *count));
        }
        if !copies.is_empty() {
            instance.problem =
                problem.with_copies(&copies).context("--copies asks for too much")?;
        }
        Ok(instance)
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.format = self.input_format;
        options.instance = self.instance.clone();
        options.decimal = self.decimal;
        options.round = self.round;
        options.encoding = self.encoding.clone();
        options.columns = self.column.clone();
        options.ignored_columns = self.ignore_column.clone();
        options.machine_cells = self.machine_cells;
        options.wording = Some(flag);
        options
    }
}

/// The flag that gives one of the reader's settings, for its errors and warnings.
fn flag(setting: &Setting) -> String {
    match setting {
        Setting::Format(format) => format!("--input-format {}", format.name()),
        Setting::Instance => "--instance NAME_OR_NUMBER".into(),
        Setting::Decimal(mark) => format!("--decimal {}", mark.name()),
        Setting::Round(places) => format!("--round {places}"),
        Setting::Encoding => "--encoding NAME".into(),
        Setting::Column(column, None) => format!("--column {}=HEADER", column.name()),
        Setting::Column(column, Some(header)) => format!("--column {}={header:?}", column.name()),
        Setting::IgnoredColumn(header) => format!("--ignore-column {header:?}"),
        Setting::MachineCells(cells) => format!("--machine-cells {}", cells.name()),
        other => other.to_string(),
    }
}

/// The machines of one `--copies`, and how many there are of each.
type Copies = Vec<(String, NonZeroUsize)>;

/// Reads `saw=2` or `saw=2,mill=3`. A name may itself hold a comma.
fn copies(mut text: &str) -> Result<Copies, String> {
    const FORM: &str = "write MACHINE=N with a whole number from 1, as in saw=2";
    let mut copies = Vec::new();
    loop {
        let (name, rest) = text.split_once('=').ok_or(FORM)?;
        let (count, rest) = rest.split_once(',').unwrap_or((rest, ""));
        copies.push((name.trim().to_owned(), count.trim().parse().map_err(|_| FORM)?));
        if rest.is_empty() {
            return Ok(copies);
        }
        text = rest;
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
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).map(move |chosen| {
        *all.iter().find(|&&value| name(value) == chosen).expect("clap admits only these names")
    })
}
