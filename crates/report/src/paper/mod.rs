//! The paper, run again: its figures, its experiments and its rate.

mod figures;
mod problems;
mod text;

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};
use std::num::NonZeroU64;

use heller::stats::{Analysis, Claim, Finding};
use heller::{Bias, Experiment, Plan, Problem, Rule, Sampler, Scheduler, Table, Time};
use sched704_harness::{Error, PAPER_RATE, Rate};

pub(crate) use figures::{CELLS, FIGURES};
pub(crate) use problems::PROBLEMS;

use crate::words::grouped;
use crate::{Study, page};
use figures::Replay;

pub(crate) const CAVEAT: &str = "The data of Figures 9-11 are lost, so these are other problems of \
                                 their kind, and the numbers are not the paper's.";

const SWEEP: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// A rate is "about" the paper's if it is at least this share of it.
const NEAR_THE_RATE: f64 = 0.8;

/// The results of running the paper again.
#[derive(Clone, Debug)]
pub struct Rerun {
    pub(crate) replay: Replay,
    studies: Vec<Study<'static>>,
    pub(crate) rates: Vec<(Bias, Rate)>,
}

impl Rerun {
    /// Replays Figures 3 to 8 and measures the rate on the 704. Draws this many samples of each
    /// built-in problem at each of five biases, natively and on every core.
    pub fn new(seed: u64, samples: NonZeroU64) -> Result<Self, Error> {
        let mut plan = Plan::default();
        plan.seed = seed;
        let biases = SWEEP.map(|p| Bias::new(p).expect("these are probabilities"));
        let study = |built_in: &problems::BuiltIn| {
            let problem = built_in.problem();
            let samplers = biases.map(|bias| Sampler::new(&problem, &plan.with_bias(bias)));
            let tallies = Experiment::new(0..samples.get()).run(&samplers, Sampler::sample).tallies;
            drop(samplers);
            let analysis = Analysis::new(&problem, biases.into_iter().zip(tallies));
            let analysis = analysis.expect("there is a sample");
            let (name, problem) = (built_in.name.into(), Cow::Owned(problem));
            Study { name, problem, plan, analysis, shortfall: None }
        };
        let studies: Vec<_> = PROBLEMS.iter().map(study).collect();
        let complex = studies[problems::COMPLEX].problem();
        Ok(Self {
            replay: Replay::on_the_704(studies[problems::EXAMPLE].problem())?,
            rates: page::rates(complex, &plan, [Bias::NEVER, Bias::ALWAYS])?,
            studies,
        })
    }

    /// The paper's worked example.
    pub fn example(&self) -> &Problem {
        self.studies[problems::EXAMPLE].problem()
    }

    /// The number of each of Figures 3 to 8, with the table that the 704 gave for it.
    pub fn figures(&self) -> impl Iterator<Item = (u32, &Table)> {
        FIGURES.iter().map(|figure| (figure.number, &self.replay.steps.tables[figure.step]))
    }

    /// The study of each built-in problem, which holds the findings on section 4's claims.
    pub fn studies(&self) -> &[Study<'static>] {
        &self.studies
    }

    /// The 704's rate on the made-up complex shop, at p = 0 and p = 1.
    pub fn rates(&self) -> &[(Bias, Rate)] {
        &self.rates
    }

    /// The findings on the figures, on the two-job case, and on the rate at each bias.
    pub fn findings(&self) -> Vec<Finding> {
        let rates = self.rates.iter().map(|(bias, rate)| {
            let rate = rate.nodes_per_second();
            let evidence = format!(
                "our program: {} at p = {bias}, on the complex shop",
                grouped(rate.round())
            );
            Finding::certain(Claim::Rate, rate >= NEAR_THE_RATE * PAPER_RATE, evidence)
        });
        [self.replay.finding(), self.misses_minimum()].into_iter().chain(rates).collect()
    }

    /// Writes it all as text for a terminal, ending with the table of claims.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        text::write(self, out)
    }

    /// All of it as one HTML file.
    pub fn report(&self) -> String {
        page::of_rerun(self)
    }

    /// The case is small enough to settle by listing its schedules, with nothing left to chance.
    fn misses_minimum(&self) -> Finding {
        let problem = self.studies[problems::TWO_JOBS].problem();
        let [all, first_come] = [None, Some(Rule::Fcfs)].map(|rule| {
            let mut schedules = HashSet::new();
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
}

/// Adds every way of finishing a schedule, by a rule or by none.
fn list_schedules(so_far: &Scheduler<'_>, rule: Option<Rule>, schedules: &mut HashSet<Table>) {
    let mut candidates = so_far.ready().to_vec();
    if candidates.is_empty() {
        schedules.insert(so_far.table().clone());
    } else if let Some(rule) = rule {
        rule.narrow(so_far, &mut candidates);
    }
    for node in candidates {
        let mut next = so_far.clone();
        next.place(node).expect("a candidate is ready");
        list_schedules(&next, rule, schedules);
    }
}
