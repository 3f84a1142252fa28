//! The second pass: makes the words, now that every name has its value.

use std::collections::HashMap;

use ibm704::{Address, Mnemonic, Word};

use crate::advice;
use crate::card::{Card, Field};
use crate::diagnostic::Diagnostics;
use crate::expression::{self, Context};
use crate::first_pass::{Action, Layout, Statement};
use crate::instruction;
use crate::program::{Content, Format, Line, Output, Program};
use crate::symbols::{Symbol, Symbols};

pub(crate) struct SecondPass<'a, 'b> {
    log: &'b mut Diagnostics,
    symbols: Symbols,
    format: Format,
    /// The cell that `DEF` will give to the next name that is defined nowhere.
    next_cell: Option<Address>,
    /// The card that made each word since the last transfer card.
    filled: HashMap<Address, &'a Card>,
    /// Whether the last word replaced another, so that a patch is reported once.
    replacing: bool,
    last_instruction: Option<Mnemonic>,
    /// Whether the last block of output can take the next word.
    block_is_open: bool,
    output: Vec<Output>,
    lines: Vec<Line>,
}

impl<'a, 'b> SecondPass<'a, 'b> {
    pub(crate) fn run(layout: Layout<'a>, log: &'b mut Diagnostics) -> Program {
        let mut pass = Self {
            log,
            symbols: layout.symbols,
            format: Format::Absolute,
            next_cell: None,
            filled: HashMap::new(),
            replacing: false,
            last_instruction: None,
            block_is_open: false,
            output: Vec::new(),
            lines: Vec::new(),
        };
        layout.statements.into_iter().for_each(|statement| pass.statement(statement));
        Program { output: pass.output, lines: pass.lines, symbols: pass.symbols }
    }

    fn statement(&mut self, statement: Statement<'a>) {
        let Statement { card, context, action, implied } = statement;
        let content = match action {
            Action::Nothing => Content::Nothing,
            Action::Show(value) => Content::Value(value),
            Action::Skip(value) => {
                self.block_is_open = false;
                if implied {
                    return;
                }
                Content::Value(value)
            }
            Action::Format(format) => {
                (self.format, self.block_is_open) = (format, false);
                Content::Nothing
            }
            Action::Define(field) => {
                let first = self.value(field, context);
                self.next_cell = Some(first);
                Content::Value(first)
            }
            Action::Transfer(field) => {
                let start = self.value(field, context);
                self.output.push(Output::Transfer(start));
                self.block_is_open = false;
                self.filled.clear();
                Content::Value(start)
            }
            Action::Words(words) => {
                for (offset, &word) in (0..).zip(&words) {
                    self.store(context.location.plus(offset), word, card);
                }
                Content::Data(context.location, words)
            }
            Action::Instruction(mnemonic, field) => {
                // What is wrong with a repeated card has been said once already.
                let kept = implied.then(|| std::mem::replace(self.log, Diagnostics::full()));
                let subfields = field.split(',').take(3).filter(|_| !field.is_empty());
                let values: Vec<_> = subfields
                    .map(|subfield| (subfield, self.evaluate(subfield, context)))
                    .collect();
                let word = instruction::word(mnemonic, field, &values, self.log);
                if let Some(kept) = kept {
                    *self.log = kept;
                }
                self.store(context.location, word, card);
                let previous = self.last_instruction.replace(mnemonic);
                let open =
                    values.last().is_some_and(|(last, _)| last.is_empty() && last.end == field.end);
                let given = values.len() - usize::from(open);
                let flags = instruction::flags(mnemonic, given, previous);
                Content::Instruction { location: context.location, word, mnemonic, flags }
            }
        };
        let text = if implied { String::new() } else { card.text.clone() };
        self.lines.push(Line { number: card.line, text, content });
    }

    /// The first subfield of a card that needs one.
    fn value(&mut self, field: Field<'_>, context: Context) -> Address {
        instruction::warn_if_blank(field.card, self.log);
        self.evaluate(field.split(',').next().unwrap_or(field), context)
    }

    fn evaluate(&mut self, field: Field<'_>, context: Context) -> Address {
        let mut undefined = Vec::new();
        let value = expression::evaluate(field, context, self.log, |reference| {
            if let Some(symbol) = self.symbols.get(reference.name()) {
                return Some(symbol.value);
            }
            let Some(value) = self.next_cell else {
                undefined.push(reference);
                return None;
            };
            self.next_cell = Some(value.plus(1));
            let spelling = reference.written.spelling(reference.heading);
            let symbol = Symbol { spelling, value, line: field.card.line, is_label: true };
            self.symbols.insert(reference.name(), symbol);
            Some(value)
        });
        for reference in undefined {
            self.log.push(advice::undefined(reference, &self.symbols, !self.log.is_full()));
        }
        value.unwrap_or_default()
    }

    fn store(&mut self, address: Address, word: Word, card: &'a Card) {
        // FUL cards carry no address, so their locations may well be used twice.
        let earlier = (self.format == Format::Absolute).then(|| self.filled.insert(address, card));
        let earlier = earlier.flatten();
        if let Some(earlier) = earlier.filter(|_| !self.replacing) {
            let message = format!("this replaces the word already at {address} (octal)");
            let warning = card.operation().warning(message).see(earlier.operation(), "made here");
            self.log.push(warning.help("unless it is meant as a patch, check the ORG before it"));
        }
        self.replacing = earlier.is_some();
        match self.output.last_mut() {
            Some(Output::Block { words, .. }) if self.block_is_open => words.push(word),
            _ => {
                let block =
                    Output::Block { format: self.format, origin: address, words: vec![word] };
                self.output.push(block);
            }
        }
        self.block_is_open = true;
    }
}
