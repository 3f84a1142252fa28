//! The second stage: which instances a file holds, and which layout each is in.

use super::decode::{Contents, Sheet, too_many_instances};
use super::draft::Draft;
use super::layouts::{Fit, LAYOUTS, Layout, Part, json, table, taillard, two_matrices};
use super::syntax::block::{Block, Size};
use super::syntax::header::Score;
use super::syntax::json::is_json;
use super::syntax::numeric::{Content, without_comment};
use super::syntax::title::Title;
use crate::error::{Fault, Result, Source, fault};
use crate::text::{Lines, counted, fold, printable, quote};
use crate::{Column, InputFormat, Options, Setting, limits};

/// An instance that has been found, and is read only if it is wanted.
pub(super) struct Entry<'a> {
    pub(super) name: Option<String>,
    pub(super) part: Part<'a>,
}

/// Adds to a file's instances, up to the limit.
fn add<'a>(entries: &mut Vec<Entry<'a>>, name: Option<&str>, part: Part<'a>) -> Result<()> {
    let name = name.map(|name| printable(name).chars().take(80).collect());
    entries.push(Entry { name, part });
    if entries.len() > limits::INSTANCES { Err(too_many_instances()) } else { Ok(()) }
}

/// The instances of a file. There is at least one.
pub(super) fn instances<'a>(
    contents: &'a Contents<'_>,
    options: &'a Options,
    file: &Source,
) -> Result<Vec<Entry<'a>>> {
    match contents {
        Contents::Sheets(sheets) => in_sheets(sheets, options, file),
        Contents::Text(_)
            if matches!(options.format, Some(InputFormat::Xlsx | InputFormat::Ods)) =>
        {
            Err(fault!(UnknownLayout: "the file is text and not a workbook; leave out ")
                .naming(Setting::Format(options.format.unwrap_or(InputFormat::Xlsx)), ""))
        }
        Contents::Text(text) => in_text(Part::new(text, None, options, file)),
    }
}

fn in_text(whole: Part<'_>) -> Result<Vec<Entry<'_>>> {
    let (mut entries, format) = (Vec::new(), whole.options.format);
    if format.map_or_else(|| is_json(whole.text()), |format| format == InputFormat::Json) {
        // If it is not JSON after all, a layout will say what it is.
        json::instances(&whole, &mut |name, part| add(&mut entries, name, part))
            .or_else(|fault| if entries.is_empty() { Ok(()) } else { Err(fault) })?;
    } else if whole.block.is_some() {
        sections(whole.lines, &mut |name, lines| add(&mut entries, name, whole.section(lines)))?;
        if let [only] = &mut entries[..] {
            only.part = whole;
            return Ok(entries);
        }
    }
    if entries.is_empty() {
        add(&mut entries, None, whole)?;
    }
    Ok(entries)
}

/// Cuts up a collection, in which `instance ft06` or Taillard's captions open each instance.
fn sections<'a>(
    mut lines: Lines<'a>,
    found: &mut dyn FnMut(Option<&'a str>, Lines<'a>) -> Result<()>,
) -> Result<()> {
    let (mut start, mut name, mut has_size) = (lines, None, false);
    while let before = lines
        && let Some((number, line)) = lines.next()
    {
        let marked = marker(line);
        let opens = match marked {
            Some(_) => has_size && begins_instance(lines),
            None => has_size && taillard::opens_instance(line, lines),
        };
        if opens {
            found(name.take(), start.until(before))?;
            (start, has_size) = (before, false);
        }
        name = marked.or(name);
        has_size = has_size || Size::parse(number, without_comment(line)).is_some();
    }
    if has_size { found(name, start) } else { Ok(()) }
}

/// The name on a line such as `instance ft06`.
fn marker(line: &str) -> Option<&str> {
    let mut words = line.trim_start_matches(['#', ' ']).split_whitespace();
    let (keyword, name) = (words.next()?, words.next()?);
    (keyword.trim_end_matches(':').eq_ignore_ascii_case("instance") && words.next().is_none())
        .then_some(name)
}

