//! SAP's names for instruction words, and the disassembler that uses them.

use std::fmt;

use crate::op::{mse, pse, word_of_code};
use crate::{Address, Form, Op, Word};

/// One of the 123 names that SAP accepts for an instruction word.
///
/// SAP ORs the address, tag and decrement into [`word`](Self::word).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mnemonic {
    name: &'static str,
    word: Word,
    /// How many numbered units, counted from 1, the name serves.
    units: u16,
    form: Option<Form>,
}

/// A name that stands for an operation with a fixed address.
const fn fixed(name: &'static str, op: Op, address: u16) -> Mnemonic {
    Mnemonic { form: Some(Form::Bare), ..numbered(name, op, address, 0) }
}

/// A name that stands for an operation on a kind of unit, and leaves the number to the address.
const fn numbered(name: &'static str, op: Op, first: u16, units: u16) -> Mnemonic {
    let word = Word::new(op.word().bits() | first as u64);
    Mnemonic { name, word, units, form: Some(Form::Unit) }
}

/// A name for a data word with these bits S, 1 and 2.
const fn prefix(name: &'static str, bits: u64) -> Mnemonic {
    Mnemonic { name, word: Word::new(bits << 33), units: 0, form: None }
}

/// Every name but the plain one of an operation. Where two fit a word, the earlier is printed.
const EXTENDED: &[Mnemonic] = &[
    fixed("CLM", Op::Pse, pse::CLM),
    fixed("LBT", Op::Pse, pse::LBT),
    fixed("CHS", Op::Pse, pse::CHS),
    fixed("SSP", Op::Pse, pse::SSP),
    fixed("COM", Op::Pse, pse::COM),
    fixed("ETM", Op::Pse, pse::ETM),
    fixed("RND", Op::Pse, pse::RND),
    fixed("DCT", Op::Pse, pse::DCT),
    fixed("CFF", Op::Pse, pse::CFF),
    fixed("SLF", Op::Pse, pse::SLF),
    numbered("SLN", Op::Pse, 0o140, 4),
    numbered("SWT", Op::Pse, 0o160, 6),
    numbered("SPU", Op::Pse, 0o340, 2),
    fixed("SPT", Op::Pse, pse::SPT),
    numbered("SPR", Op::Pse, 0o360, 10),
    fixed("PBT", Op::Mse, mse::PBT),
    fixed("SSM", Op::Mse, mse::SSM),
    fixed("LTM", Op::Mse, mse::LTM),
    fixed("ETT", Op::Mse, mse::ETT),
    fixed("RTT", Op::Mse, mse::RTT),
    numbered("SLT", Op::Mse, 0o140, 4),
    numbered("RTD", Op::Rds, 0o200, 10),
    numbered("RTB", Op::Rds, 0o220, 10),
    numbered("RDR", Op::Rds, 0o300, 8),
    fixed("RCD", Op::Rds, 0o321),
    fixed("RPR", Op::Rds, 0o361),
    fixed("WTV", Op::Wrs, 0o030),
    numbered("WTD", Op::Wrs, 0o200, 10),
    numbered("WTB", Op::Wrs, 0o220, 10),
    numbered("WDR", Op::Wrs, 0o300, 8),
    numbered("WTS", Op::Wrs, 0o320, 10),
    fixed("IOD", Op::Wrs, 0o333),
    fixed("WPU", Op::Wrs, 0o341),
    fixed("WPR", Op::Wrs, 0o361),
    numbered("BST", Op::Bst, 0o200, 10),
    numbered("WEF", Op::Wef, 0o200, 10),
    numbered("REW", Op::Rew, 0o200, 10),
    Mnemonic { name: "CAC", ..Mnemonic::plain(Op::Cad) },
    prefix("PZE", 0),
    prefix("PON", 1),
    prefix("PTW", 2),
    prefix("PTH", 3),
    prefix("MZE", 4),
    prefix("MON", 5),
    prefix("MTW", 6),
    prefix("MTH", 7),
    prefix("FOR", 4),
    prefix("FVE", 5),
    prefix("SIX", 6),
    prefix("SVN", 7),
];

