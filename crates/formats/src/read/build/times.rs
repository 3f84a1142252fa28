//! The numbers of a draft: which mark is the decimal one, and what a tick must be.

use heller::{Scale, Time};

use crate::error::{Fault, Result, Source, fault};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::is_placeholder;
use crate::read::syntax::number::Decimal;
use crate::read::syntax::title::{TIME_COLUMNS, Title, split_unit};
use crate::text::quote;
use crate::{Column, DecimalMark, ErrorKind, Options, Setting};

/// How the cells that can be read only one way use the two marks.
#[derive(Clone, Copy, Debug, Default)]
struct Usage {
    begins_fractions: [bool; 2],
    groups_thousands: [bool; 2],
}

/// Reads the numbers of one draft.
pub(super) struct Times<'a> {
    draft: &'a Draft<'a>,
    options: &'a Options,
    usage: Usage,
    scale: Scale,
    /// The cell that has the most decimal places, if any has some.
    finest: Option<(Column, usize)>,
}

impl<'a> Times<'a> {
    /// Checks every time in the draft, and finds the coarsest scale that holds them all exactly.
    pub(super) fn survey(
        draft: &'a Draft<'a>,
        options: &'a Options,
        source: &Source,
    ) -> Result<Self> {
        let columns: Vec<_> =
            TIME_COLUMNS.into_iter().filter(|&column| draft.has(column)).collect();
        let cells = draft.rows().flat_map(|row| columns.iter().map(move |&column| (column, row)));
        let (usage, scale) = Default::default();
        let mut times = Self { draft, options, usage, scale, finest: None };

        let mut doubtful = None;
        for (column, row) in cells.clone() {
            let cell = split_unit(draft.cell(column, row)).0;
            if !has_mark(cell) || times.is_stored(cell) {
                continue;
            }
            let mark = match [DecimalMark::Point, DecimalMark::Comma]
                .map(|mark| Decimal::parse(cell, mark))
            {
                [Some(_), None] => DecimalMark::Point,
                [None, Some(_)] => DecimalMark::Comma,
                _ => {
                    doubtful = doubtful.or(Some((column, row)));
                    continue;
                }
            };
            times.usage.begins_fractions[mark as usize] |= cell.contains(mark.symbol());
            times.usage.groups_thousands[mark.other() as usize] |=
                cell.contains(mark.other().symbol());
        }

        times.check_units(cells.clone())?;
        for (column, row) in cells {
            let places = times.length(column, row)?.map_or(0, Decimal::places);
            if places > times.scale.decimals().into() {
                times.scale = u8::try_from(places).ok().and_then(Scale::new).ok_or_else(|| {
                    let limit = Scale::MAX_DECIMALS;
                    let complaint =
                        format!("has more than the limit of {limit} decimal places; pass ");
                    let fault = times.fault(column, row, &complaint).of_kind(ErrorKind::TooLarge);
                    fault.naming(Setting::Round(6), ", say")
                })?;
                times.finest = Some((column, row));
            }
        }

        if let Some((column, row)) = doubtful.filter(|_| options.decimal.is_none())
            && let cell = split_unit(draft.cell(column, row)).0
            && let Some(mark) = times.settle(cell).filter(|mark| !cell.contains(mark.symbol()))
            && !times.usage.groups_thousands[mark.other() as usize]
        {
            let doubt = format!(
                "is read as {}, since a {} begins the fraction in other cells; if not, correct \
                 it, or confirm that with ",
                plainly(cell, mark),
                mark.name()
            );
            source.warn(times.fault(column, row, &doubt).naming(Setting::Decimal(mark), ""));
        }
        Ok(times)
    }

