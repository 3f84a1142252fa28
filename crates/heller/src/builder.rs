//! Putting a problem together, and refusing one that cannot be scheduled.

use std::collections::{BTreeMap, HashMap};

use crate::choices::Others;
use crate::graph::Graph;
use crate::problem::Job;
use crate::{Alternative, FamilyId, JobId, MachineId, Node, NodeId, Problem, Scale, Time};

/// A node as its author describes it. Start from [`Operation::new`] and set what else applies;
/// [`Node`] says what each field means.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Operation<'a> {
    /// Without one, the node is named the paper's way: machine, job and visit, as in `2-1-1`.
    /// With a choice of machines it is named by its job and its place there, as in `op-1-3`.
    pub name: Option<&'a str>,
    /// The job's name.
    pub job: &'a str,
    /// The machine's name.
    pub machine: &'a str,
    /// The processing time.
    pub time: Time,
    /// Other machines that it may use instead, each with its time. A machine that is listed twice
    /// keeps its first place and its least time.
    pub alternatives: &'a [(&'a str, Time)],
    /// The earliest start.
    pub release: Time,
    /// The time that it should be finished by.
    pub due: Option<Time>,
    /// Its urgency.
    pub urgency: Option<i64>,
    /// The family's name. The empty name is a family like any other.
    pub family: &'a str,
    /// The time to change over from another family.
    pub setup: Time,
}

impl<'a> Operation<'a> {
    /// An operation with no side conditions.
    pub fn new(job: &'a str, machine: &'a str, time: Time) -> Self {
        Self { job, machine, time, ..Self::default() }
    }
}

/// Why nodes and orderings do not make a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// There is nothing to schedule.
    #[error("the problem has no nodes; give it at least one operation")]
    Empty,
    /// Past [`Problem::MAX_NODES`].
    #[error("the problem has more than the limit of {} nodes; split it", Problem::MAX_NODES)]
    TooManyNodes,
    /// Past [`Problem::MAX_ARCS`].
    #[error(
        "the problem has more than the limit of {} arcs; leave out orderings that others imply",
        Problem::MAX_ARCS
    )]
    TooManyArcs,
    /// Past [`Problem::MAX_ALTERNATIVES`].
    #[error(
        "the problem has more than the limit of {} alternative machines over all its nodes; list fewer",
        Problem::MAX_ALTERNATIVES
    )]
    TooManyAlternatives,
    /// There are more machines than [`Problem::MAX_NODES`].
    #[error("the problem has more than the limit of {} machines; list fewer", Problem::MAX_NODES)]
    TooManyMachines,
    /// Past [`Time::MAX`].
    #[error(
        "the times add up to more than the limit of {} ticks; use a larger unit or fewer decimals",
        Time::MAX.ticks()
    )]
    TooMuchTime,
    /// Two nodes share a name.
    #[error("two nodes are named `{name}`; give each a name of its own")]
    RepeatedName {
        /// The name.
        name: String,
        /// The node that had it first.
        first: NodeId,
        /// The node that repeats it.
        second: NodeId,
    },
    /// Nodes wait for one another.
    #[error("the orderings have a loop, {trace}; remove one of these orderings")]
    Loop {
        /// Each is followed by the next, and the last by the first.
        nodes: Vec<NodeId>,
        /// The loop by name.
        trace: String,
    },
}

/// Gathers the nodes and orderings of a [`Problem`].
#[derive(Clone, Debug, Default)]
pub struct ProblemBuilder {
    nodes: Vec<Node>,
    others: Others,
    arcs: Vec<(NodeId, NodeId)>,
    jobs: Names,
    machines: Names,
    families: Names,
    scale: Scale,
}

/// Numbers names in order of first mention.
#[derive(Clone, Debug, Default)]
struct Names(HashMap<String, usize>);

impl Names {
    fn number(&mut self, name: &str) -> usize {
        self.0.get(name).copied().unwrap_or_else(|| {
            let number = self.0.len();
            self.0.insert(name.to_owned(), number);
            number
        })
    }

    fn into_list(self) -> Vec<String> {
        let mut list = vec![String::new(); self.0.len()];
        for (name, number) in self.0 {
            list[number] = name;
        }
        list
    }
}

impl ProblemBuilder {
    /// Says what a tick is. The default is one unit.
    pub fn set_scale(&mut self, scale: Scale) {
        self.scale = scale;
    }

    /// Adds a node.
    pub fn add(&mut self, operation: Operation<'_>) -> Result<NodeId, ProblemError> {
        if self.nodes.len() == Problem::MAX_NODES {
            return Err(ProblemError::TooManyNodes);
        }
        if self.others.len() + operation.alternatives.len() > Problem::MAX_ALTERNATIVES {
            return Err(ProblemError::TooManyAlternatives);
        }
        let id = NodeId::new(self.nodes.len());
        let Alternative { machine, time } = self.add_alternatives(id, &operation);
        if self.machines.0.len() > Problem::MAX_NODES {
            return Err(ProblemError::TooManyMachines);
        }
        self.nodes.push(Node {
            name: operation.name.unwrap_or_default().to_owned(),
            job: JobId::new(self.jobs.number(operation.job)),
            machine,
            time,
            release: operation.release,
            due: operation.due,
            urgency: operation.urgency,
            family: FamilyId::new(self.families.number(operation.family)),
            setup: operation.setup,
        });
        Ok(id)
    }

