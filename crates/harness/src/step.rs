//! The parts of the sampling loop to which cycles are charged, and a profiler that counts them.

use ibm704::{Machine, Stop};

use crate::program::Program;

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
            Self::Select => &["SELECT"],
            Self::Start => &["PLACE"],
            Self::Finish => &["TIME"],
            Self::Successors => &["THREAD"],
            Self::ReadyList => &["FOLLOW", "ADMIT", "APPEND", "LEAVE"],
            Self::Best => &["START", "DONE"],
        }
    }
}

/// Single-steps the machine, and charges each instruction to the step last entered. A subroutine
/// is therefore charged to its caller.
pub(crate) struct Profiler {
    entered_at: Vec<Option<Step>>,
    pub(crate) cycles: ByStep,
}

impl Profiler {
    pub(crate) fn new(program: &Program) -> Self {
        let mut entered_at = vec![None; 1 << 15];
        for step in Step::ALL {
            for label in step.labels().iter().filter_map(|label| program.assembly.symbol(label)) {
                entered_at[usize::from(label.get())] = Some(step);
            }
        }
        // ADMIT returns into the thread of Q2.
        let fork = usize::from(program.at("FORK").get());
        entered_at[fork..fork + 2 * program.sizes.forks].fill(Some(Step::Successors));
        Self { entered_at, cycles: ByStep::default() }
    }

    pub(crate) fn run(&mut self, machine: &mut Machine, limit: u64) -> Stop {
        let mut step = Step::Best;
        for _ in 0..limit {
            step = self.entered_at[usize::from(machine.pc().get())].unwrap_or(step);
            let before = machine.cycles();
            let stop = machine.step();
            self.cycles[step as usize] += machine.cycles() - before;
            if let Some(stop) = stop {
                return stop;
            }
        }
        Stop::Limit { at: machine.pc() }
    }
}
