//! Times that no schedule can beat.

mod groups;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{MachineId, Node, NodeId, Problem, Time};

/// Lower bounds on the schedule time. All allow for releases, and take each node at its least time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The schedule time if no node ever waited for a machine.
    pub longest_path: Time,
    /// The soonest that the busiest machine could finish if no node waited for its job. Nodes with
    /// a choice of machines are not counted.
    pub busiest_machine: Time,
    /// Which machine that is.
    pub machine: MachineId,
    /// The schedule time if nodes waited for only one machine, or one group of machines among which
    /// they choose, with the work that must come before and after. It is at least Jackson's
    /// preemptive schedule, and counts the setups that cannot be avoided.
    pub one_machine: Time,
}

/// A node as one machine sees it: it arrives at `head`, and `tail` is added to its finish.
#[derive(Clone, Copy)]
struct Task {
    id: NodeId,
    /// Its machine's number, or [`CHOOSES`].
    machine: u32,
    head: i64,
    time: i64,
    tail: i64,
}

/// Stands for the machine of a node that has several.
const CHOOSES: u32 = u32::MAX;

impl Bounds {
    /// The bounds of a problem.
    pub fn of(problem: &Problem) -> Self {
        let order = problem.topological_order();
        let tasks = tasks(problem, &order, |_| Some(0), |_, _| true);
        // A machine finishes soonest by taking its nodes in order of release, and a node is not
        // released before anything that it waits for.
        let releases = heads(problem, &order, |_| Time::ZERO);
        let finish = |queue: &[Task]| {
            let mut nodes: Vec<_> = queue.iter().map(|t| (releases[t.id.index()], t.id)).collect();
            nodes.sort_unstable();
            let after = |free: Time, &(at, id): &(Time, _)| free.max(at) + problem.node(id).time;
            (nodes.iter().fold(Time::ZERO, after), Reverse(queue[0].machine))
        };
        let (busiest_machine, Reverse(machine)) =
            queues(&tasks).map(finish).max().unwrap_or_default();
        let time = |ticks: Option<i128>| Time::new(ticks.unwrap_or(0) as u64);
        Self {
            longest_path: time(tasks.iter().map(Task::end).max()),
            busiest_machine,
            machine: MachineId::new(machine as usize),
            one_machine: time(by_machines(problem, &tasks)),
        }
    }

    /// The greatest of the bounds.
    pub fn lower(&self) -> Time {
        self.longest_path.max(self.busiest_machine).max(self.one_machine)
    }

    /// By what fraction of the lower bound a schedule time exceeds it. At 0 the schedule is
    /// optimal. There is no such fraction if only the bound is zero.
    pub fn gap(&self, time: Time) -> Option<f64> {
        match ((time - self.lower()).ticks(), self.lower().ticks()) {
            (0, _) => Some(0.0),
            (_, 0) => None,
            (excess, bound) => Some(excess as f64 / bound as f64),
        }
    }

    /// A bound, in ticks, on the greatest lateness of any node, if any has a due time.
    pub fn max_lateness(problem: &Problem) -> Option<i128> {
        let tasks = tasks(problem, &problem.topological_order(), minus_due, |_, _| true);
        tasks.iter().map(Task::end).max().max(by_machines(problem, &tasks))
    }

    /// A bound, in ticks, on the sum of the lateness of the late jobs.
    pub fn total_tardiness(problem: &Problem) -> i128 {
        let job = |id| problem.node(id).job;
        let tasks =
            tasks(problem, &problem.topological_order(), minus_due, |a, b| job(a) == job(b));
        let mut alone = vec![0; problem.job_count()];
        for task in &tasks {
            alone[job(task.id).index()] = task.end().max(alone[job(task.id).index()]);
        }
        // On one machine, the k-th finish comes soonest if the shortest remainder always runs, and
        // is least late against the k-th due time. One node stands for each job.
        let added = |queue: &[Task]| {
            let mut queue = queue.to_vec();
            queue.sort_by_key(|task| (job(task.id), Reverse(task.end())));
            queue.dedup_by_key(|task| job(task.id));
            queue.sort_by_key(|task| task.head);
            let mut tails: Vec<_> = queue.iter().map(|task| i128::from(task.tail)).collect();
            tails.sort_unstable();
            let mut added = -queue.iter().map(|task| alone[job(task.id).index()]).sum::<i128>();
            run_preemptively(
                &queue,
                |_, left| -left,
                |_, finish| {
                    added += tails.pop().map_or(0, |tail| (finish + tail).max(0));
                },
            );
            added
        };
        let added = queues(&tasks).map(added).fold(0, i128::max);
        (alone.iter().sum::<i128>() + added).max(Self::max_lateness(problem).unwrap_or(0))
    }
}

