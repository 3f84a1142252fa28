//! Bounds from the load on groups of machines.

use std::collections::BTreeMap;

use super::Task;
use crate::{NodeId, Problem};

/// Each of the two searches here looks at about this many choices, which takes milliseconds.
const WORK: usize = 1_000_000;

/// The greatest bound from a group among which nodes choose, or from all the machines together.
pub(super) fn bound(problem: &Problem, tasks: &[Task]) -> Option<i128> {
    if !problem.is_flexible() {
        return None;
    }
    let machines = |id: NodeId| problem.alternatives(id).map(|choice| choice.machine.index());
    let (mut loads, mut choices) = (BTreeMap::new(), 1);
    for task in tasks {
        let mut group: Vec<_> = machines(task.id).collect();
        group.sort_unstable();
        choices += group.len();
        *loads.entry(group).or_insert(0) += i128::from(task.time);
    }
    let mut groups: Vec<_> = loads.into_iter().filter(|(group, _)| group.len() > 1).collect();
    groups.sort_by_key(|(group, load)| -load / group.len() as i128);
    let everything = (0..problem.machine_count()).collect();
    let groups = [everything].into_iter().chain(groups.into_iter().map(|(group, _)| group));
    let confined = |group: Vec<usize>| {
        let is_within = |task: &&Task| machines(task.id).all(|m| group.binary_search(&m).is_ok());
        shared_out(problem, &Vec::from_iter(tasks.iter().filter(is_within).copied()), group.len())
    };
    let rounds = (WORK / choices).clamp(2, 200);
    groups.take(rounds).map(confined).fold(weighted(problem, tasks, rounds), Option::max)
}

/// The bound if tasks are shared evenly among this many machines. Each machine
/// that is used waits for a head and leaves a tail, and all families but its first need a setup.
pub(super) fn shared_out(problem: &Problem, tasks: &[Task], machines: usize) -> Option<i128> {
    let mut setups = BTreeMap::new();
    for node in tasks.iter().map(|task| problem.node(task.id)) {
        setups.entry(node.family).and_modify(|s| *s = node.setup.min(*s)).or_insert(node.setup);
    }
    let mut setups: Vec<_> = setups.values().map(|setup| i128::from(setup.ticks())).collect();
    let [mut heads, mut tails] = [|task: &Task| task.head, |task: &Task| task.tail]
        .map(|of| Vec::from_iter(tasks.iter().map(of)));
    setups.sort_unstable();
    heads.sort_unstable();
    tails.sort_unstable();
    let mut total: i128 =
        tasks.iter().map(|task| task.time.into()).chain(setups.iter().copied()).sum();
    let with_one_more = |(used, (head, tail)): (i128, (i64, i64))| {
        total += i128::from(head) + i128::from(tail) - setups.pop().unwrap_or(0);
        (total + used - 1).div_euclid(used)
    };
    (1..=machines as i128).zip(heads.into_iter().zip(tails)).map(with_one_more).min()
}

/// For any weights, the busiest machine has at least the weighted mean of the loads, which is least
/// when each node takes its cheapest choice. Raising the weights of busy machines tightens that.
fn weighted(problem: &Problem, tasks: &[Task], rounds: usize) -> Option<i128> {
    const UNIT: i128 = 1 << 24;
    let least = |of: fn(&Task) -> i64| tasks.iter().map(of).min().map(i128::from);
    let around = least(|task| task.head)? + least(|task| task.tail)?;
    let (mut weights, mut bound) = (vec![UNIT; problem.machine_count()], 0);
    for round in 0..rounds as i128 {
        let mut loads = vec![0; weights.len()];
        for task in tasks {
            let choices = (problem.alternatives(task.id))
                .map(|choice| (choice.machine.index(), i128::from(choice.time.ticks())));
            let (machine, time) = choices.min_by_key(|&(machine, time)| weights[machine] * time)?;
            loads[machine] += time;
        }
        let total: i128 = weights.iter().sum();
        let cost: i128 = weights.iter().zip(&loads).map(|(weight, load)| weight * load).sum();
        let mean = ((cost + total - 1) / total).max(1);
        bound = bound.max((cost + total - 1) / total);
        for (weight, load) in weights.iter_mut().zip(loads) {
            let step = *weight * (load - mean).min(mean) / (mean * (2 + round / 8));
            *weight = ((*weight + step) * UNIT * problem.machine_count() as i128 / total).max(1);
        }
    }
    Some(around + bound)
}
