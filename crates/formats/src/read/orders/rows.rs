//! A schedule with a row for each node.

use std::borrow::Cow;
use std::collections::HashMap;

use heller::{JobId, MachineId, NodeId, Time};

use super::names::{Nodes, Roster};
use super::{Listed, Orders, Stated};
use crate::error::{Fault, Result, refuse};
use crate::read::syntax::delimited::{Rows, is_blank};
use crate::read::syntax::head;
use crate::read::syntax::number::Decimal;
use crate::read::syntax::title::Title;
use crate::text::{quote, sort_by, tidy};
use crate::{DecimalMark, limits};

/// The names of the node, job, machine, place on the machine, start and finish, the best first.
const HEADERS: [&[&str]; 6] = [
    &["node", "q1", "id"],
    &["job", "jobid", "routingid"],
    &["machine", "machineid", "workcenter", "workcentre", "resource"],
    &["q5", "place", "position"],
    &["q6", "start", "starttime", "begin"],
    &["q7", "finish", "finishtime", "end", "endtime", "completiontime"],
];

/// Where each of the [`HEADERS`] is.
type Positions = [Option<usize>; 6];

pub(super) fn positions(header: &[Cow<'_, str>]) -> Positions {
    let titles: Vec<_> = header.iter().map(|cell| Title::new(cell).name).collect();
    HEADERS.map(|names| names.iter().find_map(|name| titles.iter().position(|title| title == name)))
}

fn names_nodes([node, job, machine, ..]: Positions) -> bool {
    node.is_some() || (job.is_some() && machine.is_some())
}

/// A table's header, and the rows below it.
pub(super) struct Table<'t> {
    rows: Rows<'t>,
    line: usize,
    at: Positions,
    /// Whether it has the whole table after each step, as `schedule` can write it.
    has_steps: bool,
}

impl<'t> Table<'t> {
    pub(super) fn find(text: &'t str) -> Option<Self> {
        let mut cells = Vec::new();
        Rows::candidates(head(text)).into_iter().find_map(|near| {
            let mut rows = Rows::with(text, near.separator)?;
            for _ in 0..=limits::TITLE_ROWS {
                let Ok(line) = rows.next(&mut cells)? else { continue };
                let at = positions(&cells);
                let found = at.iter().flatten().count();
                // With spaces between cells, an empty one would shift the rest.
                if names_nodes(at)
                    && found > 1
                    && !cells[0].starts_with('#')
                    && (rows.separator != ' ' || found == cells.len())
                {
                    let has_steps = cells[0] == "step" && cells.iter().any(|cell| cell == "q3");
                    return Some(Self { rows, line, at, has_steps });
                }
            }
            None
        })
    }

    /// Reads the rows, and then those of each piece of text that `more` gives.
    pub(super) fn read(
        self,
        more: &mut dyn FnMut() -> Result<Option<String>>,
        nodes: &Nodes<'_>,
        mark: Option<DecimalMark>,
    ) -> Result<Orders> {
        let Self { rows, line, at, has_steps } = self;
        let (mut reader, mut step) = (Reader::new(nodes, at, line, mark)?, String::new());
        let mut read = |mut rows: Rows<'_>| -> Result<Rows<'static>> {
            let mut cells = Vec::new();
            while let Some(line) = rows.next(&mut cells).transpose()? {
                if is_blank(&cells) {
                    continue;
                }
                if has_steps && step != cells[0] {
                    step = cells[0].to_string();
                    reader.rows.clear();
                }
                reader.push(
                    line,
                    at.map(|at| tidy(at.and_then(|at| cells.get(at)).map_or("", |cell| cell))),
                )?;
            }
            Ok(rows.continued_in(""))
        };
        let mut reached = read(rows)?;
        while let Some(text) = more()? {
            reached = read(reached.continued_in(&text))?;
        }
        reader.finish()
    }
}

#[derive(Clone, Copy)]
struct Row {
    listed: Listed,
    /// Its place, or else its start, which need not be a whole number of ticks.
    turn: f64,
}

