//! The words of `DEC`, `OCT` and `BCD` cards.

use ibm704::Word;
use ibm704::bcd::{self, Character};

use crate::card::{Card, Field, VARIABLE};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::{decimal, expression};

/// The words of text that a card has room for.
const MAX_TEXT_WORDS: usize = 10;
/// The one key beyond the printer's 48 characters that a source may use: the 0-8-2 punch.
const RECORD_MARK: char = '|';

pub(crate) fn decimal(card: &Card, log: &mut Diagnostics) -> Vec<Word> {
    let help = "DEC takes numbers like 12, -1.5, 25E-2 and 3.5B17; for a name's value use PZE";
    let items = list(card, "0123456789+-.EB", help, log);
    items.into_iter().map(|item| decimal::convert(item, log)).collect()
}

pub(crate) fn octal(card: &Card, log: &mut Diagnostics) -> Vec<Word> {
    let items = list(card, "01234567+-", "OCT takes a sign and the digits 0 to 7", log);
    items.into_iter().map(|item| octal_item(item, log)).collect()
}

/// The items of a list, which ends at the first character that is not in its alphabet.
fn list<'a>(card: &'a Card, alphabet: &str, help: &str, log: &mut Diagnostics) -> Vec<Field<'a>> {
    let mut list = expression::variable_field(card, log);
    let is_foreign = |&character: &char| character != ',' && !alphabet.contains(character);
    if let Some(at) = list.characters().iter().position(is_foreign) {
        let foreign = list.part(at..at + 1);
        let message = format!("`{foreign}` ends the list, and the rest of it is ignored");
        // What could never be punched cannot be a quirk of UA SAP's.
        let found = unpunchable(foreign).unwrap_or_else(|| foreign.warning(message).help(help));
        log.push(found);
        list = list.part(0..at);
    } else if card.variable().is_empty() {
        let warning = list.warning("column 12 is blank, so this makes one zero word");
        log.push(warning.help("start the list in column 12"));
    } else if list.characters().last() == Some(&',') {
        let comma = card.field(list.end - 1..list.end);
        let warning = comma.warning("the list ends here, and its last comma makes a zero word");
        log.push(warning.help("leave no blank after a comma, and no comma after the last item"));
    }
    list.split(',').collect()
}

fn octal_item(item: Field<'_>, log: &mut Diagnostics) -> Word {
    let (mut bits, mut lost) = (0, false);
    for (at, &character) in item.characters().iter().enumerate() {
        match character.to_digit(8) {
            Some(digit) => {
                let longer = bits << 3 | u64::from(digit);
                bits = Word::new(longer).bits();
                lost |= bits != longer;
            }
            None if at > 0 => {
                let message = "OCT does no arithmetic: this is the whole number's sign";
                log.push(item.part(at..at + 1).warning(message).help("separate items with commas"));
            }
            None => {}
        }
    }
    let word = Word::new(bits | Word::signed(item.characters().contains(&'-'), 0).bits());
    if lost {
        let warning = item.warning(format!("digits are dropped, so this becomes {word}"));
        log.push(warning.help("a word holds twelve octal digits"));
    }
    word
}

pub(crate) fn text(card: &Card, log: &mut Diagnostics) -> Vec<Word> {
    let count = card.field(VARIABLE..VARIABLE + 1);
    let words = count.characters()[0].to_digit(10).map_or(MAX_TEXT_WORDS, |digit| digit as usize);
    let text = card.field(count.end..count.end + 6 * words);
    let help = "column 12 holds the number of six-character words, 1 to 9, or a blank for ten";
    let cut = card.field(text.end..text.end + 1);
    let tab =
        card.tab_in_field.filter(|&tab| tab < text.end && !card.field(tab..text.end).is_blank());
    if words == 0 {
        log.push(count.warning("a count of 0 makes no words").help(help));
    } else if words == MAX_TEXT_WORDS && !count.is_blank() {
        let message = format!("`{count}` is taken as a count of ten words, and is not in the text");
        log.push(count.warning(message).help(help));
    } else if let Some(tab) = tab {
        let warning =
            card.field(tab..text.end).trim().warning("this follows a tab, but is in the text");
        log.push(warning.help("fill the text out with blanks, and put any remark after it"));
    } else if !(cut.is_blank() || words == MAX_TEXT_WORDS && card.is_numbered()) {
        let message = format!("the text stops short of here, after {} characters", 6 * words);
        log.push(cut.warning(message).help(help));
    }
    if let Some(error) = unpunchable(text) {
        log.push(error);
    }
    let character = |key| Character::from_key(key).unwrap_or(Character::BLANK);
    text.characters().as_chunks().0.iter().map(|keys| bcd::pack(keys.map(character))).collect()
}

/// An error for the first character of a field that a card cannot hold.
pub(crate) fn unpunchable(field: Field<'_>) -> Option<Diagnostic> {
    let is_foreign = |&key: &char| key != RECORD_MARK && Character::from_char(key).is_err();
    let at = field.characters().iter().position(is_foreign)?;
    let place = field.part(at..at + 1);
    let error = place.error(format!("the 704 has no character `{place}`"));
    Some(error.help(
        "it has the letters, the digits, the blank, + - * / = ' . , $ ( ) and the record mark |",
    ))
}
