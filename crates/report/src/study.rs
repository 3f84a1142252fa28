//! One problem's samples, in words and pictures.

use std::borrow::Cow;

use heller::stats::{Analysis, Finding, Fit};
use heller::{Plan, Problem, Table, Time};
use sched704_formats::results::Results;
use sched704_harness::Error;

use crate::grid::{Grid, cells};
use crate::page;
use crate::picture::distribution;
use crate::words::{self, grouped};

/// A problem, and what sampling it has shown.
#[derive(Clone, Debug)]
pub struct Study<'p> {
    pub(crate) name: String,
    pub(crate) problem: Cow<'p, Problem>,
    pub(crate) plan: Plan,
    pub(crate) analysis: Analysis,
    /// The best schedule, if it need not be built again.
    pub(crate) best: Option<&'p Table>,
    /// Which of the samples asked for are missing, if any are.
    pub(crate) shortfall: Option<String>,
}

impl<'p> Study<'p> {
    /// The study of a problem whose samples were drawn by this plan, at the analysis's biases.
    pub fn new(name: &str, problem: &'p Problem, plan: &Plan, analysis: Analysis) -> Self {
        let problem = Cow::Borrowed(problem);
        Self {
            name: words::name(name),
            problem,
            plan: *plan,
            analysis,
            best: None,
            shortfall: None,
        }
    }

    /// The study of the results of `sample` or `merge`, unless they hold no sample.
    pub fn of(results: &'p Results) -> Option<Self> {
        let tallies =
            results.series().iter().map(|series| (series.plan.bias, series.tally.clone()));
        let analysis = Analysis::new(results.problem(), tallies)?;
        let (name, best) = (words::without_folders(results.name()), results.best()?);
        let study = Self::new(name, results.problem(), &best.plan, analysis);
        Some(Self { best: best.best.as_ref(), shortfall: results.coverage().shortfall(), ..study })
    }

    /// What the problem is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Its statistics.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The shape of each distribution, the lower bound and the claims, as text for a terminal.
    pub fn text(&self) -> String {
        let findings = self.analysis.findings();
        let rows: Vec<_> = findings.iter().map(|row| (row.claim.to_string(), Some(row))).collect();
        format!("{}\n{}\n\n{}", self.shapes(self.biases()), self.bound(), claims(&rows))
    }

    /// The Gantt chart of the best schedule, as an SVG file.
    pub fn gantt(&self) -> String {
        crate::gantt(&self.problem, &self.best_schedule(), &self.name)
    }

    /// The histogram and fitted normal of each bias, as an SVG file.
    pub fn distribution(&self) -> String {
        let picture = distribution::draw(&self.analysis, self.problem.scale(), (800.0, 420.0));
        let partial = if self.shortfall.is_some() { " The results are partial." } else { "" };
        picture.file(&self.name, &(self.method() + partial))
    }

    /// The whole report, as one HTML file. It runs a few samples on the 704 to profile them, or
    /// says that the problem does not fit.
    pub fn report(&self) -> Result<String, Error> {
        page::of_study(self)
    }

    /// The plan and number of the first sample to reach the least time.
    pub(crate) fn best_sample(&self) -> (Plan, u64) {
        let run = self.analysis.best();
        (self.plan.with_bias(run.bias()), run.tally().best().map_or(0, |record| record.sample))
    }

