//! The problem table, from delimited text or a sheet. Other layouts hand their rows to its reader.

mod reader;
mod totals;

use std::borrow::Cow;

pub(super) use self::reader::TableReader;
use super::{Fit, Layout, Part};
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::delimited::{Rows, is_blank};
use crate::read::syntax::header::Score;
use crate::read::syntax::header_row::HeaderRow;
use crate::read::syntax::is_ditto;
use crate::text::{counted, quote};
use crate::{Column, InputFormat, limits};

pub(super) const LAYOUT: Layout =
    Layout { format: Some(InputFormat::Csv), name: "a table", fit, read };

pub(in crate::read) fn fit(part: &Part<'_>) -> Fit {
    let Some(HeaderRow { header, score, .. }) = &part.header else { return Fit::No };
    match score {
        Score::Whole => Fit::Certain,
        // Job-shop text may have a title that speaks of jobs and machines.
        _ if part.block.is_some_and(|block| block.size.row.count() == 2) => Fit::No,
        Score::Most => Fit::Near,
        Score::Little => Fit::Faint,
        Score::Nothing if header.is_all_words() => Fit::Faint,
        Score::Nothing => Fit::No,
    }
}

pub(super) fn read<'a>(part: &Part<'a>, source: &Source) -> Result<Draft<'a>> {
    let found = part.header.as_ref();
    let Some((found, mut rows)) =
        found.and_then(|found| Some((found, Rows::with(part.text(), found.separator)?)))
    else {
        refuse!(
            "there is no header in the first {} rows; put the columns' names (job, machine, time) \
             above the table",
            limits::TITLE_ROWS
        );
    };
    let HeaderRow { separator, line: header_line, ref header, .. } = *found;
    let (style, width) = (part.style(separator), header.cells.len());
    let time = header.position(Column::Time);
    let mut table = TableReader::new(header, header_line, style, part.options, source)?;

    let (mut cells, mut above) = (Vec::new(), Vec::new());
    while rows.next(&mut cells).is_some_and(|line| line != Ok(header_line)) {}

    let (mut split_number, mut has_even_row) = (None, false);
    while let Some(line) = rows.next(&mut cells).transpose()? {
        // A remark may stand beside a sheet's table, whose cells cannot have been split wrongly.
        if matches!(style, Style::Typed { .. }) {
            cells.truncate(width);
        }
        fill_dittos(line, &mut cells, &above, &table)?;
        if table.passes_over(line, &cells) {
            continue;
        }
        // With spaces between cells, an empty one would shift the rest.
        let is_short = cells.len() < width && !table.ends_a_group(cells.len());
        if !is_blank(cells.get(width..).unwrap_or_default()) || (separator == ' ' && is_short) {
            return Err(uneven(line, &cells, width, separator));
        }
        // The two halves of an unquoted 1,5 push an empty last cell out past the header.
        let is_digits = |at: usize| cells.get(at).is_some_and(|cell| cell.parse::<u64>().is_ok());
        if separator == ','
            && cells.len() > width
            && time.is_some_and(|at| is_digits(at) && is_digits(at + 1))
        {
            split_number.get_or_insert_with(|| uneven(line, &cells, width, separator));
        }
        has_even_row |= cells.len() == width;
        table.push_choice(line, &cells, false)?;
        std::mem::swap(&mut cells, &mut above);
    }
    match split_number {
        Some(fault) if has_even_row => Err(fault),
        _ => table.finish(),
    }
}

/// Puts what stands above it in place of each ditto mark.
fn fill_dittos<'a>(
    line: usize,
    cells: &mut [Cow<'a, str>],
    above: &[Cow<'a, str>],
    table: &TableReader<'_, '_>,
) -> Result<()> {
    for (at, cell) in cells.iter_mut().enumerate().filter(|(_, cell)| is_ditto(cell)) {
        match above.get(at).filter(|above| !above.is_empty()) {
            Some(above) => cell.clone_from(above),
            None if table.uses(at) => refuse!(
                line,
                "the ditto mark {} has nothing above it; write out what it stands for",
                quote(cell)
            ),
            None => {}
        }
    }
    Ok(())
}

fn uneven(line: usize, cells: &[Cow<'_, str>], width: usize, separator: char) -> Fault {
    let remedy = match separator {
        ' ' => "separate the cells with commas or tabs".to_owned(),
        ',' => "quote a cell that holds a comma, as in \"1,250\"".to_owned(),
        _ => format!("quote a cell that holds {separator:?}, or name every column"),
    };
    let (row, count) = (quote(&cells.join(&separator.to_string())), counted(cells.len(), "cell"));
    fault!(line, "the row {row} has {count}, but the header has {width}; {remedy}")
}
