//! Problems in JSON: a list of operations as ScheduleOpt and this crate write them, job-shop-lib's
//! matrices, or a list of pairs for each job as in OR-Tools' examples.

pub(super) mod value;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use heller::{Problem, ProblemError};

use self::value::{Document, Json, Object};
use super::draft::{Draft, Style};
use super::table::{TableReader, header_of};
use super::{Entry, gather};
use crate::error::{Fault, Result, Source, refuse};
use crate::text::{counted, is_space, quote};
use crate::{Column, Options, limits};

/// The keys under which the operations are listed.
const LISTS: [&str; 5] = ["data", "operations", "nodes", "tasks", "jobs"];

/// Whether the text begins like JSON, and not like a title in brackets.
pub(super) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|&c| !is_space(c));
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}' | '\'') | None) | (Some('['), Some('{' | '[' | ']') | None)
    )
}

fn operations<'a>(object: &Object<'a>) -> Option<Json<'a>> {
    LISTS.into_iter().filter_map(|key| object.get(key)).find(|list| list.is_list())
}

pub(super) fn find<'a>(text: &'a str, options: &'a Options) -> Result<Vec<Entry<'a>>> {
    let (document, root) = Document::parse(text)?;
    let as_instance = |value: Json<'a>| {
        let object = value.is_object().then(|| document.object(value))?.ok()?;
        (object.get("duration_matrix").is_some() || operations(&object).is_some()).then_some(object)
    };
    let entry = |key: Option<&str>, value: Json<'a>| {
        let own =
            as_instance(value).and_then(|object| object.get("name").or(object.get("instance")));
        let document = document.clone();
        Entry::new(move |source| Reader { document, options, source }.read(value))
            .named(key.or(own.map(Json::text).as_deref()))
    };
    // A job with a list of its operations is not an instance, for its operations name no job.
    let is_instance = |value| {
        as_instance(value).is_some_and(|object| {
            let names_job =
                |first| document.object(first).is_ok_and(|first| first.get("job").is_some());
            let first = operations(&object).and_then(Json::first).filter(|first| first.is_object());
            first.is_none_or(names_job) || object.get("precedences").is_some()
        })
    };
    if root.first().is_some_and(is_instance) {
        return gather(root.items().map(|value| entry(None, value)));
    }
    if root.is_object() && as_instance(root).is_none() {
        let members = document.object(root)?.0;
        if members.iter().any(|&(_, value)| is_instance(value)) {
            let instances = members.iter().filter(|&&(_, value)| is_instance(value));
            return gather(instances.map(|(key, value)| entry(Some(key), *value)));
        }
    }
    Ok(vec![entry(None, root)])
}

struct Reader<'a, 's> {
    document: Document<'a>,
    options: &'a Options,
    source: &'s Source,
}

