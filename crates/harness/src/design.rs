//! The tuned program for a problem and a plan, before it is assembled.

use heller::{Bias, Choice, NodeId, Plan, Problem, Scheduler, Selector};

use crate::routine::{PreferenceRoutine, RuleRoutine};
use crate::sizes::{CORE_WORDS, Sizes};
use crate::variant::{Chooser, Columns, Days, Driver, Variant};
use crate::{Error, cost};

/// The decks of a program that fits in core, and their sizes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Design {
    pub(crate) variant: Variant,
    pub(crate) sizes: Sizes,
}

/// The trial schedules come to about this many nodes.
const TRIAL_NODES: usize = 600;
const MOST_TRIALS: usize = 6;
/// With more days than this for each node, turning empty ones costs more than sharing saves.
const MOST_DAYS_FOR_A_NODE: u64 = 4;
/// Each length of day that is tried is twice the last.
const LENGTHS_TRIED: u32 = 5;

impl Design {
    fn new(problem: &Problem, variant: Variant) -> Result<Self, Error> {
        Sizes::of(problem, variant).map(|sizes| Self { variant, sizes })
    }

    pub(crate) fn replaying(problem: &Problem) -> Result<Self, Error> {
        let (columns, rule) = (Columns::best_for(problem), RuleRoutine::Fcfs);
        let (chooser, driver) = (Chooser::Replay, Driver::Bench);
        Self::new(problem, Variant { columns, chooser, driver, rule, prefer: None })
    }

    /// The quickest program that can follow the plan.
    pub(crate) fn sampling(problem: &Problem, plan: &Plan, driver: Driver) -> Result<Self, Error> {
        let (rule, prefer) = (RuleRoutine::of(plan)?, PreferenceRoutine::of(plan)?);
        let with = |columns, chooser| {
            Self::new(problem, Variant { columns, chooser, driver, rule, prefer })
        };
        let columns = Columns::best_for(problem);
        if prefer.is_none() && plan.bias == Bias::NEVER {
            return with(columns, Chooser::Random);
        }
        let general = with(Columns::Wide, Chooser::Rules);
        if prefer.is_some() || rule != RuleRoutine::Fcfs {
            return general;
        }
        let Ok(least) =
            with(columns, Chooser::Calendar(Days { grain: 0, count: 1, may_run_out: true }))
        else {
            return general;
        };

        // Every candidate gives the same schedules, so a few trial schedules price them all.
        let trial = Trial::of(problem, plan);
        let priced = |design| (trial.price(design, problem, plan), design);
        let spare = CORE_WORDS - least.sizes.words(least.variant);
        let calendars = trial.calendars(problem, 1 + spare as u64, driver).map(Chooser::Calendar);
        let can_queue = columns == Columns::Packed && plan.bias == Bias::ALWAYS;
        let choosers = calendars.chain(can_queue.then_some(Chooser::Queue));
        let designs = choosers.flat_map(|chooser| with(columns, chooser));
        let (price, best) =
            designs.map(priced).min_by_key(|&(price, _)| price).unwrap_or((0, least));
        // Pricing the general rules is slow when they are, so it is done only if they could win.
        let rival = general.ok().filter(|_| trial.least_sifting < price).map(priced);
        Ok(rival.filter(|&(its_price, _)| its_price < price).map_or(best, |(_, design)| design))
    }

    /// Whether the threads of Q2 may take a successor that waits for one node by a short cut.
    pub(crate) fn has_short_cuts(self) -> bool {
        self.sizes.releases == 0
            && !matches!(self.variant.chooser, Chooser::Rules | Chooser::Replay)
    }

    /// Whether a successor is reached through JOIN or MERGE.
    pub(crate) fn treats_as_join(self, problem: &Problem, node: NodeId) -> bool {
        !self.has_short_cuts() || problem.predecessor_count(node) > 1
    }
}

/// Some schedules of the native reference, which show how the arrivals will be spread.
struct Trial {
    choices: Vec<Choice>,
    last_arrival: u64,
    /// The cycles that `rules.sap` would take over them at the very least.
    least_sifting: u64,
}

impl Trial {
    fn of(problem: &Problem, plan: &Plan) -> Self {
        // With a seed of its own, the program is the same for every seed of the user's.
        let plan = Plan::default().with_bias(plan.bias);
        let (mut choices, mut last_arrival, mut least_sifting) = (Vec::new(), 0, 0);
        for sample in 0..(TRIAL_NODES / problem.nodes().len()).clamp(1, MOST_TRIALS) {
            let mut selector = Selector::new(&plan, sample as u64);
            let select = |so_far: &Scheduler<'_>| {
                let choice = selector.select(so_far);
                choices.push(choice);
                least_sifting += cost::least_sifting(so_far, choice);
                last_arrival = so_far.table().row(choice.node).q6.ticks().max(last_arrival);
                choice.node
            };
            Scheduler::new(problem).finish(select).expect("a selector selects ready nodes");
        }
        Self { choices, last_arrival, least_sifting }
    }

    fn price(&self, design: Design, problem: &Problem, plan: &Plan) -> u64 {
        let schedules = self.choices.chunks(problem.nodes().len());
        schedules.map(|choices| cost::of_choices(design, problem, plan, choices)).sum()
    }

    /// Calendars of at most so many days, from the finest that could pay.
    fn calendars(
        &self,
        problem: &Problem,
        room: u64,
        driver: Driver,
    ) -> impl Iterator<Item = Days> {
        let (last, horizon) = (self.last_arrival, problem.horizon().ticks());
        let most = room.min(MOST_DAYS_FOR_A_NODE * problem.nodes().len() as u64);
        let finest = (0..).find(|grain| last >> grain < most).unwrap_or_default();
        (finest..finest + LENGTHS_TRIED).map(move |grain| {
            // No time passes the horizon, unless a job's cards are repunched.
            let may_run_out = driver == Driver::Job || horizon >> grain >= room;
            let span = if may_run_out { horizon.min(2 * last) } else { horizon };
            Days { grain, count: room.min((span >> grain) + 1) as usize, may_run_out }
        })
    }
}
