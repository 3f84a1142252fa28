//! The events of `calendar.sap`.

use heller::{Choice, NodeId, Plan, Scheduler, Time};

use super::{Counts, Event, Freed, columns};
use crate::design::Design;
use crate::step::Step;
use crate::variant::{Columns, Days, tosses_coin};

/// The ready nodes as the program files them, kept to count how far it must look for each.
pub(super) struct Calendar {
    design: Design,
    scale: Days,
    days: Vec<Day>,
    today: usize,
}

#[derive(Clone, Default)]
struct Day {
    chain: Vec<(Time, NodeId)>,
    /// How many nodes tie with the first, if they are several and the program knows it.
    ties: Option<usize>,
}

fn several(ties: usize) -> Option<usize> {
    (ties > 1).then_some(ties)
}

impl Calendar {
    pub(super) fn begin(
        design: Design,
        scale: Days,
        so_far: &Scheduler<'_>,
        counts: &mut Counts,
    ) -> Self {
        let mut calendar = Self { design, scale, days: vec![Day::default()], today: 0 };
        let roots = so_far.ready();
        counts.add(Step::Initialise, Event::CalendarOpened, 1);
        counts.add(Step::Initialise, Event::LongShift, calendar.shift_cycles());
        if design.sizes.releases == 0 {
            let chain = roots.iter().map(|&root| (Time::ZERO, root)).collect();
            calendar.days[0] = Day { chain, ties: several(roots.len()) };
            counts.add(Step::Initialise, Event::RootFiled, roots.len());
            counts.add(Step::Initialise, Event::RootsFiled, 1);
            counts.add(Step::Initialise, Event::RootsCounted, roots.len() > 1);
        } else {
            counts.add(Step::ReadyList, Event::RootReleased, roots.len());
            counts.add(Step::ReadyList, Event::RootsReleased, 1);
            roots.iter().rev().for_each(|&root| calendar.file(so_far, root, true, counts));
        }
        calendar
    }

    /// What a shift from a time to its day takes, beyond two cycles.
    fn shift_cycles(&self) -> u32 {
        (self.design.variant.columns.shift() + self.scale.grain + 2) / 12
    }

    fn day_of(&self, q6: Time) -> usize {
        (q6.ticks() >> self.scale.grain).min(self.scale.count as u64 - 1) as usize
    }

    pub(super) fn select(
        &mut self,
        plan: &Plan,
        so_far: &Scheduler<'_>,
        choice: Choice,
        counts: &mut Counts,
    ) {
        counts.add(Step::Select, Event::RuleChosen, 1);
        counts.add(Step::Select, Event::Stirred, tosses_coin(plan));
        let key = (so_far.table().row(choice.node).q6, choice.node);
        let day = self.day_of(key.0);
        let place = self.days[day].chain.binary_search(&key).expect("a ready node is filed");
        if choice.biased {
            self.first_come(day, place, choice, counts);
        } else {
            for _ in 1..choice.draws {
                // Node 0 is sought in day 0, and found at the end of its chain.
                self.at_random(0, self.days[0].chain.len(), counts);
                columns::place_void(self.design, counts);
            }
            self.at_random(day, place, counts);
        }
        self.days[day].chain.remove(place);
    }

    fn at_random(&mut self, day: usize, place: usize, counts: &mut Counts) {
        let mut add = |event, times: usize| counts.add(Step::Select, event, times);
        add(Event::Unfiled, 1);
        add(Event::SoughtPast, place);
        let Day { chain, ties } = &mut self.days[day];
        add(
            if ties.is_some() { Event::SoughtInTie } else { Event::Sought },
            (ties.is_some() || place > 0).into(),
        );
        match *ties {
            None => {}
            Some(2) => {
                add(Event::TiesForgotten, 1);
                *ties = None;
            }
            Some(count) => {
                add(Event::TiesKept, 1);
                add(Event::TieChecked, (place < chain.len()).into());
                add(Event::OneTieFewer, (place < count).into());
                *ties = Some(count - usize::from(place < count));
            }
        }
    }

