//! Excel workbooks.

use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};

use super::damaged;
use super::sheet::{Book, Sheet, Value};
use crate::error::Result;
use crate::limits;
use crate::read::decode::too_many_instances;
use crate::text::sort_by;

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

pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    if listed.len() > limits::INSTANCES {
        return Err(too_many_instances());
    }
    let place = |(row, column): (u32, u32)| (row as usize, column as usize);
    let mut book = Book::default();
    for sheet in listed {
        let merged = workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
        let mut downward: Vec<_> = (0..merged.len() as u32).collect();
        sort_by(&mut downward, &|a, b| merged[a].start.cmp(&merged[b].start));
        let mut merged = downward.into_iter().map(|index| merged[index as usize]).peekable();

        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            while let Some(region) = merged.next_if(|region| region.start.0 <= cell.pos.0) {
                book.merge(place(region.start), place(region.end))?;
            }
            let mut shown = String::new();
            book.set(place(cell.pos), value(&cell.value, &mut shown), cell.formula.is_some())?;
        }
        book.end_sheet(&sheet.name, sheet.visible != SheetVisible::Visible)?;
    }
    Ok(book.finish())
}

/// `shown` is room for the text of a value that is neither text nor a number.
fn value<'a>(stored: &'a DataRef<'_>, shown: &'a mut String) -> Value<'a> {
    *shown = match stored {
        DataRef::Empty => return Value::Nothing,
        DataRef::Float(number) => return Value::Number(*number),
        DataRef::SharedString(text) => return Value::Text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            return Value::Text(text);
        }
        DataRef::Int(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(moment) => show_moment(moment),
    };
    Value::Text(shown)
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
