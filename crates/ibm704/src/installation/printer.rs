//! The 716 printer, with a control panel wired as SHARE's programs expect.

use std::mem;
use std::time::Duration;

use super::device::{Device, Trouble};
use super::feed::{Feed, Speeds};
use super::paper::Paper;
use crate::bcd::{Character, UNPRINTABLE};
use crate::media::Card;
use crate::{Address, Clock, Copied, Select, Word};

/// A runaway program is stopped after this many lines.
const MAX_LINES: usize = 1_000_000;

/// How long after its last row a line may still be added to.
const LINE_OPEN: Duration = Duration::from_secs(1);

/// What the exit hubs that `SPR` pulses are wired to.
mod hub {
    pub(super) const EJECT: u8 = 1;
    pub(super) const HALF_PAGE: u8 = 2;
    pub(super) const SPACE_AFTER: u8 = 3;
    pub(super) const SPACE_BEFORE: u8 = 4;
    pub(super) const NO_SPACE: u8 = 5;
    pub(super) const TWO_SPACES_AFTER: u8 = 6;
    pub(super) const ENTRY_HUB: u8 = 7;
    pub(super) const RIGHT_SIDE: u8 = 9;
}

/// The wheel on which [`hub::RIGHT_SIDE`] puts column 1. Columns 49-72 stay on their own wheels.
const RIGHT_SIDE_WHEEL: usize = 72;

/// A pair of copies, left and right, in a print cycle.
#[derive(Clone, Copy, Debug)]
enum Pair {
    /// The program gives a row of the image, counted from row 9.
    Row(usize),
    /// The printer tells which wheels turned to exactly these digit rows, as a column's holes.
    Echo(u16),
}

const fn digit(row: u16) -> u16 {
    1 << (9 - row)
}

/// After `RPR`, the echoes start to come back while the zone rows are still going out.
#[rustfmt::skip]
const ECHO_CYCLE: [Pair; 23] = {
    use Pair::{Echo, Row};
    [
        Row(0), Row(1), Row(2), Row(3), Row(4), Row(5), Row(6), Row(7), Row(8),
        Echo(digit(8) | digit(4)), Row(9), Echo(digit(8) | digit(3)), Row(10), Echo(digit(9)), Row(11),
        Echo(digit(8)), Echo(digit(7)), Echo(digit(6)), Echo(digit(5)),
        Echo(digit(4)), Echo(digit(3)), Echo(digit(2)), Echo(digit(1)),
    ]
};

#[derive(Clone, Debug, Default)]
pub(super) struct Printer {
    feed: Feed,
    paper: Paper,
    /// When the open line stops taking more.
    line_closes: Duration,
    cycle: Cycle,
}

/// The state of one print cycle.
#[derive(Clone, Debug, Default)]
struct Cycle {
    echoes: bool,
    image: [Word; Card::WORDS],
    copies: usize,
    /// A bit for each hub pulsed.
    hubs: u16,
    /// Hubs that act once the line is printed.
    after: Vec<u8>,
    printed: bool,
}

impl Cycle {
    fn has(&self, hub: u8) -> bool {
        self.hubs >> hub & 1 != 0
    }

    fn next_pair(&self) -> Option<Pair> {
        let pair = self.copies / 2;
        if self.echoes {
            ECHO_CYCLE.get(pair).copied()
        } else {
            (pair < 12).then_some(Pair::Row(pair))
        }
    }

    fn echo(&self, holes: u16, side: usize) -> Word {
        let rows = (0..9).map(|row| (self.image[2 * row + side].bits(), holes >> row & 1 != 0));
        Word::new(rows.fold(!0, |all, (bits, wanted)| all & if wanted { bits } else { !bits }))
    }
}

