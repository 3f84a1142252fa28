//! Files in, by four stages. Imports run one way: `recognise` uses `layouts`, which use `decode`;
//! `build` and `layouts` meet only in the `draft`; and all of them use the pieces in [`syntax`].
//!
//! 1. [`decode`] turns bytes into text, or into sheets of text.
//! 2. [`recognise`] finds the instances, and weighs the layouts that each could be in.
//! 3. One of the [`layouts`] turns an instance into a [`draft`], which is the problem table as text.
//! 4. [`build`] makes a problem of that, so that numbers, orderings, choices of machines and their
//!    errors are the same for every layout.

mod build;
mod decode;
mod draft;
mod layouts;
pub(crate) mod orders;
mod recognise;
mod syntax;

use heller::Problem;

use self::decode::Contents;
use self::recognise::Entry;
use crate::error::{Fault, Result, Source, fault};
use crate::text::{counted, quote, suggest};
use crate::{Column, Error, ErrorKind, Options, Setting};

/// A problem, where it came from, and how it was understood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The file's name, followed by the instance's in brackets if the file holds several.
    pub name: String,
    /// The problem.
    pub problem: Problem,
    /// The layout that was taken, in words, such as `job-shop text`.
    pub layout: &'static str,
    /// The header that each column was taken from, where the layout has headers.
    pub columns: Vec<(Column, String)>,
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

fn read_some(
    bytes: &[u8],
    name: &str,
    options: &Options,
    all: bool,
) -> std::result::Result<Vec<Instance>, Error> {
    let mut file = Source::file(name, options);
    let contents = Contents::of(bytes, options, &mut file).map_err(|fault| file.error(fault))?;
    let entries = recognise::instances(&contents, options, &file);
    let entries = entries.map_err(|fault| file.error(fault))?;

    let picked = match &options.instance {
        Some(wanted) => pick(&entries, wanted).map(|index| index..index + 1),
        None if all || entries.len() == 1 => Ok(0..entries.len()),
        None => Err(fault!("the file holds {} instances; pick one with ", entries.len())
            .naming(Setting::Instance, "")),
    };
    let picked = picked.map_err(|fault| list(&file, fault, &entries))?;

    let several = entries.len() > 1 || matches!(&contents, Contents::Sheets(all) if all.len() > 1);
    let (mut instances, mut nodes) = (Vec::new(), 0);
    for index in picked {
        let (Entry { name: label, part }, mut source) = (&entries[index], file.clone());
        if several {
            let label = label.clone().unwrap_or_else(|| format!("instance {}", index + 1));
            source.name = format!("{name} ({label})");
        }
        let instance = recognise::read(part, &source).and_then(|(layout, draft)| {
            let (problem, columns) = build::problem(draft, options, &source)?;
            Ok(Instance { name: source.name.clone(), problem, layout, columns })
        });
        let instance = instance.map_err(|fault| source.error(fault))?;
        nodes += instance.problem.nodes().len();
        if nodes > Problem::MAX_NODES {
            let fault = fault!(
                TooLarge: "together its instances have more than the limit of {} nodes; \
                           pick one with ",
                Problem::MAX_NODES
            );
            return Err(file.error(fault.naming(Setting::Instance, "")));
        }
        instances.push(instance);
    }
    Ok(instances)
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
        ([], _) => Err(fault!(
            "there is no instance {}{} among the file's {}; pass ",
            quote(wanted),
            suggest(wanted, &mut entries.iter().filter_map(|entry| entry.name.as_deref())),
            counted(entries.len(), "instance"),
        )
        .naming(Setting::Instance, ", with numbers from 1")),
        _ => Err(fault!("several instances are named {}; pass ", quote(wanted))
            .naming(Setting::Instance, " with a number")),
    }
}

/// An error that ends in a list of the instances.
fn list(file: &Source, fault: Fault, entries: &[Entry<'_>]) -> Error {
    let width =
        entries.iter().filter_map(|entry| Some(entry.name.as_ref()?.len() + 2)).max().unwrap_or(0);
    let mut error = file.error(fault.of_kind(ErrorKind::InstanceNeeded));
    for (index, Entry { name, part }) in entries.iter().enumerate() {
        let name = name.as_deref().unwrap_or_default();
        let size = part.block.map(|block| block.size.summary()).unwrap_or_default();
        error.add_line(format!("{:>5}  {name:width$}{size}", index + 1).trim_end());
    }
    error
}
