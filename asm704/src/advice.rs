//! Guesses at what the writer meant, for the suggestions under messages.

use ibm704::Mnemonic;

use crate::card::{Card, Field, NAME, OPERATION, VARIABLE};
use crate::diagnostic::Diagnostic;
use crate::expression::{NO_LITERALS, Reference};
use crate::name::Name;
use crate::operation::Operation;
use crate::symbols::Symbols;

pub(crate) const COLUMNS: &str = "put the name in columns 1-6, the operation in 8-10 and the \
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

/// Pseudo-operations that are known and refused, by the reason.
const REFUSED: &[(&str, &str)] = &[
    ("LIB", "there is no library tape: put the routine's cards in the source"),
    ("REL", "relocatable cards are not punched: use ABS, and place the program with ORG"),
    ("BCI", "it belongs to later assemblers: write BCD 2TEXT for BCI 2,TEXT"),
    ("DUP", "it belongs to later assemblers: put REP after the cards to be repeated"),
    ("VFD MAC IFF SET", "it belongs to later assemblers, not to UA SAP"),
    ("OPD", "write the word with OCT, or with PZE and the other prefix codes"),
    ("LOC", "words are assembled where they are loaded: use ORG"),
    ("AST BOS C/T FST PLB PLR PST TBL", "it runs UA SAP's own cards and tapes; remove the card"),
];

fn find(table: &[(&str, &'static str)], operation: &str) -> Option<&'static str> {
    let row = table.iter().find(|(names, _)| names.split(' ').any(|name| name == operation));
    row.map(|&(_, advice)| advice)
}

/// Why the operation field holds no operation.
pub(crate) fn unknown_operation(card: &Card) -> Diagnostic {
    let field = card.operation().trim();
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
    if let Some(advice) = find(REFUSED, &name) {
        return word.error(format!("{name} is not supported")).help(advice);
    }
    if let Some(operation) = misplaced_operation(card) {
        return operation.error(format!("{operation} is not in columns 8-10")).help(COLUMNS);
    }
    let error = word.error(format!("`{name}` is not an operation"));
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
