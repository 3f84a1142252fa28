//! The paper, run again: its figures, its experiments and its rate.

mod figures;
mod problems;
mod reversals;
mod text;

use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroU64;

use heller::stats::{Analysis, Claim, Finding};
use heller::{Bias, Experiment, Plan, Problem, Rule, Sampler, Scheduler, Table, Time};
use sched704_harness::{Error, PAPER_RATE, Rate};

pub(crate) use figures::{CELLS, FIGURES, Figure};
pub use reversals::Reversals;

use crate::profile::Profile;
use crate::sort::sorted;
use crate::{Study, page, words};
use figures::Replay;
use problems::PROBLEMS;

pub(crate) const CAVEAT: &str = "The data of Figures 9-11 are lost, so these are other problems of \
                                 their kind, and the numbers are not the paper's.";

const BIASES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// A rate is "about" the paper's if it is at least this share of it.
const NEAR_THE_RATE: f64 = 0.8;

/// The results of running the paper again.
#[derive(Clone, Debug)]
pub struct Rerun {
    example: Problem,
    pub(crate) replay: Replay,
    studies: Vec<Study<'static>>,
    /// What each study's problem is, and where it comes from.
    pub(crate) origins: Vec<&'static str>,
    reversals: Vec<Reversals>,
    /// The problem on which the 704 was timed, as a sentence names it.
    pub(crate) timed: String,
    pub(crate) profile: Profile,
    /// The profile's rates, with those at p = 0 and p = 1 first.
    rates: Vec<(Bias, Rate)>,
}

impl Rerun {
    /// Replays Figures 3 to 8 and measures the rate on the 704. Draws this many samples of each
    /// built-in problem at each of five biases, natively and on every core, and tries reversals on
    /// the best at p = 1.
    pub fn new(seed: u64, samples: NonZeroU64) -> Result<Self, Error> {
        let study =
            |built_in: &problems::BuiltIn| sample(built_in.name, built_in.problem(), seed, samples);
        let origins = PROBLEMS.iter().map(|built_in| built_in.origin).collect();
        Self::finish(
            PROBLEMS.iter().map(study).collect(),
            origins,
            problems::COMPLEX,
            "the complex shop".into(),
        )
    }

    /// As [`new`](Self::new), with the experiments and the rate on a problem of your own.
    pub fn on(name: &str, problem: Problem, seed: u64, samples: NonZeroU64) -> Result<Self, Error> {
        let study = sample(words::without_folders(name), problem, seed, samples);
        let name = study.name.clone();
        Self::finish(vec![study], vec!["This problem is your own, and not built in."], 0, name)
    }

