//! The numbers of a draft: which mark is the decimal one, and what a tick must be.

use heller::{Scale, Time};

use super::draft::{Draft, Style};
use super::number::Decimal;
use super::title::{self, Title};
use crate::error::{Fault, Result};
use crate::text::quote;
use crate::{Column, DecimalMark, Options};

pub(super) const TIME_COLUMNS: [Column; 4] =
    [Column::Time, Column::Release, Column::Due, Column::Setup];

/// What people write in a cell to leave it empty.
pub(super) fn is_placeholder(cell: &str) -> bool {
    ["", "-", "–", "—", "none", "null", "n/a", "na", "nan"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// A cell such as `1.5 h`, as its number and its unit of time.
fn split_unit(cell: &str) -> (&str, Option<&'static str>) {
    let number = cell.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let word = Some(&cell[number.len()..]).filter(|word| !word.is_empty() && !number.is_empty());
    match word.and_then(|word| title::unit(&word.to_ascii_lowercase())) {
        Some(unit) => (number.trim_end(), Some(unit)),
        None => (cell, None),
    }
}

/// How the cells that can be read only one way use the two marks.
#[derive(Clone, Copy, Debug, Default)]
struct Usage {
    begins_fractions: [bool; 2],
    groups_thousands: [bool; 2],
}

/// Reads the numbers of one draft.
pub(super) struct Times<'a> {
    draft: &'a Draft,
    options: &'a Options,
    usage: Usage,
    scale: Scale,
    /// The cell that has the most decimal places, if any has some.
    finest: Option<(Column, usize)>,
}

impl<'a> Times<'a> {
    /// Checks every time in the draft, and finds the coarsest scale that holds them all exactly.
    pub(super) fn survey(draft: &'a Draft, options: &'a Options) -> Result<Self> {
        let columns: Vec<_> =
            TIME_COLUMNS.into_iter().filter(|&column| draft.has(column)).collect();
        let cells = draft.rows().flat_map(|row| columns.iter().map(move |&column| (column, row)));

        let mut usage = Usage::default();
        for cell in cells
            .clone()
            .map(|(column, row)| split_unit(draft.cell(column, row)).0)
            .filter(|cell| cell.contains(['.', ',']))
        {
            for mark in [DecimalMark::Point, DecimalMark::Comma] {
                if Decimal::parse(cell, mark).is_some()
                    && Decimal::parse(cell, mark.other()).is_none()
                {
                    usage.begins_fractions[mark as usize] |= cell.contains(mark.symbol());
                    usage.groups_thousands[mark.other() as usize] |=
                        cell.contains(mark.other().symbol());
                }
            }
        }

        let mut times = Self { draft, options, usage, scale: Scale::default(), finest: None };
        times.check_units(cells.clone())?;
        for (column, row) in cells {
            let places = times.length(column, row)?.map_or(0, Decimal::places);
            if places > times.scale.decimals().into() {
                times.scale = u8::try_from(places).ok().and_then(Scale::new).ok_or_else(|| {
                    let limit = Scale::MAX_DECIMALS;
                    times.fault(
                        column,
                        row,
                        format!(
                            "has more than the limit of {limit} decimal places; pass --round 6, say"
                        ),
                    )
                })?;
                times.finest = Some((column, row));
            }
        }
        Ok(times)
    }

    /// Cells may name their unit if it is everywhere the same. A bare number beside them is in
    /// doubt, unless a header names the unit too.
    fn check_units(&self, cells: impl Iterator<Item = (Column, usize)> + Clone) -> Result<()> {
        let parts = |(column, row)| split_unit(self.draft.cell(column, row));
        let Some((column, row)) = cells.clone().find(|&cell| parts(cell).1.is_some()) else {
            return Ok(());
        };
        let headers = TIME_COLUMNS.map(|column| self.draft.header(column));
        let headed =
            headers.into_iter().find_map(|header| Some((header, Title::new(header).unit?)));
        let (model, unit) = match headed {
            Some((header, unit)) => (header, Some(unit)),
            None => (self.draft.cell(column, row), parts((column, row)).1),
        };
        let differs = |&cell: &(Column, usize)| match parts(cell) {
            (number, None) => {
                headed.is_none() && number != "0" && Decimal::parse_plain(number).is_some()
            }
            (_, own) => own != unit,
        };
        cells.into_iter().find(differs).map_or(Ok(()), |(column, row)| {
            Err(self.fault(
                column,
                row,
                format!("is not in the unit of {}; give every time in one unit", quote(model)),
            ))
        })
    }

    pub(super) fn scale(&self) -> Scale {
        self.scale
    }

    /// A cell of one of the [`TIME_COLUMNS`], unless it is empty.
    pub(super) fn time(&self, column: Column, row: usize) -> Result<Option<Time>> {
        let Some(length) = self.length(column, row)? else { return Ok(None) };
        match length.scaled(self.scale.decimals()) {
            Some(ticks) => Ok(Some(Time::new(ticks.unsigned_abs()))),
            None => Err(self.fault(column, row, format!("is past {}", self.limit()))),
        }
    }

    pub(super) fn urgency(&self, row: usize) -> Result<Option<i64>> {
        let whole = |number: Decimal| {
            let remedy =
                "is not a whole number of at most 18 digits; rank the urgencies 1, 2, 3 and so on";
            number.scaled(0).ok_or_else(|| self.fault(Column::Urgency, row, remedy))
        };
        self.number(Column::Urgency, row)?.map(whole).transpose()
    }

    /// The limit on total time in the file's units, and how to get under it.
    pub(super) fn limit(&self) -> String {
        let limit = format!("the limit of {} for total time", self.scale.show(Time::MAX));
        match self.finest {
            None => format!("{limit}; use a larger unit"),
            Some((column, row)) => format!(
                "{limit} at the precision of {} (line {}); \
                 use a larger unit, or fewer decimals, as with --round {}",
                quote(self.draft.cell(column, row)),
                self.draft.line(row),
                (self.scale.decimals() / 2).min(6)
            ),
        }
    }

    fn length(&self, column: Column, row: usize) -> Result<Option<Decimal>> {
        match self.number(column, row)? {
            Some(number) if number.is_negative() => {
                Err(self.fault(column, row, "is negative; give a time of zero or more"))
            }
            None if column == Column::Time => Err(Fault::at(
                self.draft.line(row),
                format!(
                    "the time of {} is missing; give a number, 0 if it takes no time",
                    self.draft.describe(row)
                ),
            )),
            number => Ok(number
                .map(|number| self.options.round.map_or(number, |places| number.round(places)))),
        }
    }

    fn number(&self, column: Column, row: usize) -> Result<Option<Decimal>> {
        let cell = split_unit(self.draft.cell(column, row)).0;
        if cell.is_empty() || (column != Column::Time && is_placeholder(cell)) {
            return Ok(None);
        }
        let point = Decimal::parse(cell, DecimalMark::Point);
        let typed = self.draft.style() == Style::Typed && point.is_some() && !cell.contains(',');
        if typed || !cell.contains(['.', ',']) {
            return point.map(Some).ok_or_else(|| self.not_a_number(column, row));
        }
        let comma = Decimal::parse(cell, DecimalMark::Comma);
        let mark = match (point, comma) {
            (None, None) => return Err(self.not_a_number(column, row)),
            (Some(_), None) => self.options.decimal.unwrap_or(DecimalMark::Point),
            (None, Some(_)) => self.options.decimal.unwrap_or(DecimalMark::Comma),
            (Some(_), Some(_)) => self
                .options
                .decimal
                .or_else(|| self.settle(cell))
                .ok_or_else(|| self.ambiguous(column, row))?,
        };
        let number = if mark == DecimalMark::Point { point } else { comma };
        number.map(Some).ok_or_else(|| {
            self.fault(
                column,
                row,
                format!(
                    "is not a number with --decimal {}; correct the cell or the flag",
                    mark.name()
                ),
            )
        })
    }

    /// The decimal mark for a cell such as `1,250`, if the rest of the file leaves no doubt.
    fn settle(&self, cell: &str) -> Option<DecimalMark> {
        let mark = if cell.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
        let Usage { begins_fractions, groups_thousands } = self.usage;
        match (begins_fractions[mark as usize], groups_thousands[mark as usize]) {
            (true, false) => Some(mark),
            (false, true) => Some(mark.other()),
            (true, true) => None,
            (false, false) => {
                let continental = self.draft.style() == Style::Semicolons
                    || begins_fractions[DecimalMark::Comma as usize];
                (mark == DecimalMark::Point && !continental).then_some(mark)
            }
        }
    }

    fn ambiguous(&self, column: Column, row: usize) -> Fault {
        let cell = split_unit(self.draft.cell(column, row)).0;
        let [point, comma] = [(',', '.'), ('.', ',')].map(|(group, mark)| {
            let plain = cell.replace(group, "").replace(mark, ".");
            if plain.contains('.') {
                plain.trim_end_matches('0').trim_end_matches('.').to_owned()
            } else {
                plain
            }
        });
        let remedy =
            format!("--decimal point if it is {point}, or --decimal comma if it is {comma}");
        self.fault(column, row, format!("is ambiguous; pass {remedy}"))
    }

    fn not_a_number(&self, column: Column, row: usize) -> Fault {
        let cell = self.draft.cell(column, row);
        let digit_first = cell.starts_with(|c: char| c.is_ascii_digit());
        let without_unit = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
        let mut remedy = if digit_first && cell.split(['-', '/', '.']).count() > 2 {
            "is a date; give the time from the start of the schedule, as a plain number in the \
             unit of the other times"
        } else if digit_first && cell.contains(':') {
            "is a clock time; give a plain number, such as 90 (minutes) or 1.5 (hours) for 1:30 \
             (in a spreadsheet, multiply by 1440 for minutes and format as a number)"
        } else if without_unit != cell && Decimal::parse_plain(without_unit).is_some() {
            "has an unknown unit; give every time in one unit, and name it only in the header"
        } else if cell.chars().all(|c| c.is_ascii_digit() || c == '.') && cell.len() > 38 {
            "has more than the limit of 38 digits; shorten it"
        } else {
            "is not a number; give one such as 12 or 1.5"
        }
        .to_owned();
        if column != Column::Time {
            remedy += &format!(", or pass --ignore-column {:?}", self.draft.header(column));
        }
        self.fault(column, row, remedy)
    }

    fn fault(&self, column: Column, row: usize, complaint: impl AsRef<str>) -> Fault {
        let (cell, header) = (quote(self.draft.cell(column, row)), self.draft.header(column));
        let subject = match header == column.name() {
            true => format!("the {header} {cell}"),
            false => format!("the {} {cell} in column {}", column.name(), quote(header)),
        };
        Fault::at(self.draft.line(row), format!("{subject} {}", complaint.as_ref()))
    }
}
