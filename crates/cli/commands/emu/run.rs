//! Running at full speed, while watching for Ctrl-C and for a loop that can never end.

use std::time::{Duration, Instant};

use debug704::Profile;
use ibm704::{Address, Indicator, Machine, Stop};

use super::room::Room;

/// Instructions between looks at the world: a few hundredths of a second at most.
const SLICE: u64 = 1 << 22;
/// Enough steps for a short loop to count an index register all the way round.
const LOOP_STEPS: usize = 200_000;
/// How often core may be compared in one search for a loop.
const CORE_COMPARISONS: usize = 100;
/// When a run with no limit first says that it is still going.
const PATIENCE: Duration = Duration::from_secs(10);

/// How a run ended.
pub(super) struct Ending {
    pub(super) stop: Stop,
    /// What the host did, if `stop` is a limit that the user did not set.
    pub(super) cause: Option<Cause>,
    /// Whether the debugger has already told the user of it.
    pub(super) is_known: bool,
    pub(super) profile: Option<Profile>,
}

impl Ending {
    pub(super) fn new(stop: Stop, cause: Option<Cause>) -> Self {
        Self { stop, cause, is_known: false, profile: None }
    }

    /// Whether the program halted, or the user left the debugger while it could still run.
    pub(super) fn is_normal(&self) -> bool {
        self.stop.is_halt() || self.cause == Some(Cause::Quit)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    Interrupted,
    EndlessLoop,
    Quit,
}

pub(super) fn run(
    machine: &mut Machine,
    room: &mut Room,
    limit: Option<u64>,
    mut starts: u64,
) -> Ending {
    let first = machine.instructions();
    let mut began = Some(Instant::now()).filter(|_| limit.is_none());
    // Searches grow ever rarer, so they cost a long run nothing.
    let mut next_search = SLICE;
    loop {
        let left = |machine: &Machine| limit.map(|limit| limit - (machine.instructions() - first));
        let stop = machine.run_with(room, left(machine).map_or(SLICE, |left| left.min(SLICE)));
        room.catch_up(machine.elapsed());
        let ended_by = |cause| Ending::new(Stop::Limit { at: machine.pc() }, Some(cause));
        match stop {
            Stop::Halted { .. } if starts > 0 && !room.is_interrupted() => {
                log::info!("{stop}; pressing Start");
                starts -= 1;
            }
            Stop::Limit { .. } | Stop::Device { .. } if room.is_interrupted() => {
                return ended_by(Cause::Interrupted);
            }
            Stop::Limit { .. } if left(machine) != Some(0) && !room.is_jammed() => {}
            _ => return Ending::new(stop, None),
        }
        if limit.is_none() && machine.instructions() - first >= next_search {
            next_search = next_search.saturating_mul(8);
            if Loop::around(machine).is_some_and(|found| found.is_endless) {
                return ended_by(Cause::EndlessLoop);
            }
        }
        if began.take_if(|began| began.elapsed() > PATIENCE).is_some() {
            log::info!("still running, now at {}; Ctrl-C stops the machine", machine.pc());
        }
    }
}

/// A stretch of program that comes back to where the machine is now, with no input or output.
pub(super) struct Loop {
    pub(super) lowest: Address,
    pub(super) highest: Address,
    /// Whether it comes back with every register and word the same, and so can never leave.
    pub(super) is_endless: bool,
}

impl Loop {
    /// Looks ahead on a copy of the machine.
    pub(super) fn around(machine: &Machine) -> Option<Self> {
        let mut ahead = machine.clone();
        let mut found = Self { lowest: machine.pc(), highest: machine.pc(), is_endless: false };
        let (mut returns, mut comparisons) = (false, 0);
        for _ in 0..LOOP_STEPS {
            if ahead.step().is_some() {
                return None;
            }
            found.lowest = found.lowest.min(ahead.pc());
            found.highest = found.highest.max(ahead.pc());
            if ahead.pc() == machine.pc() {
                returns = true;
                if comparisons < CORE_COMPARISONS && registers(&ahead) == registers(machine) {
                    comparisons += 1;
                    found.is_endless = core(&ahead).eq(core(machine));
                }
            }
            if found.is_endless {
                break;
            }
        }
        returns.then_some(found)
    }
}

fn registers(machine: &Machine) -> impl Eq {
    use Indicator::{AcOverflow, DivideCheck, MqOverflow, TrapMode};
    let indicators =
        [AcOverflow, MqOverflow, DivideCheck, TrapMode].map(|on| machine.indicator(on));
    (
        machine.ac(),
        machine.mq(),
        [1, 2, 4].map(|tag| machine.index(tag)),
        indicators,
        machine.lights(),
    )
}

fn core(machine: &Machine) -> impl Iterator<Item = ibm704::Word> {
    (0..machine.core_size().words()).map(|address| machine.read(Address::new(address as u16)))
}
