//! The paper's Appendix, and Giffler and Thompson's rule, checked by enumeration.

use std::collections::HashSet;

use heller::{
    Bias, Infeasible, NodeId, Plan, Problem, Recipe, Row, Rule, Scheduler, Shape, Table, Time,
};
use heller::{check, reference, verify};

fn small_problems() -> impl Iterator<Item = Problem> {
    (0..12).map(|seed| {
        let shape = [Shape::JobShop, Shape::FlowShop, Shape::Complex][seed % 3];
        let mut recipe = Recipe::new(shape, 2 + seed % 2, 3);
        (recipe.operations, recipe.times, recipe.seed) = (4 - 2 * (seed % 2), 0..=4, seed as u64);
        recipe.side_conditions = seed >= 9;
        recipe.generate().unwrap()
    })
}

/// Every table that the algorithm can reach, with `narrow` limiting step (ii).
fn generated(so_far: &Scheduler<'_>, narrow: Option<Rule>, tables: &mut HashSet<Table>) {
    let mut candidates = so_far.ready().to_vec();
    if candidates.is_empty() {
        tables.insert(so_far.table().clone());
    }
    narrow.inspect(|rule| rule.narrow(so_far, &mut candidates));
    for node in candidates {
        let mut next = so_far.clone();
        next.place(node).unwrap();
        generated(&next, narrow, tables);
    }
}

fn permutations(nodes: &[NodeId]) -> Vec<Vec<NodeId>> {
    let starting_with = |&first: &NodeId| {
        let rest: Vec<_> = nodes.iter().copied().filter(|&node| node != first).collect();
        permutations(&rest).into_iter().map(move |tail| [vec![first], tail].concat())
    };
    if nodes.is_empty() { vec![vec![]] } else { nodes.iter().flat_map(starting_with).collect() }
}

/// Every choice of an order for each machine, feasible or not.
fn all_orders(problem: &Problem) -> Vec<Vec<Vec<NodeId>>> {
    (0..problem.machine_count()).fold(vec![vec![]], |chosen, machine| {
        let nodes: Vec<_> =
            problem.ids().filter(|&node| problem.node(node).machine.index() == machine).collect();
        let extended = |order: Vec<_>| {
            chosen.iter().map(move |orders| [orders.clone(), vec![order.clone()]].concat())
        };
        permutations(&nodes).into_iter().flat_map(extended).collect()
    })
}

fn coverings(problem: &Problem, orders: &[Vec<NodeId>]) -> HashSet<(NodeId, NodeId)> {
    problem
        .arcs()
        .chain(orders.iter().flat_map(|order| order.windows(2).map(|pair| (pair[0], pair[1]))))
        .collect()
}

/// By transitive closure, which shares nothing with the algorithm.
fn has_loop(problem: &Problem, orders: &[Vec<NodeId>]) -> bool {
    let mut reaches = vec![0u32; problem.nodes().len()];
    for (from, to) in coverings(problem, orders) {
        reaches[from.index()] |= 1 << to.index();
    }
    for via in 0..reaches.len() {
        let onward = reaches[via];
        reaches.iter_mut().filter(|from| **from >> via & 1 == 1).for_each(|from| *from |= onward);
    }
    reaches.iter().enumerate().any(|(node, reached)| reached >> node & 1 == 1)
}

#[test]
fn all_feasible_schedules_can_be_generated_and_no_others() {
    let mut infeasible = 0;
    for problem in small_problems() {
        let mut tables = HashSet::new();
        generated(&Scheduler::new(&problem), None, &mut tables);
        let reached: HashSet<_> =
            tables.iter().map(|table| table.machine_orders(&problem)).collect();
        assert_eq!(reached.len(), tables.len(), "the orders decide the times");
        tables.iter().for_each(|table| verify(&problem, table).unwrap());

        for orders in all_orders(&problem) {
            assert_eq!(reached.contains(&orders), !has_loop(&problem, &orders));
            match check(&problem, &orders.concat()) {
                Ok(table) => {
                    assert!(tables.contains(&table) && table.machine_orders(&problem) == orders)
                }
                Err(Infeasible::Loop { nodes, .. }) => {
                    let (arcs, next) = (coverings(&problem, &orders), nodes.iter().cycle().skip(1));
                    assert!(nodes.iter().zip(next).all(|(&from, &to)| arcs.contains(&(from, to))));
                    infeasible += 1;
                }
                Err(other) => panic!("{other}"),
            }
        }
    }
    assert!(infeasible > 100);
}

