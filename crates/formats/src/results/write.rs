//! Results as JSON and CSV.

use std::io::{self, Write};

use heller::{Preference, Scale, Stream, Tally};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::number::Real;
use super::problem::ProblemCopy;
use super::{Results, Series, VERSION};
use crate::write::one_line;
use crate::{Exact, Schedule};

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    stream: u32,
    engine: &'a str,
    seed: u64,
    rule: &'a str,
    prefer: Option<&'a str>,
    requested: Option<u64>,
    partial: bool,
    shards: Vec<Box<RawValue>>,
    missing_shards: Box<RawValue>,
    results: Vec<Figures<'a>>,
    problem: ProblemCopy<'a>,
}

#[derive(Serialize)]
struct Part {
    shard: String,
    first_sample: u64,
    samples: u64,
    partial: bool,
}

#[derive(Serialize)]
struct Figures<'a> {
    bias: Real,
    samples: u64,
    partial: bool,
    min: Option<Exact>,
    max: Option<Exact>,
    mean: Option<Real>,
    sd: Option<Real>,
    histogram: Histogram<'a>,
    records: Vec<Box<RawValue>>,
    best_sample: Option<u64>,
    best: Option<Schedule<'a>>,
}

#[derive(Serialize)]
struct Record {
    sample: u64,
    time: Exact,
}

struct Histogram<'a>(Scale, &'a Tally);

impl Serialize for Histogram<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(scale, tally) = *self;
        let counts = tally.histogram().iter();
        serializer.collect_map(counts.map(|(&time, count)| (scale.show(time).to_string(), count)))
    }
}

impl Serialize for Results {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.document().serialize(serializer)
    }
}

impl Results {
    fn document(&self) -> Document<'_> {
        let (plan, coverage) = (self.plan(), &self.coverage);
        let partial = coverage.shortfall().is_some();
        let shards = coverage.parts.iter().map(|part| Part {
            shard: part.shard.to_string(),
            first_sample: coverage.drawn(part).start,
            samples: part.samples,
            partial: part.is_cut_short,
        });
        Document {
            version: VERSION,
            stream: Stream::NUMBER,
            engine: &self.engine,
            seed: plan.seed,
            rule: plan.rule.name(),
            prefer: plan.prefer.map(Preference::name),
            requested: coverage.requested,
            partial,
            shards: shards.map(|shard| one_line(&shard)).collect(),
            missing_shards: one_line(&coverage.missing().collect::<Vec<_>>()),
            results: self.series.iter().map(|series| self.figures(series, partial)).collect(),
            problem: ProblemCopy::of(&self.name, &self.problem),
        }
    }

    fn figures<'a>(
        &'a self,
        Series { plan, tally, best }: &'a Series,
        partial: bool,
    ) -> Figures<'a> {
        let scale = self.problem.scale();
        let exact = |time| Exact::new(scale, time);
        let real = |ticks| Real(scale.units(ticks));
        let record = |record: &heller::Record| {
            one_line(&Record { sample: record.sample, time: exact(record.time) })
        };
        Figures {
            bias: Real(plan.bias.get()),
            samples: tally.samples(),
            partial,
            min: tally.min().map(exact),
            max: tally.max().map(exact),
            mean: tally.mean().map(real),
            sd: tally.sd().map(real),
            histogram: Histogram(scale, tally),
            records: tally.records().iter().map(record).collect(),
            best_sample: tally.best().map(|best| best.sample),
            best: best.as_ref().map(|table| Schedule::new(&self.problem, table, &self.engine)),
        }
    }

    /// Writes the histograms as CSV, with the columns `bias`, `time` and `count`.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "bias,time,count")?;
        for Series { plan, tally, .. } in &self.series {
            for (&time, count) in tally.histogram() {
                writeln!(out, "{},{},{count}", plan.bias, self.problem.scale().show(time))?;
            }
        }
        Ok(())
    }
}
