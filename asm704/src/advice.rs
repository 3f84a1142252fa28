//! Guesses at what the writer meant, for the suggestions under messages.

use ibm704::Mnemonic;

use crate::card::{Card, Field, NAME, OPERATION, VARIABLE};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expression::{NO_LITERALS, Reference};
use crate::instruction;
use crate::name::Name;
use crate::operation::{Operation, Pseudo};
use crate::symbols::Symbols;

const COLUMNS: &str = "put the name in columns 1-6, the operation in 8-10 and the \
                       variable field from 12, or separate them with tabs";
const ONLY_REM: &str = "only REM, in columns 8-10, makes a comment card";

/// How to do without some instructions of the 709 and 7090.
const LATER_INSTRUCTIONS: &[(&str, &str)] = &[
    ("AXT AXC", "load the register from a word, with LXA or LXD"),
    ("LAC LDC PAC PDC", "complement the value in the AC, then use PAX or PDX"),
    ("SXA", "save the register in a decrement, with SXD"),
    ("PXA", "use PXD, then ARS 18"),
    ("XCA XCL", "exchange through a word of core, with STQ and LDQ"),
    ("ZET NZT", "use CLA, then TZE or TNZ"),
    ("LGR", "use LRS, or rotate with RQL"),
    ("LAS", "use CAS, which compares signed numbers"),
    ("ERA", "subtract the AND of the two words from their OR"),
    ("STL", "TSX leaves its location in an index register"),
    ("XEC", "store the instruction where it is to be obeyed"),
    ("BSF", "go back a record at a time, with BST"),
    ("RCHA LCHA SCHA TCOA TCNA TEFA TRCA IOT", "it has no channels, and moves each word with CPY"),
    ("LDI STI PAI PIA OAI RIA IIA ONT OFT SIL SIR RIL RIR", "it has no indicator register"),
];

/// Pseudo-operations of later assemblers, with what to do about them.
const LATER_PSEUDO_OPERATIONS: &[(&str, &str)] = &[
    ("BCI", "it belongs to later assemblers: write BCD 2TEXT for BCI 2,TEXT"),
    ("DUP", "it belongs to later assemblers: put REP after the cards to be repeated"),
    (
        "VFD MAC IFF SET BOOL CALL COMMON COUNT EJECT ENTRY EXTERN IRP LBL MACRO OPSYN PCC SPACE \
         TAPENO TITLE TTL",
        "it belongs to later assemblers, not to UA SAP",
    ),
];

/// Pseudo-operations of UA SAP that are refused, by the reason.
const UNSUPPORTED: &[(&str, &str)] = &[
    ("LIB", "there is no library tape: put the routine's cards in the source"),
    ("OPD", "write the word with OCT, or with PZE and the other prefix codes"),
    ("LOC", "words are assembled where they are loaded: use ORG"),
    ("BOS C/T FST PLB PLR PST TBL", "it runs UA SAP's own cards and tapes; remove the card"),
];

