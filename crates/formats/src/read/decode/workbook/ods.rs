//! OpenDocument spreadsheets.
//!
//! These are streamed here, and not read by `calamine`, which expands repeated rows and cells in
//! memory: a file of a few hundred bytes can ask it for gigabytes.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::sheet::{Book, Sheet, Value};
use super::{Archive, attribute, damaged};
use crate::error::{Fault, Result, fault};
use crate::limits;

/// A cell that holds something, and the like ones to its right.
struct Cell {
    column: usize,
    repeats: usize,
    height: usize,
    is_formula: bool,
    number: Option<f64>,
    text: Option<String>,
}

impl Cell {
    /// Reads the cell that `tag` opens, to its end.
    fn read(tag: &BytesStart<'_>, xml: &mut Reader<impl BufRead>, column: usize) -> Result<Self> {
        let is_formula = attribute(tag, "formula")?.is_some();
        let mut shown = read_text(xml)?;
        // What is shown may be rounded, or in a local form, so a stored value comes first.
        let stored = attribute(tag, "value")?;
        let duration = attribute(tag, "time-value")?.map(|duration| clock(&duration));
        let number = stored.as_ref().and_then(|number| number.parse().ok());
        shown.take_if(|shown| is_formula && shown.starts_with('='));
        let text = (stored.or(duration).or(attribute(tag, "date-value")?))
            .or(shown)
            .or(attribute(tag, "string-value")?);
        let repeats = count(tag, "number-columns-repeated")?;
        let height = count(tag, "number-rows-spanned")?;
        Ok(Self { column, repeats, height, is_formula, number, text })
    }

    fn value(&self) -> Value<'_> {
        let text = self.text.as_deref().map(Value::Text);
        self.number.map(Value::Number).or(text).unwrap_or(Value::Nothing)
    }

    fn is_empty(&self) -> bool {
        self.text.as_ref().map_or(!self.is_formula, |text| text.trim().is_empty())
    }
}

pub(super) fn sheets(archive: &mut Archive<'_>) -> Result<Vec<Sheet>> {
    let mut xml =
        Reader::from_reader(BufReader::new(archive.by_name("content.xml").map_err(damaged)?));
    xml.config_mut().expand_empty_elements = true;
    let (mut book, mut buffer, mut cells) = (Book::default(), Vec::new(), Vec::new());
    let (mut name, mut row, mut row_repeats, mut column) = (None, 0usize, 1, 0usize);
    let mut is_hidden = false;
    // A sheet is hidden by its style.
    let (mut style, mut hiding_styles) = (String::new(), HashSet::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "style" => style = attribute(&tag, "name")?.unwrap_or_default(),
                "table-properties"
                    if hiding_styles.len() <= limits::INSTANCES
                        && attribute(&tag, "display")?.is_some_and(|shown| shown == "false") =>
                {
                    hiding_styles.insert(std::mem::take(&mut style));
                }
                "table" => {
                    (name, row) = (Some(attribute(&tag, "name")?.unwrap_or_default()), 0);
                    style = attribute(&tag, "style-name")?.unwrap_or_default();
                }
                "table-row" => {
                    (row_repeats, column) = (count(&tag, "number-rows-repeated")?, 0);
                    is_hidden =
                        attribute(&tag, "visibility")?.is_some_and(|shown| shown != "visible");
                }
                kind @ ("table-cell" | "covered-table-cell") => {
                    let cell = Cell::read(&tag, &mut xml, column)?;
                    column = column.saturating_add(cell.repeats);
                    if !cell.is_empty() && kind == "table-cell" {
                        if cell.column >= limits::COLUMNS {
                            return Err(damaged("a cell is out of place"));
                        }
                        cells.push(cell);
                    }
                }
                _ => {}
            },
            Event::End(tag) => match tag.local_name().as_ref() {
                "table" => book
                    .end_sheet(&name.take().unwrap_or_default(), hiding_styles.contains(&style))?,
                "table-row" => {
                    let rows = row..row.saturating_add(row_repeats);
                    row = rows.end;
                    if !cells.is_empty() {
                        if row > limits::SHEET_ROWS {
                            return Err(too_many_rows());
                        }
                        if is_hidden {
                            book.hide(rows.start);
                        }
                        rows.into_iter().try_for_each(|row| set_row(&mut book, row, &cells))?;
                        cells.clear();
                    }
                }
                _ => {}
            },
            Event::Eof if name.is_some() => return Err(damaged("a sheet does not end")),
            Event::Eof => return Ok(book.finish()),
            _ => {}
        }
    }
}

fn too_many_rows() -> Fault {
    fault!(
        TooLarge: "a sheet has more than the limit of {} rows; delete those below the table",
        limits::SHEET_ROWS
    )
}

fn set_row(book: &mut Book, row: usize, cells: &[Cell]) -> Result<()> {
    for cell in cells {
        for column in (cell.column..).take(cell.repeats.min(limits::COLUMNS)) {
            if cell.height > 1 {
                book.merge((row, column), (row.saturating_add(cell.height - 1), column))?;
            }
            book.set((row, column), cell.value(), cell.is_formula)?;
        }
    }
    Ok(())
}

fn count(tag: &BytesStart<'_>, name: &str) -> Result<usize> {
    attribute(tag, name)?
        .map_or(Ok(1), |count| count.parse().map(std::num::NonZeroUsize::get).map_err(damaged))
}

/// `PT01H30M00S` as `01:30:00`. A shorter form stays as it is, so as not to pass for a number.
fn clock(duration: &str) -> String {
    match duration.strip_prefix("PT").and_then(|rest| rest.strip_suffix('S')) {
        Some(parts) if parts.contains('H') => parts.replace(['H', 'M'], ":"),
        _ => duration.to_owned(),
    }
}

/// The paragraphs of a cell, to its end, if it has any. Comments and drawings are left out.
fn read_text(xml: &mut Reader<impl BufRead>) -> Result<Option<String>> {
    let mut has_paragraph = false;
    let (mut text, mut buffer, mut depth, mut in_paragraph) =
        (String::new(), Vec::new(), 0usize, false);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                let name = tag.local_name();
                in_paragraph = if depth == 0 { name.as_ref() == "p" } else { in_paragraph };
                has_paragraph |= in_paragraph;
                if in_paragraph
                    && matches!(name.as_ref(), "p" | "s" | "tab" | "line-break")
                    && !text.is_empty()
                {
                    text.push(' ');
                }
                depth += 1;
            }
            Event::End(_) if depth == 0 => return Ok(has_paragraph.then_some(text)),
            Event::End(_) => depth -= 1,
            Event::Text(piece) if in_paragraph && depth > 0 => {
                text.push_str(&piece.xml10_content())
            }
            Event::CData(piece) if in_paragraph && depth > 0 => {
                text.push_str(&piece.xml10_content())
            }
            Event::GeneralRef(entity) if in_paragraph && depth > 0 => {
                text.push_str(
                    &escape::unescape(&format!("&{};", entity.xml10_content())).map_err(damaged)?,
                );
            }
            Event::Eof => return Err(damaged("a cell does not end")),
            _ => {}
        }
        if text.len() > limits::CELL_SIZE {
            return Err(damaged(format!(
                "a cell is longer than the limit of {} MiB",
                limits::CELL_SIZE >> 20
            )));
        }
    }
}
