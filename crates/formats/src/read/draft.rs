//! The problem table as text, which is what every reader makes, and its way to a [`Problem`].

use std::ops::Range;

use heller::{NodeId, Operation, Problem, ProblemError};

use super::times::Times;
use super::{chains, links, machines, title};
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{fold, quote, tidy};
use crate::{Column, Options, limits};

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
pub(super) enum Style {
    Plain,
    /// Saved where a comma begins a fraction, so `1.250` may be over a thousand.
    Semicolons,
    /// Stored as numbers, so a point always begins a fraction.
    Typed,
}

/// A row for each node, and the line that it came from.
#[derive(Debug)]
pub(super) struct Draft {
    style: Style,
    /// The columns, in the order in which `push` takes them.
    order: Vec<Column>,
    /// Each column's header and cells, by its number.
    columns: [Option<(String, Cells)>; Column::ALL.len()],
    lines: Vec<u32>,
    size: usize,
}

impl Draft {
    pub(super) fn new<'a>(
        style: Style,
        headers: impl IntoIterator<Item = (Column, &'a str)>,
    ) -> Self {
        let mut draft = Self {
            style,
            order: Vec::new(),
            columns: Default::default(),
            lines: Vec::new(),
            size: 0,
        };
        for (column, header) in headers {
            draft.order.push(column);
            draft.columns[column as usize] = Some((header.to_owned(), Cells::default()));
        }
        draft
    }

    /// A draft whose rows are a job, a machine and a time, and then the `extra` columns.
    pub(super) fn of_chains(style: Style, extra: &[Column]) -> Self {
        let columns = [Column::Job, Column::Machine, Column::Time].iter().chain(extra);
        Self::new(style, columns.map(|&column| (column, column.name())))
    }

