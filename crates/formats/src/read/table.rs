//! The problem table, from delimited text, a sheet or JSON objects.

use super::delimited::Rows;
use super::draft::{Draft, Style};
use super::header::{Header, Score};
use super::number::Decimal;
use super::times::is_placeholder;
use super::totals::{RunningSum, is_total};
use super::{Origin, head, route};
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{counted, fold, is_space, quote, quote_all, tidy};
use crate::{Column, Options, limits};

/// Reads a row as a header.
pub(super) fn header_of(cells: &[impl AsRef<str>], options: &Options) -> Header {
    Header::new(cells.iter().map(|cell| tidy(cell.as_ref()).into_owned()).collect(), options)
}

pub(super) fn is_blank(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().all(|cell| cell.as_ref().chars().all(is_space))
}

/// The row that is most like a header, under any separator: its separator, line and meaning.
fn best_header(text: &str, options: &Options) -> Option<(char, usize, Header)> {
    let mut best: Option<(char, usize, Header)> = None;
    let mut cells = Vec::new();
    // A title or a comment may name the columns too, so the row that names the most is the header,
    // and of those one that has separators.
    let merit =
        |header: &Header| (header.score(), !header.cells[0].starts_with("# "), header.found.len());
    for mut rows in Rows::candidates(head(text)) {
        let spaces = rows.separator == ' ';
        if spaces && best.as_ref().is_some_and(|best| best.2.score() >= Score::Most) {
            break;
        }
        let mut titles = 0;
        while titles <= limits::TITLE_ROWS
            && let Some(line) = rows.next(&mut cells)
        {
            if line.is_ok() && is_blank(&cells) {
                continue;
            }
            titles += 1;
            let (Ok(line), true) =
                (line, cells.iter().any(|cell| cell.contains(char::is_alphabetic)))
            else {
                continue;
            };
            let header = header_of(&cells, options);
            // Prose names jobs, machines and times too, among other words.
            let is_prose =
                spaces && header.unused().count() > usize::from(header.score() == Score::Whole);
            if !is_prose && best.as_ref().is_none_or(|best| merit(&header) > merit(&best.2)) {
                let (whole, comment) =
                    (header.score() == Score::Whole, header.cells[0].starts_with('#'));
                best = Some((rows.separator, line, header));
                if whole && !comment {
                    break;
                }
            }
        }
    }
    best
}

/// How much of a table's header the text has. One in a comment may only describe job-shop text.
pub(super) fn score(text: &str, options: &Options) -> Score {
    best_header(text, options).map_or(Score::Nothing, |(_, _, header)| {
        let is_comment =
            header.cells[0].starts_with("# ") || header.cells[0] == "#" && text.contains("# ");
        header.score().min(if is_comment { Score::Most } else { Score::Whole })
    })
}

pub(super) fn no_header() -> Fault {
    Fault::new(format!(
        "there is no header in the first {} rows; put the columns' names (job, machine, time) \
         above the table",
        limits::TITLE_ROWS
    ))
}

