//! Files in. Each format's reader finds the file's instances and turns one into a [`Draft`], which
//! is the problem table as text. Numbers, orderings and their errors are then the same for all.

mod chains;
mod decode;
mod delimited;
mod draft;
mod header;
mod job_shop;
mod json;
mod links;
mod machines;
mod number;
mod numeric;
pub(crate) mod orders;
mod route;
mod table;
mod taillard;
mod times;
mod title;
mod totals;
mod workbook;

use std::borrow::Cow;

use heller::Problem;

use self::draft::Draft;
use self::header::Score;
use self::workbook::Sheet;
use crate::error::{Fault, Result, Source};
use crate::text::{counted, printable, quote, suggest};
use crate::{Error, InputFormat, Options, limits};

/// A problem, and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The file's name, followed by the instance's in brackets if the file holds several.
    pub name: String,
    /// The problem.
    pub problem: Problem,
}

/// Reads the problem in a file, or the one that [`Options::instance`] picks. `name` is what
/// messages call the file. If it holds several and none is picked, the error lists them.
///
/// Whatever is read on an assumption, or passed over, is reported through [`log`].
pub fn read(bytes: &[u8], name: &str, options: &Options) -> std::result::Result<Instance, Error> {
    Ok(read_some(bytes, name, options, false)?.remove(0))
}

/// As [`read()`], but gives every instance of the file when none is picked.
pub fn read_all(
    bytes: &[u8],
    name: &str,
    options: &Options,
) -> std::result::Result<Vec<Instance>, Error> {
    read_some(bytes, name, options, true)
}

/// What a file holds.
enum Contents<'a> {
    Text(Cow<'a, str>),
    Sheets(Vec<Sheet>),
}

/// Where a text came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    File,
    Sheet,
}

impl<'a> Contents<'a> {
    fn of(bytes: &'a [u8], options: &Options, file: &Source) -> std::result::Result<Self, Error> {
        let contents = match workbook::is_workbook(bytes) {
            true => workbook::sheets(bytes, options.format, file).map(Self::Sheets),
            false => decode::decode(bytes, options, file).map(Self::Text),
        };
        contents.map_err(|fault| file.error(fault))
    }

    fn line_name(&self) -> &'static str {
        if matches!(self, Self::Text(_)) { "line" } else { "row" }
    }
}

type Reader<'a> = Box<dyn FnOnce(&Source) -> Result<Draft> + 'a>;

/// An instance that has been found, and is read only if it is wanted.
struct Entry<'a> {
    name: Option<String>,
    /// What a list of instances says of it.
    summary: String,
    read: Reader<'a>,
}

impl<'a> Entry<'a> {
    fn new(read: impl FnOnce(&Source) -> Result<Draft> + 'a) -> Self {
        Self { name: None, summary: String::new(), read: Box::new(read) }
    }

    fn named(self, name: Option<&str>) -> Self {
        Self { name: name.map(|name| printable(name).chars().take(80).collect()), ..self }
    }

    fn summarised(self, summary: String) -> Self {
        Self { summary, ..self }
    }
}

/// Gathers a file's instances, up to the limit.
fn gather<'a>(entries: impl Iterator<Item = Entry<'a>>) -> Result<Vec<Entry<'a>>> {
    let entries: Vec<_> = entries.take(limits::INSTANCES + 1).collect();
    if entries.len() > limits::INSTANCES {
        return Err(too_many_instances());
    }
    Ok(entries)
}

fn too_many_instances() -> Fault {
    Fault::new(format!(
        "the file holds more than the limit of {} instances; split it",
        limits::INSTANCES
    ))
}

fn read_some(
    bytes: &[u8],
    name: &str,
    options: &Options,
    all: bool,
) -> std::result::Result<Vec<Instance>, Error> {
    let file = Source::file(name);
    let contents = Contents::of(bytes, options, &file)?;
    let entries = match &contents {
        Contents::Text(text) => find_in_text(text, Origin::File, options),
        Contents::Sheets(sheets) => find_in_sheets(sheets, options),
    };
    let entries = entries.map_err(|fault| file.error(fault))?;

    let picked = match &options.instance {
        Some(wanted) => Some(pick(&entries, wanted).map_err(|fault| list(&file, fault, &entries))?),
        None if all || entries.len() == 1 => None,
        None => {
            let message = format!(
                "the file holds {} instances; pick one with --instance NAME_OR_NUMBER",
                entries.len()
            );
            return Err(list(&file, Fault::new(message), &entries));
        }
    };

    let several = entries.len() > 1;
    let (mut instances, mut nodes) = (Vec::new(), 0);
    for (index, entry) in entries.into_iter().enumerate() {
        if picked.is_some_and(|picked| picked != index) {
            continue;
        }
        let mut source = Source { line: contents.line_name(), ..file.clone() };
        if several || matches!(&contents, Contents::Sheets(sheets) if sheets.len() > 1) {
            let label = entry.name.unwrap_or_else(|| format!("instance {}", index + 1));
            source.name = format!("{name} ({label})");
        }
        let problem = (entry.read)(&source).and_then(|draft| draft.build(options, &source));
        let problem = problem.map_err(|fault| source.error(fault))?;
        nodes += problem.nodes().len();
        if nodes > Problem::MAX_NODES {
            return Err(file.error(Fault::new(format!(
                "together its instances have more than the limit of {} nodes; \
                 pick one with --instance",
                Problem::MAX_NODES
            ))));
        }
        instances.push(Instance { name: source.name, problem });
    }
    Ok(instances)
}

