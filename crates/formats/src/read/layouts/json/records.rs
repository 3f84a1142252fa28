//! The problem table as JSON objects: one for each operation, in a list of all of them or within
//! their jobs.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Reader, TYPED};
use crate::error::{Result, refuse};
use crate::read::draft::Draft;
use crate::read::layouts::table::TableReader;
use crate::read::syntax::header::Header;
use crate::read::syntax::json::{Json, Object};
use crate::read::syntax::title::Title;
use crate::{Column, limits};

/// The keys under which a job lists its operations.
const OPERATIONS: [&str; 6] = ["operations", "tasks", "steps", "ops", "route", "routing"];

/// One row of the table.
struct Record<'r, 'a> {
    line: usize,
    /// The name of the job that it is within, unless one of the members gives that.
    job: Option<&'r str>,
    /// Of two with one key, the later counts.
    members: &'r [(Cow<'a, str>, Json<'a>)],
    /// Whether it is another choice of machine for the record before.
    is_further: bool,
}

type Visit<'v, 'a> = &'v mut dyn FnMut(Record<'_, 'a>) -> Result<()>;

fn holds_objects(list: Json<'_>) -> bool {
    list.first().is_some_and(Json::is_object)
}

impl<'a> Reader<'a, '_> {
    /// Reads a list of operations or of jobs, or an object with a member for each job.
    pub(super) fn read_records(&self, list: Json<'a>) -> Result<Draft<'a>> {
        let (mut keys, mut positions) = (Vec::<Cow<'a, str>>::new(), HashMap::new());
        let is_nested = self.for_each_record(list, &mut |Record { line, job, members, .. }| {
            let job = job.map(|_| Cow::from("job"));
            for key in job.iter().chain(members.iter().map(|(key, _)| key)) {
                if !positions.contains_key(key) {
                    positions.insert(key.clone(), keys.len());
                    keys.push(key.clone());
                }
            }
            if keys.len() > limits::COLUMNS {
                let limit = limits::COLUMNS;
                refuse!(TooLarge: line, "the objects have more than the limit of {limit} keys; remove some");
            }
            Ok(())
        })?;
        let mut header = Header::new(&keys, self.options);
        // Within jobs, an `id` that nothing refers to may start afresh in each.
        if is_nested && !header.has(Column::Next) && !header.has(Column::After) {
            header.found.retain(|&(column, at)| column != Column::Node || keys[at] != "id");
        }
        let listing = [Column::Machine, Column::Time].map(|column| header.position(column));
        let line = self.document.line(list);
        let mut table = TableReader::new(&header, line, TYPED, self.options, self.source)?;
        let mut cells = vec![Cow::Borrowed(""); keys.len()];
        self.for_each_record(list, &mut |Record { line, job, members, is_further }| {
            for (key, value) in members {
                let position = positions[key];
                cells[position] = match listing.contains(&Some(position)) {
                    true if value.items().nth(1).is_some() => {
                        format!("[{}]", value.joined("|")).into()
                    }
                    _ => value.joined(","),
                };
            }
            if let Some(job) = job {
                cells[positions["job"]] = job.to_owned().into();
            }
            table.push_choice(line, &cells, is_further)?;
            members.iter().for_each(|(key, _)| cells[positions[key]] = "".into());
            Ok(())
        })?;
        table.finish()
    }

    /// Gives whether the operations are within their jobs.
    fn for_each_record(&self, list: Json<'a>, visit: Visit<'_, 'a>) -> Result<bool> {
        let keyed = if list.is_object() { self.document.object(list)?.0 } else { Vec::new() };
        let keyed = keyed.into_iter().map(|(key, job)| (Some(key), job));
        let mut is_nested = false;
        for (index, (key, item)) in keyed.chain(list.items().map(|item| (None, item))).enumerate() {
            let mut shared =
                if item.is_list() { Object::default() } else { self.document.object(item)? };
            let is_steps = |list: &Json<'_>| {
                list.first().is_some_and(|step| step.is_object() || step.is_list())
            };
            let lists = shared
                .0
                .iter()
                .filter(|(key, list)| list.is_list() && OPERATIONS.contains(&&**key));
            let own = lists.map(|&(_, list)| list).find(is_steps);
            let Some(operations) = own.or(item.is_list().then_some(item)) else {
                self.operation(item, None, shared.0, visit)?;
                continue;
            };
            is_nested = true;
            let name = key.or_else(|| Some(shared.get("id").or(shared.get("name"))?.text()));
            let name = name.unwrap_or_else(|| index.to_string().into());
            shared
                .0
                .retain(|(key, value)| !value.is(operations) && !["id", "name"].contains(&&**key));
            let names_job =
                shared.0.iter().any(|(key, _)| Title::new(key).is_usual_for(Column::Job));
            if operations.first().is_none() {
                refuse!(
                    self.document.line(item),
                    "the job {} has no operations; list them",
                    item.quoted()
                );
            }
            for operation in operations.items() {
                let mut members = shared.0.clone();
                match operation.items().take(3).collect::<Vec<_>>()[..] {
                    [machine, time] => {
                        members.extend([("machine".into(), machine), ("time".into(), time)])
                    }
                    _ => members.extend(self.document.object(operation)?.0),
                }
                self.operation(operation, Some(&*name).filter(|_| !names_job), members, visit)?;
            }
        }
        Ok(is_nested)
    }

    /// Gives an operation's record, or one for each of its choices if it has a list of them.
    fn operation(
        &self,
        operation: Json<'a>,
        job: Option<&str>,
        mut members: Vec<(Cow<'a, str>, Json<'a>)>,
        visit: Visit<'_, 'a>,
    ) -> Result<()> {
        let is_choices = |(key, list): &(Cow<'_, str>, Json<'_>)| {
            let words = ["alternative", "option", "choice", "machine", "mode"];
            holds_objects(*list) && words.iter().any(|word| key.to_lowercase().contains(word))
        };
        let Some(position) = members.iter().position(is_choices) else {
            let line = self.document.line(operation);
            return visit(Record { line, job, members: &members, is_further: false });
        };
        let (choices, shared) = (members.remove(position).1, members.len());
        for (place, choice) in choices.items().enumerate() {
            members.truncate(shared);
            members.extend(self.document.object(choice)?.0);
            let line = self.document.line(choice);
            visit(Record { line, job, members: &members, is_further: place > 0 })?;
        }
        Ok(())
    }
}
