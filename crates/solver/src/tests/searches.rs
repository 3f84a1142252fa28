//! Whole searches, through the public interface.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use heller::stats::Bounds;
use heller::{Operation, Plan, Problem, Recipe, Scale, Scheduler, Shape, Stream, Time};

use super::{optima, problem, solved};
use crate::{Cost, Ending, Error, Objective, Search, Solution};

fn assert_consistent(problem: &Problem, solution: &Solution) {
    heller::verify(problem, &solution.table).unwrap();
    let Solution { value, sampled, lower_bound, ref records, moves, .. } = *solution;
    assert_eq!(value, solution.objective.value(problem, &solution.table));
    assert!(lower_bound <= value);
    assert_eq!([records[0].value, records[records.len() - 1].value], [sampled, value]);
    assert!(
        records.is_sorted_by(|a, b| a.moves <= b.moves && b.moves <= moves && a.value > b.value)
    );
}

#[test]
fn small_problems_of_every_kind_are_solved_and_proved() {
    for (case, problem, objective, optimum) in solved(384) {
        let solution = Search::new(&problem).objective(objective).run().unwrap();
        assert_consistent(&problem, &solution);
        assert_eq!([solution.value, solution.lower_bound], [optimum; 2], "{case}");
        assert_eq!(solution.ending, Ending::Proved, "{case}");
    }
}

#[test]
fn a_limit_on_moves_gives_one_solution_on_any_threads() {
    for (seed, nodes) in (0..32).map(|seed| (seed, 60)).chain([(0, 3000), (11, 3000)]) {
        let problem = problem(seed, nodes, 1);
        let search =
            Search::new(&problem).objective(Objective::ALL[seed as usize % 3]).moves(Some(3000));
        let [one, two] =
            [1, 2].map(|n| search.clone().threads(NonZeroUsize::new(n)).run().unwrap());
        assert_consistent(&problem, &one);
        assert!(one.moves <= 3000);
        assert_eq!(one, two, "seed {seed}");
    }
}

#[test]
fn a_start_is_never_made_worse() {
    let problem = Recipe::new(Shape::JobShop, 10, 10).generate().unwrap();
    let good = Search::new(&problem).moves(Some(20_000)).run().unwrap();
    assert!(good.value < good.sampled);
    for moves in [0, 1, 500] {
        let again = Search::new(&problem).seed(7).start(Some(&good.table)).moves(Some(moves));
        let again = again.run().unwrap();
        assert!(again.sampled == good.value && again.value <= good.value);
    }
    let poor = heller::schedule(&problem, &Plan::default(), 0);
    let alone = Search::new(&problem).start(Some(&poor)).reversals_only().moves(Some(0));
    assert_eq!(alone.run().unwrap().table, poor);
}

#[test]
fn times_near_the_limit_do_not_overflow() {
    for seed in 0..32 {
        let problem = problem(seed, 5, (1 << 56) - 1);
        for (&objective, optimum) in Objective::ALL.iter().zip(optima(&Scheduler::new(&problem))) {
            let solution =
                Search::new(&problem).objective(objective).moves(Some(300)).run().unwrap();
            assert_consistent(&problem, &solution);
            assert!(solution.lower_bound <= optimum, "seed {seed}");
        }
    }
}

#[test]
fn a_shop_with_no_slack_is_solved_by_aiming_at_the_bound() {
    // Each job goes through the machines in turn, in slots of differing lengths that leave no gap.
    let (mut shop, mut random) = (Problem::builder(), Stream::new(1, 1));
    let (mut machines, mut total) = (Vec::from_iter(0..30), Time::ZERO);
    for _ in 0..30 {
        let time = Time::new(1 + random.below(99) as u64);
        total = total + time;
        (1..30).for_each(|last| machines.swap(last, random.below(last + 1)));
        for (job, machine) in machines.iter().enumerate() {
            shop.add(Operation::new(&job.to_string(), &machine.to_string(), time)).unwrap();
        }
    }
    shop.chain_jobs();
    let problem = shop.build().unwrap();
    let solution = Search::new(&problem).moves(Some(0)).run().unwrap();
    assert_eq!((solution.table.makespan(), solution.is_optimal()), (total, true));
}

