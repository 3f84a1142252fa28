//! Putting an instruction's fields into its word.

use ibm704::{Disassembly, Form, Mnemonic, Op, Word};

use crate::card::{Card, Field};
use crate::diagnostic::Diagnostics;
use crate::program::Stored;
use crate::value::Value;

const SENSE_SWITCHES: u16 = 6;

/// The word for a card whose variable field starts with these subfields, at most three.
pub(crate) fn word(
    mnemonic: Mnemonic,
    variable: Field<'_>,
    subfields: &[(Field<'_>, Value)],
    log: &mut Diagnostics,
) -> Stored {
    warn_of_missing_fields(mnemonic, variable, subfields.len(), log);
    if let Some(fourth) = variable.split(',').nth(3) {
        let warning = fourth.warning("a fourth subfield is ignored");
        log.push(warning.help("the variable field is address,tag,decrement"));
    }
    let mut bits = mnemonic.word().bits();
    if let Some(&(field, Value { address, .. })) = subfields.first() {
        bits |= address_bits(mnemonic, field, address.get(), log);
    }
    if let Some(&(field, Value { address: tag, .. })) = subfields.get(1) {
        if tag.get() > 7 {
            let warning =
                field.warning(format!("a tag has three bits, so this is {}", tag.get() % 8));
            log.push(
                warning.help("the tags are 1, 2 and 4; a decrement needs two commas before it"),
            );
        }
        bits |= u64::from(tag.get() % 8) << 15;
    }
    if let Some(&(field, Value { address: decrement, .. })) = subfields.get(2) {
        if decrement.get() != 0 && !has_decrement(mnemonic) && mnemonic.word() != Word::ZERO {
            let message =
                format!("{} has no decrement, so this is ORed into its operation", mnemonic.name());
            log.push(field.warning(message).help("only TXI, TIX, TNX, TXH, TXL and data have one"));
        }
        bits |= u64::from(decrement.get()) << 18;
    }
    let relocation = |index| subfields.get(index).map(|it: &(_, Value)| it.1.relocation);
    let [address, decrement] = [0, 2].map(|index| relocation(index).unwrap_or_default());
    Stored { word: Word::new(bits), decrement, address }
}

/// Whether bits 3-17 are a field of their own, as in type A instructions and in data.
pub(crate) fn has_decrement(mnemonic: Mnemonic) -> bool {
    mnemonic.form().is_none_or(|form| form == Form::Decrement)
}

fn address_bits(mnemonic: Mnemonic, field: Field<'_>, address: u16, log: &mut Diagnostics) -> u64 {
    let (name, supplied) = (mnemonic.name(), mnemonic.word().address().get());
    if name == "SWT" && address > SENSE_SWITCHES {
        let switch = address - SENSE_SWITCHES;
        let warning = field.warning(format!("this makes SWT {switch} with a minus sign"));
        log.push(warning.help("the sense switches are 1 to 6"));
        return Word::signed(true, switch.into()).bits();
    }
    let is_sense_group = matches!(Op::of(mnemonic.word()), Some(Op::Pse | Op::Mse));
    let is_garbled = match mnemonic.form() {
        Some(Form::Bare) => (is_sense_group || supplied != 0) && address | supplied != supplied,
        // A unit may be given by its number, or by its whole address.
        _ => {
            address & supplied != 0 && address & supplied != supplied
                || address != 0 && address | supplied == supplied
        }
    };
    if is_garbled {
        let made = Disassembly::of(Word::new(mnemonic.word().bits() | u64::from(address)));
        let message = format!("this is ORed into the address that {name} supplies, making {made}");
        log.push(field.warning(message));
    }
    address.into()
}

/// Old programs leave out many a field that is zero. This reports those that are seldom meant.
fn warn_of_missing_fields(
    mnemonic: Mnemonic,
    variable: Field<'_>,
    given: usize,
    log: &mut Diagnostics,
) {
    let (name, card) = (mnemonic.name(), variable.card);
    let [_, tag, _] = expected(mnemonic);
    let counts = matches!(name, "TIX" | "TNX");
    let is_indexing = counts || tag && mnemonic.form() != Some(Form::Decrement) && name != "PXD";
    let after = card.field(variable.end..variable.end + 1);
    if variable.characters().last() == Some(&',') {
        let warning = after.warning("this blank ends the variable field, so the subfield is 0");
        log.push(warning.help("leave no blank after a comma"));
    } else if given == 0 && (needs_an_address(mnemonic) || starts_a_column_late(card)) {
        warn_if_blank(card, log);
    } else if given < 2 && is_indexing {
        let warning = after.warning(format!("{name} has no tag, so it uses no index register"));
        log.push(warning.help("add ,1 or ,2 or ,4"));
    } else if given < 3 && counts {
        let warning = after.warning(format!("{name} has no decrement, so it counts by 0"));
        log.push(warning.help("add the step, as in TIX LOOP,1,1"));
    } else if let Some(rest) = card.remark().words().next()
        && given > 0
        && rest.start == variable.end + 1
        && matches!(rest.characters()[0], '+' | '-' | '*' | '/' | ',')
    {
        let warning = rest.warning("a blank ends the variable field, so this is a remark");
        log.push(warning.help("leave no blanks in an expression"));
    }
}

/// Whether an address is expected, and is seldom left out on purpose.
pub(crate) fn needs_an_address(mnemonic: Mnemonic) -> bool {
    expected(mnemonic)[0] && !matches!(mnemonic.name(), "HTR" | "TXH" | "TXL")
}

/// Whether a remark starts so soon after a blank column 12 that it was probably meant for there.
fn starts_a_column_late(card: &Card) -> bool {
    card.remark().words().next().is_some_and(|word| word.start == card.variable().end + 1)
}

/// Reports a card that needs a variable field and has none.
pub(crate) fn warn_if_blank(card: &Card, log: &mut Diagnostics) {
    if card.variable().is_empty() {
        let warning = card.variable().warning("column 12 is blank, so the variable field is 0");
        log.push(warning.help("start the field in column 12; write 0 or ** if that is meant"));
    }
}

/// Whether UA SAP expects an address, a tag and a decrement.
fn expected(mnemonic: Mnemonic) -> [bool; 3] {
    match mnemonic.form() {
        None | Some(Form::Bare) => [false; 3],
        Some(Form::Tag) => [false, true, false],
        Some(Form::IndexOperand | Form::IndexTransfer) => [true, true, false],
        Some(Form::Decrement) => [true; 3],
        Some(_) => [true, false, false],
    }
}

pub(crate) fn divides(mnemonic: Mnemonic) -> bool {
    matches!(mnemonic.name(), "DVH" | "DVP" | "FDH" | "FDP")
}

/// The letters that UA SAP lists beside an instruction: Q for a `STO` straight after a division,
/// which stores the remainder and not the quotient, and A, T and D for missing subfields.
pub(crate) fn flags(mnemonic: Mnemonic, given: usize, follows_division: bool) -> String {
    let quotient = (follows_division && mnemonic.name() == "STO").then_some('Q');
    let missing = "ATD".chars().zip(expected(mnemonic)).skip(given).filter(|&(_, wanted)| wanted);
    quotient.into_iter().chain(missing.map(|(letter, _)| letter)).collect()
}
