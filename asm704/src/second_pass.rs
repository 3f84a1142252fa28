//! The second pass: makes the words, now that every name has its value.
//!
//! As in UA SAP, it counts locations afresh. The two counts part only after a doubtful card.

use std::collections::{HashMap, HashSet};

use ibm704::{Address, Mnemonic};

use crate::advice;
use crate::card::{Card, Field};
use crate::diagnostic::Diagnostics;
use crate::expression::{self, Context};
use crate::instruction;
use crate::layout::{Action, Layout, Statement};
use crate::name::{Heading, Name};
use crate::program::{Content, Format, Line, Output, Program, Stored};
use crate::symbols::{Symbol, Symbols};
use crate::value::Value;

/// The flags, in the order of UA SAP's listing.
const FLAGS: &str = "PMQUATD";

pub(crate) struct SecondPass<'a, 'b> {
    log: &'b mut Diagnostics,
    symbols: Symbols,
    /// Names that are undefined because of an error that has been reported.
    excused: HashMap<Name, usize>,
    /// Names that were used before any `DEF` could give them a cell.
    undefined: HashSet<Name>,
    context: Context,
    /// Whether the last of `REL` and `ABS` was `REL`. `FUL` does not change the transfer card.
    is_relocatable: bool,
    /// The cell that `DEF` will give to the next name that is defined nowhere.
    next_cell: Option<Address>,
    /// The card that made each word since the last transfer card or change of format.
    filled: HashMap<Address, &'a Card>,
    /// Whether the last word replaced another, so that a patch is reported once.
    replacing: bool,
    follows_division: bool,
    /// Whether the last block of output can take the next word.
    block_is_open: bool,
    /// Those of the card in hand, in any order.
    flags: String,
    output: Vec<Output>,
    lines: Vec<Line>,
}

impl<'a, 'b> SecondPass<'a, 'b> {
    pub(crate) fn run(layout: Layout<'a>, log: &'b mut Diagnostics) -> Program {
        let mut pass = Self {
            log,
            symbols: layout.symbols,
            excused: layout.excused,
            undefined: HashSet::new(),
            context: Context::START,
            is_relocatable: false,
            next_cell: None,
            filled: HashMap::new(),
            replacing: false,
            follows_division: false,
            block_is_open: false,
            flags: String::new(),
            output: Vec::new(),
            lines: Vec::new(),
        };
        for (index, statement) in layout.statements.iter().enumerate() {
            pass.statement(statement, false);
            if let Action::Repeat { cards, times } = statement.action {
                let copies = layout.statements[index - cards..index].iter().cycle();
                copies.take(cards * times).for_each(|copy| pass.statement(copy, true));
            }
        }
        Program { output: pass.output, lines: pass.lines, symbols: pass.symbols }
    }

    fn statement(&mut self, statement: &Statement<'a>, is_copy: bool) {
        let Statement { card, ref action, is_faulty, .. } = *statement;
        self.flags = if is_faulty { "U" } else { "" }.into();
        let named_place = (action.takes_a_name() && !is_copy).then(|| self.label(card)).flatten();
        let content = match *action {
            Action::Nothing | Action::Repeat { .. } => Content::Nothing,
            Action::Head(heading) => {
                self.context.heading = heading;
                Content::Nothing
            }
            Action::Format(format) => {
                self.change_format(format);
                Content::Nothing
            }
            Action::Equate(field) => Content::Value(self.value(field, true)),
            Action::Origin(field) => {
                let origin = self.value(field, true);
                self.move_to(Value::relocatable(origin));
                Content::Value(origin)
            }
            Action::Reserve { count, names_the_end } => {
                let (first, count) = (self.context.location, self.value(count, true));
                self.move_to(first.plus(count.get()));
                Content::Value(if names_the_end { self.context.location } else { first }.address)
            }
            Action::Define(field) => {
                let first = self.value(field, is_copy);
                self.next_cell = Some(first);
                Content::Value(first)
            }
            Action::Transfer(field) => {
                let start = self.value(field, is_copy);
                self.output.push(Output::Transfer { start, is_relocatable: self.is_relocatable });
                self.block_is_open = false;
                self.filled.clear();
                Content::Value(start)
            }
            Action::Words(ref words) if words.is_empty() => Content::Nothing,
            Action::Words(ref words) => {
                let words = words.iter().copied().map(Stored::from).collect();
                self.store(words, None, named_place, card)
            }
            Action::Instruction(mnemonic, field) => {
                let word = self.quietly(is_copy || is_faulty, |it| it.instruction(mnemonic, field));
                self.store(vec![word], Some(mnemonic), named_place, card)
            }
        };
        let text = if is_copy { String::new() } else { card.text.clone() };
        let flags = FLAGS.chars().filter(|&flag| self.flags.contains(flag)).collect();
        self.lines.push(Line { number: card.line, flags, text, content });
    }

