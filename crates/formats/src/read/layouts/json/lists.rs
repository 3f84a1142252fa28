//! JSON's lists of numbers: job-shop-lib's matrices, or pairs for each job as in OR-Tools' examples.

use std::collections::HashSet;

use super::{Reader, TYPED};
use crate::Column;
use crate::error::{Result, fault, refuse};
use crate::read::draft::Draft;
use crate::read::syntax::json::{Json, Object};
use crate::read::syntax::number::whole;
use crate::text::{counted, quote};

/// job-shop-lib's keys for release times, due times and deadlines.
pub(super) const SIDE_MATRICES: [&str; 3] =
    ["release_dates_matrix", "due_dates_matrix", "deadlines_matrix"];

/// Whether some lists could be of machines: none has one twice, and they are numbered with no gaps.
fn are_machines(lists: &mut dyn Iterator<Item = Vec<Json<'_>>>) -> bool {
    let (mut all, mut greatest) = (HashSet::new(), 0);
    for list in lists {
        let mut own = HashSet::new();
        for machine in list.into_iter().map(Json::text) {
            greatest = greatest.max(whole(&machine).unwrap_or(0));
            if !own.insert(machine) {
                return false;
            }
        }
        all.extend(own);
    }
    greatest <= all.len()
}

/// The first row at which two matrices differ in shape.
fn first_difference(matrix: Json<'_>, other: Json<'_>) -> Option<usize> {
    let (mut rows, mut others) = (matrix.items(), other.items());
    let width = |row: Option<Json<'_>>| row.map(|row| row.items().count());
    (0..)
        .map(|job| (job, width(rows.next()), width(others.next())))
        .take_while(|(_, a, b)| a.or(*b).is_some())
        .find(|(_, a, b)| a != b)
        .map(|(job, ..)| job)
}

