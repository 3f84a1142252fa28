//! Raising the lower bound by showing that no schedule has a cost of `target` or less.
//!
//! Each node has a window of time, which the orderings and the machines narrow. Where that leaves
//! room, the search branches: on a node's machine, and then on which node a machine takes next.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::schedule::{Schedule, Sequence};
use crate::shop::{AFTER, BEFORE, NO_PATH, Shop, Ticks};

/// The deepest that the search branches, which bounds its stack and its memory.
const DEEPEST: usize = 600;

/// What a proof came to.
pub(crate) struct Proof {
    /// No schedule costs less.
    pub(crate) bound: Ticks,
    /// A schedule that was met on the way, and costs less than the best that was known.
    pub(crate) better: Option<(Sequence, Ticks)>,
}

/// Narrows the gap between `bound` and `best` as far as `work` allows. Work is counted in visits to
/// nodes, and not timed, so that the outcome is the same everywhere.
pub(crate) fn narrow_gap(
    shop: &Shop,
    sequence: &Sequence,
    [mut bound, best]: [Ticks; 2],
    work: u64,
    halt: &AtomicBool,
) -> Proof {
    let mut prover = Prover::new(shop, &sequence.order, halt);
    // First the best itself is tried, with half the work, and then the gap is halved repeatedly.
    let (mut doubted, mut target, mut left) = (best, best - 1, work as i64);
    let mut share = left / 2;
    while bound < doubted && left > 0 {
        (prover.target, prover.work) = (target, share);
        match prover.explore(State::new(shop), 0) {
            Ok(()) => bound = bound.max(prover.target + 1),
            Err(GaveUp) => doubted = target,
        }
        doubted = doubted.min(prover.better.as_ref().map_or(best, |&(_, cost)| cost));
        left -= share - prover.work;
        (target, share) = (bound + (doubted - bound) / 2, left / 3 + 1);
    }
    Proof { bound, better: prover.better }
}

/// Takes the bound as a deadline, narrows the windows as far as `work` allows, and tries the nodes in
/// order of their windows' middles. Where a shop leaves little slack, that is a very good schedule.
pub(crate) fn aim_at_bound(
    shop: &Shop,
    sequence: &Sequence,
    [bound, best]: [Ticks; 2],
    work: u64,
    halt: &AtomicBool,
) -> Proof {
    let (mut prover, mut state) = (Prover::new(shop, &sequence.order, halt), State::new(shop));
    (prover.target, prover.work) = (bound, work as i64);
    if let Ok(false) = prover.narrow(&mut state) {
        return Proof { bound: bound + 1, better: None };
    }
    // Whatever was cut short, the middles must rise along every link.
    [BEFORE, AFTER].into_iter().for_each(|side| prover.follow_links(&mut state, side));
    let mut sequence = sequence.clone();
    sequence.order.sort_by_cached_key(|&node| {
        state.edges[node as usize][BEFORE] - state.edges[node as usize][AFTER]
    });
    prover.target = best - 1;
    prover.keep(sequence);
    Proof { bound, better: prover.better }
}

struct GaveUp;

#[derive(Clone)]
struct State {
    /// A node's earliest start, and minus its latest finish, so that the two sides are alike.
    edges: Vec<[Ticks; 2]>,
    /// The least that each node can take.
    times: Vec<Ticks>,
    choices: Vec<Option<u32>>,
    /// Each machine's nodes, of which the first `ranked` are in their final order.
    queues: Vec<Vec<u32>>,
    ranked: Vec<usize>,
    /// The machines on which something has changed since they were last looked at.
    stale: Vec<bool>,
}

impl State {
    fn new(shop: &Shop) -> Self {
        let mut state = Self {
            edges: vec![[0, NO_PATH]; shop.nodes()],
            times: vec![0; shop.nodes()],
            choices: vec![None; shop.nodes()],
            queues: vec![Vec::new(); shop.machines],
            ranked: vec![0; shop.machines],
            stale: vec![true; shop.machines],
        };
        for node in 0..shop.nodes() {
            match &shop.choices[node] {
                [_] => state.assign(shop, node, 0),
                all => state.times[node] = all.iter().map(|choice| choice.time).min().unwrap_or(0),
            }
        }
        state
    }

    fn assign(&mut self, shop: &Shop, node: usize, choice: usize) {
        let machine = shop.choices[node][choice].machine as usize;
        (self.choices[node], self.times[node]) =
            (Some(choice as u32), shop.choices[node][choice].time);
        self.queues[machine].push(node as u32);
        self.stale[machine] = true;
    }

    /// Narrows a node's window.
    fn raise(&mut self, shop: &Shop, node: u32, side: usize, edge: Ticks) {
        let node = node as usize;
        if edge > self.edges[node][side] {
            self.edges[node][side] = edge;
            if let Some(choice) = self.choices[node] {
                self.stale[shop.choices[node][choice as usize].machine as usize] = true;
            }
        }
    }

    /// A node's edge with its own time.
    fn length(&self, node: u32, side: usize) -> Ticks {
        self.edges[node as usize][side] + self.times[node as usize]
    }