impl Mnemonic {
    const fn plain(op: Op) -> Self {
        Self { name: op.name(), word: op.word(), units: 0, form: Some(op.form()) }
    }

    /// Every mnemonic.
    pub fn all() -> impl Iterator<Item = Self> {
        // In SAP these three names bring a tape address with them.
        let plain = Op::ALL.iter().filter(|op| !matches!(op, Op::Bst | Op::Wef | Op::Rew));
        plain.map(|&op| Self::plain(op)).chain(EXTENDED.iter().copied())
    }

    /// The mnemonic with this name, in capitals.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|mnemonic| mnemonic.name == name)
    }

    /// The three letters.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The word that the name gives with an empty variable field.
    pub const fn word(self) -> Word {
        self.word
    }

    /// Which fields the programmer supplies: `Bare` for `CHS`, `Unit` for `RTB`, and `None` for
    /// `PZE` and the other names of data.
    pub const fn form(self) -> Option<Form> {
        self.form
    }

    /// Whether this is the name of an instruction that came with the 709 or later.
    pub fn is_709(name: &str) -> bool {
        LATER.iter().any(|&(later, ..)| later == name)
    }

    /// The most telling name for a word that assembles back to the same bits.
    fn of(word: Word) -> Self {
        let data = || {
            let bits = word.bits() & 0o7 << 33;
            let found = EXTENDED.iter().find(|it| it.form.is_none() && it.word.bits() == bits);
            *found.expect("every prefix has a name")
        };
        let Some(op) = Op::of(word) else { return data() };
        if op.form() == Form::Decrement {
            return Self::plain(op);
        }
        if word.decrement() & 0o77 != 0 && op == Op::Htr {
            return data();
        }
        let address = word.address().get();
        let serves = |it: &&Self| {
            let unit = address.wrapping_sub(it.word.address().get());
            Op::of(it.word) == Some(op)
                && match it.form {
                    Some(Form::Bare) => unit == 0 && word.tag() == 0,
                    Some(Form::Unit) => (1..=it.units).contains(&unit),
                    _ => false,
                }
        };
        let fits = |it: &Self| word.bits() & it.word.bits() == it.word.bits();
        match EXTENDED.iter().find(serves) {
            Some(&extended) => extended,
            None => Self::named(op.name()).filter(fits).unwrap_or_else(data),
        }
    }
}

