//! Problems in JSON: a list of operations as ScheduleOpt and this crate write them, jobs that hold
//! their operations, job-shop-lib's matrices, or a list of pairs for each job.

mod lists;
mod records;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use heller::{Problem, ProblemError};

use super::{Fit, Layout, Part};
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::json::{Document, Json, Object, is_json};
use crate::text::quote;
use crate::{Column, InputFormat, Options};

pub(super) const LAYOUT: Layout = Layout {
    format: Some(InputFormat::Json),
    name: "JSON",
    fit: |part| if is_json(part.text()) { Fit::Certain } else { Fit::No },
    read: |part, source| {
        let (document, root) =
            part.json.clone().map_or_else(|| Document::parse(part.text()), Ok)?;
        Reader { document, options: part.options, source }.read(root)
    },
};

const TYPED: Style<'static> = Style::Typed { as_text: None };

/// The keys under which the operations, or the jobs, are listed.
const LISTS: [&str; 5] = ["data", "operations", "nodes", "tasks", "jobs"];
/// The keys of a matrix of times, and of one of machines.
const TIMES: [&str; 4] = ["duration_matrix", "durations", "times", "processing_times"];
const MACHINES: [&str; 3] = ["machines_matrix", "machine_order", "machines"];

fn operations<'a>(object: &Object<'a>) -> Option<Json<'a>> {
    let listed = LISTS.into_iter().filter_map(|key| object.get(key)).find(|list| list.is_list());
    listed.or(object.get("jobs").filter(|jobs| jobs.is_object()))
}

fn matrix_of_times<'a>(object: &Object<'a>) -> Option<Json<'a>> {
    let is_matrix = |matrix: &Json<'_>| matrix.first().is_some_and(Json::is_list);
    object.get(TIMES[0]).or(TIMES.into_iter().filter_map(|key| object.get(key)).find(is_matrix))
}

/// Gives `found` the name and the part of each instance.
pub(in crate::read) fn instances<'a>(
    whole: &Part<'a>,
    found: &mut dyn FnMut(Option<&str>, Part<'a>) -> Result<()>,
) -> Result<()> {
    let (document, root) = Document::parse(whole.text())?;
    let as_instance = |value: Json<'a>| {
        let object = value.is_object().then(|| document.object(value))?.ok()?;
        (matrix_of_times(&object).is_some() || operations(&object).is_some()).then_some(object)
    };
    let mut add = |key: Option<&str>, value: Json<'a>, object: Option<Object<'a>>| {
        let own = object.and_then(|object| object.get("name").or(object.get("instance")));
        let json = Some((document.clone(), value));
        let (header, grids) = Default::default();
        found(key.or(own.map(Json::text).as_deref()), Part { json, header, grids, ..*whole })
    };
    // A job with a list of its operations is not an instance, for its operations name no job.
    let is_instance = |value| {
        as_instance(value).is_some_and(|object| {
            let has_jobs = |first: Json<'a>| match first.is_object() {
                true => document.object(first).is_ok_and(|first| first.get("job").is_some()),
                false => first.first().is_some_and(Json::is_list),
            };
            operations(&object).and_then(Json::first).is_none_or(has_jobs)
                || ["precedences", "jobs"].into_iter().any(|key| object.get(key).is_some())
        })
    };
    if root.first().is_some_and(is_instance) {
        return root.items().try_for_each(|value| add(None, value, as_instance(value)));
    }
    let object = as_instance(root);
    if root.is_object() && object.is_none() {
        let mut members = document.object(root)?.0;
        members.retain(|&(_, value)| is_instance(value));
        if !members.is_empty() {
            return members.iter().try_for_each(|(key, value)| add(Some(key), *value, None));
        }
    }
    add(None, root, object)
}

struct Reader<'a, 's> {
    document: Document<'a>,
    options: &'a Options,
    source: &'s Source,
}

impl<'a> Reader<'a, '_> {
    fn read(&self, root: Json<'a>) -> Result<Draft<'a>> {
        if root.is_list() {
            return self.read_list(root);
        }
        let object = self.document.object(root)?;
        if let Some(times) = matrix_of_times(&object) {
            self.warn_of_other_lists(
                &object,
                times,
                &[&MACHINES[..], &lists::SIDE_MATRICES].concat(),
            );
            return self.read_named_matrices(&object, times);
        }
        let Some(list) = operations(&object) else {
            let is_job = |job: Json<'_>| {
                job.is_object()
                    || job.first().is_some_and(|step| step.is_object() || step.is_list())
            };
            if !object.0.is_empty() && object.0.iter().all(|&(_, job)| is_job(job)) {
                return self.read_records(root);
            }
            refuse!(
                self.document.line(root),
                "{} lists no operations; give `nodes`, a list of objects with `job`, `machine` \
                 and `time`",
                root.quoted()
            );
        };
        self.warn_of_other_lists(&object, list, &["precedences", "machines"]);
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

    /// Warns of any list but the one that is `read` and the `known`, and of a count of machines.
    fn warn_of_other_lists(&self, object: &Object<'a>, read: Json<'a>, known: &[&str]) {
        let is_counted = |machine: Json<'a>| {
            let is_count = |(key, count): &(Cow<'_, str>, Json<'_>)| {
                ["count", "capacity", "quantity", "copies"].contains(&&**key) && count.text() != "1"
            };
            machine.is_object()
                && self.document.object(machine).is_ok_and(|own| own.0.iter().any(is_count))
        };
        for &(ref key, list) in object.0.iter().filter(|(_, list)| !list.is(read)) {
            if list.first().is_some() && !known.contains(&&**key)
                || key == "machines" && list.items().any(is_counted)
            {
                self.source.warn(fault!(
                    self.document.line(list),
                    "the list {} is ignored",
                    quote(key)
                ));
            }
        }
    }

    fn read_list(&self, list: Json<'a>) -> Result<Draft<'a>> {
        match list.first() {
            None if list.is_list() => {
                Err(Fault::from(ProblemError::Empty).on(self.document.line(list)))
            }
            Some(job) if job.is_list() && !job.first().is_some_and(Json::is_object) => {
                self.read_pairs(list)
            }
            _ => self.read_records(list),
        }
    }

    /// ScheduleOpt's general layout: numbered operations, listed once for each of their machines,
    /// and `precedences` that give the jobs.
    fn read_network(&self, operations: Json<'a>, precedences: Json<'a>) -> Result<Draft<'a>> {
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
            if links.len() > Problem::MAX_NODES {
                return Err(Fault::from(ProblemError::TooManyNodes).on(self.document.line(record)));
            }
            links.entry(name).or_insert((object.get("job"), String::new()));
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

        let mut draft = Draft::of_chains(TYPED, &[Column::Node, Column::After]);
        for record in operations.items() {
            let object = self.document.object(record)?;
            let name = need(record, &object, "operation")?.text();
            let (job, waits_for) = &links[&name];
            let job = job.map_or_else(|| format!("operation {name}").into(), Json::text);
            let (machine, time) = (
                need(record, &object, "machine")?.joined("|"),
                need(record, &object, "duration")?.text(),
            );
            draft.push(self.document.line(record), &[&job, &machine, &time, &name, waits_for])?;
        }
        Ok(draft)
    }
}
