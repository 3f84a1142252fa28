//! Users' text: tidied on the way in, and kept harmless on the way out.

use std::borrow::Cow;
use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization;

/// Characters that pasting leaves behind, and that nobody can see.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
        || reorders(c)
}

/// Characters that change the direction of the text after them.
fn reorders(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// Gives one spelling to texts that look the same: single plain spaces between words, none around
/// them, and accents composed.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let text = text.trim_matches(is_space);
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) && !text.contains("  ") {
        return text.into();
    }
    let mut tidied = String::with_capacity(text.len());
    for c in text.chars().filter(|&c| !is_invisible(c)).nfc() {
        if !c.is_whitespace() {
            tidied.push(c);
        } else if !tidied.ends_with(' ') {
            tidied.push(' ');
        }
    }
    tidied.into()
}

/// The letters and digits alone, in lower case, so that `Routing_ID` is `routing id`.
pub(crate) fn fold(text: &str) -> String {
    text.nfkc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Escapes whatever a terminal would obey and not show.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let obeyed = |c: char| c.is_control() || reorders(c);
    if !text.contains(obeyed) {
        return text.into();
    }
    let escape = |c: char| if obeyed(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(escape).collect()
}

/// The offending text for a message, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// Several texts for a message.
pub(crate) fn quote_all(texts: &mut dyn Iterator<Item = &str>) -> String {
    const SHOWN: usize = 12;
    let shown: Vec<_> = texts.take(SHOWN).map(quote).collect();
    match texts.count() {
        0 => shown.join(", "),
        hidden => format!("{} and {hidden} more", shown.join(", ")),
    }
}

/// A count and its noun, as `1 job` or `2 jobs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// ` (did you mean ...?)`, if one of the `known` texts is close to `text`.
pub(crate) fn suggest(text: &str, known: &mut dyn Iterator<Item = &str>) -> String {
    const TRIED: usize = 20_000;
    const LONGEST: usize = 64;
    if text.len() > LONGEST {
        return String::new();
    }
    let text = text.to_lowercase();
    let near = known.take(TRIED).filter(|known| known.len() <= LONGEST);
    near.map(|known| (strsim::osa_distance(&text, &known.to_lowercase()), known))
        .filter(|&(distance, _)| distance <= text.chars().count() / 4)
        .min_by_key(|&(distance, _)| distance)
        .map_or_else(String::new, |(_, known)| format!(" (did you mean {}?)", quote(known)))
}

/// The runs of digits in a text, as keys that sort by value.
pub(crate) fn digit_runs(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    runs.map(|run| run.trim_start_matches('0')).map(|run| (run.len(), run))
}

/// What comes before a text's first digit, if it has one.
pub(crate) fn stem(text: &str) -> Option<&str> {
    text.find(|c: char| c.is_ascii_digit()).map(|end| &text[..end])
}

/// The order in which `M2` comes before `M10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    let stems = stem(a).unwrap_or(a).cmp(stem(b).unwrap_or(b));
    stems.then_with(|| digit_runs(a).cmp(digit_runs(b)))
}

/// Sorts numbers that stand for things, keeping the order of equals. Each use of the standard sort
/// is compiled afresh, and takes long, so the readers share this one.
pub(crate) fn sort_by(numbers: &mut [u32], compare: &dyn Fn(usize, usize) -> Ordering) {
    numbers.sort_by(|&a, &b| compare(a as usize, b as usize));
}

/// Whether a spreadsheet would run the text, once any guarding apostrophes were gone.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A CSV cell that a spreadsheet will show as text.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guard`].
pub(crate) fn unguard(cell: &str) -> &str {
    if cell.as_bytes().first() == Some(&b'\'') && is_formula(cell) { &cell[1..] } else { cell }
}

/// The first line of a text and the rest, whichever line ends it has.
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    // A line of job-shop text is long, and `contains` goes through it a word at a time.
    const STRIDE: usize = 256;
    let has_end = |bytes: &[u8]| bytes.contains(&b'\n') || bytes.contains(&b'\r');
    let (bytes, mut end) = (text.as_bytes(), 0);
    while bytes.len() > end + STRIDE && !has_end(&bytes[end..end + STRIDE]) {
        end += STRIDE;
    }
    while end < bytes.len() && !matches!(bytes[end], b'\n' | b'\r') {
        end += 1;
    }
    let (line, rest) = text.split_at(end);
    // Python on Windows, left to itself, ends the lines of a CSV file with CR CR LF.
    let rest = ["\r\r\n", "\r\n", "\r", "\n"].iter().find_map(|end| rest.strip_prefix(end));
    (line, rest.unwrap_or_default())
}

/// The lines of a text, each with its number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lines<'a> {
    pub(crate) rest: &'a str,
    /// The number of the line that `rest` begins with.
    pub(crate) number: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text, number: 1 }
    }

    /// The lines from these up to `later` ones of the same text.
    pub(crate) fn until(self, later: Self) -> Self {
        Self { rest: &self.rest[..self.rest.len() - later.rest.len()], ..self }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let (line, rest) = split_line(self.rest);
        (self.rest, self.number) = (rest, self.number + 1);
        Some((self.number - 1, line))
    }
}

/// How many line ends a text holds.
pub(crate) fn line_ends(text: &str) -> usize {
    Lines::new(text).count() - usize::from(!text.is_empty() && !text.ends_with(['\n', '\r']))
}
