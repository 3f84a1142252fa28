//! The parts of a page: pictures, each with a sentence on what to see in it, and tables.

use heller::stats::{Finding, Run};
use heller::{Bias, Problem};
use sched704_harness::{Error, PAPER_RATE, Rate};
use serde::Serialize;

use crate::Study;
use crate::grid::Grid;
use crate::picture::convergence::Convergence;
use crate::picture::gantt::{self, Gantt};
use crate::picture::graph::Graph;
use crate::picture::{Picture, biases, cycles, distribution};
use crate::steps::{Frame, Steps};
use crate::words::{self, grouped};

/// The width of a picture that fills half a screen, or the whole of a phone.
const NARROW: f64 = 480.0;
/// The most nodes in a Gantt chart of that width.
const NARROW_GANTT_NODES: usize = 120;

#[derive(Serialize)]
struct Figure {
    svg: String,
    width: f64,
    height: f64,
    title: String,
    caption: String,
    omitted: Vec<String>,
}

impl Figure {
    fn new(picture: Picture, title: &str, caption: &str) -> Self {
        Self {
            svg: picture.element(),
            width: picture.size.0,
            height: picture.size.1,
            title: title.into(),
            caption: caption.into(),
            omitted: picture.omitted,
        }
    }
}

#[derive(Serialize)]
pub(super) struct FindingView {
    claim: String,
    verdict: String,
    class: &'static str,
    evidence: String,
}

impl FindingView {
    pub(super) fn all(findings: &[Finding]) -> Vec<Self> {
        let view = |finding: &Finding| Self {
            claim: finding.claim.to_string(),
            verdict: finding.verdict.to_string(),
            class: finding.verdict.name(),
            // A bias is not to be split between lines.
            evidence: finding.evidence.replace("p = ", "p\u{a0}=\u{a0}"),
        };
        findings.iter().map(view).collect()
    }
}

#[derive(Serialize)]
pub(super) struct StudyView {
    name: String,
    size: String,
    method: String,
    bound: String,
    statistics: Grid,
    findings: Vec<FindingView>,
    distribution: Figure,
    as_drawn: Figure,
    on_average: Figure,
    gantt: Figure,
    /// The same, to fit a phone.
    narrow_gantt: Option<Figure>,
    enlarged: Option<Figure>,
    orderings: Figure,
}

impl StudyView {
    pub(super) fn new(study: &Study<'_>) -> Self {
        let (problem, analysis) = (study.problem(), study.analysis());
        let best = study.best_schedule();
        let chart = Gantt::new(problem, &best, gantt::WIDTH);
        let convergence = Convergence::new(analysis, problem.scale(), NARROW);
        let (plan, sample) = study.best_sample();
        let title = format!("Sample {sample} at p = {}", plan.bias);
        let mut caption = "Each lane is a machine, and the gaps are its idle time.".to_owned();
        if chart.shows_trail() {
            caption += &format!(
                " The dark line runs under the critical path, {} in which each holds up the next: \
                 only a change along it can shorten the schedule.",
                words::count(best.critical_path(problem).len(), "node")
            );
        }
        Self {
            name: study.name().into(),
            size: words::size(problem),
            method: study.method(),
            bound: study.bound(),
            statistics: study.statistics(),
            findings: FindingView::all(&analysis.findings()),
            distribution: Figure::new(
                distribution::draw(analysis, problem.scale(), (NARROW, 540.0)),
                "Schedule times",
                &distribution_caption(study),
            ),
            as_drawn: Figure::new(
                convergence.as_drawn(),
                "Best so far, in this run",
                "Each dot is a sample that beat all before it. The steps are partly luck, and \
                 another seed would move them.",
            ),
            on_average: Figure::new(
                convergence.on_average(),
                "Best so far, on average",
                "The same samples, averaged over every order in which they might have come. The \
                 lowest curve is the best bias for that many samples.",
            ),
            gantt: Figure::new(chart.draw(), &title, &caption),
            narrow_gantt: (problem.nodes().len() <= NARROW_GANTT_NODES)
                .then(|| Figure::new(Gantt::new(problem, &best, NARROW).draw(), &title, &caption)),
            enlarged: chart.enlarged().map(|chart| {
                let caption = "Point at a bar to follow its job from machine to machine.";
                Figure::new(chart.draw(), "The same schedule, enlarged", caption)
            }),
            orderings: orderings(problem),
        }
    }
}

