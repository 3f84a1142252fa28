//! The symbol table.

use std::collections::HashMap;

use ibm704::Address;

use crate::name::{Heading, Name};

/// A name and its value.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub(crate) spelling: String,
    pub(crate) value: Address,
    pub(crate) line: usize,
    pub(crate) is_label: bool,
}

impl Symbol {
    /// The name, as `P$LOOP` if it was defined under the heading `P`.
    pub fn name(&self) -> &str {
        &self.spelling
    }

    /// Its value: fifteen bits, whether or not it is meant as an address.
    pub fn value(&self) -> Address {
        self.value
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

    pub(crate) fn insert(&mut self, name: Name, symbol: Symbol) {
        self.0.insert(name, symbol);
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// In alphabetical order.
    pub(crate) fn sorted(&self) -> Vec<&Symbol> {
        let mut symbols: Vec<_> = self.0.values().collect();
        symbols.sort_unstable_by_key(|symbol| (symbol.name(), symbol.line));
        symbols
    }
}
