//! What the vectors leave out: stops, small cores, and the processor's part in input and output.

use std::collections::VecDeque;
use std::time::Duration;

use ibm704::{
    Address, Clock, Copied, CoreSize, Devices, Fault, Image, LoadButton, Machine, Select, Sense,
    Word,
};

use crate::util::{ORIGIN, machine, machine_of, word};

#[test]
fn a_machine_can_move_between_threads() {
    let mut machine = machine(&["HPR"]);
    assert!(std::thread::spawn(move || machine.run(9)).join().unwrap().is_halt());
}

#[test]
fn a_halted_machine_resumes_as_start_would() {
    let mut machine = machine(&["HPR", "HTR 103", "HPR", "DVH 200", "TRA 300"]);
    let stops = [(); 4].map(|()| machine.run(9).to_string());
    let expected = [
        "halted at 00100 on HPR",
        "halted at 00101 on HTR 00103",
        "divide check at 00103 on DVH 00200: the divisor is zero or too small for the dividend",
        "halted at 00300 on HTR 00000, a word of all zeros",
    ];
    assert_eq!(stops, expected);
    assert_eq!(machine.instructions(), 5);
}

#[test]
fn a_word_that_is_no_704_instruction_stops_the_machine_untouched() {
    for (text, reason) in [
        ("077400100005", "AXT is a 709 instruction"),
        ("500001000000", "STR is a 709 instruction"),
        ("076000000011", "FRN is a 709 instruction"),
        ("076000000145", "PSE has no meaning with this effective address"),
        ("077700000000", "its operation code is unassigned"),
        ("400000000000", "its operation code is unassigned"),
    ] {
        let before = machine(&[text]);
        let mut after = before.clone();
        let message = after.run(9).to_string();
        let opening = format!("unknown instruction {text} at 00100: {reason}");
        assert!(message.starts_with(&opening), "{message}");
        assert_eq!(after, before);
    }
}

#[test]
fn input_and_output_need_devices() {
    for text in "RCD,WTB 1,BST 1,WEF 1,REW 1,CPY,CAD,LDA,ETT,RTT,SPT".split(',') {
        let mut machine = machine(&[text]);
        let message = machine.run(9).to_string();
        assert!(message.starts_with(&format!("stopped at 00100 on {text}")), "{message}");
        assert!(message.ends_with("no input or output devices are attached"), "{message}");
        assert_eq!((machine.pc().get(), machine.instructions()), (ORIGIN, 0));
    }
}

#[test]
fn addresses_and_index_registers_are_as_wide_as_the_core() {
    for (size, complement) in CoreSize::ALL.into_iter().zip([0o7700, 0o17700, 0o77700]) {
        let mut machine =
            machine_of(size, &["TSX 102,4", "HPR", "PXD 0,4", "STO 77777", "TRA 1,4"]);
        assert_eq!(machine.run(99).at().get(), 0o101);
        assert_eq!(machine.index(4), complement);
        let last = Address::new(size.words() as u16 - 1);
        assert_eq!(machine.image().get(last).map(Word::decrement), Some(complement));
    }
}

#[test]
fn an_image_too_large_for_core_is_refused_whole() {
    let image = Image::from_oct(b"1 1\n10000 2").unwrap();
    let mut machine = Machine::new(CoreSize::K4);
    let error = machine.load(&image).unwrap_err().to_string();
    assert_eq!(error, "address 10000 is beyond the 4K of core: choose a larger core");
    assert_eq!(machine, Machine::new(CoreSize::K4));
    assert_eq!(Machine::new(CoreSize::K8).load(&image), Ok(()));
}

#[test]
fn only_some_instructions_index_their_address() {
    let mut machine = Machine::default();
    machine.set_index(1, 1);
    machine.set_index(2, 4);
    let address = |text| machine.effective_address(word(text)).get();
    assert_eq!(["CLA 10,3", "TRA 0,1", "SXD 10,1", "TXI 10,1,1"].map(address), [3, 0o77777, 8, 8]);
}

