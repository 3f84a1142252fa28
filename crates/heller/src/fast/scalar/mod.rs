//! One sample at a time, for any problem and plan. The ready nodes are kept in whichever
//! [`Queue`] lets the plan select without looking at them all. A plan with no queue goes to the
//! reference.

mod active;
mod calendar;
mod earliest;
mod line;
mod list;
mod lobby;
mod shop;
mod sorted;
mod tournament;

use std::ops::ControlFlow;

use super::Work;
use super::layout::{Layout, Ready};
use crate::{Bias, NodeId, Row, Rule, Stream, Table, Time, reference};
use active::Active;
use calendar::Arrivals;
use earliest::EarliestStart;
use list::List;
use lobby::{FirstCome, Lobby};
use shop::{Placed, Shop};

/// The ready nodes, kept for one way of selecting.
trait Queue {
    /// Takes in a node that has become ready.
    fn push(&mut self, shop: &Shop<'_>, ready: Ready);
    /// Step (ii). The node stays in the queue.
    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready;
    /// Drops a node that has been placed on this machine, before its successors are pushed.
    fn retire(&mut self, shop: &Shop<'_>, node: NodeId, machine: usize);
    /// Forgets a finished sample.
    fn clear(&mut self);
    /// Builds one sample, and gives its schedule time, unless the watcher stops it. Each queue has
    /// its own copy of this loop.
    fn build(&mut self, shop: &mut Shop<'_>, sample: u64, mut watcher: Watcher<'_>) -> Option<u64> {
        let layout = shop.layout;
        let mut stream = Stream::new(layout.plan.seed, sample);
        shop.clear();
        for &source in &layout.sources {
            self.push(shop, source);
        }
        for _ in 0..layout.nodes.len() {
            let ready = self.select(shop, &mut stream);
            let placed = shop.place(ready);
            if watcher.as_mut().is_some_and(|watcher| watcher(ready.node, placed).is_break()) {
                return None;
            }
            self.retire(shop, ready.node, placed.machine);
            shop.wake(
                ready.node,
                placed.finish,
                #[inline(always)]
                |shop, next| self.push(shop, next),
            );
        }
        self.clear();
        Some(shop.makespan())
    }
}

/// Sees each node as it is placed.
type Watcher<'a> = Option<&'a mut dyn FnMut(NodeId, Placed) -> ControlFlow<()>>;

/// So many nodes take some milliseconds, and then it is time to ask whether to give up.
const NODES_BETWEEN_ASKING: usize = 1 << 14;

fn queue<'a>(layout: &'a Layout<'a>) -> Option<Box<dyn Queue + 'a>> {
    let random = || -> Box<dyn Queue> {
        match layout.plan.prefer {
            None => Box::new(List::new(layout)),
            Some(_) => Box::new(Lobby::new(layout, FirstCome::default()).ignoring_q6()),
        }
    };
    let rule: Box<dyn Queue> = match layout.rule() {
        None => return Some(random()),
        _ if layout.is_purely_fcfs() && layout.track_count <= Arrivals::MAX_TRACKS => {
            Box::new(Arrivals::new(layout.nodes.len()))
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

pub(super) fn sample(Work { layout, samples, counter, give_up }: Work<'_>) {
    let (mut queue, mut shop, mut placed) = (queue(layout), Shop::new(layout), 0);
    let mut ask = |_, _| {
        placed += 1;
        let stops = placed % NODES_BETWEEN_ASKING == 1 && give_up();
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    for sample in samples {
        let watcher = (layout.nodes.len() > NODES_BETWEEN_ASKING).then_some(&mut ask as _);
        let time = match &mut queue {
            Some(queue) => queue.build(&mut shop, sample, watcher),
            None => {
                Some(reference::schedule(layout.problem, &layout.plan, sample).makespan().ticks())
            }
        };
        let Some(time) = time else { return };
        counter.add(sample, time);
    }
}

pub(super) fn schedule(layout: &Layout<'_>, sample: u64) -> Table {
    let Some(mut queue) = queue(layout) else {
        return reference::schedule(layout.problem, &layout.plan, sample);
    };
    let mut table: Table = layout.nodes.iter().map(|_| Row::default()).collect();
    let mut placed_on = vec![0; layout.problem.machine_count()];
    let mut record = |node: NodeId, Placed { choice, machine, start, finish }| {
        placed_on[machine] += 1;
        let (q5, q6, q7) = (placed_on[machine], Time::new(start), Time::new(finish));
        table.rows[node.index()] = Row { q3: -1, q5, q6, q7 };
        table.assign(node, choice);
        ControlFlow::Continue(())
    };
    queue.build(&mut Shop::new(layout), sample, Some(&mut record));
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