/// Whether the first numbers in the next few lines are few enough for a size, or there are none.
fn begins_instance(lines: Lines<'_>) -> bool {
    const NEAR: usize = 20;
    let mut sizes =
        lines.take(NEAR).filter_map(|(number, line)| Size::parse(number, without_comment(line)));
    sizes.next().is_none_or(|size| size.row.count() < 4)
}

/// The sheets that hold a problem, or else the one that comes nearest.
fn in_sheets<'a>(
    sheets: &'a [Sheet],
    options: &'a Options,
    file: &Source,
) -> Result<Vec<Entry<'a>>> {
    let is_asked_for = |sheet: &Sheet| {
        options.instance.as_ref().is_some_and(|name| name.trim().eq_ignore_ascii_case(&sheet.name))
    };
    let mut parts = Vec::new();
    let mut hidden = None;
    for sheet in sheets {
        match sheet.is_hidden && !is_asked_for(sheet) {
            true => hidden = hidden.or(Some(quote(&sheet.name))),
            false => parts.push(Part::new(&sheet.text, Some(sheet), options, file)),
        }
    }
    if let Some(name) = hidden {
        let remark = fault!("the sheet {name} is hidden, and is read only if it is named; pass ");
        let remark = remark.naming(Setting::Instance, " if it is the one");
        if parts.is_empty() {
            return Err(remark.of_kind(crate::ErrorKind::InstanceNeeded));
        }
        file.note(remark);
    }

    // Beside a table, a matrix is likelier a summary of it than a problem.
    let has_table = parts.iter().any(|part| part.score() == Score::Whole);
    if !has_table {
        two_matrices::join_sheets(&mut parts);
    }
    let fit = |part: &Part<'_>| if has_table { table::fit(part) } else { weigh(part)[0].0 };
    let fits: Vec<_> = parts.iter().map(fit).collect();
    let best = fits.iter().position(|fit| Some(fit) == fits.iter().max());
    let mut entries = Vec::new();
    if let Some(best) = best.filter(|_| has_table) {
        parts.iter().for_each(|part| warn_of_side_sheet(part, &parts[best], file));
    }
    for (index, part) in parts.into_iter().enumerate() {
        let Some(sheet) = part.sheet else { continue };
        if fits[index] >= Fit::Plausible || Some(index) == best || is_asked_for(sheet) {
            match in_text(part)? {
                several if several.len() > 1 => entries.extend(several),
                mut one => add(&mut entries, Some(&sheet.name), one.remove(0).part)?,
            }
        } else if !has_table && options.instance.is_none() && sheet.text.contains('\t') {
            file.warn(fault!(
                "the sheet {} is ignored; if it gives the order of the machines, give it the rows \
                 and columns of the times",
                quote(&sheet.name)
            ));
        }
    }
    Ok(entries)
}

/// Warns of a sheet of jobs or of machines with a column that would change the `table`'s problem.
fn warn_of_side_sheet(part: &Part<'_>, table: &Part<'_>, file: &Source) {
    let (Some(sheet), Some(own), Some(table)) = (part.sheet, &part.header, &table.header) else {
        return;
    };
    let matters = |cell: &&String| {
        let title = Title::new(cell);
        let is_lacking = |column| title.rank(column).is_some() && !table.header.has(column);
        !table.header.cells.contains(cell)
            && (title.is_quantity()
                || title.counts_machines()
                || [Column::Release, Column::Due, Column::After].into_iter().any(is_lacking))
    };
    if (Score::Little..Score::Whole).contains(&own.score)
        && let Some(cell) = own.header.cells.iter().find(matters)
    {
        file.warn(fault!(
            "the sheet {} is ignored, with its column {}; only what is in the table itself counts",
            quote(&sheet.name),
            quote(cell)
        ));
    }
}

