//! Which samples of an experiment some results hold.

use std::ops::Range;

use heller::{Shard, Stream};

/// The shards that results hold, and how far each got. An experiment in one piece is shard 1/1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    /// The samples asked of all the shards together, unless only a time was given.
    pub(super) requested: Option<u64>,
    /// At least one, in order, and all of the same number of shards.
    pub(super) parts: Vec<Part>,
    /// Whether the results stand for the whole experiment, so that absent shards are missing.
    pub(super) is_merged: bool,
}

/// The first so many samples of a shard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Part {
    pub(super) shard: Shard,
    pub(super) samples: u64,
    pub(super) is_cut_short: bool,
}

impl Coverage {
    /// One run, which drew the first `samples` of its [`share`](Self::share).
    pub fn new(requested: Option<u64>, shard: Shard, samples: u64, interrupted: bool) -> Self {
        let share = Self::share(requested, shard);
        let is_cut_short =
            share.start + samples < share.end && (requested.is_some() || interrupted);
        Self { requested, parts: vec![Part { shard, samples, is_cut_short }], is_merged: false }
    }

    /// The samples that fall to a shard. With no number requested, shards divide all of a seed's.
    pub fn share(requested: Option<u64>, shard: Shard) -> Range<u64> {
        shard.of(requested.unwrap_or(Stream::SAMPLES))
    }

    /// How many samples were drawn at each bias.
    pub fn samples(&self) -> u64 {
        self.parts.iter().map(|part| part.samples).sum()
    }

    /// Says how the results fall short of what was asked, if they do.
    pub fn shortfall(&self) -> Option<String> {
        let cut_short = self.parts.iter().filter(|part| part.is_cut_short);
        let cut_short = self.name_shards(cut_short.map(|part| part.shard.index()));
        let mut faults: Vec<_> =
            [(self.name_shards(self.missing()), "missing"), (cut_short, "cut short")]
                .into_iter()
                .filter_map(|(shards, fault)| Some(format!("{} {fault}", shards?)))
                .collect();
        if let Some(last) = faults.last_mut() {
            let asked = match self.requested {
                Some(_) if !self.is_merged => {
                    let share = Self::share(self.requested, self.parts[0].shard);
                    format!(" of the {}", share.end - share.start)
                }
                Some(requested) => format!(" of the {requested}"),
                None => String::new(),
            };
            *last += &format!(", leaving {}{asked} samples", self.samples());
        }
        (!faults.is_empty()).then(|| faults.join(" and "))
    }

    pub(super) fn shard_count(&self) -> u32 {
        self.parts[0].shard.count()
    }

    pub(super) fn drawn(&self, part: &Part) -> Range<u64> {
        let first = Self::share(self.requested, part.shard).start;
        first..first + part.samples
    }

    pub(super) fn missing(&self) -> impl Iterator<Item = u32> {
        let is_absent = |index: &u32| {
            self.parts.binary_search_by_key(index, |part| part.shard.index()).is_err()
        };
        (1..=if self.is_merged { self.shard_count() } else { 0 }).filter(is_absent)
    }

    /// The coverage of merged parts. If nothing asked for is lacking, it is that of a single run.
    pub(super) fn merged(requested: Option<u64>, mut parts: Vec<Part>) -> Self {
        parts.sort_by_key(|part| part.shard);
        let merged = Self { requested, parts, is_merged: true };
        match requested {
            Some(all) if merged.shortfall().is_none() => {
                Self::new(requested, Shard::WHOLE, all, false)
            }
            _ => merged,
        }
    }

    /// The subject of a sentence, such as `shards 2/9, 5/9 to 8/9 are`.
    fn name_shards(&self, indices: impl Iterator<Item = u32>) -> Option<String> {
        let (indices, count): (Vec<_>, _) = (indices.collect(), self.shard_count());
        let runs: Vec<_> = (indices.chunk_by(|a, b| a + 1 == *b))
            .map(|run| match run {
                [first, _, _, .., last] => format!("{first}/{count} to {last}/{count}"),
                few => few
                    .iter()
                    .map(|index| format!("{index}/{count}"))
                    .collect::<Vec<_>>()
                    .join(", "),
            })
            .collect();
        match indices.len() {
            0 => None,
            _ if count == 1 => Some("the run is".into()),
            1 => Some(format!("shard {} is", runs[0])),
            _ => Some(format!("shards {} are", runs.join(", "))),
        }
    }
}
