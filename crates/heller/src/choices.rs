//! Several machines at a station, which the paper's first footnote sets aside.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use crate::problem::list;
use crate::{MachineId, NodeId, Operation, Problem, ProblemError, Time};

/// A machine that a node may use, and the node's processing time there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    /// The machine.
    pub machine: MachineId,
    /// Q4, if this machine is chosen.
    pub time: Time,
}

/// Each node's alternatives after its first. It is empty if no node has any.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Others {
    /// Where each node's alternatives end in `list`, up to the last node that has any.
    ends: Vec<u32>,
    list: Vec<Alternative>,
}

impl Others {
    /// Nodes must come in order.
    pub(crate) fn push(&mut self, node: NodeId, alternative: Alternative) {
        self.ends.resize(node.index() + 1, self.list.len() as u32);
        self.ends[node.index()] += 1;
        self.list.push(alternative);
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    #[inline]
    pub(crate) fn of(&self, node: NodeId) -> &[Alternative] {
        let Some(&end) = self.ends.get(node.index()) else { return &[] };
        let start = node.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.list[start as usize..end as usize]
    }
}

impl Problem {
    /// The most alternatives that a problem can have, not counting each node's first.
    pub const MAX_ALTERNATIVES: usize = 20_000_000;

    /// Whether any node has a choice of machines.
    pub fn is_flexible(&self) -> bool {
        self.others.len() > 0
    }

    /// The machines that a node may use, each once, as they were listed. The first is the
    /// [`Node`](crate::Node)'s own `machine` and `time`.
    #[inline]
    pub fn alternatives(&self, node: NodeId) -> impl Iterator<Item = Alternative> + Clone {
        std::iter::once(self.first_alternative(node)).chain(self.others.of(node).iter().copied())
    }

    #[inline]
    pub(crate) fn first_alternative(&self, node: NodeId) -> Alternative {
        Alternative { machine: self.node(node).machine, time: self.node(node).time }
    }

    /// A node's processing time on its quickest machine.
    #[inline]
    pub fn least_time(&self, node: NodeId) -> Time {
        self.others.of(node).iter().map(|other| other.time).fold(self.node(node).time, Time::min)
    }

    /// Which of a node's alternatives is on this machine, or else words that say that none is.
    pub(crate) fn choice_of(
        &self,
        node: NodeId,
        machine: MachineId,
    ) -> Result<(usize, Alternative), String> {
        self.alternatives(node).enumerate().find(|(_, on)| on.machine == machine).ok_or_else(|| {
            let usable =
                list(self.alternatives(node).map(|on| self.machine_name(on.machine)), " or ");
            format!("cannot run on machine `{}`, only on {usable}", self.machine_name(machine))
        })
    }

    /// The same problem with this many identical machines in place of each of these. The copies of
    /// `saw` are `saw#2`, `saw#3` and so on. Nodes keep their names and numbers.
    pub fn with_copies(&self, copies: &[(MachineId, NonZeroUsize)]) -> Result<Self, ProblemError> {
        let mut counts = vec![1; self.machine_count()];
        for &(machine, count) in copies {
            counts[machine.index()] = count.get();
        }
        let choices = self.ids().flat_map(|node| self.alternatives(node));
        let total = choices.map(|choice| counts[choice.machine.index()] as u128).sum::<u128>();
        if total > (self.nodes.len() + Self::MAX_ALTERNATIVES) as u128 {
            return Err(ProblemError::TooManyAlternatives);
        }
        if counts.iter().sum::<usize>() > self.machine_count().max(Self::MAX_NODES) {
            return Err(ProblemError::TooManyMachines);
        }
        let taken: HashSet<_> = self.machines.iter().collect();
        let station = |(name, count): (&String, usize)| {
            let copies = (2..).map(|nth| format!("{name}#{nth}")).filter(|n| !taken.contains(n));
            std::iter::once(name.clone()).chain(copies).take(count).collect::<Vec<_>>()
        };
        let stations: Vec<_> = self.machines.iter().zip(counts).map(station).collect();

        let mut builder = Self::builder();
        builder.set_scale(self.scale);
        for (id, node) in self.ids().zip(&self.nodes) {
            let copies = |Alternative { machine, time }| {
                stations[machine.index()].iter().map(move |name| (name.as_str(), time))
            };
            let choices: Vec<_> = self.alternatives(id).flat_map(copies).collect();
            builder.add(Operation {
                name: Some(&node.name),
                alternatives: &choices[1..],
                release: node.release,
                due: node.due,
                urgency: node.urgency,
                family: self.family_name(node.family),
                setup: node.setup,
                ..Operation::new(self.job_name(node.job), choices[0].0, node.time)
            })?;
        }
        self.arcs().try_for_each(|(earlier, later)| builder.precede(earlier, later))?;
        builder.build()
    }
}
