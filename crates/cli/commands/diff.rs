//! `sched704 diff`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Context, Result};
use clap::Args;
use heller::{Bias, Plan, Problem};
use ibm704::Word;
use sched704_formats::Instance;
use sched704_harness::{Comparison, Difference, Emulated, random_case, random_plain_case};
use serde_json::{Value, json};

use crate::Status;
use crate::output::{self, Format};
use crate::problem::{PlanArgs, ReadArgs, sample_count};
use crate::program::{Program, ProgramArgs};

/// Compare the 704 with the native reference: tables, distributions and cycles
#[derive(Args)]
#[command(after_help = "\
With no FILE and no --random, it takes the built-in problems and 100 generated ones. Each is run at
p = 0, 0.5 and 1 unless --bias says otherwise. The exit status is 1 if anything differs, and 3 if
all that is wrong is that a --program loops or halts early.

Examples:
  sched704 diff
  sched704 diff shop.csv --rule active --samples 1000
  sched704 diff --random 1000
  sched704 diff --program mine.sap                    check a changed copy of heller.sap
  sched704 diff shop.csv --patch TIME=076100000000    see a damaged program caught")]
pub(crate) struct Diff {
    /// Problems to compare on; one that the 704 cannot hold is passed over
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Also this many generated problems, each with a seed of its own, and without --program a rule
    /// and preference too
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    random: Option<u64>,

    /// Samples of each problem [default: 200, or fewer of a large or generated one]
    #[arg(long, value_name = "N", value_parser = sample_count)]
    samples: Option<u64>,

    /// Replace a word of the 704's program, given in octal; may be repeated
    #[arg(long, value_name = "LABEL[+N]=WORD", value_parser = Patch::parse)]
    patch: Vec<Patch>,

    #[command(flatten)]
    program: ProgramArgs,

    /// How to print the comparison
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    plan: PlanArgs,

    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(Clone)]
struct Patch {
    label: String,
    offset: u16,
    word: Word,
}

impl Patch {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let parts = || {
            let (place, word) = text.split_once('=')?;
            let (label, offset) = place.split_once('+').unwrap_or((place, "0"));
            let bits =
                u64::from_str_radix(word, 8).ok().filter(|&bits| Word::new(bits).bits() == bits)?;
            Some(Self {
                label: label.to_ascii_uppercase(),
                offset: offset.parse().ok()?,
                word: Word::new(bits),
            })
        };
        parts().ok_or("write a label and up to 12 octal digits, as in PLACE+1=076100000000")
    }
}

/// One problem under one plan.
struct Case {
    name: String,
    is_generated: bool,
    nodes: usize,
    plan: Plan,
    samples: u64,
    /// The refusal, if the 704 cannot hold the problem.
    outcome: Result<Comparison, sched704_harness::Error>,
}

const DEFAULT_RANDOM: u64 = 100;
const RANDOM_SAMPLES: u64 = 20;
const FILE_SAMPLES: u64 = 200;
/// What a default run comes to, unless that means more samples than those.
const DEFAULT_WORK: u64 = 50_000;

impl Diff {
    pub(crate) fn run(self) -> Result<Status> {
        let plans = self.plan.plans_or(&[Bias::NEVER, Bias::new(0.5)?, Bias::ALWAYS]);
        let program = self.program.read()?;
        let generate = if program.is_users() { random_plain_case } else { random_case };
        let (instances, random) = self.subjects()?;
        let cases = on_every_core((instances.len() + random as usize) * plans.len(), |index| {
            let (subject, plan) = (index / plans.len(), plans[index % plans.len()]);
            if let Some(instance) = instances.get(subject) {
                return self.compare(
                    &program,
                    instance.name.clone(),
                    &instance.problem,
                    plan,
                    false,
                );
            }
            let number = (subject - instances.len()) as u64;
            let (problem, own_plan) = generate(plans[0].seed, number);
            let plan = if self.plan.names_a_rule() { plan } else { own_plan.with_bias(plan.bias) };
            self.compare(&program, format!("random {}", number + 1), &problem, plan, true)
        })?;

        if let (Err(refusal), true) =
            (&cases[0].outcome, cases.iter().all(|case| case.outcome.is_err()))
        {
            return Err(refusal.clone()).context(cases[0].name.clone());
        }
        let agree = cases.iter().all(|case| case.difference().is_none());
        let printed = match self.format {
            Format::Text => output::print(|out| write_text(&cases, out)),
            Format::Json => {
                let results: Value = cases.iter().map(Case::json).collect();
                output::print_json(&json!({ "agree": agree, "results": results }))
            }
        };
        // A difference outranks a closed pipe.
        let is_unfinished = |difference| matches!(difference, &Difference::Unfinished(_));
        if agree {
            Ok(printed.map(|()| Status::Done)?)
        } else if cases.iter().filter_map(Case::difference).all(is_unfinished) {
            Ok(Status::MachineStopped)
        } else {
            Ok(Status::Refuted)
        }
    }

    /// The problems given, and how many to generate.
    fn subjects(&self) -> Result<(Vec<Instance>, u64)> {
        if self.files.is_empty() && self.random.is_none() {
            let built_in = [
                ("figure-3", sched704_programs::FIGURE_3),
                ("complex", sched704_programs::COMPLEX),
            ];
            let read = |(name, text): (_, &str)| {
                sched704_formats::read(text.as_bytes(), name, &Default::default())
            };
            return Ok((built_in.into_iter().map(read).collect::<Result<_, _>>()?, DEFAULT_RANDOM));
        }
        let mut instances = Vec::new();
        for file in &self.files {
            instances.extend(self.reading.read_all(file)?);
        }
        Ok((instances, self.random.unwrap_or(0)))
    }

