//! A matrix with labels above it and beside it.

use std::borrow::Cow;

use heller::{Problem, ProblemError};

use super::delimited::{Rows, is_ruled};
use super::number::{Decimal, whole};
use super::title::{Title, split_unit};
use super::{head, is_placeholder, is_total};
use crate::Column;
use crate::error::{Fault, Result, refuse};
use crate::text::{quote, tidy};

#[derive(Clone, Debug)]
struct Row<'a> {
    line: usize,
    /// Tidied, and with no empty one at the end.
    cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    fn is_title(&self) -> bool {
        self.cells.iter().filter(|cell| !cell.is_empty()).count() == 1
    }
}

pub(crate) fn is_number(cell: &str) -> bool {
    Decimal::parse_plain(split_unit(cell).0).is_some()
}

/// Row 0 and column 0 hold the labels. Where the file has none, they count from 1.
#[derive(Clone, Debug)]
pub(crate) struct Grid<'a> {
    /// The lines above it.
    pub(crate) title: String,
    pub(crate) separator: char,
    /// Whether the file labels the rows, and whether the columns.
    pub(crate) is_labelled: [bool; 2],
    rows: Vec<Row<'a>>,
    width: usize,
}

/// A [`Grid`], or the same with its rows for columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View<'g, 'a> {
    pub(crate) grid: &'g Grid<'a>,
    pub(crate) is_turned: bool,
}

impl<'g> View<'g, '_> {
    fn turn(self, row: usize, column: usize) -> (usize, usize) {
        if self.is_turned { (column, row) } else { (row, column) }
    }

    /// The numbers of rows and columns, with those of the labels.
    pub(crate) fn size(self) -> (usize, usize) {
        self.turn(self.grid.rows.len(), self.grid.width)
    }

    pub(crate) fn cell(self, row: usize, column: usize) -> &'g str {
        let (row, column) = self.turn(row, column);
        self.grid.rows[row].cell(column)
    }

    pub(crate) fn line(self, row: usize, column: usize) -> usize {
        self.grid.rows[self.turn(row, column).0].line
    }

    /// A row, without its label. Row 0 gives the columns' labels.
    pub(crate) fn row(self, row: usize) -> Vec<&'g str> {
        (1..self.size().1).map(|column| self.cell(row, column)).collect()
    }

    pub(crate) fn turned(self) -> Self {
        Self { is_turned: !self.is_turned, ..self }
    }

    /// Whether every cell within the labels passes a test, or is left empty, and one passes.
    pub(crate) fn holds_only(self, test: &dyn Fn(&str) -> bool) -> bool {
        let cells = self.grid.rows[1..].iter().flat_map(|row| row.cells.iter().skip(1));
        let mut filled = cells.filter(|cell| !is_placeholder(cell)).peekable();
        filled.peek().is_some() && filled.all(|cell| test(cell))
    }
}

impl<'a> Grid<'a> {
    pub(crate) fn view(&self) -> View<'_, 'a> {
        View { grid: self, is_turned: false }
    }

    /// The grid of a text, or two with the same labels, one below the other. Unless it `may_be_bare`,
    /// a text that opens with nothing but numbers has none, and is not read to its end.
    pub(crate) fn find(text: &'a str, may_be_bare: bool) -> Result<Vec<Self>> {
        const SAMPLE: usize = 30;
        let mut best = (0, 0, ' ');
        for rows in Rows::candidates(head(text)) {
            let sample = gather(rows, SAMPLE).unwrap_or_default();
            let split = sample.iter().filter(|row| !row.is_title()).count();
            let merit = (sample.iter().map(Row::numbers).sum(), split, rows.separator);
            let is_last_resort = rows.separator == ' ' && best.1 > 1;
            if split > 1 && !is_last_resort && (merit.0, merit.1) > (best.0, best.1) {
                best = merit;
            }
        }
        let separator = best.2;
        let Some(rows) = Rows::with(text, separator).filter(|_| best.1 > 1) else {
            return Ok(Vec::new());
        };
        let is_bare = |row: &Row<'_>| row.numbers() == row.cells.len();
        let sample = gather(rows, SAMPLE)?;
        let widest = sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let mut wide = sample.iter().filter(|row| row.cells.len() + 1 >= widest && !row.is_title());
        if !may_be_bare && wide.all(is_bare) {
            return Ok(Vec::new());
        }

        let mut rows = gather(rows, usize::MAX)?;
        drop_empty_columns(&mut rows);
        let second = second_start(&rows).map(|start| rows.split_off(start));
        let mut grids = Vec::new();
        for rows in [Some(rows), second].into_iter().flatten() {
            grids.extend(Self::new(rows, separator)?);
        }
        Ok(grids)
    }

