//! The 711 card reader and the 721 card punch.

use std::collections::VecDeque;
use std::time::Duration;

use super::device::{Device, Trouble};
use super::feed::{Feed, Speeds};
use super::unit::Unit;
use crate::media::{Card, Deck};
use crate::{Clock, Copied, Word};

/// How often an emptied reader reports an end of file. One job's parts may each look for it, but a
/// program that keeps asking is waiting for cards.
const ENDS_OF_FILE: u8 = 10;

#[derive(Clone, Debug)]
pub(super) struct Reader {
    feed: Feed,
    /// `None` is an end of file.
    hopper: VecDeque<Option<Card>>,
    /// How many more times an empty hopper will be reported as an end of file.
    ends_left: u8,
    passing: Option<[Word; Card::WORDS]>,
    cards_read: usize,
}

impl Reader {
    pub(super) fn new() -> Self {
        Self {
            feed: Feed::new(Speeds::READER),
            hopper: VecDeque::new(),
            ends_left: 0,
            passing: None,
            cards_read: 0,
        }
    }

    pub(super) fn add(&mut self, deck: &Deck) {
        self.hopper.extend(deck.entries().map(Option::<&Card>::cloned));
        self.ends_left = ENDS_OF_FILE;
    }

    pub(super) fn cards_read(&self) -> usize {
        self.cards_read
    }

    pub(super) fn cards_left(&self) -> usize {
        self.hopper.iter().flatten().count()
    }

    pub(super) fn has_run_out(&self) -> bool {
        self.cards_read > 0 && self.ends_left < ENDS_OF_FILE
    }

    pub(super) fn select(&mut self, clock: &Clock) -> Result<(), Trouble> {
        let card = match self.hopper.pop_front() {
            Some(entry) => entry,
            None if self.ends_left > 0 => {
                self.ends_left -= 1;
                None
            }
            None if self.cards_read == 0 => return Err(Trouble::NoCards),
            None => return Err(Trouble::CardsUsed(self.cards_read)),
        };
        self.passing = card.as_ref().map(Card::words);
        if card.is_some() {
            self.cards_read += 1;
            self.feed.select(clock.now());
        }
        Ok(())
    }
}

impl Device for Reader {
    fn copy(&mut self, _: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let Some(words) = &self.passing else { return Ok(Copied::EndOfFile) };
        let Some(&word) = words.get(self.feed.words()) else { return Ok(Copied::EndOfRecord) };
        self.feed.copy(clock);
        Ok(Copied::In(word))
    }

    fn disconnect(&mut self) -> Duration {
        self.feed.last_row()
    }

    fn deadline(&self) -> Option<Duration> {
        self.passing.map(|_| self.feed.deadline())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Punch {
    feed: Feed,
    image: [Word; Card::WORDS],
    stacker: Deck,
}

impl Punch {
    pub(super) fn new() -> Self {
        Self { feed: Feed::new(Speeds::PUNCH), image: Default::default(), stacker: Deck::default() }
    }

    pub(super) fn stacker(&self) -> &Deck {
        &self.stacker
    }

    pub(super) fn select(&mut self, clock: &Clock) -> Result<(), Trouble> {
        if self.stacker.cards().len() == Deck::MAX_CARDS {
            return Err(Trouble::StackerFull);
        }
        self.feed.select(clock.now());
        Ok(())
    }
}

impl Device for Punch {
    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Trouble> {
        let row = self.image.get_mut(self.feed.words());
        *row.ok_or(Trouble::Disconnected(Unit::Punch))? = outgoing;
        self.feed.copy(clock);
        Ok(Copied::Out)
    }

    /// Rows that got no words stay unpunched, so a bare `WPU` feeds a blank card.
    fn disconnect(&mut self) -> Duration {
        self.stacker.push(Card::from_words(std::mem::take(&mut self.image)));
        self.feed.last_row()
    }

    fn deadline(&self) -> Option<Duration> {
        Some(self.feed.deadline())
    }
}
