//! The devices, driven through the interface that the processor uses, and their media.

mod card_machines;
#[path = "../cpu/common.rs"]
mod common;
mod files;
mod properties;
mod random;
mod tapes_and_drums;

use std::time::Duration;

use ibm704::{Address, Clock, Copied, Devices, Fault, Installation, Select, Sense, Word};

use self::common::assert_refused;

/// An installation, and a processor that takes no time of its own.
struct Bench {
    room: Installation,
    clock: Clock,
}

impl Bench {
    fn new() -> Self {
        Self { room: Installation::new(), clock: Clock::at_cycle(0) }
    }

    fn select(&mut self, select: Select, unit: u16) -> Result<(), Fault> {
        self.room.select(select, Address::new(unit), &mut self.clock)
    }

    fn copy(&mut self, word: Word) -> Result<Copied, Fault> {
        self.room.copy(word, &mut self.clock)
    }

    fn sense(&mut self, sense: Sense) -> bool {
        self.room.sense(sense, &mut self.clock).unwrap()
    }

    fn give(&mut self, words: &[Word]) {
        words.iter().for_each(|&word| assert_eq!(self.copy(word), Ok(Copied::Out)));
    }

    fn write(&mut self, unit: u16, words: &[Word]) {
        self.select(Select::Write, unit).unwrap();
        self.give(words);
    }

    /// The words of the next record, or `None` at an end of file.
    fn read(&mut self, unit: u16) -> Option<Vec<Word>> {
        self.select(Select::Read, unit).unwrap();
        let mut words = Vec::new();
        loop {
            match self.copy(Word::ZERO).unwrap() {
                Copied::In(word) => words.push(word),
                Copied::EndOfRecord => return Some(words),
                Copied::EndOfFile => return None,
                Copied::Out => panic!("a unit that is reading took a word"),
            }
        }
    }

    fn compute(&mut self, time: Duration) {
        self.clock.wait_until(self.clock.now() + time);
    }

    /// The time that some work takes, to the nearest millisecond.
    fn milliseconds(&mut self, work: impl FnOnce(&mut Self)) -> u128 {
        let before = self.clock.now();
        work(self);
        ((self.clock.now() - before).as_micros() + 500) / 1000
    }
}

fn words(bits: impl IntoIterator<Item = u64>) -> Vec<Word> {
    bits.into_iter().map(Word::new).collect()
}
