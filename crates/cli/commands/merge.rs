//! `sched704 merge`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use sched704_formats::results::AnyMerger;

use crate::Status;
use crate::files::{self, Files};
use crate::results::ResultsArgs;

/// Join the shards of one experiment, or keep the best of several searches
///
/// All the shards of `sample` together give exactly what a single run would. Shards that are missing
/// or were cut short are named, and the results are marked partial. A repeated shard, or one of
/// another experiment, is refused.
///
/// Of the results of `solve` for one problem and objective, each is checked, and the best is printed
/// as `solve` prints it.
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 sample shop.csv --samples 1000000 --shard 1/2 --format json > part1.json
  sched704 sample shop.csv --samples 1000000 --shard 2/2 --format json > part2.json
  sched704 merge part1.json part2.json

  parallel 'sched704 solve shop.csv --seed {} --threads 1 --format json > run{}.json' ::: 1 2 3
  sched704 merge run*.json --report best.html")]
pub(crate) struct Merge {
    /// The JSON output of `sample --shard`, of `solve`, or of an earlier merge; - is standard input
    #[arg(value_name = "RESULT.json", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    results: ResultsArgs,
}

impl Merge {
    pub(crate) fn run(self) -> Result<Status> {
        self.results.check(Files::new("pictures").reads(&self.files))?;
        let (first, others) = self.files.split_first().expect("clap requires a file");
        let mut merger = AnyMerger::new(&mut files::open(first)?.0, &files::name(first))?;
        for file in others {
            merger.add(&mut files::open(file)?.0, &files::name(file))?;
        }
        match merger {
            AnyMerger::Samples(merger) => self.results.print_samples(&merger.finish()),
            AnyMerger::Solutions(merger) => self.results.print_solutions(&merger.finish()),
        }
    }
}