    /// Whether a cell was stored as a number, so that its point begins a fraction.
    fn is_stored(&self, cell: &str) -> bool {
        let Style::Typed { as_text } = self.draft.style else { return false };
        !cell.contains(',') && as_text.is_none_or(|texts| !texts.contains(cell))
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
                &format!("is not in the unit of {}; give every time in one unit", quote(model)),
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
            None => Err(self.past_limit(self.fault(column, row, "is past"))),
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

    /// Ends a message with the limit on total time in the file's units, and how to get under it.
    pub(super) fn past_limit(&self, fault: Fault) -> Fault {
        let mut fault = fault.of_kind(ErrorKind::TooLarge);
        fault.message += &format!(" the limit of {} for total time", self.scale.show(Time::MAX));
        let Some((column, row)) = self.finest else {
            fault.message += "; use a larger unit";
            return fault;
        };
        fault.message += &format!(
            " at the precision of {} (line {}); use a larger unit, or fewer decimals, as with ",
            quote(self.draft.cell(column, row)),
            self.draft.line(row),
        );
        fault.naming(Setting::Round((self.scale.decimals() / 2).min(6)), "")
    }

    /// The time for all of a row's pieces.
    fn for_quantity(&self, time: Decimal, row: usize) -> Result<Decimal> {
        let quantity = self.number(Column::Quantity, row)?.filter(|number| !number.is_negative());
        let complaint = "is not a number of pieces; give one, of zero or more";
        let quantity = quantity.ok_or_else(|| self.fault(Column::Quantity, row, complaint))?;
        time.times(quantity)
            .ok_or_else(|| self.past_limit(self.fault(Column::Time, row, "is past")))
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
            None => Ok(None),
            Some(mut number) => {
                if column == Column::Time && self.draft.has(Column::Quantity) {
                    number = self.for_quantity(number, row)?;
                }
                Ok(Some(self.options.round.map_or(number, |places| number.round(places))))
            }
        }
    }

    fn number(&self, column: Column, row: usize) -> Result<Option<Decimal>> {
        let cell = self.draft.cell(column, row);
        if let Ok(whole) = cell.parse::<u64>() {
            return Ok(Some(whole.into()));
        }
        let cell = split_unit(cell).0;
        if cell.is_empty() || (column != Column::Time && is_placeholder(cell)) {
            return Ok(None);
        }
        let point = Decimal::parse(cell, DecimalMark::Point);
        if !has_mark(cell) || point.is_some() && self.is_stored(cell) {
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
            let fault = self.fault(column, row, "is not a number with ");
            fault.naming(Setting::Decimal(mark), "; correct one or the other")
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
            (false, false) if begins_fractions[mark.other() as usize] => Some(mark.other()),
            (false, false) => (mark == DecimalMark::Point && self.draft.style != Style::Semicolons)
                .then_some(mark),
        }
    }

    fn ambiguous(&self, column: Column, row: usize) -> Fault {
        let (cell, point, comma) =
            (split_unit(self.draft.cell(column, row)).0, DecimalMark::Point, DecimalMark::Comma);
        (self.fault(column, row, "is ambiguous; pass ").of_kind(ErrorKind::Ambiguous))
            .naming(Setting::Decimal(point), &format!(" if it is {}, or ", plainly(cell, point)))
            .naming(Setting::Decimal(comma), &format!(" if it is {}", plainly(cell, comma)))
    }

    fn not_a_number(&self, column: Column, row: usize) -> Fault {
        let cell = self.draft.cell(column, row);
        let digit_first = cell.starts_with(|c: char| c.is_ascii_digit());
        let without_unit = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
        let remedy = if digit_first && cell.split(['-', '/', '.']).count() > 2 {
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
        };
        match column {
            Column::Time | Column::Quantity => self.fault(column, row, remedy),
            _ => (self.fault(column, row, &format!("{remedy}, or pass ")))
                .ignoring(self.draft.header(column), ""),
        }
    }

    fn fault(&self, column: Column, row: usize, complaint: &str) -> Fault {
        let (cell, header) = (quote(self.draft.cell(column, row)), self.draft.header(column));
        let subject = match header == column.name() {
            true => format!("the {header} {cell}"),
            false => format!("the {} {cell} in column {}", column.name(), quote(header)),
        };
        fault!(self.draft.line(row), "{subject} {complaint}")
    }
}

fn has_mark(cell: &str) -> bool {
    cell.bytes().any(|byte| matches!(byte, b'.' | b','))
}

/// A number as it is with this decimal mark, written so that it cannot be mistaken.
fn plainly(cell: &str, mark: DecimalMark) -> String {
    let plain = cell.replace(mark.other().symbol(), "").replace(mark.symbol(), ".");
    if plain.contains('.') {
        plain.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        plain
    }
}