/// The layout that fits best, and then the next. Of equals, the earlier listed comes first.
fn weigh(part: &Part<'_>) -> [(Fit, &'static Layout); 2] {
    let mut best = [(Fit::No, &LAYOUTS[0]); 2];
    for layout in LAYOUTS {
        match (layout.fit)(part) {
            Fit::Certain => return [(Fit::Certain, layout), (Fit::No, layout)],
            fit if fit > best[0].0 => best = [(fit, layout), best[0]],
            fit if fit > best[1].0 => best[1] = (fit, layout),
            _ => {}
        }
    }
    best
}

/// Reads an instance in the layout that was asked for, or else in the one that fits it best. Also
/// gives the layout's name.
pub(super) fn read<'a>(part: &Part<'a>, source: &Source) -> Result<(&'static str, Draft<'a>)> {
    for sheet in [part.sheet, part.machine_order].into_iter().flatten() {
        sheet.check(source)?;
    }
    let opening = &part.text()[..part.text().floor_char_boundary(500)];
    if part.block.is_some() && fold(&format!("{} {opening}", source.name)).contains("openshop") {
        source.warn(fault!("an open shop is not in the model, so each job is given a fixed route"));
    }
    let is_asked_for =
        |layout: &&Layout| layout.format.is_some_and(|own| Some(own) == part.options.format);
    if let Some(layout) = LAYOUTS.iter().find(is_asked_for) {
        return Ok((layout.name, (layout.read)(part, source)?));
    }

    let [(fit, layout), (rival_fit, rival)] = weigh(part);
    let name = layout.name;
    match (fit, layout.format.zip(rival.format).filter(|_| rival_fit >= Fit::Possible)) {
        (Fit::No, _) => return Err(unknown(part)),
        (_, Some((format, other))) => {
            let choose = |fault: Fault| {
                let fault = fault.naming(Setting::Format(format), " for the first, or ");
                fault.naming(Setting::Format(other), " for the second")
            };
            let rival = rival.name;
            if fit == rival_fit {
                return Err(choose(
                    fault!(Ambiguous: "the file could be {name}, or {rival}; pass "),
                ));
            }
            source.warn(choose(fault!("the file is read as {name}, but could be {rival}; pass ")));
        }
        (Fit::Possible | Fit::Plausible | Fit::Likely, _)
            if layout.format != Some(InputFormat::JobShop) =>
        {
            source.note(fault!("read as {name}"))
        }
        _ => {}
    }
    match (layout.read)(part, source) {
        Ok(draft) => Ok((name, draft)),
        Err(mut fault) if fit < Fit::Possible => {
            fault.message.insert_str(0, &format!("the file resembles {name}, but "));
            Err(fault)
        }
        Err(fault) => Err(fault),
    }
}

fn unknown(part: &Part<'_>) -> Fault {
    let Some((line, first)) = Content(part.lines).next() else {
        return fault!("the file holds only comments; give it at least one operation");
    };
    let matrix = |fault: Fault| {
        let fault = fault.naming(Setting::Format(InputFormat::JobRows), " or ");
        fault.naming(Setting::Format(InputFormat::MachineRows), "")
    };
    match part.block {
        Some(Block { size, rows }) => matrix(fault!(
            UnknownLayout: size.row.line,
            "the numbers fit no known layout: {} would declare {}, and is followed by {}; \
             job-shop text has a line of machines and times for each job, \
             and a matrix of nothing but times needs ",
            quote(size.row.text),
            size.summary(),
            counted(rows.count(), "line")
        )),
        None => fault!(
            UnknownLayout: line,
            "{} begins no known format; job-shop text needs a line with the numbers of jobs and \
             machines, and a table a header with the columns job, machine and time, or ",
            quote(first)
        )
        .naming(Setting::Column(Column::Job, None), " and so on"),
    }
}
