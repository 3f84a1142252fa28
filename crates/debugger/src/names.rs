//! What the source says about addresses: their names, and the cards that filled them.

use std::collections::{BTreeMap, HashMap};

use asm704::Assembly;
use ibm704::{Address, Disassembly, Word};

use crate::form::Form;

/// An address farther than this past a label is not named after it.
const MAX_OFFSET: u16 = 999;

#[derive(Default)]
pub(crate) struct Names<'a> {
    program: Option<&'a Assembly>,
    labels: BTreeMap<Address, &'a str>,
    cards: HashMap<Address, SourceCard>,
    uses_floating_point: bool,
}

/// The card that made a word.
pub(crate) struct SourceCard {
    pub(crate) word: Word,
    pub(crate) operation: String,
    pub(crate) variable: String,
    pub(crate) remark: String,
}

impl SourceCard {
    fn new(word: Word, card: &str) -> Self {
        let columns = |start, end| card.chars().take(end).skip(start).collect::<String>();
        // A line longer than a card has no sequence field, but a long remark.
        let is_numbered = card.chars().count() == 80 && !columns(72, 80).contains(' ');
        let rest = columns(11, if is_numbered { 72 } else { usize::MAX });
        let (variable, remark) = rest.split_once(' ').unwrap_or((&rest, ""));
        Self {
            word,
            operation: columns(7, 10).trim().to_uppercase(),
            variable: variable.to_uppercase(),
            remark: remark.trim().to_owned(),
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        matches!(self.operation.as_str(), "DEC" | "OCT" | "BCD")
    }
}

/// Whether an operation works on floating-point numbers.
pub(crate) fn is_floating(operation: &str) -> bool {
    matches!(operation, "FAD" | "FSB" | "FMP" | "FDH" | "FDP" | "UFA" | "UFS" | "UFM")
}

impl<'a> Names<'a> {
    pub(crate) fn of(program: &'a Assembly) -> Self {
        let mut labels: Vec<_> = program.symbols().filter(|symbol| symbol.is_label()).collect();
        // Of two names for a place the later wins, since the earlier often ends the table before.
        labels.sort_by_key(|symbol| symbol.line());
        let labels = labels.iter().map(|symbol| (symbol.value(), symbol.name())).collect();
        let cards = program.words().map(|it| (it.address, SourceCard::new(it.word, it.card)));
        let cards: HashMap<_, _> = cards.collect();
        let uses_floating_point = cards.values().any(|card| is_floating(&card.operation));
        Self { program: Some(program), labels, cards, uses_floating_point }
    }

    pub(crate) fn uses_floating_point(&self) -> bool {
        self.uses_floating_point
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = &'a asm704::Symbol> + use<'a> {
        self.program.into_iter().flat_map(Assembly::symbols)
    }

    /// The value of a name. One that exists under a single heading may be given without it.
    pub(crate) fn value(&self, name: &str) -> Result<Address, String> {
        let Some(program) = self.program else {
            return Err(format!(
                "`{name}` is not an octal address, and there is no source to give names"
            ));
        };
        if let Some(value) = program.symbol(name) {
            return Ok(value);
        }
        let name = name.to_uppercase();
        let headed: Vec<_> = self
            .symbols()
            .filter(|symbol| symbol.name().split_once('$').is_some_and(|(_, rest)| rest == name))
            .collect();
        match headed[..] {
            [symbol] => Ok(symbol.value()),
            [first, second, ..] => Err(format!(
                "`{name}` is under several headings: say which, as in {} or {}",
                first.name(),
                second.name()
            )),
            [] => {
                let is_near = |other: &&str| strsim::osa_distance(&name, other) == 1;
                Err(match self.symbols().map(|symbol| symbol.name()).find(is_near) {
                    Some(near) => format!("there is no name `{name}`: did you mean {near}?"),
                    None => format!("there is no name `{name}`: `symbols` lists them"),
                })
            }
        }
    }

    /// The last label at or before an address, and where it is.
    pub(crate) fn label(&self, address: Address) -> Option<(Address, &'a str)> {
        let (&start, &name) = self.labels.range(..=address).next_back()?;
        (address.get() - start.get() <= MAX_OFFSET).then_some((start, name))
    }

    /// `LOOP` or `LOOP+2`, with the offset in decimal as in SAP.
    pub(crate) fn name(&self, address: Address) -> Option<String> {
        let (start, name) = self.label(address)?;
        Some(match address.get() - start.get() {
            0 => name.to_owned(),
            offset => format!("{name}+{offset}"),
        })
    }

    pub(crate) fn name_or_octal(&self, address: Address) -> String {
        self.name(address).unwrap_or_else(|| address.to_string())
    }

    /// An address in octal beside its name, in columns of fixed width.
    pub(crate) fn columns(&self, address: Address) -> String {
        format!("{address}  {:10}", self.name(address).unwrap_or_default())
    }

    pub(crate) fn card(&self, address: Address) -> Option<&SourceCard> {
        self.cards.get(&address)
    }

    /// Shows a deposited instruction from now on as it was typed.
    pub(crate) fn patch(&mut self, address: Address, word: Word, typed: &str) {
        let mut fields = typed.split_whitespace().skip_while(|field| Form::named(field).is_some());
        let [operation, variable] = [(); 2].map(|()| fields.next().unwrap_or("").to_uppercase());
        self.cards.insert(address, SourceCard { word, operation, variable, remark: String::new() });
    }

    /// A word as an instruction: as its card has it, unless the program has changed it since.
    pub(crate) fn instruction(&self, address: Address, word: Word) -> String {
        match self.card(address) {
            Some(card)
                if card.word == word && !card.is_constant() && !card.operation.is_empty() =>
            {
                format!("{} {}", card.operation, card.variable).trim_end().to_owned()
            }
            _ => Disassembly::of(word).with_names(|address| self.name_or_octal(address)),
        }
    }

    /// A line of code: the place, the instruction and its remark.
    pub(crate) fn code(&self, address: Address, word: Word) -> String {
        let card = self.card(address).filter(|card| !card.is_constant());
        let remark = card.map_or("", |card| &card.remark);
        let line =
            format!("{} {:18} {remark}", self.columns(address), self.instruction(address, word));
        line.trim_end().to_owned()
    }
}
