//! Joining the shards of one experiment, or the searches of one problem.

use std::collections::BTreeMap;
use std::io::Read;

use heller::{Plan, Problem, Shard, Tally};

use super::document::Document;
use super::problem::StoredProblem;
use super::samples::{MAX_TIMES, too_many_times};
use super::{Coverage, Results, Series, Solutions};
use crate::text::printable;

/// Why a file cannot join the merge. The message names the file, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} {}", printable(file), printable(fault))]
pub struct MergeError {
    file: String,
    fault: String,
}

/// Joins files of results of the kind that the first one holds, reading each as a stream.
#[derive(Debug)]
pub enum AnyMerger {
    /// Those of `sample`.
    Samples(Merger),
    /// Those of `solve`.
    Solutions(SolutionMerger),
}

/// Joins files of the results of `sample`, taking them one at a time and in any order.
#[derive(Debug)]
pub struct Merger {
    first: First,
    name: String,
    problem: Problem,
    engine: String,
    plans: Vec<Plan>,
    tallies: Vec<Tally>,
    coverage: Coverage,
    /// The file that each shard came from.
    sources: BTreeMap<Shard, String>,
}

/// Keeps the best of files of the results of `solve`.
#[derive(Debug)]
pub struct SolutionMerger {
    first: First,
    solutions: Solutions,
}

/// What the first file, which the others must match, is called and says of itself.
#[derive(Debug)]
struct First {
    file: String,
    identity: Identity,
}

