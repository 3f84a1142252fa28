//! The properties, over seeded damage to good files and over generated problems.

use heller::{Operation, Plan, Problem, Recipe, Shape, Time};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use sched704_formats::write_problem_text;

use crate::properties::{check_problem, check_round_trips, check_schedule};
use crate::util::{FIGURE_3, problem};

const PROBLEMS: &[&str] = &[
    FIGURE_3,
    "Job;Op;Machine;Time (h);due;family;setup\na;10;m;1,5;9;x;1\na;2;\"n\";2;;y;1\n",
    "instance a\n2 2\n0 3 1 2 -1 -1\n1 4 0 2\ninstance b\n1 1\n0 1\n",
    "Nb of jobs\n2 2 1 1\nTimes\n5 6\n7 8\nMachines\n1 2\n2 1\n",
    "Job,Phases\nJob_1,M7[8] -> M4[20]\nJob_2,M4[1]\n",
    r#"{"duration_matrix": [[5, 1], [4]], "machines_matrix": [[1, 0], [0]]}"#,
    r#"{"jobs": 1, "data": [{"job": 0, "operation": 0, "machine": 2, "duration": 1}]}"#,
    "2 3 1.5\n2 2 1 3 2 4 1 3 5\n1\n2 3 1 1 2\n",
    "3 2 2\n0 2\n1 2\n2 0 4 1 5\n1 0 2\n1 1 3\n",
    "2 3\n2 7 0 3 1 4\n0 5 1 6 2 2\n",
    "2 3\n21 14 -1\n33 18 25\n2 0 -1\n1 0 2\n",
    "4 1\n5\n0 0 2 2 3\n6 3 1 4\n9 4 1 4\n0 0 0\n",
    "Plan\nJob,M1,M2,Due\nJ1,8,-,30\nJ2,11,4,\nTotal,19,4\n",
    "Times\n,O1,O2\na,5,6\nb,7,8\nMachines\n,O1,O2\na,1,2\nb,2,1\n",
    "job,op,machine,time,lot\na,1,M1/M2,3/4,x\n\",1,M3,2,x\na,2,M1>M2,\"1,2\",y\n",
    "job,machine,time,idx,Machine.1,Time.1\na,m,1,1,n,2\nb,n,2,0,,\n",
    "job,machine,time,idx,Lot\na,m,1,1,x\na,n,2,0,x\na,m,1,1,y\na,n,2,0,y\n",
    r#"{"jobs": [{"id": "a", "tasks": [{"options": [{"machine": 1, "time": 2}, {"machine": 2, "time": 3}]}, [1, 4]]}]}"#,
    "[[[[3, 0], [7, 1]], [0, 2]], [[[9, 1]]]]",
];

const SCHEDULES: &[&str] = &[
    "0: 0-0-1 0-1-1 0-0-2\n1: 1-1-1 1-0-1\n",
    "M1: J1 -> J2 -> J1\nM2: J2 -> J1\n",
    "[[0, 1, 0], [1, 0]]",
    "1: op-1-1\n2: op-2-1 2-1-1\n",
    "job,machine,start\n1,1,0\n1,2,3\n2,2,0\n",
    "id,q5,q6\na b,1,0\nc,2,1.5\nd,1,0\n",
    "job,machine,start\nj,m,0\nj,m,1.5\nk,n,0\n",
    r#"{"results": [{"best": {"makespan": 2, "nodes": [{"id": "a b", "q5": 1}, {"id": "c", "q5": 2}, {"id": "d", "q5": 1}]}}]}"#,
];

fn damaged(files: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![4 => select(&b"0129,;.:-\"'\n\r\t []{}#e"[..]), 1 => any::<u8>()];
    let edits = prop::collection::vec((any::<Index>(), 0..3usize, prop::option::of(byte)), 0..4);
    (select(files), edits).prop_map(|(file, edits)| {
        let mut bytes = file.as_bytes().to_vec();
        for (at, removed, added) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), added);
        }
        bytes
    })
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1960),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(1200))]

    #[test]
    fn damaged_problems_are_refused_or_usable(bytes in damaged(PROBLEMS)) {
        check_problem(&bytes);
    }

    #[test]
    fn damaged_schedules_are_refused_or_whole(bytes in damaged(SCHEDULES)) {
        check_schedule(&bytes);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn generated_problems_read_back(shape in select(&[Shape::JobShop, Shape::FlowShop, Shape::Complex, Shape::Flexible][..]), jobs in 1..6usize, machines in 1..6usize, seed: u64) {
        let mut recipe = Recipe::new(shape, jobs, machines);
        (recipe.seed, recipe.side_conditions) = (seed, seed % 2 == 0);
        let made = recipe.generate().unwrap();
        check_round_trips(&made);
        let mut text = Vec::new();
        if write_problem_text(&made, &mut text).is_ok() {
            let schedule = |problem| heller::schedule(problem, &Plan::default(), seed % 100);
            let copy = problem(text);
            prop_assert_eq!(schedule(&copy), schedule(&made));
        }
    }

    #[test]
    fn names_like_formulas_and_markup_read_back(job in "['=+@<\"#a-]{1,4}", machine in "['=+@<\"#a-]{1,4}") {
        let mut shop = Problem::builder();
        for time in [1, 2] {
            shop.add(Operation::new(&job, &machine, Time::new(time))).unwrap();
        }
        shop.chain_jobs();
        check_round_trips(&shop.build().unwrap());
    }
}
