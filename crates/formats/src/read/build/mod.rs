//! The last stage: a draft to a [`Problem`].

mod cells;
mod chains;
mod choices;
mod links;
mod machine_lists;
mod times;
mod unread;

use heller::{NodeId, Operation, Problem, ProblemError, Time};

use self::chains::{Chains, Jobs};
use self::times::Times;
use super::draft::Draft;
use crate::error::{Fault, Result, Source, fault};
use crate::{Column, Options, Setting};

/// The problem, and the headers that its columns were taken from.
pub(super) fn problem(
    mut draft: Draft<'_>,
    options: &Options,
    source: &Source,
) -> Result<(Problem, Vec<(Column, String)>)> {
    cells::check(&draft, source)?;
    unread::weigh(&mut draft, source);
    let draft = machine_lists::expand(draft, options, source)?;
    let (draft, chains) = choices::gather(draft, source)?;
    let times = Times::survey(&draft, options, source)?;

    // Orderings are between nodes, so they are found from each node's first row.
    let firsts = choices::first_rows(&draft)?;
    let nodes = firsts.as_ref().unwrap_or(&draft);
    let chains = || chains.unwrap_or_else(|| Chains::new(nodes, Jobs::of(nodes)));
    let (arcs, names) = if nodes.has_links() {
        if nodes.has(Column::Operation) && !nodes.has(Column::Node) {
            chains().refuse_repeats(nodes)?;
        }
        links::resolve(nodes, source)?
    } else {
        (chains().arcs(nodes, source)?, None)
    };

    let (mut builder, mut alternatives) = (Problem::builder(), Vec::new());
    builder.set_scale(times.scale());
    let time = |column, row| times.time(column, row).map(Option::unwrap_or_default);
    for (index, row) in draft.rows().filter(|&row| !draft.is_further(row)).enumerate() {
        alternatives.clear();
        for row in (row + 1..draft.rows().end).take_while(|&row| draft.is_further(row)) {
            alternatives.push((draft.cell(Column::Machine, row), time(Column::Time, row)?));
        }
        let cell = |column| draft.cell(column, row);
        let mut node =
            Operation::new(cell(Column::Job), cell(Column::Machine), time(Column::Time, row)?);
        node.name = Some(names.as_ref().map_or(cell(Column::Node), |names| names.get(index)));
        (node.release, node.due) = (time(Column::Release, row)?, times.time(Column::Due, row)?);
        (node.family, node.setup) = (cell(Column::Family), time(Column::Setup, row)?);
        (node.urgency, node.alternatives) = (times.urgency(row)?, &alternatives);
        builder.add(node)?;
    }
    for (earlier, later) in arcs {
        builder.precede(earlier, later)?;
    }
    let problem = builder.build().map_err(|error| explain(error, nodes, &times))?;

    cells::warn_of_names(&problem, source);
    let first = problem.nodes()[0].family;
    let has_setup = problem.nodes().iter().any(|node| node.setup > Time::ZERO);
    if has_setup && problem.nodes().iter().all(|node| node.family == first) {
        let by_job = Setting::Column(Column::Family, Some(draft.header(Column::Job).to_owned()));
        let doubt = fault!(
            "no setup will be added, as no two nodes differ in `family`; fill in that column, or pass "
        );
        source.warn(doubt.naming(by_job, " for a setup between jobs"));
    }
    let mut headers = draft.headers();
    headers.retain(|_| draft.is_headed);
    let in_order =
        Column::ALL.iter().filter_map(|column| headers.iter().find(|own| own.0 == *column));
    Ok((problem, in_order.map(|&(column, header)| (column, header.to_owned())).collect()))
}

fn explain(error: ProblemError, nodes: &Draft<'_>, times: &Times<'_>) -> Fault {
    const LINES_SHOWN: usize = 12;
    match error {
        ProblemError::RepeatedName { name, first, second } => {
            cells::repeated_name(nodes, &name, first.index(), second.index())
        }
        ProblemError::TooMuchTime => times.past_limit(fault!("the times add up to more than")),
        ProblemError::Loop { nodes: ref looped, .. } => {
            let line = |node: &NodeId| nodes.line(node.index());
            let lines: Vec<_> =
                looped.iter().take(LINES_SHOWN).map(|node| line(node).to_string()).collect();
            match looped.len() {
                2..=LINES_SHOWN => fault!(line(&looped[0]), "{error} (lines {})", lines.join(", ")),
                _ => fault!(line(&looped[0]), "{error}"),
            }
        }
        _ => error.into(),
    }
}
