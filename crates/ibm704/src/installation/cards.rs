//! The 711 card reader and the 721 card punch.

use std::collections::VecDeque;
use std::time::Duration;

use super::device::{Device, Trouble};
use super::feed::{Feed, Speeds};
use super::operator::Need;
use crate::media::{Card, Deck};
use crate::{Address, Clock, Copied, Select, Word};

/// How often an emptied reader reports an end of file. One job's parts may each look for it, but a
/// program that keeps asking is waiting for cards.
const ENDS_OF_FILE: u8 = 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Reader {
    feed: Feed,
    /// `None` is an end of file.
    hopper: VecDeque<Option<Card>>,
    /// How many more times an empty hopper will be reported as an end of file.
    ends_left: u8,
    passing: Option<[Word; Card::WORDS]>,
    pub(super) cards_read: usize,
}

impl Reader {
    pub(super) fn add(&mut self, deck: &Deck) {
        self.hopper.extend(deck.entries().map(Option::<&Card>::cloned));
        self.ends_left = ENDS_OF_FILE;
    }

    pub(super) fn cards_left(&self) -> usize {
        self.hopper.iter().flatten().count()
    }

    pub(super) fn has_run_out(&self) -> bool {
        self.cards_read > 0 && self.ends_left < ENDS_OF_FILE
    }
}

impl Device for Reader {
    fn name(&self) -> String {
        "the card reader".into()
    }

    fn select(&mut self, select: Select, _: Address, clock: &mut Clock) -> Result<(), Trouble> {
        if select != Select::Read {
            return Err(Trouble::unable(self, select));
        }
        let card = match self.hopper.pop_front() {
            Some(entry) => entry,
            None if self.ends_left > 0 => {
                self.ends_left -= 1;
                None
            }
            None => {
                let state = match self.cards_read {
                    0 => "has no cards".into(),
                    count => format!("has read all {count} cards and given its end of file"),
                };
                let message = format!("waiting for the card reader, which {state}");
                return Err(Trouble::new(message).needing(Need::Cards));
            }
        };
        self.passing = card.as_ref().map(Card::words);
        if card.is_some() {
            self.cards_read += 1;
            self.feed.select(Speeds::READER, clock.now());
        }
        Ok(())
    }

    fn copy(&mut self, _: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let Some(words) = &self.passing else { return Ok(Copied::EndOfFile) };
        let Some(&word) = words.get(self.feed.words) else { return Ok(Copied::EndOfRecord) };
        self.feed.copy(clock);
        Ok(Copied::In(word))
    }

    fn disconnect(&mut self) -> Duration {
        self.feed.last_row
    }

    fn deadline(&self) -> Option<Duration> {
        self.passing.map(|_| self.feed.deadline())
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Punch {
    feed: Feed,
    image: [Word; Card::WORDS],
    pub(super) stacker: Deck,
}

impl Device for Punch {
    fn name(&self) -> String {
        "the card punch".into()
    }

    fn select(&mut self, select: Select, _: Address, clock: &mut Clock) -> Result<(), Trouble> {
        if select != Select::Write {
            return Err(Trouble::unable(self, select));
        }
        if self.stacker.cards().len() == Deck::MAX_CARDS {
            return Err(Trouble::at_limit(self, Deck::MAX_CARDS, "cards"));
        }
        self.feed.select(Speeds::PUNCH, clock.now());
        Ok(())
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let Some(row) = self.image.get_mut(self.feed.words) else {
            return Err(Trouble::record_ended(self));
        };
        *row = outgoing;
        self.feed.copy(clock);
        Ok(Copied::Out)
    }

    /// Rows that got no words stay unpunched, so a bare `WPU` feeds a blank card.
    fn disconnect(&mut self) -> Duration {
        self.stacker.push(Card::from_words(std::mem::take(&mut self.image)));
        self.feed.last_row
    }

    fn deadline(&self) -> Option<Duration> {
        Some(self.feed.deadline())
    }
}
