//! The things that can be examined, changed and watched: words of core, and registers.

use ibm704::{Address, Machine, Op, Word};

use crate::form::Form;
use crate::names::Names;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Ac,
    Mq,
    /// By its tag.
    Index(u8),
    Pc,
    Core(Address),
}

impl Place {
    /// A register, or else an address. `$MQ` reaches a word that the program calls `MQ`.
    pub(crate) fn parse(text: &str, names: &Names<'_>, machine: &Machine) -> Result<Self, String> {
        Ok(match text.to_uppercase().as_str() {
            "AC" => Self::Ac,
            "MQ" => Self::Mq,
            "XR1" => Self::Index(1),
            "XR2" => Self::Index(2),
            "XR4" => Self::Index(4),
            "PC" => Self::Pc,
            _ => Self::Core(address(text, names, machine)?),
        })
    }

    pub(crate) fn name(self, names: &Names<'_>) -> String {
        match self {
            Self::Ac => "AC".into(),
            Self::Mq => "MQ".into(),
            Self::Index(tag) => format!("XR{tag}"),
            Self::Pc => "PC".into(),
            Self::Core(address) => names.name_or_octal(address),
        }
    }

    /// The form in which a word there is shown unless another is asked for.
    pub(crate) fn form(self, word: Word, names: &Names<'_>) -> Form {
        Form::likely(word, if let Self::Core(address) = self { Some(address) } else { None }, names)
    }

    /// For the AC, this is the word that `STO` would store.
    pub(crate) fn read(self, machine: &Machine) -> Word {
        match self {
            Self::Ac => machine.ac().word(),
            Self::Mq => machine.mq(),
            Self::Index(tag) => Word::new(machine.index(tag).into()),
            Self::Pc => Word::new(machine.pc().get().into()),
            Self::Core(address) => machine.read(address),
        }
    }

    pub(crate) fn write(self, machine: &mut Machine, word: Word) -> Result<(), String> {
        match self {
            Self::Ac => machine.set_ac(word.into()),
            Self::Mq => machine.set_mq(word),
            Self::Index(_) if word.magnitude() >> 15 != 0 => {
                return Err("an index register holds 15 bits: give -32767 to 32767".into());
            }
            Self::Index(tag) => machine.set_index(tag, word.value() as u16),
            Self::Pc => machine.set_pc(word.address()),
            Self::Core(address) => machine.write(address, word),
        }
        Ok(())
    }
}

/// An octal address, a name or `*`; then any decimal offsets and names, added or subtracted; then
/// perhaps a tag, which applies that index register as it stands.
pub(crate) fn address(text: &str, names: &Names<'_>, machine: &Machine) -> Result<Address, String> {
    let (sum, tag) = text.split_once(',').unwrap_or((text, "0"));
    let tag = tag.parse().ok().filter(|&tag: &u8| tag < 8);
    let tag = tag.ok_or_else(|| format!("the tag in `{text}` must be 0 to 7"))?;
    let signs = std::iter::once("+").chain(sum.matches(['+', '-']));
    let mut address = Address::new(0);
    for (index, (sign, term)) in signs.zip(sum.split(['+', '-'])).enumerate() {
        let value = match term {
            "" => return Err(format!("`{text}` is not a place: write LOOP, LOOP+2 or 144")),
            "*" => machine.pc().get(),
            _ if !term.bytes().all(|byte| byte.is_ascii_digit()) => names.value(term)?.get(),
            _ if index == 0 => number(term, 8, "an address is octal, from 0 to 77777")?,
            _ => number(term, 10, "an offset is decimal, from 0 to 32767")?,
        };
        address = if sign == "+" { address.plus(value) } else { address.indexed(value) };
    }
    if tag != 0 {
        // An index register is only as wide as the core's addresses.
        let load =
            Word::new(Op::Cla.word().bits() | u64::from(tag) << 15 | u64::from(address.get()));
        return Ok(machine.effective_address(load));
    }
    machine.check_address(address).map_err(|error| error.to_string())?;
    Ok(address)
}

fn number(digits: &str, radix: u32, rule: &str) -> Result<u16, String> {
    let number = u16::from_str_radix(digits, radix).ok().filter(|&number| number < 1 << 15);
    number.ok_or_else(|| format!("cannot use {digits}: {rule}"))
}