    fn compare(
        &self,
        program: &Program,
        name: String,
        problem: &Problem,
        plan: Plan,
        is_generated: bool,
    ) -> Result<Case> {
        let nodes = problem.nodes().len();
        let samples = self.samples.unwrap_or_else(|| {
            let most = if is_generated { RANDOM_SAMPLES } else { FILE_SAMPLES };
            (DEFAULT_WORK / program.work(nodes)).clamp(1, most)
        });
        let outcome = match program.load(problem, &plan) {
            Ok(emulated) => Ok(sched704_harness::diff(&self.patched(emulated)?, 0..samples)),
            Err(refusal) if refusal.is_refusal() => Err(refusal),
            Err(error) => return Err(error).context(name),
        };
        Ok(Case { name, is_generated, nodes, plan, samples, outcome })
    }

    fn patched<'p>(&self, mut emulated: Emulated<'p>) -> Result<Emulated<'p>> {
        for Patch { label, offset, word } in &self.patch {
            let address = emulated.symbol(label).with_context(|| {
                format!("the program has no label {label} at every bias; `sched704 deck -o X.sap` writes its source")
            })?;
            emulated.patch(address.plus(*offset), *word);
        }
        Ok(emulated)
    }
}

impl Case {
    fn difference(&self) -> Option<&Difference> {
        self.outcome.as_ref().ok()?.difference.as_ref()
    }

    fn json(&self) -> Value {
        let mut result = json!({
            "problem": self.name,
            "nodes": self.nodes,
            "seed": self.plan.seed,
            "bias": self.plan.bias.get(),
            "rule": self.plan.rule.name(),
            "prefer": self.plan.prefer.map(heller::Preference::name),
        });
        match &self.outcome {
            Err(refusal) => result["skipped"] = refusal.to_string().into(),
            Ok(comparison) => {
                result["samples"] = self.samples.into();
                result["cycles"] = comparison.cycles.into();
                result["predicted_cycles"] = predicted(comparison).into();
                result["difference"] = self.difference().map(difference_json).into();
            }
        }
        result
    }
}

/// A user's program has no prediction.
fn predicted(comparison: &Comparison) -> Option<u64> {
    Some(comparison.predicted_cycles).filter(|&cycles| cycles > 0)
}

fn difference_json(difference: &Difference) -> Value {
    let message = difference.to_string();
    match difference {
        Difference::Cell { sample, step, node, column, .. } => {
            json!({ "message": message, "sample": sample, "step": step, "node": node, "column": column })
        }
        _ => json!({ "message": message }),
    }
}

/// A line for each case given, and for each generated one that is worth a look.
fn write_text(cases: &[Case], out: &mut dyn Write) -> io::Result<()> {
    const SHOWN_GENERATED: usize = 10;
    let given = cases.iter().filter(|case| !case.is_generated);
    let generated = cases.iter().filter(|case| case.is_generated && case.difference().is_some());
    let shown: Vec<_> = given.chain(generated.take(SHOWN_GENERATED)).collect();
    let name = |case: &Case| case.name.escape_debug().to_string();
    let width =
        shown.iter().map(|case| name(case).chars().count()).max().unwrap_or(0).max("problem".len());
    if !shown.is_empty() {
        writeln!(out, "{:width$}  nodes     p  samples  704 cycles   predicted", "problem")?;
    }
    for case in &shown {
        write!(out, "{:width$} {:6} {:>5}", name(case), case.nodes, case.plan.bias)?;
        match &case.outcome {
            Err(refusal) => writeln!(out, "  passed over: {refusal}")?,
            Ok(Comparison { difference: Some(difference), .. }) => {
                writeln!(
                    out,
                    "  DIFFERENT: {}",
                    difference.to_string().replace(char::is_control, " ")
                )?;
            }
            Ok(same) => writeln!(
                out,
                " {:8} {:11} {:>11}  same",
                case.samples,
                same.cycles,
                predicted(same).map_or("-".into(), |cycles| cycles.to_string())
            )?,
        }
    }

    let compared = || cases.iter().filter_map(|case| Some((case, case.outcome.as_ref().ok()?)));
    let (runs, generated) =
        (compared().count(), compared().filter(|(case, _)| case.is_generated).count());
    let runs = match generated {
        0 => format!("{runs} runs"),
        _ => format!("{runs} runs ({generated} on generated problems)"),
    };
    let gap = if shown.is_empty() { "" } else { "\n" };
    match cases.iter().filter_map(Case::difference).count() {
        0 => {
            let schedules: u64 = compared().map(|(case, _)| case.samples).sum();
            let cycles: u64 = compared().map(|(_, same)| same.cycles).sum();
            let is_predicted = compared().any(|(_, same)| predicted(same).is_some());
            let foreseen = if is_predicted { " as predicted" } else { "" };
            writeln!(
                out,
                "{gap}The engines agree in {runs}: {schedules} schedules, and {cycles} cycles{foreseen}."
            )
        }
        different => writeln!(out, "{gap}The engines differ in {different} of {runs}."),
    }
}

/// The cases numbered from 0 to `count`, in order, or the first failure.
fn on_every_core(count: usize, case: impl Fn(usize) -> Result<Case> + Sync) -> Result<Vec<Case>> {
    let next = AtomicUsize::new(0);
    let work = || -> Vec<_> {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < count)
            .map(|index| (index, case(index).inspect_err(|_| next.store(count, Ordering::Relaxed))))
            .collect()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut cases: Vec<_> = thread::scope(|scope| {
        let threads: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("no case panics")).collect()
    });
    cases.sort_by_key(|&(index, _)| index);
    cases.into_iter().map(|(_, case)| case).collect()
}
