//! Flexible job shops. An operation is a count of choices, and that many machines and times.
//!
//! Flexible text has the numbers of jobs and machines, and perhaps the mean number of choices; then
//! each job is a count of operations, and those. A network has the numbers of operations, orderings
//! and machines; then a line for each ordering; then the operations.

use super::{Fit, Layout, Part};
use crate::error::{Result, Source, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::block::{Block, Numbering};
use crate::read::syntax::number::{Decimal, whole};
use crate::read::syntax::numeric::{Numbers, Row, Rows};
use crate::text::{Lines, counted, quote};
use crate::{Column, InputFormat};

pub(super) const LAYOUT: Layout = Layout {
    format: Some(InputFormat::Flexible),
    name: "flexible text (with a choice of machines)",
    fit,
    read,
};

pub(super) const NETWORK: Layout = Layout {
    format: Some(InputFormat::FlexibleNetwork),
    name: "a flexible network (with its orderings listed)",
    fit: fit_network,
    read: read_network,
};

/// One of an operation's machines.
struct Choice<'a> {
    line: usize,
    /// The job, or in a network the operation, from 0.
    owner: usize,
    is_further: bool,
    machine: usize,
    time: &'a str,
}

/// Goes through the operations, and gives each choice to `visit`.
struct Walk<'a, 'v> {
    numbers: Numbers<'a>,
    machines: usize,
    numbering: Numbering,
    /// How many jobs or operations have been read, and how many of those ended with a line.
    done: usize,
    aligned: usize,
    has_choice: bool,
    visit: &'v mut dyn FnMut(Choice<'a>) -> Result<()>,
}

impl<'a, 'v> Walk<'a, 'v> {
    fn new(
        rows: Rows<'a>,
        machines: usize,
        visit: &'v mut dyn FnMut(Choice<'a>) -> Result<()>,
    ) -> Self {
        let (numbers, numbering) = (Numbers::new(rows), Numbering::new(machines));
        Self { numbers, machines, numbering, done: 0, aligned: 0, has_choice: false, visit }
    }

    fn word(&mut self, what: &str) -> Result<&'a str> {
        let Some(word) = self.numbers.next() else {
            refuse!(
                self.numbers.row.line,
                "the numbers end where {what} is due; correct the counts, \
                 or check that the file is whole"
            );
        };
        Ok(word)
    }

    fn count(&mut self, what: &str, most: usize) -> Result<usize> {
        let word = self.word(what)?;
        match whole(word) {
            Some(count) if (1..=most).contains(&count) => Ok(count),
            _ => refuse!(
                self.numbers.row.line,
                "{} cannot be {what}; correct it, or a count before it",
                quote(word)
            ),
        }
    }

    fn operation(&mut self) -> Result<()> {
        let choices = self.count("an operation's count of machines", self.machines)?;
        self.has_choice |= choices > 1;
        for choice in 0..choices {
            let (machine, time) = (self.word("a machine")?, self.word("a time")?);
            let (line, owner, is_further) = (self.numbers.row.line, self.done, choice > 0);
            let machine = self.numbering.read(line, machine)?;
            (self.visit)(Choice { line, owner, is_further, machine, time })?;
        }
        Ok(())
    }

    fn job(&mut self) -> Result<()> {
        let operations = self.count("a job's count of operations", usize::MAX)?;
        (0..operations).try_for_each(|_| self.operation())
    }

    /// Reads so many jobs or operations, which must be all that there is.
    fn all(&mut self, count: usize, noun: &str, read: fn(&mut Self) -> Result<()>) -> Result<()> {
        // Where each has a line, a wrong count must not run on into the next.
        let mut rows = self.numbers.below;
        let has_a_line_each = rows.count() == count;
        while self.done < count {
            if has_a_line_each && let Some(row) = rows.next() {
                self.numbers = Numbers { row, below: Rows { lines: Lines::new(""), ..rows } };
            }
            read(self)?;
            if has_a_line_each && let Some(Row { line, text, .. }) = self.numbers.rest() {
                let rest = quote(text.trim_start());
                refuse!(line, "{rest} is left over after the {noun}; correct its counts");
            }
            self.done += 1;
            self.aligned += usize::from(self.numbers.is_at_line_end());
        }
        let Some(Row { line, text, .. }) = self.numbers.rest() else { return Ok(()) };
        refuse!(
            Unsupported: line,
            "more numbers follow its {}, from {} on; if they are setup matrices or transport \
             times, which the model lacks, delete them, and otherwise correct the number declared",
            counted(count, noun),
            quote(text.trim_start())
        )
    }
}

