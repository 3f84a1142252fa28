//! Finding the nodes, jobs and machines that a schedule file means.

use std::cell::OnceCell;
use std::collections::HashMap;

use heller::{JobId, MachineId, NodeId, Problem, Time};

use crate::read::syntax::list::most_words;
use crate::text::{counted, quote, quote_all, sort_by, suggest};

/// A problem's nodes, by name and by job and machine. Each index is made when it is first wanted.
pub(super) struct Nodes<'a> {
    pub(super) problem: &'a Problem,
    names: OnceCell<HashMap<&'a str, u32>>,
    jobs: OnceCell<Jobs>,
}

/// Each job's nodes, in an order in which they could run.
struct Jobs {
    nodes: Vec<Vec<NodeId>>,
    /// Whether they can run in only that order.
    is_chain: Vec<bool>,
    /// Every choice of every node, in order of job and machine, and then of the nodes.
    visits: Vec<(JobId, MachineId, NodeId)>,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, names: OnceCell::new(), jobs: OnceCell::new() }
    }

    fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.problem.nodes().iter().map(|node| node.name.as_str())
    }

    pub(super) fn most_words(&self) -> usize {
        most_words(&mut self.names())
    }

    pub(super) fn find(&self, name: &str) -> Option<NodeId> {
        let names = self.names.get_or_init(|| self.names().zip(0..).collect());
        names.get(name).map(|&index| NodeId::new(index as usize))
    }

    /// What to say of a name that [`find`](Self::find) does not know.
    pub(super) fn unknown(&self, name: &str) -> String {
        format!(
            "the node {} is unknown{}; give the names in column Q1 of this problem, such as {}",
            quote(name),
            suggest(name, &mut self.names()),
            quote_all(&mut self.names().take(3))
        )
    }

    /// A node's time on a machine, if it can use it.
    pub(super) fn time_on(&self, node: NodeId, machine: MachineId) -> Option<Time> {
        self.problem
            .alternatives(node)
            .find(|choice| choice.machine == machine)
            .map(|choice| choice.time)
    }

    /// A node's name, and those of its machines.
    fn quoted(&self, node: NodeId) -> (String, String) {
        let mut machines =
            self.problem.alternatives(node).map(|choice| self.problem.machine_name(choice.machine));
        (quote(&self.problem.node(node).name), quote_all(&mut machines))
    }

    fn has_choice(&self, node: NodeId) -> bool {
        self.problem.alternatives(node).nth(1).is_some()
    }

    /// The machine of a node whose machine the file does not give.
    pub(super) fn only_machine(&self, node: NodeId) -> Result<MachineId, String> {
        if !self.has_choice(node) {
            return Ok(self.problem.node(node).machine);
        }
        let (name, machines) = self.quoted(node);
        Err(format!(
            "nothing says which of {machines} the node {name} is on; give a column `machine`, \
             or begin each line with its machine and a colon"
        ))
    }

    /// The machine that was `found` by the name `given`, if the node can use it.
    pub(super) fn usable(
        &self,
        node: NodeId,
        found: Option<MachineId>,
        given: &str,
    ) -> Result<MachineId, String> {
        found.filter(|&machine| self.time_on(node, machine).is_some()).ok_or_else(|| {
            let ((name, own), given) = (self.quoted(node), quote(given));
            let which = if self.has_choice(node) { "one of the machines" } else { "machine" };
            let copies =
                if given.contains('#') { ", with the same copies of machines" } else { "" };
            format!(
                "the node {name} belongs on {which} {own}, and cannot use {given}; \
                 move it, or check that the schedule is of this problem{copies}"
            )
        })
    }

    fn jobs(&self) -> &Jobs {
        let problem = self.problem;
        self.jobs.get_or_init(|| {
            let mut nodes = vec![Vec::<NodeId>::new(); problem.job_count()];
            let (mut is_chain, mut visits) = (vec![true; nodes.len()], Vec::new());
            for node in problem.topological_order() {
                let job = problem.node(node).job;
                let follows = |&last| problem.successors(last).binary_search(&node).is_ok();
                is_chain[job.index()] &= nodes[job.index()].last().is_none_or(follows);
                nodes[job.index()].push(node);
                visits.extend(problem.alternatives(node).map(|choice| (job, choice.machine, node)));
            }
            let mut order: Vec<_> = (0..visits.len() as u32).collect();
            sort_by(&mut order, &|a, b| {
                (visits[a].0, visits[a].1).cmp(&(visits[b].0, visits[b].1))
            });
            Jobs {
                nodes,
                is_chain,
                visits: order.into_iter().map(|at| visits[at as usize]).collect(),
            }
        })
    }

    pub(super) fn is_chain(&self, job: JobId) -> bool {
        self.jobs().is_chain[job.index()]
    }

    fn visits(&self, job: JobId, machine: MachineId) -> &[(JobId, MachineId, NodeId)] {
        let visits = &self.jobs().visits;
        let rest = &visits[visits.partition_point(|visit| (visit.0, visit.1) < (job, machine))..];
        &rest[..rest.partition_point(|visit| (visit.0, visit.1) == (job, machine))]
    }

    fn too_often(&self, job: JobId, machine: MachineId) -> String {
        format!(
            "job {} is listed more often than it visits machine {} ({}); list it once for each visit",
            quote(self.problem.job_name(job)),
            quote(self.problem.machine_name(machine)),
            counted(self.visits(job, machine).len(), "time")
        )
    }

    /// The first node of a job that can use a machine.
    pub(super) fn first_visit(&self, job: JobId, machine: MachineId) -> Result<NodeId, String> {
        self.visits(job, machine)
            .first()
            .map(|visit| visit.2)
            .ok_or_else(|| self.too_often(job, machine))
    }

    /// A job's visit to a machine, counted from 0.
    pub(super) fn visit(
        &self,
        job: JobId,
        machine: MachineId,
        visit: usize,
    ) -> Result<NodeId, String> {
        let visits = self.visits(job, machine);
        let &(.., node) = visits.get(visit).ok_or_else(|| self.too_often(job, machine))?;
        let has_choice = visit == 0 && visits.iter().any(|visit| self.has_choice(visit.2));
        if visits.len() == 1 || self.is_chain(job) && !has_choice {
            return Ok(node);
        }
        Err(format!(
            "job {} {} on machine {}; list nodes and not jobs, as in {}",
            quote(self.problem.job_name(job)),
            if has_choice {
                "has several nodes that could be"
            } else {
                "forks, and has several nodes"
            },
            quote(self.problem.machine_name(machine)),
            quote_all(&mut visits.iter().map(|visit| self.problem.node(visit.2).name.as_str()))
        ))
    }

    /// A node of a chain, counted from 0, which must be able to use the machine.
    pub(super) fn operation(
        &self,
        job: JobId,
        machine: MachineId,
        index: usize,
    ) -> Result<NodeId, String> {
        let &node = self.jobs().nodes[job.index()]
            .get(index)
            .ok_or_else(|| self.too_often(job, machine))?;
        self.usable(node, Some(machine), self.problem.machine_name(machine)).map(|_| node)
    }
}

