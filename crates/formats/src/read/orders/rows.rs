//! A schedule with a row or an object for each node.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::HashMap;

use heller::{JobId, MachineId, NodeId};

use super::names::{Nodes, Roster};
use super::{Listed, Orders};
use crate::error::{Fault, Result, refuse};
use crate::read::delimited::Rows;
use crate::read::json::value::{Document, Json};
use crate::read::number::Decimal;
use crate::read::table::is_blank;
use crate::read::title::Title;
use crate::text::{quote, tidy};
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

fn positions(header: impl Iterator<Item = impl AsRef<str>>) -> Positions {
    let titles: Vec<_> = header.map(|cell| Title::new(cell.as_ref()).name).collect();
    HEADERS.map(|names| names.iter().find_map(|name| titles.iter().position(|title| title == name)))
}

fn names_nodes([node, job, machine, ..]: Positions) -> bool {
    node.is_some() || (job.is_some() && machine.is_some())
}

/// Reads a table, if the text has the header of one.
pub(super) fn read_text(
    text: &str,
    nodes: &Nodes<'_>,
    mark: Option<DecimalMark>,
) -> Option<Result<Orders>> {
    let mut cells = Vec::new();
    let (mut rows, line, at) = Rows::candidates(text).into_iter().find_map(|mut rows| {
        for _ in 0..=limits::TITLE_ROWS {
            let Ok(line) = rows.next(&mut cells)? else { continue };
            let at = positions(cells.iter());
            let found = at.iter().flatten().count();
            // With spaces between cells, an empty one would shift the rest.
            if names_nodes(at)
                && found > 1
                && !cells[0].starts_with('#')
                && (rows.separator != ' ' || found == cells.len())
            {
                return Some((rows, line, at));
            }
        }
        None
    })?;
    let mut read = || {
        let mut reader = Reader::new(nodes, at, line, mark)?;
        while let Some(line) = rows.next(&mut cells).transpose()? {
            if !is_blank(&cells) {
                reader.push(
                    line,
                    at.map(|at| tidy(at.and_then(|at| cells.get(at)).map_or("", AsRef::as_ref))),
                )?;
            }
        }
        reader.finish()
    };
    Some(read())
}

/// Reads a list of objects, which all have the keys of the first.
pub(super) fn read_json<'a>(
    document: &Document<'a>,
    list: Json<'a>,
    nodes: &Nodes<'_>,
) -> Result<Orders> {
    let first = list.first().map(|first| document.object(first)).transpose()?.unwrap_or_default().0;
    let at = positions(first.iter().map(|(key, _)| key));
    let mut reader = Reader::new(nodes, at, document.line(list), Some(DecimalMark::Point))?;
    for record in list.items() {
        let object = document.object(record)?;
        let cells = at.map(|at| {
            at.and_then(|at| object.get(&first[at].0)).map(Json::text).unwrap_or_default()
        });
        reader.push(document.line(record), cells)?;
    }
    reader.finish()
}

struct Row {
    listed: Listed,
    place: u32,
}

struct Reader<'a> {
    nodes: &'a Nodes<'a>,
    jobs: Roster<'a>,
    machines: Roster<'a>,
    /// Whether rows give node names, and not just jobs and machines.
    by_name: bool,
    /// Whether rows give places, and not just starts.
    by_place: bool,
    mark: Option<DecimalMark>,
    rows: Vec<Row>,
}

impl<'a> Reader<'a> {
    fn new(
        nodes: &'a Nodes<'a>,
        at: Positions,
        line: usize,
        mark: Option<DecimalMark>,
    ) -> Result<Self> {
        let [node, _, _, place, start, _] = at.map(|at| at.is_some());
        if !names_nodes(at) || !(place || start) {
            refuse!(
                line,
                "a schedule needs the column `id` (or `job` and `machine`) and the column `q5` \
                 (or `start`); \
                 add them, and check that the problem is named first"
            );
        }
        let (jobs, machines) = (Roster::of_jobs(nodes.problem), Roster::of_machines(nodes.problem));
        Ok(Self { nodes, jobs, machines, by_name: node, by_place: place, mark, rows: Vec::new() })
    }