fn find(table: &[(&str, &'static str)], operation: &str) -> Option<&'static str> {
    let row = table.iter().find(|(names, _)| names.split(' ').any(|name| name == operation));
    row.map(|&(_, advice)| advice)
}

/// The one error for a source that is plainly in FAP, the assembler of the 709 and 7090.
pub(crate) fn fap(cards: &[Card]) -> Option<Diagnostic> {
    let is_statement = |card: &&Card| {
        let is_comment = comment_mark(card).is_some() || Pseudo::of(card) == Some(Pseudo::Rem);
        !is_comment && !card.statement().is_blank()
    };
    let statements: Vec<_> = cards.iter().filter(is_statement).collect();
    let signs: Vec<_> = statements.iter().filter_map(|card| sign_of_fap(card)).collect();
    // A few slips in a SAP program are better served by advice on each.
    let share = if signs.len() < 20 { 3 } else { 20 };
    (signs.len() >= 4 && signs.len() * share >= statements.len()).then(|| {
        let message = format!(
            "this is FAP, for the 709 or 7090, and not SAP for the 704: {} of its {} statements \
             have FAP's operations or columns",
            signs.len(),
            statements.len()
        );
        signs[0]
            .error(message)
            .help("assemble it with a FAP assembler, and run it on a 709 or 7090")
    })
}

/// An operation that only FAP has, an indirect address, or a variable field where FAP's usually is.
fn sign_of_fap(card: &Card) -> Option<Field<'_>> {
    const FAP_VARIABLE: usize = 15;
    let mut words = card.statement().words().skip_while(|word| word.start < OPERATION.start);
    let word = words.next().filter(|word| word.start == OPERATION.start)?;
    let text = word.to_string();
    let name = text.strip_suffix('*').unwrap_or(&text);
    let needs_a_field = match Operation::named(name) {
        None if Mnemonic::is_709(name) || find(LATER_PSEUDO_OPERATIONS, name).is_some() => {
            return Some(word);
        }
        Some(_) if name != text => return Some(word),
        Some(Operation::Machine(mnemonic)) => instruction::needs_an_address(mnemonic),
        _ => matches!(name, "ORG" | "BSS" | "BES" | "EQU" | "SYN" | "DEC" | "OCT"),
    };
    words.next().filter(|field| needs_a_field && field.start == FAP_VARIABLE)
}

/// Whether the card has a pseudo-operation that UA SAP would obey, and so make no word of.
pub(crate) fn is_unsupported(card: &Card) -> bool {
    find(UNSUPPORTED, &card.operation().to_string()).is_some()
}

/// Columns 7 and 11 are ignored, so what stands there is probably meant as something else.
pub(crate) fn check_gaps(card: &Card, log: &mut Diagnostics) {
    for column in [NAME.end, OPERATION.end] {
        let gap = card.field(column..column + 1);
        let help = match gap.characters() {
            [' '] => continue,
            ['*'] => "the 704 has no indirect addressing: store the address with STA",
            _ => COLUMNS,
        };
        log.push(gap.warning(format!("column {} is ignored", column + 1)).help(help));
    }
}

/// Why the operation field holds no operation.
pub(crate) fn unknown_operation(card: &Card) -> Diagnostic {
    let field = card.operation().trim();
    if card.field(NAME.end..VARIABLE).to_string() == " *** " {
        let help = "it is the custom for an operation that the program fills in: write PZE";
        return field.error("`***` is not an operation").help(help);
    }
    if let Some(mark) = comment_mark(card) {
        return mark.error(format!("`{mark}` does not start a comment")).help(ONLY_REM);
    }
    let word = card.statement().words().find(|word| word.end > field.start).unwrap_or(field);
    let name = word.to_string().trim_end_matches('*').to_owned();
    if Mnemonic::is_709(&name) {
        let advice = find(LATER_INSTRUCTIONS, &name).unwrap_or("do its work in several steps");
        let error = word.error(format!("{name} is a 709 instruction"));
        return error.help(format!("the 704 lacks it: {advice}"));
    }
    if let Some(advice) = find(UNSUPPORTED, &name).or(find(LATER_PSEUDO_OPERATIONS, &name)) {
        return word.error(format!("{name} is not supported")).help(advice);
    }
    if let Some(operation) = misplaced_operation(card) {
        return operation.error(format!("{operation} is not in columns 8-10")).help(COLUMNS);
    }
    let error = word.error(format!("`{word}` is not an operation"));
    match nearest(&name, Operation::names()) {
        Some(names) => error.help(format!("did you mean {names}?")),
        None => error.help(COLUMNS),
    }
}

/// What is odd about a card whose operation field is blank, and which therefore makes a word.
pub(crate) fn blank_operation(card: &Card) -> Option<Diagnostic> {
    let statement = card.statement();
    if statement.is_blank() {
        let warning = card.operation().warning("a blank line makes a zero word");
        return Some(warning.help("for a gap, write REM in columns 8-10; for the word, PZE"));
    }
    if let Some(mark) = comment_mark(card) {
        let message = format!("`{mark}` does not start a comment, so this card makes a word");
        return Some(mark.warning(message).help(ONLY_REM));
    }
    if let Some(operation) = misplaced_operation(card) {
        let message = format!("{operation} is not in columns 8-10, so it is read as a name");
        return Some(operation.warning(message).help(COLUMNS));
    }
    card.variable().is_empty().then(|| {
        let warning = card.operation().warning("a card with no operation makes a zero word");
        warning.help("to name the next word write BSS 0; to mean the zero word, PZE")
    })
}

/// The mark with which another language would open a comment.
fn comment_mark(card: &Card) -> Option<Field<'_>> {
    let mark = card.statement().words().next()?.part(0..1);
    (mark.start < VARIABLE && matches!(mark.characters(), ['*' | ';' | '#' | '/'])).then_some(mark)
}

/// An operation that opens the card or follows its name, but in the wrong columns.
fn misplaced_operation(card: &Card) -> Option<Field<'_>> {
    let is_operation = |word: &Field<'_>| Operation::named(&word.to_string()).is_some();
    let in_place = |word: &Field<'_>| word.start == OPERATION.start;
    let mut words = card.statement().words().take_while(|word| !in_place(word));
    let first = words.next()?;
    let second = words.next().filter(|_| first.start < NAME.end);
    // A card that has a word in the operation's columns has an operation, if a misspelt one.
    let placed = card.statement().words().take(2).any(|word| in_place(&word));
    let first = Some(first).filter(|first| !placed || first.start > 0);
    second.filter(is_operation).or(first.filter(is_operation))
}

