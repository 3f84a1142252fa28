//! The JSON of the analysis that `paper`, `sample` and `merge` share.

use heller::stats::{Finding, Run};
use sched704_formats::Exact;
use sched704_report::Study;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct AnalysisJson {
    lower_bound: Exact,
    longest_path: Exact,
    busiest_machine: Exact,
    busiest_machine_name: String,
    one_machine: Exact,
    best: Exact,
    gap: Option<f64>,
    target: Exact,
    biases: Vec<BiasJson>,
    claims: Vec<FindingJson>,
}

#[derive(Serialize)]
struct BiasJson {
    bias: f64,
    min: Exact,
    max: Exact,
    mean: f64,
    sd: f64,
    skewness: Option<f64>,
    excess_kurtosis: Option<f64>,
    distance: Option<f64>,
    near_normal: &'static str,
    samples_to_target: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct FindingJson {
    claim: &'static str,
    verdict: &'static str,
    evidence: String,
}

impl AnalysisJson {
    pub(crate) fn new(study: &Study<'_>) -> Self {
        let (analysis, scale) = (study.analysis(), study.problem().scale());
        let (bounds, best) = (analysis.bounds(), analysis.best().summary().min);
        let exact = |time| Exact::new(scale, time);
        let bias = |run: &Run| {
            let summary = run.summary();
            BiasJson {
                bias: run.bias().get(),
                min: exact(summary.min),
                max: exact(summary.max),
                mean: scale.units(summary.mean),
                sd: scale.units(summary.sd),
                skewness: summary.fit.map(|fit| fit.skewness),
                excess_kurtosis: summary.fit.map(|fit| fit.excess_kurtosis),
                distance: summary.fit.map(|fit| fit.distance),
                near_normal: run.normality().name(),
                samples_to_target: run.wait_for(analysis.target()),
            }
        };
        Self {
            lower_bound: exact(bounds.lower()),
            longest_path: exact(bounds.longest_path),
            busiest_machine: exact(bounds.busiest_machine),
            busiest_machine_name: study.problem().machine_name(bounds.machine).into(),
            one_machine: exact(bounds.one_machine),
            best: exact(best),
            gap: bounds.gap(best),
            target: exact(analysis.target()),
            biases: analysis.runs().iter().map(bias).collect(),
            claims: FindingJson::all(analysis.findings()),
        }
    }
}

impl FindingJson {
    pub(crate) fn all(findings: Vec<Finding>) -> Vec<Self> {
        let json = |Finding { claim, verdict, evidence, .. }| Self {
            claim: claim.name(),
            verdict: verdict.name(),
            evidence,
        };
        findings.into_iter().map(json).collect()
    }
}
