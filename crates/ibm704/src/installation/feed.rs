//! The mechanical cycle of a card machine, which moves a card or a line past twelve rows.

use std::time::Duration;

use crate::Clock;

/// How long a row stays in place for its left word, and then for its right.
const ROW_DWELL: Duration = Duration::from_micros(768);

/// The speeds of one card machine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Speeds {
    /// From one card or line to the next, at full speed.
    cycle: Duration,
    /// To get moving from rest.
    start: Duration,
    /// From the start of a cycle to its first row.
    lead: Duration,
    /// From one row to the next.
    pitch: Duration,
}

impl Speeds {
    /// The 711 model 2: 250 cards a minute.
    pub(super) const READER: Self = Self::new(240, 220, 50, 9_040);
    /// The 721: 100 cards a minute.
    pub(super) const PUNCH: Self = Self::new(600, 330, 70, 31_540);
    /// The 716: 150 lines a minute.
    pub(super) const PRINTER: Self = Self::new(400, 220, 50, 13_540);

    const fn new(cycle_ms: u64, start_ms: u64, lead_ms: u64, pitch_us: u64) -> Self {
        Self {
            cycle: Duration::from_millis(cycle_ms),
            start: Duration::from_millis(start_ms),
            lead: Duration::from_millis(lead_ms),
            pitch: Duration::from_micros(pitch_us),
        }
    }
}

/// Where a card machine is in its cycle.
#[derive(Clone, Debug, Default)]
pub(super) struct Feed {
    pitch: Duration,
    cycle_end: Option<Duration>,
    pub(super) last_row: Duration,
    /// When the next word may move.
    due: Duration,
    /// Words moved in this cycle.
    pub(super) words: usize,
}

impl Feed {
    /// Starts a cycle: straight after the last if that is still turning, or else from rest.
    pub(super) fn select(&mut self, Speeds { cycle, start, lead, pitch }: Speeds, now: Duration) {
        let begins = self.cycle_end.filter(|&end| end >= now).unwrap_or(now + start);
        let (cycle_end, due) = (Some(begins + cycle), begins + lead);
        *self = Self { pitch, cycle_end, last_row: due + 11 * pitch, due, words: 0 };
    }

    /// Waits for the next word's row.
    pub(super) fn copy(&mut self, clock: &mut Clock) {
        clock.wait_until(self.due);
        self.words += 1;
        let is_left_word = self.words % 2 == 1;
        self.due = if is_left_word { clock.now() } else { self.due + self.pitch };
    }

    pub(super) fn deadline(&self) -> Duration {
        self.due + ROW_DWELL
    }
}
