//! Schedules in: an order on each machine, and perhaps the times that their author worked out.

mod lists;
mod names;
mod rows;

use heller::{NodeId, Problem, Table, Time};

use self::names::Nodes;
use super::Contents;
use super::json::value::{Document, Json};
use super::links::{Unlisted, split_list};
use super::number::Decimal;
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{counted, quote, quote_all, tidy};
use crate::{Error, Options};

/// A node as a schedule file lists it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Listed {
    node: NodeId,
    line: u32,
    start: Option<Decimal>,
    finish: Option<Decimal>,
}

/// What a schedule file says. It lists every node of its problem once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orders {
    listed: Vec<Listed>,
    makespan: Option<Decimal>,
}

impl Orders {
    /// The nodes, in an order that keeps each machine's: what [`heller::check`] takes.
    pub fn sequence(&self) -> Vec<NodeId> {
        self.listed.iter().map(|listed| listed.node).collect()
    }

    /// The nodes whose start or finish in the file is not the one in `table`, in input order.
    pub fn mistimed(&self, problem: &Problem, table: &Table) -> Vec<NodeId> {
        let is_mistimed = |listed: &&Listed| {
            let row = table.row(listed.node);
            differs(problem, listed.start, row.q6) || differs(problem, listed.finish, row.q7)
        };
        let mut nodes: Vec<_> =
            self.listed.iter().filter(is_mistimed).map(|listed| listed.node).collect();
        nodes.sort_unstable();
        nodes
    }

    /// Whether the file gives a schedule time that is not the one of `table`.
    pub fn misstates_makespan(&self, problem: &Problem, table: &Table) -> bool {
        differs(problem, self.makespan, table.makespan())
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
            0 => Ok(Self { listed, makespan: None }),
            count => Err(Fault::new(format!(
                "the schedule is missing {}: {}; list every node once",
                counted(count, "node"),
                quote_all(missing.map(|node| problem.node(node).name.as_str()))
            ))),
        }
    }
}

fn differs(problem: &Problem, stated: Option<Decimal>, time: Time) -> bool {
    stated.is_some_and(|stated| {
        stated.scaled(problem.scale().decimals()) != i64::try_from(time.ticks()).ok()
    })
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
    let mut source = Source::file(name);
    let options = Options {
        encoding: options.encoding.clone(),
        decimal: options.decimal,
        ..Options::default()
    };
    let contents = Contents::of(bytes, &options, &source)?;
    source.line = contents.line_name();
    let text: &str = match &contents {
        Contents::Text(text) => text,
        Contents::Sheets(sheets) => &sheets[0].text,
    };
    let nodes = Nodes::new(problem);
    let orders = if super::json::is_json(text) {
        read_json(text, &nodes, &source)
    } else {
        rows::read_text(text, &nodes, options.decimal)
            .unwrap_or_else(|| lists::read_text(text, &nodes))
    };
    orders.map_err(|fault| source.error(fault))
}

fn read_json(text: &str, nodes: &Nodes<'_>, source: &Source) -> Result<Orders> {
    let (document, mut root) = Document::parse(text)?;
    if root.is_object()
        && let Some(results) = document.object(root)?.get("results")
    {
        root = best_result(&document, results, source)?;
    }
    if root.is_list() {
        return match root.first() {
            Some(first) if first.is_object() => rows::read_json(&document, root, nodes),
            _ => lists::read_json(&document, root, nodes),
        };
    }
    let mut object = document.object(root)?;
    if let Some(best) = object.get("best").filter(|best| best.is_object()) {
        object = document.object(best)?;
    }
    let Some(records) = object.get("nodes") else {
        return lists::read_json(&document, object.get("job_sequences").unwrap_or(root), nodes);
    };
    let makespan = object.get("makespan").and_then(|time| Decimal::parse_plain(&time.text()));
    Ok(Orders { makespan, ..rows::read_json(&document, records, nodes)? })
}

/// The first schedule of least time among the results of `sample`.
fn best_result<'a>(
    document: &Document<'a>,
    results: Json<'a>,
    source: &Source,
) -> Result<Json<'a>> {
    let mut best: Option<(Decimal, Json<'a>, Option<Json<'a>>)> = None;
    for result in results.items() {
        let result = document.object(result)?;
        let Some(schedule) = result.get("best") else { continue };
        let time = document
            .object(schedule)?
            .get("makespan")
            .and_then(|time| Decimal::parse_plain(&time.text()))
            .unwrap_or_default();
        if best.is_none_or(|(least, ..)| time.compare(least).is_lt()) {
            best = Some((time, schedule, result.get("bias")));
        }
    }
    let Some((_, schedule, bias)) = best else {
        refuse!(
            document.line(results),
            "no result has a `best` schedule; give the JSON of `schedule`, `sample` or `merge`"
        );
    };
    if let Some(bias) = bias.filter(|_| results.items().nth(1).is_some()) {
        source.note(Fault::new(format!(
            "taking the best of its schedules, that of bias {}",
            bias.quoted()
        )));
    }
    Ok(schedule)
}

/// Reads node names separated by commas or spaces. `name` is what messages call the text.
pub fn read_order(
    text: &str,
    name: &str,
    problem: &Problem,
) -> std::result::Result<Vec<NodeId>, Error> {
    let (nodes, text) = (Nodes::new(problem), tidy(text));
    split_list(&text, nodes.most_words, |name| nodes.find(name)).map_err(|unlisted| {
        Source::file(name).error(Fault::new(match unlisted {
            Unlisted::Unknown(name) => nodes.unknown(name),
            other => other.to_string(),
        }))
    })
}
