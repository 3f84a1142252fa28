//! Finding a table's header below its titles, and its separator.

use std::borrow::Cow;

use super::delimited::{Rows, is_blank};
use super::head;
use super::header::{Header, Score};
use super::title::ENDINGS;
use crate::text::fold;
use crate::{Options, limits};

/// The row of a text that is most like a header, under any separator.
#[derive(Debug)]
pub(crate) struct HeaderRow {
    pub(crate) separator: char,
    pub(crate) line: usize,
    pub(crate) header: Header,
    /// The header's, but that one in a comment may only describe job-shop text.
    pub(crate) score: Score,
}

impl HeaderRow {
    pub(crate) fn find(text: &str, options: &Options) -> Option<Self> {
        let mut best: Option<Self> = None;
        let mut cells = Vec::new();
        // A title or a comment may name the columns too, so the row that names the most is the
        // header, and of those one that has separators.
        let merit = |header: &Header| {
            let is_comment = header.cells[0].starts_with("# ");
            (header.score(), !is_comment, header.found.len(), header.is_all_words())
        };
        for mut rows in Rows::candidates(head(text)) {
            let spaces = rows.separator == ' ';
            if spaces && best.as_ref().is_some_and(|best| best.header.score() >= Score::Most) {
                break;
            }
            let mut titles = 0;
            while titles <= limits::TITLE_ROWS
                && let Some(line) = rows.next(&mut cells)
            {
                if line.is_ok() && is_blank(&cells) {
                    continue;
                }
                titles += 1;
                let (Ok(line), true) =
                    (line, cells.iter().any(|cell| cell.contains(char::is_alphabetic)))
                else {
                    continue;
                };
                if spaces {
                    join_endings(&mut cells);
                }
                let header = Header::new(&cells, options);
                let (score, first) = (header.score(), &header.cells[0]);
                // Prose names jobs, machines and times too, among other words.
                let is_prose = spaces && header.unused().len() > usize::from(score == Score::Whole);
                if !is_prose
                    && best.as_ref().is_none_or(|best| merit(&header) > merit(&best.header))
                {
                    let is_last = score == Score::Whole && !first.starts_with('#');
                    let is_comment = first.starts_with("# ") || first == "#" && text.contains("# ");
                    let score = if is_comment { score.min(Score::Most) } else { score };
                    best = Some(Self { separator: rows.separator, line, header, score });
                    if is_last {
                        break;
                    }
                }
            }
        }
        best
    }
}

/// Between spaces, `job id machine` is two headers. `id` alone is one where nothing comes before it.
fn join_endings(cells: &mut Vec<Cow<'_, str>>) {
    cells.dedup_by(|word, before| {
        let is_ending = ENDINGS.contains(&fold(word).as_str())
            && ["job", "machine", "operation", "op", "task"].contains(&fold(before).as_str());
        if is_ending {
            *before = format!("{before} {word}").into();
        }
        is_ending
    });
}