    /// Does some work, without messages if what is wrong has been said already.
    fn quietly<T>(&mut self, is_quiet: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let kept = is_quiet.then(|| std::mem::replace(self.log, Diagnostics::full()));
        let result = work(self);
        if let Some(kept) = kept {
            *self.log = kept;
        }
        result
    }

    /// Obeys a number in columns 1-6. For a name defined once, gives the first pass's value.
    fn label(&mut self, card: &Card) -> Option<Value> {
        let name = card.label()?;
        if let Some(number) = name.number() {
            self.move_to(Value::absolute(Address::new(number as u16)));
            return None;
        }
        let value = self.look_up(name, self.context.heading, card);
        value.filter(|_| !self.flags.contains('M'))
    }

    fn move_to(&mut self, location: Value) {
        (self.context.location, self.block_is_open) = (location, false);
    }

    fn change_format(&mut self, format: Format) {
        // Relocatable words are meant for another part of core than absolute ones.
        if format != Format::Full && self.is_relocatable != (format == Format::Relocatable) {
            self.is_relocatable = !self.is_relocatable;
            self.filled.clear();
        }
        (self.context.format, self.block_is_open) = (format, false);
    }

    fn instruction(&mut self, mnemonic: Mnemonic, field: Field<'_>) -> Stored {
        let subfields = field.split(',').take(3).filter(|_| !field.is_empty());
        let values: Vec<_> =
            subfields.map(|subfield| (subfield, self.evaluate(subfield))).collect();
        let open = values.last().is_some_and(|(last, _)| last.is_empty() && last.end == field.end);
        let given = values.len() - usize::from(open);
        self.flags += &instruction::flags(mnemonic, given, self.follows_division);
        // UA SAP overlooks the second of two divisions.
        self.follows_division = !self.follows_division && instruction::divides(mnemonic);
        instruction::word(mnemonic, field, &values, self.log)
    }

    /// The first subfield of a card that needs one.
    fn value(&mut self, field: Field<'_>, is_quiet: bool) -> Address {
        self.flags.extend(field.is_empty().then_some('A'));
        self.quietly(is_quiet, |pass| {
            instruction::warn_if_blank(field.card, pass.log);
            pass.evaluate(field.split(',').next().unwrap_or(field)).address
        })
    }

    fn evaluate(&mut self, field: Field<'_>) -> Value {
        let operands = expression::operands(field, self.context.heading, self.log);
        let mut names = Vec::new();
        for reference in expression::names(&operands) {
            let value = self.look_up(reference.written, reference.heading, field.card);
            if value.is_none() && !self.excused.contains_key(&reference.name()) {
                self.log.push(advice::undefined(reference, &self.symbols, !self.log.is_full()));
            }
            names.push(value);
        }
        expression::evaluate(field, &operands, &names, self.context, self.log)
    }

    fn look_up(&mut self, written: Name, heading: Heading, card: &Card) -> Option<Value> {
        let name = written.headed(heading);
        if let Some(symbol) = self.symbols.get(name) {
            self.flags.extend(symbol.is_defined_twice.then_some('M'));
            return Some(symbol.value);
        }
        let Some(cell) = self.next_cell.filter(|_| !self.undefined.contains(&name)) else {
            self.undefined.insert(name);
            self.flags.push('U');
            return None;
        };
        self.next_cell = Some(cell.plus(1));
        let (value, moves) = (Value::relocatable(cell), self.is_relocatable);
        self.symbols.define(name, Symbol::new(written.spelling(heading), value, card.line, moves));
        Some(value)
    }

    /// Puts words at the location counter, or where the first pass put the card's name.
    fn store(
        &mut self,
        words: Vec<Stored>,
        mnemonic: Option<Mnemonic>,
        named_place: Option<Value>,
        card: &'a Card,
    ) -> Content {
        if let Some(place) = named_place.filter(|&place| place != self.context.location) {
            self.flags.push('P');
            self.move_to(place);
        }
        let Context { format, location: Value { address: origin, .. }, .. } = self.context;
        // FUL cards carry no address, so their locations may well be used twice.
        if format != Format::Full {
            (0..words.len() as u16).for_each(|offset| self.fill(origin.plus(offset), card));
        }
        match self.output.last_mut() {
            Some(Output::Block { words: block, .. }) if self.block_is_open => block.extend(&words),
            _ => self.output.push(Output::Block { format, origin, words: words.clone() }),
        }
        self.block_is_open = true;
        self.context.location = self.context.location.plus(words.len() as u16);
        Content::Words { format, origin, words, mnemonic }
    }

    fn fill(&mut self, address: Address, card: &'a Card) {
        let earlier = self.filled.insert(address, card);
        if let Some(earlier) = earlier.filter(|_| !self.replacing) {
            let message = format!("this replaces the word already at {address} (octal)");
            let warning = card.operation().warning(message).see(earlier.operation(), "made here");
            self.log.push(warning.help("unless it is meant as a patch, check the ORG before it"));
        }
        self.replacing = earlier.is_some();
    }
}
