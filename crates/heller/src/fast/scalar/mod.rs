//! One sample at a time, for any problem and plan. The ready nodes are kept in whichever
//! [`Queue`] lets the plan select most quickly. A plan with no queue goes to the reference.

mod active;
mod calendar;
mod earliest;
mod line;
mod list;
mod lobby;
mod scan;
mod shop;
mod sorted;
mod tournament;

use super::Work;
use super::layout::{Layout, Ready};
use crate::{Bias, NodeId, Row, Rule, Stream, Table, Time, reference};
use active::Active;
use calendar::Calendar;
use earliest::EarliestStart;
use list::List;
use lobby::{FirstCome, Lobby};
use scan::Scan;
use shop::{Placed, Shop};

/// The ready nodes, kept for one way of selecting.
trait Queue {
    /// Takes in a node that has become ready.
    fn push(&mut self, shop: &Shop<'_>, ready: Ready);
    /// Step (ii). The node stays in the queue.
    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready;
    /// Drops a node that has been placed on this machine, before its successors are pushed.
    fn retire(&mut self, shop: &Shop<'_>, node: NodeId, machine: usize);
    /// Forgets the last sample, which must be finished.
    fn clear(&mut self);
    /// Steps (iii) to (vi). Each queue has its own copy of this.
    #[inline(always)]
    fn place(&mut self, shop: &mut Shop<'_>, ready: Ready) -> Placed {
        let placed = shop.place(ready);
        self.retire(shop, ready.node, placed.machine);
        shop.wake(
            ready.node,
            placed.finish,
            #[inline(always)]
            |shop, next| self.push(shop, next),
        );
        placed
    }
}

/// A sample in the making.
struct Run<'a, Q: ?Sized> {
    queue: Box<Q>,
    shop: Shop<'a>,
    stream: Stream,
}

impl<'a, Q: Queue + ?Sized> Run<'a, Q> {
    fn new(layout: &'a Layout<'a>, queue: Box<Q>) -> Self {
        Self { queue, shop: Shop::new(layout), stream: Stream::from_state(1) }
    }

    /// Step (i).
    fn begin(&mut self, sample: u64) {
        let layout = self.shop.layout;
        self.stream = Stream::new(layout.plan.seed, sample);
        self.shop.clear();
        self.queue.clear();
        layout.sources.iter().for_each(|&source| self.queue.push(&self.shop, source));
    }
}

/// Each step of a sample waits for the one before, so with the quickest queues this many samples
/// take turns. Under `fcfs` a node takes 16 ns with one, 14 with two, and 16 with four.
const TURNS: usize = 2;

/// So many nodes take some milliseconds, and then it is time to ask whether to give up.
const NODES_BETWEEN_ASKING: usize = 1 << 14;

fn queue<'a>(layout: &'a Layout<'a>) -> Option<Box<dyn Queue + 'a>> {
    let random = || -> Box<dyn Queue> {
        if layout.plan.prefer.is_none() {
            Box::new(List::new(layout))
        } else if let Some(scan) = Scan::new(layout, None) {
            Box::new(scan)
        } else {
            Box::new(Lobby::new(layout, FirstCome::default()).ignoring_q6())
        }
    };
    let rule: Box<dyn Queue> = match layout.rule() {
        None => return Some(random()),
        rule if let Some(scan) = Scan::new(layout, rule) => Box::new(scan),
        _ if layout.is_purely_fcfs() && layout.track_count <= Calendar::MAX_TRACKS => {
            Box::new(Calendar::new(layout))
        }
        Some(Rule::Fcfs) => Box::new(Lobby::new(layout, FirstCome::default())),
        Some(Rule::EarliestStart) => Box::new(Lobby::new(layout, EarliestStart::new(layout))),
        Some(Rule::Active) => Box::new(Lobby::new(layout, Active::new(layout))),
        #[allow(unreachable_patterns, reason = "a new rule needs no queue")]
        Some(_) => return None,
    };
    let bias = layout.plan.bias;
    Some(if bias == Bias::ALWAYS {
        rule
    } else {
        Box::new(Mixed { bias, queues: [random(), rule] })
    })
}

pub(super) fn sample(work: Work<'_>) {
    let Work { layout, ref samples, .. } = work;
    let has_turns =
        layout.nodes.len() <= Calendar::MAX_TRACKS && samples.start + TURNS as u64 <= samples.end;
    if has_turns && layout.is_purely_fcfs() {
        take_turns([(); TURNS].map(|()| Run::new(layout, Box::new(Calendar::new(layout)))), work);
    } else if has_turns && layout.is_purely_random() {
        take_turns([(); TURNS].map(|()| Run::new(layout, Box::new(List::new(layout)))), work);
    } else if let Some(queue) = queue(layout) {
        take_turns([Run::new(layout, queue)], work);
    } else {
        let time = |sample| reference::schedule(layout.problem, &layout.plan, sample).makespan();
        work.samples.for_each(|sample| work.counter.add(sample, time(sample).ticks()));
    }
}

fn take_turns<Q: Queue + ?Sized, const N: usize>(mut runs: [Run<'_, Q>; N], work: Work<'_>) {
    let Work { layout, samples, counter, give_up } = work;
    let (nodes, mut selected) = (layout.nodes.len(), [layout.sources[0]; N]);
    for first in samples.clone().step_by(N) {
        runs.iter_mut().zip(first..).for_each(|(run, sample)| run.begin(sample));
        for placed in 0..nodes {
            if placed % NODES_BETWEEN_ASKING == 0 && nodes > NODES_BETWEEN_ASKING && give_up() {
                return;
            }
            for (run, ready) in runs.iter_mut().zip(&mut selected) {
                *ready = run.queue.select(&run.shop, &mut run.stream);
            }
            for (run, &ready) in runs.iter_mut().zip(&selected) {
                run.queue.place(&mut run.shop, ready);
            }
        }
        for (run, sample) in runs.iter().zip(first..samples.end) {
            counter.add(sample, run.shop.makespan());
        }
    }
}

pub(super) fn schedule(layout: &Layout<'_>, sample: u64) -> Table {
    let Some(mut run) = queue(layout).map(|queue| Run::new(layout, queue)) else {
        return reference::schedule(layout.problem, &layout.plan, sample);
    };
    let mut table: Table = layout.nodes.iter().map(|_| Row::default()).collect();
    let mut placed_on = vec![0; layout.problem.machine_count()];
    run.begin(sample);
    for _ in &layout.nodes {
        let ready @ Ready { node, .. } = run.queue.select(&run.shop, &mut run.stream);
        let Placed { choice, machine, start, finish } = run.queue.place(&mut run.shop, ready);
        placed_on[machine] += 1;
        let (q5, q6, q7) = (placed_on[machine], Time::new(start), Time::new(finish));
        table.rows[node.index()] = Row { q3: -1, q5, q6, q7 };
        table.assign(node, choice);
    }
    table
}

/// Rule (c): a coin, and a queue for each of rules (a) and (b).
struct Mixed<'a> {
    bias: Bias,
    queues: [Box<dyn Queue + 'a>; 2],
}

impl Queue for Mixed<'_> {
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        self.queues.iter_mut().for_each(|queue| queue.push(shop, ready));
    }

    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready {
        self.queues[usize::from(stream.toss(self.bias))].select(shop, stream)
    }

    fn retire(&mut self, shop: &Shop<'_>, node: NodeId, machine: usize) {
        self.queues.iter_mut().for_each(|queue| queue.retire(shop, node, machine));
    }

    fn clear(&mut self) {
        self.queues.iter_mut().for_each(|queue| queue.clear());
    }
}
