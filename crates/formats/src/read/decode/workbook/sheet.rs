//! Cells, in the order of reading, to the text that they show.

use std::collections::HashSet;
use std::iter::repeat_n;

use super::damaged;
use crate::error::{Result, Source, fault, refuse};
use crate::limits;
use crate::read::decode::too_many_instances;
use crate::read::syntax::number::Decimal;
use crate::text::{is_space, quote};

#[derive(Debug, Default)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    /// A line for each row, with tabs between its cells.
    pub(crate) text: String,
    /// The cells that are stored as text, and would be numbers with a point in them.
    pub(crate) numbers_as_text: HashSet<String>,
    /// The row and column of the first formula with no saved result.
    unsaved: Option<(usize, usize)>,
    /// The first row that is hidden and holds something.
    hidden_row: Option<usize>,
    formulas: usize,
    /// How many formulas have the saved result 0.
    zeros: usize,
}

impl Sheet {
    /// Refuses a sheet whose formulas have not been worked out, and warns of what it does not show.
    /// One that is not read is not asked.
    pub(crate) fn check(&self, source: &Source) -> Result<()> {
        if let Some((row, column)) = self.unsaved {
            refuse!(
                row + 1,
                "cell {}{} of sheet {} holds a formula with no saved result; \
                 open the workbook in a spreadsheet program, and save it",
                column_letters(column),
                row + 1,
                quote(&self.name)
            );
        }
        if let Some(row) = self.hidden_row {
            source.warn(fault!(
                row + 1,
                "this row of sheet {} is hidden or filtered out, but counts, as do any like it; \
                 to leave such rows out, delete them",
                quote(&self.name)
            ));
        }
        // Libraries that write workbooks do not calculate, and some save 0 as every result.
        if self.formulas > 0 && self.zeros == self.formulas {
            source.warn(fault!(
                "every formula in sheet {} has the saved result 0; \
                 if that is wrong, recalculate the workbook and save it",
                quote(&self.name)
            ));
        }
        Ok(())
    }
}