/// Everything that the files of a merge share, as (what, value).
type Identity = Vec<(&'static str, String)>;

fn identity(document: &Document) -> Result<Identity, String> {
    let Document { samples, solution, problem, .. } = document;
    let command = if solution.is_present() { "solve" } else { "sample" };
    let mut identity = vec![("command", command.into()), ("problem", problem.fingerprint.clone())];
    if solution.is_present() {
        identity.push(("objective", solution.objective()?.name().into()));
        return Ok(identity);
    }
    let plans = samples.plans()?;
    let biases: Vec<_> = plans.iter().map(|plan| plan.bias.to_string()).collect();
    identity.extend([
        ("seed", plans[0].seed.to_string()),
        ("rule", samples.rule.clone()),
        ("preference", samples.prefer.clone().unwrap_or("none".into())),
        ("bias", biases.join(",")),
        ("number of samples", samples.requested.map_or("none".into(), |count| count.to_string())),
        ("number of shards", samples.coverage()?.shard_count().to_string()),
    ]);
    Ok(identity)
}

fn damaged(fault: String) -> String {
    format!("is damaged: {fault}; run that part again")
}

fn in_file<T>(file: &str, result: Result<T, String>) -> Result<T, MergeError> {
    result.map_err(|fault| MergeError { file: file.into(), fault })
}

impl First {
    fn read(json: &mut dyn Read, file: &str) -> Result<(Self, Document, Problem), String> {
        let mut document = Document::read(json, StoredProblem::with_nodes())?;
        let first = Self { file: file.into(), identity: identity(&document).map_err(damaged)? };
        let problem = document.problem.build().map_err(damaged)?;
        Ok((first, document, problem))
    }

    /// Reads another file, which must belong with this one.
    fn read_next(&self, json: &mut dyn Read) -> Result<Document, String> {
        let document = Document::read(json, StoredProblem::default())?;
        let identity = identity(&document).map_err(damaged)?;
        match identity.iter().zip(&self.identity).find(|(a, b)| a != b) {
            None => Ok(document),
            Some(((what, theirs), (_, ours))) => Err(format!(
                "has a different {what} ({theirs}) from {} ({ours}); merge only the shards of \
                 one experiment, or searches of one problem for one objective",
                self.file
            )),
        }
    }
}

impl AnyMerger {
    /// Starts from the JSON of the first file, which messages will call `file`.
    pub fn new(json: &mut dyn Read, file: &str) -> Result<Self, MergeError> {
        let start = |(first, document, problem): (First, Document, Problem)| {
            if !document.solution.is_present() {
                return Merger::start(first, document, problem).map(Self::Samples);
            }
            let (best, runs) = document.solution.verify(&problem)?;
            let solutions = Solutions { name: document.problem.name, problem, best, runs };
            Ok(Self::Solutions(SolutionMerger { first, solutions }))
        };
        in_file(file, First::read(json, file).and_then(|read| start(read).map_err(damaged)))
    }

    /// Adds the JSON of another file. After an error, the merge is as it was.
    pub fn add(&mut self, json: &mut dyn Read, file: &str) -> Result<(), MergeError> {
        let added = match self {
            Self::Samples(merger) => merger.read_next(json, file),
            Self::Solutions(merger) => merger.read_next(json),
        };
        in_file(file, added)
    }
}

impl SolutionMerger {
    /// The best schedule of all the files, with the best of their bounds.
    pub fn finish(self) -> Solutions {
        self.solutions
    }

    fn read_next(&mut self, json: &mut dyn Read) -> Result<(), String> {
        let solution = self.first.read_next(json)?.solution;
        let (best, runs) = solution.verify(&self.solutions.problem).map_err(damaged)?;
        self.solutions.absorb(best, runs)
    }
}

impl Merger {
    /// Starts from the JSON of the first file, which messages will call `file`.
    pub fn new(mut json: &[u8], file: &str) -> Result<Self, MergeError> {
        match AnyMerger::new(&mut json, file)? {
            AnyMerger::Samples(merger) => Ok(merger),
            AnyMerger::Solutions(_) => in_file(file, Err("holds a search, and not samples".into())),
        }
    }

    /// Adds the JSON of another file. After an error, the merge is as it was.
    pub fn add(&mut self, mut json: &[u8], file: &str) -> Result<(), MergeError> {
        in_file(file, self.read_next(&mut json, file))
    }

    /// The results of all the files. Their [`Coverage::shortfall`] names any shards that they lack.
    pub fn finish(self) -> Results {
        let Self { name, problem, engine, plans, tallies, coverage, .. } = self;
        let series = plans.into_iter().zip(tallies);
        let series = series.map(|(plan, tally)| Series::new(&problem, plan, tally)).collect();
        let coverage = Coverage::merged(coverage.requested, coverage.parts);
        Results::new(&name, problem, &engine, series, coverage)
    }

    fn start(first: First, document: Document, problem: Problem) -> Result<Self, String> {
        let Document { mut samples, problem: StoredProblem { name, .. }, .. } = document;
        let (plans, coverage) = (samples.plans()?, samples.coverage()?);
        Ok(Self {
            tallies: samples.take_tallies(&problem, &plans, &coverage)?,
            sources: coverage.parts.iter().map(|part| (part.shard, first.file.clone())).collect(),
            engine: samples.engine,
            first,
            name,
            problem,
            plans,
            coverage,
        })
    }

    fn read_next(&mut self, json: &mut dyn Read, file: &str) -> Result<(), String> {
        let mut samples = self.first.read_next(json)?.samples;
        let coverage = samples.coverage().map_err(damaged)?;
        if let Some((shard, source)) =
            coverage.parts.iter().find_map(|part| self.sources.get_key_value(&part.shard))
        {
            return Err(format!(
                "repeats shard {shard}, which is already in {source}; give each shard once"
            ));
        }
        let tallies =
            samples.take_tallies(&self.problem, &self.plans, &coverage).map_err(damaged)?;
        let times_together = |(whole, part): (&Tally, &Tally)| {
            let (known, times) = (whole.histogram(), part.histogram().keys());
            known.len() + times.filter(|time| !known.contains_key(time)).count()
        };
        if self.tallies.iter().zip(&tallies).map(times_together).sum::<usize>() > MAX_TIMES {
            return Err(format!("cannot be added: {}", too_many_times()));
        }

        self.tallies.iter_mut().zip(&tallies).for_each(|(whole, part)| whole.merge(part));
        // The engines agree, so their shards mix. The best schedules are rebuilt natively.
        if self.engine != samples.engine {
            self.engine = "native".into();
        }
        self.sources.extend(coverage.parts.iter().map(|part| (part.shard, file.into())));
        self.coverage.parts.extend(coverage.parts);
        Ok(())
    }
}
