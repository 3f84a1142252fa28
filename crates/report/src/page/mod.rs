//! The HTML reports. The templates in `assets/` arrange what this module gives them. Their engine
//! is not optimised, so whatever grows with the problem reaches them as finished markup.

mod solved;
mod stepper;
mod views;

use minijinja::{Environment, Value, context};
use sched704_harness::Error;

pub(crate) use solved::of_solved;

use crate::Study;
use crate::paper::{self, Rerun};
use crate::picture::{self, biases};
use crate::profile::Profile;
use crate::steps::{self, Steps};
use crate::words::{self, grouped};

const TEMPLATES: [(&str, &str); 5] = [
    ("layout.html", include_str!("../../assets/layout.html")),
    ("parts.html", include_str!("../../assets/parts.html")),
    ("study.html", include_str!("../../assets/study.html")),
    ("solved.html", include_str!("../../assets/solved.html")),
    ("paper.html", include_str!("../../assets/paper.html")),
];

pub(crate) fn of_study(study: &Study<'_>) -> Result<String, Error> {
    let (problem, analysis) = (study.problem(), study.analysis());
    let drawn: Vec<_> = biases::drawn(analysis).iter().map(|run| run.bias()).collect();
    let profile = Profile::measure(problem, &study.plan, &drawn)?;
    let steps = (problem.nodes().len() <= steps::MAX_NODES).then(|| {
        let (plan, sample) = study.best_sample();
        stepper::view(problem, &Steps::of_sample(problem, &plan, sample), &[])
    });

    let (best, bounds) = (analysis.best().summary().min, analysis.bounds());
    let facts = vec![
        fact(words::time(problem.scale(), best), "best schedule time"),
        fact(words::time(problem.scale(), bounds.lower()), "lower bound"),
        fact(bounds.gap(best).map_or("-".into(), words::percent), "gap to the bound"),
        fact(grouped(study.samples()), "schedules sampled"),
    ];
    let content = context! {
        title => study.name(),
        facts,
        study => views::study(study),
        shortfall => study.shortfall.as_deref(),
        steps,
        most_steps => steps::MAX_NODES,
        profile => views::profile("this problem", &profile),
    };
    Ok(render("study.html", content))
}

pub(crate) fn of_rerun(rerun: &Rerun) -> String {
    let mut facts = vec![
        fact(
            format!("{} of {}", rerun.replay.matching(), paper::CELLS),
            "printed cells reproduced",
        ),
        fact(grouped(rerun.studies().iter().map(Study::samples).sum::<u64>()), "schedules sampled"),
    ];
    let rates = || rerun.rates().iter().map(|(_, rate)| rate.nodes_per_second().round() as u64);
    if let Some((least, most)) = rates().min().zip(rates().max()) {
        let range = format!("{} to {}", grouped(least), grouped(most));
        facts.push(fact(range, "nodes a second, by bias"));
    }
    let studies = rerun.studies().iter().zip(&rerun.origins).zip(rerun.reversals());
    let studies = studies.map(|((study, &origin), reversals)| {
        context! { origin, reversals => views::findings(&reversals.findings), ..views::study(study) }
    });
    let content = context! {
        title => "Heller and Logemann, 1960, run again",
        facts,
        example => views::orderings(rerun.example()),
        steps => stepper::view(rerun.example(), &rerun.replay.steps, &paper::FIGURES),
        findings => views::findings(&rerun.findings_in_order()),
        studies => studies.collect::<Vec<_>>(),
        caveat => paper::CAVEAT,
        on_reversals => rerun.on_reversals(),
        profile => views::profile(&rerun.timed, &rerun.profile),
    };
    render("paper.html", content)
}

/// One of the figures that head a page.
fn fact(value: String, meaning: &str) -> Value {
    context! { value, meaning }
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