fn distribution_caption(study: &Study<'_>) -> String {
    let runs = study.analysis().runs();
    let by_mean = |a: &&Run, b: &&Run| a.summary().mean.total_cmp(&b.summary().mean);
    let ends = runs.iter().min_by(by_mean).zip(runs.iter().max_by(by_mean));
    let comparison =
        ends.filter(|(least, most)| by_mean(least, most).is_lt()).map(|(least, most)| {
            format!(
                " The mean is least at p = {} and greatest at p = {}.",
                least.bias(),
                most.bias()
            )
        });
    format!(
        "Further left is better. Where the bars follow the curve, the times are near normal.{}",
        comparison.unwrap_or_default()
    )
}

fn orderings(problem: &Problem) -> Figure {
    let graph = Graph::of_orderings(problem);
    let picture = graph.draw(NARROW);
    let caption = format!(
        "An arrow leads from a node to one that must wait for it. Each node shows its {}, with its \
         processing time above it.",
        if graph.names_nodes() { "name" } else { "machine" }
    );
    Figure::new(picture, "The technological orderings", &caption)
}

#[derive(Serialize)]
pub(super) struct Stepper {
    pub(super) frames: Vec<Frame>,
    /// Long names give the table the whole width of the page.
    stacked: bool,
    gantt: Figure,
    graph: Figure,
}

impl Stepper {
    pub(super) fn new(problem: &Problem, steps: &Steps) -> Self {
        let stacked = problem.nodes().iter().any(|node| node.name.chars().count() > 20);
        let width = if stacked { gantt::WIDTH } else { NARROW };
        Self {
            stacked,
            frames: steps.frames(problem),
            gantt: Figure::new(
                Gantt::new(problem, steps.last(), width).in_steps(&steps.order).draw(),
                "The Gantt chart",
                "Each node starts as soon as both its job and its machine allow.",
            ),
            graph: Figure::new(
                Graph::of_schedule(problem, steps.last(), &steps.order).draw(NARROW),
                "The schedule graph",
                "Scheduling adds the dashed arrows, which put each machine’s nodes in order.",
            ),
        }
    }
}

#[derive(Default, Serialize)]
pub(super) struct Profile {
    refusal: Option<String>,
    summary: String,
    charts: Vec<Figure>,
}

impl Profile {
    pub(super) fn refused(error: &Error) -> Self {
        // The message goes on to a remedy, which is for those who asked for the 704.
        Self { refusal: error.to_string().split(';').next().map(Into::into), ..Self::default() }
    }

    pub(super) fn new(subject: &str, rates: &[(Bias, Rate)]) -> Self {
        let steps = rates.iter().flat_map(|(_, rate)| cycles::per_node(rate));
        let longest = steps.map(|(_, cycles)| cycles).fold(1.0, f64::max);
        let chart = |(place, (bias, rate)): (usize, &(Bias, Rate))| {
            let (dearest, cycles) =
                cycles::per_node(rate).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
            Figure::new(
                cycles::draw(rate, &biases::colour(place, *bias), longest, NARROW),
                &format!(
                    "{} nodes a second at p = {bias}",
                    grouped(rate.nodes_per_second().round())
                ),
                &format!(
                    "A node takes {:.1} cycles, of which {} go to “{dearest}”.",
                    rate.cycles_per_node(),
                    words::percent(cycles / rate.cycles_per_node())
                ),
            )
        };
        Self {
            refusal: None,
            summary: format!(
                "The emulator counted every 12-microsecond cycle while the 704 sampled {subject}. \
                 The paper reports about {} nodes a second, which is 83 cycles a node, for a \
                 program that it does not print.",
                grouped(PAPER_RATE)
            ),
            charts: rates.iter().enumerate().map(chart).collect(),
        }
    }
}