impl Printer {
    /// `SPR`. A hub acts once in a cycle, and a skip comes before the line if it is asked in time.
    pub(super) fn pulse(&mut self, hub: u8) {
        if !(1..=10).contains(&hub) || self.cycle.has(hub) {
            return;
        }
        self.cycle.hubs |= 1 << hub;
        match hub {
            hub::SPACE_BEFORE if !self.cycle.printed => self.paper.skip_lines(1),
            hub::EJECT | hub::HALF_PAGE if self.cycle.copies == 0 => self.move_paper(hub),
            hub::SPACE_BEFORE => {}
            _ if self.cycle.printed => self.move_paper(hub),
            _ => self.cycle.after.push(hub),
        }
    }

    /// `SPT`.
    pub(super) fn entry_hub(&self) -> bool {
        self.cycle.has(hub::ENTRY_HUB)
    }

    /// The lines that nothing can be added to at this time.
    pub(super) fn take(&mut self, now: Duration) -> String {
        self.close_stale_line(now);
        self.paper.take()
    }

    fn close_stale_line(&mut self, now: Duration) {
        if now >= self.line_closes {
            self.paper.close_line();
        }
    }

    fn move_paper(&mut self, hub: u8) {
        match hub {
            hub::EJECT => self.paper.eject(),
            hub::HALF_PAGE | hub::SPACE_AFTER => self.paper.skip_lines(1),
            hub::TWO_SPACES_AFTER => self.paper.skip_lines(2),
            _ => {}
        }
    }

    fn print(&mut self) {
        if mem::replace(&mut self.cycle.printed, true) {
            return;
        }
        let cycle = &self.cycle;
        if !cycle.has(hub::NO_SPACE) && !cycle.has(hub::RIGHT_SIDE) {
            self.paper.close_line();
        }
        let only_skips = cycle.copies == 0 && (cycle.has(hub::EJECT) || cycle.has(hub::HALF_PAGE));
        if !only_skips {
            let first_wheel = if cycle.has(hub::RIGHT_SIDE) { RIGHT_SIDE_WHEEL } else { 0 };
            let glyph =
                |&holes| Character::from_holes(holes).map_or(UNPRINTABLE, Character::to_char);
            let line: String = Card::from_words(cycle.image).columns().iter().map(glyph).collect();
            self.paper.strike(first_wheel, &line);
        }
        self.line_closes = self.feed.last_row + LINE_OPEN;
        for hub in mem::take(&mut self.cycle.after) {
            self.move_paper(hub);
        }
    }
}

impl Device for Printer {
    fn name(&self) -> String {
        "the printer".into()
    }

    fn select(&mut self, select: Select, _: Address, clock: &mut Clock) -> Result<(), Trouble> {
        if !matches!(select, Select::Read | Select::Write) {
            return Err(Trouble::unable(self, select));
        }
        if self.paper.lines >= MAX_LINES {
            return Err(Trouble::at_limit(self, MAX_LINES, "lines"));
        }
        self.close_stale_line(clock.now());
        self.feed.select(Speeds::PRINTER, clock.now());
        self.line_closes = Duration::MAX;
        self.cycle = Cycle { echoes: select == Select::Read, ..Cycle::default() };
        Ok(())
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let side = self.cycle.copies % 2;
        let pair = self.cycle.next_pair().ok_or_else(|| Trouble::record_ended(self))?;
        self.cycle.copies += 1;
        match pair {
            Pair::Echo(holes) => Ok(Copied::In(self.cycle.echo(holes, side))),
            Pair::Row(row) => {
                self.cycle.image[2 * row + side] = outgoing;
                self.feed.copy(clock);
                if self.feed.words == Card::WORDS {
                    self.print();
                }
                Ok(Copied::Out)
            }
        }
    }

    /// Rows that got no words print nothing, so a bare `WPR` spaces the paper.
    fn disconnect(&mut self) -> Duration {
        self.print();
        self.feed.last_row
    }

    fn deadline(&self) -> Option<Duration> {
        matches!(self.cycle.next_pair(), Some(Pair::Row(_))).then(|| self.feed.deadline())
    }
}
