//! Finding the nodes, jobs and machines that a schedule file means.

use std::cell::OnceCell;
use std::collections::HashMap;

use heller::{JobId, MachineId, NodeId, Problem};

use crate::read::links::most_words;
use crate::text::{quote, quote_all, suggest};

/// A problem's nodes, by name and by job and machine.
pub(super) struct Nodes<'a> {
    pub(super) problem: &'a Problem,
    pub(super) most_words: usize,
    names: HashMap<&'a str, NodeId>,
    visits: OnceCell<Visits>,
}

/// The nodes in order of job and machine, and then of the orderings.
struct Visits {
    nodes: Vec<NodeId>,
    /// Whether each job's nodes can run in only one order.
    is_chain: Vec<bool>,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let names = problem.nodes().iter().map(|node| node.name.as_str());
        Self {
            problem,
            most_words: most_words(names.clone()),
            names: names.zip(problem.ids()).collect(),
            visits: OnceCell::new(),
        }
    }

    pub(super) fn find(&self, name: &str) -> Option<NodeId> {
        self.names.get(name).copied()
    }

    /// What to say of a name that [`find`](Self::find) does not know.
    pub(super) fn unknown(&self, name: &str) -> String {
        let names = self.problem.nodes().iter().map(|node| node.name.as_str());
        format!(
            "the node {} is unknown{}; give the names in column Q1 of this problem, such as {}",
            quote(name),
            suggest(name, names.clone()),
            quote_all(names.take(3))
        )
    }

    /// A job's visit to a machine, counted from 0.
    pub(super) fn visit(
        &self,
        job: JobId,
        machine: MachineId,
        visit: usize,
    ) -> Result<NodeId, String> {
        let problem = self.problem;
        let key = |&node: &NodeId| (problem.node(node).job, problem.node(node).machine);
        let Visits { nodes, is_chain } = self.visits.get_or_init(|| {
            let mut nodes = problem.topological_order();
            let (mut is_chain, mut last) =
                (vec![true; problem.job_count()], vec![None; problem.job_count()]);
            for &node in &nodes {
                let job = problem.node(node).job.index();
                is_chain[job] &= last[job]
                    .replace(node)
                    .is_none_or(|last| problem.successors(last).binary_search(&node).is_ok());
            }
            nodes.sort_by_key(key);
            Visits { nodes, is_chain }
        });
        let rest = &nodes[nodes.partition_point(|node| key(node) < (job, machine))..];
        let visits = &rest[..rest.partition_point(|node| key(node) == (job, machine))];
        let (job_name, machine_name) =
            (|| quote(problem.job_name(job)), || quote(problem.machine_name(machine)));
        match visits.get(visit) {
            Some(&node) if visits.len() == 1 || is_chain[job.index()] => Ok(node),
            Some(_) => Err(format!(
                "job {} forks, and has several nodes on machine {}; \
                 list nodes and not jobs, as in {}",
                job_name(),
                machine_name(),
                quote_all(visits.iter().map(|&node| problem.node(node).name.as_str()))
            )),
            None => Err(format!(
                "job {} is listed more often than it visits machine {} ({}); \
                 list it once for each visit",
                job_name(),
                machine_name(),
                crate::text::counted(visits.len(), "time")
            )),
        }
    }
}

/// The number in `3`, `J3`, `Job 3` or `M_03`.
pub(super) fn number(name: &str) -> Option<i64> {
    let digits =
        name.trim_start_matches(char::is_alphabetic).trim_start_matches([' ', '_', '-', '#']);
    digits.parse::<u32>().ok().map(i64::from).filter(|_| !name.starts_with('-'))
}

/// The jobs or the machines of a problem, by name and by number.
#[derive(Clone)]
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
    pub(super) fn counted_as(mut self, used: impl Iterator<Item = i64>) -> Self {
        fn range(numbers: impl Iterator<Item = i64>) -> Option<(i64, i64)> {
            numbers.map(|number| (number, number)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        }
        if let Some((own, used)) = range(self.numbers.keys().copied()).zip(range(used))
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
        let mut numbered: Vec<_> = self.numbers.iter().collect();
        numbered.sort_unstable();
        numbered.into_iter().map(|(_, &index)| index).collect()
    }

    pub(super) fn most_words(&self) -> usize {
        most_words(self.names.keys().copied()) + 1
    }
}
