//! The symbol table.

use std::collections::HashMap;

use ibm704::Address;

use crate::name::{Heading, Name};
use crate::value::Value;

/// A name and its value.
#[derive(Clone, Debug)]
pub struct Symbol {
    spelling: String,
    pub(crate) value: Value,
    line: usize,
    pub(crate) is_label: bool,
    pub(crate) is_defined_twice: bool,
    /// Whether it was defined under `REL`.
    moves: bool,
}

impl Symbol {
    pub(crate) fn new(spelling: String, value: Value, line: usize, moves: bool) -> Self {
        Self { spelling, value, line, is_label: true, is_defined_twice: false, moves }
    }

    /// The name, as `P$LOOP` if it was defined under the heading `P`.
    pub fn name(&self) -> &str {
        &self.spelling
    }

    /// Its value: fifteen bits, whether or not it is meant as an address.
    pub fn value(&self) -> Address {
        self.value.address
    }

    /// The line that defines it, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether it names a place in the program, and is not a value given by `EQU` or `SYN`.
    pub fn is_label(&self) -> bool {
        self.is_label
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols(HashMap<Name, Symbol>);

impl Symbols {
    pub(crate) fn get(&self, name: Name) -> Option<&Symbol> {
        self.0.get(&name)
    }

    /// Finds a name as it would be written outside any heading.
    pub(crate) fn find(&self, written: &str) -> Option<&Symbol> {
        let name = |text: &str| Name::new(text.chars().map(|letter| letter.to_ascii_uppercase()));
        let (heading, rest) = match written.split_once('$') {
            Some((heading, rest)) => (name(heading).as_heading(), rest),
            None => (Heading::NONE, written),
        };
        self.get(name(rest).headed(heading)).filter(|_| rest.chars().count() <= 6)
    }

    /// Enters a name. Of two values, that of the later card is kept. UA SAP may keep either, by the
    /// accidents of sorting and searching its table.
    pub(crate) fn define(&mut self, name: Name, symbol: Symbol) {
        let Some(known) = self.0.get_mut(&name) else { return drop(self.0.insert(name, symbol)) };
        known.is_defined_twice = true;
        if symbol.line > known.line {
            known.value = symbol.value;
        }
    }

    pub(crate) fn relocate(&mut self, base: Address) {
        for symbol in self.0.values_mut().filter(|symbol| symbol.moves) {
            symbol.value = Value::absolute(symbol.value.at(base));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// In the order of their definitions.
    pub(crate) fn into_sorted(self) -> Vec<(Name, Symbol)> {
        let mut symbols: Vec<_> = self.0.into_iter().collect();
        symbols.sort_unstable_by_key(|(_, symbol)| symbol.line);
        symbols
    }

    /// In alphabetical order.
    pub(crate) fn sorted(&self) -> Vec<&Symbol> {
        let mut symbols: Vec<_> = self.0.values().collect();
        symbols.sort_unstable_by_key(|symbol| (symbol.name(), symbol.line));
        symbols
    }
}
