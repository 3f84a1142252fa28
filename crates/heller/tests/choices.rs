//! A choice of machines, on shops small enough to schedule by hand.

use std::num::NonZeroUsize;

use heller::{
    Infeasible, MachineId, NodeId, Operation, Problem, ProblemError, Rule, Scheduler, Table, Time,
    check_assigned, verify,
};

/// Each node as its job, which is also its family, and its choices. Every setup is 3.
fn shop(nodes: &[(&str, &[(&str, u64)])]) -> Problem {
    let mut builder = Problem::builder();
    for &(job, choices) in nodes {
        let choices: Vec<_> = choices.iter().map(|&(name, time)| (name, Time::new(time))).collect();
        let mut operation = Operation::new(job, choices[0].0, choices[0].1);
        (operation.alternatives, operation.family) = (&choices[1..], job);
        operation.setup = Time::new(3);
        builder.add(operation).unwrap();
    }
    builder.chain_jobs();
    builder.build().unwrap()
}

fn three_jobs() -> Problem {
    shop(&[
        ("a", &[("x", 4), ("y", 4)]),
        ("b", &[("x", 1), ("y", 7), ("x", 2)]),
        ("b", &[("y", 2)]),
        ("c", &[("z", 9), ("x", 1)]),
    ])
}

/// Each node's name, machine, start and finish.
fn show(problem: &Problem, table: &Table) -> Vec<String> {
    verify(problem, table).unwrap();
    let line = |node| {
        let (machine, row) = (table.assignment(problem, node).machine, table.row(node));
        let (name, machine) = (&problem.node(node).name, problem.machine_name(machine));
        format!("{name} {machine} {}-{}", row.q6.ticks(), row.q7.ticks())
    };
    problem.ids().map(line).collect()
}

fn in_input_order(problem: &Problem) -> Vec<String> {
    let first = |so_far: &Scheduler<'_>| *so_far.ready().iter().min().unwrap();
    show(problem, &Scheduler::new(problem).finish(first).unwrap())
}

#[test]
fn a_node_takes_the_machine_on_which_it_finishes_first() {
    // a ties and takes x. On x, b would end at 5 but for its setup, and c ends at 8 in spite of its.
    let expected = ["op-a-1 x 0-4", "op-b-1 y 0-7", "y-b-1 y 7-9", "op-c-1 x 4-8"];
    assert_eq!(in_input_order(&three_jobs()), expected);
    assert_eq!(three_jobs().horizon(), Time::new(4 + 7 + 2 + 9 + 4 * 3));
}

#[test]
fn rules_read_a_node_on_each_of_its_machines() {
    let problem = three_jobs();
    let candidates = |rule: Rule| {
        let so_far = Scheduler::new(&problem);
        let mut nodes = so_far.ready().to_vec();
        rule.narrow(&so_far, &mut nodes);
        nodes.iter().map(|node| node.index()).collect::<Vec<_>>()
    };
    assert_eq!(candidates(Rule::Fcfs), [0, 1, 3]);
    assert_eq!(candidates(Rule::EarliestStart), [0, 0, 1, 1, 3, 3]);
    assert_eq!(candidates(Rule::Active), [0, 1, 3]);
}

#[test]
fn a_schedule_is_checked_on_the_machines_that_it_names() {
    let problem = three_jobs();
    let on = |machines: [usize; 4]| {
        check_assigned(
            &problem,
            &problem.ids().zip(machines.map(MachineId::new)).collect::<Vec<_>>(),
        )
    };
    let expected = ["op-a-1 y 0-4", "op-b-1 x 0-1", "y-b-1 y 4-9", "op-c-1 z 0-9"];
    assert_eq!(show(&problem, &on([1, 0, 1, 2]).unwrap()), expected);
    let refusal = on([2, 0, 1, 2]).unwrap_err();
    assert!(matches!(refusal, Infeasible::WrongMachine { .. }));
    assert_eq!(refusal.to_string(), "node `op-a-1` cannot run on machine `z`, only on x or y");
    assert!(Scheduler::new(&problem).place_on(NodeId::new(0), MachineId::new(2)).is_err());
}

#[test]
fn a_second_saw_shortens_the_schedule_and_renames_nothing() {
    let problem = shop(&[("a", &[("saw", 5)]), ("b", &[("saw", 5)]), ("c", &[("saw#2", 1)])]);
    let saws =
        |count| problem.with_copies(&[(MachineId::new(0), NonZeroUsize::new(count).unwrap())]);
    assert_eq!(saws(1).as_ref(), Ok(&problem));
    assert_eq!(
        in_input_order(&saws(2).unwrap()),
        ["saw-a-1 saw 0-5", "saw-b-1 saw#3 0-5", "saw#2-c-1 saw#2 0-1"]
    );
    assert_eq!(saws(usize::MAX), Err(ProblemError::TooManyAlternatives));
}
