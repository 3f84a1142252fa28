//! Short ways to write instructions and programs.

use ibm704::{Address, CoreSize, Machine, Mnemonic, Word};

/// Where test programs start.
pub(crate) const ORIGIN: u16 = 0o100;

/// The word for text such as `TIX 100,1,2`, whose numbers are octal. A bare number is data.
pub(crate) fn word(text: &str) -> Word {
    let octal = |digits: &str| u64::from_str_radix(digits, 8).unwrap();
    let (name, fields) = text.split_once(' ').unwrap_or((text, "0"));
    let Some(mnemonic) = Mnemonic::named(name) else { return Word::new(octal(text)) };
    let fields = fields.split(',').zip([0, 15, 18]).map(|(field, place)| octal(field) << place);
    Word::new(fields.fold(mnemonic.word().bits(), |word, field| word | field))
}

/// A machine about to run these words, which start at [`ORIGIN`].
pub(crate) fn machine_of(size: CoreSize, program: &[&str]) -> Machine {
    let mut machine = Machine::new(size);
    for (text, address) in program.iter().zip(ORIGIN..) {
        machine.write(Address::new(address), word(text));
    }
    machine.set_pc(Address::new(ORIGIN));
    machine
}

pub(crate) fn machine(program: &[&str]) -> Machine {
    machine_of(CoreSize::K32, program)
}