impl<'a> Reader<'a, '_> {
    fn read(&self, root: Json<'a>) -> Result<Draft> {
        if root.is_list() {
            return self.read_list(root);
        }
        let object = self.document.object(root)?;
        if let Some(times) = object.get("duration_matrix") {
            return self.read_matrices(&object, times);
        }
        let Some(list) = operations(&object) else {
            refuse!(
                self.document.line(root),
                "{} lists no operations; give `nodes`, a list of objects with `job`, `machine` \
                 and `time`",
                root.quoted()
            );
        };
        for (key, value) in &object.0 {
            let known = ["precedences", "machines"].contains(&key.as_str()) || value.is(list);
            if !known && value.first().is_some() {
                self.source.warn(Fault::at(
                    self.document.line(*value),
                    format!("the list {} is ignored", quote(key)),
                ));
            }
        }
        let draft = match object.get("precedences") {
            Some(precedences) => self.read_network(list, precedences)?,
            None => self.read_list(list)?,
        };
        if let Some(declared) = object.get("jobs")
            && let Ok(count) = declared.text().parse::<u64>()
        {
            let found =
                draft.rows().map(|row| draft.cell(Column::Job, row)).collect::<HashSet<_>>().len();
            if found as u64 != count {
                let comparison = if (found as u64) < count { "fewer" } else { "more" };
                refuse!(
                    self.document.line(declared),
                    "there are {comparison} jobs than declared: `jobs` is {count}, but the \
                     operations name {found}; correct the number"
                );
            }
        }
        Ok(draft)
    }

    fn read_list(&self, list: Json<'a>) -> Result<Draft> {
        match list.first() {
            None => Err(Fault::at(self.document.line(list), ProblemError::Empty)),
            Some(first) if first.is_list() => self.read_pairs(list),
            Some(_) => self.read_records(list),
        }
    }

    /// The problem table, with an object for each row.
    fn read_records(&self, list: Json<'a>) -> Result<Draft> {
        let (mut keys, mut positions) = (Vec::new(), HashMap::new());
        for record in list.items() {
            for (key, _) in self.document.object(record)?.0 {
                if !positions.contains_key(&key) {
                    positions.insert(key.clone(), keys.len());
                    keys.push(key);
                }
            }
            if keys.len() > limits::COLUMNS {
                refuse!(
                    self.document.line(record),
                    "the objects have more than the limit of {} keys; remove some",
                    limits::COLUMNS
                );
            }
        }
        let header = header_of(&keys, self.options);
        let [machine, next, after] =
            [Column::Machine, Column::Next, Column::After].map(|column| header.position(column));
        let mut table = TableReader::new(
            header,
            self.document.line(list),
            Style::Typed,
            self.options,
            self.source,
        )?;
        let mut cells = vec![Cow::Borrowed(""); keys.len()];
        for record in list.items() {
            let (line, members) = (self.document.line(record), self.document.object(record)?.0);
            for (key, value) in &members {
                let position = positions[key];
                cells[position] = match Some(position) {
                    at if at == machine => self.machine(*value)?,
                    at if value.is_list() && (at == next || at == after) => joined(*value).into(),
                    _ => value.text(),
                };
            }
            table.push(line, &cells)?;
            members.iter().for_each(|(key, _)| cells[positions[key]] = "".into());
        }
        table.finish()
    }

    /// A machine, which may be in a list of one.
    fn machine(&self, value: Json<'a>) -> Result<Cow<'a, str>> {
        if value.items().nth(1).is_some() {
            return Err(Fault::choice_of_machines(self.document.line(value), value.quoted()));
        }
        Ok(if value.is_list() {
            value.first().map(Json::text).unwrap_or_default()
        } else {
            value.text()
        })
    }

    /// A list for each job, of `[machine, time]`.
    fn read_pairs(&self, jobs: Json<'a>) -> Result<Draft> {
        let mut draft = Draft::of_chains(Style::Typed, &[]);
        for (job, steps) in jobs.items().enumerate() {
            if steps.first().is_none() {
                refuse!(
                    self.document.line(steps),
                    "the job {} has no operations; list them as [machine, time]",
                    steps.quoted()
                );
            }
            for step in steps.items() {
                let (line, mut parts) = (self.document.line(step), step.items());
                match (parts.next(), parts.next(), parts.next()) {
                    (Some(first), Some(_), _) if first.is_list() => {
                        return Err(Fault::choice_of_machines(line, step.quoted()));
                    }
                    (Some(machine), Some(time), None) => {
                        draft.push(line, [&job.to_string(), &*machine.text(), &*time.text()])?
                    }
                    _ => refuse!(
                        line,
                        "{} is not an operation; write [machine, time]",
                        step.quoted()
                    ),
                }
            }
        }
        Ok(draft)
    }

    /// job-shop-lib's matrices, each with a row for each job.
    fn read_matrices(&self, object: &Object<'a>, times: Json<'a>) -> Result<Draft> {
        let Some(machines) = object.get("machines_matrix") else {
            refuse!(
                self.document.line(times),
                "`duration_matrix` has no `machines_matrix` beside it; add one"
            );
        };
        if let Some(deadlines) = object.get("deadlines_matrix")
            && deadlines.items().flat_map(Json::items).any(|deadline| !deadline.text().is_empty())
        {
            self.source.warn(Fault::at(
                self.document.line(deadlines),
                "`deadlines_matrix` is ignored, as the model has no hard deadlines",
            ));
        }
        let optional =
            [(Column::Release, "release_dates_matrix"), (Column::Due, "due_dates_matrix")];
        let optional = optional
            .into_iter()
            .filter_map(|(column, key)| Some((column, (key, object.get(key)?))));
        let (columns, extra): (Vec<_>, Vec<_>) = optional.unzip();
        let shape = |matrix: Json<'a>| matrix.items().map(|row| row.items().count());
        for &(key, matrix) in [("machines_matrix", machines)].iter().chain(&extra) {
            if !shape(matrix).eq(shape(times)) {
                let job = shape(matrix).zip(shape(times)).take_while(|(a, b)| a == b).count();
                refuse!(
                    self.document.line(matrix.items().nth(job).unwrap_or(matrix)),
                    "`{key}` and `duration_matrix` differ in shape after {}; \
                     give both a value for each operation",
                    counted(job, "job")
                );
            }
        }

        let mut draft = Draft::of_chains(Style::Typed, &columns);
        let values = |matrix: Json<'a>| matrix.items().flat_map(Json::items);
        let mut machines = values(machines);
        let mut extra: Vec<_> = extra.into_iter().map(|(_, matrix)| values(matrix)).collect();
        for (job, row) in times.items().enumerate() {
            if row.first().is_none() {
                refuse!(
                    self.document.line(row),
                    "the job {} has no operations; give a list of its times",
                    row.quoted()
                );
            }
            for (time, machine) in row.items().zip(&mut machines) {
                let mut cells = vec![job.to_string().into(), self.machine(machine)?, time.text()];
                cells.extend(extra.iter_mut().filter_map(Iterator::next).map(Json::text));
                draft.push(self.document.line(time), cells.iter().map(AsRef::as_ref))?;
            }
        }
        Ok(draft)
    }

    /// ScheduleOpt's general layout: numbered operations, and `precedences` that give the jobs.
    fn read_network(&self, operations: Json<'a>, precedences: Json<'a>) -> Result<Draft> {
        let need = |record: Json<'a>, object: &Object<'a>, key: &str| match object.get(key) {
            Some(value) => Ok(value),
            None => refuse!(
                self.document.line(record),
                "{} is missing {}; add it",
                record.quoted(),
                quote(key)
            ),
        };
        // Each operation's job, and the operations that it waits for.
        let mut links: HashMap<Cow<'a, str>, (Option<Json<'a>>, String)> = HashMap::new();
        for record in operations.items() {
            let object = self.document.object(record)?;
            let name = need(record, &object, "operation")?.text();
            if links.len() == Problem::MAX_NODES {
                return Err(Fault::at(self.document.line(record), ProblemError::TooManyNodes));
            }
            if links.insert(name.clone(), (object.get("job"), String::new())).is_some() {
                return Err(Fault::choice_of_machines(
                    self.document.line(record),
                    format!("operation {}", quote(&name)),
                ));
            }
        }
        for record in precedences.items() {
            let object = self.document.object(record)?;
            let [before, after] =
                [need(record, &object, "before")?.text(), need(record, &object, "after")?.text()];
            for (name, awaited) in [(&before, ""), (&after, &*before)] {
                let Some((job, waits_for)) = links.get_mut(name) else {
                    refuse!(
                        self.document.line(record),
                        "{} names the unknown operation {}; list it in `operations`",
                        record.quoted(),
                        quote(name)
                    );
                };
                *job = job.or(object.get("job"));
                waits_for.extend([awaited, " "]);
            }
        }

        let mut draft = Draft::of_chains(Style::Typed, &[Column::Node, Column::After]);
        for record in operations.items() {
            let object = self.document.object(record)?;
            let name = need(record, &object, "operation")?.text();
            let (job, waits_for) = &links[&name];
            let job = job.map_or_else(|| format!("operation {name}").into(), Json::text);
            let (machine, time) = (
                self.machine(need(record, &object, "machine")?)?,
                need(record, &object, "duration")?.text(),
            );
            draft
                .push(self.document.line(record), [&*job, &*machine, &*time, &*name, waits_for])?;
        }
        Ok(draft)
    }
}

/// A list of names, as a table's cell would hold it.
pub(super) fn joined(list: Json<'_>) -> String {
    list.items().fold(String::new(), |cell, name| {
        if cell.is_empty() { name.text().into() } else { cell + "," + &name.text() }
    })
}
