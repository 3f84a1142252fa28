//! Each part of the search alone, so that one cannot hide another's fault.

use std::sync::atomic::AtomicBool;

use heller::{Plan, Problem, Stream};

use super::{problem, solved};
use crate::improve::{Allowance, improve};
use crate::schedule::{Move, Schedule, Sequence};
use crate::shop::{NO_PATH, Shop, Ticks};
use crate::{Objective, moves, pool, proof, window};

static NEVER: AtomicBool = AtomicBool::new(false);

fn sample(problem: &Problem, number: u64) -> Sequence {
    Sequence::of(problem, &heller::schedule(problem, &Plan::default(), number))
}

/// The objective's value, from the table that the paper's steps make.
fn value(problem: &Problem, objective: Objective, sequence: &Sequence) -> Ticks {
    objective.value(problem, &sequence.table(problem)).ticks() as Ticks
}

impl moves::Judge for Vec<(Move, Ticks)> {
    fn limit(&self) -> Ticks {
        Ticks::MAX
    }

    fn consider(&mut self, step: Move, estimate: Ticks) {
        self.push((step, estimate));
    }
}

fn allowance(moves: u64) -> Allowance<'static> {
    Allowance { moves, bound: NO_PATH, halt: &NEVER }
}

#[test]
fn any_move_is_refused_just_if_it_makes_a_loop_and_leaves_the_lengths_right() {
    for seed in 0..96 {
        let (problem, objective) = (problem(seed, 14, 1), Objective::ALL[seed as usize / 32]);
        let (shop, mut random) = (Shop::new(&problem, objective), Stream::new(seed, 1));
        let mut schedule = Schedule::new(&shop, sample(&problem, 0));
        for _ in 0..60 {
            let node = random.below(14) as u32;
            let choice = random.below(shop.choices[node as usize].len());
            let machine = shop.machine_slot(shop.choices[node as usize][choice].machine);
            let mut others = schedule.sequence.order.clone();
            others.retain(|&other| other != node);
            let mut places = vec![(0, machine)];
            places.extend(
                (1..).zip(others.clone()).filter(|&(_, n)| schedule.machine_slot(n) == machine),
            );
            let (place, behind) = places[random.below(places.len())];
            others.insert(place, node);
            let assigned = |&other: &u32| {
                let slot = if other == node { machine } else { schedule.machine_slot(other) };
                (heller::NodeId::new(other as usize), heller::MachineId::new(slot as usize - 14))
            };
            let expected =
                heller::check_assigned(&problem, &Vec::from_iter(others.iter().map(assigned)));

            let changed = schedule.make(Move { node, choice: choice as u32, behind });
            assert_eq!(changed.is_some(), expected.is_ok(), "seed {seed}");
            if let (Some(changed), Ok(table)) = (changed, expected) {
                schedule.measure(changed);
                assert_eq!(schedule.sequence.table(&problem), table, "seed {seed}");
                assert_eq!(i128::from(schedule.cost()), objective.value(&problem, &table).ticks());
                let afresh = Schedule::new(&shop, schedule.sequence.clone());
                assert!(
                    (0..14).all(|node| schedule[node].length == afresh[node].length),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn a_move_along_a_machine_is_estimated_by_the_longest_path_through_the_nodes_that_it_reorders() {
    let mut offered = 0;
    // With one choice a node and no setups.
    for seed in (0..256).filter(|seed| seed & 0b1010 == 0) {
        let problem = problem(seed, 40, 1);
        let shop = Shop::new(&problem, Objective::Makespan);
        let (schedule, mut path) = (Schedule::new(&shop, sample(&problem, 0)), Vec::new());
        let (end, _) = schedule.ends().max_by_key(|&(_, length)| length).unwrap();
        schedule.trace(end, &mut Stream::new(seed, 1), &mut path);
        let mut all = Vec::new();
        moves::of_path(&schedule, &path, &mut all);
        for (step, estimate) in all {
            let mut moved = Schedule::new(&shop, schedule.sequence.clone());
            moved.make(step).expect("no move that is offered makes a loop");
            let on_machine = |of: &Schedule<'_>| {
                let is_on_it = |&&node: &&u32| of.machine_slot(node) == of.machine_slot(step.node);
                Vec::from_iter(of.sequence.order.iter().filter(is_on_it).copied())
            };
            let mut run = on_machine(&moved);
            let mut before = on_machine(&schedule).into_iter();
            run.retain(|&node| Some(node) != before.next());
            let (mut finish, mut longest) = (moved[moved[run[0]].beside[0]].length[0], NO_PATH);
            for &node in &run {
                finish = finish.max(schedule.linked::<0>(node)) + schedule[node].time;
                longest = longest.max(finish + schedule.linked::<1>(node));
            }
            let beyond = moved[moved[run[run.len() - 1]].beside[1]].length[1];
            assert_eq!(estimate, longest.max(finish + beyond), "seed {seed}, {step:?}");
            offered += 1;
        }
    }
    assert!(offered > 200, "only {offered} moves were offered");
}

#[test]
fn a_proof_alone_finds_the_optimum_and_never_passes_it() {
    for (case, problem, objective, optimum) in solved(384) {
        let (shop, start) = (Shop::new(&problem, objective), sample(&problem, 0));
        let [bound, optimum] =
            [objective.quick_bound(&problem), optimum].map(|c| c.ticks() as Ticks);
        assert!(bound <= optimum, "{case}");
        let gap = [bound - 20, value(&problem, objective, &start)];
        for work in [0, 100, 1000, 10_000_000] {
            let proof = proof::narrow_gap(&shop, &start, gap, work, &NEVER);
            let best = proof.better.map_or(gap[1], |(best, _)| value(&problem, objective, &best));
            assert!(proof.bound <= optimum, "{case}");
            assert!(work < 10_000_000 || [proof.bound, best] == [optimum; 2], "{case}");

            let aimed = proof::aim_at_bound(&shop, &start, [optimum, Ticks::MAX], work, &NEVER);
            let (sequence, cost) = aimed.better.expect("any schedule is better than none");
            assert_eq!(
                (aimed.bound, cost),
                (optimum, value(&problem, objective, &sequence)),
                "{case}"
            );
        }
    }
}

#[test]
fn moves_alone_nearly_always_reach_the_optimum() {
    let missed = solved(192).filter(|(_, problem, objective, optimum)| {
        let shop = Shop::new(problem, *objective);
        let start = Schedule::new(&shop, sample(problem, 0));
        let found = improve(start, allowance(500), &mut Stream::new(1, 1));
        i128::from(found.cost) > optimum.ticks()
    });
    let missed: Vec<_> = missed.map(|(case, ..)| case).collect();
    assert!(missed.len() < 30, "{} of 576: {missed:?}", missed.len());
}

#[test]
fn a_schedule_between_two_keeps_what_they_agree_on() {
    for seed in 0..64 {
        let problem = problem(seed, 30, 1);
        let parents = [0, 1].map(|number| sample(&problem, number));
        let between = pool::between(&parents[0], &parents[1], &mut Stream::new(seed, 2));
        let place = |of: &Sequence, node| of.order.iter().position(|&other| other == node);
        for (a, b) in (0..30).flat_map(|a| (0..30).map(move |b| (a, b))) {
            let precedes = |of| place(of, a) < place(of, b);
            assert!(precedes(&between) || !parents.iter().all(precedes), "seed {seed}");
        }
        assert!(parents.iter().all(|parent| parent.order != between.order), "seed {seed}");
    }
}

#[test]
fn a_sweep_of_windows_improves_a_random_schedule_and_reports_its_true_cost() {
    for seed in 0..64 {
        let (problem, objective) = (problem(seed, 300, 1), Objective::ALL[seed as usize / 32]);
        let (shop, start) = (Shop::new(&problem, objective), sample(&problem, 0));
        let before = value(&problem, objective, &start);
        let found =
            window::sweep(Schedule::new(&shop, start), 60, allowance(500), &mut Stream::new(1, 1));
        assert_eq!(found.cost, value(&problem, objective, &found.sequence), "seed {seed}");
        let is_at_bound = i128::from(before) == objective.quick_bound(&problem).ticks();
        assert!(found.moves <= 500 && (found.cost < before || is_at_bound), "seed {seed}");
    }
}