    pub(crate) fn best_schedule(&self) -> Cow<'p, Table> {
        let (plan, sample) = self.best_sample();
        let build = || Cow::Owned(heller::schedule(&self.problem, &plan, sample));
        self.best.map_or_else(build, Cow::Borrowed)
    }

    /// The samples of all biases together.
    pub(crate) fn samples(&self) -> u64 {
        self.analysis.runs().iter().map(|run| run.summary().samples).sum()
    }

    /// A sentence on how the samples were drawn.
    pub(crate) fn method(&self) -> String {
        let runs = self.analysis.runs();
        let samples = runs.iter().map(|run| run.summary().samples).min().unwrap_or(0);
        format!(
            "{}{}, by the rule {}{}, with seed {}.",
            words::count(samples, "sample"),
            match runs {
                [run] => format!(" at bias p = {}", run.bias()),
                _ => " at each bias p".into(),
            },
            self.plan.rule.name(),
            self.plan
                .prefer
                .map_or(String::new(), |prefer| format!(" preferring {}", prefer.name())),
            self.plan.seed
        )
    }

    /// A few lines on the lower bound, and on how near to it the best schedule is.
    pub(crate) fn bound(&self) -> String {
        let (bounds, best) = (self.analysis.bounds(), self.analysis.best().summary().min);
        let show = |time| self.problem.scale().show(time);
        let gap = match bounds.gap(best) {
            Some(0.0) => "meets the bound, so it is optimal".into(),
            Some(gap) => {
                format!("is {} above the bound, which may be out of reach", words::percent(gap))
            }
            None => "is above the bound, which may be out of reach".into(),
        };
        let (path, machines) = (show(bounds.longest_path), show(bounds.one_machine));
        let reasons = if self.problem.is_flexible() {
            format!(
                "takes {path} at its quickest, and one machine or group of them needs {machines}."
            )
        } else {
            let mut reasons = format!(
                "takes {path}, and the busiest machine ({}) needs {}.",
                words::name(self.problem.machine_name(bounds.machine)),
                show(bounds.busiest_machine)
            );
            if bounds.one_machine > bounds.longest_path.max(bounds.busiest_machine) {
                let setups = self.problem.nodes().iter().any(|node| node.setup > Time::ZERO);
                reasons += &format!(
                    "\nWith the work that must come before and after it{}, one machine needs {machines}.",
                    if setups { ", and its setups" } else { "" }
                );
            }
            reasons
        };
        format!(
            "Lower bound {}: the longest path {reasons}\nThe best schedule found, {}, {gap}.",
            show(bounds.lower()),
            show(best),
        )
    }

    /// Every statistic, with a row for each bias.
    pub(crate) fn statistics(&self) -> Grid {
        let (scale, runs) = (self.problem.scale(), self.analysis.runs());
        let basics = (self.biases())
            .numbers("min", cells(runs, &|run| words::time(scale, run.summary().min)))
            .numbers("mean", cells(runs, &|run| words::statistic(scale, run.summary().mean)))
            .numbers("sd", cells(runs, &|run| words::statistic(scale, run.summary().sd)))
            .numbers("max", cells(runs, &|run| words::time(scale, run.summary().max)));
        self.shapes(basics)
    }

    fn biases(&self) -> Grid {
        Grid::default().words("bias", cells(self.analysis.runs(), &|run| run.bias().to_string()))
    }

    /// Adds the columns on normality and convergence.
    fn shapes(&self, grid: Grid) -> Grid {
        let (runs, target) = (self.analysis.runs(), self.analysis.target());
        let of_fit = |figure: fn(Fit) -> f64| {
            cells(runs, &|run| {
                run.summary().fit.map_or("-".into(), |fit| format!("{:.3}", figure(fit)))
            })
        };
        let waits = cells(runs, &|run| match run.wait_for(target) {
            None => "not reached".into(),
            Some(wait @ ..10.0) => format!("{wait:.2}"),
            Some(wait) => grouped(wait.round()),
        });
        grid.numbers("skewness", of_fit(|fit| fit.skewness))
            .numbers("kurtosis", of_fit(|fit| fit.excess_kurtosis))
            .numbers("distance", of_fit(|fit| fit.distance))
            .words("near normal", cells(runs, &|run| run.normality().to_string()))
            .numbers(&format!("samples to reach {}", self.problem.scale().show(target)), waits)
    }
}

/// A table of claims. A row with no finding heads those below it.
pub(crate) fn claims(rows: &[(String, Option<&Finding>)]) -> Grid {
    let of_finding = |cell: fn(&Finding) -> String| {
        cells(rows, &|(_, finding)| finding.map(cell).unwrap_or_default())
    };
    Grid::default()
        .words("the paper's claim", cells(rows, &|(name, _)| name.clone()))
        .words("verdict", of_finding(|finding| finding.verdict.to_string()))
        .words("evidence", of_finding(|finding| finding.evidence.clone()))
}
