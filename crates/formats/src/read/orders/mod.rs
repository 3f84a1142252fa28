//! Schedules in: an order on each machine, and perhaps the times that their author worked out.

mod json;
mod lists;
mod names;
mod rows;

use std::io::{self, BufRead, BufReader, Read};

use heller::{Infeasible, MachineId, NodeId, Problem, Table, Time};

use self::names::Nodes;
use super::decode::Contents;
use super::syntax::json::{Document, is_json};
use super::syntax::list::{Unlisted, split_list};
use super::syntax::number::Decimal;
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::text::{counted, quote, quote_all, tidy};
use crate::{Error, Options, limits};

/// A time that a schedule file may give, in ticks. It is small, as there are two for each node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Stated(u64);

impl Stated {
    const NOTHING: Self = Self(u64::MAX);
    /// A time that no schedule has, such as one between two ticks.
    const IMPOSSIBLE: Self = Self(u64::MAX - 1);

    fn new(time: Option<Decimal>, problem: &Problem) -> Self {
        let ticks = |time: Decimal| u64::try_from(time.scaled(problem.scale().decimals())?).ok();
        time.map_or(Self::NOTHING, |time| ticks(time).map_or(Self::IMPOSSIBLE, Self))
    }

    fn differs_from(self, time: Time) -> bool {
        self != Self::NOTHING && self.0 != time.ticks()
    }
}

/// A node as a schedule file lists it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Listed {
    node: NodeId,
    machine: MachineId,
    line: u32,
    start: Stated,
    finish: Stated,
}

/// What a schedule file says. It lists every node of its problem once, on a machine that the node
/// can use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orders {
    listed: Vec<Listed>,
    makespan: Stated,
}

impl Orders {
    /// The nodes, in an order that keeps each machine's: what [`heller::check`] takes.
    pub fn sequence(&self) -> Vec<NodeId> {
        self.listed.iter().map(|listed| listed.node).collect()
    }

    /// The same with the machine that each is on: what [`heller::check_assigned`] takes.
    pub fn assignments(&self) -> Vec<(NodeId, MachineId)> {
        self.listed.iter().map(|listed| (listed.node, listed.machine)).collect()
    }

    /// The table in which each node starts as soon as these orders allow.
    pub fn check(&self, problem: &Problem) -> std::result::Result<Table, Infeasible> {
        heller::check_assigned(problem, &self.assignments())
    }

    /// The nodes whose start or finish in the file is not the one in `table`, in input order.
    pub fn mistimed(&self, problem: &Problem, table: &Table) -> Vec<NodeId> {
        let mut is_mistimed = vec![false; problem.nodes().len()];
        for Listed { node, start, finish, .. } in &self.listed {
            let row = table.row(*node);
            is_mistimed[node.index()] = start.differs_from(row.q6) || finish.differs_from(row.q7);
        }
        problem.ids().filter(|node| is_mistimed[node.index()]).collect()
    }

    /// Whether the file gives a schedule time that is not the one of `table`.
    pub fn misstates_makespan(&self, _: &Problem, table: &Table) -> bool {
        self.makespan.differs_from(table.makespan())
    }

    fn new(listed: Vec<Listed>, problem: &Problem) -> Result<Self> {
        let mut lines = vec![None; problem.nodes().len()];
        for Listed { node, line, .. } in &listed {
            if let Some(first) = lines[node.index()].replace(*line) {
                let name = quote(&problem.node(*node).name);
                refuse!(
                    *line as usize,
                    "the node {name} is repeated from line {first}; list every node once"
                );
            }
        }
        let missing = problem.ids().filter(|node| lines[node.index()].is_none());
        match missing.clone().count() {
            0 => Ok(Self { listed, makespan: Stated::NOTHING }),
            count => Err(fault!(
                "the schedule is missing {}: {}; list every node once",
                counted(count, "node"),
                quote_all(&mut missing.map(|node| problem.node(node).name.as_str()))
            )),
        }
    }
}

/// Reads a schedule of `problem`: a line for each machine that lists its nodes or jobs in order, or
/// a table or JSON such as [`Schedule`](crate::Schedule) writes. Of several results, it takes the
/// best. Of the `options`, only the encoding and the decimal mark apply.
pub fn read_schedule(
    bytes: &[u8],
    name: &str,
    problem: &Problem,
    options: &Options,
) -> std::result::Result<Orders, Error> {
    read_schedule_from(&mut { bytes }, name, problem, options)
}

