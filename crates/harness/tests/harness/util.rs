use std::path::PathBuf;

use heller::{Bias, NodeId, Operation, Plan, Problem, Recipe, Shape, Table, Time, reference};
use sched704_harness::{Emulated, Selection, diff};

pub(crate) fn read(text: &str) -> Problem {
    sched704_formats::read(text.as_bytes(), "test", &Default::default()).unwrap().problem
}

pub(crate) fn figure_3() -> Problem {
    read(sched704_programs::FIGURE_3)
}

pub(crate) fn complex() -> Problem {
    read(sched704_programs::COMPLEX)
}

pub(crate) fn generated(shape: Shape, jobs: usize, machines: usize, operations: usize) -> Problem {
    let mut recipe = Recipe::new(shape, jobs, machines);
    recipe.operations = operations;
    recipe.generate().unwrap()
}

/// The same orderings, with every time so many times as long.
pub(crate) fn scaled(problem: &Problem, factor: u64) -> Problem {
    let mut builder = Problem::builder();
    for node in problem.nodes() {
        let (job, machine) = (problem.job_name(node.job), problem.machine_name(node.machine));
        builder.add(Operation::new(job, machine, Time::new(node.time.ticks() * factor))).unwrap();
    }
    problem.arcs().for_each(|(earlier, later)| builder.precede(earlier, later).unwrap());
    builder.build().unwrap()
}

pub(crate) fn corpus() -> PathBuf {
    std::env::var_os("SCHED704_CORPUS")
        .expect("SCHED704_CORPUS names the folder of instances")
        .into()
}

pub(crate) fn from_corpus(name: &str) -> Problem {
    read(&std::fs::read_to_string(corpus().join(name)).unwrap())
}

pub(crate) fn biased(p: f64) -> Plan {
    Plan::default().with_bias(Bias::new(p).unwrap())
}

pub(crate) fn nodes<'a>(
    problem: &Problem,
    names: impl IntoIterator<Item = &'a str>,
) -> Vec<NodeId> {
    let named = |name| problem.ids().find(|&node| problem.node(node).name == name).unwrap();
    names.into_iter().map(named).collect()
}

/// A sample's table, which must be the same on both engines.
#[track_caller]
pub(crate) fn on_both(problem: &Problem, plan: &Plan, sample: u64) -> Table {
    let table = Emulated::new(problem, plan).unwrap().schedule(Selection::Sample(sample)).unwrap();
    assert_eq!(table, reference::schedule(problem, plan, sample));
    table
}

#[track_caller]
pub(crate) fn assert_agree(problem: &Problem, plan: &Plan, samples: std::ops::Range<u64>) {
    let comparison = diff(&Emulated::new(problem, plan).unwrap(), samples.clone());
    assert_eq!(comparison.difference, None, "{plan:?}");
    assert_eq!(comparison.tally.samples(), samples.end - samples.start);
}