pub(super) struct Reader<'n, 'a> {
    nodes: &'n Nodes<'a>,
    jobs: Roster<'a>,
    machines: Roster<'a>,
    /// Whether rows give node names, and not just jobs and machines.
    by_name: bool,
    /// Whether rows give places, and not just starts.
    by_place: bool,
    mark: Option<DecimalMark>,
    rows: Vec<Row>,
}

impl<'n, 'a> Reader<'n, 'a> {
    pub(super) fn new(
        nodes: &'n Nodes<'a>,
        at: Positions,
        line: usize,
        mark: Option<DecimalMark>,
    ) -> Result<Self> {
        let [by_name, _, _, by_place, start, _] = at.map(|at| at.is_some());
        if !names_nodes(at) || !(by_place || start) {
            refuse!(
                line,
                "a schedule needs the column `id` (or `job` and `machine`) and the column `q5` \
                 (or `start`); \
                 add them, and check that the problem is named first"
            );
        }
        let (jobs, machines) = (Roster::of_jobs(nodes.problem), Roster::of_machines(nodes.problem));
        let rows = Vec::with_capacity(nodes.problem.nodes().len() + 1);
        Ok(Self { nodes, jobs, machines, by_name, by_place, mark, rows })
    }

    pub(super) fn push(
        &mut self,
        line: usize,
        [name, job, machine, place, start, finish]: [Cow<'_, str>; 6],
    ) -> Result<()> {
        let problem = self.nodes.problem;
        let (node, machine) = self
            .identify([&name, &job, &machine], &place)
            .map_err(|reason| Fault::at(line, reason))?;
        let name = || quote(&problem.node(node).name);
        let number = |cell: &str| match self
            .mark
            .map_or_else(|| Decimal::parse_plain(cell), |mark| Decimal::parse(cell, mark))
        {
            None if !cell.is_empty() => refuse!(
                line,
                "{} is not a number; give plain numbers for node {}",
                quote(cell),
                name()
            ),
            number => Ok(number),
        };
        let (start, finish) = (number(&start)?, number(&finish)?);
        let turn = match (
            number(&place)?.and_then(|place| u32::try_from(place.scaled(0)?).ok()),
            start,
        ) {
            (Some(place), _) => place.into(),
            _ if self.by_place => refuse!(
                line,
                "the place {} of node {} is not a whole number; number each machine's nodes from 1",
                quote(&place),
                name()
            ),
            (_, Some(start)) if start.is_negative() => -start.approximately(),
            (_, Some(start)) => start.approximately(),
            (_, None) => refuse!(line, "the start of node {} is missing; give it", name()),
        };
        let [start, finish] = [start, finish].map(|time| Stated::new(time, problem));
        self.rows
            .push(Row { listed: Listed { node, machine, line: line as u32, start, finish }, turn });
        // One row too many is enough to show a repeat.
        if self.rows.len() > problem.nodes().len() { self.take_orders().map(drop) } else { Ok(()) }
    }

    /// A row's node and machine. A node that is known only by its job and machine is for now the
    /// first of the job that can use the machine.
    fn identify(
        &self,
        [name, job, machine]: [&str; 3],
        place: &str,
    ) -> std::result::Result<(NodeId, MachineId), String> {
        let unknown = |kind, name| {
            format!("the {kind} {} is unknown; name it as the problem does", quote(name))
        };
        let found = self.machines.find(machine).map(MachineId::new);
        if !self.by_name {
            let job = self.jobs.find(job).ok_or_else(|| unknown("job", job))?;
            let machine = found.ok_or_else(|| unknown("machine", machine))?;
            return Ok((self.nodes.first_visit(JobId::new(job), machine)?, machine));
        }
        // Our own rows come in the problem's order, and then no table of names is needed.
        let problem = self.nodes.problem;
        let is_next = problem.nodes().get(self.rows.len()).is_some_and(|next| next.name == name);
        let node = if is_next { Some(NodeId::new(self.rows.len())) } else { self.nodes.find(name) };
        let node = node.ok_or_else(|| self.nodes.unknown(name))?;
        match (machine, place) {
            // It is not scheduled, which is said later.
            ("", "0") => Ok((node, problem.node(node).machine)),
            ("", _) => Ok((node, self.nodes.only_machine(node)?)),
            _ => Ok((node, self.nodes.usable(node, found, machine)?)),
        }
    }

    pub(super) fn finish(mut self) -> Result<Orders> {
        self.take_orders()
    }

    fn take_orders(&mut self) -> Result<Orders> {
        let (problem, mut rows) = (self.nodes.problem, std::mem::take(&mut self.rows));
        // Nodes of no time may share a start. They go first, and in an order that could be.
        let mut ranks = Vec::new();
        if !self.by_place {
            ranks.resize(problem.nodes().len(), 0);
            for (node, rank) in problem.topological_order().into_iter().zip(0u32..) {
                ranks[node.index()] = rank;
            }
        }
        let tie = |Listed { node, machine, start, .. }: Listed| match self.by_place {
            true => (Stated::NOTHING, false, machine.index() as u32),
            false => {
                (start, self.nodes.time_on(node, machine) > Some(Time::ZERO), ranks[node.index()])
            }
        };
        let mut order: Vec<_> = (0..rows.len() as u32).collect();
        sort_by(&mut order, &|a, b| {
            let (a, b) = (&rows[a], &rows[b]);
            a.turn.total_cmp(&b.turn).then_with(|| tie(a.listed).cmp(&tie(b.listed)))
        });
        if !self.by_name {
            self.count_visits(&mut rows, &order)?;
        }
        if self.by_place {
            self.check_places(&rows, &order)?;
        }
        Orders::new(order.into_iter().map(|row| rows[row as usize].listed).collect(), problem)
    }

    /// Makes each row its job's next visit to its machine. Where there are choices, only the starts
    /// can tell which operation a visit is.
    fn count_visits(&self, rows: &mut [Row], order: &[u32]) -> Result<()> {
        let (problem, mut counts) = (self.nodes.problem, HashMap::new());
        for &row in order {
            let Listed { node, machine, line, .. } = &mut rows[row as usize].listed;
            let job = problem.node(*node).job;
            let by_start = !self.by_place && problem.is_flexible() && self.nodes.is_chain(job);
            let count = counts.entry((job, (!by_start).then_some(*machine))).or_insert(0);
            let found = match by_start {
                true => self.nodes.operation(job, *machine, *count),
                false => self.nodes.visit(job, *machine, *count),
            };
            (*node, *count) =
                (found.map_err(|reason| Fault::at(*line as usize, reason))?, *count + 1);
        }
        Ok(())
    }

    fn check_places(&self, rows: &[Row], order: &[u32]) -> Result<()> {
        let node = |row: &Row| self.nodes.problem.node(row.listed.node);
        // Places may count from 0, but in our own tables a place of 0 goes with a finish of 0.
        let is_unscheduled = |row: &&Row| {
            row.turn == 0.0 && row.listed.finish == Stated(0) && node(row).time > Time::ZERO
        };
        if let Some(row) = rows.iter().find(is_unscheduled) {
            let (line, name) = (row.listed.line as usize, quote(&node(row).name));
            refuse!(line, "the node {name} is not scheduled; give a finished schedule");
        }
        for [a, b] in
            order.array_windows().map(|pair: &[u32; 2]| pair.map(|row| &rows[row as usize]))
        {
            if (a.turn, a.listed.machine) == (b.turn, b.listed.machine)
                && a.listed.node != b.listed.node
            {
                let [first, second] = [a, b].map(|row| quote(&node(row).name));
                refuse!(
                    b.listed.line as usize,
                    "the nodes {first} and {second} both have place {} on their machine; \
                     give each its own",
                    a.turn
                );
            }
        }
        Ok(())
    }
}