fn fit(part: &Part<'_>) -> Fit {
    part.fit_block(&|Block { size, rows }| {
        let mean = { size.row }.nth(2).and_then(Decimal::parse_plain).map(Decimal::approximately);
        let has_mean =
            size.row.count() == 3 && mean.is_some_and(|mean| mean <= size.machines as f64);
        let mut ignore = |_| Ok(());
        let mut walk = Walk::new(rows, size.machines, &mut ignore);
        match walk.all(size.jobs, "job", Walk::job) {
            Ok(()) if has_mean || part.is_fjs => Fit::Certain,
            Ok(()) if walk.has_choice && walk.aligned == size.jobs => Fit::Likely,
            Ok(()) => Fit::Possible,
            Err(_) if part.is_fjs || 2 * walk.aligned >= size.jobs => Fit::Near,
            Err(_) if has_mean && !{ rows }.all(|row| row.count() == 3) => Fit::Near,
            Err(_) => Fit::No,
        }
    })
}

fn read<'a>(part: &Part<'a>, _: &Source) -> Result<Draft<'a>> {
    let Block { size, rows } = part.checked_block()?;
    let walk = |visit: &mut dyn FnMut(Choice<'a>) -> Result<()>| {
        let mut walk = Walk::new(rows, size.machines, visit);
        walk.all(size.jobs, "job", Walk::job).map(|()| walk.numbering.base())
    };
    let (base, mut draft) = (walk(&mut |_| Ok(()))?, Draft::of_chains(Style::Plain, &[]));
    walk(&mut |Choice { line, owner, is_further, machine, time }| {
        draft.push_choice(
            line,
            &[&(base + owner).to_string(), &machine.to_string(), time],
            is_further,
        )
    })?;
    Ok(draft)
}

/// A network's size, its orderings and the rest.
struct Network<'a> {
    operations: usize,
    machines: usize,
    orderings: Rows<'a>,
    rest: Rows<'a>,
}

impl<'a> Network<'a> {
    fn of(Block { size, rows }: Block<'a>) -> Option<Self> {
        let (operations, count) = (size.jobs, size.machines);
        let machines = whole({ size.row }.nth(2)?).filter(|_| size.row.count() == 3)?;
        // A third number is the job.
        let is_ordering = |row: Row<'_>| {
            matches!(row.take(4).count(), 2 | 3)
                && row.take(2).all(|word| whole(word).is_some_and(|number| number < operations))
        };
        if rows.take(count).take_while(|&row| is_ordering(row)).count() < count {
            return None;
        }
        let (orderings, rest) = rows.split(count);
        Some(Self { operations, machines, orderings, rest })
    }

    fn walk(&self, visit: &mut dyn FnMut(Choice<'a>) -> Result<()>) -> Result<()> {
        Walk::new(self.rest, self.machines, visit).all(
            self.operations,
            "operation",
            Walk::operation,
        )
    }
}

fn fit_network(part: &Part<'_>) -> Fit {
    match part.block.and_then(Network::of) {
        Some(network) if network.walk(&mut |_| Ok(())).is_ok() => Fit::Certain,
        Some(network) if network.rest.count() * 2 > network.operations => Fit::Near,
        _ => Fit::No,
    }
}

fn read_network<'a>(part: &Part<'a>, _: &Source) -> Result<Draft<'a>> {
    let Some(network) = part.block.and_then(Network::of) else {
        refuse!(
            "there is no list of orderings; begin with the numbers of operations, orderings and \
             machines, and then give each ordering as two operations, counted from 0"
        );
    };
    network.walk(&mut |_| Ok(()))?;

    // Unless the orderings name the jobs, a job is the operations that they join, and has the
    // number of its first.
    let mut joined: Vec<_> = (0..network.operations).collect();
    let first_of = |joined: &mut [usize], mut operation: usize| {
        while joined[operation] != operation {
            joined[operation] = joined[joined[operation]];
            operation = joined[operation];
        }
        operation
    };
    let mut links = vec![(None, String::new()); network.operations];
    for mut row in network.orderings {
        let [before, after] = [(); 2].map(|()| row.next().and_then(whole).unwrap_or_default());
        let [a, b] = [before, after].map(|operation| first_of(&mut joined, operation));
        joined[a.max(b)] = a.min(b);
        let job = row.next();
        (links[before].0, links[after].0) = (job, job);
        links[after].1 += &format!("{before} ");
    }

    let has_jobs = links.iter().any(|(job, _)| job.is_some());
    let mut draft = Draft::of_chains(Style::Plain, &[Column::Node, Column::After]);
    network.walk(&mut |Choice { line, owner, is_further, machine, time }| {
        let job = match links[owner].0 {
            Some(job) => job.to_owned(),
            None if has_jobs => format!("operation {owner}"),
            None => first_of(&mut joined, owner).to_string(),
        };
        let cells = [&job, &machine.to_string(), time, &owner.to_string(), &links[owner].1];
        draft.push_choice(line, &cells, is_further)
    })?;
    Ok(draft)
}