/// The sheets that hold a problem table, or else the one that comes nearest.
fn find_in_sheets<'a>(sheets: &'a [Sheet], options: &'a Options) -> Result<Vec<Entry<'a>>> {
    let scores: Vec<_> = sheets.iter().map(|sheet| table::score(&sheet.text, options)).collect();
    let best = scores.iter().copied().max().unwrap_or(Score::Nothing);
    let is_asked_for = |sheet: &Sheet| {
        options.instance.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(&sheet.name))
    };
    let first_best = scores.iter().position(|&score| score == best);
    let likely = sheets.iter().enumerate().filter(|&(index, sheet)| {
        scores[index] == Score::Whole || Some(index) == first_best || is_asked_for(sheet)
    });
    gather(likely.map(|(_, sheet)| {
        let read = move |source: &Source| match <[_; 1]>::try_from(find_in_text(
            &sheet.text,
            Origin::Sheet,
            options,
        )?) {
            Ok([only]) => (only.read)(source),
            Err(_) => {
                Err(Fault::new("the sheet holds several instances; give each a sheet of its own"))
            }
        };
        Entry::new(read).named(Some(&sheet.name))
    }))
}

/// The instances of a text. There is at least one.
fn find_in_text<'a>(text: &'a str, origin: Origin, options: &'a Options) -> Result<Vec<Entry<'a>>> {
    let given = options.format.filter(|_| origin == Origin::File);
    match given.map_or_else(|| recognise(text, options), Ok)? {
        InputFormat::Routes if table::score(text, options) < Score::Whole => {
            Ok(vec![Entry::new(|_| route::read_lines(text))])
        }
        InputFormat::Csv | InputFormat::Routes => {
            Ok(vec![Entry::new(move |source| table::read_text(text, origin, options, source))])
        }
        InputFormat::JobShop => job_shop::find(text, given.is_none()),
        InputFormat::Taillard => taillard::find(text, taillard::Shop::Job),
        InputFormat::TaillardFlowShop => taillard::find(text, taillard::Shop::Flow),
        InputFormat::Json => json::find(text, options),
        InputFormat::Xlsx | InputFormat::Ods => {
            Err(Fault::new("the file is text and not a workbook; leave out --input-format"))
        }
    }
}

/// The part of a text from which its format is told, so that the wrong file is refused quickly.
fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(1 << 20)]
}

fn recognise(text: &str, options: &Options) -> Result<InputFormat> {
    if json::is_json(text) {
        return Ok(InputFormat::Json);
    }
    let score = table::score(text, options);
    if score == Score::Whole {
        Ok(InputFormat::Csv)
    } else if let Some(format) = taillard::recognise(head(text)) {
        Ok(format)
    } else if job_shop::is_job_shop(head(text), score == Score::Most) {
        Ok(InputFormat::JobShop)
    } else if score < Score::Most && route::is_routes(text) {
        Ok(InputFormat::Routes)
    } else if score > Score::Nothing {
        Ok(InputFormat::Csv)
    } else {
        let (line, first) =
            numeric::content(crate::text::Lines::new(text)).next().unwrap_or((1, ""));
        if first.is_empty() {
            return Err(Fault::new("the file holds only comments; give it at least one operation"));
        }
        Err(Fault::at(
            line,
            format!(
                "{} begins no known format; a table needs a header with the columns job, machine \
                 and time, and job-shop text a line with the numbers of jobs and machines",
                quote(first)
            ),
        ))
    }
}

/// A name comes before a number, because sheets are often named by years.
fn pick(entries: &[Entry<'_>], wanted: &str) -> Result<usize> {
    let wanted = wanted.trim();
    let named = |same: fn(&str, &str) -> bool| -> Vec<usize> {
        let is_named =
            |&index: &usize| entries[index].name.as_deref().is_some_and(|name| same(name, wanted));
        (0..entries.len()).filter(is_named).collect()
    };
    let exact = named(str::eq);
    let matches = if exact.is_empty() { named(str::eq_ignore_ascii_case) } else { exact };
    match (&matches[..], wanted.parse::<usize>()) {
        (&[index], _) => Ok(index),
        (_, Ok(number)) if (1..=entries.len()).contains(&number) => Ok(number - 1),
        ([], _) => Err(Fault::new(format!(
            "there is no instance {}{}; give --instance a name or a number from 1, of the file's \
             {}",
            quote(wanted),
            suggest(wanted, entries.iter().filter_map(|entry| entry.name.as_deref())),
            counted(entries.len(), "instance"),
        ))),
        _ => Err(Fault::new(format!(
            "several instances are named {}; give --instance a number",
            quote(wanted)
        ))),
    }
}

/// An error that ends in a list of the instances.
fn list(file: &Source, fault: Fault, entries: &[Entry<'_>]) -> Error {
    let width =
        entries.iter().filter_map(|entry| Some(entry.name.as_ref()?.len() + 2)).max().unwrap_or(0);
    let lines = (1..).zip(entries).map(|(number, entry): (usize, _)| {
        let name = entry.name.as_deref().unwrap_or_default();
        format!("{number:>5}  {name:width$}{}", entry.summary).trim_end().to_owned()
    });
    file.error(fault).followed_by(lines)
}