pub(super) fn read_text(
    text: &str,
    origin: Origin,
    options: &Options,
    source: &Source,
) -> Result<Draft> {
    let (separator, header_line, header) = best_header(text, options).ok_or_else(no_header)?;
    let in_cells = origin == Origin::Sheet && separator == '\t';
    let style = match separator {
        _ if in_cells => Style::Typed,
        ';' => Style::Semicolons,
        _ => Style::Plain,
    };
    let width = header.cells.len();
    let time = header.position(Column::Time);
    let mut table = TableReader::new(header, header_line, style, options, source)?;

    let mut rows = Rows::candidates(text)
        .into_iter()
        .find(|rows| rows.separator == separator)
        .ok_or_else(no_header)?;
    let mut cells = Vec::new();
    while rows.next(&mut cells).is_some_and(|line| line != Ok(header_line)) {}

    let (mut split_number, mut has_even_row) = (None, false);
    while let Some(line) = rows.next(&mut cells).transpose()? {
        // A remark may stand beside a sheet's table, whose cells cannot have been split wrongly.
        if in_cells {
            cells.truncate(width);
        }
        if table.passes_over(line, &cells) {
            continue;
        }
        // With spaces between cells, an empty one would shift the rest.
        if !is_blank(cells.get(width..).unwrap_or_default())
            || (separator == ' ' && cells.len() < width)
        {
            return Err(uneven(line, &cells, width, separator));
        }
        // The two halves of an unquoted 1,5 push an empty last cell out past the header.
        let is_digits = |at| {
            cells
                .get(at)
                .is_some_and(|cell: &std::borrow::Cow<'_, str>| cell.parse::<u64>().is_ok())
        };
        if separator == ','
            && cells.len() > width
            && time.is_some_and(|at| is_digits(at) && is_digits(at + 1))
        {
            split_number.get_or_insert_with(|| uneven(line, &cells, width, separator));
        }
        has_even_row |= cells.len() == width;
        table.push(line, &cells)?;
    }
    match split_number {
        Some(fault) if has_even_row => Err(fault),
        _ => table.finish(),
    }
}

fn uneven(line: usize, cells: &[impl AsRef<str>], width: usize, separator: char) -> Fault {
    let row: Vec<_> = cells.iter().map(AsRef::as_ref).collect();
    let remedy = match separator {
        ' ' => "separate the cells with commas or tabs".to_owned(),
        ',' => "quote a cell that holds a comma, as in \"1,250\" (and see --decimal)".to_owned(),
        _ => format!("quote a cell that holds {separator:?}, or name every column"),
    };
    let (row, count) = (quote(&row.join(&separator.to_string())), counted(row.len(), "cell"));
    Fault::at(line, format!("the row {row} has {count}, but the header has {width}; {remedy}"))
}

/// Takes the rows below a header.
pub(super) struct TableReader<'a> {
    header: Header,
    header_line: usize,
    /// The positions of the draft's columns. With routes, the machine and time come after them.
    positions: Vec<usize>,
    alternative: Option<usize>,
    draft: Draft,
    sum: RunningSum,
    has_totals: bool,
    /// The first node whose row begins with `#`, and whether any other row does not.
    hashed: (Option<usize>, bool),
    source: &'a Source,
}

impl<'a> TableReader<'a> {
    pub(super) fn new(
        header: Header,
        line: usize,
        style: Style,
        options: &Options,
        source: &'a Source,
    ) -> Result<Self> {
        header.check(line, options)?;
        let (doubted, plain): (Vec<_>, Vec<_>) = header
            .unused()
            .map(|at| (at, header.doubt(at)))
            .partition(|(_, doubt)| doubt.is_some());
        for doubt in doubted.into_iter().filter_map(|(_, doubt)| doubt).take(Column::ALL.len()) {
            source.warn(Fault::at(line, doubt));
        }
        if !plain.is_empty() {
            let names = quote_all(plain.iter().map(|&(at, _)| header.cells[at].as_str()));
            source.note(Fault::new(format!(
                "ignoring the column{} {names}",
                if plain.len() == 1 { "" } else { "s" }
            )));
        }

        let found = header.found.iter().filter(|(column, _)| *column != Column::Route);
        let routed = [Column::Machine, Column::Time].into_iter().filter(|_| header.has_routes());
        let headers = found.clone().map(|&(column, at)| (column, header.cells[at].as_str()));
        let draft = Draft::new(style, headers.chain(routed.map(|column| (column, column.name()))));
        let (positions, alternative) =
            (found.map(|&(_, at)| at).collect(), header.alternative_machine());
        Ok(Self {
            header,
            header_line: line,
            positions,
            alternative,
            draft,
            sum: RunningSum::default(),
            has_totals: false,
            hashed: (None, false),
            source,
        })
    }

