//! A list for each machine, of its nodes or its jobs in order.

use std::collections::HashMap;

use heller::{JobId, MachineId, NodeId, Problem};

use super::names::{Nodes, Roster, number};
use super::{Listed, Orders, Stated};
use crate::error::{Fault, Result, refuse};
use crate::limits;
use crate::read::syntax::json::{Document, Json};
use crate::read::syntax::list::{Unlisted, split_list};
use crate::text::{Lines, counted, digit_runs, quote, tidy, unguard};

struct List<'a> {
    line: usize,
    machine: Option<&'a str>,
    items: &'a str,
}

fn too_many(line: usize) -> Fault {
    Fault::at(
        line,
        "the schedule lists more than the problem's nodes; check that it is of this problem",
    )
}

pub(super) fn read_text(text: &str, nodes: &Nodes<'_>) -> Result<Orders> {
    let problem = nodes.problem;
    let is_in_names = |mark: &&str| {
        let mut machines = (0..problem.machine_count()).map(MachineId::new);
        let is_in = |node: &heller::Node| {
            node.name.contains(mark) || problem.job_name(node.job).contains(mark)
        };
        problem.nodes().iter().any(is_in)
            || machines.any(|machine| problem.machine_name(machine).contains(mark))
    };
    let marks: Vec<_> = ["->", "=>", "→", ">", "[", "]", "(", ")", "\""]
        .into_iter()
        .filter(|mark| text.contains(mark) && !is_in_names(mark))
        .collect();
    let has_comments = !is_in_names(&"#");

    let mut lines = Vec::new();
    for (number, line) in Lines::new(text) {
        // A default name holds a machine's and a job's, and a sheet may pad its rows.
        if line.len() > limits::COLUMNS + 3 * limits::NAME_LENGTH * problem.nodes().len() {
            return Err(too_many(number));
        }
        let line = line.split('#').next().filter(|_| has_comments).unwrap_or(line);
        let line = tidy(&marks.iter().fold(line.to_owned(), |line, mark| line.replace(mark, " ")))
            .into_owned();
        if !line.trim_matches([',', ';', ' ']).is_empty() && !line.starts_with("# ") {
            if lines.len() > problem.nodes().len() + problem.machine_count() {
                return Err(too_many(number));
            }
            lines.push((number, line));
        }
    }

    // The machine comes before a colon, or is left out, or is the first word.
    let split_at = |separators: &[char]| -> Vec<_> {
        let lists = lines.iter().map(|(line, text)| match text.split_once(separators) {
            Some((machine, items)) => List { line: *line, machine: Some(machine.trim()), items },
            None => List { line: *line, machine: None, items: text },
        });
        lists.collect()
    };
    let mut layouts = vec![split_at(&[]), split_at(&[',', ';']), split_at(&[' '])];
    if text.contains(':') {
        layouts.insert(0, split_at(&[':']));
    }
    read_any(&layouts, nodes)
}

/// A list of lists, or an object with a list for each machine.
pub(super) fn read_json<'a>(
    document: &Document<'a>,
    root: Json<'a>,
    nodes: &Nodes<'_>,
) -> Result<Orders> {
    let members: Vec<(Option<_>, Json<'a>)> = match root.is_object() {
        true => document.object(root)?.0.into_iter().map(|(key, list)| (Some(key), list)).collect(),
        false => root
            .items()
            .take(nodes.problem.nodes().len() + nodes.problem.machine_count())
            .map(|list| (None, list))
            .collect(),
    };
    if let Some((_, other)) = members.iter().find(|(_, list)| !list.is_list()) {
        refuse!(
            document.line(*other),
            "{} is not a machine's order; give a list for each machine, or the JSON of `schedule` \
             or `sample`",
            other.quoted()
        );
    }
    let items: Vec<_> = members.iter().map(|&(_, list)| list.joined(",")).collect();
    let lists = members.iter().zip(&items).map(|((machine, list), items)| List {
        line: document.line(*list),
        machine: machine.as_deref(),
        items,
    });
    read_any(&[lists.collect()], nodes)
}