/// The error for a name that no card defines.
pub(crate) fn undefined(reference: Reference<'_>, symbols: &Symbols, search: bool) -> Diagnostic {
    let Reference { field, written, heading } = reference;
    let error = field.error(format!("`{}` is not defined", written.spelling(heading)));
    let text = field.to_string();
    let is_digits = |digits: &str| digits.chars().all(|digit| digit.is_ascii_digit());
    let help = if text.starts_with('=') {
        NO_LITERALS
    } else if text.contains('*') {
        "`*` is the location counter where an operand should start, and a zero is no start"
    } else if text.contains('(') != text.contains(')') {
        "there is no grouping: parentheses are letters, so give the inner part a name with EQU"
    } else if text.split_once('.').is_some_and(|(whole, part)| is_digits(whole) && is_digits(part))
    {
        "a field holds whole numbers only: put this one on a DEC card, and use that card's name"
    } else if field.card.operation().is_blank() && Operation::named(&text).is_some() {
        COLUMNS
    } else if let Some(help) = search.then(|| similar_name(written, symbols)).flatten() {
        return error.help(help);
    } else {
        "define it in columns 1-6 of some card; a remark needs a blank before it, after column 11"
    };
    error.help(help)
}

fn similar_name(written: Name, symbols: &Symbols) -> Option<String> {
    /// A table larger than this would make each error slow.
    const MAX_SEARCHED: usize = 5_000;
    if symbols.len() > MAX_SEARCHED {
        return None;
    }
    let written = written.to_string();
    let names = symbols.sorted().into_iter().map(|symbol| symbol.name());
    let mut elsewhere = names.clone().filter(|name| name.rsplit('$').next() == Some(&written));
    match elsewhere.next() {
        Some(name) if name.contains('$') => Some(format!("it is under a heading: write {name}")),
        Some(name) => Some(format!("it is under no heading: write ${name}")),
        None => nearest(&written, names).map(|names| format!("did you mean {names}?")),
    }
}

/// Up to three candidates that are one slip away, as a phrase. Swapped letters come first.
fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut near: Vec<_> = candidates
        .filter(|&other| word.len() > 1 && strsim::osa_distance(word, other) == 1)
        .collect();
    let shared = |other: &str| word.chars().filter(|&letter| other.contains(letter)).count();
    let prefix = |other: &str| word.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    near.sort_by_key(|&other| (std::cmp::Reverse((shared(other), prefix(other))), other));
    near.truncate(3);
    let last = near.pop()?;
    Some(if near.is_empty() { last.into() } else { format!("{} or {last}", near.join(", ")) })
}
