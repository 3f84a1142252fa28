//! Rule (a) alone. Vectors draw the places; then a dozen instructions for each lane, with no
//! branch, place the node there and put its lone successor in its stead. The few nodes that have
//! no lone successor are seen to afterwards. The cost does not depend on the problem's size.

use super::streams::Streams;
use crate::NodeId;
use crate::fast::Work;
use crate::fast::layout::{BRANCH, Layout};
use crate::fast::vector::{Kernel, LANES, Row, Vector};

/// A time in the high 48 bits, and a node or a count in the low 16. So the greater of two has the
/// later time.
type Stamp = u64;

const TIME: Stamp = !0xffff;

fn stamp(time: u64, low: usize) -> Stamp {
    time << 16 | low as u64
}

/// Marks, where its lone successor would be, a node that has none.
const PENDING: u16 = 1 << 15;

/// Any `u16` indexes this many entries, and so does one plus a lane. Pages unused cost nothing.
const REACH: usize = (1 << 16) + LANES;

/// An array too large to pass through the stack.
fn zeroed<T: Clone + Default>() -> Box<[T; REACH]> {
    vec![T::default(); REACH].try_into().ok().expect("the length is right")
}

/// While one group of lanes waits for its draws, the others have work.
const GROUPS: usize = 4;

#[derive(Debug)]
pub(in crate::fast) struct Listed {
    /// Each node's time, and its lone successor or else itself with [`PENDING`].
    steps: Box<[Stamp; REACH]>,
    /// Where the row of each node's machine begins.
    machines: Box<[u16; REACH]>,
    /// Each node's release and first Q3, and then those of a spare node. Kept if there are branches.
    waits: Vec<Stamp>,
    /// Each node's first two successors, made up with the spare node, and whether it has more.
    successors: Vec<([u16; 2], bool)>,
}

impl Listed {
    /// It supports rule (a) alone, with no setups or choices, if the numbers are small enough.
    pub(in crate::fast) fn new(layout: &Layout<'_>) -> Option<Self> {
        let (problem, spare) = (layout.problem, layout.nodes.len());
        let fits = spare < PENDING.into()
            && (layout.track_count + 2).max(problem.machine_count()) * LANES <= 1 << 16
            && problem.horizon().ticks() < 1 << 48;
        if !fits || layout.has_setups || problem.is_flexible() || !layout.is_purely_random() {
            return None;
        }
        let (mut steps, mut machines) = (zeroed(), zeroed());
        for (id, node) in layout.nodes.iter().enumerate() {
            let next =
                if node.next < BRANCH { node.next as usize } else { id | usize::from(PENDING) };
            steps[id] = stamp(node.time, next);
            machines[id] = node.machine as u16 * LANES as u16;
        }
        let wait =
            |id| stamp(problem.node(id).release.ticks(), problem.predecessor_count(id) as usize);
        let successors = |id| {
            let all = problem.successors(id);
            (
                [0, 1].map(|nth| all.get(nth).map_or(spare, |next| next.index()) as u16),
                all.len() > 2,
            )
        };
        let branching = problem.ids().filter(|_| layout.has_branches);
        Some(Self {
            steps,
            machines,
            // No sample calls on the spare node as often as this.
            waits: branching.clone().map(wait).chain([stamp(0, u16::MAX.into())]).collect(),
            successors: branching.map(successors).collect(),
        })
    }
}

/// A sample in each lane. The arrays are rows of [`LANES`] entries, end to end.
struct Group {
    /// A row for each place in the ready list: Q6, and the node.
    list: Box<[Stamp; REACH]>,
    /// A row for each machine: when it finishes its last node.
    free: Box<[Stamp; REACH]>,
    /// A row for each node: Q6, and Q3.
    waits: Vec<[Stamp; LANES]>,
    lengths: Row,
    /// The entry of `list` that each lane has selected, and the node that has replaced it.
    selected: Row,
    heirs: Row,
}

impl Group {
    fn new(listed: &Listed) -> Self {
        let (row, waits) = (Row::default(), vec![[0; LANES]; listed.waits.len()]);
        Self { list: zeroed(), free: zeroed(), waits, lengths: row, selected: row, heirs: row }
    }

    /// Step (i).
    #[inline(always)]
    fn begin(&mut self, listed: &Listed, layout: &Layout<'_>) {
        for (row, source) in self.list.chunks_exact_mut(LANES).zip(&layout.sources) {
            row.fill(stamp(source.q6, source.node.index()));
        }
        for (row, &wait) in self.waits.iter_mut().zip(&listed.waits) {
            row.fill(wait);
        }
        self.free[..layout.problem.machine_count() * LANES].fill(0);
        self.lengths = Row::of(layout.sources.len() as u16);
        self.heirs = Row::of(0);
    }

