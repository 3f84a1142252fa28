//! Why a machine hands control back.

use std::fmt;

use crate::mnemonic::later_name;
use crate::{Address, Disassembly, Fault, Form, Op, Word};

/// Why a run ended. Running again carries on, as the Start key would.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program halted. Start resumes after an `HPR`, and at the address of an `HTR`.
    Halted {
        /// Where the halt is.
        at: Address,
        /// The `HTR` or `HPR`.
        word: Word,
    },
    /// `DVH` or `FDH` could not divide. Start resumes at the next instruction.
    DivideCheck {
        /// Where the division is.
        at: Address,
        /// The `DVH` or `FDH`.
        word: Word,
    },
    /// The next word is no 704 instruction. It has not been run or counted.
    UnknownInstruction {
        /// Where the word is.
        at: Address,
        /// The word.
        word: Word,
    },
    /// A device cannot do what the next instruction asks. Start tries the instruction again.
    Device {
        /// Where the instruction is.
        at: Address,
        /// The instruction.
        word: Word,
        /// What the device said.
        fault: Fault,
    },
    /// The run has used all the instructions that it was granted.
    Limit {
        /// Where the next instruction is.
        at: Address,
    },
}

impl Stop {
    /// Where the machine stopped.
    pub const fn at(&self) -> Address {
        match *self {
            Self::Halted { at, .. }
            | Self::DivideCheck { at, .. }
            | Self::UnknownInstruction { at, .. }
            | Self::Device { at, .. }
            | Self::Limit { at } => at,
        }
    }

    /// Whether the program itself asked to stop, with `HTR` or `HPR`.
    pub const fn is_halt(&self) -> bool {
        matches!(self, Self::Halted { .. })
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Halted { at, word: Word::ZERO } => {
                write!(f, "halted at {at} on HTR 00000, a word of all zeros")
            }
            Self::Halted { at, word } => {
                // An HTR with unused bits set would otherwise be shown as the data that it is.
                let instruction = Word::new(word.bits() & !(0o77 << 18));
                write!(f, "halted at {at} on {}", Disassembly::of(instruction))
            }
            Self::DivideCheck { at, word } => write!(
                f,
                "divide check at {at} on {}: the divisor is zero or too small for the dividend",
                Disassembly::of(word)
            ),
            Self::UnknownInstruction { at, word } => {
                write!(f, "unknown instruction {word} at {at}: ")?;
                match (later_name(word), Op::of(word)) {
                    (Some(name), _) => {
                        write!(f, "{name} is a 709 instruction, which the 704 does not have")
                    }
                    (None, Some(op)) if op.form() == Form::Unit => {
                        write!(f, "{} has no meaning with this effective address", op.name())
                    }
                    _ => write!(f, "its operation code is unassigned; has control run into data?"),
                }
            }
            Self::Device { at, word, ref fault } => {
                write!(f, "stopped at {at} on {}: {fault}", Disassembly::of(word))
            }
            Self::Limit { at } => write!(f, "reached the instruction limit at {at}"),
        }
    }
}
