//! Names and numbers, made fit to show.

use std::fmt::{self, Display, Write};

use heller::{NodeId, Problem, Scale, Time};
use sched704_harness::Rate;
use unicode_width::UnicodeWidthChar;

use crate::sort::sorted;

/// The longest that a name is shown anywhere, in characters.
const LONGEST_NAME: usize = 60;

/// A name with nothing in it that XML forbids, a terminal obeys or a reader cannot see.
pub(crate) fn name(text: &str) -> String {
    let mut shown: String = text.chars().take(LONGEST_NAME).map(visible).collect();
    if text.chars().nth(LONGEST_NAME).is_some() {
        shown.push('…');
    }
    shown
}

fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('\u{fffd}'),
        // The other controls, line and direction overrides, and non-characters.
        '\x7f'..='\u{9f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'
        | '\u{ffff}' => '\u{fffd}',
        _ => character,
    }
}

/// Text that stays text, in an element or an attribute.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(visible(character)),
        })
    }
}

/// A title for a problem read from a file: the file's name, and any instance's in brackets after it.
/// A picture is for passing on, and its readers have no use for the folders.
pub fn without_folders(source: &str) -> &str {
    let file = source.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    let file = file.map_or(source, |(file, _)| file);
    &source[file.rfind(std::path::is_separator).map_or(0, |last| last + 1)..]
}

/// About how much room text takes in a picture, in the widths of an ordinary letter.
pub(crate) fn room(text: &str) -> f64 {
    text.chars().map(room_for).sum()
}

fn room_for(character: char) -> f64 {
    match character {
        'M' | 'W' => 1.75,
        _ if character.is_uppercase() => 1.25,
        _ => character.width().unwrap_or(0) as f64,
    }
}

/// A name cut to the room of this many ordinary letters.
pub(crate) fn clip(text: &str, letters: usize) -> String {
    let text = name(text);
    if room(&text) <= letters as f64 {
        return text;
    }
    let mut used = 1.0;
    let fits = |&character: &char| {
        used += room_for(character);
        used <= letters as f64
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// A short name that says what it names: a bare number becomes "Job 3".
pub(crate) fn titled(kind: &str, text: &str) -> String {
    named(kind, &clip(text, 20))
}

/// A name for the middle of a sentence: "lathe", but "machine 3".
pub(crate) fn named(kind: &str, text: &str) -> String {
    let numbered = text.starts_with(|first: char| first.is_ascii_digit());
    if numbered { format!("{kind} {}", name(text)) } else { name(text) }
}

/// A sentence on what a picture leaves out, as "Only the first 8 of 9 biases are drawn.", if any.
pub(crate) fn only(which: &str, drawn: usize, all: usize, things: &str) -> Option<String> {
    let [some, many] = [drawn, all].map(grouped);
    (drawn < all).then(|| format!("Only the {which} {some} of {many} {things} are drawn."))
}

/// A whole number with commas between its thousands.
pub(crate) fn grouped(number: impl ToString) -> String {
    let mut digits = number.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

/// A number of things, as in "1 node" or "2,000 nodes".
pub(crate) fn count(number: impl ToString, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// How large a problem is, as in "9 nodes of 2 jobs on 3 machines".
pub(crate) fn size(problem: &Problem) -> String {
    format!(
        "{} of {} on {}",
        count(problem.nodes().len(), "node"),
        count(problem.job_count(), "job"),
        count(problem.machine_count(), "machine")
    )
}

/// A time in the input's units.
pub(crate) fn time(scale: Scale, time: Time) -> String {
    scale.show(time).to_string()
}

/// A node's processing time, or the least and greatest on the machines that it may use.
pub(crate) fn time_range(problem: &Problem, node: NodeId) -> String {
    let times = || problem.alternatives(node).map(|alternative| alternative.time);
    match [times().min(), times().max()].map(|end| time(problem.scale(), end.unwrap_or_default())) {
        [least, greatest] if least == greatest => least,
        [least, greatest] => format!("{least}–{greatest}"),
    }
}

/// The first few of `all` things, and how many more there are.
pub(crate) fn list(all: usize, things: &mut dyn Iterator<Item = String>) -> String {
    const SHOWN: usize = 8;
    let shown = things.take(SHOWN).collect::<Vec<_>>().join(", ");
    if all > SHOWN { format!("{shown} and {} more", grouped(all - SHOWN)) } else { shown }
}

/// The 704's nodes a second.
pub(crate) fn rate(rate: &Rate) -> String {
    grouped(rate.nodes_per_second().round() as u64)
}

/// A mean or deviation in the input's units, to a hundredth of a tick.
pub(crate) fn statistic(scale: Scale, ticks: f64) -> String {
    format!("{:.*}", usize::from(scale.decimals()) + 2, scale.units(ticks))
}

/// A fraction as a percentage, which is not rounded to nothing.
pub(crate) fn percent(fraction: f64) -> String {
    if 0.0 < fraction && fraction < 0.001 {
        "under 0.1%".into()
    } else {
        format!("{:.1}%", 100.0 * fraction)
    }
}

/// The order in which to list names: by number if they differ only in a closing number, as
/// `M2` and `M10` do, and otherwise as they come.
pub(crate) fn listing_order<'a>(names: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let split = |name: &'a str| {
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        (stem, name[stem.len()..].parse::<u64>().ok())
    };
    let names: Vec<_> = names.map(split).collect();
    let order: Vec<_> = (0..names.len()).collect();
    if names.iter().all(|&(stem, number)| stem == names[0].0 && number.is_some()) {
        return sorted(&order, &|&place| names[place].1.map_or(0, i128::from));
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_in_thousands() {
        assert_eq!([0, 999, 1000, 1234567].map(grouped), ["0", "999", "1,000", "1,234,567"]);
    }

    #[test]
    fn a_title_keeps_the_file_and_the_instance() {
        assert_eq!(without_folders("work (old)/shop.csv"), "shop.csv");
        assert_eq!(without_folders("/data/all.txt (a/b)"), "all.txt (a/b)");
    }

    #[test]
    fn names_are_cut_by_the_room_that_they_take() {
        assert_eq!(clip("lathe", 5), "lathe");
        assert_eq!(clip("lathes", 5), "lath…");
        assert_eq!(clip("LATHE", 5), "LAT…");
        assert_eq!(clip("旋盤旋盤", 5), "旋盤…");
    }

    #[test]
    fn numbered_names_are_listed_by_number_and_others_as_they_come() {
        assert_eq!(listing_order(["M10", "M2", "M1"].into_iter()), [2, 1, 0]);
        assert_eq!(listing_order(["saw 2", "lathe 1"].into_iter()), [0, 1]);
    }
}