    /// All that follows the sampling. The 704 is timed on the study at `place`.
    fn finish(
        studies: Vec<Study<'static>>,
        origins: Vec<&'static str>,
        place: usize,
        timed: String,
    ) -> Result<Self, Error> {
        let reversals = |study: &Study<'_>| {
            let first_come = &study.analysis.runs()[BIASES.len() - 1];
            Reversals::of(&study.problem, &study.plan, first_come)
        };
        let profile = Profile::measure(&studies[place].problem, &studies[place].plan, &biases())?;
        let rates = sorted(&profile.rates, &|&(bias, _)| {
            (Bias::NEVER < bias && bias < Bias::ALWAYS).into()
        });
        let example = PROBLEMS[problems::EXAMPLE].problem();
        Ok(Self {
            replay: Replay::on_the_704(&example)?,
            reversals: studies.iter().map(reversals).collect(),
            example,
            studies,
            origins,
            timed,
            profile,
            rates,
        })
    }

    /// The paper's worked example.
    pub fn example(&self) -> &Problem {
        &self.example
    }

    /// The number of each of Figures 3 to 8, with the table that the 704 gave for it.
    pub fn figures(&self) -> impl Iterator<Item = (u32, &Table)> {
        FIGURES.iter().map(|figure| (figure.number, &self.replay.steps.tables[figure.step]))
    }

    /// The study of each problem, which holds the findings on section 4's claims for p = 1.
    pub fn studies(&self) -> &[Study<'static>] {
        &self.studies
    }

    /// What reversals make of each study's best schedule at p = 1.
    pub fn reversals(&self) -> &[Reversals] {
        &self.reversals
    }

    /// The 704's rate on the made-up complex shop, or on your own problem: at p = 0 and p = 1, and
    /// then at 0.25, 0.5 and 0.75.
    pub fn rates(&self) -> &[(Bias, Rate)] {
        &self.rates
    }

    /// Why some of those rates are missing, if any are.
    pub fn missing_rates(&self) -> Option<&str> {
        self.profile.omitted.as_deref()
    }

    /// The findings on the figures, on the two-job case, and on each of the [rates](Self::rates).
    pub fn findings(&self) -> Vec<Finding> {
        self.findings_with(&self.rates)
    }

    /// The same, with the rates in order of bias.
    pub(crate) fn findings_in_order(&self) -> Vec<Finding> {
        self.findings_with(&self.profile.rates)
    }

    fn findings_with(&self, rates: &[(Bias, Rate)]) -> Vec<Finding> {
        let mut findings = vec![self.replay.finding(), misses_minimum()];
        for (bias, rate) in rates {
            let holds = rate.nodes_per_second() >= NEAR_THE_RATE * PAPER_RATE;
            let evidence =
                format!("our program: {} at p = {bias}, on {}", words::rate(rate), self.timed);
            findings.push(Finding::certain(Claim::Rate, holds, evidence));
        }
        findings
    }

    /// A paragraph on how the guess about reversals is tested.
    pub(crate) fn on_reversals(&self) -> String {
        let flexible = self.studies.iter().any(|study| study.problem.is_flexible());
        format!(
            "The paper guesses that reversals of operations rarely beat the least time at p = 1. \
             One reversal exchanges two neighbours on a machine, and rarely means at most 1 in {}. \
             Many are up to {} moves of sched704 solve, from the same schedule.{}",
            reversals::RARELY,
            words::grouped(reversals::MOVES),
            if flexible { " Its moves also change a node's machine." } else { "" }
        )
    }

    /// Writes it all as text for a terminal, ending with the table of claims.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        text::write(self, out)
    }

    /// All of it as one HTML file.
    pub fn report(&self) -> String {
        page::of_rerun(self)
    }
}

fn biases() -> [Bias; BIASES.len()] {
    BIASES.map(|p| Bias::new(p).expect("these are probabilities"))
}

fn sample(name: &str, problem: Problem, seed: u64, samples: NonZeroU64) -> Study<'static> {
    let mut plan = Plan::default();
    plan.seed = seed;
    let samplers = biases().map(|bias| Sampler::new(&problem, &plan.with_bias(bias)));
    let tallies = Experiment::new(0..samples.get()).run(&samplers, Sampler::sample).tallies;
    drop(samplers);
    let analysis = Analysis::new(&problem, biases().into_iter().zip(tallies));
    let analysis = analysis.expect("there is a sample");
    let (name, problem) = (words::name(name), Cow::Owned(problem));
    Study { name, problem, plan, analysis, best: None, shortfall: None }
}

/// The case is small enough to settle by listing its schedules, with nothing left to chance.
fn misses_minimum() -> Finding {
    let problem = &PROBLEMS[problems::TWO_JOBS].problem();
    let [all, first_come] = [None, Some(Rule::Fcfs)].map(|rule| {
        let mut schedules = Vec::new();
        list_schedules(&Scheduler::new(problem), rule, &mut schedules);
        (schedules.len(), schedules.iter().map(Table::makespan).min().unwrap_or(Time::ZERO))
    });
    let evidence = format!(
        "two jobs: the best of all {} schedules takes {}; of the {} at p = 1, {}",
        all.0,
        problem.scale().show(all.1),
        first_come.0,
        problem.scale().show(first_come.1)
    );
    Finding::certain(Claim::MissesMinimum, all.1 < first_come.1, evidence)
}

/// Adds every way of finishing a schedule, by a rule or by none.
fn list_schedules(so_far: &Scheduler<'_>, rule: Option<Rule>, schedules: &mut Vec<Table>) {
    let mut candidates = so_far.ready().to_vec();
    if candidates.is_empty() {
        schedules.retain(|known| known != so_far.table());
        schedules.push(so_far.table().clone());
    } else if let Some(rule) = rule {
        rule.narrow(so_far, &mut candidates);
    }
    for node in candidates {
        let mut next = so_far.clone();
        next.place(node).expect("a candidate is ready");
        list_schedules(&next, rule, schedules);
    }
}
