//! Choosing the quickest way to sample. The limits here are where measured speeds cross.

use std::ops::RangeInclusive;

use super::calendar::Calendar;
use super::lanes::{Kind, Lanes, Listed};
use super::layout::Layout;
use super::outboxes::Outboxes;
use super::{Vectors, Work, scalar};

#[derive(Debug)]
pub(super) enum Method {
    Lanes(Box<Lanes>),
    Listed(Listed),
    Outboxes(Box<Outboxes>),
    Calendar(Calendar),
    Scalar,
}

impl Method {
    pub(super) fn choose(layout: &Layout<'_>, vectors: Vectors) -> Self {
        // Lanes visit every track for every node, and portable vectors take twice as long over it.
        let scan = layout.tracks * if vectors == Vectors::Portable { 2 } else { 1 };
        let lanes = |scans: RangeInclusive<usize>| {
            (scans.contains(&scan))
                .then(|| Lanes::new(layout))
                .flatten()
                .map(|lanes| Self::Lanes(Box::new(lanes)))
        };
        let chosen = if layout.is_purely_random() {
            (Self::few_chains(layout, vectors))
                .or_else(|| Listed::new(layout).map(Self::Listed))
                .or_else(|| lanes(0..=128))
        } else if layout.is_purely_fcfs() {
            let calendar_from = if layout.has_branches { 641 } else { 181 };
            (lanes(0..=80))
                .or_else(|| Self::outboxes(layout, vectors))
                .or_else(|| lanes(81..=calendar_from - 1))
                .or_else(|| Calendar::new(layout).map(Self::Calendar))
                .or_else(|| lanes(calendar_from..=640))
        } else {
            lanes(0..=1024)
        };
        chosen.unwrap_or(Self::Scalar)
    }

    /// Rule (a) wholly in lanes, which visits every chain and machine for every node.
    fn few_chains(layout: &Layout<'_>, vectors: Vectors) -> Option<Self> {
        let most_rows = match vectors {
            Vectors::Avx512 => 35,
            Vectors::Avx2 if layout.nodes.len() < 256 => 25,
            _ => 0,
        };
        (layout.sources.len() + layout.problem.machine_count() <= most_rows)
            .then(|| Lanes::new(layout))?
            .filter(|lanes| matches!(lanes.kind, Kind::Random(_)))
            .map(|lanes| Self::Lanes(Box::new(lanes)))
    }

    /// Outboxes need vectors to find their least key, and are slow at ties.
    fn outboxes(layout: &Layout<'_>, vectors: Vectors) -> Option<Self> {
        if vectors == Vectors::Portable {
            return None;
        }
        let outboxes = Outboxes::new(layout)?;
        let mut finishes = Vec::new();
        scalar::run(layout, 0..1, |_, _, finish| finishes.push(finish), |_, _| ());
        finishes.sort_unstable();
        finishes.dedup();
        (finishes.len() * 8 >= layout.nodes.len() * 7).then(|| Self::Outboxes(Box::new(outboxes)))
    }

    /// The name that `docs/performance.md` uses.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Lanes(lanes) => match lanes.kind {
                Kind::Random(_) => "random",
                Kind::Chained(_) => "chained",
                Kind::General => "general",
            },
            Self::Listed(_) => "listed",
            Self::Outboxes(_) => "outboxes",
            Self::Calendar(_) => "calendar",
            Self::Scalar => "scalar",
        }
    }

    pub(super) fn sample(&self, vectors: Vectors, work: Work<'_>) {
        match self {
            Self::Lanes(lanes) => lanes.sample(vectors, work),
            Self::Listed(listed) => vectors.run((work, listed)),
            // Given AVX-512, the compiler turns the samples' turns into gathers, which are slower.
            Self::Outboxes(outboxes) if vectors == Vectors::Avx512 => {
                Vectors::Avx2.run((work, &**outboxes))
            }
            Self::Outboxes(outboxes) => vectors.run((work, &**outboxes)),
            Self::Calendar(calendar) => vectors.run((work, calendar)),
            Self::Scalar => work.in_scalar_code(),
        }
    }
}
