//! Made-up problems, the same for the same seed.

use std::ops::RangeInclusive;

use crate::{NodeId, Operation, Problem, ProblemBuilder, ProblemError, Stream, Time};

/// The kind of technological orderings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Each job is a chain that visits the machines in an order of its own.
    JobShop,
    /// Each job is a chain that visits the machines in the same order.
    FlowShop,
    /// Jobs fork, join and return to machines, as in the paper's Figure 11.
    Complex,
    /// A job shop in which each node has up to three machines to choose from, each with its time.
    Flexible,
}

/// What to generate. Start from [`Recipe::new`] and set what differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// The kind of orderings.
    pub shape: Shape,
    /// The number of jobs.
    pub jobs: usize,
    /// The number of machines.
    pub machines: usize,
    /// The nodes in each job. The default is one for each machine.
    pub operations: usize,
    /// The range of processing times. The default is 1-99, or 1-9 for [`Shape::Complex`].
    pub times: RangeInclusive<u32>,
    /// Whether nodes have release and due times, urgencies, families and setups.
    pub side_conditions: bool,
    /// Which of the problems of this description is made.
    pub seed: u64,
}

impl Recipe {
    /// A problem of this shape and size, with seed 1960 and no side conditions.
    pub fn new(shape: Shape, jobs: usize, machines: usize) -> Self {
        let times = if shape == Shape::Complex { 1..=9 } else { 1..=99 };
        Self {
            shape,
            jobs,
            machines,
            operations: machines,
            times,
            side_conditions: false,
            seed: 1960,
        }
    }

    /// Makes the problem.
    pub fn generate(&self) -> Result<Problem, ProblemError> {
        if self.jobs.saturating_mul(self.operations).max(self.machines) > Problem::MAX_NODES {
            return Err(ProblemError::TooManyNodes);
        }
        if self.machines == 0 || self.operations == 0 {
            return Err(ProblemError::Empty);
        }
        let mut builder = Problem::builder();
        for job in 0..self.jobs {
            // Counting down keeps clear of the samples that will be drawn with the same seed.
            let mut stream = Stream::new(self.seed, Stream::SAMPLES - 1 - job as u64);
            self.add_job(&mut builder, &(job + 1).to_string(), &mut stream)?;
        }
        builder.build()
    }

    fn add_job(
        &self,
        builder: &mut ProblemBuilder,
        job: &str,
        stream: &mut Stream,
    ) -> Result<(), ProblemError> {
        let (shortest, longest) = (u64::from(*self.times.start()), u64::from(*self.times.end()));
        let mut nodes: Vec<NodeId> = Vec::with_capacity(self.operations);
        for (place, machine) in self.route(stream).into_iter().enumerate() {
            let others = self.other_machines(machine, place, stream);
            let mut timed = |name| (name, time_between(stream, shortest, longest));
            let alternatives: Vec<_> = others.iter().map(|name| timed(name.as_str())).collect();
            let machine = (machine + 1).to_string();
            let mut operation =
                Operation::new(job, &machine, time_between(stream, shortest, longest));
            operation.alternatives = &alternatives;
            if self.side_conditions {
                self.add_side_conditions(&mut operation, place, stream);
            }
            let node = builder.add(operation)?;
            for earlier in
                self.steps_back(stream).iter().filter_map(|&back| place.checked_sub(back))
            {
                builder.precede(nodes[earlier], node)?;
            }
            nodes.push(node);
        }
        Ok(())
    }

    fn route(&self, stream: &mut Stream) -> Vec<usize> {
        let mut unvisited = Vec::new();
        let next = |place: usize| match self.shape {
            Shape::FlowShop => place % self.machines,
            Shape::Complex => stream.below(self.machines),
            Shape::JobShop | Shape::Flexible => {
                if unvisited.is_empty() {
                    unvisited.extend(0..self.machines);
                }
                unvisited.swap_remove(stream.below(unvisited.len()))
            }
        };
        (0..self.operations).map(next).collect()
    }

    /// The names of a node's other machines. A job's first node always has a choice.
    fn other_machines(&self, first: usize, place: usize, stream: &mut Stream) -> Vec<String> {
        if self.shape != Shape::Flexible {
            return Vec::new();
        }
        let wanted = (1 + stream.below(3).max(usize::from(place == 0))).min(self.machines);
        let mut machines = vec![first];
        while machines.len() < wanted {
            machines.extend(Some(stream.below(self.machines)).filter(|m| !machines.contains(m)));
        }
        machines[1..].iter().map(|machine| (machine + 1).to_string()).collect()
    }

    /// How far back in its job lie the nodes that a new node waits for.
    fn steps_back(&self, stream: &mut Stream) -> &'static [usize] {
        if self.shape != Shape::Complex {
            return &[1];
        }
        match stream.below(20) {
            0..8 => &[1],
            8..14 => &[2],
            14..19 => &[1, 2],
            _ => &[],
        }
    }

    fn add_side_conditions(
        &self,
        operation: &mut Operation<'_>,
        place: usize,
        stream: &mut Stream,
    ) {
        let longest = u64::from(*self.times.end());
        operation.family = ["A", "B", "C"][stream.below(3)];
        operation.setup = time_between(stream, 0, longest.div_ceil(2));
        if place == 0 || stream.below(8) == 0 {
            operation.release = time_between(stream, 0, 2 * longest);
            operation.urgency = Some(stream.below(3) as i64);
        }
        if place + 1 == self.operations && stream.below(8) != 0 {
            let latest = (self.jobs + self.operations) as u64 * longest;
            operation.due = Some(time_between(stream, latest / 3, latest));
        }
    }
}

fn time_between(stream: &mut Stream, least: u64, greatest: u64) -> Time {
    Time::new(least + stream.below(greatest.saturating_sub(least) as usize + 1) as u64)
}
