//! Joining the shards of one experiment.

use std::collections::BTreeMap;

use heller::{Plan, Shard};

use super::read::{Document, decode};
use super::{Coverage, Results};
use crate::text::printable;

/// Why a file cannot join the merge. The message names the file, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} {fault}", printable(file))]
pub struct MergeError {
    file: String,
    fault: String,
}

/// Joins files of results, taking them one at a time and in any order.
#[derive(Debug)]
pub struct Merger {
    results: Results,
    /// What the first file, which the others must match, is called and says of itself.
    first_file: String,
    identity: Identity,
    /// The file that each shard came from.
    sources: BTreeMap<Shard, String>,
}

/// Everything that the shards of an experiment share, as (what, value).
type Identity = [(&'static str, String); 7];

fn identity(document: &Document<'_>, plans: &[Plan], coverage: &Coverage) -> Identity {
    let biases: Vec<_> = plans.iter().map(|plan| plan.bias.to_string()).collect();
    [
        ("problem", printable(&document.problem.fingerprint).into()),
        ("seed", document.seed.to_string()),
        ("rule", document.rule.clone()),
        ("preference", document.prefer.clone().unwrap_or("none".into())),
        ("bias", biases.join(",")),
        ("number of samples", document.requested.map_or("none".into(), |count| count.to_string())),
        ("number of shards", coverage.shard_count().to_string()),
    ]
}

fn damaged(fault: String) -> String {
    format!("is damaged: {fault}; run that shard again")
}

impl Merger {
    /// Starts from the JSON of the first file, which messages will call `file`.
    pub fn new(json: &[u8], file: &str) -> Result<Self, MergeError> {
        Self::read_first(&decode(json), file)
            .map_err(|fault| MergeError { file: file.into(), fault })
    }

    /// Adds the JSON of another file. After an error, the merge is as it was.
    pub fn add(&mut self, json: &[u8], file: &str) -> Result<(), MergeError> {
        self.read_next(&decode(json), file).map_err(|fault| MergeError { file: file.into(), fault })
    }

    /// The results of all the files. Their [`Coverage::shortfall`] names any shards that they lack.
    pub fn finish(self) -> Results {
        let Coverage { requested, parts, .. } = self.results.coverage;
        Results { coverage: Coverage::merged(requested, parts), ..self.results }
    }

    fn read_first(text: &str, file: &str) -> Result<Self, String> {
        let document = Document::parse(text)?;
        let coverage = document.coverage().map_err(damaged)?;
        let problem = document.problem.build().map_err(damaged)?;
        let series = document.series(&problem, &coverage).map_err(damaged)?;
        Ok(Self {
            first_file: file.into(),
            identity: identity(&document, &document.plans().map_err(damaged)?, &coverage),
            sources: coverage.parts.iter().map(|part| (part.shard, file.into())).collect(),
            results: Results::new(
                &document.problem.name,
                problem,
                &document.engine,
                series,
                coverage,
            ),
        })
    }

    fn read_next(&mut self, text: &str, file: &str) -> Result<(), String> {
        let document = Document::parse(text)?;
        let coverage = document.coverage().map_err(damaged)?;
        let identity = identity(&document, &document.plans().map_err(damaged)?, &coverage);
        if let Some(((what, theirs), (_, ours))) =
            identity.iter().zip(&self.identity).find(|(a, b)| a != b)
        {
            return Err(format!(
                "has a different {what} ({theirs}) from {} ({ours}); \
                 merge only the shards of one experiment",
                printable(&self.first_file)
            ));
        }
        if let Some((shard, source)) =
            coverage.parts.iter().find_map(|part| self.sources.get_key_value(&part.shard))
        {
            return Err(format!(
                "repeats shard {shard}, which is already in {}; give each shard once",
                printable(source)
            ));
        }

        let results = &mut self.results;
        let series = document.series(&results.problem, &coverage).map_err(damaged)?;
        for (whole, part) in results.series.iter_mut().zip(series) {
            whole.tally.merge(&part.tally);
            if whole.tally.best() == part.tally.best() {
                whole.best = part.best;
            }
        }
        // The engines agree, so their shards mix. The best schedules were rebuilt natively.
        if results.engine != document.engine {
            results.engine = "native".into();
        }
        self.sources.extend(coverage.parts.iter().map(|part| (part.shard, file.into())));
        results.coverage.parts.extend(coverage.parts);
        Ok(())
    }
}
