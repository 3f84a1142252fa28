//! The pieces that layouts are made of. None of them knows what a job is made of.

pub(super) mod block;
pub(super) mod delimited;
pub(super) mod grid;
pub(super) mod header;
pub(super) mod header_row;
pub(super) mod json;
pub(super) mod list;
pub(super) mod number;
pub(super) mod numeric;
pub(super) mod route;
pub(super) mod title;

/// The part of a text from which its layout is told, so that the wrong file is refused quickly.
pub(super) fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(1 << 20)]
}

/// What people write in a cell to leave it empty.
pub(super) fn is_placeholder(cell: &str) -> bool {
    ["", "-", "–", "—", "none", "null", "n/a", "na", "nan"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// What people write in a cell to repeat the one above it.
pub(super) fn is_ditto(cell: &str) -> bool {
    const MARKS: [&str; 27] = [
        "\"",
        "\"\"",
        "''",
        "”",
        "“",
        "„",
        "″",
        "〃",
        "’’",
        "»",
        "-\"-",
        "-„-",
        "-//-",
        "do.",
        "ditto",
        "idem",
        "dito",
        "dto.",
        "same",
        "as above",
        "same as above",
        ",,",
        "^",
        "↑",
        "↓",
        "...",
        "…",
    ];
    let is_name_or_number = matches!(cell.as_bytes(), [b'0'..=b'9', ..] | [_, b'0'..=b'9', ..]);
    !is_name_or_number && MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Whether a cell is a label such as `Grand total:`.
pub(super) fn is_total(cell: &str) -> bool {
    let words = cell.split(|c: char| !c.is_alphanumeric());
    words.take(8).any(|word| {
        ["total", "totals", "subtotal", "sum", "summe", "gesamt"]
            .iter()
            .any(|total| word.eq_ignore_ascii_case(total))
    })
}
