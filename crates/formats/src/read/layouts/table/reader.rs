//! The rows below a header, to a draft.

use std::borrow::Cow;

use super::totals::RunningSum;
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::{Cells, Draft, Style};
use crate::read::syntax::delimited::is_ruled;
use crate::read::syntax::header::Header;
use crate::read::syntax::number::Decimal;
use crate::read::syntax::{is_placeholder, is_total, route};
use crate::text::{fold, is_space, quote, tidy};
use crate::{Column, Options};

/// How many of the columns that are not used are kept, and how many bytes of each cell.
const UNREAD: (usize, usize) = (24, 40);

/// Takes the rows below a header.
pub(in crate::read::layouts) struct TableReader<'a, 'h> {
    header: &'h Header,
    header_line: usize,
    /// For each group of the header, the positions of the draft's columns, of which the machine and
    /// the time come first.
    groups: Vec<Vec<usize>>,
    /// The positions of the draft's unread columns.
    unread: Vec<usize>,
    draft: Draft<'a>,
    sum: RunningSum,
    has_totals: bool,
    /// The first node whose row begins with `#`, and whether any other row does not.
    hashed: (Option<usize>, bool),
    source: &'h Source,
}

impl<'a, 'h> TableReader<'a, 'h> {
    pub(in crate::read::layouts) fn new(
        header: &'h Header,
        line: usize,
        style: Style<'a>,
        options: &Options,
        source: &'h Source,
    ) -> Result<Self> {
        header.check(line, options)?;
        let mut columns = vec![Column::Machine, Column::Time];
        let others = header.found.iter().map(|found| found.0);
        columns.extend(
            others
                .filter(|column| ![Column::Machine, Column::Time, Column::Route].contains(column)),
        );
        let name =
            |column: Column| header.position(column).map_or(column.name(), |at| &header.cells[at]);
        let mut draft = Draft::new(
            style,
            &columns.iter().map(|&column| (column, name(column))).collect::<Vec<_>>(),
        );
        let positions = |group: &[(Column, usize)]| -> Vec<_> {
            let at = |column| group.iter().chain(&header.found).find(|own| own.0 == column);
            columns.iter().map(|&column| at(column).map_or(usize::MAX, |own| own.1)).collect()
        };
        let mut groups: Vec<_> = header.groups.iter().map(|group| positions(group)).collect();
        if groups.is_empty() {
            groups.push(positions(&[]));
        }

        let (mut unread, mut doubts) = (header.unused(), 0);
        unread.retain(|&at| {
            let doubt = (doubts < Column::ALL.len()).then(|| header.doubt(at)).flatten();
            doubts += usize::from(doubt.is_some());
            doubt.map(|doubt| source.warn(doubt.on(line))).is_none()
        });
        let ignored = |at: &usize| header.cells[*at].as_str();
        draft.ignored = unread.iter().map(ignored).map(str::to_owned).collect();
        unread.truncate(if groups.len() > 1 || header.has(Column::Route) { 0 } else { UNREAD.0 });
        draft.unread = unread.iter().map(|at| (ignored(at).to_owned(), Cells::default())).collect();
        let (sum, has_totals, hashed) = Default::default();
        Ok(Self {
            header,
            header_line: line,
            groups,
            unread,
            draft,
            sum,
            has_totals,
            hashed,
            source,
        })
    }

    /// Whether the cells at a position become part of the problem.
    pub(super) fn uses(&self, position: usize) -> bool {
        self.groups.iter().flatten().any(|&at| at == position)
    }

    /// Whether a row of so many cells ends with a whole group, and lacks only later groups.
    pub(super) fn ends_a_group(&self, width: usize) -> bool {
        let last = |group: &Vec<usize>| group.iter().max().map(|last| last.wrapping_add(1));
        self.groups.len() > 1 && self.groups.iter().any(|group| last(group) == Some(width))
    }

