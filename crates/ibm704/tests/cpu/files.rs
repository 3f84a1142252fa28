//! `.oct` images and JSON states.

use ibm704::{Address, CoreSize, Image, Indicator, Machine, State, Word};
use proptest::prelude::*;
use serde_json::json;

use crate::common::{assert_refused, saved_forms, seeded};
use crate::properties;
use crate::util::{machine_of, word};

const OCT: &str = "00100 050000000200\n00200 400000000007\n# start 00100\n";
const STATE: &str = r#"{"pc": "100", "xr": ["1", "2", "7777"], "core": "4K", "mem": {"100": "7"}}"#;

#[test]
fn files_read_the_same_however_they_were_saved() {
    for bytes in saved_forms(OCT) {
        assert_eq!(Image::from_oct(&bytes).unwrap().to_oct(), OCT);
    }
    for bytes in saved_forms(STATE) {
        assert_eq!(State::from_json(&bytes).unwrap(), State::from_json(STATE.as_bytes()).unwrap());
    }
}

#[test]
fn an_image_may_be_typed_loosely() {
    let typed =
        b"#START 100\n\n  200\t-7 # caf\xe9\n100 50000000200\n# start with 5 of them\n200 -7";
    assert_eq!(Image::from_oct(typed).unwrap().to_oct(), OCT);
    let start = |text: &str| Image::from_oct(format!("0 0\n{text}").as_bytes()).unwrap().start();
    assert_eq!(start("# Start address 00100. Halt address 00126."), Some(Address::new(0o100)));
    assert_eq!(start("# start 3 tapes first"), None);
}

#[test]
fn a_bad_image_is_refused_with_its_line_and_a_remedy() {
    for (text, message) in [
        ("# nothing\n", "there are no words: give each a line of ADDRESS WORD, in octal"),
        ("1 1\n2 18", "line 2: `18` is not an octal word: use only the digits 0-7"),
        ("100000 1", "line 1: the address `100000` is too large: the greatest is 77777"),
        ("1 1000000000000", "`1000000000000` is too large: the greatest is 777777777777"),
        ("1 1\n01 2", "line 2: address 00001 already holds 000000000001: remove one of the two"),
        ("# start 1\n# start 2", "line 2: the start is already given as 00001: remove one of"),
        ("100 0500 200", "line 1: expected ADDRESS WORD in octal"),
        ("# start 9", "line 1: `9` is not an octal address: use only the digits 0-7"),
        ("1 \x1b[2J", "line 1: `\\u{1b}[2J` is not an octal word: use only the digits 0-7"),
    ] {
        assert_refused(Image::from_oct(text.as_bytes()), message);
    }
}

#[test]
fn a_state_holds_everything_and_reads_back() {
    let mut machine = machine_of(CoreSize::K8, &["CLS 100", "SLN 2", "LXA 100,4", "HPR"]);
    machine.set_switches([false, false, false, false, false, true]);
    machine.set_indicator(Indicator::DivideCheck, true);
    let stop = machine.run(9);
    let written = serde_json::to_value(State::of(&machine, Some(&stop))).unwrap();
    let expected = json!({
        "stop": "halted at 00103 on HPR", "stop_kind": "halt", "stop_at": "00103", "halted": 1,
        "instructions": 4, "cycles": 8, "waiting_cycles": 0, "core": "8K", "pc": "00104",
        "ac_sign": 1, "ac": "0050200000100", "mq": "000000000000", "xr": ["00000", "00000", "00100"],
        "ac_overflow": 0, "mq_overflow": 0, "divide_check": 1, "trap_mode": 0,
        "lights": [0, 1, 0, 0], "switches": [0, 0, 0, 0, 0, 1],
        "mem": {
            "00100": "050200000100", "00101": "076000000142",
            "00102": "053400400100", "00103": "042000000000",
        },
    });
    assert_eq!(written, expected);
    assert_eq!(State::from_json(written.to_string().as_bytes()).unwrap().into_machine(), machine);
}

#[test]
fn whatever_a_state_leaves_out_is_zero() {
    let read = |json: &str| State::from_json(json.as_bytes()).unwrap().into_machine();
    assert_eq!(read("{}"), Machine::default());
    let mut expected = machine_of(CoreSize::K32, &["HPR"]);
    expected.set_mq(Word::new(5));
    assert_eq!(read(r#"{"mq": "5", "pc": "100", "word": "042000000000"}"#), expected);
    assert_eq!(read(r#"{"mq": "5", "pc": "100", "mem": {"100": "42000000000"}}"#), expected);
    assert_eq!(read(r#"{"word": "042000000000"}"#).read(Address::new(0)), word("HPR"));
}

#[test]
fn flags_and_counts_may_be_written_as_other_tools_write_them() {
    let read = |json: &str| State::from_json(json.as_bytes()).ok();
    let plain = read(r#"{"lights": [1, 1, 1, 0], "cycles": 20, "instructions": 10}"#).unwrap();
    let loose = r#"{"lights": [1.0, "1", true, false], "cycles": 2e1, "instructions": "10"}"#;
    assert_eq!(read(loose), Some(plain));
    assert_eq!(read(r#"{"cycles": 2.5}"#), None);
}

#[test]
fn a_bad_state_is_refused_with_its_key_and_a_remedy() {
    for (json, message) in [
        ("", "there is no text"),
        ("[1]", r#"expected an object such as {"pc": "00100"}"#),
        ("{\n\"pc\": 64,\n}", "`pc`: expected octal digits in quotes, but found `64` at line 2"),
        (r#"{"ac": "2000000000000"}"#, "`ac`: the magnitude `2000000000000` is too large"),
        (r#"{"ac_sign": 2}"#, "`ac_sign`: expected 0 or 1, but found `2`"),
        (r#"{"xr": ["1", "2"]}"#, "`xr`: expected a list of 3"),
        (r#"{"cycles": -1}"#, "`cycles`: expected a whole number"),
        (r#"{"core": "16K"}"#, "`16K` is not a size of core: choose 4K, 8K or 32K"),
        (r#"{"mem": {"7": "9"}}"#, "`mem`: address 00007: `9` is not an octal word"),
        (r#"{"mem": {"7": "1", "07": "2"}}"#, "address 00007 already holds 000000000001"),
        (r#"{"word": "1", "mem": {"0": "2"}}"#, "but `mem` has 000000000002 at 00000"),
        (r#"{"pc": "10000", "core": 4096}"#, "address 10000 is beyond the 4K of core"),
        (r#"{"xr": ["0", "20000", "0"], "core": "8k"}"#, "20000 does not fit the index registers"),
        (r#"{"pc": "1", "pc": "2"}"#, "`pc` is given twice"),
        (r#"{"makespan": 55}"#, "`makespan` is no part of a 704"),
    ] {
        assert_refused(State::from_json(json.as_bytes()), message);
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_damaged_file_is_refused_or_reads_back(
        sample in prop::sample::select(vec![OCT, STATE]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![b'0'..=b'9', any::<u8>()]), 0..4),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (place, byte) in damage {
            bytes[place.index(sample.len())] = byte;
        }
        properties::files_round_trip(&bytes);
    }
}
