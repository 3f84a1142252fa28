//! The listing: each card beside the words that it made, then the symbol table.

use std::fmt::{self, Formatter};

use ibm704::{Mnemonic, Word};

use crate::instruction;
use crate::program::{Content, Line, Program, Stored};

pub(crate) struct Listing<'a>(pub(crate) &'a [Program]);

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, program) in self.0.iter().enumerate() {
            if index > 0 {
                writeln!(f)?;
            }
            row(f, ["LINE", "FLAG", "LOC", "WORD", "CARD"])?;
            program.lines.iter().try_for_each(|line| card(f, line))?;
            symbol_table(f, program)?;
        }
        Ok(())
    }
}

fn row(f: &mut Formatter<'_>, [line, flags, location, word, text]: [&str; 5]) -> fmt::Result {
    let row = format!("{line:>5} {flags:4} {location:5}  {word:>16}  {text}");
    writeln!(f, "{}", row.trim_end())
}

fn card(f: &mut Formatter<'_>, line: &Line) -> fmt::Result {
    let (number, flags, text) = (line.number.to_string(), &line.flags, &line.text);
    match &line.content {
        Content::Nothing => row(f, [&number, flags, "", "", text]),
        Content::Value(value) => row(f, [&number, flags, "", &value.to_string(), text]),
        Content::Words { origin, words, mnemonic, .. } => {
            (0..).zip(words).try_for_each(|(offset, &Stored { word, .. })| {
                let word = mnemonic.map_or(word.to_string(), |mnemonic| fields(word, mnemonic));
                let [number, flags, text] =
                    [&number, flags, text].map(|it| if offset == 0 { it.as_str() } else { "" });
                row(f, [number, flags, &origin.plus(offset).to_string(), &word, text])
            })
        }
    }
}

/// An instruction in octal, split into its prefix and decrement or its operation code, its tag and
/// its address.
fn fields(word: Word, mnemonic: Mnemonic) -> String {
    let sign = if word.is_negative() { '-' } else { '+' };
    let left = format!("{:06o}", word.magnitude() >> 18);
    let (first, second) = left.split_at(if instruction::has_decrement(mnemonic) { 1 } else { 4 });
    format!("{sign}{first} {second} {} {}", word.tag(), word.address())
}

fn symbol_table(f: &mut Formatter<'_>, program: &Program) -> fmt::Result {
    if program.symbols.len() > 0 {
        writeln!(f, "\nSYMBOL   OCTAL  DECIMAL   LINE")?;
    }
    program.symbols.sorted().into_iter().try_for_each(|symbol| {
        let value = symbol.value();
        writeln!(f, "{:8} {value}  {:7} {:6}", symbol.name(), value.get(), symbol.line())
    })
}