/// Instructions of the 709 and 7090, with the code and, in the sense group, the address.
#[rustfmt::skip]
const LATER: &[(&str, i16, u16)] = &[
    ("AXT", 0o0774, 0), ("AXC", -0o0774, 0), ("LAC", 0o0535, 0), ("LDC", -0o0535, 0),
    ("PAC", 0o0737, 0), ("PDC", -0o0737, 0), ("PXA", 0o0754, 0), ("SXA", 0o0634, 0),
    ("STL", -0o0625, 0), ("STT", 0o0625, 0), ("STR", -0o1000, 0), ("XCA", 0o0131, 0),
    ("XCL", -0o0130, 0), ("XEC", 0o0522, 0), ("ERA", 0o0322, 0), ("LAS", -0o0340, 0),
    ("ZET", 0o0520, 0), ("NZT", -0o0520, 0), ("LGR", -0o0765, 0), ("FAM", 0o0304, 0),
    ("FSM", 0o0306, 0), ("UAM", -0o0304, 0), ("USM", -0o0306, 0), ("VLM", 0o0204, 0),
    ("VDH", 0o0224, 0), ("VDP", 0o0225, 0), ("CVR", 0o0114, 0), ("CAQ", -0o0114, 0),
    ("CRQ", -0o0154, 0), ("LDI", 0o0441, 0), ("STI", 0o0604, 0), ("PAI", 0o0044, 0),
    ("PIA", -0o0046, 0), ("OAI", 0o0043, 0), ("OSI", 0o0442, 0), ("RIA", -0o0042, 0),
    ("RIS", 0o0445, 0), ("IIA", 0o0041, 0), ("IIS", 0o0440, 0), ("TIO", 0o0042, 0),
    ("TIF", 0o0046, 0), ("ONT", 0o0446, 0), ("OFT", 0o0444, 0), ("SIR", 0o0055, 0),
    ("SIL", -0o0055, 0), ("RIR", 0o0057, 0), ("RIL", -0o0057, 0), ("IIR", 0o0051, 0),
    ("IIL", -0o0051, 0), ("RNT", 0o0056, 0), ("LNT", -0o0056, 0), ("RFT", 0o0054, 0),
    ("LFT", -0o0054, 0), ("BSF", -0o0764, 0), ("ENB", 0o0564, 0), ("RCHA", 0o0540, 0),
    ("LCHA", 0o0544, 0), ("SCHA", 0o0640, 0), ("TCOA", 0o0060, 0), ("TCNA", -0o0060, 0),
    ("TEFA", 0o0030, 0), ("TRCA", 0o0022, 0), ("ENK", 0o0760, 0o4), ("IOT", 0o0760, 0o5),
    ("FRN", 0o0760, 0o11), ("EFTM", -0o0760, 0o2), ("LFTM", -0o0760, 0o4),
];

/// What a later machine would call a word that means nothing to the 704.
pub(crate) fn later_name(word: Word) -> Option<&'static str> {
    let matches = |code: i16, address: u16| {
        let field = if code.abs() >= 0o1000 { 33 } else { 24 };
        word.bits() >> field == word_of_code(code).bits() >> field
            && (address == 0 || word.address().get() == address && word.tag() == 0)
    };
    LATER.iter().find(|&&(_, code, address)| matches(code, address)).map(|&(name, ..)| name)
}

/// A word read as an instruction.
///
/// It prints as SAP would have it written, except that core addresses are five octal digits:
///
/// ```
/// use ibm704::{Disassembly, Word};
///
/// let tix = Disassembly::of(Word::new(0o200012100104));
/// assert_eq!(tix.to_string(), "TIX 00104,1,10");
/// assert_eq!(tix.with_names(|_| "LOOP".to_owned()), "TIX LOOP,1,10");
/// assert_eq!(Disassembly::of(Word::new(0o076200000223)).to_string(), "RTB 3");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Disassembly {
    mnemonic: Mnemonic,
    /// The bits that the mnemonic does not supply.
    fields: Word,
}

impl Disassembly {
    /// Reads any word. One that is no instruction comes out as `PZE`, `MZE` or `MON`.
    pub fn of(word: Word) -> Self {
        let mnemonic = Mnemonic::of(word);
        Self { mnemonic, fields: Word::new(word.bits() & !mnemonic.word.bits()) }
    }

    /// The text, with the caller's name for the address if it is a place in core.
    pub fn with_names(self, name: impl FnOnce(Address) -> String) -> String {
        let (address, tag, decrement) =
            (self.fields.address(), self.fields.tag(), self.fields.decrement());
        let (mnemonic, form) = (self.mnemonic.name, self.mnemonic.form);
        let address = match form {
            Some(Form::Bare) if self.fields == Word::ZERO => return mnemonic.to_owned(),
            Some(Form::Bare | Form::Tag | Form::Shift | Form::Unit) => address.get().to_string(),
            _ => name(address),
        };
        if decrement != 0 || form == Some(Form::Decrement) {
            format!("{mnemonic} {address},{tag},{decrement}")
        } else if tag != 0 {
            format!("{mnemonic} {address},{tag}")
        } else {
            format!("{mnemonic} {address}")
        }
    }
}

impl fmt::Display for Disassembly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.with_names(|address| address.to_string()))
    }
}