    fn first_come(&mut self, day: usize, place: usize, choice: Choice, counts: &mut Counts) {
        let mut add = |event, times: usize| counts.add(Step::Select, event, times);
        let skipped = day - std::mem::replace(&mut self.today, day);
        let day = &mut self.days[day];
        let (ties, filed) = (choice.candidates, day.chain.len());
        add(Event::FirstCome, 1);
        add(if skipped == 0 { Event::SameDay } else { Event::NewDay }, 1);
        add(Event::DayTurned, skipped);
        add(Event::FourDaysEmpty, skipped.saturating_sub(1) / 4);
        add(Event::TieDrawn, choice.draws as usize);
        if std::mem::replace(&mut day.ties, several(ties - 1)).is_none() {
            add(Event::FirstUnchained, 1);
            add(Event::TieTested, ties.min(filed - 1));
            match ties {
                1 => return,
                2 => {
                    return add(if place == 0 { Event::FirstOfTwo } else { Event::SecondOfTwo }, 1);
                }
                _ => add(Event::TiesCounted, 1),
            }
            add(Event::TieCounted, ties - 2);
        }
        add(Event::CountedTie, 1);
        add(Event::LastTie, (ties == 2).into());
        add(Event::TiePassed, place);
    }

    /// The calendar's part in step (vi), once the node has been placed.
    pub(super) fn admit(&mut self, so_far: &Scheduler<'_>, freed: &Freed, counts: &mut Counts) {
        freed.earlier.iter().for_each(|&node| self.file(so_far, node, true, counts));
        match freed.last {
            Some(node) => self.file(so_far, node, false, counts),
            None => {
                counts.add(Step::ReadyList, Event::Leave, 1);
                counts.add(Step::ReadyList, Event::SlotMoved, !so_far.ready().is_empty());
            }
        }
    }

    fn file(
        &mut self,
        so_far: &Scheduler<'_>,
        node: NodeId,
        is_earlier: bool,
        counts: &mut Counts,
    ) {
        let mut add = |event, times: usize| counts.add(Step::ReadyList, event, times);
        let q6 = so_far.table().row(node).q6;
        let far = Time::new((self.scale.count as u64 - 1) << self.scale.grain);
        // A packed word has more in it than the time, and so is never equal to another.
        let is_wide = self.design.variant.columns == Columns::Wide;
        let is_join = self.design.treats_as_join(so_far.problem(), node);
        let is_bounded = is_earlier || is_join || is_wide || self.scale.may_run_out;
        add(Event::Filed, 1);
        add(Event::LongShift, self.shift_cycles() as usize);
        add(Event::NewSlot, is_earlier.into());
        add(Event::JoinFetched, is_join.into());
        add(Event::Bounded, is_bounded.into());
        add(Event::BoundedLast, (is_bounded && !is_earlier).into());
        add(
            if is_wide && q6 == far { Event::AtLastDay } else { Event::InLastDay },
            (is_bounded && q6 >= far).into(),
        );

        let day = self.day_of(q6);
        self.days.resize(self.days.len().max(day + 1), Day::default());
        let Day { chain, ties } = &mut self.days[day];
        let place = chain.partition_point(|&other| other < (q6, node));
        if !chain.is_empty() {
            *ties = None;
            add(Event::DayShared, 1);
            add(Event::NewSlotShared, is_earlier.into());
            add(Event::ChainPassed, place);
            add(Event::ChainCompared, place + usize::from(place < chain.len()));
            if is_wide {
                add(Event::EqualPassed, place - chain.partition_point(|other| other.0 < q6));
                add(Event::EqualMet, chain.get(place).is_some_and(|next| next.0 == q6).into());
            }
        }
        chain.insert(place, (q6, node));
    }
}
