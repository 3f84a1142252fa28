//! Simulated annealing, for total tardiness. Many paths count towards a sum, so no estimate along
//! one of them ranks the moves. A move is drawn from the path of a late node, and tried.

use heller::Stream;

use crate::improve::{Allowance, Found};
use crate::schedule::{Move, Schedule};
use crate::shop::{AFTER, BEFORE, Ticks};

pub(crate) fn search(
    mut schedule: Schedule<'_>,
    allowance: Allowance<'_>,
    random: &mut Stream,
) -> Found {
    let mut found = Found::new(&schedule);
    let nodes = schedule.shop.nodes() as u32;
    let mean_time = (0..nodes).map(|node| schedule[node].time).sum::<Ticks>() as f64 / nodes as f64;
    // The heat that suits a shop is not known, so runs begin at from four mean times to a half.
    let heat = 4.0 * mean_time / f64::from(1 << random.below(4));
    let (mut cost, mut path) = (found.cost, Vec::new());
    while allowance.allows(&found) {
        found.moves += 1;
        path.clear();
        path.extend(schedule.terms().filter(|&(lateness, _)| lateness > 0).map(|(_, end)| end));
        if path.is_empty() {
            break;
        }
        schedule.trace(path[random.below(path.len())], random, &mut path);
        let Some(step) = (0..path.len()).find_map(|_| draw(&schedule, &path, random)) else {
            continue;
        };
        let way_back = schedule.move_past(step.node, schedule[step.node].beside[BEFORE], AFTER);
        let Some(changed) = schedule.make(step) else { continue };
        schedule.measure(changed);
        // Counting heads stands in for a logarithm, whose last bit might differ between CPUs.
        let heads = (random.below(1 << 16) as u16).leading_zeros() as f64;
        let luck = heads + random.below(256) as f64 / 256.0;
        let left = 1.0 - found.moves as f64 / allowance.moves as f64;
        let new_cost = schedule.cost();
        if (new_cost - cost) as f64 <= heat * left * luck {
            cost = new_cost;
            found.keep(&schedule, cost);
        } else {
            let changed = schedule.make(way_back).expect("it was there before");
            schedule.measure(changed);
        }
    }
    found
}

/// A move of a random node of the path, if that node has one of the kind that chance picks.
fn draw(schedule: &Schedule<'_>, path: &[u32], random: &mut Stream) -> Option<Move> {
    let shop = schedule.shop;
    let node = path[random.below(path.len())];
    let choices = &shop.choices[node as usize];
    let choice = random.below(choices.len()) as u32;
    if choice != schedule.sequence.choices[node as usize] {
        let ready = schedule.linked::<BEFORE>(node);
        let earliest = ready + (schedule.start(node) - ready) * random.below(3) as Ticks / 2;
        let mut behind = shop.machine_slot(choices[choice as usize].machine);
        while let next = schedule[behind].beside[AFTER]
            && shop.is_node(next)
            && schedule.start(next) < earliest
        {
            behind = next;
        }
        return Some(Move { node, choice, behind });
    }
    let previous = schedule[node].beside[BEFORE];
    let holds_it_up = schedule[previous].length[BEFORE] == schedule.start(node);
    if !shop.is_node(previous) || !(holds_it_up || shop.has_setups) {
        return None;
    }
    // Either the node goes ahead of the one before it, or that one goes behind; often by more.
    let (node, side, mut passed) =
        if random.below(2) == 0 { (node, BEFORE, previous) } else { (previous, AFTER, node) };
    let further = if shop.has_setups { 3 } else { 1 };
    while shop.is_node(schedule[passed].beside[side]) && random.below(4) < further {
        passed = schedule[passed].beside[side];
    }
    Some(schedule.move_past(node, passed, side))
}
