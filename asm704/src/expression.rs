//! Arithmetic in the variable field.

use ibm704::{Address, Word};

use crate::card::{COLUMNS, Card, Field, SEQUENCE, VARIABLE};
use crate::diagnostic::Diagnostics;
use crate::name::{Heading, Name};
use crate::program::Format;
use crate::value::{Relocation, Value};

/// What gives an expression its meaning, apart from the symbol table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    pub(crate) location: Value,
    pub(crate) heading: Heading,
    pub(crate) format: Format,
}

impl Context {
    pub(crate) const START: Self = Self {
        location: Value { address: Address::new(0), relocation: Relocation::Direct },
        heading: Heading::NONE,
        format: Format::Absolute,
    };

    pub(crate) fn is_relocatable(self) -> bool {
        self.format == Format::Relocatable
    }
}

/// A name where it is used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference<'a> {
    pub(crate) field: Field<'a>,
    pub(crate) written: Name,
    pub(crate) heading: Heading,
}

impl Reference<'_> {
    pub(crate) fn name(self) -> Name {
        self.written.headed(self.heading)
    }
}

/// An operand, after the operator that comes before it.
type Operand<'a> = (char, Reference<'a>);

/// The variable field of a card that uses it, reporting one that is too long.
pub(crate) fn variable_field<'a>(card: &'a Card, log: &mut Diagnostics) -> Field<'a> {
    let variable = card.variable();
    let excess = card.field(SEQUENCE..variable.end.max(SEQUENCE));
    let help = "end the field by column 71; a long list can go on several cards";
    if variable.end > COLUMNS {
        log.push(excess.error("the variable field runs off the end of the card").help(help));
        return card.field(VARIABLE..VARIABLE);
    }
    if !excess.is_empty() {
        let message = "the variable field runs into columns 73-80, which are read as part of it";
        log.push(excess.warning(message).help(help));
    }
    variable
}

/// The operands that must be looked up.
pub(crate) fn names<'a>(operands: &[Operand<'a>]) -> impl Iterator<Item = Reference<'a>> {
    let is_name = |it: &Reference<'_>| it.written != Name::HERE && it.written.number().is_none();
    operands.iter().map(|&(_, operand)| operand).filter(is_name)
}

/// The value of one subfield, given those of its [`names`]. If one is undefined, the bits are 0.
pub(crate) fn evaluate(
    field: Field<'_>,
    operands: &[Operand<'_>],
    names: &[Option<Value>],
    context: Context,
    log: &mut Diagnostics,
) -> Value {
    let (mut sum, mut term, mut looked_up) = (0_i64, 0_i64, names.iter().copied());
    // UA SAP counts the relocatable operands, less those straight after a minus.
    let (mut places, mut term_moves, mut is_scaled) = (0, false, false);
    for &(operator, Reference { written, .. }) in operands {
        let operand = match written.number() {
            Some(_) => None,
            None if written == Name::HERE => Some(context.location),
            None => looked_up.next().flatten(),
        };
        let value = operand.map(|it| it.address.get().into()).or(written.number()).unwrap_or(1);
        let moves = operand.is_some_and(|it| it.relocation == Relocation::Direct);
        places += if operator == '-' { -i32::from(moves) } else { i32::from(moves) };
        let is_factor = matches!(operator, '*' | '/');
        term_moves = moves || is_factor && term_moves;
        is_scaled |= is_factor && term_moves && written != Name::EMPTY;
        match (operator, i64::from(value)) {
            ('+', value) => (sum, term) = (sum + term, value),
            ('-', value) => (sum, term) = (sum + term, -value),
            // The product is left in the MQ, which holds 35 bits and a sign.
            ('*', value) => term = term * value % (Word::MAX_MAGNITUDE as i64 + 1),
            (_, 0) => log.push(field.warning("dividing by zero leaves the dividend as it is")),
            (_, value) => term /= value,
        }
    }
    let total = if names.contains(&None) { 0 } else { sum + term };
    let address = Address::new(total as u16);
    // A name with a large value may stand for a negative one, and then wrapping is meant.
    let may_wrap = names.iter().flatten().any(|name| name.address.get() >= 1 << 14);
    if !may_wrap && !(-32_768..=32_768).contains(&total) {
        let message = format!("{total} does not fit in 15 bits, and becomes {}", address.get());
        log.push(field.warning(message).help("DEC makes a whole word of 35 bits and a sign"));
    }
    if context.is_relocatable() && (places.abs() > 1 || is_scaled && places != 0) {
        let warning = field.warning("this will be wrong once the program is moved");
        log.push(warning.help("a loader can add or subtract the origin once, and no more"));
    }
    let relocation = match places {
        1 => Relocation::Direct,
        -1 => Relocation::Complement,
        _ => Relocation::Absolute,
    };
    Value { address, relocation }
}

/// Splits a subfield into operands.
pub(crate) fn operands<'a>(
    field: Field<'a>,
    heading: Heading,
    log: &mut Diagnostics,
) -> Vec<Operand<'a>> {
    let mut operands = Vec::new();
    let (mut operator, mut start, mut overlong) = ('+', 0, false);
    let (mut written, mut applied) = (Name::EMPTY, heading);
    for (at, &character) in field.characters().iter().chain(&[',']).enumerate() {
        // Where an operand should start, `*` is not an operator. Zeros do not count as a start.
        let ends_operand = matches!(character, '+' | '-' | '/' | ',')
            || character == '*' && written != Name::EMPTY;
        if character == '$' {
            (written, applied) = (Name::EMPTY, written.as_heading());
        } else if !ends_operand {
            overlong |= written.is_full();
            written = written.then(character);
        } else {
            let operand = Reference { field: field.part(start..at), written, heading: applied };
            warn_of_quirks(operand, overlong, log);
            let after_location = operands.last().is_some_and(|&(_, last): &Operand<'_>| {
                operator == '*' && last.written == Name::HERE
            });
            // A leading sign, a lone `-` and `**` are idioms; `5*-3` is a mistake.
            if start == at && start > 0 && field.characters() != ['-'] && !after_location {
                let message = format!("nothing follows this `{operator}`, so 0 is used");
                let help = "a sign may only open an expression: write -5*3 for 5*-3";
                log.push(field.part(at - 1..at).warning(message).help(help));
            }
            operands.push((operator, operand));
            (operator, start, overlong) = (character, at + 1, false);
            (written, applied) = (Name::EMPTY, heading);
        }
    }
    operands
}

fn warn_of_quirks(operand: Reference<'_>, overlong: bool, log: &mut Diagnostics) {
    let Reference { field, written, .. } = operand;
    if overlong {
        let message = format!("only the last six characters count, so this is `{written}`");
        log.push(field.warning(message));
    }
    if let Some(number) = written.number()
        && written.to_string().contains(['=', '\''])
    {
        let message = format!("`{field}` is read as the number {number}");
        log.push(field.warning(message).help(NO_LITERALS));
    }
}

pub(crate) const NO_LITERALS: &str =
    "UA SAP has no literals: put the constant on a DEC, OCT or BCD card, and use that card's name";
