//! The parts of a page: pictures, each with a sentence on what to see in it, and tables.

use heller::stats::{Finding, Run};
use heller::{Bias, Problem, Table};
use minijinja::{Value, context};
use sched704_harness::{PAPER_RATE, Rate};

use crate::Study;
use crate::picture::convergence::Convergence;
use crate::picture::gantt::{self, Gantt};
use crate::picture::graph::Graph;
use crate::picture::{Picture, biases, cycles, distribution};
use crate::profile::Profile;
use crate::words::{self, grouped};

/// The width of a picture that fills half a screen, or the whole of a phone.
pub(super) const HALF_WIDTH: f64 = 480.0;
/// The most nodes in a Gantt chart of that width.
const PHONE_GANTT_NODES: usize = 120;

pub(super) fn figure(picture: Picture, title: &str, caption: &str) -> Value {
    context! {
        svg => picture.element(),
        width => picture.size.0,
        height => picture.size.1,
        title,
        caption,
        omitted => picture.omitted.join(" "),
    }
}

pub(super) fn findings(findings: &[Finding]) -> Vec<Value> {
    let view = |finding: &Finding| {
        context! {
            claim => finding.claim.to_string(),
            verdict => finding.verdict.to_string(),
            class => finding.verdict.name(),
            // A bias is not to be split between lines.
            evidence => finding.evidence.replace("p = ", "p\u{a0}=\u{a0}"),
        }
    };
    findings.iter().map(view).collect()
}

/// A Gantt chart, with the same again for a phone and enlarged, where those help.
pub(super) fn schedule(problem: &Problem, table: &Table, title: &str) -> Value {
    let chart = Gantt::new(problem, table, gantt::WIDTH);
    let mut caption = "Each lane is a machine, and the gaps are its idle time.".to_owned();
    if problem.is_flexible() {
        caption += " A node with a choice of machines is on the one chosen, for its time there.";
    }
    if let Some(path) = chart.drawn_path() {
        caption += &format!(
            " The dark line runs under the critical path, {} in which each holds up the next: \
             only a change along it can shorten the schedule.",
            words::count(path.len(), "node")
        );
    }
    context! {
        gantt => figure(chart.draw(), title, &caption),
        for_phone => (problem.nodes().len() <= PHONE_GANTT_NODES)
            .then(|| figure(chart.resized(HALF_WIDTH).draw(), title, &caption)),
        enlarged => chart.enlarged().map(|chart| {
            let caption = "Point at a bar to follow its job from machine to machine.";
            figure(chart.draw(), "The same schedule, enlarged", caption)
        }),
    }
}

pub(super) fn study(study: &Study<'_>) -> Value {
    let (problem, analysis) = (study.problem(), study.analysis());
    let convergence = Convergence::new(analysis, problem.scale(), HALF_WIDTH);
    let (plan, sample) = study.best_sample();
    let title = format!("Sample {sample} at p = {}", plan.bias);
    context! {
        name => study.name(),
        size => words::size(problem),
        method => study.method(),
        bound => study.bound(),
        statistics => study.statistics().html(),
        findings => findings(&analysis.findings()),
        distribution => figure(
            distribution::draw(analysis, problem.scale(), (HALF_WIDTH, 540.0)),
            "Schedule times",
            &distribution_caption(study),
        ),
        as_drawn => figure(
            convergence.as_drawn(),
            "Best so far, in this run",
            "Each dot is a sample that beat all before it. The steps are partly luck, and \
             another seed would move them.",
        ),
        on_average => figure(
            convergence.on_average(),
            "Best so far, on average",
            "The same samples, averaged over every order in which they might have come. The \
             lowest curve is the best bias for that many samples.",
        ),
        best => schedule(problem, &study.best_schedule(), &title),
        orderings => orderings(problem),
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

pub(super) fn orderings(problem: &Problem) -> Value {
    let graph = Graph::of_orderings(problem);
    let mut caption = format!(
        "An arrow leads from a node to one that must wait for it. Each node shows its {}, with its \
         processing time above it.",
        if graph.names_nodes() { "name" } else { "machine" }
    );
    if problem.is_flexible() {
        caption += " A range is the least and greatest time on the machines that it may use.";
    }
    figure(graph.draw(HALF_WIDTH), "The technological orderings", &caption)
}

/// Where the cycles go when the 704 samples the problem called `subject`.
pub(super) fn profile(subject: &str, profile: &Profile) -> Value {
    let steps = profile.rates.iter().flat_map(|(_, rate)| cycles::per_node(rate));
    let longest = steps.map(|(_, cycles)| cycles).fold(1.0, f64::max);
    let chart = |(place, (bias, rate)): (usize, &(Bias, Rate))| {
        let (dearest, cycles) =
            cycles::per_node(rate).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        figure(
            cycles::draw(rate, &biases::colour(place, *bias), longest, HALF_WIDTH),
            &format!("{} nodes a second at p = {bias}", words::rate(rate)),
            &format!(
                "A node takes {:.1} cycles, of which {} go to “{dearest}”.",
                rate.cycles_per_node(),
                words::percent(cycles / rate.cycles_per_node())
            ),
        )
    };
    context! {
        subject,
        paper_rate => grouped(PAPER_RATE),
        omitted => profile.omitted.as_deref(),
        charts => profile.rates.iter().enumerate().map(chart).collect::<Vec<_>>(),
    }
}
