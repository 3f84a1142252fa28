//! The paper's steps (i) to (vii).

use crate::{Alternative, JobId, MachineId, NodeId, Problem, Row, Table, Time};

/// A schedule in the making.
#[derive(Clone, Debug)]
pub struct Scheduler<'p> {
    problem: &'p Problem,
    pub(crate) table: Table,
    /// The nodes whose Q3 is 0, in the order that the random stream specifies.
    ready: Vec<NodeId>,
    /// Where each ready node stands in `ready`.
    slots: Vec<u32>,
    /// Each machine's node of greatest Q5, which saves searching the table for it.
    last_on: Vec<Option<NodeId>>,
    /// Each job's unscheduled processing time, once the job has begun.
    pub(crate) work_left: Vec<Option<Time>>,
}

/// A node was selected whose Q3 is not 0, or for a machine that it cannot use.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("node `{name}` {reason}; the nodes that are ready are: {ready}")]
pub struct NotReady {
    name: String,
    reason: String,
    ready: String,
}

/// How a ready node would run on one of its machines, if it were scheduled now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    pub(crate) node: NodeId,
    /// Which of the node's alternatives this is.
    choice: usize,
    pub(crate) machine: MachineId,
    pub(crate) start: Time,
    /// With any setup.
    pub(crate) duration: Time,
}

impl Prospect {
    pub(crate) fn finish(&self) -> Time {
        self.start + self.duration
    }
}

impl<'p> Scheduler<'p> {
    /// Step (i): Q3 is the number of nodes covered, Q5 is 0, and Q6 is 0 or the release time.
    pub fn new(problem: &'p Problem) -> Self {
        let first_row = |node| Row {
            q3: problem.predecessor_count(node) as i32,
            q6: problem.node(node).release,
            ..Row::default()
        };
        let mut scheduler = Self {
            problem,
            table: problem.ids().map(first_row).collect(),
            ready: Vec::new(),
            slots: vec![0; problem.nodes().len()],
            last_on: vec![None; problem.machine_count()],
            work_left: vec![None; problem.job_count()],
        };
        for node in problem.ids().filter(|&node| problem.predecessor_count(node) == 0) {
            scheduler.make_ready(node);
        }
        scheduler
    }

    /// Steps (iii) to (vi) for one node. If it has a choice of machines, it takes the one on which
    /// it would finish first, and on a tie the first listed.
    pub fn place(&mut self, node: NodeId) -> Result<(), NotReady> {
        let prospect = self.best_prospect(node);
        self.place_timed(prospect, prospect.duration)
    }

    /// As [`place`](Self::place), on a machine of your choosing.
    pub fn place_on(&mut self, node: NodeId, machine: MachineId) -> Result<(), NotReady> {
        let (choice, on) =
            self.problem.choice_of(node, machine).map_err(|why| self.refuse(node, why))?;
        let prospect = self.prospect(node, choice, on);
        self.place_timed(prospect, prospect.duration)
    }

    #[inline(always)]
    fn place_timed(&mut self, prospect: Prospect, time: Time) -> Result<(), NotReady> {
        let Prospect { node, choice, machine, .. } = prospect;
        if self.table.row(node).q3 != 0 {
            return Err(self.not_ready(node));
        }
        self.table.assign(node, choice);
        let last = self.last_on[machine.index()].replace(node).map(|last| self.table.row(last));
        let row = &mut self.table.rows[node.index()];

        // (iii) The node goes behind the last one on its machine, and cannot start before it ends.
        match last {
            None => row.q5 = 1,
            Some(last) => {
                row.q5 = last.q5 + 1;
                row.q6 = row.q6.max(last.q7);
            }
        }

        // (iv) It is scheduled.
        row.q3 = -1;

        // (v) Its finish time.
        row.q7 = row.q6 + time;
        let finish = row.q7;

        // (vi) Each node that covers it starts no earlier than that, and waits for one node fewer.
        for &next in self.problem.successors(node) {
            let row = &mut self.table.rows[next.index()];
            row.q6 = row.q6.max(finish);
            row.q3 -= 1;
            if row.q3 == 0 {
                self.make_ready(next);
            }
        }
        self.retire(node);
        Ok(())
    }

