//! The first pass: gives every card its location and every name its value.

use std::collections::HashMap;

use ibm704::{Address, Mnemonic, Word};

use crate::card::{Card, Field, NAME, OPERATION};
use crate::diagnostic::Diagnostics;
use crate::expression::{self, Context, Reference};
use crate::name::{Heading, Name};
use crate::operation::{Operation, Pseudo};
use crate::program::Format;
use crate::symbols::{Symbol, Symbols};
use crate::{advice, constant, instruction};

/// The most words that one `REP` may make, which with its first card fill the largest core.
const MAX_REPEATED: usize = 32_767;
/// The most words that one source may make, and the most names that its programs may hold.
const MAX_ITEMS: usize = 500_000;

/// A card, with all that the first pass learnt about it.
pub(crate) struct Statement<'a> {
    pub(crate) card: &'a Card,
    pub(crate) context: Context,
    pub(crate) action: Action<'a>,
    /// Whether it is not the card itself, but a copy by `REP` or the move made by a numeric name.
    pub(crate) implied: bool,
}

/// What is left for the second pass to do.
#[derive(Clone)]
pub(crate) enum Action<'a> {
    Nothing,
    /// Only list this value.
    Show(Address),
    Instruction(Mnemonic, Field<'a>),
    Words(Vec<Word>),
    /// List this value, and start a new binary card.
    Skip(Address),
    Format(Format),
    Define(Field<'a>),
    Transfer(Field<'a>),
}

/// One program, after the first pass.
pub(crate) struct Layout<'a> {
    pub(crate) statements: Vec<Statement<'a>>,
    pub(crate) symbols: Symbols,
}

/// What lasts from one program of a source to the next.
#[derive(Default)]
pub(crate) struct Batch {
    /// The symbol tables saved by `WST`, by tape and file.
    saved: HashMap<[Address; 2], Symbols>,
    /// How many words have been made and names copied.
    items: usize,
}

pub(crate) struct FirstPass<'a, 'b> {
    source: &'a [Card],
    batch: &'b mut Batch,
    log: &'b mut Diagnostics,
    context: Context,
    symbols: Symbols,
    statements: Vec<Statement<'a>>,
    /// Names that were needed before they had a value.
    early: Vec<Reference<'a>>,
}

impl<'a, 'b> FirstPass<'a, 'b> {
    pub(crate) fn new(source: &'a [Card], batch: &'b mut Batch, log: &'b mut Diagnostics) -> Self {
        let context = Context { location: Address::new(0), heading: Heading::NONE };
        let (symbols, statements, early) = Default::default();
        Self { source, batch, log, context, symbols, statements, early }
    }

    /// Lays out the cards of one program.
    pub(crate) fn run(mut self, cards: &'a [Card]) -> Layout<'a> {
        for card in cards {
            if self.batch.items > MAX_ITEMS {
                // Names further on would be reported as undefined.
                return Layout { statements: Vec::new(), symbols: self.symbols };
            }
            self.card(card);
        }
        for reference in self.early {
            let Some(symbol) = self.symbols.get(reference.name()) else {
                self.log.push(advice::undefined(reference, &self.symbols, !self.log.is_full()));
                continue;
            };
            let (field, operation) = (reference.field, reference.field.card.operation());
            let error = field.error(format!("`{field}` is used before it is defined"));
            let help = format!("{operation} can only use names from earlier cards");
            self.log
                .push(error.see(self.source[symbol.line - 1].name(), "defined here").help(help));
        }
        Layout { statements: self.statements, symbols: self.symbols }
    }

    fn card(&mut self, card: &'a Card) {
        let action = match Operation::of(card) {
            Some(Operation::Pseudo(Pseudo::Rem)) => Action::Nothing,
            Some(Operation::Pseudo(pseudo)) => {
                self.check_gaps(card);
                self.pseudo_operation(pseudo, card)
            }
            Some(Operation::Machine(mnemonic)) => {
                let oddity = card.operation().is_blank().then(|| advice::blank_operation(card));
                match oddity.flatten() {
                    Some(warning) => self.log.push(warning),
                    None => self.check_gaps(card),
                }
                self.label(card);
                Action::Instruction(mnemonic, card.checked_variable(self.log))
            }
            None => {
                self.log.push(advice::unknown_operation(card));
                self.salvage_name(card);
                Action::Words(vec![Word::ZERO])
            }
        };
        self.place(Statement { card, context: self.context, action, implied: false });
        if Operation::of(card) == Some(Operation::Pseudo(Pseudo::Rep)) {
            self.repeat(card);
        }
    }

    fn pseudo_operation(&mut self, pseudo: Pseudo, card: &'a Card) -> Action<'a> {
        match pseudo {
            Pseudo::Dec | Pseudo::Oct | Pseudo::Bcd | Pseudo::Bss => self.label(card),
            Pseudo::Org | Pseudo::Bes | Pseudo::Equ | Pseudo::Hed => {}
            _ if card.name().is_empty() => {}
            _ => {
                let message = format!("a name on {} defines nothing", card.operation());
                self.log.push(card.name().warning(message).help("name a place with BSS 0"));
            }
        }
        match pseudo {
            Pseudo::Dec => return Action::Words(constant::decimal(card, self.log)),
            Pseudo::Oct => return Action::Words(constant::octal(card, self.log)),
            Pseudo::Bcd => return Action::Words(constant::text(card, self.log)),
            Pseudo::Org | Pseudo::Bss | Pseudo::Bes => return self.move_location(pseudo, card),
            Pseudo::Equ => return self.equate(card),
            Pseudo::Abs => return Action::Format(Format::Absolute),
            Pseudo::Ful => return Action::Format(Format::Full),
            Pseudo::Def => return Action::Define(card.checked_variable(self.log)),
            Pseudo::Tcd | Pseudo::End => return Action::Transfer(card.checked_variable(self.log)),
            Pseudo::Hed => self.head(card),
            Pseudo::Wst => self.save_symbols(card),
            Pseudo::Rst => self.restore_symbols(card),
            Pseudo::Rem | Pseudo::Rep | Pseudo::Skp | Pseudo::Fin => {}
        }
        Action::Nothing
    }

    /// Columns 7 and 11 are ignored, so what stands there is probably meant as something else.
    fn check_gaps(&mut self, card: &Card) {
        for column in [NAME.end, OPERATION.end] {
            let gap = card.field(column..column + 1);
            let help = match gap.characters() {
                [' '] => continue,
                ['*'] => "the 704 has no indirect addressing: store the address with STA",
                _ => advice::COLUMNS,
            };
            self.log.push(gap.warning(format!("column {} is ignored", column + 1)).help(help));
        }
    }

    /// Records a statement and moves the location counter past its words.
    fn place(&mut self, statement: Statement<'a>) {
        let words = match &statement.action {
            Action::Instruction(..) => 1,
            Action::Words(words) => words.len(),
            _ => 0,
        };
        self.advance(words as u16, statement.card.operation());
        self.spend(words, statement.card);
        self.statements.push(statement);
    }

    fn advance(&mut self, words: u16, field: Field<'_>) {
        let end = self.context.location.plus(words);
        if end < self.context.location && end.get() > 0 {
            let warning = field.warning("this runs past the last of 32,768 words, and round to 0");
            self.log.push(warning.help("lower the origin, or reserve less"));
        }
        self.context.location = end;
    }

    fn spend(&mut self, items: usize, card: &Card) {
        let was_within = self.batch.items <= MAX_ITEMS;
        self.batch.items += items;
        if was_within && self.batch.items > MAX_ITEMS {
            let message = format!("more than the limit of {MAX_ITEMS} words and saved names");
            self.log.push(card.operation().error(message).help("use BSS for large empty tables"));
        }
    }

    /// The first subfields of a card, which must use only names that are already defined.
    fn values<const N: usize>(&mut self, card: &'a Card) -> [Option<Address>; N] {
        let mut subfields = card.checked_variable(self.log).split(',');
        std::array::from_fn(|_| {
            let Some(subfield) = subfields.next() else { return Some(Address::new(0)) };
            expression::evaluate(subfield, self.context, self.log, |reference| {
                let value = self.symbols.get(reference.name()).map(Symbol::value);
                self.early.extend(value.is_none().then_some(reference));
                value
            })
        })
    }

    /// The value of a card that needs one.
    fn value(&mut self, card: &'a Card) -> Address {
        instruction::warn_if_blank(card, self.log);
        let [value] = self.values(card);
        value.unwrap_or_default()
    }

    fn move_location(&mut self, pseudo: Pseudo, card: &'a Card) -> Action<'a> {
        let (value, before) = (self.value(card), self.context.location);
        if pseudo == Pseudo::Org {
            self.context.location = value;
        } else {
            self.advance(value.get(), card.variable());
        }
        if pseudo == Pseudo::Bss {
            return Action::Skip(before);
        }
        self.label(card);
        Action::Skip(self.context.location)
    }

    fn equate(&mut self, card: &'a Card) -> Action<'a> {
        let value = self.value(card);
        if name_of(card).number().is_some() {
            let error = card.field(NAME).error(format!("{} needs a name", card.operation()));
            self.log.push(error.help("put one in columns 1-6, with at least one letter"));
        } else {
            self.define(card, value, card.variable().characters() == ['*']);
        }
        Action::Show(value)
    }

    fn head(&mut self, card: &Card) {
        let first = card.field(0..1);
        if first.is_blank() {
            let warning = first.warning("a blank is a heading like any other");
            self.log.push(warning.help("put the heading in column 1, or 0 there to end heading"));
        }
        self.context.heading = Heading(first.characters()[0]);
    }

    /// Gives the card's name, if it has one, the location.
    fn label(&mut self, card: &'a Card) {
        match name_of(card).number() {
            _ if card.name().is_empty() => {}
            None => self.define(card, self.context.location, true),
            Some(number) => {
                let message = format!("a number here is not a name: it acts as ORG {number}");
                self.log.push(card.name().warning(message).help("a name needs a letter"));
                self.context.location = Address::new(number as u16);
                let action = Action::Skip(self.context.location);
                self.statements.push(Statement {
                    card,
                    context: self.context,
                    action,
                    implied: true,
                });
            }
        }
    }

    /// Defines what looks like the name of a card in error, so that its uses are not errors too.
    fn salvage_name(&mut self, card: &Card) {
        let Some(word) = card.statement().words().next().filter(|word| word.start < NAME.end)
        else {
            return;
        };
        let name = Name::new(word.characters().iter().copied());
        let is_name = name.number().is_none() && Operation::named(&word.to_string()).is_none();
        if is_name && self.symbols.get(name.headed(self.context.heading)).is_none() {
            self.enter(name, card, self.context.location, true);
        }
    }

    fn define(&mut self, card: &Card, value: Address, is_label: bool) {
        let (field, name) = (card.name(), name_of(card));
        if let Some(error) = constant::unpunchable(field) {
            self.log.push(error);
        } else if field.characters().iter().any(|&character| "+-*/,$".contains(character)) {
            let warning = field.warning(format!("no expression can refer to `{name}`"));
            self.log.push(warning.help("leave + - * / , and $ out of names"));
        }
        let Some(earlier) = self.symbols.get(name.headed(self.context.heading)) else {
            return self.enter(name, card, value, is_label);
        };
        let message = format!("`{name}` is defined twice");
        let found = if earlier.value == value {
            field.warning(message).help("both give it the same value; remove one")
        } else {
            field.error(message).help("rename one, or put them under different headings with HED")
        };
        self.log.push(found.see(self.source[earlier.line - 1].name(), "first defined here"));
    }

    fn enter(&mut self, name: Name, card: &Card, value: Address, is_label: bool) {
        let heading = self.context.heading;
        let symbol = Symbol { spelling: name.spelling(heading), value, line: card.line, is_label };
        self.symbols.insert(name.headed(heading), symbol);
    }

    /// Follows a `REP` card, which is the last statement, with its copies.
    fn repeat(&mut self, card: &'a Card) {
        let warnings = self.log.warnings();
        let [Some(cards), Some(times)] = self.values(card) else { return };
        let (cards, times) = (usize::from(cards.get()), usize::from(times.get()));
        let field = card.variable();
        let usage = "REP m,n assembles the m cards before it n more times";
        // A count that drew a warning has lost digits, and is not the one that was meant.
        if !(1..=MAX_REPEATED).contains(&(cards * times)) || self.log.warnings() > warnings {
            let message = format!("REP must make from 1 word up to the limit of {MAX_REPEATED}");
            return self.log.push(field.error(message).help(usage));
        }
        let mut block = Vec::new();
        let earlier = self.statements.iter().rev().skip(1).filter(|statement| !statement.implied);
        for statement in earlier.take(cards) {
            match &statement.action {
                Action::Instruction(..) => {}
                Action::Words(words) if words.len() == 1 => {}
                _ => {
                    let error = field.error("a repeated card must make exactly one word");
                    let culprit = statement.card.operation();
                    return self.log.push(error.see(culprit, "this one does not").help(usage));
                }
            }
            block.push((statement.card, statement.action.clone()));
        }
        if block.len() < cards {
            let message = format!("there are not {cards} cards before this one");
            return self.log.push(field.error(message).help(usage));
        }
        for (card, action) in block.into_iter().rev().cycle().take(cards * times) {
            self.place(Statement { card, context: self.context, action, implied: true });
        }
    }

    /// The tape and file of a `WST` or `RST`. Tape 0 stands for cards.
    fn table_place(&mut self, card: &'a Card) -> [Address; 2] {
        let [tape, file] = self.values(card).map(Option::unwrap_or_default);
        [tape, file.max(Address::new(1))]
    }

    fn save_symbols(&mut self, card: &'a Card) {
        let place = self.table_place(card);
        self.spend(self.symbols.len(), card);
        self.batch.saved.insert(place, self.symbols.clone());
    }

    fn restore_symbols(&mut self, card: &'a Card) {
        let place = self.table_place(card);
        let Some(saved) = self.batch.saved.get(&place) else {
            let error = card.variable().error("no symbol table was saved there");
            let help = "an earlier WST of this source must name the same tape and file";
            return self.log.push(error.help(help));
        };
        if self.symbols.len() > 0 {
            let warning = card.operation().warning("RST forgets the names defined above it");
            self.log.push(warning.help("put it at the head of the program"));
        }
        self.symbols = saved.clone();
        self.spend(self.symbols.len(), card);
    }
}

fn name_of(card: &Card) -> Name {
    Name::new(card.name().characters().iter().copied())
}
