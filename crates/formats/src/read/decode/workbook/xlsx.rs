//! Excel workbooks.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};

use super::sheet::{Book, Sheet, Value};
use super::{Archive, attribute, damaged};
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

/// Gives `found` each tag of one name in a part, if there is such a part.
fn for_each_tag(
    archive: &mut Archive<'_>,
    part: &str,
    name: &str,
    found: &mut dyn FnMut(&BytesStart<'_>) -> Result<()>,
) -> Result<()> {
    let Ok(part) = archive.by_name(part) else { return Ok(()) };
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == name => {
                found(&tag)?
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// One attribute of each tag of one name in a part, by another.
fn index(
    archive: &mut Archive<'_>,
    part: &str,
    [name, key, value]: [&str; 3],
) -> Result<HashMap<String, String>> {
    let mut index = HashMap::new();
    for_each_tag(archive, part, name, &mut |tag| {
        index.extend(attribute(tag, key)?.zip(attribute(tag, value)?));
        Ok(())
    })?;
    Ok(index)
}

/// The hidden rows of a sheet's part, of which `calamine` says nothing.
fn hidden_rows(archive: &mut Archive<'_>, target: &str) -> Result<Vec<u32>> {
    let part = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
    let (mut hidden, mut number) = (Vec::new(), 0u32);
    for_each_tag(archive, &part, "row", &mut |tag| {
        number = attribute(tag, "r")?
            .and_then(|own| own.parse().ok())
            .unwrap_or(number.saturating_add(1));
        if attribute(tag, "hidden")?.is_some_and(|value| value == "1" || value == "true") {
            hidden.push(number.saturating_sub(1));
        }
        Ok(())
    })?;
    Ok(hidden)
}

pub(super) fn sheets(bytes: &[u8], archive: &mut Archive<'_>) -> Result<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    if listed.len() > limits::INSTANCES {
        return Err(too_many_instances());
    }
    let place = |(row, column): (u32, u32)| (row as usize, column as usize);
    let mut book = Book::default();
    let ids = index(archive, "xl/workbook.xml", ["sheet", "name", "id"])?;
    let targets = index(archive, "xl/_rels/workbook.xml.rels", ["Relationship", "Id", "Target"])?;
    for sheet in listed {
        let target = ids.get(&sheet.name).and_then(|id| targets.get(id));
        let hidden = target.map_or(Ok(Vec::new()), |target| hidden_rows(archive, target))?;
        let merged = workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
        let mut downward: Vec<_> = (0..merged.len() as u32).collect();
        sort_by(&mut downward, &|a, b| merged[a].start.cmp(&merged[b].start));
        let mut merged = downward.into_iter().map(|index| merged[index as usize]).peekable();

        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            while let Some(region) = merged.next_if(|region| region.start.0 <= cell.pos.0) {
                book.merge(place(region.start), place(region.end))?;
            }
            if cell.value != DataRef::Empty && hidden.binary_search(&cell.pos.0).is_ok() {
                book.hide(cell.pos.0 as usize);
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
