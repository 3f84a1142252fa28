//! Reads a state, naming the key and the remedy in every error.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::{INDICATORS, State, TAGS};
use crate::{Accumulator, CoreSize, Image, Machine, Word, text};

/// Far beyond any real run, and far enough below 2^64 that no run can count up to that.
const GREATEST_COUNT: u64 = 1 << 62;

/// Keys that describe a run or a test vector, and set nothing.
const REMARKS: &str = "stop stop_kind stop_at halted op after printed cards_read cards_left \
    cards_punched late_copies profile";

/// Why JSON text is not a machine state.
#[derive(Debug, thiserror::Error)]
#[error("not a machine state: {0}")]
pub struct StateError(serde_json::Error);

impl State {
    /// Reads JSON text, in UTF-8 or UTF-16.
    pub fn from_json(bytes: &[u8]) -> Result<Self, StateError> {
        let json = text::decode(bytes);
        if json.trim().is_empty() {
            let advice = r#"there is no text: give a JSON object such as {"pc": "00100"}"#;
            return Err(StateError(de::Error::custom(advice)));
        }
        serde_json::from_str(&json).map_err(StateError)
    }
}

impl<'de> Deserialize<'de> for State {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut draft = Draft::default();
        Part::Registers(&mut draft).deserialize(deserializer)?;
        Ok(Self { machine: draft.finish().map_err(de::Error::custom)?, stop: None })
    }
}

/// What has been read so far. The size of core may come last, so the machine is 32K until then.
#[derive(Default)]
struct Draft {
    machine: Machine,
    size: CoreSize,
    memory: Image,
    instruction: Option<Word>,
    seen: BTreeSet<String>,
    unknown: Vec<String>,
}

impl Draft {
    fn set(&mut self, key: &str, value: &Value) -> Result<(), String> {
        let machine = &mut self.machine;
        let ac = machine.ac();
        match key {
            "core" => {
                let name = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                self.size = name.parse().map_err(|error| format!("{error}"))?;
            }
            "pc" => machine.set_pc(text::address(digits(value)?)?),
            "word" => self.instruction = Some(text::word(digits(value)?)?),
            "ac_sign" => machine.set_ac(Accumulator::new(flag(value)?, ac.magnitude())),
            "ac" => {
                let magnitude = text::octal(digits(value)?, 37, "magnitude")?;
                machine.set_ac(Accumulator::new(ac.is_negative(), magnitude));
            }
            "mq" => machine.set_mq(text::word(digits(value)?)?),
            "xr" => {
                let read = |value: &Value| text::octal(digits(value)?, 15, "index");
                machine.registers.index = list(value, read)?.map(|index| index as u16);
            }
            "lights" => machine.set_lights(list(value, flag)?),
            "switches" => machine.set_switches(list(value, flag)?),
            "instructions" => machine.instructions = count(value)?,
            "cycles" => machine.cycles = count(value)?,
            "waiting_cycles" => machine.waiting_cycles = count(value)?,
            _ if REMARKS.split(' ').any(|remark| remark == key) => {}
            _ => match INDICATORS.iter().find(|&&(name, _)| name == key) {
                Some(&(_, indicator)) => machine.set_indicator(indicator, flag(value)?),
                None => self.unknown.push(text::quoted(key)),
            },
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Machine, String> {
        if let Some(first) = self.unknown.first() {
            if self.unknown.len() == self.seen.len() {
                return Err(format!("{first} is no part of a 704: expected `pc`, `ac`, `mem`..."));
            }
            self.unknown.truncate(10);
            log::warn!("ignoring {} in the machine state", self.unknown.join(", "));
        }
        let pc = self.machine.pc();
        if let Some(word) = self.instruction
            && let Some(other) = self.memory.set(pc, word).filter(|&other| other != word)
        {
            return Err(format!("`word` is {word}, but `mem` has {other} at {pc}: remove one"));
        }
        self.memory.set_start(pc);
        let mut machine = Machine::new(self.size);
        machine.load(&self.memory).map_err(|error| error.to_string())?;
        let mut indexes = TAGS.into_iter().map(|tag| self.machine.index(tag));
        if let Some(index) = indexes.find(|&index| index > self.size.mask()) {
            return Err(format!(
                "`xr`: {index:05o} does not fit the index registers of a {} machine: \
                 the greatest is {:05o}",
                self.size,
                self.size.mask()
            ));
        }
        self.machine.core = machine.core;
        Ok(self.machine)
    }
}

/// An object in a state. Each is read entry by entry, so that an error has the entry's own line.
enum Part<'a> {
    Registers(&'a mut Draft),
    Memory(&'a mut Image),
}

impl<'de> DeserializeSeed<'de> for Part<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Part<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Registers(_) => r#"an object such as {"pc": "00100"}"#,
            Self::Memory(_) => r#"`mem` to be an object such as {"00100": "042000000000"}"#,
        })
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        let fault = |key: &str, message| de::Error::custom(format!("`{key}`: {message}"));
        while let Some(key) = map.next_key::<String>()? {
            let draft = match &mut self {
                Self::Registers(draft) => draft,
                Self::Memory(image) => {
                    set_word(image, &key, &map.next_value()?).map_err(|why| fault("mem", why))?;
                    continue;
                }
            };
            if !draft.seen.insert(key.clone()) {
                let key = text::quoted(&key);
                return Err(de::Error::custom(format!("{key} is given twice: remove one")));
            }
            match key.as_str() {
                "mem" => map.next_value_seed(Part::Memory(&mut draft.memory))?,
                // A whole test vector stands for the state before its instruction.
                "before" => map.next_value_seed(Part::Registers(draft))?,
                _ => draft.set(&key, &map.next_value()?).map_err(|why| fault(&key, why))?,
            }
        }
        Ok(())
    }
}

fn set_word(memory: &mut Image, address: &str, word: &Value) -> Result<(), String> {
    let address = text::address(address)?;
    let word = digits(word).and_then(text::word);
    memory.set_once(address, word.map_err(|message| format!("address {address}: {message}"))?)
}

fn expected(what: &str, value: &Value) -> String {
    format!("expected {what}, but found {}", text::quoted(&value.to_string()))
}

/// A bare JSON number is refused, since nothing says whether it was meant as octal.
fn digits(value: &Value) -> Result<&str, String> {
    value.as_str().ok_or_else(|| expected("octal digits in quotes", value))
}

/// A whole number, also as tools that have only floats or only strings would write it.
fn whole(value: &Value) -> Option<u64> {
    const GREATEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let is_whole = |float: &f64| float.fract() == 0.0 && (0.0..GREATEST_EXACT).contains(float);
    let float = value.as_f64().filter(is_whole).map(|float| float as u64);
    value.as_u64().or(float).or_else(|| value.as_str()?.parse().ok())
}

fn flag(value: &Value) -> Result<bool, String> {
    let bit = whole(value).filter(|&bit| bit <= 1).map(|bit| bit == 1);
    bit.or(value.as_bool()).ok_or_else(|| expected("0 or 1", value))
}

fn count(value: &Value) -> Result<u64, String> {
    let count = whole(value).filter(|&count| count <= GREATEST_COUNT);
    count.ok_or_else(|| expected("a whole number from 0 to 2^62", value))
}

fn list<T, const N: usize>(
    value: &Value,
    read: impl Fn(&Value) -> Result<T, String>,
) -> Result<[T; N], String> {
    let wrong = || expected(&format!("a list of {N}"), value);
    let items = value.as_array().ok_or_else(wrong)?.iter().map(read);
    items.collect::<Result<Vec<T>, _>>()?.try_into().map_err(|_| wrong())
}
