//! Excel workbooks.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, Xlsx};

use super::damaged;
use super::sheet::{Book, Sheet, show_number};
use crate::error::{Fault, Result, Source};
use crate::limits;
use crate::read::too_many_instances;
use crate::text::quote;

/// The most XML tags in a part. Sheets are streamed, but the other parts are loaded whole, at up to
/// several hundred bytes a tag.
pub(super) fn most_tags(part: &str) -> usize {
    if part.ends_with("sharedstrings.xml") {
        limits::STRING_TAGS
    } else if ["styles.xml", "workbook.xml", ".rels"].iter().any(|end| part.ends_with(end)) {
        limits::STYLE_TAGS
    } else {
        usize::MAX
    }
}

pub(super) fn sheets(bytes: &[u8], source: &Source) -> Result<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = worksheets.map(|sheet| sheet.name.clone()).collect();
    if names.len() > limits::INSTANCES {
        return Err(too_many_instances());
    }
    let mut book = Book::default();
    for name in names {
        let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        let last_rows: HashMap<_, _> =
            merged.into_iter().map(|region| (region.start, region.end.0)).collect();

        let (mut formulas, mut zeros) = (0, 0);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_formula = cell.formula.is_some();
            let text = match &cell.value {
                DataRef::Empty if is_formula => "(a formula with no saved result)".into(),
                value => show(value),
            };
            formulas += usize::from(is_formula);
            zeros += usize::from(is_formula && text == "0");
            let (row, column) = cell.pos;
            let below = last_rows.get(&cell.pos).map_or(0, |last| last.saturating_sub(row));
            book.set(row as usize, column as usize, below as usize + 1, &text)?;
        }
        book.end_sheet(&name)?;
        // Libraries that write workbooks do not calculate, and save 0 as every result.
        if formulas > 0 && zeros == formulas {
            source.warn(Fault::new(format!(
                "every formula in sheet {} has the saved result 0; \
                 if that is wrong, recalculate the workbook and save it",
                quote(&name)
            )));
        }
    }
    Ok(book.finish())
}

fn show<'a>(value: &'a DataRef<'_>) -> Cow<'a, str> {
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => Cow::Borrowed(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.into()
        }
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) => show_number(*number).into(),
        DataRef::Bool(truth) => truth.to_string().into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::DateTime(moment) => show_moment(moment).into(),
    }
}

/// A date or a clock time is stored as a number of days, which must not pass for a plain number.
fn show_moment(moment: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let seconds = (moment.as_f64() * 86_400.0).round() as i64;
    if moment.is_duration() || !(1.0..=LAST_DAY).contains(&moment.as_f64()) {
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}
