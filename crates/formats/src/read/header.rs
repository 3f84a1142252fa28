//! Which column of a table is which.

use super::times::TIME_COLUMNS;
use super::title::{SYNONYMS, Title};
use crate::error::{Result, refuse};
use crate::text::{fold, quote, quote_all, suggest};
use crate::{Column, Options};

/// How much of a problem table's header a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Score {
    Nothing,
    /// One of the three necessary columns.
    Little,
    /// Two of them.
    Most,
    Whole,
}

/// A table's header, understood.
#[derive(Debug)]
pub(super) struct Header {
    pub(super) cells: Vec<String>,
    titles: Vec<Title>,
    /// The columns found, and the position of each.
    pub(super) found: Vec<(Column, usize)>,
    /// The positions of `Machine 1` and `Time 1`, and so on, in a table with a row for each job.
    pub(super) pairs: Vec<(usize, usize)>,
    /// Two positions that name a column equally well.
    tie: Option<(Column, usize, usize)>,
    ignored: Vec<bool>,
}

impl Header {
    pub(super) fn new(cells: Vec<String>, options: &Options) -> Self {
        let titles: Vec<_> = cells.iter().map(|cell| Title::new(cell)).collect();
        let is = |position: usize, wanted: &str| {
            let folded = fold(wanted);
            cells[position] == wanted
                || (!folded.is_empty()
                    && (fold(&cells[position]) == folded || titles[position].name == folded))
        };
        let ignored = (0..cells.len())
            .map(|at| options.ignored_columns.iter().any(|name| is(at, name)))
            .collect();
        let mut found: Vec<(Column, usize)> = Vec::new();
        for (column, name) in options.columns.iter().rev() {
            let exact = cells.iter().position(|cell| cell == name);
            if let Some(position) = exact.or_else(|| (0..cells.len()).find(|&at| is(at, name)))
                && found.iter().all(|(other, _)| other != column)
            {
                found.push((*column, position));
            }
        }
        let mut header = Self { cells, titles, found, pairs: Vec::new(), tie: None, ignored };
        for &(column, usual, rare) in SYNONYMS {
            if options.columns.iter().all(|(named, _)| *named != column) {
                header.find(column, usual, rare);
            }
        }
        if header.has(Column::Machine) || header.has(Column::Time) {
            header.found.retain(|&(column, _)| column != Column::Route);
        } else {
            header.find_pairs();
            header.find_late_route();
        }
        header
    }