/// Takes the first reading that lists every node once. If none does, the one that got furthest is
/// the one that was meant.
fn read_any(layouts: &[Vec<List<'_>>], nodes: &Nodes<'_>) -> Result<Orders> {
    let mut furthest: Option<(usize, Fault)> = None;
    for lists in layouts {
        let mut labels = lists.iter().filter_map(|list| number(list.machine?));
        let machines = Roster::of_machines(nodes.problem).counted_as(&mut labels);
        for read in [Reading::nodes, Reading::jobs] {
            let mut reading =
                Reading { nodes, machines: &machines, listed: Vec::new(), understood: 0 };
            let outcome = read(&mut reading, lists);
            match outcome.and_then(|()| Orders::new(reading.listed, nodes.problem)) {
                Ok(orders) => return Ok(orders),
                Err(fault)
                    if furthest.as_ref().is_none_or(|(most, _)| reading.understood > *most) =>
                {
                    furthest = Some((reading.understood, fault))
                }
                Err(_) => {}
            }
        }
    }
    Err(furthest.expect("there is always a layout to try").1)
}

/// One way of reading the lists.
struct Reading<'r, 'a> {
    nodes: &'r Nodes<'a>,
    machines: &'r Roster<'a>,
    listed: Vec<Listed>,
    /// How many words have made sense.
    understood: usize,
}

impl<'a> Reading<'_, 'a> {
    fn problem(&self) -> &'a Problem {
        self.nodes.problem
    }

    fn machine(&mut self, list: &List<'_>) -> Result<Option<MachineId>> {
        let Some(name) = list.machine else { return Ok(None) };
        let Some(index) = self.machines.find(name) else {
            let example = quote(self.problem().machine_name(MachineId::new(0)));
            refuse!(
                list.line,
                "the machine {} is unknown; begin each line with one, such as {example}, and a \
                 colon",
                quote(name)
            );
        };
        self.understood += 1;
        Ok(Some(MachineId::new(index)))
    }

    fn split(
        &mut self,
        list: &List<'_>,
        most_words: usize,
        find: &dyn Fn(&str) -> Option<usize>,
        unknown: &dyn Fn(&str) -> String,
    ) -> Result<Vec<usize>> {
        let found = split_list(list.items, most_words, &|name| find(unguard(name))).map_err(
            |unlisted| match unlisted {
                Unlisted::Unknown(name) => {
                    let before = &list.items[..name.as_ptr().addr() - list.items.as_ptr().addr()];
                    self.understood +=
                        before.split([' ', ',', ';']).filter(|word| !word.is_empty()).count();
                    Fault::at(
                        list.line,
                        unknown(name.split(' ').next().filter(|_| most_words <= 2).unwrap_or(name)),
                    )
                }
                other => Fault::at(list.line, other.to_string()),
            },
        )?;
        self.understood += found.len();
        if self.listed.len() > self.problem().nodes().len() {
            Err(too_many(list.line))
        } else {
            Ok(found)
        }
    }

    fn push(&mut self, node: NodeId, machine: MachineId, list: &List<'_>) {
        let (line, start, finish) = (list.line as u32, Stated::NOTHING, Stated::NOTHING);
        self.listed.push(Listed { node, machine, line, start, finish });
    }

    /// The machine of a list that names none, if there is a list for each in turn.
    fn implied(&self, lists: &[List<'_>]) -> Vec<Option<MachineId>> {
        let in_order = self.machines.in_order();
        let machine = |place| in_order.get(place).filter(|_| in_order.len() == lists.len());
        (0..lists.len()).map(|place| machine(place).map(|&index| MachineId::new(index))).collect()
    }

    fn nodes(&mut self, lists: &[List<'_>]) -> Result<()> {
        let (nodes, most_words) = (self.nodes, self.nodes.most_words());
        for (list, implied) in lists.iter().zip(self.implied(lists)) {
            let named = self.machine(list)?;
            let find = |name: &str| Some(nodes.find(name)?.index());
            for node in self.split(list, most_words, &find, &|name| nodes.unknown(name))? {
                let node = NodeId::new(node);
                let on = |machine| {
                    nodes.usable(node, Some(machine), nodes.problem.machine_name(machine))
                };
                let machine = match (named, implied) {
                    (Some(machine), _) => on(machine),
                    (_, Some(machine)) if nodes.problem.is_flexible() => on(machine),
                    _ => nodes.only_machine(node),
                };
                self.push(node, machine.map_err(|reason| Fault::at(list.line, reason))?, list);
            }
        }
        Ok(())
    }

    fn jobs(&mut self, lists: &[List<'_>]) -> Result<()> {
        let problem = self.problem();
        let mut used = lists
            .iter()
            .flat_map(|list| digit_runs(list.items))
            .map(|(_, digits)| digits.parse().unwrap_or(0u32).into());
        let jobs = Roster::of_jobs(problem).counted_as(&mut used);
        let most_words = jobs.most_words();
        let unknown = |name: &str| {
            format!(
                "the job {} is unknown; list jobs or nodes of this problem, such as {}",
                quote(name),
                quote(problem.job_name(JobId::new(0)))
            )
        };
        let mut visits = HashMap::new();
        for (list, implied) in lists.iter().zip(self.implied(lists)) {
            let named = self.machine(list)?;
            let listed = self.split(list, most_words, &|name| jobs.find(name), &unknown)?;
            let Some(machine) = named.or(implied) else {
                refuse!(
                    list.line,
                    "nothing says which machine {} is for, with {} for {}; \
                     begin each line with its machine and a colon",
                    quote(list.items),
                    counted(lists.len(), "line"),
                    counted(problem.machine_count(), "machine")
                );
            };
            for job in listed.into_iter().map(JobId::new) {
                let visit =
                    visits.entry((job, machine)).and_modify(|visit| *visit += 1).or_insert(0u32);
                let node = self
                    .nodes
                    .visit(job, machine, *visit as usize)
                    .map_err(|reason| Fault::at(list.line, reason))?;
                self.push(node, machine, list);
            }
        }
        Ok(())
    }
}