    fn new(mut rows: Vec<Row<'a>>, separator: char) -> Result<Option<Self>> {
        let title = rows.drain(..top(&rows, separator)).flat_map(|row| row.cells).collect();
        if separator == ' ' && rows.get(1).is_some_and(|row| row.cells.len() > rows[0].cells.len())
        {
            rows[0].cells.insert(0, "".into());
        }
        bring_labels_first(&mut rows);
        rows.retain(|row| !is_total(row.cell(0)) || row.numbers() == 0);
        let [first, below @ ..] = &rows[..] else { return Ok(None) };

        let (corner, others) = (first.cell(0), first.cells.get(1..).unwrap_or_default());
        let counts = (others.iter().zip(others.iter().skip(1)))
            .all(|(a, b)| whole(a).is_some_and(|a| Some(a + 1) == whole(b)));
        // A word in any language heads `M1` and `M2`, or `Machine A` and `Machine B`.
        let heads_series = matches!(below, [a, b, ..]
            if first_word(a.cell(0)) == first_word(b.cell(0)) && first_word(a.cell(0)) != first_word(corner));
        let is_named = corner.is_empty()
            || Title::new(corner).is_corner()
            || heads_series && others.len() > 2 && others[0] == "1" && counts;
        let has_header = first.numbers() == 0 || (is_named && counts);
        let has_labels = below.iter().any(|row| !is_number(row.cell(0)))
            || has_header
                && (is_named || !has_digit(corner) && others.iter().all(|cell| has_digit(cell)));

        let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let width = if has_header { first.cells.len() } else { widest };
        let is_uneven =
            |row: &&Row<'_>| row.cells.len() > width || separator == ' ' && row.cells.len() < width;
        if let Some(row) = rows.iter().find(is_uneven) {
            let text = quote(&row.cells.join(" "));
            refuse!(
                row.line,
                "the row {text} does not have {width} cells; give one for each column"
            );
        }
        if !has_header {
            let numbers = (usize::from(!has_labels)..).take(width);
            let cells = numbers.map(|number| number.to_string().into()).collect();
            rows.insert(0, Row { line: first.line, cells });
        }
        if !has_labels {
            for (number, row) in rows.iter_mut().enumerate() {
                row.cells.insert(0, number.to_string().into());
            }
        }
        let (is_labelled, width) = ([has_labels, has_header], width + usize::from(!has_labels));
        Ok((rows.len() > 1 && width > 1).then_some(Self {
            title,
            separator,
            is_labelled,
            rows,
            width,
        }))
    }
}

fn first_word(label: &str) -> &str {
    label.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default()
}

fn has_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

/// How many rows are titles above a grid.
fn top(rows: &[Row<'_>], separator: char) -> usize {
    let Some(last) = rows.iter().rfind(|row| !row.is_title()) else { return rows.len() };
    // Between spaces, an empty corner cannot be seen.
    let least = last.cells.len().saturating_sub(usize::from(separator == ' '));
    let is_wide = |row: &Row<'_>| row.cells.len() >= least && !row.is_title();
    let mut top = rows.iter().position(is_wide).unwrap_or(0);
    // A title of several cells has a header, and then numbers, below it.
    while let [row, next, below, ..] = &rows[top..]
        && is_wide(next)
        && next.numbers() == 0
        && below.numbers() > 0
        && !(row.cells.len() >= next.cells.len() && Title::new(row.cell(0)).is_corner())
        && !next.cells.iter().skip(1).any(|cell| is_placeholder(cell))
    {
        top += 1;
    }
    top
}

/// A column headed `Job` holds the labels wherever it is, as beside a data frame's index.
fn bring_labels_first(rows: &mut [Row<'_>]) {
    let names = |cell: &Cow<'_, str>| {
        [Column::Job, Column::Machine]
            .into_iter()
            .any(|column| Title::new(cell).is_usual_for(column))
    };
    let Some(column @ 1..) = rows.first().and_then(|header| header.cells.iter().position(names))
    else {
        return;
    };
    let is_index = rows[0].cell(0).is_empty();
    for row in rows {
        row.cells.resize(row.cells.len().max(column + 1), "".into());
        row.cells[..=column].rotate_right(1);
        if is_index {
            row.cells.remove(1);
        }
    }
}

/// The first rows that are neither blank, ruled nor comments.
fn gather(mut rows: Rows<'_>, most: usize) -> Result<Vec<Row<'_>>> {
    let (mut gathered, mut cells, mut size) = (Vec::new(), Vec::new(), 0);
    while gathered.len() < most
        && let Some(line) = rows.next(&mut cells).transpose()?
    {
        if is_ruled(&cells)
            || cells[0].starts_with("# ")
            || rows.separator == ' ' && cells[0] == "#"
        {
            continue;
        }
        for cell in &mut cells {
            if tidy(cell) != *cell {
                *cell = tidy(cell).into_owned().into();
            }
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        size += cells.len();
        if size > 3 * Problem::MAX_NODES {
            return Err(Fault::from(ProblemError::TooManyNodes).on(line));
        }
        gathered.push(Row { line, cells: cells.clone() });
    }
    Ok(gathered)
}

/// Drops the columns in which only words stand, above and below the numbers.
fn drop_empty_columns(rows: &mut [Row<'_>]) {
    let mut is_used = vec![false; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    let has_numbers = rows.iter().any(|row| row.numbers() > 1);
    for row in rows.iter().filter(|row| !row.is_title() && (!has_numbers || row.numbers() > 0)) {
        is_used.iter_mut().zip(&row.cells).for_each(|(used, cell)| *used |= !cell.is_empty());
    }
    for row in rows {
        let (is_title, mut is_used) = (row.is_title(), is_used.iter());
        row.cells.retain(|cell| is_used.next() == Some(&true) || is_title && !cell.is_empty());
    }
}

/// Where a second grid begins, with any title, if the rows' labels all come round again.
fn second_start(rows: &[Row<'_>]) -> Option<usize> {
    let last = rows.iter().rposition(|row| !row.is_title())?;
    let end = rows[..last].iter().position(|row| row.cell(0) == rows[last].cell(0))?;
    let pairs = rows[..=end].iter().rev().zip(rows[end + 1..=last].iter().rev());
    let repeated = pairs.take_while(|(first, second)| first.cell(0) == second.cell(0)).count();
    // All that is left over is a header for each.
    let grid_rows = |rows: &[Row<'_>]| rows.iter().filter(|row| !row.is_title()).count();
    let above_second = grid_rows(&rows[end + 1..=last - repeated]);
    let above_first = grid_rows(&rows[..end + 1 - repeated]);
    let is_header_shared = rows[end + 1 - repeated].numbers() == 0;
    (above_first == above_second && (above_second == 1 || above_second == 0 && is_header_shared))
        .then_some(end + 1)
}