    /// Gives the first alternative, and keeps the others.
    fn add_alternatives(&mut self, node: NodeId, operation: &Operation<'_>) -> Alternative {
        let mut number = |name| MachineId::new(self.machines.number(name));
        let first = Alternative { machine: number(operation.machine), time: operation.time };
        if operation.alternatives.is_empty() {
            return first;
        }
        let (mut all, mut places) = (vec![first], BTreeMap::from([(first.machine, 0)]));
        for &(name, time) in operation.alternatives {
            let machine = number(name);
            let place = *places.entry(machine).or_insert(all.len());
            match all.get_mut(place) {
                Some(listed) => listed.time = listed.time.min(time),
                None => all.push(Alternative { machine, time }),
            }
        }
        all[1..].iter().for_each(|&other| self.others.push(node, other));
        all[0]
    }

    /// Makes `later` wait for `earlier`. Saying so twice is harmless.
    ///
    /// # Panics
    ///
    /// If either node has not been added.
    pub fn precede(&mut self, earlier: NodeId, later: NodeId) -> Result<(), ProblemError> {
        assert!(earlier.max(later).index() < self.nodes.len(), "order only nodes that were added");
        if self.arcs.len() >= Problem::MAX_ARCS {
            return Err(ProblemError::TooManyArcs);
        }
        self.arcs.push((earlier, later));
        Ok(())
    }

    /// Makes each job a chain of the nodes added so far, in the order in which they were added.
    pub fn chain_jobs(&mut self) {
        let mut last = vec![None; self.jobs.0.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            let id = NodeId::new(index);
            self.arcs.extend(last[node.job.index()].replace(id).map(|earlier| (earlier, id)));
        }
    }

    /// Checks the problem and finishes it.
    pub fn build(self) -> Result<Problem, ProblemError> {
        if self.nodes.is_empty() {
            return Err(ProblemError::Empty);
        }
        if self.arcs.len() > Problem::MAX_ARCS {
            return Err(ProblemError::TooManyArcs);
        }
        let graph = Graph::new(self.nodes.len(), self.arcs);
        let mut problem = Problem {
            horizon: Time::ZERO,
            jobs: Vec::new(),
            machines: self.machines.into_list(),
            families: self.families.into_list(),
            predecessor_counts: graph.predecessor_counts(),
            nodes: self.nodes,
            others: self.others,
            graph,
            scale: self.scale,
        };
        problem.horizon = horizon(&problem)?;
        problem.jobs = summarise_jobs(self.jobs.into_list(), &problem);
        let order = problem.graph.topological_order();
        name_nodes(&mut problem, order.as_deref().ok())?;
        match order {
            Ok(_) => Ok(problem),
            Err(nodes) => Err(ProblemError::Loop { trace: problem.trace_loop(&nodes), nodes }),
        }
    }
}

fn horizon(problem: &Problem) -> Result<Time, ProblemError> {
    let nodes = problem.nodes();
    let slowest =
        |id| problem.alternatives(id).map(|choice| choice.time).fold(Time::ZERO, Time::max);
    let latest_release = nodes.iter().map(|node| node.release).max().unwrap_or_default();
    let horizon =
        latest_release + problem.ids().map(|id| slowest(id) + problem.node(id).setup).sum();
    let latest_due = nodes.iter().filter_map(|node| node.due).max().unwrap_or_default();
    if horizon.max(latest_due) > Time::MAX { Err(ProblemError::TooMuchTime) } else { Ok(horizon) }
}

fn summarise_jobs(names: Vec<String>, problem: &Problem) -> Vec<Job> {
    let mut jobs: Vec<_> = names
        .into_iter()
        .map(|name| Job { name, work: Time::ZERO, earliest_due: None, greatest_urgency: None })
        .collect();
    for (id, node) in problem.ids().zip(problem.nodes()) {
        let job = &mut jobs[node.job.index()];
        job.work = job.work + problem.least_time(id);
        job.earliest_due = job.earliest_due.into_iter().chain(node.due).min();
        job.greatest_urgency = job.greatest_urgency.max(node.urgency);
    }
    jobs
}

/// Gives each unnamed node the paper's m-j-i, and refuses repeated names. A job's visits to a
/// machine are counted along `order`, so that shuffling the rows of a table renames nothing.
fn name_nodes(problem: &mut Problem, order: Option<&[NodeId]>) -> Result<(), ProblemError> {
    let mut by_job = order.map_or_else(|| problem.ids().collect(), <[_]>::to_vec);
    by_job.sort_by_key(|&node| problem.node(node).job);
    // The counter after the machines' counts every node of the job.
    let any_machine = problem.machine_count();
    let mut visits = vec![(JobId::default(), 0u32); any_machine + 1];
    let mut may_repeat = problem.machines.iter().any(|name| name.contains('-'));
    let mut stand_in = String::from("op");
    while problem.machines.contains(&stand_in) {
        stand_in.push('_');
    }
    for id in by_job {
        let node = &mut problem.nodes[id.index()];
        let mut count_visit = |machine: usize| {
            let (visitor, visit) = &mut visits[machine];
            (*visit, *visitor) = (if *visitor == node.job { *visit + 1 } else { 1 }, node.job);
            *visit
        };
        let place = count_visit(any_machine);
        let (machine, visit) = match problem.others.of(id) {
            [] => (&problem.machines[node.machine.index()], count_visit(node.machine.index())),
            _ => (&stand_in, place),
        };
        if node.name.is_empty() {
            node.name = format!("{machine}-{}-{visit}", problem.jobs[node.job.index()].name);
        } else {
            may_repeat = true;
        }
    }
    if may_repeat { refuse_repeated_names(problem) } else { Ok(()) }
}

fn refuse_repeated_names(problem: &Problem) -> Result<(), ProblemError> {
    let mut seen = HashMap::with_capacity(problem.nodes.len());
    for (second, node) in problem.ids().zip(&problem.nodes) {
        if let Some(first) = seen.insert(node.name.as_str(), second) {
            return Err(ProblemError::RepeatedName { name: node.name.clone(), first, second });
        }
    }
    Ok(())
}
