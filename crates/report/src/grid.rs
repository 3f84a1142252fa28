//! Tables of figures, the same on a terminal and on a page.

use std::fmt;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// A table, built a column at a time.
#[derive(Default, Serialize)]
pub(crate) struct Grid {
    columns: Vec<Column>,
}

#[derive(Serialize)]
struct Column {
    heading: String,
    numeric: bool,
    cells: Vec<String>,
}

impl Grid {
    /// Adds a column of words, set to the left.
    pub(crate) fn words(self, heading: &str, cells: impl Iterator<Item = impl ToString>) -> Self {
        self.column(heading, false, cells.map(|cell| cell.to_string()).collect())
    }

    /// Adds a column of numbers, set to the right.
    pub(crate) fn numbers(self, heading: &str, cells: impl Iterator<Item = impl ToString>) -> Self {
        self.column(heading, true, cells.map(|cell| cell.to_string()).collect())
    }

    fn column(mut self, heading: &str, numeric: bool, cells: Vec<String>) -> Self {
        self.columns.push(Column { heading: heading.into(), numeric, cells });
        self
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![String::new(); self.columns.first().map_or(0, |c| c.cells.len() + 1)];
        for column in &self.columns {
            let cells = || [&column.heading].into_iter().chain(&column.cells);
            let width = cells().map(|cell| cell.width()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(cells()) {
                let padding = " ".repeat(width - cell.width());
                line.extend(if column.numeric {
                    [&padding, cell, "  "]
                } else {
                    [cell, &*padding, "  "]
                });
            }
        }
        lines.iter().try_for_each(|line| writeln!(f, "{}", line.trim_end()))
    }
}