    /// Step (vi) for a lane's pending node, which then leaves the list.
    #[inline(always)]
    fn wake(&mut self, listed: &Listed, layout: &Layout<'_>, lane: usize) {
        let selected = usize::from(self.selected[lane]);
        let (finish, node) = (self.list[selected] & TIME, usize::from(self.heirs[lane] - PENDING));
        let mut length = self.lengths[lane];
        let mut call = |next: u16| {
            let wait = &mut self.waits[usize::from(next)][lane];
            *wait = (*wait).max(finish | *wait & !TIME) - 1;
            // The entry is always written, and counts only if the node is ready.
            self.list[usize::from(length * LANES as u16) + lane] = *wait | Stamp::from(next);
            length += u16::from(*wait & !TIME == 0);
        };
        let ([first, second], has_more) = listed.successors[node];
        call(first);
        call(second);
        if has_more {
            let others = &layout.problem.successors(NodeId::new(node))[2..];
            others.iter().for_each(|next| call(next.index() as u16));
        }
        self.lengths[lane] = length;
    }

    /// Moves the last entry of a lane's list over the selected one.
    #[inline(always)]
    fn retire(&mut self, lane: usize) {
        self.list[usize::from(self.selected[lane])] =
            self.list[usize::from((self.lengths[lane] - 1) * LANES as u16) + lane];
    }

    #[inline(always)]
    fn makespans(&self, machines: usize) -> [Stamp; LANES] {
        let mut latest = [0; LANES];
        for row in self.free.as_chunks::<LANES>().0.iter().take(machines) {
            for (latest, &free) in latest.iter_mut().zip(row) {
                *latest = free.max(*latest);
            }
        }
        latest
    }
}

/// Steps (iii) to (v), and (vi) for a lone successor.
#[inline(never)]
fn place(
    steps: &[Stamp; REACH],
    machines: &[u16; REACH],
    list: &mut [Stamp; REACH],
    free: &mut [Stamp; REACH],
    selected: &Row,
    heirs: &mut Row,
) {
    macro_rules! unrolled {
        ($($lane:literal)*) => {$(
            let entry = &mut list[usize::from(selected[$lane])];
            let node = usize::from(*entry as u16);
            let idle = &mut free[usize::from(machines[node]) + $lane];
            *entry = ((*entry).max(*idle) & TIME) + steps[node];
            *idle = *entry;
            heirs[$lane] = *entry as u16;
        )*};
    }
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
}

impl Kernel for (Work<'_>, &Listed) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Work { layout, samples, counter, .. }, listed) = self;
        let lane_numbers = V::load(&Row(std::array::from_fn(|lane| lane as u16)));
        let mut groups: [_; GROUPS] = std::array::from_fn(|_| Group::new(listed));
        let mut streams = [Streams::<V>::new(layout.plan.seed, 0); GROUPS];
        for first in samples.clone().step_by(GROUPS * LANES) {
            let firsts = (first..samples.end).step_by(LANES).take(GROUPS);
            let groups = &mut groups[..firsts.clone().count()];
            for ((group, streams), first) in groups.iter_mut().zip(&mut streams).zip(firsts.clone())
            {
                group.begin(listed, layout);
                *streams = Streams::new(layout.plan.seed, first);
            }
            for _ in 0..layout.nodes.len() {
                for (group, streams) in groups.iter_mut().zip(&mut streams) {
                    let pending = V::splat(PENDING).at_most(V::load(&group.heirs));
                    let mut lanes = V::bits(pending);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        if layout.has_branches {
                            group.wake(listed, layout, lane);
                        }
                        group.retire(lane);
                        lanes &= lanes - 1;
                    }
                    let lengths = V::load(&group.lengths).sub(V::splat(1).only(pending));
                    let places = streams.below(lengths);
                    group.lengths = lengths.row();
                    group.selected = places.mul_low(V::splat(LANES as u16)).add(lane_numbers).row();
                }
                for Group { list, free, selected, heirs, .. } in &mut *groups {
                    place(&listed.steps, &listed.machines, list, free, selected, heirs);
                }
            }
            for (group, first) in groups.iter().zip(firsts) {
                let makespans = group.makespans(layout.problem.machine_count());
                for (sample, makespan) in (first..samples.end).zip(makespans) {
                    counter.add(sample, makespan >> 16);
                }
            }
        }
    }
}