/// As [`read_schedule`]. A table or JSON with a record for each node is read a piece at a time, so
/// in UTF-8 it may be of any size.
pub fn read_schedule_from(
    input: &mut dyn Read,
    name: &str,
    problem: &Problem,
    options: &Options,
) -> std::result::Result<Orders, Error> {
    let mut source = Source::file(name, options);
    let (encoding, decimal) = (options.encoding.clone(), options.decimal);
    let options = Options { encoding, decimal, ..Options::default() };
    let orders =
        read_pieces(&mut BufReader::new(input), &Nodes::new(problem), &options, &mut source);
    orders.map_err(|fault| source.error(fault))
}

fn unreadable(error: io::Error) -> Fault {
    fault!(Undecodable: "the file cannot be read ({error})")
}

/// Adds about so many bytes, and the rest of their last line if it is short. Gives whether there are more.
fn read_piece(input: &mut dyn BufRead, bytes: &mut Vec<u8>, size: usize) -> Result<bool> {
    input.take(size as u64).read_to_end(bytes).map_err(unreadable)?;
    input.take(size as u64).read_until(b'\n', bytes).map_err(unreadable)?;
    Ok(!input.fill_buf().map_err(unreadable)?.is_empty())
}

fn read_pieces(
    input: &mut dyn BufRead,
    nodes: &Nodes<'_>,
    options: &Options,
    source: &mut Source,
) -> Result<Orders> {
    const PIECE: usize = 4 << 20;
    let mut bytes = Vec::new();
    let has_more = read_piece(input, &mut bytes, PIECE)?;
    let start = bytes.utf8_chunks().next().filter(|chunk| chunk.valid().len() + 4 > bytes.len());
    if let Some(start) =
        start.map(|chunk| chunk.valid()).filter(|_| has_more && options.encoding.is_none())
    {
        if start.trim_start().starts_with('{')
            && ["\"nodes\"", "\"results\""].iter().any(|key| start.contains(key))
        {
            let orders = json::read(&mut bytes.chain(input), nodes, source)?;
            return orders
                .ok_or_else(|| fault!("the JSON has no list of `nodes`; give that of a schedule"));
        }
        if let Some(table) =
            rows::Table::find(start).filter(|_| start.ends_with('\n') && !is_json(start))
        {
            let mut more = || {
                let mut piece = Vec::new();
                read_piece(input, &mut piece, PIECE)?;
                let text = String::from_utf8(piece).map_err(
                    |_| fault!(Undecodable: "the file is not all UTF-8; save it as that"),
                )?;
                Ok(Some(text).filter(|text| !text.is_empty()))
            };
            return table.read(&mut more, nodes, options.decimal);
        }
    }

    let room = (limits::FILE_SIZE + 1).saturating_sub(bytes.len());
    input.take(room as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    let contents = Contents::of(&bytes, options, source)?;
    let text: &str = match &contents {
        Contents::Text(text) => text,
        Contents::Sheets(sheets) => {
            let sheet = sheets.iter().find(|sheet| !sheet.is_hidden).unwrap_or(&sheets[0]);
            sheet.check(source)?;
            &sheet.text
        }
    };
    if is_json(text) {
        return read_json(text, nodes, source);
    }
    let is_printed = |line: &str| {
        line.starts_with("Schedule time: ")
            || line.contains(" on each machine (") && line.ends_with("idle)")
    };
    if text.lines().any(is_printed) {
        refuse!(UnknownLayout: "this is a schedule printed for people; give its CSV or JSON");
    }
    match rows::Table::find(text) {
        Some(table) => table.read(&mut || Ok(None), nodes, options.decimal),
        None => lists::read_text(text, nodes),
    }
}

fn read_json(text: &str, nodes: &Nodes<'_>, source: &Source) -> Result<Orders> {
    let (document, mut root) = Document::parse(text)?;
    if (root.is_object() || root.first().is_some_and(|first| first.is_object()))
        && let Some(orders) = json::read(&mut text.as_bytes(), nodes, source)?
    {
        return Ok(orders);
    }
    if root.is_object() {
        root = document.object(root)?.get("job_sequences").unwrap_or(root);
    }
    lists::read_json(&document, root, nodes)
}

/// Reads node names separated by commas or spaces. `name` is what messages call the text.
pub fn read_order(
    text: &str,
    name: &str,
    problem: &Problem,
) -> std::result::Result<Vec<NodeId>, Error> {
    let (nodes, text) = (Nodes::new(problem), tidy(text));
    let found = split_list(&text, nodes.most_words(), &|name| Some(nodes.find(name)?.index()));
    let found = found.map_err(|unlisted| {
        Source::file(name, &Options::default()).error(Fault::new(match unlisted {
            Unlisted::Unknown(name) => nodes.unknown(name),
            other => other.to_string(),
        }))
    })?;
    Ok(found.into_iter().map(NodeId::new).collect())
}
