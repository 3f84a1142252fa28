//! Results out of JSON. Figures that follow from others, such as the mean, are not read.

use std::borrow::Cow;
use std::collections::BTreeMap;

use heller::{Bias, Plan, Preference, Problem, Record, Rule, Shard, Stream, Tally};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::coverage::Part;
use super::number::parse_time;
use super::problem::StoredProblem;
use super::{Coverage, Series, VERSION};
use crate::text::{printable, quote};

/// What says whether the rest can be understood.
#[derive(Deserialize)]
#[serde(expecting = "an object with the keys `version` and `stream`")]
struct Header {
    version: u32,
    stream: u32,
}

#[derive(Deserialize)]
pub(super) struct Document<'a> {
    pub(super) engine: String,
    pub(super) seed: u64,
    pub(super) rule: String,
    pub(super) prefer: Option<String>,
    pub(super) requested: Option<u64>,
    shards: Vec<StoredPart>,
    #[serde(borrow)]
    results: Vec<Figures<'a>>,
    #[serde(borrow)]
    pub(super) problem: StoredProblem<&'a RawValue>,
}

#[derive(Deserialize)]
struct StoredPart {
    shard: String,
    samples: u64,
    partial: bool,
}

#[derive(Deserialize)]
struct Figures<'a> {
    #[serde(borrow)]
    bias: &'a RawValue,
    histogram: BTreeMap<String, u64>,
    records: Vec<StoredRecord<'a>>,
}

#[derive(Deserialize)]
struct StoredRecord<'a> {
    sample: u64,
    #[serde(borrow)]
    time: &'a RawValue,
}

/// The text of a file. A Windows shell adds a byte-order mark, and may save UTF-16.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

impl<'a> Document<'a> {
    /// The error goes after the file's name.
    pub(super) fn parse(text: &'a str) -> Result<Self, String> {
        let unreadable = |error: serde_json::Error| {
            let fault = match () {
                () if text.trim().is_empty() => "is empty".into(),
                () if error.is_eof() => format!("breaks off at line {}", error.line()),
                () => format!("is not the results of one run ({})", printable(&error.to_string())),
            };
            format!(
                "{fault}; save each run of `sched704 sample --format json` in a file of its own"
            )
        };
        let Header { version, stream } = serde_json::from_str(text).map_err(unreadable)?;
        for (key, found, known) in
            [("version", version, VERSION), ("stream", stream, Stream::NUMBER)]
        {
            if found != known {
                return Err(format!(
                    "has {key} {found}, and this release knows {key} {known}; \
                     run every shard and the merge with one release"
                ));
            }
        }
        serde_json::from_str(text).map_err(unreadable)
    }

    pub(super) fn plans(&self) -> Result<Vec<Plan>, String> {
        let unknown = |name: &str| format!("{} is not a known rule or preference", quote(name));
        let mut plan = Plan::default();
        plan.seed = self.seed;
        plan.rule = *(Rule::ALL.iter().find(|rule| rule.name() == self.rule))
            .ok_or_else(|| unknown(&self.rule))?;
        if let Some(name) = &self.prefer {
            plan.prefer = Some(
                *Preference::ALL
                    .iter()
                    .find(|known| known.name() == name)
                    .ok_or_else(|| unknown(name))?,
            );
        }
        if self.results.is_empty() {
            return Err("it has no results".into());
        }
        let with_bias = |figures: &Figures<'_>| match figures.bias.get().parse::<Bias>() {
            Ok(bias) => Ok(plan.with_bias(bias)),
            Err(_) => Err(format!("{} is not a bias", quote(figures.bias.get()))),
        };
        self.results.iter().map(with_bias).collect()
    }

    pub(super) fn coverage(&self) -> Result<Coverage, String> {
        let part = |stored: &StoredPart| {
            let shard: Shard = stored.shard.parse().ok()?;
            let share = Coverage::share(self.requested, shard);
            (stored.samples <= share.end - share.start && share.end <= Stream::SAMPLES).then(|| {
                Coverage::new(self.requested, shard, stored.samples, stored.partial).parts[0]
            })
        };
        let in_order = |a: &Part, b: &Part| a.shard < b.shard && a.shard.count() == b.shard.count();
        (self.shards.iter().map(part).collect::<Option<Vec<_>>>())
            .filter(|parts| !parts.is_empty() && parts.is_sorted_by(in_order))
            .map(|parts| Coverage { requested: self.requested, parts, is_merged: false })
            .ok_or_else(|| "its list of shards is impossible".into())
    }

    /// Each best sample is replayed, and must take the time that the file says.
    pub(super) fn series(
        &self,
        problem: &Problem,
        coverage: &Coverage,
    ) -> Result<Vec<Series>, String> {
        let was_drawn = |record: &Record| {
            coverage.parts.iter().any(|part| coverage.drawn(part).contains(&record.sample))
        };
        let one = |(figures, plan): (&Figures<'_>, Plan)| {
            let tally = (figures.tally(problem)?)
                .filter(|tally| {
                    tally.samples() == coverage.samples() && tally.records().iter().all(was_drawn)
                })
                .ok_or_else(|| {
                    format!("its samples, histogram and records at bias {} disagree", plan.bias)
                })?;
            let series = Series::new(problem, plan, tally);
            if series.best.as_ref().map(|table| table.makespan()) != series.tally.min() {
                return Err(format!(
                    "its best sample at bias {} does not take the time it says",
                    plan.bias
                ));
            }
            Ok(series)
        };
        self.results.iter().zip(self.plans()?).map(one).collect()
    }
}

impl Figures<'_> {
    fn tally(&self, problem: &Problem) -> Result<Option<Tally>, String> {
        let time = |text: &str| parse_time(text, problem.scale());
        let count = |(key, &count): (&String, _)| time(key).map(|time| (time, count));
        let record = |&StoredRecord { sample, time: text }: &StoredRecord<'_>| {
            time(text.get()).map(|time| Record { sample, time })
        };
        let histogram = self.histogram.iter().map(count).collect::<Result<_, _>>()?;
        Ok(Tally::from_parts(histogram, self.records.iter().map(record).collect::<Result<_, _>>()?))
    }
}
