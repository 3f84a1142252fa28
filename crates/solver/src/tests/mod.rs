//! Seeded property tests. The oracle tries every order and every choice with the paper's own steps.

mod parts;
mod searches;

use heller::{Operation, Problem, Scheduler, Stream, Time};

use crate::{Cost, Objective};

/// A problem with so many nodes. The bits of the seed say what it has: forks and joins, choices of
/// machine, releases, setups and zero times. Jobs return to machines, and some nodes are due.
fn problem(seed: u64, nodes: usize, unit: u64) -> Problem {
    let [forks, flexible, releases, setups, zeros] =
        [0, 1, 2, 3, 4].map(|bit| seed >> bit & 1 == 1);
    let mut random = Stream::new(seed, 0);
    let (jobs, machines) =
        (2 + random.below(nodes.isqrt() + 1), 1 + random.below(nodes.isqrt() + 1));
    let span = 6 * nodes / machines;
    let (mut shop, mut ids) = (Problem::builder(), Vec::new());
    let time = |random: &mut Stream, most: usize| Time::new(unit * random.below(most + 1) as u64);
    for node in 0..nodes {
        let [job, family] = [jobs, 3].map(|count| random.below(count).to_string());
        let choices: Vec<_> = (0..if flexible { 1 + random.below(2) } else { 1 })
            .map(|_| {
                let is_instant = zeros && random.below(3) == 0;
                let time =
                    if is_instant { Time::ZERO } else { time(&mut random, 8) + Time::new(unit) };
                (random.below(machines).to_string(), time)
            })
            .collect();
        let choices: Vec<_> = choices.iter().map(|(machine, time)| (&**machine, *time)).collect();
        let mut operation = Operation::new(&job, choices[0].0, choices[0].1);
        (operation.alternatives, operation.family) = (&choices[1..], &family);
        operation.due = (node == 0 || random.below(2) == 0).then(|| time(&mut random, span));
        operation.release = time(&mut random, if releases && node % 2 == 0 { span / 2 } else { 0 });
        operation.setup = time(&mut random, if setups { 9 } else { 0 });
        ids.push(shop.add(operation).unwrap());
    }
    if forks {
        for _ in 0..nodes {
            let [a, b] = [(); 2].map(|()| random.below(nodes));
            if a != b {
                shop.precede(ids[a.min(b)], ids[a.max(b)]).unwrap();
            }
        }
    } else {
        shop.chain_jobs();
    }
    shop.build().unwrap()
}

/// The least value of each objective, by enumeration.
fn optima(so_far: &Scheduler<'_>) -> Vec<Cost> {
    let problem = so_far.problem();
    let mut least = None::<Vec<Cost>>;
    for &node in so_far.ready() {
        for choice in problem.alternatives(node) {
            let mut next = so_far.clone();
            next.place_on(node, choice.machine).unwrap();
            let values = optima(&next);
            least = Some(least.map_or(values.clone(), |l| {
                l.iter().zip(values).map(|(&a, b)| a.min(b)).collect()
            }));
        }
    }
    least.unwrap_or_else(|| {
        Objective::ALL.iter().map(|o| o.value(problem, so_far.table())).collect()
    })
}

/// Small problems of every kind, each with every objective and its optimum.
fn solved(count: u64) -> impl Iterator<Item = (String, Problem, Objective, Cost)> {
    (0..count).flat_map(|seed| {
        let problem = problem(seed, 3 + (seed / 32 % 6) as usize, 1);
        let optima = Objective::ALL.iter().zip(optima(&Scheduler::new(&problem)));
        optima.map(move |(&objective, optimum)| {
            (format!("seed {seed}, {}", objective.name()), problem.clone(), objective, optimum)
        })
    })
}
