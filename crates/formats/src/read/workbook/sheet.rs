//! Cells, in the order of reading, to text.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use super::damaged;
use crate::error::{Fault, Result};
use crate::limits;
use crate::read::too_many_instances;
use crate::text::is_space;

#[derive(Debug)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// A number as a spreadsheet shows it, to 15 significant digits. So 0.1 + 0.2 is 0.3.
pub(super) fn show_number(number: f64) -> String {
    if number.fract() == 0.0 {
        return number.to_string();
    }
    format!("{number:.14e}").parse::<f64>().unwrap_or(number).to_string()
}

/// Gathers a workbook's sheets. Together they are held to the limit on the size of a file.
#[derive(Debug, Default)]
pub(super) struct Book {
    sheets: Vec<Sheet>,
    /// The size of the finished sheets.
    size: usize,
    text: String,
    /// The row that `text` has reached.
    written: usize,
    /// The row being gathered, and its cells by column.
    row: usize,
    cells: BTreeMap<usize, String>,
    /// By column, the last row of a merged cell, and its text.
    merged: BTreeMap<usize, (usize, String)>,
    /// The size of `cells` and `merged`.
    pending: usize,
}

impl Book {
    /// Sets a cell that reaches down `height` rows. Rows count from 0, and must come in order.
    pub(super) fn set(
        &mut self,
        row: usize,
        column: usize,
        height: usize,
        text: &str,
    ) -> Result<()> {
        if text.chars().all(is_space) {
            return Ok(());
        }
        if row < self.row || column >= limits::COLUMNS {
            return Err(damaged("a cell is out of place"));
        }
        if row > self.row {
            self.write_row()?;
            self.row = row;
        }
        self.pending += text.len();
        self.make_room(self.pending)?;
        let mut text = text.replace(['\t', '\n', '\r'], " ");
        if text.contains('"') {
            text = format!("\"{}\"", text.replace('"', "\"\""));
        }
        if height > 1 {
            self.merged.insert(column, (row.saturating_add(height - 1), text.clone()));
        }
        self.cells.insert(column, text);
        Ok(())
    }

    fn make_room(&self, more: usize) -> Result<()> {
        if (self.size + self.text.len()).saturating_add(more) <= limits::FILE_SIZE {
            return Ok(());
        }
        Err(Fault::new(format!(
            "as text, the workbook's cells come to more than the limit of {} MiB; \
             save the table alone",
            limits::FILE_SIZE >> 20
        )))
    }

    fn write_row(&mut self) -> Result<()> {
        if self.cells.is_empty() {
            return Ok(());
        }
        // A job's name, merged down beside its operations, belongs to each of them.
        self.merged.retain(|_, (last, _)| *last >= self.row);
        for (&column, (_, text)) in &self.merged {
            self.cells.entry(column).or_insert_with(|| text.clone());
        }
        let width = self.cells.last_key_value().map_or(0, |(&column, _)| column);
        let size = width + self.cells.values().map(String::len).sum::<usize>();
        self.make_room(size.saturating_add(self.row - self.written))?;

        self.text.extend(repeat_n('\n', self.row - self.written));
        let mut reached = 0;
        for (column, text) in std::mem::take(&mut self.cells) {
            self.text.extend(repeat_n('\t', column - reached));
            self.text.push_str(&text);
            reached = column;
        }
        (self.written, self.pending) =
            (self.row, self.merged.values().map(|(_, text)| text.len()).sum());
        Ok(())
    }

    pub(super) fn end_sheet(&mut self, name: &str) -> Result<()> {
        self.write_row()?;
        let Self { mut sheets, size, mut text, .. } = std::mem::take(self);
        let size = size + text.len();
        if !text.is_empty() {
            text.push('\n');
            sheets.push(Sheet { name: name.to_owned(), text });
        }
        *self = Self { sheets, size, ..Self::default() };
        if self.sheets.len() > limits::INSTANCES { Err(too_many_instances()) } else { Ok(()) }
    }

    pub(super) fn finish(self) -> Vec<Sheet> {
        self.sheets
    }
}