    /// Whether a row is no node: blank, a comment, a ruled line, the header again, or a total.
    pub(super) fn passes_over(&mut self, line: usize, cells: &[impl AsRef<str>]) -> bool {
        let at = |position: usize| {
            cells.get(position).map_or("", |cell| cell.as_ref().trim_matches(is_space))
        };
        let cell = |column| self.header.position(column).map_or("", at);
        let (job, machine) = (cell(Column::Job), cell(Column::Machine));
        let Some(first) = (0..cells.len()).map(at).find(|cell| !cell.is_empty()) else {
            return true;
        };
        let is_labelled_total = || [first, job, machine].into_iter().any(is_total);
        let lacks_names = job.is_empty() || is_placeholder(machine);
        if !lacks_names && let Some(time) = Decimal::parse_plain(cell(Column::Time)) {
            // A total of every column fills in a job and a machine too, where those are numbers.
            let is_summed = |cell| is_total(cell) || Decimal::parse_plain(cell).is_some();
            let total = self.sum.is_about(time)
                && is_labelled_total()
                && [job, machine].into_iter().all(is_summed);
            if total {
                self.note_total(line, first);
            } else {
                self.sum.add(time);
            }
            return total;
        }
        let alone = (0..cells.len()).filter(|&position| !at(position).is_empty()).count() == 1;
        let comment = at(0).starts_with("# ") || (at(0).starts_with('#') && alone);
        let ruled = cells.iter().all(|cell| cell.as_ref().chars().all(|c| "-=+: ".contains(c)));
        let repeats = |&(_, position): &(Column, usize)| {
            at(position).len() < 200 && fold(at(position)) == fold(&self.header.cells[position])
        };
        if (comment && !route::is_route(cell(Column::Route)))
            || ruled
            || self.header.found.iter().all(repeats)
        {
            return true;
        }
        let lacks_step = match self.header.pairs.first() {
            Some(&(machine, _)) => at(machine).is_empty(),
            None if self.header.has_routes() => !route::is_route(cell(Column::Route)),
            None => lacks_names,
        };
        let total = lacks_step && is_labelled_total();
        if total {
            self.note_total(line, first);
        }
        total
    }

    fn note_total(&mut self, line: usize, label: &str) {
        if !std::mem::replace(&mut self.has_totals, true) {
            let note = format!("passing over the total in {}, and any below it", quote(label));
            self.source.note(Fault::at(line, note));
        }
        self.sum.start_group();
    }

    pub(super) fn push(&mut self, line: usize, cells: &[impl AsRef<str>]) -> Result<()> {
        let at = |position: usize| cells.get(position).map_or("", AsRef::as_ref);
        if let Some(position) =
            self.alternative.filter(|&position| !is_placeholder(at(position).trim()))
        {
            let header = &self.header.cells[position];
            let mut fault = Fault::choice_of_machines(
                line,
                format!("{} in column {}", quote(at(position)), quote(header)),
            );
            fault.message += &format!(", or pass --ignore-column {header:?}");
            return Err(fault);
        }
        match at(0).starts_with('#') {
            true => self.hashed.0 = self.hashed.0.or(Some(line)),
            false => self.hashed.1 = true,
        }
        if !self.header.has_routes() {
            return self.draft.push(line, self.positions.iter().map(|&position| at(position)));
        }

        let before = self.draft.rows().end;
        let mut push = |machine: &str, time: &str| {
            {
                self.draft.push(
                    line,
                    self.positions.iter().map(|&position| at(position)).chain([machine, time]),
                )
            }
        };
        match self.header.position(Column::Route) {
            Some(position) if self.header.pairs.is_empty() => {
                route::for_each_step(at(position), line, push)?
            }
            _ => {
                let steps =
                    self.header.pairs.iter().map(|&(machine, time)| [at(machine), at(time)]);
                let mut steps =
                    steps.filter(|step| !step.iter().all(|cell| is_placeholder(cell.trim())));
                steps.try_for_each(|[machine, time]| push(machine, time))?;
            }
        }
        if self.draft.rows().end == before {
            let job = self.header.position(Column::Job).map_or("", at);
            refuse!(
                line,
                "job {} has no route; give it one, as in M1[3] -> M2[5], or delete the row",
                quote(job)
            );
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Draft> {
        if self.draft.rows().is_empty() {
            refuse!(
                self.header_line,
                "the table is empty below its header; add a row for each operation"
            );
        }
        if let (Some(line), true) = self.hashed {
            let doubt = "this whole row is read despite its `#`; delete it if it is a comment";
            self.source.warn(Fault::at(line, doubt));
        }
        if self.header.has_routes() {
            route::refuse_second_routes(&self.draft)?;
        }
        Ok(self.draft)
    }
}
