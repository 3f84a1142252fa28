//! Tables of figures, the same on a terminal and on a page.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::words::Escaped;

/// A table, built a column at a time.
#[derive(Default)]
pub(crate) struct Grid {
    columns: Vec<Column>,
}

struct Column {
    heading: String,
    numeric: bool,
    cells: Vec<String>,
}

impl Grid {
    /// Adds a column of words, set to the left.
    pub(crate) fn words(mut self, heading: &str, cells: Vec<String>) -> Self {
        self.columns.push(Column { heading: heading.into(), numeric: false, cells });
        self
    }

    /// Adds a column of numbers, set to the right.
    pub(crate) fn numbers(mut self, heading: &str, cells: Vec<String>) -> Self {
        self.columns.push(Column { heading: heading.into(), numeric: true, cells });
        self
    }

    fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    /// A `table` element, in which the first column names the rows.
    pub(crate) fn html(&self) -> String {
        let cell = |tag, scope, column: &Column, text| {
            let class = if column.numeric { r#" class="number""# } else { "" };
            format!("<{tag}{scope}{class}>{}</{tag}>", Escaped(text))
        };
        let mut html = String::from(r#"<table class="figures"><thead><tr>"#);
        for column in &self.columns {
            html += &cell("th", r#" scope="col""#, column, &column.heading);
        }
        html += "</tr></thead><tbody>";
        for row in 0..self.rows() {
            html += "\n<tr>";
            for (place, column) in self.columns.iter().enumerate() {
                let (tag, scope) = if place == 0 { ("th", r#" scope="row""#) } else { ("td", "") };
                html += &cell(tag, scope, column, &column.cells[row]);
            }
            html += "</tr>";
        }
        html + "</tbody></table>"
    }
}

/// A cell for each of these rows.
pub(crate) fn cells<T>(rows: &[T], cell: &dyn Fn(&T) -> String) -> Vec<String> {
    rows.iter().map(cell).collect()
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![String::new(); self.rows() + 1];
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
