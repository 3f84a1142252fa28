//! The five ways of reading and writing a word.

use std::fmt::Write;

use ibm704::{Address, Disassembly, Mnemonic, Word, bcd};

use crate::names::Names;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Octal,
    Decimal,
    Floating,
    Bcd,
    Instruction,
}

const FORMS: &str = "octal, decimal, floating, bcd or instruction";

impl Form {
    /// A form by its name, or by the start of it.
    pub(crate) fn named(text: &str) -> Option<Self> {
        let forms = [
            ("octal", Self::Octal),
            ("decimal", Self::Decimal),
            ("floating", Self::Floating),
            ("bcd", Self::Bcd),
            ("instruction", Self::Instruction),
        ];
        let text = text.to_lowercase();
        let found = forms.into_iter().find(|(name, _)| !text.is_empty() && name.starts_with(&text));
        found.map(|(_, form)| form)
    }

    /// The likeliest reading of a word, going by the source if the word lies at an address.
    pub(crate) fn likely(word: Word, address: Option<Address>, names: &Names<'_>) -> Self {
        let operation =
            address.and_then(|address| names.card(address)).map(|card| &*card.operation);
        // Normalised, and between about 1E-19 and 1E19.
        let looks_floating =
            word.magnitude() >> 26 & 1 == 1 && (64..192).contains(&(word.magnitude() >> 27));
        match operation {
            Some("BCD") => Self::Bcd,
            Some(name) if Mnemonic::named(name).is_some_and(|it| it.form().is_some()) => {
                Self::Instruction
            }
            _ if looks_floating && names.uses_floating_point() => Self::Floating,
            _ => Self::Decimal,
        }
    }

    pub(crate) fn show(self, word: Word, names: &Names<'_>) -> String {
        let sign = if word.is_negative() { "-" } else { "" };
        match self {
            Self::Octal => word.to_string(),
            Self::Decimal => format!("{sign}{}", word.magnitude()),
            Self::Floating => format!("{sign}{:?}", floating_magnitude(word)),
            Self::Bcd => format!("\"{}\"", bcd::text(&[word])),
            Self::Instruction => Disassembly::of(word).with_names(|it| names.name_or_octal(it)),
        }
    }

    /// The word and form of a value that may open with the name of its form.
    ///
    /// Without one, it is an instruction if it opens with a letter, octal if it opens with 0 or has
    /// twelve digits, and otherwise as on a `DEC` card.
    pub(crate) fn read(
        text: &str,
        location: Address,
        names: &Names<'_>,
    ) -> Result<(Word, Self), String> {
        let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let digits = text.trim_start_matches(['+', '-']);
        let is_number = digits.bytes().all(|byte| byte.is_ascii_digit());
        let (form, value) = match Self::named(first) {
            Some(form) => (form, rest.trim()),
            None if text.starts_with('"') => (Self::Bcd, text),
            None if text.starts_with(char::is_alphabetic) => (Self::Instruction, text),
            None if is_number && (digits.starts_with('0') || digits.len() == 12) => {
                (Self::Octal, text)
            }
            None if text.contains(['.', 'E', 'e']) && !text.contains(['B', 'b']) => {
                (Self::Floating, text)
            }
            None => (Self::Decimal, text),
        };
        if value.is_empty() {
            return Err(format!("give a value after `{first}`"));
        }
        let word = match form {
            Self::Octal if value.contains(['8', '9', '.']) => {
                Err(format!("`{value}` is read as octal, and is not: write `decimal {value}`"))
            }
            Self::Octal => constant("OCT", value),
            Self::Floating if !value.contains(['.', 'E', 'e']) => {
                constant("DEC", &format!("{value}."))
            }
            Self::Decimal | Self::Floating => constant("DEC", value),
            Self::Bcd => text_word(value),
            Self::Instruction => instruction(value, location, names),
        };
        Ok((word?, form))
    }
}

/// To eight digits, which is all that 27 bits tell.
fn floating_magnitude(word: Word) -> f64 {
    let (characteristic, fraction) = (word.magnitude() >> 27, word.magnitude() & ((1 << 27) - 1));
    let exact = fraction as f64 * 2_f64.powi(characteristic as i32 - 128 - 27);
    format!("{exact:.7e}").parse().unwrap_or(exact)
}

fn text_word(text: &str) -> Result<Word, String> {
    let unquoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    match bcd::words(&format!("{unquoted:6}")).map_err(|error| error.to_string())?[..] {
        [word] => Ok(word),
        _ => Err(format!("`{unquoted}` is longer than the six characters of a word")),
    }
}

fn constant(operation: &str, value: &str) -> Result<Word, String> {
    let is_numeral = |character: char| "0123456789+-.EB".contains(character.to_ascii_uppercase());
    if !value.chars().all(is_numeral) || !value.contains(|it: char| it.is_ascii_digit()) {
        return Err(format!("`{value}` is not a number: write 12, -1.5E3 or octal 14"));
    }
    assemble(format!("\t{operation}\t{value}\n"))
}

/// Assembles an instruction written as in SAP, but with five octal digits standing for an address
/// as they do in the debugger's own output.
fn instruction(text: &str, location: Address, names: &Names<'_>) -> Result<Word, String> {
    let mut words = text.split_whitespace();
    let (operation, variable) = (words.next().unwrap_or(text), words.next().unwrap_or("0"));
    if Mnemonic::named(&operation.to_uppercase()).is_none() || words.next().is_some() {
        return Err(format!(
            "`{text}` is not a 704 instruction such as CLA TABLE,1, nor a form ({FORMS}) and a value"
        ));
    }
    // Names are defined afresh under aliases, since their own may carry headings.
    let (mut source, mut field) = (format!("\tORG\t{}\n", location.get()), String::new());
    for (index, piece) in variable.split_inclusive(['+', '-', '*', '/', ',']).enumerate() {
        let operand = piece.trim_end_matches(['+', '-', '*', '/', ',']);
        let is_number = operand.bytes().all(|byte| byte.is_ascii_digit());
        let value = match u16::from_str_radix(operand, 8) {
            Ok(address) if index == 0 && operand.len() == 5 => address,
            _ if is_number => {
                field += piece;
                continue;
            }
            _ => names.value(operand)?.get(),
        };
        let _ = writeln!(source, "N{index}\tEQU\t{value}");
        let _ = write!(field, "N{index}{}", &piece[operand.len()..]);
    }
    assemble(format!("{source}\t{operation}\t{field}\n"))
}

/// The one word that some cards make. What the assembler would warn of is refused.
fn assemble(cards: String) -> Result<Word, String> {
    let result = asm704::assemble(&(cards + "\tEND\t0"));
    let diagnostics = result.as_ref().map_or_else(|errors| errors, |assembly| assembly.warnings());
    if let Some(first) = diagnostics.iter().next() {
        return Err(match first.suggestion() {
            Some(suggestion) => format!("{}: {suggestion}", first.message()),
            None => first.message().to_owned(),
        });
    }
    let word = result.ok().and_then(|assembly| assembly.words().next().map(|it| it.word));
    word.ok_or_else(|| "that makes no word".to_owned())
}