#[test]
fn a_raised_flag_gives_the_first_sample() {
    let (problem, flag) = (problem(0, 200, 1), AtomicBool::new(true));
    let solution =
        Search::new(&problem).objective(Objective::TotalTardiness).stop(&flag).run().unwrap();
    assert_consistent(&problem, &solution);
    assert_eq!((solution.ending, solution.moves), (Ending::Stopped, 0));
}

#[test]
fn lateness_needs_due_times_and_a_start_must_be_finished() {
    let problem = Recipe::new(Shape::JobShop, 3, 3).generate().unwrap();
    assert_eq!(
        Search::new(&problem).objective(Objective::MaxLateness).run(),
        Err(Error::NoDueTimes)
    );
    let unfinished = Scheduler::new(&problem).table().clone();
    assert!(matches!(Search::new(&problem).start(Some(&unfinished)).run(), Err(Error::Start(_))));
}

#[test]
fn the_quick_bound_counts_heads_tails_setups_and_groups() {
    let bound = |operations: &[Operation<'_>]| {
        let mut shop = Problem::builder();
        operations.iter().for_each(|&operation| _ = shop.add(operation).unwrap());
        shop.chain_jobs();
        Bounds::of(&shop.build().unwrap()).lower().ticks()
    };
    let on = |job, machine, time| Operation::new(job, machine, Time::new(time));
    // The saw cannot begin before 2, has 10 to do, and at least 3 must follow.
    let saw = [
        ("a", "p", 2),
        ("a", "saw", 5),
        ("a", "q", 4),
        ("b", "r", 3),
        ("b", "saw", 5),
        ("b", "s", 3),
    ];
    assert_eq!(bound(&saw.map(|(job, machine, time)| on(job, machine, time))), 15);

    // Of three families one can go first, at best the one with the longest setup.
    let families = [("a", 1), ("b", 2), ("c", 9)].map(|(job, setup)| {
        let mut operation = on(job, "saw", 10);
        (operation.family, operation.setup) = (job, Time::new(setup));
        operation
    });
    assert_eq!(bound(&families), 33);

    // Six nodes share two saws, however idle the lathe. If one saw is half as fast it takes two.
    for (time, least) in [(10, 30), (20, 40)] {
        let other = [("old saw", Time::new(time))];
        let mut nodes = Vec::from(["a", "b", "c", "d", "e", "f"].map(|job| on(job, "saw", 10)));
        nodes.iter_mut().for_each(|node| node.alternatives = &other);
        nodes.push(on("g", "lathe", 1));
        assert_eq!(bound(&nodes), least);
    }
}

#[test]
fn costs_show_exactly() {
    let show = |ticks| Cost::new(ticks).show(Scale::new(2).unwrap()).to_string();
    assert_eq!([0, 700, -5, -1250].map(show), ["0", "7", "-0.05", "-12.5"]);
    assert_eq!(show(10i128.pow(22) + 1), "100000000000000000000.01");
}

#[test]
#[ignore = "needs SCHED704_CORPUS"]
fn corpus_bounds_are_jacksons_and_ft06_is_proved() {
    let read = |name: &str| {
        let folder = std::env::var("SCHED704_CORPUS").unwrap();
        let text = std::fs::read_to_string(format!("{folder}/{name}.txt")).unwrap();
        let mut shop = Problem::builder();
        for (job, line) in text.lines().filter(|line| !line.starts_with('#')).skip(1).enumerate() {
            for pair in Vec::from_iter(line.split_whitespace()).chunks(2) {
                let time = Time::new(pair[1].parse().unwrap());
                shop.add(Operation::new(&job.to_string(), pair[0], time)).unwrap();
            }
        }
        shop.chain_jobs();
        shop.build().unwrap()
    };
    let bounds = ["ft10", "ta01", "abz7"].map(|name| Bounds::of(&read(name)).lower().ticks());
    assert_eq!(bounds, [808, 1168, 650]);
    let solution = Search::new(&read("ft06")).run().unwrap();
    assert_eq!((solution.table.makespan().ticks(), solution.is_optimal()), (55, true));
}