    fn find(&mut self, column: Column, usual: &str, rare: &str) {
        // A family may be named by the column that names the jobs.
        let is_free = |&at: &usize| {
            !self.ignored[at]
                && self.found.iter().all(|&(other, taken)| taken != at || other == Column::Family)
        };
        let ranked = (0..self.cells.len())
            .filter(is_free)
            .filter_map(|at| Some((self.titles[at].rank(column, usual, rare)?, at)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        if let [(best, first), (next, second), ..] = ranked[..]
            && best == next
        {
            self.tie = self.tie.or(Some((column, first, second)));
        }
        // Beside `Product`, a bare `Order` may as well number the steps.
        let name = |at: usize| self.titles[at].name.as_str();
        if let [(_, first), (_, second), ..] = ranked[..]
            && column == Column::Job
            && name(first) == "order"
            && !name(second).starts_with("task")
        {
            self.tie = self.tie.or(Some((column, first, second)));
        }
        self.found.extend(ranked.first().map(|&(_, position)| (column, position)));
    }

    fn find_pairs(&mut self) {
        let numbered = |column: Column, number: usize| {
            let &(_, usual, rare) = SYNONYMS.iter().find(|synonyms| synonyms.0 == column)?;
            let number = number.to_string();
            self.titles.iter().position(|title| {
                let name = title.name.strip_suffix(&number).unwrap_or_default();
                usual
                    .split(' ')
                    .chain(rare.split(' '))
                    .any(|known| known == name && !name.is_empty())
            })
        };
        let pair = |number| numbered(Column::Machine, number).zip(numbered(Column::Time, number));
        const MOST_PAIRS: usize = 1000;
        self.pairs = pair(0).into_iter().chain((1..=MOST_PAIRS).map_while(pair)).collect();
    }

    /// With no machines and no times, a column called `Sequence` must hold the routes.
    fn find_late_route(&mut self) {
        if self.pairs.is_empty() && !self.has(Column::Route) {
            let step = self.found.iter_mut().find(|(column, at)| {
                *column == Column::Step && self.titles[*at].name.ends_with("sequence")
            });
            step.into_iter().for_each(|(column, _)| *column = Column::Route);
        }
        if self.has_routes() {
            self.found.retain(|(column, _)| {
                !matches!(column, Column::Node | Column::Operation | Column::Step)
            });
        }
    }

    pub(super) fn position(&self, column: Column) -> Option<usize> {
        self.found.iter().find(|found| found.0 == column).map(|found| found.1)
    }

    fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    /// Whether a row holds a whole job.
    pub(super) fn has_routes(&self) -> bool {
        self.has(Column::Route) || !self.pairs.is_empty()
    }

    fn missing(&self) -> Vec<Column> {
        let needed =
            &[Column::Job, Column::Machine, Column::Time][..if self.has_routes() { 1 } else { 3 }];
        needed.iter().copied().filter(|&column| !self.has(column)).collect()
    }

    pub(super) fn score(&self) -> Score {
        match self.missing().len() {
            0 => Score::Whole,
            1 if !self.has_routes() => Score::Most,
            1 | 2 => Score::Little,
            _ => Score::Nothing,
        }
    }

    /// The positions of the named columns that mean nothing here.
    pub(super) fn unused(&self) -> impl Iterator<Item = usize> {
        let is_used = |at: usize| {
            self.found.iter().any(|found| found.1 == at)
                || self.pairs.iter().any(|pair| pair.0 == at || pair.1 == at)
        };
        (0..self.cells.len())
            .filter(move |&at| !self.cells[at].is_empty() && !self.ignored[at] && !is_used(at))
    }

    /// The position of a column such as `Alternative machine`.
    pub(super) fn alternative_machine(&self) -> Option<usize> {
        self.unused().find(|&at| {
            let name = &self.titles[at].name;
            let alternative = ["alt", "eligible", "candidate", "option"]
                .iter()
                .any(|word| name.starts_with(word) || name.ends_with(word));
            name == "machine2"
                || alternative
                    && ["machine", "workcent", "resource"].iter().any(|word| name.contains(word))
        })
    }

    /// What to say of an unused column that looks like one that matters.
    pub(super) fn doubt(&self, position: usize) -> Option<String> {
        let (title, cell) = (&self.titles[position], &self.cells[position]);
        let rival = SYNONYMS.iter().find(|&&(column, usual, _)| {
            matches!(
                column,
                Column::Time | Column::Release | Column::Due | Column::Next | Column::After
            ) && title.rank(column, usual, "").is_some()
        });
        if let Some(&(column, ..)) = rival {
            let used = quote(&self.cells[self.position(column)?]);
            return Some(format!(
                "column {} is ignored in favour of {used}; to use it, pass --column {}={cell:?}",
                quote(cell),
                column.name()
            ));
        }
        let absent = SYNONYMS.iter().filter(|&&(column, ..)| {
            !self.has(column) && !matches!(column, Column::Node | Column::Unit | Column::Route)
        });
        let names =
            absent.flat_map(|(_, usual, _)| usual.split_whitespace()).filter(|name| name.len() > 4);
        let guess = suggest(&title.name, names);
        (!guess.is_empty()).then(|| format!("column {} is ignored{guess}", quote(cell)))
    }

    /// Refuses a header that lacks a column, has one twice, or mixes units.
    pub(super) fn check(&self, line: usize, options: &Options) -> Result<()> {
        let named =
            || quote_all(self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()));
        if let Some((column, name)) = options.columns.iter().find(|&&(column, _)| !self.has(column))
        {
            refuse!(
                line,
                "there is no column {} for --column {}; give one of {}",
                quote(name),
                column.name(),
                named()
            );
        }
        if let [first, ..] = self.missing()[..] {
            let missing: Vec<_> =
                self.missing().into_iter().map(|column| quote(column.name())).collect();
            let guess = suggest(first.name(), self.unused().map(|at| self.cells[at].as_str()));
            refuse!(
                line,
                "the header is missing the column {}{guess}: it has {}; \
                 add or rename one, or pass --column {}=HEADER",
                missing.join(" and the column "),
                named(),
                first.name()
            );
        }
        if let Some((column, first, second)) = self.tie {
            let [first, second] =
                [first, second].map(|at| format!("{} (column {})", quote(&self.cells[at]), at + 1));
            refuse!(
                line,
                "both {first} and {second} could be the {0}; \
                 rename one, or pass --column {0}=HEADER",
                column.name()
            );
        }
        let times = TIME_COLUMNS.into_iter().filter_map(|column| self.position(column));
        let mut with_units = times
            .chain(self.pairs.iter().map(|pair| pair.1))
            .filter(|&at| self.titles[at].unit.is_some());
        if let Some(first) = with_units.next()
            && let Some(second) =
                with_units.find(|&at| self.titles[at].unit != self.titles[first].unit)
        {
            let [first, second] = [first, second].map(|at| quote(&self.cells[at]));
            refuse!(
                line,
                "{first} and {second} are in different units; give every time in one unit"
            );
        }
        Ok(())
    }
}
