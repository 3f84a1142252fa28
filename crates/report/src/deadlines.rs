//! How a schedule meets its due times.

use heller::{NodeId, Problem, Table, Time};

use crate::sort::sorted;

/// A node's due time, unless that of a node after it makes it idle, as when a job's due time is
/// repeated on each of its rows.
pub(crate) fn deadline(problem: &Problem, node: NodeId) -> Option<Time> {
    let mut later = problem.successors(node).iter().filter_map(|&next| problem.node(next).due);
    problem.node(node).due.filter(|&due| later.all(|later| later > due))
}

/// How one job fares. Its lateness is the greatest of its nodes'.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Delivery {
    /// The node of that lateness, with its due time and its finish.
    pub(crate) node: NodeId,
    pub(crate) due: Time,
    pub(crate) finish: Time,
    /// When the job's first node starts.
    pub(crate) start: Time,
}

impl Delivery {
    /// Every job that has a due time, the latest first.
    pub(crate) fn all(problem: &Problem, table: &Table) -> Vec<Self> {
        let mut jobs = vec![(Time::MAX, None); problem.job_count()];
        for node in problem.ids() {
            let (start, latest) = &mut jobs[problem.node(node).job.index()];
            *start = table.row(node).q6.min(*start);
            *latest = table.lateness(problem, node).map(|lateness| (lateness, node)).max(*latest);
        }
        let delivery = |(start, latest): (Time, Option<(i64, NodeId)>)| {
            let (_, node) = latest?;
            Some(Self { node, due: problem.node(node).due?, finish: table.row(node).q7, start })
        };
        let all: Vec<_> = jobs.into_iter().filter_map(delivery).collect();
        sorted(&all, &|job| i128::from(job.due.ticks()) - i128::from(job.finish.ticks()))
    }

    pub(crate) fn is_late(&self) -> bool {
        self.finish > self.due
    }
}
