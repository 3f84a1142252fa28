//! The results of `sample` out of JSON. Figures that follow from others, such as the mean, are not
//! read.

use heller::{Bias, Experiment, Plan, Preference, Problem, Record, Rule, Shard, Stream, Tally};
use serde::de::{DeserializeSeed, Error as _, MapAccess};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::Coverage;
use super::coverage::Part;
use super::number::Decimal;
use super::stream::{Each, Fill, Object, named, need, skip};
use crate::text::quote;

/// The most different schedule times in a merge, over all its biases. A run stops a little past
/// [`Experiment::MAX_TIMES`].
pub(super) const MAX_TIMES: usize = Experiment::MAX_TIMES + Experiment::MAX_TIMES / 5;

pub(super) fn too_many_times() -> String {
    format!(
        "the merge would have more than the limit of {MAX_TIMES} different schedule times; \
         sample again with --round"
    )
}

/// The keys that the results of `sample` need.
#[derive(Default)]
pub(super) struct StoredSamples {
    pub(super) engine: String,
    seed: Option<u64>,
    pub(super) rule: String,
    pub(super) prefer: Option<String>,
    pub(super) requested: Option<u64>,
    shards: Vec<StoredPart>,
    results: Vec<Figures>,
}

#[derive(Deserialize)]
struct StoredPart {
    shard: String,
    samples: u64,
    partial: bool,
}

#[derive(Deserialize)]
struct Figures {
    bias: Box<RawValue>,
    histogram: Histogram,
    records: Vec<StoredRecord>,
}

#[derive(Deserialize)]
struct StoredRecord {
    sample: u64,
    time: Decimal,
}

struct Histogram(Vec<(Decimal, u64)>);

impl Fill for Histogram {
    fn fill<'de, A: MapAccess<'de>>(&mut self, time: &str, map: &mut A) -> Result<(), A::Error> {
        if self.0.len() == MAX_TIMES {
            return Err(A::Error::custom(too_many_times()));
        }
        self.0.push((Decimal::parse(time).map_err(A::Error::custom)?, map.next_value()?));
        Ok(())
    }
}

impl<'de> Deserialize<'de> for Histogram {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut histogram = Self(Vec::new());
        Object(&mut histogram).deserialize(deserializer)?;
        Ok(histogram)
    }
}

impl Fill for StoredSamples {
    fn fill<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        let mut times = 0;
        match key {
            "engine" => self.engine = map.next_value()?,
            "seed" => self.seed = map.next_value()?,
            "rule" => self.rule = map.next_value()?,
            "prefer" => self.prefer = map.next_value()?,
            "requested" => self.requested = map.next_value()?,
            "shards" => self.shards = map.next_value()?,
            "results" => map.next_value_seed(Each(&mut |figures: Figures| {
                times += figures.histogram.0.len();
                self.results.push(figures);
                if times > MAX_TIMES { Err(too_many_times()) } else { Ok(()) }
            }))?,
            _ => skip(map)?,
        }
        Ok(())
    }
}

impl StoredSamples {
    pub(super) fn plans(&self) -> Result<Vec<Plan>, String> {
        let mut plan = Plan::default();
        plan.seed = need(self.seed, "seed")?;
        plan.rule = named(Rule::ALL, Rule::name, &self.rule)?;
        let preference = |name| named(Preference::ALL, Preference::name, name);
        plan.prefer = self.prefer.as_deref().map(preference).transpose()?;
        if self.results.is_empty() {
            return Err("it has no results".into());
        }
        let with_bias = |figures: &Figures| match figures.bias.get().parse::<Bias>() {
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
    pub(super) fn take_tallies(
        &mut self,
        problem: &Problem,
        plans: &[Plan],
        coverage: &Coverage,
    ) -> Result<Vec<Tally>, String> {
        let was_drawn = |record: &Record| {
            coverage.parts.iter().any(|part| coverage.drawn(part).contains(&record.sample))
        };
        let one = |(figures, plan): (Figures, &Plan)| {
            let tally = (figures.into_tally(problem)?)
                .filter(|tally| {
                    tally.samples() == coverage.samples() && tally.records().iter().all(was_drawn)
                })
                .ok_or_else(|| {
                    format!("its samples, histogram and records at bias {} disagree", plan.bias)
                })?;
            let replay = |best: Record| heller::schedule(problem, plan, best.sample).makespan();
            if tally.best().map(replay) != tally.min() {
                return Err(format!(
                    "its best sample at bias {} does not take the time it says",
                    plan.bias
                ));
            }
            Ok(tally)
        };
        self.results.drain(..).zip(plans).map(one).collect()
    }
}

impl Figures {
    fn into_tally(self, problem: &Problem) -> Result<Option<Tally>, String> {
        let scale = problem.scale();
        let count = |(time, count): (Decimal, u64)| time.time(scale).map(|time| (time, count));
        let record =
            |&StoredRecord { sample, time }| time.time(scale).map(|time| Record { sample, time });
        let histogram = self.histogram.0.into_iter().map(count).collect::<Result<_, _>>()?;
        Ok(Tally::from_parts(histogram, self.records.iter().map(record).collect::<Result<_, _>>()?))
    }
}