    /// Adds a node, with a cell for each column.
    pub(super) fn push<'a>(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        if self.lines.len() == Problem::MAX_NODES {
            return Err(Fault::at(line, ProblemError::TooManyNodes));
        }
        let mut cells = cells.into_iter();
        for &column in &self.order {
            let (cell, name) = (tidy(cells.next().unwrap_or_default()), column.name());
            if cell.len() > limits::NAME_LENGTH && !matches!(column, Column::Next | Column::After) {
                refuse!(
                    line,
                    "the {name} {} is longer than the limit of {} bytes; shorten it",
                    quote(&cell),
                    limits::NAME_LENGTH
                );
            }
            if cell.contains(char::is_control) {
                refuse!(
                    line,
                    "the {name} {} holds a control character; remove it, or check --encoding",
                    quote(&cell)
                );
            }
            self.size += cell.len();
            if self.size > limits::TEXT_SIZE {
                refuse!(
                    line,
                    "the names come to more than the limit of {} MiB; shorten them",
                    limits::TEXT_SIZE >> 20
                );
            }
            if let Some((_, cells)) = &mut self.columns[column as usize] {
                cells.push(&cell);
            }
        }
        self.lines.push(line as u32);
        Ok(())
    }

    pub(super) fn style(&self) -> Style {
        self.style
    }

    pub(super) fn rows(&self) -> Range<usize> {
        0..self.lines.len()
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.columns[column as usize].is_some()
    }

    /// What the file calls a column.
    pub(super) fn header(&self, column: Column) -> &str {
        self.columns[column as usize].as_ref().map_or(column.name(), |(header, _)| header)
    }

    /// A cell, which is empty if there is no such column.
    pub(super) fn cell(&self, column: Column, row: usize) -> &str {
        self.columns[column as usize].as_ref().map_or("", |(_, cells)| cells.get(row))
    }

    pub(super) fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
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

    pub(super) fn build(self, options: &Options, source: &Source) -> Result<Problem> {
        self.check_cells()?;
        self.check_units()?;
        machines::refuse_choices(&self)?;
        let times = Times::survey(&self, options)?;
        let (arcs, names) = match self.has(Column::Next) || self.has(Column::After) {
            true => links::resolve(&self, source)?,
            false => (chains::arcs(&self, source)?, None),
        };

        let mut builder = Problem::builder();
        builder.set_scale(times.scale());
        for row in self.rows() {
            let cell = |column| self.cell(column, row);
            let time = |column| times.time(column, row).map(Option::unwrap_or_default);
            let mut node =
                Operation::new(cell(Column::Job), cell(Column::Machine), time(Column::Time)?);
            node.name = Some(names.as_ref().map_or(cell(Column::Node), |names| names.get(row)));
            (node.release, node.due) = (time(Column::Release)?, times.time(Column::Due, row)?);
            (node.family, node.setup) = (cell(Column::Family), time(Column::Setup)?);
            node.urgency = times.urgency(row)?;
            builder.add(node).map_err(Fault::new)?;
        }
        for (earlier, later) in arcs {
            builder.precede(earlier, later).map_err(Fault::new)?;
        }
        let problem = builder.build().map_err(|error| self.explain(error, &times))?;

        machines::warn_of_lookalikes(&problem, source);
        let first = problem.nodes()[0].family;
        let has_setup = problem.nodes().iter().any(|node| node.setup > heller::Time::ZERO);
        if has_setup && problem.nodes().iter().all(|node| node.family == first) {
            source.warn(Fault::new(format!(
                "no setup will be added, as no two nodes differ in `family`; fill in that column, \
                 or pass --column family={:?} for a setup between jobs",
                self.header(Column::Job)
            )));
        }
        Ok(problem)
    }

    fn check_cells(&self) -> Result<()> {
        for row in self.rows() {
            let (cell, line) = (|column| self.cell(column, row), self.line(row));
            match (cell(Column::Job), cell(Column::Machine)) {
                ("", "") => refuse!(
                    line,
                    "the row with the time {} has no job and no machine; \
                     fill them in, or delete the row if it is a total or a remark",
                    quote(cell(Column::Time))
                ),
                ("", machine) => refuse!(
                    line,
                    "the job is missing beside machine {}; give it on every row",
                    quote(machine)
                ),
                (job, "") => refuse!(
                    line,
                    "the machine is missing beside job {}; give it on every row, \
                     or delete the row if it is a remark",
                    quote(job)
                ),
                _ => {}
            }
            let named = [Column::Job, Column::Machine, Column::Node, Column::Family];
            if let Some(column) = named.into_iter().find(|&column| is_failed_formula(cell(column)))
            {
                refuse!(
                    line,
                    "the {} is {}, which a spreadsheet shows when a formula fails; correct it",
                    column.name(),
                    quote(cell(column))
                );
            }
        }
        Ok(())
    }

    fn check_units(&self) -> Result<()> {
        let cell = |row| self.cell(Column::Unit, row);
        let filled = self.rows().filter(|&row| !cell(row).is_empty());
        let mut units = filled.filter_map(|row| Some((row, title::unit(&fold(cell(row)))?)));
        if let Some((first, unit)) = units.next()
            && let Some((row, _)) = units.find(|&(_, other)| other != unit)
        {
            refuse!(
                self.line(row),
                "the unit {} differs from {} on line {}; give every time in one unit",
                quote(cell(row)),
                quote(cell(first)),
                self.line(first)
            );
        }
        Ok(())
    }

    /// The error for a second node that has the name of the `first`.
    pub(super) fn repeated_name(&self, name: &str, first: usize, second: usize) -> Fault {
        let remedy = match (self.cell(Column::Node, second), self.header(Column::Node)) {
            ("", _) => "name the nodes in a `node` column".to_owned(),
            (_, header) if fold(header) == "node" => {
                "give each node one row and a name of its own".to_owned()
            }
            (_, header) => {
                format!("give each node a name of its own, or pass --ignore-column {header:?}")
            }
        };
        let [job, machine] = [Column::Job, Column::Machine]
            .map(|column| self.cell(column, first) == self.cell(column, second));
        let choice = if job && !machine {
            " (the model has one machine per operation, and no choice of machines)"
        } else {
            ""
        };
        let message = format!(
            "the node {} is repeated from line {}; {remedy}{choice}",
            quote(name),
            self.line(first)
        );
        Fault::at(self.line(second), message)
    }

    fn explain(&self, error: ProblemError, times: &Times<'_>) -> Fault {
        const LINES_SHOWN: usize = 12;
        match error {
            ProblemError::RepeatedName { name, first, second } => {
                self.repeated_name(&name, first.index(), second.index())
            }
            ProblemError::TooMuchTime => {
                Fault::new(format!("the times add up to more than {}", times.limit()))
            }
            ProblemError::Loop { ref nodes, .. } => {
                let line = |node: &NodeId| self.line(node.index());
                let lines: Vec<_> =
                    nodes.iter().take(LINES_SHOWN).map(|node| line(node).to_string()).collect();
                let message = match nodes.len() {
                    2..=LINES_SHOWN => format!("{error} (lines {})", lines.join(", ")),
                    _ => error.to_string(),
                };
                Fault::at(line(&nodes[0]), message)
            }
            _ => Fault::new(error),
        }
    }
}

fn is_failed_formula(cell: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"].contains(&cell)
}
