//! The cycle rules of docs/machine.md.

use ibm704::{Address, Indicator, Machine, Word};

use crate::util::{machine, word};

/// The cycles for one instruction, whose operand, if it has one, is at 101.
fn cycles_with(instruction: &str, ac: &str, y: &str, prepare: impl Fn(&mut Machine)) -> u64 {
    let mut stepping = machine(&[instruction, y]);
    stepping.set_ac(word(ac).into());
    prepare(&mut stepping);
    stepping.step();
    stepping.cycles()
}

fn cycles(instruction: &str, ac: &str, y: &str) -> u64 {
    cycles_with(instruction, ac, y, |_| {})
}

#[test]
fn most_instructions_take_two_cycles_indexed_or_not() {
    let names = "CLA CLS CAL ADD ADM SUB SBM ACL LDQ STQ SLQ STO STZ SLW STP STD STA ORA ORS NOP \
                 HTR HPR TRA TTR TZE TNZ TPL TMI TOV TNO TQP TQO TLQ TSX TXI TIX TNX TXH TXL LXA \
                 LXD SXD PAX PDX PXD";
    for name in names.split_whitespace() {
        for ac in ["0", "400000000005"] {
            assert_eq!(cycles(&format!("{name} 101"), ac, "3"), 2, "{name}");
            let indexed = cycles_with(&format!("{name} 102,1"), ac, "3", |it| it.set_index(1, 1));
            assert_eq!(indexed, 2, "{name}");
        }
    }
    for sense in "CLM,CHS,SSP,SSM,COM,RND,ETM,LTM,LBT,PBT,DCT,SLF,SLN 1,SLT 1,SWT 6".split(',') {
        assert_eq!(cycles(sense, "1", "0"), 2, "{sense}");
    }
}

#[test]
fn ands_and_comparisons_take_longer() {
    assert_eq!(cycles("ANA 101", "1", "1"), 3);
    assert_eq!(cycles("ANS 101", "1", "1"), 4);
    assert_eq!(["1", "2", "3"].map(|ac| cycles("CAS 101", ac, "2")), [3; 3]);
}

#[test]
fn a_shift_takes_a_cycle_for_every_twelve_places_after_the_ninth() {
    let counts = [(0, 2), (9, 2), (10, 3), (21, 3), (22, 4), (33, 4), (34, 5), (255, 23), (256, 2)];
    for name in ["ALS", "ARS", "LLS", "LRS", "LGL", "RQL"] {
        for (places, expected) in counts {
            let shift = format!("{name} {places:o}");
            assert_eq!(cycles(&shift, "0", "0"), expected, "{shift}");
        }
    }
}

#[test]
fn multiplication_has_no_short_cut_for_zero() {
    for (name, expected) in [("MPY", 20), ("MPR", 20), ("FMP", 17), ("UFM", 17)] {
        for (mq, y) in [("0", "0"), ("201400000000", "0"), ("201400000000", "202600000000")] {
            let taken = cycles_with(&format!("{name} 101"), "0", y, |it| it.set_mq(word(mq)));
            assert_eq!(taken, expected, "{name}");
        }
    }
}

#[test]
fn a_divide_check_or_a_floating_zero_cuts_division_short() {
    for name in ["DVH 101", "DVP 101"] {
        assert_eq!(cycles(name, "1", "2"), 20);
        assert_eq!(cycles(name, "0", "2"), 20);
        assert_eq!(cycles(name, "2", "2"), 3);
    }
    for name in ["FDH 101", "FDP 101"] {
        assert_eq!(cycles(name, "201400000000", "202600000000"), 18);
        assert_eq!(cycles(name, "201000000000", "202600000000"), 3);
        assert_eq!(cycles(name, "201400000000", "0"), 3);
    }
}

#[test]
fn floating_addition_pays_for_aligning() {
    const ONE: &str = "201400000000";
    assert_eq!(cycles("FAD 101", ONE, ONE), 7);
    assert_eq!(cycles("FAD 101", ONE, "214400000000"), 7, "11 places");
    assert_eq!(cycles("FAD 101", ONE, "215400000000"), 8, "12 places");
    assert_eq!(cycles("FAD 101", "215400000000", ONE), 8, "12 places the other way");
    assert_eq!(cycles("FAD 101", "0", ONE), 17, "129 places");
    assert_eq!(cycles("UFA 101", ONE, ONE), 5);
    assert_eq!(cycles("UFS 101", "0", ONE), 15);
}

#[test]
fn floating_addition_pays_for_normalising() {
    assert_eq!(cycles("FSB 101", "201460000000", "201400000000"), 7, "3 places");
    assert_eq!(cycles("FSB 101", "201430000000", "201400000000"), 8, "4 places");
    assert_eq!(cycles("FSB 101", "201400000003", "201400000000"), 13, "25 places");
    assert_eq!(cycles("UFS 101", "201400000003", "201400000000"), 5, "none");
    assert_eq!(cycles("FSB 101", "201400000000", "201400000000"), 6, "a zero sum");
    // A power of two takes a place more, unless the MQ has the sign of the sum.
    assert_eq!(cycles("FSB 101", "201440000000", "201400000000"), 7);
    assert_eq!(cycles("FSB 101", "201400000000", "201440000000"), 8);
}

#[test]
fn a_trapped_transfer_takes_three_cycles_taken_or_not() {
    let trapped =
        |text| cycles_with(text, "0", "0", |it| it.set_indicator(Indicator::TrapMode, true));
    assert_eq!(["TRA 5", "TZE 5", "TNZ 5", "TIX 5,1,1", "TSX 5,4"].map(trapped), [3; 5]);
    assert_eq!(["TTR 5", "CLA 5", "LBT"].map(trapped), [2; 3]);
}

#[test]
fn cycles_are_twelve_microseconds_long() {
    let mut machine = machine(&["LXA 103,1", "TIX 101,1,1", "HPR"]);
    machine.write(Address::new(0o103), Word::new(49));
    machine.run(1000);
    assert_eq!((machine.cycles(), machine.elapsed().as_micros()), (102, 1224));
}
