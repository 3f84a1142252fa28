//! Lists of names, which may hold spaces.

use std::ops::Range;

use heller::Problem;

use crate::text::quote;

/// A name of more words than this cannot be told from a list.
pub(crate) const MOST_WORDS: usize = 32;

pub(crate) fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '|' | '、' | '，')
}

/// Why a text is not a list of names.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unlisted<'a> {
    #[error("{} is unknown", quote(.0))]
    Unknown(&'a str),
    #[error("the list can be split into names in more than one way; use names without spaces")]
    Ambiguous,
    #[error("the list is longer than the limit of {} names; shorten it", Problem::MAX_NODES)]
    TooLong,
}

/// The most words in any of these names, for [`split_list`].
pub(crate) fn most_words(names: &mut dyn Iterator<Item = &str>) -> usize {
    names.map(|name| name.split(is_separator).count()).max().unwrap_or(1).min(MOST_WORDS)
}

/// Splits a text into the numbers of the names that `find` knows,
/// though they may hold separators themselves.
pub(crate) fn split_list<'a>(
    text: &'a str,
    most_words: usize,
    find: &dyn Fn(&'a str) -> Option<usize>,
) -> Result<Vec<usize>, Unlisted<'a>> {
    let span = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    };
    let words = text.split(is_separator).filter(|word| !word.is_empty());
    let words: Vec<Range<usize>> = words.map(span).take(Problem::MAX_NODES + 1).collect();
    if words.len() > Problem::MAX_NODES {
        return Err(Unlisted::TooLong);
    }

    // For each count of words: in how many ways they make names, and the last name of one way.
    let mut ways: Vec<(u8, Option<(usize, usize)>)> = vec![(0, None); words.len() + 1];
    ways[0].0 = 1;
    let mut reached = 0;
    for first in 0..words.len() {
        if ways[first].0 == 0 {
            continue;
        }
        reached = first;
        for last in (first..words.len()).take(most_words) {
            if let Some(found) = find(&text[words[first].start..words[last].end]) {
                ways[last + 1] =
                    (ways[last + 1].0.saturating_add(ways[first].0), Some((first, found)));
            }
        }
    }
    match ways[words.len()].0 {
        0 if most_words == 1 => Err(Unlisted::Unknown(&text[words[reached].clone()])),
        0 => Err(Unlisted::Unknown(
            text[words[reached].start..].split([',', ';', '|']).next().unwrap_or(text),
        )),
        1 => {
            let backwards = std::iter::successors(ways[words.len()].1, |&(first, _)| ways[first].1);
            let mut names: Vec<_> = backwards.map(|(_, found)| found).collect();
            names.reverse();
            Ok(names)
        }
        _ => Err(Unlisted::Ambiguous),
    }
}
