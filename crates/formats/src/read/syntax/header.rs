//! Which column of a table is which.

use std::borrow::Cow;

use super::number::Decimal;
use super::title::{SYNONYMS, TIME_COLUMNS, Title};
use crate::error::{Fault, Result, fault, refuse};
use crate::text::{fold, quote, quote_all, sort_by, suggest, tidy};
use crate::{Column, Options, Setting};

/// How much of a problem table's header a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Score {
    Nothing,
    /// One of the three necessary columns.
    Little,
    /// Two of them.
    Most,
    Whole,
}

/// A table's header, understood.
#[derive(Debug)]
pub(crate) struct Header {
    pub(crate) cells: Vec<String>,
    titles: Vec<Title>,
    /// The columns found, and the position of each.
    pub(crate) found: Vec<(Column, usize)>,
    /// Where a row has several machines: for each, the positions that stand in for those `found`.
    pub(crate) groups: Vec<Vec<(Column, usize)>>,
    /// Whether the groups are one operation's choices, and not the steps of a route.
    pub(crate) groups_are_choices: bool,
    /// Two positions that name a column equally well.
    tie: Option<(Column, usize, usize)>,
    ignored: Vec<bool>,
}

impl Header {
    pub(crate) fn new(cells: &[Cow<'_, str>], options: &Options) -> Self {
        let cells: Vec<_> = cells.iter().map(|cell| tidy(cell).into_owned()).collect();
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
        let (groups, tie) = (Vec::new(), None);
        let mut header =
            Self { cells, titles, found, groups, groups_are_choices: false, tie, ignored };
        let is_named = |column| options.columns.iter().any(|(named, _)| *named == column);
        for &(column, ..) in SYNONYMS.iter().filter(|synonyms| !is_named(synonyms.0)) {
            header.find(column);
        }
        if !is_named(Column::Machine) && !is_named(Column::Time) {
            header.find_groups();
        }
        header.find_route();
        if header.groups.is_empty() {
            header.find_alternatives(is_named(Column::Machine));
        }
        header
    }

    fn find(&mut self, column: Column) {
        // A family may be named by the column that names the jobs.
        let is_free = |&at: &usize| {
            !self.ignored[at]
                && self.found.iter().all(|&(other, taken)| taken != at || other == Column::Family)
        };
        let mut ranked = (0..self.cells.len())
            .filter(is_free)
            .filter_map(|at| Some((self.titles[at].rank(column)?, at)))
            .collect::<Vec<_>>();
        let Some(&(best, first)) = ranked.iter().min() else { return };
        ranked.retain(|&(_, at)| at != first);
        // Beside `Product`, a bare `Order` may as well number the steps.
        let name = |at: usize| self.titles[at].name.as_str();
        if let Some(&(next, second)) = ranked.iter().min()
            && (best == next
                || column == Column::Job
                    && name(first) == "order"
                    && !name(second).starts_with("task"))
        {
            self.tie = self.tie.or(Some((column, first, second)));
        }
        self.found.push((column, first));
    }

    /// The positions of a column that comes again and again under one name, in order of number.
    fn repeats(&self, column: Column, unnumbered: &[(Title, Option<usize>)]) -> Vec<usize> {
        let ranks = |at: usize| unnumbered[at].0.rank(column).filter(|_| !self.ignored[at]);
        let best = (0..self.cells.len()).filter_map(ranks).min();
        // `Duration 2` may follow `Time`.
        let is_numbered =
            |at: usize| unnumbered[at].1.is_some() && unnumbered[at].0.is_usual_for(column);
        let alike = (0..self.cells.len())
            .filter(|&at| ranks(at).is_some() && (ranks(at) == best || is_numbered(at)));
        let mut alike: Vec<_> = alike.map(|at| at as u32).collect();
        sort_by(&mut alike, &|a, b| unnumbered[a].1.cmp(&unnumbered[b].1));
        alike.into_iter().map(|at| at as usize).collect()
    }

    /// Finds `Machine 1`, `Time 1`, `Machine 2` and so on, however they are numbered.
    fn find_groups(&mut self) {
        use Column::{Due, Family, Job, Machine, Node, Operation, Release, Setup, Step, Time};
        let unnumbered: Vec<_> = self.titles.iter().map(Title::unnumbered).collect();
        let count = self.repeats(Machine, &unnumbered).len();
        let least = if self.has(Machine) || self.has(Time) { 2 } else { 1 };
        if count < least || self.repeats(Time, &unnumbered).len() != count {
            return;
        }
        self.groups = vec![Vec::new(); count];
        for column in [Machine, Time, Job, Node, Operation, Step, Setup, Family, Release, Due] {
            let positions = self.repeats(column, &unnumbered);
            let is_taken = |at: &usize| self.groups.iter().flatten().any(|taken| taken.1 == *at);
            let is_necessary = matches!(column, Machine | Time);
            if positions.len() == count && (is_necessary || count > 1 && !is_taken(&positions[0])) {
                self.found.retain(|&(other, at)| other != column && !positions.contains(&at));
                self.found.push((column, positions[0]));
                self.tie.take_if(|tie| tie.0 == column);
                self.groups
                    .iter_mut()
                    .zip(positions)
                    .for_each(|(group, at)| group.push((column, at)));
            }
        }
        // A row that names one operation has its choices. Otherwise it is a whole job.
        self.groups_are_choices = [Operation, Step].into_iter().any(|column| {
            let is_shared = self.groups[0].iter().all(|own| own.0 != column);
            is_shared
                && self.position(column).is_some_and(|at| self.titles[at].is_usual_for(column))
        });
        if !self.groups_are_choices {
            let group = &self.groups[0];
            self.found.retain(|found| {
                !matches!(found.0, Node | Operation | Step) || group.contains(found)
            });
        }
    }

    /// Finds columns such as `Alternative machine`, each perhaps with a time of its own.
    fn find_alternatives(&mut self, is_machine_named: bool) {
        let like = |column: Column, words: &[&str]| -> Vec<usize> {
            let is_alternative = |&at: &usize| {
                let (name, (bare, number)) = (&self.titles[at].name, self.titles[at].unnumbered());
                let is_marked = ["alt", "eligible", "candidate", "option", "backup"]
                    .iter()
                    .any(|mark| name.starts_with(mark) || name.ends_with(mark));
                is_marked && words.iter().any(|word| name.contains(word))
                    || number.is_some() && name.len() > 3 && bare.is_usual_for(column)
            };
            self.unused().into_iter().filter(is_alternative).collect()
        };
        let Some(own) = self.position(Column::Machine) else { return };
        let machines = like(Column::Machine, &["machine", "workcent", "resource"]);
        let mut times = like(Column::Time, &["time", "duration"]).into_iter();
        let Some(&first) = machines.first() else { return };
        // `Machine 2` could as well be the next step, unless the row is plainly one operation.
        let is_operation = [Column::Node, Column::Operation, Column::Step]
            .into_iter()
            .any(|column| self.has(column));
        if !is_operation && self.titles[first].unnumbered().0.is_usual_for(Column::Machine) {
            self.tie = self.tie.or((!is_machine_named).then_some((Column::Machine, own, first)));
            return;
        }
        self.groups = vec![vec![(Column::Machine, own)]];
        for at in machines {
            let time = times.next().map(|at| (Column::Time, at));
            self.groups.push([(Column::Machine, at)].into_iter().chain(time).collect());
        }
        self.groups_are_choices = true;
    }

    /// Settles what a column such as `Route` or `Sequence` holds.
    fn find_route(&mut self) {
        let (has_machine, has_time) = (self.has(Column::Machine), self.has(Column::Time));
        let has_route = self.has(Column::Route);
        for (column, at) in &mut self.found {
            let name = &self.titles[*at].name;
            *column = match *column {
                // Beside the times, it lists only the machines.
                Column::Route if has_time && !has_machine && name.starts_with(['r', 'm']) => {
                    Column::Machine
                }
                Column::Step if !has_route && name.ends_with("sequence") && !has_time => {
                    if has_machine {
                        Column::Step
                    } else {
                        Column::Route
                    }
                }
                other => other,
            };
        }
        let is_whole_job = self.has(Column::Route) && !has_machine && !has_time;
        self.found.retain(|(column, _)| match column {
            Column::Route => is_whole_job,
            Column::Node | Column::Operation | Column::Step => !is_whole_job,
            _ => true,
        });
    }

    pub(crate) fn position(&self, column: Column) -> Option<usize> {
        self.found.iter().find(|found| found.0 == column).map(|found| found.1)
    }

    pub(crate) fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    fn missing(&self) -> Vec<Column> {
        let needed = &[Column::Job, Column::Machine, Column::Time]
            [..if self.has(Column::Route) { 1 } else { 3 }];
        needed.iter().copied().filter(|&column| !self.has(column)).collect()
    }

    pub(crate) fn score(&self) -> Score {
        match self.missing().len() {
            0 => Score::Whole,
            1 if !self.has(Column::Route) => Score::Most,
            1 | 2 => Score::Little,
            _ => Score::Nothing,
        }
    }

    /// Whether it has enough cells for a table, and no number among them, whatever their language.
    pub(crate) fn is_all_words(&self) -> bool {
        let mut filled = self.cells.iter().filter(|cell| !cell.is_empty());
        filled.clone().count() > 2 && filled.all(|cell| Decimal::parse_plain(cell).is_none())
    }

    /// The positions of the named columns that mean nothing here.
    pub(crate) fn unused(&self) -> Vec<usize> {
        let mut is_used = self.ignored.clone();
        self.found
            .iter()
            .chain(self.groups.iter().flatten())
            .for_each(|&(_, at)| is_used[at] = true);
        (0..self.cells.len()).filter(|&at| !self.cells[at].is_empty() && !is_used[at]).collect()
    }

    /// What to say of an unused column that looks like one that matters.
    pub(crate) fn doubt(&self, position: usize) -> Option<Fault> {
        let (title, cell) = (&self.titles[position], &self.cells[position]);
        let using = |column| Setting::Column(column, Some(cell.clone()));
        if title.counts_machines() {
            return Some(fault!(
                "column {} is ignored, so each machine does one thing at a time; \
                 for two of a kind, write the machine as saw1/saw2",
                quote(cell)
            ));
        }
        if title.is_quantity() && !self.has(Column::Quantity) {
            let doubt = fault!(
                "column {} looks like a quantity, and is ignored; if each time is for one piece, \
                 pass ",
                quote(cell)
            );
            let doubt = doubt.naming(using(Column::Quantity), " to multiply it, and otherwise ");
            return Some(doubt.ignoring(cell, ""));
        }
        let rivals = [Column::Time, Column::Release, Column::Due, Column::Next, Column::After];
        let bare = title.unnumbered().0;
        if let Some(column) = rivals.into_iter().find(|&column| bare.is_usual_for(column))
            && let Some(used) = self.position(column)
        {
            let (ignored, used) = (quote(cell), quote(&self.cells[used]));
            let doubt = fault!("column {ignored} is ignored in favour of {used}; to use it, pass ");
            return Some(doubt.naming(using(column), ""));
        }
        let absent = SYNONYMS.iter().filter(|&&(column, ..)| {
            !self.has(column) && !matches!(column, Column::Node | Column::Unit | Column::Route)
        });
        let mut names =
            absent.flat_map(|(_, usual, _)| usual.split_whitespace()).filter(|name| name.len() > 4);
        let guess = suggest(&title.name, &mut names);
        (!guess.is_empty() && title.name != "operator")
            .then(|| fault!("column {} is ignored{guess}", quote(cell)))
    }

    /// Refuses a header that lacks a column, has one twice, or mixes units.
    pub(crate) fn check(&self, line: usize, options: &Options) -> Result<()> {
        let named =
            quote_all(&mut self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()));
        if let Some((column, name)) = options.columns.iter().find(|&&(column, _)| !self.has(column))
        {
            let fault = fault!(line, "there is no column {} for ", quote(name));
            return Err(
                fault.naming(Setting::Column(*column, None), &format!("; give one of {named}"))
            );
        }
        if let [first, ..] = self.missing()[..] {
            let missing: Vec<_> =
                self.missing().into_iter().map(|column| quote(column.name())).collect();
            let mut unused = self.unused().into_iter().map(|at| self.cells[at].as_str());
            let fault = fault!(
                line,
                "the header is missing the column {}{}: it has {named}; add or rename one, or pass ",
                missing.join(" and the column "),
                suggest(first.name(), &mut unused),
            );
            return Err(fault.naming(Setting::Column(first, None), ""));
        }
        if let Some((column, first, second)) = self.tie {
            let [first, second] =
                [first, second].map(|at| format!("{} (column {})", quote(&self.cells[at]), at + 1));
            let fault = fault!(
                Ambiguous: line,
                "both {first} and {second} could be the {}; rename one, or pass ",
                column.name()
            );
            return Err(fault.naming(Setting::Column(column, None), ""));
        }
        let columns = self.found.iter().chain(self.groups.iter().flatten());
        let times = columns.filter(|(column, _)| TIME_COLUMNS.contains(column));
        self.check_units(line, &times.map(|&(_, at)| at).collect::<Vec<_>>())
    }

    /// Refuses columns of times whose headers name different units.
    pub(crate) fn check_units(&self, line: usize, positions: &[usize]) -> Result<()> {
        let mut with_units = positions.iter().filter(|&&at| self.titles[at].unit.is_some());
        if let Some(&first) = with_units.next()
            && let Some(&second) =
                with_units.find(|&&at| self.titles[at].unit != self.titles[first].unit)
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
