//! How much core a problem takes, and whether the 704 can hold it.

use heller::{Problem, Time};
use ibm704::Word;

use crate::Error;
use crate::routine::PreferenceRoutine;
use crate::variant::{self, Chooser, Columns, Days, Driver, Variant};

/// The samples that the bench driver logs between halts.
pub(crate) const BATCH: u64 = 250;

pub(crate) const CORE_WORDS: usize = 32768;

/// One less than the program's NEVER.
pub(crate) const WIDE_HORIZON: Time = Time::new(Word::MAX_MAGNITUDE - 1);

/// The lengths of the program's columns and lists.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub(crate) nodes: usize,
    pub(crate) machines: usize,
    pub(crate) roots: usize,
    pub(crate) joins: usize,
    pub(crate) forks: usize,
    pub(crate) width: usize,
    pub(crate) releases: usize,
    pub(crate) setups: usize,
    pub(crate) traits: usize,
    pub(crate) jobs: usize,
    pub(crate) probes: usize,
    pub(crate) days: Days,
}

impl Sizes {
    /// Measures a problem, and refuses one that is beyond the machine.
    pub(crate) fn of(problem: &Problem, variant: Variant) -> Result<Self, Error> {
        refuse_beyond_the_704(problem, variant.prefer)?;
        let nodes = problem.nodes().len();
        let waiting_for = |counts: fn(u32) -> bool| {
            problem.ids().filter(|&node| counts(problem.predecessor_count(node))).count()
        };
        let rows_if = |needed: bool, rows| if needed { rows } else { 0 };
        let sizes = Self {
            nodes,
            machines: problem.machine_count(),
            roots: waiting_for(|count| count == 0),
            joins: waiting_for(|count| count > 1),
            forks: problem.ids().map(|node| problem.successors(node).len().saturating_sub(1)).sum(),
            width: chains(problem),
            releases: rows_if(variant::has_releases(problem), nodes),
            setups: rows_if(variant::has_setups(problem), nodes),
            traits: variant.traits(problem).len(),
            jobs: rows_if(variant.follows_jobs(), problem.job_count()),
            probes: rows_if(variant.chooser == Chooser::Queue, nodes),
            days: match variant.chooser {
                Chooser::Calendar(days) => days,
                _ => Days::default(),
            },
        };
        match sizes.words(variant) {
            words if words > CORE_WORDS => Err(Error::TooLarge { nodes, words }),
            _ => Ok(sizes),
        }
    }

    /// The cards that go in front of the program, as (name, value, remark).
    pub(crate) fn cards(&self) -> [(&'static str, usize, &'static str); 14] {
        [
            ("NODES", self.nodes, "NODES"),
            ("MACHS", self.machines, "MACHINES"),
            ("ROOTS", self.roots, "NODES THAT WAIT FOR NO OTHER"),
            ("JOINS", self.joins, "NODES THAT WAIT FOR SEVERAL"),
            ("FORKS", self.forks, "ARCS THAT ARE NOT A NODE'S LAST"),
            ("WIDTH", self.width, "NO MORE NODES CAN BE READY AT ONCE"),
            ("RELS", self.releases, "ROWS OF RELEASE TIMES"),
            ("SETUPS", self.setups, "ROWS OF FAMILIES AND SETUP TIMES"),
            ("TRAITS", self.traits, "ROWS THAT THE PREFERENCE READS"),
            ("JOBS", self.jobs, "JOBS THAT THE PREFERENCE FOLLOWS"),
            ("PROBES", self.probes, "ROWS THAT THE QUEUE READS"),
            ("DAYS", self.days.count, "DAYS IN THE CALENDAR"),
            ("GRAIN", self.days.grain as usize, "A DAY IS 2 TO THIS POWER TICKS"),
            ("BATCH", BATCH as usize, "SCHEDULE TIMES IN A LOG"),
        ]
    }

    /// The core needed, with a round figure for each deck's code. SAP's addresses wrap, so this must be
    /// known before assembling.
    pub(crate) fn words(&self, variant: Variant) -> usize {
        let table = 3 * self.nodes + 2 * self.forks + self.roots + self.joins + self.machines;
        let side_conditions = self.releases + 2 * self.setups + self.traits + 2 * self.jobs;
        let columns = match variant.columns {
            Columns::Packed => 70 + 2 * self.nodes + self.probes,
            Columns::Wide => 120 + 3 * self.nodes + self.machines + side_conditions,
        };
        let chooser = match variant.chooser {
            Chooser::Random => 40 + self.width,
            Chooser::Calendar(days) => 242 + 2 * self.width + days.count,
            Chooser::Rules => 208 + 2 * self.width,
            Chooser::Queue => 105 + self.nodes,
            Chooser::Replay => 10 + self.nodes,
        };
        let driver = match variant.driver {
            Driver::Bench => 180 + BATCH as usize,
            Driver::Image => 180,
            Driver::Job => 1045 + 2 * self.nodes,
        };
        table + columns + chooser + driver
    }
}

/// The number of chains in one way of covering the nodes. No two nodes of a chain are ever ready
/// together.
fn chains(problem: &Problem) -> usize {
    let mut continues = vec![false; problem.nodes().len()];
    for node in problem.ids() {
        if let Some(next) = problem.successors(node).iter().find(|next| !continues[next.index()]) {
            continues[next.index()] = true;
        }
    }
    continues.iter().filter(|&&continues| !continues).count()
}

/// Refuses what no program could take, however much core it had.
pub(crate) fn refuse_beyond_the_704(
    problem: &Problem,
    prefer: Option<PreferenceRoutine>,
) -> Result<(), Error> {
    if let Some(node) = problem.ids().find(|&node| problem.alternatives(node).nth(1).is_some()) {
        return Err(Error::Unsupported(format!(
            "node `{}` has a choice of machines, and the 704 keeps to the paper's one machine at a station",
            problem.node(node).name
        )));
    }
    let check_time = |what, time: Time| {
        let [value, limit] =
            [time, WIDE_HORIZON].map(|time| problem.scale().show(time).to_string());
        if time > WIDE_HORIZON { Err(Error::Overflow { what, value, limit }) } else { Ok(()) }
    };
    check_time("the times add up to", problem.horizon())?;
    for node in problem.nodes() {
        match (prefer, node.due, node.urgency) {
            (Some(PreferenceRoutine::Due), Some(due), _) => check_time("a due time is", due)?,
            (Some(PreferenceRoutine::Urgent), _, Some(urgency))
                if urgency.unsigned_abs() > WIDE_HORIZON.ticks() =>
            {
                let (value, limit) = (urgency.to_string(), WIDE_HORIZON.ticks().to_string());
                return Err(Error::Overflow { what: "an urgency is", value, limit });
            }
            _ => {}
        }
    }
    Ok(())
}