    /// Whether a row is no node: blank, a comment, a ruled line, the header again, or a total.
    pub(super) fn passes_over(&mut self, line: usize, cells: &[Cow<'_, str>]) -> bool {
        let at =
            |position: usize| cells.get(position).map_or("", |cell| cell.trim_matches(is_space));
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
        let repeats = |&(_, position): &(Column, usize)| {
            at(position).len() < 200 && fold(at(position)) == fold(&self.header.cells[position])
        };
        let is_route = route::is_route(cell(Column::Route));
        if (comment && !is_route) || is_ruled(cells) || self.header.found.iter().all(repeats) {
            return true;
        }
        let total = lacks_names && !is_route && is_labelled_total();
        if total {
            self.note_total(line, first);
        }
        total
    }

    fn note_total(&mut self, line: usize, label: &str) {
        if !std::mem::replace(&mut self.has_totals, true) {
            let label = quote(label);
            self.source.note(fault!(line, "passing over the total in {label}, and any below it"));
        }
        self.sum.start_group();
    }

    /// Adds a row, which may be a `further` choice for the node of the row before.
    pub(in crate::read::layouts) fn push_choice(
        &mut self,
        line: usize,
        row: &[Cow<'_, str>],
        further: bool,
    ) -> Result<()> {
        let at = |position: usize| row.get(position).map_or("", |cell| cell);
        match at(0).starts_with('#') {
            true => self.hashed.0 = self.hashed.0.or(Some(line)),
            false => self.hashed.1 = true,
        }
        for ((_, cells), &position) in self.draft.unread.iter_mut().zip(&self.unread) {
            cells.push(&tidy(&at(position)[..at(position).floor_char_boundary(UNREAD.1)]));
        }

        let (before, are_choices) = (self.draft.rows().end, self.header.groups_are_choices);
        let mut cells = [""; Column::ALL.len()];
        for group in &self.groups {
            cells.iter_mut().zip(group).for_each(|(cell, &position)| *cell = at(position));
            let is_empty = |cell: &&str| is_placeholder(cell.trim());
            let follows = are_choices && self.draft.rows().end > before;
            if let Some(position) = self.header.position(Column::Route) {
                route::for_each_step(at(position), line, &mut |machine, time, further| {
                    let mut cells = cells;
                    (cells[0], cells[1]) = (machine, time);
                    self.draft.push_choice(line, &cells, further)
                })?;
            } else if self.groups.len() == 1 {
                self.draft.push_choice(line, &cells, further)?;
            } else if !cells[..if follows { 1 } else { 2 }].iter().all(is_empty) {
                // A choice with no time of its own takes as long as the first.
                if follows && is_empty(&cells[1]) {
                    cells[1] = at(self.groups[0][1]);
                }
                self.draft.push_choice(line, &cells, follows)?;
            }
        }
        if self.draft.rows().end == before {
            let job = quote(self.header.position(Column::Job).map_or("", at));
            refuse!(line, "job {job} has no route; give it machines and times, or delete the row");
        }
        Ok(())
    }

    pub(in crate::read::layouts) fn finish(self) -> Result<Draft<'a>> {
        let Self { header, header_line, draft, .. } = self;
        if draft.rows().is_empty() {
            refuse!(
                header_line,
                "the table is empty below its header; add a row for each operation"
            );
        }
        if let (Some(line), true) = self.hashed {
            let doubt = "this whole row is read despite its `#`; delete it if it is a comment";
            self.source.warn(Fault::at(line, doubt));
        }
        let has_own = |column| {
            header.groups.get(1).is_some_and(|group| group.iter().any(|own| own.0 == column))
        };
        if header.has(Column::Route) || has_own(Column::Time) && !has_own(Column::Job) {
            match draft.second_route() {
                Some(fault) if !header.groups_are_choices => return Err(fault),
                None if header.groups_are_choices => draft.refuse_lone_operations(header_line)?,
                _ => {}
            }
        }
        Ok(draft)
    }
}
