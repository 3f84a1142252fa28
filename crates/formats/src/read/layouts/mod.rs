//! The third stage: a file for each layout, which says how well a text fits it, and reads it.

mod flexible;
mod flow_shop;
mod foreign;
mod job_shop;
pub(super) mod json;
mod matrix;
mod routes;
pub(super) mod table;
pub(super) mod taillard;
pub(super) mod two_matrices;

use std::cell::OnceCell;

use super::decode::Sheet;
use super::draft::{Draft, Style};
use super::syntax::block::Block;
use super::syntax::grid::Grid;
use super::syntax::header::Score;
use super::syntax::header_row::HeaderRow;
use super::syntax::json::{Document, Json, is_json};
use crate::error::{Result, Source, fault};
use crate::text::Lines;
use crate::{InputFormat, Options};

/// Every layout. The first that is certain of a text has it.
pub(super) const LAYOUTS: &[Layout] = &[
    foreign::PROJECT,
    foreign::PROGRAM,
    json::LAYOUT,
    table::LAYOUT,
    taillard::LAYOUT,
    flexible::NETWORK,
    flexible::LAYOUT,
    job_shop::LAYOUT,
    job_shop::BARE,
    flow_shop::BY_JOB,
    flow_shop::BY_MACHINE,
    routes::LAYOUT,
    two_matrices::LAYOUT,
    matrix::JOB_ROWS,
    matrix::MACHINE_ROWS,
];

/// A way of writing down a problem.
pub(super) struct Layout {
    /// What asks for it, unless it is always known by its content.
    pub(super) format: Option<InputFormat>,
    /// What messages call it.
    pub(super) name: &'static str,
    /// Says nothing to the user, and gives up at the first sign of another layout.
    pub(super) fit: fn(&Part<'_>) -> Fit,
    /// Reads a text, or says what is wrong with it, however badly it fits.
    pub(super) read: for<'a> fn(&Part<'a>, &Source) -> Result<Draft<'a>>,
}

/// How well a text fits a layout. The best is taken. If another is possible too there is a warning,
/// and if that one is as good, a refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    /// It cannot be read, and has only a trace of the layout.
    Faint,
    /// It cannot be read, but is much like the layout.
    Near,
    /// It has the right shape, as it might by chance.
    Possible,
    /// Its numbers are also in the right ranges.
    Plausible,
    /// They also have a pattern that chance would seldom give.
    Likely,
    /// It says what it is, by a header, a caption or its syntax.
    Certain,
}

/// The text of one instance, and what has been seen in it.
pub(super) struct Part<'a> {
    pub(super) lines: Lines<'a>,
    pub(super) options: &'a Options,
    pub(super) sheet: Option<&'a Sheet>,
    /// A second sheet, which gives the machines for this one's times.
    pub(super) machine_order: Option<&'a Sheet>,
    pub(super) block: Option<Block<'a>>,
    /// Whether the file's name says that it is flexible text.
    is_fjs: bool,
    json: Option<(Document<'a>, Json<'a>)>,
    pub(super) header: Option<HeaderRow>,
    grids: OnceCell<Result<Vec<Grid<'a>>>>,
}

impl<'a> Part<'a> {
    pub(super) fn new(
        text: &'a str,
        sheet: Option<&'a Sheet>,
        options: &'a Options,
        file: &Source,
    ) -> Self {
        let (lines, is_fjs) = (Lines::new(text), file.name.to_lowercase().ends_with(".fjs"));
        let (machine_order, block, json, header, grids) = Default::default();
        let mut part =
            Self { lines, options, sheet, machine_order, block, is_fjs, json, header, grids };
        if !is_json(text) {
            part.header = HeaderRow::find(text, options);
            // Below most of a header, a row of numbers is more likely the table's.
            let is_no_row = |block: &Block<'_>| {
                block.size.row.count() == 2 && { block.rows }.any(|row| row.count() > 2)
            };
            part.block = match (options.format, part.score()) {
                (Some(InputFormat::Csv), _) | (None, Score::Whole) => None,
                (None, Score::Most) => Block::find(lines).filter(is_no_row),
                (None, _) => Block::find(lines).filter(|block| !part.is_headed(block)),
                _ => Block::find(lines),
            };
        }
        part
    }

    /// Whether a size is only the first row of a table of numbers, whose header is unknown.
    fn is_headed(&self, block: &Block<'_>) -> bool {
        self.header.as_ref().is_some_and(|HeaderRow { header, line, .. }| {
            let width = header.cells.iter().filter(|cell| !cell.is_empty()).count();
            header.is_all_words()
                && *line < block.size.row.line
                && [block.size.row].into_iter().chain(block.rows).all(|row| row.count() == width)
        })
    }

    /// One of the instances of a collection.
    pub(super) fn section(&self, lines: Lines<'a>) -> Self {
        let (json, header, grids) = Default::default();
        Self { lines, block: Block::find(lines), json, header, grids, ..*self }
    }

    pub(super) fn text(&self) -> &'a str {
        self.lines.rest
    }

    /// How much of a table's header it has.
    pub(super) fn score(&self) -> Score {
        self.header.as_ref().map_or(Score::Nothing, |header| header.score)
    }

    /// How its numbers are stored, if its cells are parted by this separator.
    fn style(&self, separator: char) -> Style<'a> {
        match (self.sheet, separator) {
            (Some(sheet), '\t') => Style::Typed { as_text: Some(&sheet.numbers_as_text) },
            (_, ';') => Style::Semicolons,
            _ => Style::Plain,
        }
    }

    /// Its size and the numbers below, once the size has been checked.
    fn checked_block(&self) -> Result<Block<'a>> {
        let block = self.block.ok_or_else(|| {
            fault!("no line gives the numbers of jobs and machines; begin with one, such as `6 6`")
        })?;
        block.size.check().map(|()| block)
    }

    /// How a layout of numbers fits, if there is a size that a problem could have.
    fn fit_block(&self, fit: &dyn Fn(Block<'a>) -> Fit) -> Fit {
        self.checked_block().map_or(Fit::No, fit)
    }

    /// Its matrices with labels.
    fn grids(&self) -> &[Grid<'a>] {
        let find = || match &self.header {
            _ if self.lines.number != 1 => Ok(Vec::new()),
            // `Job` and `Processing time` may stand above a matrix's own labels.
            Some(HeaderRow { score: Score::Most, header, line, .. })
                if header.unused().is_empty() =>
            {
                let mut grids = Grid::find(self.text(), false)?;
                grids.retain(|grid| grid.is_labelled[1] && grid.view().line(0, 0) > *line);
                Ok(grids)
            }
            _ if self.score() < Score::Most => Grid::find(self.text(), false),
            _ => Ok(Vec::new()),
        };
        self.grids.get_or_init(find).as_deref().unwrap_or_default()
    }
}