/// Whether some node could start sooner in a gap on its machine, with nothing else moved.
fn can_shift_left(problem: &Problem, table: &Table) -> bool {
    let mut arrivals: Vec<_> = problem.nodes().iter().map(|node| node.release).collect();
    for (earlier, later) in problem.arcs() {
        arrivals[later.index()] = arrivals[later.index()].max(table.row(earlier).q7);
    }
    table.machine_orders(problem).iter().any(|order| {
        let gap_opens =
            |gap: usize| order[..gap].last().map_or(Time::ZERO, |&node| table.row(node).q7);
        order.iter().enumerate().any(|(place, &node)| {
            (0..place).any(|gap| {
                let start = arrivals[node.index()].max(gap_opens(gap));
                start < table.row(node).q6
                    && start + problem.node(node).time <= table.row(order[gap]).q6
            })
        })
    })
}

#[test]
fn the_active_rule_gives_just_the_schedules_that_cannot_shift_left() {
    for seed in 0..10 {
        let mut recipe = Recipe::new([Shape::JobShop, Shape::Complex][seed % 2], 3, 3);
        (recipe.times, recipe.seed) = (1..=5, seed as u64);
        let problem = recipe.generate().unwrap();
        let (mut all, mut active) = (HashSet::new(), HashSet::new());
        generated(&Scheduler::new(&problem), None, &mut all);
        generated(&Scheduler::new(&problem), Some(Rule::Active), &mut active);
        assert!(active.len() < all.len());
        all.retain(|table| !can_shift_left(&problem, table));
        assert_eq!(active, all);
    }
}

fn active() -> Plan {
    let mut plan = Plan::default().with_bias(Bias::ALWAYS);
    plan.rule = Rule::Active;
    plan
}

#[test]
fn no_node_of_a_sampled_active_schedule_can_shift_left() {
    for seed in 0..30 {
        let mut recipe =
            Recipe::new([Shape::JobShop, Shape::FlowShop, Shape::Complex][seed % 3], 6, 6);
        (recipe.times, recipe.seed) = (seed as u32 % 2..=6, seed as u64);
        let problem = recipe.generate().unwrap();
        for sample in 0..100 {
            assert!(
                !can_shift_left(&problem, &reference::schedule(&problem, &active(), sample)),
                "{seed} {sample}"
            );
        }
    }
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn the_active_rule_finds_the_optimum_of_the_corpus_ft06() {
    let folder =
        std::env::var("SCHED704_CORPUS").expect("SCHED704_CORPUS names the folder of instances");
    let text = std::fs::read_to_string(format!("{folder}/ft06.txt")).unwrap();
    let mut builder = Problem::builder();
    for (job, line) in text.lines().filter(|line| !line.starts_with('#')).skip(1).enumerate() {
        for pair in line.split_whitespace().collect::<Vec<_>>().chunks(2) {
            let time = Time::new(pair[1].parse().unwrap());
            builder.add(heller::Operation::new(&job.to_string(), pair[0], time)).unwrap();
        }
    }
    builder.chain_jobs();
    let problem = builder.build().unwrap();

    let best = heller::Sampler::new(&problem, &active()).sample(0..2_000_000).best().unwrap();
    assert_eq!(reference::schedule(&problem, &active(), best.sample).makespan(), Time::new(55));
    for sample in (0..2_000_000).step_by(50).chain([best.sample]) {
        assert!(!can_shift_left(&problem, &reference::schedule(&problem, &active(), sample)));
    }
}

#[test]
fn the_checker_of_formula_2_1_refuses_any_altered_cell() {
    let problem = Recipe::new(Shape::Complex, 3, 3).generate().unwrap();
    let table = reference::schedule(&problem, &Plan::default(), 0);
    let alterations: [fn(&mut Row); 4] = [
        |row| row.q3 = 0,
        |row| row.q5 += 1,
        |row| row.q7 = row.q7 + Time::new(1),
        |row| (row.q6, row.q7) = (row.q6 + Time::new(1), row.q7 + Time::new(1)),
    ];
    for node in problem.ids() {
        for alter in alterations {
            let mut rows = table.rows().to_vec();
            alter(&mut rows[node.index()]);
            assert!(verify(&problem, &rows.into_iter().collect()).is_err());
        }
    }
}

#[test]
fn the_critical_path_runs_unbroken_to_the_schedule_time() {
    for problem in small_problems() {
        let table = reference::schedule(&problem, &Plan::default(), 0);
        let (path, arcs) =
            (table.critical_path(&problem), coverings(&problem, &table.machine_orders(&problem)));
        assert_eq!(table.row(path[0]).q6, problem.node(path[0]).release);
        assert_eq!(table.row(path[path.len() - 1]).q7, table.makespan());
        for pair in path.windows(2) {
            assert!(
                arcs.contains(&(pair[0], pair[1]))
                    && table.row(pair[0]).q7 == table.row(pair[1]).q6
            );
        }
    }
}
