//! A line for each job, such as `Job 1: M1[3] -> M2[5]`. With a header, routes are a table's,
//! unless each step has a column of its own.

use super::matrix::labelled_as;
use super::{Fit, Layout, Part, table};
use crate::error::{Result, Source, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::grid::View;
use crate::read::syntax::header::Score;
use crate::read::syntax::is_placeholder;
use crate::read::syntax::numeric::Content;
use crate::read::syntax::route::{for_each_step, is_route};
use crate::text::quote;
use crate::{Column, InputFormat};

pub(super) const LAYOUT: Layout =
    Layout { format: Some(InputFormat::Routes), name: "a route for each job", fit, read };

/// A line's job and route.
fn split(line: &str) -> Option<(&str, &str)> {
    line.split_once([':', ',', ';', '\t']).filter(|(job, _)| !job.contains(['[', '(']))
}

/// A matrix with a row for each job, whose cells are steps such as `(M1, 3)`.
fn matrix<'p, 'a>(part: &'p Part<'a>) -> Option<View<'p, 'a>> {
    let [grid] = part.grids() else { return None };
    // `1:30` is a clock time.
    let is_step =
        |cell: &str| !cell.ends_with(char::is_numeric) || cell.starts_with(char::is_alphabetic);
    let view = grid.view();
    let has_steps = labelled_as(&view.row(0)) == Some(Column::Operation);
    (has_steps && view.holds_only(&|cell| is_step(cell) && is_route(cell))).then_some(view)
}

fn fit(part: &Part<'_>) -> Fit {
    if matrix(part).is_some() {
        return Fit::Certain;
    }
    let is_job = |(_, line)| split(line).is_some_and(|(_, route)| is_route(route));
    let mut lines = Content(part.lines);
    match part.score() < Score::Most && lines.next().is_some_and(is_job) {
        // A title such as `Printed: 12:30` would pass for one.
        true if lines.next().is_none_or(is_job) => Fit::Certain,
        true => Fit::Near,
        false => Fit::No,
    }
}

fn read<'a>(part: &Part<'a>, source: &Source) -> Result<Draft<'a>> {
    if part.score() == Score::Whole {
        return table::read(part, source);
    }
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    if let Some(view) = matrix(part) {
        for row in 1..view.size().0 {
            let (job, line) = (view.cell(row, 0), view.line(row, 0));
            for cell in view.row(row).into_iter().filter(|cell| !is_placeholder(cell)) {
                add_route(&mut draft, line, job, cell)?;
            }
        }
        return draft.second_route().map_or(Ok(draft), Err);
    }
    for (line, text) in Content(part.lines) {
        let Some((job, route)) = split(text).filter(|(_, route)| !route.trim().is_empty()) else {
            refuse!(
                line,
                "{} is not a job and its route; write it as in Job 1: M1[3] -> M2[5]",
                quote(text)
            );
        };
        add_route(&mut draft, line, job, route)?;
    }
    draft.second_route().map_or(Ok(draft), Err)
}

fn add_route(draft: &mut Draft<'_>, line: usize, job: &str, route: &str) -> Result<()> {
    for_each_step(route, line, &mut |machine, time, further| {
        draft.push_choice(line, &[job, machine, time], further)
    })
}