/// A unit that answers each copy from a script, after a millisecond.
#[derive(Default)]
struct Scripted {
    answers: VecDeque<Copied>,
    calls: Vec<String>,
}

impl Devices for Scripted {
    fn select(&mut self, select: Select, unit: Address, _: &mut Clock) -> Result<(), Fault> {
        self.calls.push(format!("{select:?} {unit}"));
        Ok(())
    }

    fn copy(&mut self, _: Word, clock: &mut Clock) -> Result<Copied, Fault> {
        let answer = self.answers.pop_front().ok_or(Fault::new("the hopper is empty"))?;
        clock.wait_until(clock.now() + Duration::from_millis(1));
        Ok(answer)
    }

    fn locate_drum(&mut self, address: Address, _: &mut Clock) -> Result<(), Fault> {
        self.calls.push(format!("Locate {address}"));
        Ok(())
    }

    fn sense(&mut self, sense: Sense, _: &mut Clock) -> Result<bool, Fault> {
        self.calls.push(format!("{sense:?}"));
        Ok(sense == Sense::TapeCheck)
    }
}

fn scripted<const N: usize>(answers: [Copied; N]) -> Scripted {
    Scripted { answers: answers.into(), calls: Vec::new() }
}

#[test]
fn a_copy_moves_a_word_through_the_mq_or_skips() {
    for (answer, pc, stored, mq, sum) in [
        (Copied::In(Word::new(5)), 0o101, 5, 5, 6),
        (Copied::Out, 0o101, 7, 7, 8),
        (Copied::EndOfFile, 0o102, 7, 0, 1),
        (Copied::EndOfRecord, 0o103, 7, 0, 1),
    ] {
        let mut machine = machine(&["CAD 101", "7"]);
        machine.set_ac(Word::new(1).into());
        assert_eq!(machine.step_with(&mut scripted([answer])), None);
        assert_eq!((machine.pc().get(), machine.read(Address::new(0o101)).value()), (pc, stored));
        assert_eq!((machine.mq().value(), machine.ac().value()), (mq, sum));
        // A millisecond is 83 cycles and a third.
        assert_eq!((machine.cycles(), machine.waiting_cycles()), (2, 84));
    }
}

#[test]
fn a_fault_can_be_mended_and_the_run_resumed() {
    let (mut machine, mut unit) = (machine(&["CPY 200", "HPR"]), scripted([]));
    let stop = machine.run_with(&mut unit, 9);
    assert_eq!(stop.to_string(), "stopped at 00100 on CPY 00200: the hopper is empty");
    unit.answers.push_back(Copied::In(Word::new(3)));
    assert!(machine.run_with(&mut unit, 9).is_halt());
    assert_eq!((machine.read(Address::new(0o200)).value(), machine.instructions()), (3, 2));
}

#[test]
fn devices_hear_of_selects_and_senses() {
    let program = ["LDQ 100", "RTB 2", "LDA 100", "SPR 12", "SPU 2", "ETT", "RTT", "HTR", "HPR"];
    let (mut machine, mut unit) = (machine(&program), scripted([]));
    assert_eq!(machine.run_with(&mut unit, 99).at().get(), 0o110);
    let calls =
        ["Read 00222", "Locate 00100", "PrinterHub(10)", "PunchHub(2)", "EndOfTape", "TapeCheck"];
    assert_eq!(unit.calls, calls);
    assert_eq!(machine.mq(), Word::ZERO, "selecting a tape for reading clears the MQ");
}

#[test]
fn a_load_button_reads_two_words_and_starts_at_zero() {
    let mut machine = machine(&[]);
    let mut drum = scripted([Copied::In(word("NOP")), Copied::In(word("HPR"))]);
    machine.press_load(LoadButton::Drum, &mut drum).unwrap();
    assert_eq!(drum.calls, ["Read 00301", "Locate 00000"]);
    assert_eq!(machine.run(9).to_string(), "halted at 00001 on HPR");

    let empty = machine.press_load(LoadButton::Cards, &mut scripted([Copied::EndOfFile]));
    assert_eq!(empty.unwrap_err().to_string(), "nothing to load: there is no card in the reader");
}
