//! The first pass: counts locations, and gives every name its value.

use std::collections::HashMap;

use ibm704::{Address, Word};

use crate::card::{Card, Field, NAME};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expression::{self, Context, Reference};
use crate::layout::{Action, Layout, Statement};
use crate::name::{Heading, Name};
use crate::operation::{Operation, Pseudo};
use crate::program::Format;
use crate::symbols::{Symbol, Symbols};
use crate::value::{Relocation, Value};
use crate::{advice, constant, instruction};

/// The most words that one `REP` may make, which with its first card fill the largest core.
const MAX_REPEATED: usize = 32_767;
/// The most words that one source may make, and the most names that its programs may hold.
const MAX_ITEMS: usize = 500_000;

/// What lasts from one program of a source to the next.
#[derive(Default)]
pub(crate) struct Shared {
    /// The symbol tables saved by `WST`, by tape and file, and whether an error came before each.
    saved: HashMap<[Address; 2], (Symbols, bool)>,
    /// How many words have been made and names copied.
    items: usize,
}

pub(crate) struct FirstPass<'a, 'b> {
    source: &'a [Card],
    shared: &'b mut Shared,
    log: &'b mut Diagnostics,
    /// How many errors the programs before this one had.
    earlier_errors: usize,
    context: Context,
    layout: Layout<'a>,
    /// Names that were needed before they had a value.
    early: Vec<Reference<'a>>,
    /// Whether the card in hand cannot be obeyed as written.
    is_faulty: bool,
}

impl<'a, 'b> FirstPass<'a, 'b> {
    pub(crate) fn new(
        source: &'a [Card],
        shared: &'b mut Shared,
        log: &'b mut Diagnostics,
    ) -> Self {
        let (earlier_errors, context) = (log.errors(), Context::START);
        let (layout, early, is_faulty) = Default::default();
        Self { source, shared, log, earlier_errors, context, layout, early, is_faulty }
    }