    fn push(
        &mut self,
        line: usize,
        [name, job, machine, place, start, finish]: [Cow<'_, str>; 6],
    ) -> Result<()> {
        let node =
            self.identify(&name, &job, &machine).map_err(|reason| Fault::at(line, reason))?;
        let name = || quote(&self.nodes.problem.node(node).name);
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
        let listed =
            Listed { node, line: line as u32, start: number(&start)?, finish: number(&finish)? };
        let place = match number(&place)?.and_then(|place| u32::try_from(place.scaled(0)?).ok()) {
            Some(place) => place,
            None if self.by_place => refuse!(
                line,
                "the place {} of node {} is not a whole number; number each machine's nodes from 1",
                quote(&place),
                name()
            ),
            None if listed.start.is_none() => {
                refuse!(line, "the start of node {} is missing; give it", name())
            }
            None => 0,
        };
        if self.rows.len() > self.nodes.problem.nodes().len() {
            // One row too many is enough to show a repeat.
            return Ok(());
        }
        self.rows.push(Row { listed, place });
        Ok(())
    }

    /// A row's node. One that is known only by job and machine is for now the job's first visit.
    fn identify(
        &self,
        name: &str,
        job: &str,
        machine: &str,
    ) -> std::result::Result<NodeId, String> {
        let problem = self.nodes.problem;
        if self.by_name {
            let node = self.nodes.find(name).ok_or_else(|| self.nodes.unknown(name))?;
            let own = problem.node(node).machine;
            if machine.is_empty() || self.machines.find(machine) == Some(own.index()) {
                return Ok(node);
            }
            let [name, own, machine] = [name, problem.machine_name(own), machine].map(quote);
            return Err(format!(
                "the node {name} belongs on machine {own}, not {machine}; \
                 check that the schedule is of this problem"
            ));
        }
        let unknown = |kind, name| {
            format!("the {kind} {} is unknown; name it as the problem does", quote(name))
        };
        let job = self.jobs.find(job).ok_or_else(|| unknown("job", job))?;
        let machine = self.machines.find(machine).ok_or_else(|| unknown("machine", machine))?;
        self.nodes.visit(JobId::new(job), MachineId::new(machine), 0)
    }

    fn finish(mut self) -> Result<Orders> {
        let problem = self.nodes.problem;
        let machine = |row: &Row| problem.node(row.listed.node).machine;
        if self.by_place {
            self.rows.sort_by_key(|row| (machine(row), row.place));
        } else {
            // Nodes of no time may share a start. They go first, and in an order that could be.
            let mut ranks = vec![0; problem.nodes().len()];
            problem
                .topological_order()
                .into_iter()
                .zip(0u32..)
                .for_each(|(node, rank)| ranks[node.index()] = rank);
            let tie = |row: &Row| {
                (
                    problem.node(row.listed.node).time > heller::Time::ZERO,
                    ranks[row.listed.node.index()],
                )
            };
            let starts = |a: &Row, b: &Row| {
                a.listed.start.zip(b.listed.start).map_or(Ordering::Equal, |(a, b)| a.compare(b))
            };
            self.rows.sort_by(|a, b| starts(a, b).then_with(|| tie(a).cmp(&tie(b))));
        }
        if !self.by_name {
            let mut visits = HashMap::new();
            for Row { listed, .. } in &mut self.rows {
                let node = problem.node(listed.node);
                let visit = visits.entry(listed.node).and_modify(|visit| *visit += 1).or_insert(0);
                listed.node = self
                    .nodes
                    .visit(node.job, node.machine, *visit)
                    .map_err(|reason| Fault::at(listed.line as usize, reason))?;
            }
        }
        if self.by_place {
            self.check_places()?;
        }
        Orders::new(self.rows.into_iter().map(|row| row.listed).collect(), problem)
    }

    fn check_places(&self) -> Result<()> {
        let node = |row: &Row| self.nodes.problem.node(row.listed.node);
        // Places may count from 0, but in our own tables a place of 0 goes with a finish of 0.
        let is_unscheduled = |row: &&Row| {
            row.place == 0
                && row.listed.finish == Some(Decimal::default())
                && node(row).time > heller::Time::ZERO
        };
        if let Some(row) = self.rows.iter().find(is_unscheduled) {
            refuse!(
                row.listed.line as usize,
                "the node {} is not scheduled; give a finished schedule",
                quote(&node(row).name)
            );
        }
        let clash = |[a, b]: &&[Row; 2]| {
            node(a).machine == node(b).machine
                && a.place == b.place
                && a.listed.node != b.listed.node
        };
        if let Some([a, b]) = self.rows.array_windows().find(clash) {
            let [first, second] = [a, b].map(|row| quote(&node(row).name));
            refuse!(
                b.listed.line as usize,
                "the nodes {first} and {second} both have place {} on their machine; \
                 give each its own",
                a.place
            );
        }
        Ok(())
    }
}
