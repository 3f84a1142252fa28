//! The schedule times of many samples.

use std::collections::BTreeMap;

use crate::Time;

/// A sample that was shorter than every sample before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record {
    /// The sample's number.
    pub sample: u64,
    /// Its schedule time.
    pub time: Time,
}

/// A distribution of schedule times, and the best so far at each sample. It is the same in
/// whatever order samples are added and tallies merged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    histogram: BTreeMap<Time, u64>,
    records: Vec<Record>,
}

impl Tally {
    /// Counts one sample.
    pub fn add(&mut self, sample: u64, time: Time) {
        *self.histogram.entry(time).or_default() += 1;
        self.offer(Record { sample, time });
    }

    /// Counts the samples of another tally.
    pub fn merge(&mut self, other: &Self) {
        for (&time, count) in &other.histogram {
            *self.histogram.entry(time).or_default() += count;
        }
        for &record in &other.records {
            self.offer(record);
        }
    }

    fn offer(&mut self, offered: Record) {
        let place = self.records.partition_point(|record| *record < offered);
        if self.records[..place].last().is_none_or(|earlier| offered.time < earlier.time) {
            let outdone = self.records[place..].partition_point(|later| later.time >= offered.time);
            self.records.splice(place..place + outdone, [offered]);
        }
    }

    /// How many samples had each schedule time.
    pub fn histogram(&self) -> &BTreeMap<Time, u64> {
        &self.histogram
    }

    /// Each sample that lowered the best so far, in order.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The first sample to reach the least schedule time.
    pub fn best(&self) -> Option<Record> {
        self.records.last().copied()
    }

    /// The number of samples.
    pub fn samples(&self) -> u64 {
        self.histogram.values().sum()
    }
}
