//! One instruction and what it changed, as the trace and the history show it.

use std::fmt::Write;

use ibm704::{Accumulator, Address, Devices, Indicator, Machine, Op, Stop, Word};

use crate::form::Form;
use crate::names::{Names, is_floating};
use crate::place::Place;

pub(crate) const HEADING: &str = "     CYCLE  LOC    LABEL      INSTRUCTION        EFFECT";
pub(crate) const TAGS: [u8; 3] = [1, 2, 4];
pub(crate) const INDICATORS: [(Indicator, &str); 4] = [
    (Indicator::AcOverflow, "AC overflow"),
    (Indicator::MqOverflow, "MQ overflow"),
    (Indicator::DivideCheck, "divide check"),
    (Indicator::TrapMode, "trapping mode"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Registers {
    ac: Accumulator,
    mq: Word,
    index: [u16; 3],
    indicators: [bool; 4],
    lights: [bool; 4],
}

impl Registers {
    fn of(machine: &Machine) -> Self {
        Self {
            ac: machine.ac(),
            mq: machine.mq(),
            index: TAGS.map(|tag| machine.index(tag)),
            indicators: INDICATORS.map(|(indicator, _)| machine.indicator(indicator)),
            lights: machine.lights(),
        }
    }
}

/// A word of core that an instruction wrote.
#[derive(Clone, Copy)]
struct Store {
    address: Address,
    before: Word,
    after: Word,
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) at: Address,
    pub(crate) word: Word,
    /// The computing cycles before it.
    start: u64,
    pub(crate) cycles: u64,
    pub(crate) waiting_cycles: u64,
    before: Registers,
    pub(crate) after: Registers,
    store: Option<Store>,
}

impl Step {
    /// Runs the next instruction. There is no step if the machine stops without running it.
    pub(crate) fn take(
        machine: &mut Machine,
        devices: &mut dyn Devices,
    ) -> (Option<Self>, Option<Stop>) {
        let (at, before) = (machine.pc(), Registers::of(machine));
        let (start, waited, count) =
            (machine.cycles(), machine.waiting_cycles(), machine.instructions());
        let word = machine.read(at);
        let op = Op::of(word);
        // The only word that a transfer can write is location 0, in trapping mode.
        let writes = op.is_some_and(|op| op.access().writes());
        let address = if writes { machine.effective_address(word) } else { Address::new(0) };
        let old = machine.read(address);

        let stop = machine.step_with(devices);

        let store = Store { address, before: old, after: machine.read(address) };
        let always_stores = writes && !matches!(op, Some(Op::Cpy | Op::Cad));
        let step = Self {
            at,
            word,
            start,
            cycles: machine.cycles().wrapping_sub(start),
            waiting_cycles: machine.waiting_cycles().wrapping_sub(waited),
            before,
            after: Registers::of(machine),
            store: (always_stores || store.before != store.after).then_some(store),
        };
        ((machine.instructions() != count).then_some(step), stop)
    }

    /// The places whose contents it changed, each with the words before and after.
    pub(crate) fn changes(&self) -> impl Iterator<Item = (Place, Word, Word)> {
        let (before, after) = (self.before, self.after);
        let ac = (before.ac != after.ac).then_some((Place::Ac, before.ac.word(), after.ac.word()));
        let index = (0..TAGS.len()).map(move |register| {
            let word = |registers: Registers| Word::new(registers.index[register].into());
            (Place::Index(TAGS[register]), word(before), word(after))
        });
        let core = self.store.map(|store| (Place::Core(store.address), store.before, store.after));
        let others = [(Place::Mq, before.mq, after.mq)].into_iter().chain(index).chain(core);
        ac.into_iter().chain(others.filter(|(_, before, after)| before != after))
    }

    /// A line under [`HEADING`], with its line end.
    pub(crate) fn describe(&self, names: &Names<'_>) -> String {
        let (before, after) = (self.before, self.after);
        let instruction = names.instruction(self.at, self.word);
        let mut line = format!("{:10}  {} {instruction:17}", self.start, names.columns(self.at));
        let mut effect = |name: &str, value: String| {
            let _ = write!(line, "  {name}={value}");
        };
        let on_off = |on: bool| if on { "on" } else { "off" }.to_owned();
        let floating = Op::of(self.word).is_some_and(|op| is_floating(op.name()));
        let form = |word| if floating { Form::Floating } else { Form::likely(word, None, names) };
        if before.ac != after.ac {
            effect("AC", accumulator(after.ac, form(after.ac.word()), names));
        }
        if before.mq != after.mq {
            effect("MQ", contents(after.mq, form(after.mq), names));
        }
        for (tag, value) in changed(TAGS, before.index, after.index) {
            effect(&format!("XR{tag}"), index(value));
        }
        if let Some(Store { address, after, .. }) = self.store {
            effect(
                &names.name_or_octal(address),
                contents(after, Form::likely(after, Some(address), names), names),
            );
        }
        for ((_, name), on) in changed(INDICATORS, before.indicators, after.indicators) {
            effect(name, on_off(on));
        }
        for (light, on) in changed([1, 2, 3, 4], before.lights, after.lights) {
            effect(&format!("light {light}"), on_off(on));
        }
        format!("{}\n", line.trim_end())
    }
}

/// The new values that differ from the old, each with its name.
fn changed<N, T: PartialEq, const COUNT: usize>(
    names: [N; COUNT],
    before: [T; COUNT],
    after: [T; COUNT],
) -> impl Iterator<Item = (N, T)> {
    let pairs = names.into_iter().zip(after).zip(before);
    pairs.filter(|((_, after), before)| after != before).map(|(named, _)| named)
}

/// A word in octal, and then in another form.
pub(crate) fn contents(word: Word, form: Form, names: &Names<'_>) -> String {
    format!("{word} ({})", form.show(word, names))
}

/// The AC in octal with Q and P, and then in another form.
fn accumulator(ac: Accumulator, form: Form, names: &Names<'_>) -> String {
    match form {
        Form::Decimal if ac.value() != 0 => format!("{ac} ({})", ac.value()),
        _ => format!("{ac} ({})", form.show(ac.word(), names)),
    }
}

/// An index register in octal, and then in decimal.
fn index(value: u16) -> String {
    format!("{value:05o} ({value})")
}
