//! Choosing the quickest way to sample.
//!
//! Each limit is near where two methods' speeds cross. The figures are nanoseconds a node, on
//! generated job shops and an AMD EPYC with AVX-512, with both methods taking turns in one process.

use super::lanes::{Kind, Lanes, Listed};
use super::layout::Layout;
use super::{Vectors, Work, scalar};
use crate::Rule;

/// `random` against `listed`, by chains plus machines: 3.3 to 4.4 at 35, and 4.0 to 4.5 at 45.
const RANDOM_ROWS_AVX512: usize = 40;
/// Likewise with AVX2: 3.6 to 4.2 at 25, and 5.6 to 4.5 at 35.
const RANDOM_ROWS_AVX2: usize = 25;

/// Lanes against `scalar` under rule (a) alone: 21 to 26 at 32 tracks, and 31 to 28 at 128.
const RULE_A_TRACKS: usize = 64;
/// Under `fcfs` alone: 12 to 19 at 150 tracks, and 18 to 18 at 250.
const PURE_FCFS_TRACKS: usize = 256;
/// Under `fcfs` at bias 0.5: 82 to 91 at 512 tracks, and 156 to 98 at 1,000.
const MIXED_FCFS_TRACKS: usize = 512;
/// At 1,000 tracks: 321 to 429 under `active`, and 250 to 348 under `most-work` alone.
const OTHER_TRACKS: usize = 1024;
/// Portable vectors take this many times as long over a track: 49 to 24 at 200 tracks.
const PORTABLE_SLOWNESS: usize = 2;

#[derive(Debug)]
pub(super) enum Method {
    Lanes(Box<Lanes>),
    Listed(Listed),
    Scalar,
}

impl Method {
    pub(super) fn choose(layout: &Layout<'_>, vectors: Vectors) -> Self {
        let most_tracks = match layout.rule() {
            _ if layout.is_purely_random() => RULE_A_TRACKS,
            _ if layout.is_purely_fcfs() => PURE_FCFS_TRACKS,
            Some(Rule::Fcfs) => MIXED_FCFS_TRACKS,
            _ => OTHER_TRACKS,
        };
        let (most_tracks, most_rows) = match vectors {
            Vectors::Avx512 => (most_tracks, RANDOM_ROWS_AVX512),
            Vectors::Avx2 => (most_tracks, RANDOM_ROWS_AVX2),
            Vectors::Portable => (most_tracks / PORTABLE_SLOWNESS, 0),
        };
        let lanes = (layout.track_count <= most_tracks).then(|| Lanes::new(layout)).flatten();
        let has_few_rows = layout.sources.len() + layout.problem.machine_count() <= most_rows;
        match lanes.map(Box::new) {
            Some(lanes) if has_few_rows && matches!(lanes.kind, Kind::Random(_)) => {
                Self::Lanes(lanes)
            }
            lanes => Listed::new(layout)
                .map(Self::Listed)
                .or(lanes.map(Self::Lanes))
                .unwrap_or(Self::Scalar),
        }
    }

    /// The name that `docs/performance.md` uses.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Lanes(lanes) => match lanes.kind {
                Kind::Random(_) => "random",
                Kind::Chained(_) => "chained",
                Kind::Branching => "branching",
            },
            Self::Listed(_) => "listed",
            Self::Scalar => "scalar",
        }
    }

    pub(super) fn sample(&self, vectors: Vectors, work: Work<'_>) {
        match self {
            Self::Lanes(lanes) => lanes.sample(vectors, work),
            Self::Listed(listed) => vectors.run((work, listed)),
            Self::Scalar => scalar::sample(work),
        }
    }
}