/// The number in `3`, `J3`, `Job 3` or `M_03`.
pub(super) fn number(name: &str) -> Option<i64> {
    let digits =
        name.trim_start_matches(char::is_alphabetic).trim_start_matches([' ', '_', '-', '#']);
    digits.parse::<u32>().ok().map(i64::from).filter(|_| !name.starts_with('-'))
}

/// The jobs or the machines of a problem, by name and by number.
pub(super) struct Roster<'a> {
    names: HashMap<&'a str, usize>,
    /// Empty unless every name has a number to itself.
    numbers: HashMap<i64, usize>,
    /// What the file's numbers are greater by.
    shift: i64,
}

impl<'a> Roster<'a> {
    fn new(names: Vec<&'a str>) -> Self {
        let numbers: HashMap<_, _> = names.iter().map_while(|name| number(name)).zip(0..).collect();
        let numbers = if numbers.len() == names.len() { numbers } else { HashMap::new() };
        Self { names: names.into_iter().zip(0..).collect(), numbers, shift: 0 }
    }

    pub(super) fn of_machines(problem: &'a Problem) -> Self {
        Self::new(
            (0..problem.machine_count())
                .map(|index| problem.machine_name(MachineId::new(index)))
                .collect(),
        )
    }

    /// Jobs whose names have no digits are numbered in the order of the problem's file.
    pub(super) fn of_jobs(problem: &'a Problem) -> Self {
        let mut jobs = Self::new(
            (0..problem.job_count()).map(|index| problem.job_name(JobId::new(index))).collect(),
        );
        if !jobs.names.keys().any(|name| name.contains(|c: char| c.is_ascii_digit())) {
            jobs.numbers = (1..).zip(0..problem.job_count()).collect();
        }
        jobs
    }

    /// Allows for a file that counts from 1 where the problem counts from 0, or the reverse. A
    /// schedule mentions every job and machine, so its least and greatest numbers show which.
    pub(super) fn counted_as(mut self, used: &mut dyn Iterator<Item = i64>) -> Self {
        fn range(numbers: &mut dyn Iterator<Item = i64>) -> Option<(i64, i64)> {
            numbers.map(|number| (number, number)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        }
        if let Some((own, used)) = range(&mut self.numbers.keys().copied()).zip(range(used))
            && own.0 + used.0 == 1
            && used.0 - own.0 == used.1 - own.1
        {
            self.shift = used.0 - own.0;
        }
        self
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let without_noun = || {
            let (noun, rest) = name.split_once(' ')?;
            self.names
                .get(rest)
                .filter(|_| ["job", "machine"].iter().any(|known| noun.eq_ignore_ascii_case(known)))
        };
        let by_name = self.names.get(name).or_else(without_noun).filter(|_| self.shift == 0);
        by_name.or_else(|| self.numbers.get(&(number(name)? - self.shift))).copied()
    }

    /// Everyone in order of number, if they have numbers.
    pub(super) fn in_order(&self) -> Vec<usize> {
        let numbered: Vec<_> = self.numbers.iter().collect();
        let mut order: Vec<_> = (0..numbered.len() as u32).collect();
        sort_by(&mut order, &|a, b| numbered[a].cmp(&numbered[b]));
        order.into_iter().map(|at| *numbered[at as usize].1).collect()
    }

    pub(super) fn most_words(&self) -> usize {
        most_words(&mut self.names.keys().copied()) + 1
    }
}
