//! Arithmetic in the variable field.

use ibm704::{Address, Word};

use crate::card::Field;
use crate::diagnostic::Diagnostics;
use crate::name::{Heading, Name};

/// What gives an expression its meaning, apart from the symbol table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    pub(crate) location: Address,
    pub(crate) heading: Heading,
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

/// The value of one subfield, or `None` if `look_up` does not know one of its names.
pub(crate) fn evaluate<'a>(
    field: Field<'a>,
    context: Context,
    log: &mut Diagnostics,
    mut look_up: impl FnMut(Reference<'a>) -> Option<Address>,
) -> Option<Address> {
    let (mut sum, mut term, mut known) = (0_i64, 0_i64, true);
    // A name with a large value may stand for a negative one, and then wrapping is meant.
    let mut may_wrap = false;
    for (operator, operand) in operands(field, context.heading, log) {
        let value = if operand.written == Name::HERE {
            context.location.get().into()
        } else if let Some(number) = operand.written.number() {
            number.into()
        } else {
            let value = look_up(operand);
            known &= value.is_some();
            may_wrap |= value.is_some_and(|value| value.get() >= 1 << 14);
            value.map_or(1, |value| value.get().into())
        };
        match operator {
            '+' => (sum, term) = (sum + term, value),
            '-' => (sum, term) = (sum + term, -value),
            // The product is left in the MQ, which holds 35 bits and a sign.
            '*' => term = term * value % (Word::MAX_MAGNITUDE as i64 + 1),
            _ if value == 0 => {
                log.push(field.warning("dividing by zero leaves the dividend as it is"));
            }
            _ => term /= value,
        }
    }
    let total = sum + term;
    let value = Address::new(total as u16);
    if known && !may_wrap && !(-32_768..=32_768).contains(&total) {
        let message = format!("{total} does not fit in 15 bits, and becomes {}", value.get());
        log.push(field.warning(message).help("DEC makes a whole word of 35 bits and a sign"));
    }
    known.then_some(value)
}

/// Splits a subfield into operands, each with the operator before it.
fn operands<'a>(
    field: Field<'a>,
    heading: Heading,
    log: &mut Diagnostics,
) -> Vec<(char, Reference<'a>)> {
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
            let after_location = operands.last().is_some_and(|&(_, last): &(_, Reference<'_>)| {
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
