//! The HTML report. The templates in `assets/` arrange what this module gives them.

mod views;

use heller::{Bias, Plan, Problem};
use minijinja::value::Serde;
use minijinja::{Environment, Value, context};
use sched704_harness::{Error, Rate};

use crate::Study;
use crate::paper::{self, Rerun};
use crate::picture::{self, biases};
use crate::steps::{self, Steps};
use crate::words::{self, grouped};
use views::{FindingView, Profile, Stepper, StudyView};

const TEMPLATES: [(&str, &str); 4] = [
    ("layout.html", include_str!("../../assets/layout.html")),
    ("parts.html", include_str!("../../assets/parts.html")),
    ("study.html", include_str!("../../assets/study.html")),
    ("paper.html", include_str!("../../assets/paper.html")),
];

/// About how many nodes the 704 schedules for a profile.
const PROFILED_NODES: usize = 20_000;

/// The 704's rate at each of these biases.
pub(crate) fn rates(
    problem: &Problem,
    plan: &Plan,
    biases: impl IntoIterator<Item = Bias>,
) -> Result<Vec<(Bias, Rate)>, Error> {
    let samples = PROFILED_NODES.div_ceil(problem.nodes().len()) as u64;
    let rate = |bias| Ok((bias, sched704_harness::rate(problem, &plan.with_bias(bias), samples)?));
    biases.into_iter().map(rate).collect()
}

pub(crate) fn of_study(study: &Study<'_>) -> Result<String, Error> {
    let (problem, analysis) = (study.problem(), study.analysis());
    let drawn = biases::drawn(analysis).iter().map(|run| run.bias());
    let profile = match rates(problem, &study.plan, drawn) {
        Ok(rates) => Profile::new("this problem", &rates),
        Err(error) if error.is_refusal() => Profile::refused(&error),
        Err(error) => return Err(error),
    };
    let steps = (problem.nodes().len() <= steps::MAX_NODES).then(|| {
        let (plan, sample) = study.best_sample();
        Stepper::new(problem, &Steps::of_sample(problem, &plan, sample))
    });

    let (best, bounds) = (analysis.best().summary().min, analysis.bounds());
    let samples: u64 = analysis.runs().iter().map(|run| run.summary().samples).sum();
    let facts = [
        (words::time(problem.scale(), best), "best schedule time"),
        (words::time(problem.scale(), bounds.lower()), "lower bound"),
        (bounds.gap(best).map_or("-".into(), words::percent), "gap to the bound"),
        (grouped(samples), "schedules sampled"),
    ];
    let content = context! {
        title => study.name(),
        facts => Serde(facts),
        study => Serde(StudyView::new(study)),
        shortfall => study.shortfall.as_deref(),
        steps => Serde(steps),
        most_steps => steps::MAX_NODES,
        profile => Serde(profile),
    };
    Ok(render("study.html", content))
}

pub(crate) fn of_rerun(rerun: &Rerun) -> String {
    let mut steps = Stepper::new(rerun.example(), &rerun.replay.steps);
    for figure in &paper::FIGURES {
        steps.frames[figure.step].figure = Some(figure.number);
    }
    let runs = rerun.studies().iter().flat_map(|study| study.analysis().runs());
    let mut facts = vec![
        (
            format!("{} of {}", rerun.replay.matching(), paper::CELLS),
            "printed cells reproduced".to_owned(),
        ),
        (grouped(runs.map(|run| run.summary().samples).sum::<u64>()), "schedules sampled".into()),
    ];
    facts.extend(rerun.rates.iter().map(|(bias, rate)| {
        (grouped(rate.nodes_per_second().round()), format!("nodes a second at p = {bias}"))
    }));
    let content = context! {
        title => "Heller and Logemann, 1960, run again",
        facts => Serde(facts),
        steps => Serde(steps),
        findings => Serde(FindingView::all(&rerun.findings())),
        studies => Serde(rerun.studies().iter().map(StudyView::new).collect::<Vec<_>>()),
        origins => Serde(paper::PROBLEMS.each_ref().map(|built_in| built_in.origin)),
        caveat => paper::CAVEAT,
        profile => Serde(Profile::new("the made-up complex shop", &rerun.rates)),
    };
    render("paper.html", content)
}

fn render(template: &str, content: Value) -> String {
    let mut templates = Environment::new();
    for (name, source) in TEMPLATES {
        templates.add_template(name, source).expect("the templates parse");
    }
    templates.add_global("style", [picture::STYLE, include_str!("../../assets/page.css")].concat());
    templates.add_global("script", include_str!("../../assets/page.js"));
    templates.add_global("version", env!("CARGO_PKG_VERSION"));
    let page = templates.get_template(template).and_then(|template| template.render(content));
    page.expect("the templates ask only for what they are given")
}