    /// Lays out the cards of one program, unless they pass the limit of size.
    pub(crate) fn run(mut self, cards: &'a [Card]) -> Result<Layout<'a>, Box<Diagnostic>> {
        for card in cards {
            self.card(card);
            if self.shared.items > MAX_ITEMS {
                let message = format!("more than the limit of {MAX_ITEMS} words and saved names");
                let error = card.operation().error(message);
                return Err(error.help("use BSS for large empty tables").into());
            }
        }
        let Layout { symbols, excused, .. } = &self.layout;
        for reference in self.early {
            let defined = symbols.get(reference.name()).map(Symbol::line);
            let Some(line) = defined.or(excused.get(&reference.name()).copied()) else {
                self.log.push(advice::undefined(reference, symbols, !self.log.is_full()));
                continue;
            };
            let (field, operation) = (reference.field, reference.field.card.operation());
            let error = field.error(format!("`{field}` is used before it is defined"));
            let help = format!("{operation} can only use names from earlier cards");
            self.log.push(error.see(self.source[line - 1].name(), "defined here").help(help));
        }
        Ok(self.layout)
    }

    fn card(&mut self, card: &'a Card) {
        self.is_faulty = false;
        let action = match Operation::of(card) {
            Some(Operation::Pseudo(Pseudo::Rem)) => Action::Nothing,
            Some(Operation::Pseudo(pseudo)) => {
                advice::check_gaps(card, self.log);
                self.pseudo_operation(pseudo, card)
            }
            Some(Operation::Machine(mnemonic)) => {
                let oddity = card.operation().is_blank().then(|| advice::blank_operation(card));
                match oddity.flatten() {
                    Some(warning) => self.log.push(warning),
                    None => advice::check_gaps(card, self.log),
                }
                self.label(card);
                Action::Instruction(mnemonic, expression::variable_field(card, self.log))
            }
            None => self.unknown_operation(card),
        };
        self.advance(action.words() as u16, card.operation());
        self.shared.items += action.words();
        self.layout.statements.push(Statement { card, action, is_faulty: self.is_faulty });
    }

    /// It is assembled as `PZE`. The fields may be out of place, so nothing more is said of them.
    fn unknown_operation(&mut self, card: &'a Card) -> Action<'a> {
        let kept = std::mem::replace(self.log, Diagnostics::full());
        let action = if advice::is_unsupported(card) {
            Action::Nothing
        } else {
            self.label(card);
            Action::Instruction(Operation::blank(), expression::variable_field(card, self.log))
        };
        *self.log = kept.with(advice::unknown_operation(card));
        let name = card.statement().words().next().filter(|word| word.start < NAME.end);
        self.fail(name.map(|word| Name::new(word.characters().iter().copied())), card);
        action
    }

    /// Notes that a card cannot be obeyed, and so may leave this name undefined.
    fn fail(&mut self, name: Option<Name>, card: &Card) {
        self.is_faulty = true;
        self.layout.excused.extend(name.map(|name| (name.headed(self.context.heading), card.line)));
    }

    fn pseudo_operation(&mut self, pseudo: Pseudo, card: &'a Card) -> Action<'a> {
        let action = match pseudo {
            Pseudo::Dec => self.data(card, constant::decimal),
            Pseudo::Oct => self.data(card, constant::octal),
            Pseudo::Bcd => self.data(card, constant::text),
            Pseudo::Org | Pseudo::Bss | Pseudo::Bes => self.move_location(pseudo, card),
            Pseudo::Equ | Pseudo::Syn => self.equate(pseudo, card),
            Pseudo::Rep => self.repeat(card),
            Pseudo::Hed => return self.head(card),
            Pseudo::Abs => Action::Format(Format::Absolute),
            Pseudo::Rel => Action::Format(Format::Relocatable),
            Pseudo::Ful => Action::Format(Format::Full),
            Pseudo::Def => Action::Define(expression::variable_field(card, self.log)),
            Pseudo::Tcd | Pseudo::End => {
                Action::Transfer(expression::variable_field(card, self.log))
            }
            Pseudo::Wst | Pseudo::Rst | Pseudo::Ast => self.copy_symbols(pseudo, card),
            Pseudo::Rem | Pseudo::Skp | Pseudo::Fin => Action::Nothing,
        };
        if let Action::Format(format) = action {
            self.context.format = format;
        }
        if !action.takes_a_name() && !card.name().is_empty() {
            let message = format!("a name on {} defines nothing", card.operation());
            self.log.push(card.name().warning(message).help("name a place with BSS 0"));
        }
        action
    }

    fn data(
        &mut self,
        card: &Card,
        convert: fn(&Card, &mut Diagnostics) -> Vec<Word>,
    ) -> Action<'a> {
        self.label(card);
        let errors = self.log.errors();
        let words = convert(card, self.log);
        self.is_faulty = self.log.errors() > errors;
        Action::Words(words)
    }

    fn advance(&mut self, words: u16, field: Field<'_>) {
        let (start, end) = (self.context.location, self.context.location.plus(words));
        if end.address < start.address && end.address.get() > 0 {
            let warning = field.warning("this runs past the last of 32,768 words, and round to 0");
            self.log.push(warning.help("lower the origin, or reserve less"));
        }
        self.context.location = end;
    }

    /// The first subfields, which must use only names that are already defined. Otherwise this pass
    /// skips the card.
    fn values<const N: usize>(&mut self, field: Field<'a>) -> Option<[Value; N]> {
        let mut values = [Value::default(); N];
        for (value, subfield) in values.iter_mut().zip(field.split(',')) {
            let operands = expression::operands(subfield, self.context.heading, self.log);
            let mut names = Vec::new();
            for reference in expression::names(&operands) {
                let symbol = self.layout.symbols.get(reference.name());
                if symbol.is_none() && !self.layout.excused.contains_key(&reference.name()) {
                    self.early.push(reference);
                }
                self.is_faulty |= symbol.is_none();
                names.push(symbol.map(|symbol| symbol.value));
            }
            *value = expression::evaluate(subfield, &operands, &names, self.context, self.log);
        }
        if self.is_faulty {
            self.fail(field.card.label(), field.card);
        }
        (!self.is_faulty).then_some(values)
    }

    fn move_location(&mut self, pseudo: Pseudo, card: &'a Card) -> Action<'a> {
        instruction::warn_if_blank(card, self.log);
        let field = expression::variable_field(card, self.log);
        match (pseudo, self.values(field)) {
            (_, None) => {}
            (Pseudo::Org, Some([origin])) => {
                self.context.location = Value::relocatable(origin.address);
                self.label(card);
            }
            (Pseudo::Bss, Some([count])) => {
                self.label(card);
                self.advance(count.address.get(), field);
            }
            (_, Some([count])) => {
                self.advance(count.address.get(), field);
                self.label(card);
            }
        }
        match pseudo {
            Pseudo::Org => Action::Origin(field),
            _ => Action::Reserve { count: field, names_the_end: pseudo == Pseudo::Bes },
        }
    }

    /// Whatever its expression, `SYN` makes a relocatable name and `EQU` an absolute one.
    fn equate(&mut self, pseudo: Pseudo, card: &'a Card) -> Action<'a> {
        instruction::warn_if_blank(card, self.log);
        let field = expression::variable_field(card, self.log);
        let (value, is_label) = (self.values(field), field.characters() == ['*']);
        match (card.label().filter(|name| name.number().is_none()), value) {
            (None, _) => {
                let error = card.field(NAME).error(format!("{} needs a name", card.operation()));
                self.log.push(error.help("put one in columns 1-6, with at least one letter"));
            }
            (_, None) => {}
            (Some(name), Some([value])) if pseudo == Pseudo::Syn => {
                self.define(name, card, Value::relocatable(value.address), is_label);
            }
            (Some(name), Some([value])) => {
                if self.context.is_relocatable() && value.relocation == Relocation::Direct {
                    let message = format!("EQU makes `{name}` absolute, so it will not be moved");
                    self.log.push(field.warning(message).help("name a place with SYN"));
                }
                self.define(name, card, Value::absolute(value.address), is_label);
            }
        }
        Action::Equate(field)
    }

    fn head(&mut self, card: &Card) -> Action<'a> {
        let first = card.field(0..1);
        if first.is_blank() {
            let warning = first.warning("a blank is a heading like any other");
            self.log.push(warning.help("put the heading in column 1, or 0 there to end heading"));
        }
        self.context.heading = Heading(first.characters()[0]);
        Action::Head(self.context.heading)
    }

    /// Gives the card's name, if it has one, the location.
    fn label(&mut self, card: &Card) {
        let Some(name) = card.label() else { return };
        let Some(number) = name.number() else {
            return self.define(name, card, self.context.location, true);
        };
        let message = format!("a number here is not a name: it acts as ORG {number}");
        self.log.push(card.name().warning(message).help("a name needs a letter"));
        self.context.location = Value::absolute(Address::new(number as u16));
    }

    fn define(&mut self, name: Name, card: &Card, value: Value, is_label: bool) {
        let (field, heading) = (card.name(), self.context.heading);
        if let Some(error) = constant::unpunchable(field) {
            self.log.push(error);
        } else if field.characters().iter().any(|&character| "+-*/,$".contains(character)) {
            let warning = field.warning(format!("no expression can refer to `{name}`"));
            self.log.push(warning.help("leave + - * / , and $ out of names"));
        }
        let moves = self.context.is_relocatable();
        let mut symbol = Symbol::new(name.spelling(heading), value, card.line, moves);
        symbol.is_label = is_label;
        self.enter(name.headed(heading), symbol, field);
    }

    /// Puts a name in the table, and blames this field if it is there already.
    fn enter(&mut self, name: Name, symbol: Symbol, field: Field<'_>) {
        if let Some(earlier) = self.layout.symbols.get(name) {
            let message = format!("`{}` is defined twice", symbol.name());
            let found = if earlier.value() == symbol.value() {
                field.warning(message).help("both give it the same value; remove one")
            } else {
                let help = "rename one, or put them under different headings with HED";
                field.error(message).help(help)
            };
            self.log.push(found.see(self.source[earlier.line() - 1].name(), "first defined here"));
        }
        self.layout.symbols.define(name, symbol);
    }

    fn repeat(&mut self, card: &'a Card) -> Action<'a> {
        let warnings = self.log.warnings();
        let field = expression::variable_field(card, self.log);
        let Some(counts) = self.values(field) else { return Action::Nothing };
        let [cards, times] = counts.map(|count| usize::from(count.address.get()));
        let usage = "REP m,n assembles the m cards before it n more times";
        let earlier = &self.layout.statements;
        let refusal = match earlier.len().checked_sub(cards) {
            // A count that drew a warning has lost digits, and is not the one that was meant.
            _ if !(1..=MAX_REPEATED).contains(&(cards * times))
                || self.log.warnings() > warnings =>
            {
                format!("REP must make from 1 word up to the limit of {MAX_REPEATED}")
            }
            None => format!("there are not {cards} cards before this one"),
            Some(first) => {
                let block = &earlier[first..];
                if let Some(odd) = block.iter().rfind(|it| it.action.words() != 1) {
                    let error = field.error("a repeated card must make exactly one word");
                    self.log.push(error.see(odd.card.operation(), "this one does not").help(usage));
                }
                let words: usize = block.iter().map(|it| it.action.words().max(1)).sum();
                self.shared.items += words * times;
                self.advance((cards * times) as u16, card.operation());
                return Action::Repeat { cards, times };
            }
        };
        self.log.push(field.error(refusal).help(usage));
        self.fail(None, card);
        Action::Nothing
    }

    /// `WST` saves the symbol table, `RST` replaces it with a saved one, and `AST` adds one to it.
    fn copy_symbols(&mut self, pseudo: Pseudo, card: &'a Card) -> Action<'a> {
        let field = expression::variable_field(card, self.log);
        let Some([tape, file]) = self.values(field) else { return Action::Nothing };
        // Tape 0 stands for cards.
        let place = [tape.address, file.address.max(Address::new(1))];
        if pseudo == Pseudo::Wst {
            let is_doubtful = self.log.errors() > self.earlier_errors || !self.early.is_empty();
            self.shared.items += self.layout.symbols.len();
            self.shared.saved.insert(place, (self.layout.symbols.clone(), is_doubtful));
            return Action::Nothing;
        }
        let Some((saved, is_doubtful)) = self.shared.saved.get(&place).cloned() else {
            let help = "an earlier WST of this source must name the same tape and file";
            self.log.push(field.error("no symbol table was saved there").help(help));
            self.fail(None, card);
            return Action::Nothing;
        };
        if is_doubtful {
            let warning = field.warning("these names come from a program with errors");
            self.log.push(warning.help("their values may be wrong until it is mended"));
        }
        if pseudo == Pseudo::Rst && std::mem::take(&mut self.layout.symbols).len() > 0 {
            let warning = card.operation().warning("RST forgets the names defined above it");
            self.log.push(warning.help("put it at the head of the program, or use AST"));
        }
        self.shared.items += saved.len();
        for (name, symbol) in saved.into_sorted() {
            self.enter(name, symbol, card.operation());
        }
        Action::Nothing
    }
}