    /// Step (vii): repeats until every node is scheduled, with `select` as step (ii).
    ///
    /// ```
    /// # let problem = heller::Recipe::new(heller::Shape::JobShop, 4, 3).generate()?;
    /// use heller::Scheduler;
    ///
    /// // Longest operation first.
    /// let table = Scheduler::new(&problem).finish(|so_far| {
    ///     *so_far.ready().iter().max_by_key(|&&node| problem.node(node).time).unwrap()
    /// })?;
    /// heller::verify(&problem, &table)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn finish(mut self, mut select: impl FnMut(&Self) -> NodeId) -> Result<Table, NotReady> {
        while !self.ready.is_empty() {
            self.place(select(&self))?;
        }
        Ok(self.table)
    }

    /// As [`finish`](Self::finish), with `time` giving each selected node's processing time. It may
    /// depend on the start, or on anything scheduled before.
    ///
    /// ```
    /// use heller::{Operation, Problem, Scheduler, Time};
    ///
    /// let mut shop = Problem::builder();
    /// for ingot in ["a", "b"] {
    ///     shop.add(Operation::new(ingot, "forge", Time::new(10)))?;
    /// }
    /// let problem = shop.build()?;
    ///
    /// // An ingot cools while it waits, and needs half that time again to reheat.
    /// let table = Scheduler::new(&problem).finish_timed(
    ///     |so_far| so_far.ready()[0],
    ///     |so_far, node| so_far.duration(node) + Time::new(so_far.earliest_start(node).ticks() / 2),
    /// )?;
    /// assert_eq!(table.makespan(), Time::new(10 + 10 + 5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn finish_timed(
        mut self,
        mut select: impl FnMut(&Self) -> NodeId,
        mut time: impl FnMut(&Self, NodeId) -> Time,
    ) -> Result<Table, NotReady> {
        while !self.ready.is_empty() {
            let node = select(&self);
            self.place_timed(self.best_prospect(node), time(&self, node))?;
        }
        Ok(self.table)
    }

    /// A feasible order on each machine, found without columns Q4, Q6 and Q7.
    ///
    /// ```
    /// use heller::{Operation, Problem, Scheduler, Time};
    ///
    /// let mut shop = Problem::builder();
    /// let paint = shop.add(Operation::new("door", "bench", Time::ZERO))?;
    /// let sand = shop.add(Operation::new("door", "bench", Time::ZERO))?;
    /// shop.precede(sand, paint)?;
    /// let problem = shop.build()?;
    ///
    /// let orders = Scheduler::new(&problem).ordering(|so_far| so_far.ready()[0])?;
    /// assert_eq!(orders, [[sand, paint]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ordering(
        self,
        select: impl FnMut(&Self) -> NodeId,
    ) -> Result<Vec<Vec<NodeId>>, NotReady> {
        let problem = self.problem;
        Ok(self.finish_timed(select, |_, _| Time::ZERO)?.machine_orders(problem))
    }

    /// The problem being scheduled.
    pub fn problem(&self) -> &'p Problem {
        self.problem
    }

    /// The table as it stands.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The paper's set P: the nodes that may be scheduled now. It is empty only at the end.
    pub fn ready(&self) -> &[NodeId] {
        &self.ready
    }

    /// The node scheduled last on a machine.
    pub fn last_on(&self, machine: MachineId) -> Option<NodeId> {
        self.last_on[machine.index()]
    }

    /// When a ready node would start if it were scheduled now.
    pub fn earliest_start(&self, node: NodeId) -> Time {
        self.best_prospect(node).start
    }

    /// How long a node would take if it were scheduled now, with any setup.
    pub fn duration(&self, node: NodeId) -> Time {
        self.best_prospect(node).duration
    }

    #[inline(always)]
    fn prospect(&self, node: NodeId, choice: usize, on: Alternative) -> Prospect {
        let (q6, own, last) =
            (self.table.row(node).q6, self.problem.node(node), self.last_on(on.machine));
        let start = last.map_or(q6, |last| q6.max(self.table.row(last).q7));
        let changes = last.is_some_and(|last| self.problem.node(last).family != own.family);
        let duration = if changes { on.time + own.setup } else { on.time };
        Prospect { node, choice, machine: on.machine, start, duration }
    }

    /// Shows `see` a node's prospect on each of its machines.
    #[inline(always)]
    pub(crate) fn prospects(&self, node: NodeId, mut see: impl FnMut(Prospect)) {
        see(self.prospect(node, 0, self.problem.first_alternative(node)));
        for (choice, &other) in (1..).zip(self.problem.others.of(node)) {
            see(self.prospect(node, choice, other));
        }
    }

    #[inline(always)]
    fn best_prospect(&self, node: NodeId) -> Prospect {
        let mut best = self.prospect(node, 0, self.problem.first_alternative(node));
        for (choice, &other) in (1..).zip(self.problem.others.of(node)) {
            best = std::cmp::min_by_key(best, self.prospect(node, choice, other), Prospect::finish);
        }
        best
    }

    /// The processing time of a job's unscheduled nodes, each on its quickest machine.
    pub fn work_left(&self, job: JobId) -> Time {
        self.work_left[job.index()].unwrap_or(self.problem.work(job))
    }

    /// Whether any node of a job has been scheduled.
    pub fn has_started(&self, job: JobId) -> bool {
        self.work_left[job.index()].is_some()
    }

    fn make_ready(&mut self, node: NodeId) {
        self.slots[node.index()] = self.ready.len() as u32;
        self.ready.push(node);
    }

    /// The last ready node takes this one's slot. So a lone successor takes its predecessor's.
    fn retire(&mut self, node: NodeId) {
        let slot = self.slots[node.index()];
        self.ready.swap_remove(slot as usize);
        if let Some(moved) = self.ready.get(slot as usize) {
            self.slots[moved.index()] = slot;
        }
        let job = self.problem.node(node).job;
        self.work_left[job.index()] = Some(self.work_left(job) - self.problem.least_time(node));
    }

    fn not_ready(&self, node: NodeId) -> NotReady {
        let waits_for =
            |&(earlier, later): &(_, _)| later == node && !self.table.row(earlier).is_scheduled();
        let awaited: Vec<_> =
            self.problem.arcs().filter(waits_for).map(|(earlier, _)| earlier).collect();
        let reason = match awaited.len() {
            0 => "is already scheduled".into(),
            _ => format!("is not ready: it waits for {}", self.problem.list(&awaited, ", ")),
        };
        self.refuse(node, reason)
    }

    fn refuse(&self, node: NodeId, reason: String) -> NotReady {
        let mut ready = self.ready.clone();
        ready.sort_unstable();
        let ready = if ready.is_empty() { "none".into() } else { self.problem.list(&ready, ", ") };
        NotReady { name: self.problem.node(node).name.clone(), reason, ready }
    }
}
