//! The fast engine behind `run` is the stepping CPU, only sooner.

use ibm704::{Address, CoreSize, Image, Machine, Stop};
use proptest::prelude::*;

use crate::common::seeded;
use crate::properties;
use crate::util::{machine, machine_of, word};

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn running_equals_stepping_on_self_modifying_programs(seed: [u8; 16]) {
        properties::running_equals_stepping(&seed);
    }
}

/// Runs to a halt, checking the outcome against stepping.
fn run_both_ways(mut machine: Machine) -> Machine {
    let mut stepped = machine.clone();
    let stop = machine.run(100_000);
    assert!(stop.is_halt(), "{stop}");
    assert_eq!(Some(stop), (0..100_000).find_map(|_| stepped.step()));
    assert_eq!(machine, stepped);
    machine
}

fn mix() -> Machine {
    let mut machine = Machine::default();
    machine.load(&Image::from_oct(include_bytes!("../data/mix.oct")).unwrap()).unwrap();
    machine
}

#[test]
fn the_speed_loop_ends_as_it_does_on_other_simulators() {
    let mut machine = mix();
    assert_eq!(machine.run(u64::MAX).to_string(), "halted at 00126 on HPR");
    assert_eq!(machine.instructions(), 110_000_502);
    // Two cycles each, but for an MPY of 20 and four ANAs of 3 in each of 2,500,000 rounds.
    assert_eq!(machine.cycles(), 2 * 110_000_502 + 2_500_000 * (18 + 4));
    assert_eq!(machine.ac().to_string(), "+0340335426016");
    assert_eq!(machine.mq(), word("317123553347"));
    assert_eq!([1, 2, 4].map(|tag| machine.index(tag)), [1, 1, 1]);
    let results = [0o202, 0o205, 0o206, 0o210].map(|at| machine.read(Address::new(at)));
    assert_eq!(results, ["317123553347", "002002403745", "002446737303", "340335426016"].map(word));
}

#[test]
fn a_run_is_exactly_as_long_as_its_limit() {
    let (mut running, mut stepping) = (mix(), mix());
    for limit in (0..300).chain(2040..2060) {
        let stop = running.run(limit);
        (0..limit).for_each(|_| assert_eq!(stepping.step(), None));
        assert_eq!(stop, Stop::Limit { at: stepping.pc() });
        assert_eq!(running, stepping);
    }
}

#[test]
fn a_store_into_the_very_next_word_takes_effect() {
    let machine = run_both_ways(machine(&["CLA 104", "STO 102", "ADD 104", "HPR", "CLS 105", "7"]));
    assert_eq!(machine.ac().value(), -7);
}

#[test]
fn an_instruction_can_be_rewritten_on_every_turn() {
    let code = [
        "LXA 112,1", // 100
        "CLA 113",   // 101
        "ADD 114",   // 102 takes the words of the table in turn
        "STO 113",   // 103
        "CLA 102",   // 104
        "ADD 114",   // 105
        "STO 102",   // 106
        "TIX 101,1,1",
        "CLA 113",
        "HPR",
        "10", // 112 turns
        "0",  // 113 sum
    ];
    let table = ["1", "2", "3", "4", "5", "6", "7", "10", "777"];
    assert_eq!(run_both_ways(machine(&[&code[..], &table].concat())).ac().value(), 36);
}

#[test]
fn a_decrement_stored_into_a_type_b_instruction_changes_its_operation() {
    let machine = run_both_ways(machine(&[
        "LXA 111,1",   // 100
        "CLA 112",     // 101
        "ADD 111",     // 102 is SUB on the second turn
        "STO 112",     // 103
        "CLA 110",     // 104
        "STD 102",     // 105
        "TIX 101,1,1", // 106
        "HPR",
        "SUB",
        "2",   // 111
        "100", // 112
    ]));
    assert_eq!(machine.read(Address::new(0o112)).value(), 0o100);
}

#[test]
fn an_address_stored_into_a_txi_to_the_next_word_makes_it_leave() {
    let program = ["TXI 101,1,1", "CLA 104", "STA 100", "TRA 100", "HPR 104"];
    assert_eq!(run_both_ways(machine(&program)).index(1), 2);
}

#[test]
fn control_runs_off_the_end_of_any_core_into_location_zero() {
    for size in CoreSize::ALL {
        let mut machine = machine_of(size, &["TRA 77776", "1"]);
        for (at, text) in [(0o77776, "ADD 101"), (0o77777, "ADD 101"), (0, "ADD 101"), (1, "HPR")] {
            machine.write(Address::new(at), word(text));
        }
        assert_eq!(run_both_ways(machine).ac().value(), 3, "{size}");
    }
}

#[test]
fn a_word_written_between_runs_is_the_one_that_runs() {
    let mut machine = machine(&["CLA 104", "ADD 104", "STO 105", "HTR 100", "5"]);
    machine.run(100);
    assert_eq!(machine.ac().value(), 10);
    machine.write(Address::new(0o101), word("SUB 105"));
    machine.run(100);
    assert_eq!(machine.ac().value(), -5);
}
