//! The limits of files. Those of problems are [`heller::Problem`]'s and [`heller::Time`]'s.

/// The most bytes in a problem or schedule file.
pub const FILE_SIZE: usize = 256 << 20;
/// The most lines in a text file.
pub const LINES: usize = 1 << 24;
/// The most bytes that a spreadsheet may unzip to.
pub const UNZIPPED_SIZE: usize = 512 << 20;
/// The most instances in a file.
pub const INSTANCES: usize = 10_000;
/// The most cells in a row of a table. Spreadsheets have the same limit.
pub const COLUMNS: usize = 16_384;
/// The most bytes in a name or a number.
pub const NAME_LENGTH: usize = 1_000;
/// The most bytes in all the names and numbers of a problem, counted once for each node.
pub const TEXT_SIZE: usize = 256 << 20;
/// The most rows that may stand above a table's header.
pub const TITLE_ROWS: usize = 200;
/// The most rows in a sheet.
pub const SHEET_ROWS: usize = 1 << 22;

/// The most XML tags in a workbook's table of strings.
pub(crate) const STRING_TAGS: usize = 1 << 24;
/// The most XML tags in a workbook's styles, or its list of sheets.
pub(crate) const STYLE_TAGS: usize = 1 << 20;
/// The most bytes in a cell of an OpenDocument sheet.
pub(crate) const CELL_SIZE: usize = 16 << 20;
