//! The paper's samples, from which a search begins.

use heller::{Bias, Plan, Preference, Problem, Rule, Table};

use crate::Objective;

/// The samples together have about this many nodes, so they take some hundredths of a second.
const NODES: usize = 300_000;
const MOST: usize = 64;

/// Samples under the rules that do best: each preference that suits the objective once, as it leaves
/// little to chance, and then rule (b) alone. The first is usually the best on a large shop.
pub(crate) fn draw(
    problem: &Problem,
    objective: Objective,
    seed: u64,
) -> impl Iterator<Item = Table> {
    let preference = match objective {
        Objective::Makespan => Preference::MostWork,
        Objective::MaxLateness | Objective::TotalTardiness => Preference::Due,
    };
    let opening = [
        (Rule::EarliestStart, Some(preference)),
        (Rule::Active, Some(preference)),
        (Rule::EarliestStart, Some(Preference::Shortest)),
        (Rule::Fcfs, None),
    ];
    let plans = opening.into_iter().chain(std::iter::repeat((Rule::EarliestStart, None)));
    plans.zip(0..(NODES / problem.nodes().len()).clamp(1, MOST) as u64).map(
        move |(rules, sample)| {
            let mut plan = Plan::default().with_bias(Bias::ALWAYS);
            (plan.seed, (plan.rule, plan.prefer)) = (seed, rules);
            heller::schedule(problem, &plan, sample)
        },
    )
}
