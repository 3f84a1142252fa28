//! A machine's whole state, as JSON.

mod read;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{Indicator, Machine, Stop};

pub use read::StateError;

const INDICATORS: [(&str, Indicator); 4] = [
    ("ac_overflow", Indicator::AcOverflow),
    ("mq_overflow", Indicator::MqOverflow),
    ("divide_check", Indicator::DivideCheck),
    ("trap_mode", Indicator::TrapMode),
];

/// The tags of the index registers, in the order of `xr`.
const TAGS: [u8; 3] = [1, 2, 4];

/// A snapshot of a machine, and of why it stopped, that serde can write and read back.
///
/// Words and addresses are octal strings, and flags are 0 or 1. In reading, whatever is left out is
/// zero, core is 32K, and `word` is an instruction to put at `pc`.
///
/// ```
/// use ibm704::State;
///
/// let json = br#"{"pc": "100", "word": "050000000200", "mem": {"200": "400000000007"}}"#;
/// let mut machine = State::from_json(json)?.into_machine();
/// machine.step();
/// let after = serde_json::to_value(State::of(&machine, None))?;
/// assert_eq!((&after["ac_sign"], &after["ac"]), (&1.into(), &"0000000000007".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    machine: Machine,
    stop: Option<Stop>,
}

impl State {
    /// The state of this machine now.
    pub fn of(machine: &Machine, stop: Option<&Stop>) -> Self {
        Self { machine: machine.clone(), stop: stop.cloned() }
    }

    /// A machine in this state, ready to carry on.
    pub fn into_machine(self) -> Machine {
        self.machine
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let machine = &self.machine;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("stop", &self.stop.as_ref().map(Stop::to_string))?;
        if let Some(stop) = &self.stop {
            map.serialize_entry("stop_kind", kind(stop))?;
            map.serialize_entry("stop_at", &stop.at().to_string())?;
            if matches!(stop, Stop::Halted { .. } | Stop::DivideCheck { .. }) {
                map.serialize_entry("halted", &1)?;
            }
        }
        map.serialize_entry("instructions", &machine.instructions())?;
        map.serialize_entry("cycles", &machine.cycles())?;
        map.serialize_entry("waiting_cycles", &machine.waiting_cycles())?;
        map.serialize_entry("core", &machine.core_size().to_string())?;
        map.serialize_entry("pc", &machine.pc().to_string())?;
        map.serialize_entry("ac_sign", &u8::from(machine.ac().is_negative()))?;
        map.serialize_entry("ac", &format!("{:013o}", machine.ac().magnitude()))?;
        map.serialize_entry("mq", &machine.mq().to_string())?;
        map.serialize_entry("xr", &TAGS.map(|tag| format!("{:05o}", machine.index(tag))))?;
        for (key, indicator) in INDICATORS {
            map.serialize_entry(key, &u8::from(machine.indicator(indicator)))?;
        }
        map.serialize_entry("lights", &machine.lights().map(u8::from))?;
        map.serialize_entry("switches", &machine.switches().map(u8::from))?;
        map.serialize_entry("mem", &Memory(machine))?;
        map.end()
    }
}

fn kind(stop: &Stop) -> &'static str {
    match stop {
        Stop::Halted { .. } => "halt",
        Stop::DivideCheck { .. } => "divide_check",
        Stop::UnknownInstruction { .. } => "unknown_instruction",
        Stop::Device { .. } => "device",
        Stop::Limit { .. } => "limit",
    }
}

struct Memory<'a>(&'a Machine);

impl Serialize for Memory<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let image = self.0.image();
        serializer.collect_map(image.words().map(|(at, word)| (at.to_string(), word.to_string())))
    }
}