/// `A` for 0, and `AA` for 26.
fn column_letters(column: usize) -> String {
    let before = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// What would end a cell in a sheet's text.
const BREAKS: [char; 3] = ['\t', '\n', '\r'];

/// What a cell stores.
#[derive(Clone, Copy, Debug)]
pub(super) enum Value<'a> {
    Nothing,
    Number(f64),
    Text(&'a str),
}

/// A number as a spreadsheet shows it, to 15 significant digits. So 0.1 + 0.2 is 0.3.
fn show_number(number: f64) -> String {
    if number.fract() == 0.0 {
        return number.to_string();
    }
    format!("{number:.14e}").parse::<f64>().unwrap_or(number).to_string()
}

/// Merged cells, which all show the first.
#[derive(Debug)]
struct Merged {
    first: (usize, usize),
    last: (usize, usize),
    text: String,
}

fn put(cells: &mut Vec<String>, column: usize, text: String) {
    cells.resize(cells.len().max(column + 1), String::new());
    cells[column] = text;
}

/// Gathers a workbook's sheets. Together they are held to the limit on the size of a file.
/// Rows and columns count from 0, and rows must come in order.
#[derive(Debug, Default)]
pub(super) struct Book {
    sheets: Vec<Sheet>,
    /// The size of the finished sheets.
    size: usize,
    sheet: Sheet,
    /// The row that the sheet's text has reached.
    written: usize,
    /// The row being gathered, and its cells by column.
    row: usize,
    cells: Vec<String>,
    /// Those that reach this row, in order of column.
    merged: Vec<Merged>,
    /// The size of `cells` and `merged`.
    pending: usize,
}

impl Book {
    /// Notes that a row which holds something is hidden.
    pub(super) fn hide(&mut self, row: usize) {
        self.sheet.hidden_row.get_or_insert(row);
    }

    /// Merges cells, before the first of them is set.
    pub(super) fn merge(&mut self, first: (usize, usize), last: (usize, usize)) -> Result<()> {
        self.reach(first.0, first.1)?;
        let place = self.merged.partition_point(|merged| merged.first.1 < first.1);
        if self.merged.get(place).is_none_or(|merged| merged.first.1 != first.1) {
            self.merged.insert(place, Merged { first, last, text: String::new() });
        }
        Ok(())
    }

    pub(super) fn set(
        &mut self,
        (row, column): (usize, usize),
        value: Value<'_>,
        is_formula: bool,
    ) -> Result<()> {
        let mut text = match value {
            Value::Nothing if is_formula => "(a formula)".to_owned(),
            Value::Number(number) => show_number(number),
            Value::Text(text) if !text.chars().all(is_space) => {
                self.make_room(self.pending + text.len())?;
                BREAKS.iter().fold(text.to_owned(), |text, &mark| {
                    if text.contains(mark) { text.replace(mark, " ") } else { text }
                })
            }
            _ => return Ok(()),
        };
        self.reach(row, column)?;
        let place = self.merged.partition_point(|merged| merged.first.1 <= column);
        let around = self.merged[..place].last_mut().filter(|merged| column <= merged.last.1);
        if around.as_ref().is_some_and(|around| around.first != (row, column)) {
            return Ok(());
        }

        let sheet = &mut self.sheet;
        sheet.formulas += usize::from(is_formula);
        sheet.zeros += usize::from(is_formula && text == "0");
        match value {
            Value::Nothing => sheet.unsaved = sheet.unsaved.or(Some((row, column))),
            Value::Text(_) if text.contains('"') => {
                text = format!("\"{}\"", text.replace('"', "\"\""))
            }
            Value::Text(_) if text.contains('.') => {
                let number = text.trim_matches(|c: char| is_space(c) || c.is_alphabetic());
                if Decimal::parse_plain(number).is_some() {
                    sheet.numbers_as_text.insert(number.to_owned());
                }
            }
            _ => {}
        }
        if let Some(merged) = around {
            merged.text.clone_from(&text);
        }
        self.pending += text.len();
        put(&mut self.cells, column, text);
        Ok(())
    }

    /// Moves on to a cell's row.
    fn reach(&mut self, row: usize, column: usize) -> Result<()> {
        if row < self.row || column >= limits::COLUMNS {
            return Err(damaged("a cell is out of place"));
        }
        if row > self.row {
            self.write_row()?;
            self.row = row;
            self.merged.retain(|merged| merged.last.0 >= row);
            self.pending = self.merged.iter().map(|merged| merged.text.len()).sum();
        }
        Ok(())
    }

    fn make_room(&self, more: usize) -> Result<()> {
        if (self.size + self.sheet.text.len()).saturating_add(more) > limits::FILE_SIZE {
            refuse!(
                TooLarge: "as text, the workbook's cells come to more than the limit of {} MiB; \
                           save the table alone",
                limits::FILE_SIZE >> 20
            );
        }
        Ok(())
    }

    fn write_row(&mut self) -> Result<()> {
        if self.cells.is_empty() {
            return Ok(());
        }
        // A job's name, merged down beside its operations, belongs to each of them.
        for merged in self.merged.iter().filter(|merged| !merged.text.is_empty()) {
            put(&mut self.cells, merged.first.1, merged.text.clone());
        }
        let line = std::mem::take(&mut self.cells).join("\t");
        self.make_room(line.len().saturating_add(self.row - self.written))?;
        self.sheet.text.extend(repeat_n('\n', self.row - self.written));
        self.sheet.text.push_str(&line);
        self.written = self.row;
        Ok(())
    }

    pub(super) fn end_sheet(&mut self, name: &str, is_hidden: bool) -> Result<()> {
        self.write_row()?;
        let Self { mut sheets, size, mut sheet, .. } = std::mem::take(self);
        let size = size + sheet.text.len();
        if !sheet.text.is_empty() {
            sheet.text.push('\n');
            sheets.push(Sheet { name: name.to_owned(), is_hidden, ..sheet });
        }
        *self = Self { sheets, size, ..Self::default() };
        if self.sheets.len() > limits::INSTANCES { Err(too_many_instances()) } else { Ok(()) }
    }

    pub(super) fn finish(self) -> Vec<Sheet> {
        self.sheets
    }
}