    /// The time to spare if these nodes run one after another.
    fn slack(&self, nodes: &[u32]) -> Ticks {
        let edge = |side: usize| nodes.iter().map(|&node| self.edges[node as usize][side]).min();
        let time: Ticks = nodes.iter().map(|&node| self.times[node as usize]).sum();
        -(edge(BEFORE).unwrap_or(0) + time + edge(AFTER).unwrap_or(0))
    }
}

struct Prover<'a> {
    shop: &'a Shop,
    /// The nodes, each after all that it is linked behind.
    order: &'a [u32],
    /// A time by which every schedule has finished.
    horizon: Ticks,
    target: Ticks,
    work: i64,
    halt: &'a AtomicBool,
    better: Option<(Sequence, Ticks)>,
}

impl<'a> Prover<'a> {
    fn new(shop: &'a Shop, order: &'a [u32], halt: &'a AtomicBool) -> Self {
        let longest = |node: usize| shop.choices[node].iter().map(|choice| choice.time).max();
        let work_of = |node| longest(node).unwrap_or(0) + shop.setups[node];
        let releases = shop.fixed.iter().map(|anchor| anchor[BEFORE]).filter(|&at| at != -NO_PATH);
        let horizon = releases.fold(0, Ticks::max) + (0..shop.nodes()).map(work_of).sum::<Ticks>();
        Self { shop, order, horizon, target: 0, work: 0, halt, better: None }
    }

    /// Looks at every schedule within a state. One that meets the target lowers the target.
    fn explore(&mut self, mut state: State, depth: usize) -> Result<(), GaveUp> {
        let shop = self.shop;
        if !self.narrow(&mut state)? {
            return Ok(());
        }
        if depth == DEEPEST {
            return Err(GaveUp);
        }
        let unassigned = (0..shop.nodes()).filter(|&node| state.choices[node].is_none());
        if let Some(node) = unassigned.min_by_key(|&node| state.slack(&[node as u32])) {
            return (0..shop.choices[node].len()).try_for_each(|choice| {
                let mut state = state.clone();
                state.assign(shop, node, choice);
                self.explore(state, depth + 1)
            });
        }
        let unranked = |machine: usize| &state.queues[machine][state.ranked[machine]..];
        let open = (0..shop.machines).filter(|&machine| unranked(machine).len() > 1);
        let Some(machine) = open.min_by_key(|&machine| state.slack(unranked(machine))) else {
            self.judge(&state);
            return Ok(());
        };
        let ranked = state.ranked[machine];
        state.queues[machine][ranked..].sort_by_key(|&node| state.edges[node as usize][BEFORE]);
        for place in ranked..state.queues[machine].len() {
            let mut state = state.clone();
            let queue = &mut state.queues[machine];
            queue.swap(ranked, place);
            // With the last but one in place, so is the last.
            state.ranked[machine] += if queue.len() == ranked + 2 { 2 } else { 1 };
            for place in ranked.max(1)..state.ranked[machine] {
                state.times[queue[place] as usize] += shop.setup(queue[place - 1], queue[place]);
            }
            state.stale[machine] = true;
            self.explore(state, depth + 1)?;
        }
        Ok(())
    }

    /// Keeps a finished state if it is a schedule, with no loop, and meets the target.
    fn judge(&mut self, state: &State) {
        let (shop, mut order) = (self.shop, Vec::new());
        let (mut is_placed, mut places) = (vec![false; shop.nodes()], vec![0; shop.machines]);
        while order.len() < shop.nodes() {
            let placed = order.len();
            for (queue, place) in state.queues.iter().zip(&mut places) {
                while let Some(&node) = queue.get(*place)
                    && (shop.links[BEFORE][node as usize].iter())
                        .all(|&link| !shop.is_node(link) || is_placed[link as usize])
                {
                    (is_placed[node as usize], *place) = (true, *place + 1);
                    order.push(node);
                }
            }
            self.work -= shop.machines as i64;
            if order.len() == placed {
                return;
            }
        }
        let choices = state.choices.iter().flatten().copied().collect();
        self.keep(Sequence { order, choices });
    }

    /// Keeps a schedule that meets the target, and looks only for better ones from then on.
    fn keep(&mut self, sequence: Sequence) {
        let schedule = Schedule::new(self.shop, sequence);
        let cost = schedule.cost();
        if cost <= self.target {
            (self.target, self.better) = (cost - 1, Some((schedule.into_time_order(), cost)));
        }
    }

    /// Narrows the windows until nothing changes. It gives false if one of them closes.
    fn narrow(&mut self, state: &mut State) -> Result<bool, GaveUp> {
        let shop = self.shop;
        loop {
            self.spend(2 * shop.nodes() + shop.machines)?;
            self.follow_links(state, BEFORE);
            if !self.set_deadlines(state) {
                return Ok(false);
            }
            self.follow_links(state, AFTER);
            if self.order.iter().any(|&node| state.slack(&[node]) < 0) {
                return Ok(false);
            }
            let mut is_news = false;
            for machine in 0..shop.machines {
                if std::mem::take(&mut state.stale[machine]) {
                    let (queue, ranked) = (state.queues[machine].clone(), state.ranked[machine]);
                    self.spend(queue.len() + (queue.len() - ranked).pow(2))?;
                    self.follow_ranks(state, queue.split_at(ranked));
                    if ![BEFORE, AFTER]
                        .iter()
                        .all(|&side| self.find_edges(state, &queue[ranked..], side))
                    {
                        return Ok(false);
                    }
                    is_news |= state.stale[machine];
                }
            }
            if !is_news {
                return Ok(true);
            }
        }
    }

