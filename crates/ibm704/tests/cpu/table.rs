//! The instruction table, its mnemonics and the disassembler.

use std::collections::BTreeSet;

use ibm704::{Disassembly, Mnemonic, Op, Word};
use proptest::prelude::*;

use crate::common::seeded;
use crate::util::word;

#[test]
fn sap_has_123_different_mnemonics() {
    assert_eq!(Mnemonic::all().count(), 123);
    assert_eq!(Mnemonic::all().map(Mnemonic::name).collect::<BTreeSet<_>>().len(), 123);
    assert!(Mnemonic::all().all(|mnemonic| !Mnemonic::is_709(mnemonic.name())));
    assert!(Mnemonic::is_709("AXT"));
}

#[test]
fn no_two_operations_share_a_code() {
    assert!(Op::ALL.iter().all(|&op| Op::of(op.word()) == Some(op)));
}

#[test]
fn every_vector_is_named_as_its_makers_named_it() {
    for vector in crate::vectors::vectors(include_str!("../data/vectors.jsonl")) {
        let instruction = word(vector["word"].as_str().unwrap());
        let named = Mnemonic::named(vector["op"].as_str().unwrap()).unwrap();
        assert_eq!(Op::of(instruction), Op::of(named.word()), "{vector}");
    }
}

#[test]
fn words_read_as_a_programmer_would_write_them() {
    for (bits, text) in [
        (0o050000_100216, "CLA 00216,1"),
        (0o076700_000022, "ALS 18"),
        (0o076000_000002, "CHS"),
        (0o076000_000163, "SWT 3"),
        (0o476000_000142, "SLT 2"),
        (0o076000_100002, "PSE 2,1"),
        (0o076600_000333, "IOD"),
        (0o076600_000212, "WTD 10"),
        (0o077200_000201, "REW 1"),
        (0o475400_000000, "PXD 0"),
        (0o700000_000100, "TXL 00100,0,0"),
        (0o000005_000100, "PZE 00100,0,5"),
        (0o077400_100005, "PZE 00005,1,32512"),
        (0o500000_000000, "MON 00000"),
    ] {
        assert_eq!(Disassembly::of(Word::new(bits)).to_string(), text);
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn a_disassembly_loses_no_bit(code in 0..0o10000_u64, rest in prop_oneof![0..0o400_u64, 0..1_u64 << 24]) {
        for op in [Op::ALL[code as usize % Op::ALL.len()].word().bits(), code << 24] {
            let text = Disassembly::of(Word::new(op | rest)).with_names(|at| at.get().to_string());
            let (name, fields) = text.split_once(' ').unwrap_or((&text, "0"));
            let fields = fields.split(',').zip([0, 15, 18]);
            let fields: u64 = fields.map(|(field, place)| field.parse::<u64>().unwrap() << place).sum();
            prop_assert_eq!(Mnemonic::named(name).unwrap().word().bits() | fields, op | rest);
        }
    }
}
