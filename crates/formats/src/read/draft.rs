//! The problem table as text, which is what every layout makes.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use heller::{Problem, ProblemError};

use crate::error::{Fault, Result, fault, refuse};
use crate::text::{quote, tidy};
use crate::{Column, Setting, limits};

/// Many short texts in one allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    text: String,
    ends: Vec<u32>,
}

impl Cells {
    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    pub(super) fn get(&self, row: usize) -> &str {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[row] as usize]
    }
}

/// What the file's form says about its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style<'a> {
    Plain,
    /// Saved where a comma begins a fraction, so `1.250` may be over a thousand.
    Semicolons,
    /// Stored as numbers, so a point always begins a fraction, but for those stored as text.
    Typed {
        as_text: Option<&'a HashSet<String>>,
    },
}

/// A row for each node, or for each of its machines, and the line that it came from.
#[derive(Debug)]
pub(super) struct Draft<'a> {
    pub(super) style: Style<'a>,
    /// Whether the headers are the file's own.
    pub(super) is_headed: bool,
    /// The headers of the columns that mean nothing by their names.
    pub(super) ignored: Vec<String>,
    /// The headers and cells of those that might mean something by their cells.
    pub(super) unread: Vec<(String, Cells)>,
    /// The columns, in the order in which `push` takes them.
    order: Vec<Column>,
    /// Each column's header and cells, by its number.
    columns: [Option<(String, Cells)>; Column::ALL.len()],
    lines: Vec<u32>,
    /// Whether each row is another choice of machine for the node above it.
    further: Vec<bool>,
    nodes: usize,
    size: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn new(style: Style<'a>, headers: &[(Column, &str)]) -> Self {
        let mut draft = Self {
            style,
            is_headed: true,
            ignored: Vec::new(),
            unread: Vec::new(),
            order: Vec::new(),
            columns: Default::default(),
            lines: Vec::new(),
            further: Vec::new(),
            nodes: 0,
            size: 0,
        };
        for &(column, header) in headers {
            draft.set(column, header, Cells::default());
        }
        draft
    }

    /// A draft whose rows are a job, a machine and a time, and then the `extra` columns.
    pub(super) fn of_chains(style: Style<'a>, extra: &[Column]) -> Self {
        let columns = [Column::Job, Column::Machine, Column::Time].iter().chain(extra);
        let headers: Vec<_> = columns.map(|&column| (column, column.name())).collect();
        Self { is_headed: false, ..Self::new(style, &headers) }
    }

    /// A draft with the same columns, and no rows.
    pub(super) fn emptied(&self) -> Self {
        Self { is_headed: self.is_headed, ..Self::new(self.style, &self.headers()) }
    }

    /// Adds a column, or replaces one.
    pub(super) fn set(&mut self, column: Column, header: &str, cells: Cells) {
        if self.columns[column as usize].replace((header.to_owned(), cells)).is_none() {
            self.order.push(column);
        }
    }

    /// Adds a node, with a cell for each column.
    pub(super) fn push(&mut self, line: usize, cells: &[&str]) -> Result<()> {
        self.push_choice(line, cells, false)
    }

    /// Adds a node, or if it is a `further` choice, another machine and time for the last one.
    pub(super) fn push_choice(&mut self, line: usize, cells: &[&str], further: bool) -> Result<()> {
        self.nodes += usize::from(!further);
        if self.nodes > Problem::MAX_NODES {
            return Err(Fault::from(ProblemError::TooManyNodes).on(line));
        }
        if self.lines.len() > self.nodes + Problem::MAX_ALTERNATIVES {
            return Err(Fault::from(ProblemError::TooManyAlternatives).on(line));
        }
        for (&column, cell) in self.order.iter().zip(cells) {
            let Some((_, cells)) = &mut self.columns[column as usize] else { continue };
            // A long name that comes many times running is checked once.
            let is_repeat = cell.len() > 8
                && cells.ends.len().checked_sub(1).is_some_and(|last| cells.get(last) == *cell);
            let cell = if is_repeat { (*cell).into() } else { checked(cell, column, line)? };
            self.size += cell.len();
            if self.size > limits::TEXT_SIZE {
                refuse!(
                    TooLarge: line,
                    "the names come to more than the limit of {} MiB; shorten them",
                    limits::TEXT_SIZE >> 20
                );
            }
            cells.push(&cell);
        }
        self.lines.push(line as u32);
        self.further.push(further);
        Ok(())
    }

    /// Adds a row of a draft with the same columns, with this machine and time.
    pub(super) fn push_from(
        &mut self,
        (other, row): (&Self, usize),
        [machine, time]: [&str; 2],
        further: bool,
    ) -> Result<()> {
        let mut cells = [""; Column::ALL.len()];
        for (cell, &column) in cells.iter_mut().zip(&other.order) {
            *cell = match column {
                Column::Machine => machine,
                Column::Time => time,
                _ => other.cell(column, row),
            };
        }
        self.push_choice(other.line(row), &cells, further)
    }

    pub(super) fn rows(&self) -> Range<usize> {
        0..self.lines.len()
    }

    /// Whether a row is another choice of machine for the node above it.
    pub(super) fn is_further(&self, row: usize) -> bool {
        self.further[row]
    }

    pub(super) fn has_choices(&self) -> bool {
        self.nodes < self.lines.len()
    }

    /// Whether it lists its orderings.
    pub(super) fn has_links(&self) -> bool {
        self.has(Column::Next) || self.has(Column::After)
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.columns[column as usize].is_some()
    }

    /// What the file calls a column.
    pub(super) fn header(&self, column: Column) -> &str {
        self.columns[column as usize].as_ref().map_or(column.name(), |(header, _)| header)
    }

    pub(super) fn headers(&self) -> Vec<(Column, &str)> {
        self.order.iter().map(|&column| (column, self.header(column))).collect()
    }

    /// A cell, which is empty if there is no such column.
    pub(super) fn cell(&self, column: Column, row: usize) -> &str {
        self.columns[column as usize].as_ref().map_or("", |(_, cells)| cells.get(row))
    }

    /// Whether every cell of a column has only letters and digits of ASCII.
    pub(super) fn is_plain(&self, column: Column) -> bool {
        let text = self.columns[column as usize].as_ref().map_or("", |(_, cells)| &cells.text);
        text.bytes().all(|byte| byte.is_ascii_alphanumeric())
    }

    pub(super) fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    /// The error for a job that is on two lines, where each line should be a whole job.
    pub(super) fn second_route(&self) -> Option<Fault> {
        let mut lines = HashMap::new();
        self.rows().find_map(|row| {
            let (job, line) = (self.cell(Column::Job, row), self.lines[row]);
            let first = *lines.entry(job).or_insert(line);
            (first != line && !job.is_empty()).then(|| fault!(
                line as usize,
                "job {} is repeated from line {first}; give each job one route and a name of its own",
                quote(job)
            ))
        })
    }

    /// Where every job is one row of several machines, refuses a column that would make those one
    /// operation's choices, since they could as well be a route.
    pub(super) fn refuse_lone_operations(&self, line: usize) -> Result<()> {
        let labels = [Column::Operation, Column::Step].into_iter().find(|&column| self.has(column));
        let Some(header) = labels.map(|column| self.header(column)) else { return Ok(()) };
        let fault = fault!(
            Ambiguous: line,
            "each job has one row, whose machines could be its route, or the choices for its {}; \
             give each choice a row, or if they are a route, pass ",
            quote(header)
        );
        Err(fault.ignoring(header, ""))
    }

    /// A node, for a message.
    pub(super) fn describe(&self, row: usize) -> String {
        let [job, machine] =
            [Column::Job, Column::Machine].map(|column| quote(self.cell(column, row)));
        match self.cell(Column::Node, row) {
            "" => format!("job {job} on machine {machine}"),
            name => format!("node {}", quote(name)),
        }
    }
}

/// A cell tidied, unless no problem could have it.
fn checked(cell: &str, column: Column, line: usize) -> Result<Cow<'_, str>> {
    let (cell, name) = (tidy(cell), column.name());
    if cell.len() > limits::NAME_LENGTH && !matches!(column, Column::Next | Column::After) {
        refuse!(
            TooLarge: line,
            "the {name} {} is longer than the limit of {} bytes; shorten it",
            quote(&cell),
            limits::NAME_LENGTH
        );
    }
    if cell.contains(char::is_control) {
        let cell = quote(&cell);
        let fault =
            fault!(line, "the {name} {cell} holds a control character; remove it, or pass ");
        return Err(fault.naming(Setting::Encoding, ""));
    }
    Ok(cell)
}
