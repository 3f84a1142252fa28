//! One sample at a time, for any problem and plan. The ready nodes are kept in whichever
//! [`Queue`] lets the plan select without looking at them all.

mod by_machine;
mod by_track;
mod list;
mod shop;
mod tournament;

use std::ops::Range;

use super::draws::Draws;
use super::layout::{Layout, Ready};
use crate::{Bias, Rule};
use by_machine::ByMachine;
use by_track::ByTrack;
use list::List;
use shop::Shop;

/// The ready nodes, kept for one way of selecting.
trait Queue {
    /// Takes in a node that has become ready.
    fn push(&mut self, shop: &Shop<'_>, ready: Ready);
    /// Step (ii). The node stays in the queue.
    fn select(&mut self, shop: &Shop<'_>, draws: &mut Draws) -> Ready;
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
        _ if layout.is_purely_random() => run.with(List::new(layout)),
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
        let threshold = bias.threshold();
        match layout.plan.prefer {
            _ if bias == Bias::ALWAYS => self.with(rule),
            None => self.with(Mixed { threshold, random: List::new(layout), rule }),
            Some(_) => self.with(Mixed { threshold, random: ByTrack::by_preference(layout), rule }),
        }
    }

    /// A finished sample leaves the queue empty, ready for the next.
    fn with(mut self, mut queue: impl Queue) {
        let layout = self.layout;
        let mut shop = Shop::new(layout);
        for sample in self.samples {
            let mut draws = Draws::new(layout.plan.seed, sample);
            shop.clear();
            for &source in &layout.sources {
                queue.push(&shop, source);
            }
            for _ in 0..layout.nodes.len() {
                let ready = queue.select(&shop, &mut draws);
                let (start, finish) = shop.place(ready);
                (self.placed)(ready.node, start, finish);
                shop.wake(
                    ready.node,
                    finish,
                    #[inline(always)]
                    |shop, next| queue.push(shop, next),
                );
                queue.retire(&shop, ready.node);
            }
            (self.finished)(sample, shop.makespan());
        }
    }
}

/// Rule (c): a queue for each of rules (a) and (b), and a coin.
struct Mixed<A, B> {
    threshold: u64,
    random: A,
    rule: B,
}

impl<A: Queue, B: Queue> Queue for Mixed<A, B> {
    fn push(&mut self, shop: &Shop<'_>, ready: Ready) {
        self.random.push(shop, ready);
        self.rule.push(shop, ready);
    }

    fn select(&mut self, shop: &Shop<'_>, draws: &mut Draws) -> Ready {
        if draws.toss(self.threshold) {
            self.rule.select(shop, draws)
        } else {
            self.random.select(shop, draws)
        }
    }

    fn retire(&mut self, shop: &Shop<'_>, node: u32) {
        self.random.retire(shop, node);
        self.rule.retire(shop, node);
    }
}
