//! What a name or an expression stands for.

use ibm704::Address;

/// Fifteen bits, and what a relocating loader must do to them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Value {
    pub(crate) address: Address,
    pub(crate) relocation: Relocation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Relocation {
    #[default]
    Absolute,
    /// A place in the program, which moves with it.
    Direct,
    /// Minus such a place, as an index register holds it.
    Complement,
}

impl Value {
    pub(crate) fn absolute(address: Address) -> Self {
        Self { address, relocation: Relocation::Absolute }
    }

    pub(crate) fn relocatable(address: Address) -> Self {
        Self { address, relocation: Relocation::Direct }
    }

    pub(crate) fn plus(self, words: u16) -> Self {
        Self { address: self.address.plus(words), ..self }
    }

    /// The bits when the program's location 0 is put at `base`.
    pub(crate) fn at(self, base: Address) -> Address {
        match self.relocation {
            Relocation::Absolute => self.address,
            Relocation::Direct => self.address.plus(base.get()),
            Relocation::Complement => self.address.indexed(base.get()),
        }
    }
}