impl<'a> Reader<'a, '_> {
    /// A list for each job, of `[machine, time]` or of lists of those. Or just two matrices.
    pub(super) fn read_pairs(&self, jobs: Json<'a>) -> Result<Draft<'a>> {
        let steps = || jobs.items().flat_map(Json::items);
        let are_machines_at = |place| {
            let part = |step: Json<'a>| step.items().nth(place);
            are_machines(&mut jobs.items().map(|job| job.items().filter_map(part).collect()))
        };
        let widest = jobs.items().map(|job| job.items().count()).max().unwrap_or(0);
        let is_sparse =
            |step: Json<'_>| step.first().and_then(|first| whole(&first.text())) > Some(widest);
        if let Some([times, machines]) = as_matrices(jobs) {
            if steps().any(|step| step.items().count() != 2) {
                self.source.note(fault!("read as a matrix of times and one of machines"));
                return self.read_matrices(times, machines, &[]);
            }
            self.source.warn(fault!(
                "the file is read as two jobs of [machine, time], but could be a matrix of times and \
                 one of machines; if so, write {{\"duration_matrix\": ..., \"machines_matrix\": ...}}"
            ));
        } else if steps().take(100).any(is_sparse) && !are_machines_at(0) && are_machines_at(1) {
            self.source.warn(fault!(
                "the pairs are read as [machine, time], but look like [time, machine]; if so, swap them"
            ));
        }

        // OR-Tools writes a choice as (time, machine).
        let is_choices = |step: &Json<'_>| step.first().is_some_and(Json::is_list);
        let could_be_machine = [0, 1].map(|place| {
            let part = |choice: Json<'a>| choice.items().nth(place);
            are_machines(
                &mut steps().filter(is_choices).map(|step| step.items().filter_map(part).collect()),
            )
        });
        if let Some(step) =
            steps().find(is_choices).filter(|_| could_be_machine[0] == could_be_machine[1])
        {
            refuse!(
                Ambiguous: self.document.line(step),
                "the choices of machines in {} could be [machine, time] or [time, machine]; \
                 write each as {{\"machine\": ..., \"time\": ...}}, in an object's list `alternatives`",
                step.quoted()
            );
        }

        let mut draft = Draft::of_chains(TYPED, &[]);
        for (job, steps) in jobs.items().enumerate() {
            if steps.first().is_none() {
                let (line, job) = (self.document.line(steps), steps.quoted());
                refuse!(line, "the job {job} has no operations; list them as [machine, time]");
            }
            for step in steps.items() {
                let choices = if is_choices(&step) { step.items().collect() } else { vec![step] };
                for (place, choice) in choices.into_iter().enumerate() {
                    let (line, mut parts) = (self.document.line(choice), choice.items());
                    let (Some(a), Some(b), None) = (parts.next(), parts.next(), parts.next())
                    else {
                        refuse!(
                            line,
                            "{} is not an operation; write [machine, time]",
                            choice.quoted()
                        );
                    };
                    let (machine, time) = if could_be_machine[0] { (a, b) } else { (b, a) };
                    draft.push_choice(
                        line,
                        &[&job.to_string(), &machine.text(), &time.text()],
                        place > 0,
                    )?;
                }
            }
        }
        Ok(draft)
    }

    /// job-shop-lib's object.
    pub(super) fn read_named_matrices(
        &self,
        object: &Object<'a>,
        times: Json<'a>,
    ) -> Result<Draft<'a>> {
        let Some(machines) = super::MACHINES.into_iter().find_map(|key| object.get(key)) else {
            refuse!(
                self.document.line(times),
                "the times have no `machines_matrix` beside them; add one"
            );
        };
        if let Some(deadlines) = object.get(SIDE_MATRICES[2])
            && deadlines.items().flat_map(Json::items).any(|deadline| !deadline.text().is_empty())
        {
            let line = self.document.line(deadlines);
            self.source.warn(fault!(
                line,
                "`deadlines_matrix` is ignored, as the model has no hard deadlines"
            ));
        }
        let optional = [(Column::Release, SIDE_MATRICES[0]), (Column::Due, SIDE_MATRICES[1])];
        let given = |(column, key)| Some((column, object.get(key)?));
        self.read_matrices(
            times,
            machines,
            &optional.into_iter().filter_map(given).collect::<Vec<_>>(),
        )
    }

    /// Matrices with a row for each job. An operation may have a list of machines, and of times.
    fn read_matrices(
        &self,
        times: Json<'a>,
        machines: Json<'a>,
        extra: &[(Column, Json<'a>)],
    ) -> Result<Draft<'a>> {
        for &(column, matrix) in [(Column::Machine, machines)].iter().chain(extra) {
            if let Some(job) = first_difference(matrix, times) {
                refuse!(
                    self.document.line(matrix.items().nth(job).unwrap_or(matrix)),
                    "the matrices of {} and of time differ in shape after {}; \
                     give both a value for each operation",
                    quote(column.name()),
                    counted(job, "job")
                );
            }
        }
        let columns: Vec<_> = extra.iter().map(|&(column, _)| column).collect();
        let mut draft = Draft::of_chains(TYPED, &columns);
        let values = |matrix: Json<'a>| matrix.items().flat_map(Json::items);
        let (mut machines, mut extra): (_, Vec<_>) =
            (values(machines), extra.iter().map(|&(_, matrix)| values(matrix)).collect());
        let listed =
            |value: Json<'a>| if value.is_list() { value.items().collect() } else { vec![value] };
        for (job, row) in times.items().enumerate() {
            if row.first().is_none() {
                let (line, job) = (self.document.line(row), row.quoted());
                refuse!(line, "the job {job} has no operations; give a list of its times");
            }
            for (time, machine) in row.items().zip(&mut machines) {
                let (line, times, machines) =
                    (self.document.line(time), listed(time), listed(machine));
                if machines.is_empty() || times.len() != 1 && times.len() != machines.len() {
                    refuse!(
                        line,
                        "{} is not a time for each of {}; give one, or one each",
                        time.quoted(),
                        machine.quoted()
                    );
                }
                let [first, second] = [0, 1].map(|index| {
                    extra
                        .get_mut(index)
                        .and_then(Iterator::next)
                        .map(Json::text)
                        .unwrap_or_default()
                });
                for (place, (machine, time)) in
                    machines.iter().zip(times.iter().cycle()).enumerate()
                {
                    draft.push_choice(
                        line,
                        &[&job.to_string(), &machine.text(), &time.text(), &first, &second],
                        place > 0,
                    )?;
                }
            }
        }
        Ok(draft)
    }
}

/// The times and the machines, if a list could be just those two matrices, either way round.
fn as_matrices(list: Json<'_>) -> Option<[Json<'_>; 2]> {
    let [first, second] = list.items().take(3).collect::<Vec<_>>().try_into().ok()?;
    let is_flat = first.first()?.first().is_some_and(|value| !value.is_list());
    let holds_machines = |&[_, matrix]: &[Json<'_>; 2]| {
        let width = matrix.items().map(|row| row.items().count()).max().unwrap_or(0);
        let is_small = |value: Json<'_>| whole(&value.text()).is_none_or(|number| number <= width);
        let rows = || matrix.items().map(|row| row.items().collect::<Vec<_>>());
        (width != 2 || rows().flatten().all(is_small)) && are_machines(&mut rows())
    };
    let orders = [[first, second], [second, first]];
    orders
        .into_iter()
        .find(holds_machines)
        .filter(|_| is_flat && first_difference(first, second).is_none())
}
