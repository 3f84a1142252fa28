//! One sample at a time, for any problem and plan. The ready nodes are kept in whichever
//! [`Queue`] lets the plan select without looking at them all.

mod by_machine;
mod by_track;
mod list;
mod shop;
mod tournament;

use std::ops::Range;

use super::layout::{Layout, Ready};
use crate::{Bias, Rule, Stream};
use by_machine::ByMachine;
use by_track::ByTrack;
use list::List;
use shop::Shop;

/// The ready nodes, kept for one way of selecting.
trait Queue {
    /// Takes in a node that has become ready.
    fn push(&mut self, shop: &Shop<'_>, ready: Ready);
    /// Step (ii). The node stays in the queue.
    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready;
    /// Drops a node that has been placed, after its successors have been pushed.
    fn retire(&mut self, shop: &Shop<'_>, node: u32);
}

/// Builds the samples in order. `placed` sees each node with its start and finish, and `finished`
/// each sample with its schedule time.
pub(super) fn run(
    layout: &Layout<'_>,
    samples: Range<u64>,
    placed: impl FnMut(u32, u64, u64),
    finished: impl FnMut(u64, u64),
) {
    let plan = layout.plan;
    let run = Run { layout, samples, placed, finished };
    match (plan.bias, plan.rule) {
        (Bias::NEVER, _) if plan.prefer.is_none() => run.with(List::new(layout)),
        (Bias::NEVER, _) => run.with(ByTrack::by_preference(layout)),
        (_, Rule::Fcfs) => run.with_rule(ByTrack::by_arrival(layout)),
        (_, Rule::EarliestStart | Rule::Active) => run.with_rule(ByMachine::new(layout)),
    }
}

struct Run<'a, P, F> {
    layout: &'a Layout<'a>,
    samples: Range<u64>,
    placed: P,
    finished: F,
}

impl<P: FnMut(u32, u64, u64), F: FnMut(u64, u64)> Run<'_, P, F> {
    fn with_rule(self, rule: impl Queue) {
        let (layout, bias) = (self.layout, self.layout.plan.bias);
        match layout.plan.prefer {
            _ if bias == Bias::ALWAYS => self.with(rule),
            None => self.with(Mixed { bias, random: List::new(layout), rule }),
            Some(_) => self.with(Mixed { bias, random: ByTrack::by_preference(layout), rule }),
        }
    }

    /// A finished sample leaves the queue empty, ready for the next.
    fn with(mut self, mut queue: impl Queue) {
        let layout = self.layout;
        let mut shop = Shop::new(layout);
        for sample in self.samples {
            let mut stream = Stream::new(layout.plan.seed, sample);
            shop.clear();
            for &source in &layout.sources {
                queue.push(&shop, source);
            }
            for _ in 0..layout.nodes.len() {
                let ready = queue.select(&shop, &mut stream);
                let (start, finish) = shop.place(ready);
                (self.placed)(ready.node, start, finish);
                shop.wake(ready.node, finish, |shop, next| queue.push(shop, next));
                queue.retire(&shop, ready.node);
            }
            (self.finished)(sample, shop.makespan());
        }
    }
}

/// Rule (c): a queue for each of rules (a) and (b), and a coin.
struct Mixed<A, B> {
    bias: Bias,
    random: A,
    rule: B,
}

impl<A: Queue, B: Queue> Queue for Mixed<A, B> {
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        self.random.push(shop, ready);
        self.rule.push(shop, ready);
    }

    fn select(&mut self, shop: &Shop<'_>, stream: &mut Stream) -> Ready {
        if stream.toss(self.bias) {
            self.rule.select(shop, stream)
        } else {
            self.random.select(shop, stream)
        }
    }

    fn retire(&mut self, shop: &Shop<'_>, node: u32) {
        self.random.retire(shop, node);
        self.rule.retire(shop, node);
    }
}

/// The place of the node selected from narrowed candidates, of which a lone one needs no draw.
#[inline]
fn draw_among(candidates: usize, stream: &mut Stream) -> usize {
    if candidates == 1 { 0 } else { stream.below(candidates) }
}
