//! The results of `sample` and `solve`: written as JSON, text or CSV, read back, and merged.
//!
//! [`Results`] hold a problem, a [`Series`] for each bias, and the [`Coverage`] that says which
//! samples were drawn. Their JSON holds all of that, so shards merge without the problem's file.
//! [`Solutions`] are the same for searches, and an [`AnyMerger`] reads files of either kind.
//!
//! ```
//! use heller::{Plan, Recipe, Sampler, Shape, Shard};
//! use sched704_formats::results::{Coverage, Merger, Results, Series};
//!
//! let problem = Recipe::new(Shape::JobShop, 4, 3).generate()?;
//! let plan = Plan::default();
//! let json = |shard: Shard| {
//!     let tally = Sampler::new(&problem, &plan).sample(shard.of(100));
//!     let coverage = Coverage::new(Some(100), shard, tally.samples(), false);
//!     let series = vec![Series::new(&problem, plan, tally)];
//!     serde_json::to_vec(&Results::new("shop", problem.clone(), "native", series, coverage))
//! };
//!
//! let mut merger = Merger::new(&json("1/2".parse()?)?, "first.json")?;
//! merger.add(&json("2/2".parse()?)?, "second.json")?;
//! assert_eq!(serde_json::to_vec(&merger.finish())?, json(Shard::WHOLE)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coverage;
mod document;
mod merge;
mod number;
mod problem;
mod samples;
mod solutions;
mod stream;
mod text;
mod write;

use heller::{Plan, Problem, Table, Tally};

pub use coverage::Coverage;
pub use merge::{AnyMerger, MergeError, Merger, SolutionMerger};
pub use solutions::Solutions;

/// The most bytes of results that are worth holding in memory for a [`Merger`]. An [`AnyMerger`]
/// reads files of any size.
pub const FILE_SIZE: usize = 1 << 30;

/// The `version` of the JSON. Keys may be added within a version.
const VERSION: u32 = 1;

/// What one plan gave.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// The plan.
    pub plan: Plan,
    /// Its schedule times.
    pub tally: Tally,
    /// The schedule of the tally's best sample, if it has any samples.
    pub best: Option<Table>,
}

impl Series {
    /// Builds the best sample's schedule natively.
    pub fn new(problem: &Problem, plan: Plan, tally: Tally) -> Self {
        let best = tally.best().map(|best| heller::schedule(problem, &plan, best.sample));
        Self::with_best(plan, tally, best)
    }

    /// With the best sample's schedule as another engine built it.
    pub fn with_best(plan: Plan, tally: Tally, best: Option<Table>) -> Self {
        Self { plan, tally, best }
    }
}

/// An experiment's results, or some shards of them. They serialize as the JSON of `sample`.
#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    name: String,
    problem: Problem,
    engine: String,
    series: Vec<Series>,
    coverage: Coverage,
}

impl Results {
    /// The results for the problem called `name`, from the engine called `engine`.
    ///
    /// # Panics
    ///
    /// Unless there is a series, and all have the covered samples and differ only in bias.
    pub fn new(
        name: &str,
        problem: Problem,
        engine: &str,
        series: Vec<Series>,
        coverage: Coverage,
    ) -> Self {
        let first = series.first().expect("results have at least one series").plan;
        let belongs = |series: &Series| {
            series.plan.with_bias(first.bias) == first
                && series.tally.samples() == coverage.samples()
        };
        assert!(series.iter().all(belongs), "the series are not of one experiment");
        Self { name: name.into(), problem, engine: engine.into(), series, coverage }
    }

    /// What the problem is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// A series for each bias, in the order asked for.
    pub fn series(&self) -> &[Series] {
        &self.series
    }

    /// Which samples were drawn.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// The first series that has the least schedule time, unless there are no samples.
    pub fn best(&self) -> Option<&Series> {
        self.series
            .iter()
            .filter(|series| series.best.is_some())
            .min_by_key(|series| series.tally.min())
    }

    /// The seed, rule and preference that all the series share.
    fn plan(&self) -> Plan {
        self.series[0].plan
    }
}
