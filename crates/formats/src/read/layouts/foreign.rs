//! Layouts that are known so that they can be refused by name.

use super::{Fit, Layout, Part};
use crate::error::{Fault, fault};
use crate::read::syntax::block::Block;
use crate::read::syntax::head;
use crate::read::syntax::json::is_json;
use crate::read::syntax::number::whole;
use crate::read::syntax::numeric::{Content, Numbers};
use crate::text::{Lines, quote};

pub(super) const PROJECT: Layout = Layout {
    format: None,
    name: "a project file",
    fit: |part| if project(part).is_some() { Fit::Certain } else { Fit::No },
    read: |part, _| {
        Err(fault!(
            Unsupported: "this is a {} project file, and resources with capacities are not in the \
                          model, where an operation needs one machine; \
                          give a table with the columns job, machine, time and after",
            project(part).unwrap_or_default()
        ))
    },
};

pub(super) const PROGRAM: Layout = Layout {
    format: None,
    name: "data for a program",
    fit: |part| if program(part).is_some() { Fit::Certain } else { Fit::No },
    read: |part, _| Err(program(part).unwrap_or_else(|| Fault::new(""))),
};

/// The lines that are searched for a signature.
const NEAR: usize = 200;

fn project(part: &Part<'_>) -> Option<&'static str> {
    const CAPTIONS: [&str; 3] =
        ["PRECEDENCE RELATIONS", "REQUESTS/DURATIONS", "RESOURCEAVAILABILITIES"];
    let is_caption = |line: &str| {
        let line = line.trim().trim_end_matches(':');
        CAPTIONS.iter().any(|caption| line.eq_ignore_ascii_case(caption))
    };
    if Lines::new(head(part.text())).take(NEAR).any(|(_, line)| is_caption(line)) {
        return Some("PSPLIB");
    }
    part.block.and_then(walk_patterson).map(|()| "Patterson")
}

/// Patterson's layout has the numbers of activities and resources, the capacities, and for each
/// activity its time, its demands and a counted list of its successors. The last has none.
fn walk_patterson(block: Block<'_>) -> Option<()> {
    let (activities, resources) = (block.size.jobs, block.size.machines);
    let (mut numbers, mut successors) = (Numbers::new(block.rows), 0);
    let mut next = || whole(numbers.next()?);
    if activities < 3 || { block.rows }.next()?.count() != resources {
        return None;
    }
    (0..resources).try_for_each(|_| next().map(drop))?;
    for activity in 1..=activities {
        (0..=resources).try_for_each(|_| next().map(drop))?;
        successors = next().filter(|&count| count > 0 || activity > 1)?;
        for _ in 0..successors {
            next().filter(|successor| (2..=activities).contains(successor))?;
        }
    }
    (successors == 0 && numbers.rest().is_none()).then_some(())
}

/// The refusal of a text in the syntax of a modelling or programming language.
fn program(part: &Part<'_>) -> Option<Fault> {
    const TEXT: &str = "delete all but the numbers, to leave the numbers of jobs and machines \
                        and then a line of machine and time pairs for each job";
    const JSON: &str = "keep only the list, as JSON: [[[machine, time], ...], ...] with square \
                        brackets throughout, and no comments or closing commas";
    const TABLE: &str = "save it as a CSV table with the columns job, machine and time";
    let text = head(part.text());
    let opening: String = text.chars().filter(|c| !c.is_whitespace()).take(5).collect();
    let mut lines = Content(Lines::new(text)).take(NEAR);
    let (line, code, (language, remedy)) = lines.find_map(|(line, code)| {
        let value = code.split_once('=').filter(|(name, _)| {
            let name = name.trim().rsplit([' ', ':']).next().unwrap_or_default();
            !code.contains('\t')
                && name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        });
        let value = value.filter(|(name, _)| !name.contains([',', ';', '|']));
        let value = value.map_or("", |(_, value)| value.trim_start());
        let is_list = value.starts_with(['[', '{']) || value.starts_with("np.array(");
        let language = if value.starts_with("array2d") || is_list && text.contains("[|") {
            ("MiniZinc data", TEXT)
        } else if is_list && (text.contains("];") || text.contains("};")) {
            ("OPL or MiniZinc data", TEXT)
        } else if code.starts_with("param ") && text.contains(":=") {
            ("AMPL data", TEXT)
        } else if is_list || ["[[(", "[(", "{'", "[{'"].iter().any(|own| opening.starts_with(own)) {
            ("a Python list", JSON)
        } else if is_json(code) && text.trim_start().starts_with(['/', '#']) {
            ("JSON below a comment", "delete the comment")
        } else if ["<?xml", "<!DOC", "<html", "<tabl"].contains(&opening.as_str()) {
            ("XML or HTML", TABLE)
        } else {
            return None;
        };
        Some((line, code, language))
    })?;
    Some(
        fault!(UnknownLayout: line, "{} begins {language}, which is not read; {remedy}", quote(code)),
    )
}