    /// Makes the target a deadline for each end. It gives false if a sum is already too great.
    fn set_deadlines(&self, state: &mut State) -> bool {
        let shop = self.shop;
        let tardiness = |state: &State, ends: &[(u32, Ticks)]| {
            ends.iter().map(|&(node, added)| state.length(node, BEFORE) + added).fold(0, Ticks::max)
        };
        let allow = |state: &mut State, ends: &[(u32, Ticks)], cost: Ticks| {
            ends.iter().for_each(|&(node, added)| state.raise(shop, node, AFTER, added - cost));
        };
        if !shop.is_sum() {
            allow(state, &shop.ends, self.target);
            return true;
        }
        // A job may be as late as the target allows after what the others are sure to add.
        let spare =
            self.target - shop.terms.iter().map(|ends| tardiness(state, ends)).sum::<Ticks>();
        for ends in &shop.terms {
            allow(state, ends, tardiness(state, ends) + spare);
        }
        spare >= 0
    }

    fn spend(&mut self, work: usize) -> Result<(), GaveUp> {
        self.work -= work as i64;
        if self.work < 0 || self.halt.load(Ordering::Relaxed) { Err(GaveUp) } else { Ok(()) }
    }

    fn follow_links(&self, state: &mut State, side: usize) {
        let (shop, last) = (self.shop, self.order.len() - 1);
        for place in 0..=last {
            let node = self.order[if side == BEFORE { place } else { last - place }];
            let edge = shop.links[side][node as usize].iter().map(|&link| match side {
                _ if shop.is_node(link) => state.length(link, side),
                BEFORE => shop.fixed[link as usize - shop.nodes()][BEFORE],
                _ => NO_PATH,
            });
            state.raise(shop, node, side, edge.fold(-self.horizon, Ticks::max));
        }
    }

    /// The ranked nodes of a machine run in order, and before all the rest.
    fn follow_ranks(&self, state: &mut State, (ranked, rest): (&[u32], &[u32])) {
        let mut edge = 0;
        for &node in ranked {
            state.raise(self.shop, node, BEFORE, edge);
            edge = state.length(node, BEFORE);
        }
        rest.iter().for_each(|&node| state.raise(self.shop, node, BEFORE, edge));
        let mut rest: Vec<_> =
            rest.iter().map(|&node| (state.edges[node as usize][AFTER], node)).collect();
        rest.sort_unstable();
        edge = rest
            .iter()
            .fold(NO_PATH, |edge, &(own, node)| edge.max(own) + state.times[node as usize]);
        for &node in ranked.iter().rev() {
            state.raise(self.shop, node, AFTER, edge);
            edge = state.length(node, AFTER);
        }
    }

    /// Edge finding: a node that cannot fit among a set of others before their deadline comes
    /// after them all. It gives false if a set does not fit by itself.
    fn find_edges(&self, state: &mut State, nodes: &[u32], side: usize) -> bool {
        struct Task {
            near: Ticks,
            far: Ticks,
            time: Ticks,
            node: u32,
            /// When those of the set from this one on are done, at the soonest.
            rest_done: Ticks,
            raised: Ticks,
        }
        let task = |&node: &u32| {
            let (edges, time) = (state.edges[node as usize], state.times[node as usize]);
            let (near, far) = (edges[side], edges[1 - side]);
            Task { near, far, time, node, rest_done: NO_PATH, raised: near }
        };
        let mut tasks: Vec<_> = nodes.iter().map(task).collect();
        tasks.sort_by_key(|task| task.near);
        for pivot in 0..tasks.len() {
            let Task { near: pivot_near, far, time: pivot_time, .. } = tasks[pivot];
            let (mut time, mut done) = (0, NO_PATH);
            for task in tasks.iter_mut().rev() {
                if task.far >= far {
                    time += task.time;
                    done = done.max(task.near + time);
                }
                task.rest_done = done;
            }
            if done + far > 0 {
                return false;
            }
            let mut earlier_done = NO_PATH;
            for (place, task) in tasks.iter_mut().enumerate() {
                if place != pivot && task.near + task.time + pivot_time + far > 0 {
                    task.raised = task.raised.max(pivot_near + pivot_time);
                }
                if task.far >= far {
                    earlier_done = earlier_done.max(task.near + time);
                    time -= task.time;
                } else if earlier_done + task.time + far > 0 {
                    task.raised = task.raised.max(done);
                } else if task.near + time + task.time + far > 0 {
                    task.raised = task.raised.max(task.rest_done);
                }
            }
        }
        tasks.iter().for_each(|task| state.raise(self.shop, task.node, side, task.raised));
        true
    }
}
