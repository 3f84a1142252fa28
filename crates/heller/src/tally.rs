//! The schedule times of many samples.

use std::collections::BTreeMap;

use crate::{Stream, Time};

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
    /// The tally with this [histogram](Self::histogram) and these [records](Self::records), unless
    /// no samples could have given them.
    pub fn from_parts(histogram: BTreeMap<Time, u64>, records: Vec<Record>) -> Option<Self> {
        let samples = histogram.values().try_fold(0u64, |sum, &count| sum.checked_add(count))?;
        let improves = |[a, b]: &[Record; 2]| a.sample < b.sample && a.time > b.time;
        let possible = samples <= Stream::SAMPLES
            && histogram.values().all(|&count| count > 0)
            && records.array_windows().all(improves)
            && records.iter().all(|record| histogram.contains_key(&record.time))
            && records.last().map(|record| &record.time) == histogram.keys().next();
        possible.then_some(Self { histogram, records })
    }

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

    /// The least schedule time.
    pub fn min(&self) -> Option<Time> {
        self.histogram.keys().next().copied()
    }

    /// The greatest schedule time.
    pub fn max(&self) -> Option<Time> {
        self.histogram.keys().next_back().copied()
    }

    /// The mean schedule time, in ticks.
    pub fn mean(&self) -> Option<f64> {
        (!self.histogram.is_empty()).then(|| self.total(Time::ZERO) as f64 / self.samples() as f64)
    }

    /// The sample standard deviation (dividing by n - 1), in ticks. That of one sample is 0.
    pub fn sd(&self) -> Option<f64> {
        // Measured from the least, times too long for a float still show their spread.
        let (least, samples) = (self.min()?, self.samples() as f64);
        let mean = self.total(least) as f64 / samples;
        let square = |(&time, &count): (&Time, &u64)| {
            ((time - least).ticks() as f64 - mean).powi(2) * count as f64
        };
        Some((self.histogram.iter().map(square).sum::<f64>() / (samples - 1.0).max(1.0)).sqrt())
    }

    fn total(&self, from: Time) -> u128 {
        let share =
            |(&time, &count): (&Time, &u64)| u128::from((time - from).ticks()) * u128::from(count);
        self.histogram.iter().map(share).sum()
    }
}

/// Makes a tally of samples that come in order, in a few instructions each.
#[derive(Debug)]
pub(crate) struct Counter {
    /// The count of each short time. Longer times go straight to the histogram.
    short: Vec<u64>,
    best: u64,
    tally: Tally,
}

impl Counter {
    const SHORT: u64 = 1 << 16;

    pub(crate) fn new() -> Self {
        Self { short: Vec::new(), best: u64::MAX, tally: Tally::default() }
    }

    #[inline]
    pub(crate) fn add(&mut self, sample: u64, ticks: u64) {
        if ticks < self.best {
            self.best = ticks;
            self.tally.records.push(Record { sample, time: Time::new(ticks) });
        }
        if ticks >= Self::SHORT {
            *self.tally.histogram.entry(Time::new(ticks)).or_default() += 1;
        } else if let Some(count) = self.short.get_mut(ticks as usize) {
            *count += 1;
        } else {
            self.short.resize(ticks as usize, 0);
            self.short.push(1);
        }
    }

    pub(crate) fn finish(mut self) -> Tally {
        let counts = (0..).map(Time::new).zip(self.short).filter(|&(_, count)| count > 0);
        self.tally.histogram.extend(counts);
        self.tally
    }
}
