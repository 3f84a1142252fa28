//! `sched704 merge`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use sched704_formats::results::{FILE_SIZE, Merger};

use crate::files::Files;
use crate::results::ResultsArgs;
use crate::{Status, files};

/// Join the shards of one experiment
///
/// All the shards together give exactly what a single run would. Shards that are missing or were
/// cut short are named, and the results are marked partial. A repeated shard, or one of another
/// experiment, is refused.
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 sample shop.csv --samples 1000000 --shard 1/2 --format json > part1.json
  sched704 sample shop.csv --samples 1000000 --shard 2/2 --format json > part2.json
  sched704 merge part1.json part2.json")]
pub(crate) struct Merge {
    /// The JSON output of `sample --shard`, or of an earlier merge; - is standard input
    #[arg(value_name = "RESULT.json", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    results: ResultsArgs,
}

impl Merge {
    pub(crate) fn run(self) -> Result<Status> {
        self.results.check(Files::new("pictures").reads(&self.files))?;
        let (first, others) = self.files.split_first().expect("clap requires a file");
        let mut merger = Merger::new(&files::read(first, FILE_SIZE)?, &files::name(first))?;
        for file in others {
            merger.add(&files::read(file, FILE_SIZE)?, &files::name(file))?;
        }
        self.results.print_samples(&merger.finish())
    }
}
