//! A schedule in JSON with an object for each node. That of a large problem is far larger than any
//! problem file, so it is read as a stream, and only the best of its schedules is kept.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader, Read};

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::names::Nodes;
use super::rows::{Reader, positions};
use super::{Orders, Stated};
use crate::error::{Fault, Result, Source, fault, refuse};
use crate::read::syntax::json::{Document, Json};
use crate::read::syntax::number::Decimal;
use crate::text::quote;
use crate::{DecimalMark, limits};

/// Reads the `nodes` of a schedule, or of the best of some `results`. Gives nothing if the JSON has
/// neither.
pub(super) fn read(
    input: &mut dyn Read,
    nodes: &Nodes<'_>,
    source: &Source,
) -> Result<Option<Orders>> {
    let line = Cell::new(1);
    let mut search = Search {
        nodes,
        line: &line,
        results: None,
        records: None,
        best: None,
        bias: None,
        fault: None,
    };
    let input =
        Counting { input: BufReader::with_capacity(1 << 16, input), line: &line, unclosed: 0 };
    let mut json = serde_json::Deserializer::from_reader(input);
    if let Err(error) =
        Within(Place::Root, &mut search).deserialize(&mut json).and_then(|()| json.end())
    {
        return Err(search.fault.unwrap_or_else(|| match error.is_eof() {
            true => {
                fault!(line.get(), "the JSON stops short ({error}); check that the file is whole")
            }
            false => {
                fault!(line.get(), "the JSON is malformed, or no schedule ({error}); correct it")
            }
        }));
    }
    match (search.best, search.results) {
        (None, Some(_)) => refuse!(
            "no result has a `best` schedule; give the JSON of `schedule`, `sample`, `solve` or `merge`"
        ),
        (best, results) => {
            if let Some(bias) = search.bias.filter(|_| results > Some(1)) {
                source.note(fault!(
                    "taking the best of its schedules, that of bias {}",
                    quote(bias.get())
                ));
            }
            Ok(best.map(|(_, orders)| orders))
        }
    }
}

/// Counts the lines that have been read, and stops at a value that does not end.
struct Counting<'a> {
    input: BufReader<&'a mut dyn Read>,
    line: &'a Cell<usize>,
    /// The bytes since the last closing brace.
    unclosed: usize,
}

impl Read for Counting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        for &byte in &buffer[..length] {
            self.line.set(self.line.get() + usize::from(byte == b'\n'));
            self.unclosed = if byte == b'}' { 0 } else { self.unclosed + 1 };
        }
        match self.unclosed > limits::FILE_SIZE {
            true => Err(io::Error::other(format!(
                "a value is past the limit of {} MiB",
                limits::FILE_SIZE >> 20
            ))),
            false => Ok(length),
        }
    }
}

/// What has been found so far.
struct Search<'a, 'p> {
    nodes: &'a Nodes<'p>,
    line: &'a Cell<usize>,
    /// How many `results` there are, if the file has that list.
    results: Option<usize>,
    /// The list that has just been read.
    records: Option<Orders>,
    /// The first schedule of least time, and the bias of its result.
    best: Option<(Decimal, Orders)>,
    bias: Option<Box<RawValue>>,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Root,
    Results,
    Result,
    Best,
    Records,
}

struct Within<'s, 'a, 'p>(Place, &'s mut Search<'a, 'p>);

impl<'de> DeserializeSeed<'de> for Within<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> std::result::Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Within<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_unit<E>(self) -> std::result::Result<(), E> {
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> std::result::Result<(), A::Error> {
        let Self(place, search) = self;
        let least = |search: &Search<'_, '_>| search.best.as_ref().map(|best| best.0);
        let (before, mut makespan, mut bias) = (least(search), None, None);
        let is_better = |makespan: Option<Decimal>| {
            before.zip(makespan).is_none_or(|(least, own)| own.compare(least).is_lt())
        };
        while let Some(key) = object.next_key::<String>()? {
            let inner = match (place, key.to_ascii_lowercase().as_str()) {
                (Place::Root, "results") => Place::Results,
                (Place::Root | Place::Result, "best") => Place::Best,
                (Place::Root | Place::Best, "nodes") if is_better(makespan) => Place::Records,
                (_, key @ ("makespan" | "bias")) => {
                    let value: Box<RawValue> = object.next_value()?;
                    match key {
                        "bias" => bias = Some(value),
                        _ => makespan = Decimal::parse_plain(value.get().trim_matches('"')),
                    }
                    continue;
                }
                _ => {
                    object.next_value::<IgnoredAny>()?;
                    continue;
                }
            };
            object.next_value_seed(Within(inner, search))?;
        }
        if let Some(orders) = search.records.take().filter(|_| is_better(makespan)) {
            let stated = Stated::new(makespan, search.nodes.problem);
            search.best =
                Some((makespan.unwrap_or_default(), Orders { makespan: stated, ..orders }));
        }
        if place == Place::Result && least(search) != before {
            search.bias = bias;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<(), A::Error> {
        let Self(place, search) = self;
        if place == Place::Results {
            let mut count = 0;
            while list.next_element_seed(Within(Place::Result, search))?.is_some() {
                count += 1;
            }
            search.results = Some(count);
            return Ok(());
        }
        let mut failure = None;
        let mut next = || list.next_element().map_err(|error| failure = Some(error)).ok().flatten();
        let orders = read_records(&mut next, search.nodes, search.line);
        match (failure, orders) {
            (Some(error), _) => return Err(error),
            (_, Ok(orders)) if place == Place::Root => {
                search.best = Some((Decimal::default(), orders))
            }
            (_, Ok(orders)) => search.records = Some(orders),
            (_, Err(fault)) => {
                search.fault = Some(fault);
                return Err(A::Error::custom("a record is wrong"));
            }
        }
        Ok(())
    }
}

/// Reads objects that all have the keys of the first.
fn read_records(
    next: &mut dyn FnMut() -> Option<Box<RawValue>>,
    nodes: &Nodes<'_>,
    reached: &Cell<usize>,
) -> Result<Orders> {
    let (mut keys, mut reader) = ([const { None }; 6], None);
    while let Some(record) = next() {
        let line = reached.get().saturating_sub(record.get().matches('\n').count());
        let (document, record) = Document::of(&record, line);
        let object = document.object(record)?;
        let reader = match &mut reader {
            Some(reader) => reader,
            None => {
                let own: Vec<_> = object.0.iter().map(|(key, _)| key.clone()).collect();
                let at = positions(&own);
                keys = at.map(|at| Some(own[at?].to_string()));
                reader.insert(Reader::new(nodes, at, line, Some(DecimalMark::Point))?)
            }
        };
        let cell = |key: &Option<String>| Some(Json::text(object.get(key.as_ref()?)?));
        reader.push(line, keys.each_ref().map(|key| cell(key).unwrap_or_default()))?;
    }
    reader.map_or_else(|| Orders::new(Vec::new(), nodes.problem), Reader::finish)
}
