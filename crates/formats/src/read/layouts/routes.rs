//! A line for each job, such as `Job 1: M1[3] -> M2[5]`. With a header, routes are a table's.

use super::{Fit, Layout, Part, table};
use crate::InputFormat;
use crate::error::{Result, Source, refuse};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::header::Score;
use crate::read::syntax::numeric::Content;
use crate::read::syntax::route::{for_each_step, is_route};
use crate::text::quote;

pub(super) const LAYOUT: Layout =
    Layout { format: Some(InputFormat::Routes), name: "a route for each job", fit, read };

/// A line's job and route.
fn split(line: &str) -> Option<(&str, &str)> {
    line.split_once([':', ',', ';', '\t']).filter(|(job, _)| !job.contains(['[', '(']))
}

fn fit(part: &Part<'_>) -> Fit {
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
    for (line, text) in Content(part.lines) {
        let Some((job, route)) = split(text).filter(|(_, route)| !route.trim().is_empty()) else {
            refuse!(
                line,
                "{} is not a job and its route; write it as in Job 1: M1[3] -> M2[5]",
                quote(text)
            );
        };
        for_each_step(route, line, &mut |machine, time, further| {
            draft.push_choice(line, &[job, machine, time], further)
        })?;
    }
    draft.second_route().map_or(Ok(draft), Err)
}
