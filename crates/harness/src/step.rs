//! The parts of the sampling loop to which cycles are charged.

use ibm704::Address;

use crate::tuned::Tuned;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    Seed,
    Initialise,
    Select,
    Start,
    Finish,
    Successors,
    ReadyList,
    Best,
}

/// A number for each step, in the order of [`Step::ALL`].
pub(crate) type ByStep = [u64; Step::ALL.len()];

impl Step {
    pub(crate) const ALL: [Self; 8] = [
        Self::Seed,
        Self::Initialise,
        Self::Select,
        Self::Start,
        Self::Finish,
        Self::Successors,
        Self::ReadyList,
        Self::Best,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Seed => "seed the generator",
            Self::Initialise => "(i) initialise",
            Self::Select => "(ii) select",
            Self::Start => "(iii) start",
            Self::Finish => "(iv)-(v) finish",
            Self::Successors => "(vi) successors",
            Self::ReadyList => "(vi) ready list",
            Self::Best => "(vii) keep the best",
        }
    }

    /// The labels at which a program enters this step. Not every program has them all.
    fn labels(self) -> &'static [&'static str] {
        match self {
            Self::Seed => &["SAMPLE"],
            Self::Initialise => &["FIRST"],
            Self::Select => &["SELECT", "ANY"],
            Self::Start => &["PLACE"],
            Self::Finish => &["TIME", "RETOOL"],
            Self::Successors => &["THREAD", "TOOLED"],
            Self::ReadyList => &["FOLLOW", "ADMIT", "APPEND", "WITHIN", "FILE", "ATHAND", "LEAVE"],
            Self::Best => &["START", "DONE"],
        }
    }

    /// Where a program enters each step. A subroutine has no entry, and is charged to its caller.
    pub(crate) fn entries(program: &Tuned) -> impl Iterator<Item = (Address, usize)> {
        let labelled = Self::ALL.into_iter().flat_map(move |step| {
            let found = step.labels().iter().filter_map(|label| program.assembly.symbol(label));
            found.map(move |address| (address, step as usize))
        });
        // ADMIT returns into the thread of Q2.
        let fork = program.at("FORK");
        let forks = (0..2 * program.sizes.forks as u16).map(move |word| fork.plus(word));
        labelled.chain(forks.map(|address| (address, Self::Successors as usize)))
    }
}