impl Task {
    fn end(&self) -> i128 {
        i128::from(self.head + self.time) + i128::from(self.tail)
    }
}

fn minus_due(node: &Node) -> Option<i64> {
    Some(-(node.due?.ticks() as i64))
}

/// Each node's earliest start, if nodes take these times and never wait for a machine.
fn heads(problem: &Problem, order: &[NodeId], time: impl Fn(NodeId) -> Time) -> Vec<Time> {
    let mut heads: Vec<_> = problem.nodes().iter().map(|node| node.release).collect();
    for &node in order {
        for next in problem.successors(node).iter().map(|next| next.index()) {
            heads[next] = heads[next].max(heads[node.index()] + time(node));
        }
    }
    heads
}

/// The nodes that have a tail of their `own`, or lead to one by arcs that `count`, by machine and
/// then in order of arrival.
fn tasks(
    problem: &Problem,
    order: &[NodeId],
    own: fn(&Node) -> Option<i64>,
    count: impl Fn(NodeId, NodeId) -> bool,
) -> Vec<Task> {
    let heads = heads(problem, order, |id| problem.least_time(id));
    let (mut lengths, mut tasks) = (vec![None; order.len()], Vec::with_capacity(order.len()));
    for &id in order.iter().rev() {
        let later = problem.successors(id).iter().filter(|&&next| count(id, next));
        if let Some(tail) =
            later.map(|next| lengths[next.index()]).fold(own(problem.node(id)), Option::max)
        {
            let [head, time] =
                [heads[id.index()], problem.least_time(id)].map(|t| t.ticks() as i64);
            lengths[id.index()] = Some(time + tail);
            let chooses = problem.alternatives(id).nth(1).is_some();
            let machine = if chooses { CHOOSES } else { problem.node(id).machine.index() as u32 };
            tasks.push(Task { id, machine, head, time, tail });
        }
    }
    tasks.sort_unstable_by_key(|task| (task.machine, task.head));
    tasks
}

/// For each machine, the tasks that can use no other.
fn queues(tasks: &[Task]) -> impl Iterator<Item = &[Task]> {
    tasks.chunk_by(|a, b| a.machine == b.machine).filter(|queue| queue[0].machine != CHOOSES)
}

/// The bound from any one machine or group of machines.
fn by_machines(problem: &Problem, tasks: &[Task]) -> Option<i128> {
    let mut bound = groups::bound(problem, tasks);
    for queue in queues(tasks) {
        // Jackson's preemptive schedule: the longest tail always runs.
        run_preemptively(
            queue,
            |task, _| task.tail.into(),
            |task, finish| {
                bound = bound.max(Some(finish + i128::from(task.tail)));
            },
        );
        bound = bound.max(groups::shared_out(problem, queue, 1));
    }
    bound
}

/// Always runs the waiting task of greatest `priority`, given the time it has left, and tells
/// `finished` of each in turn.
fn run_preemptively(
    queue: &[Task],
    priority: fn(&Task, i128) -> i128,
    mut finished: impl FnMut(&Task, i128),
) {
    let (mut now, mut waiting) = (0i128, BinaryHeap::new());
    for (number, task) in queue.iter().enumerate() {
        now = now.max(task.head.into());
        waiting.push((priority(task, task.time.into()), number, i128::from(task.time)));
        let next_arrival = queue.get(number + 1).map_or(i128::MAX, |next| next.head.into());
        while let Some((_, number, left)) = waiting.pop() {
            let left_then = now + left - next_arrival;
            if left_then > 0 {
                waiting.push((priority(&queue[number], left_then), number, left_then));
                break;
            }
            now += left;
            finished(&queue[number], now);
        }
    }
}
