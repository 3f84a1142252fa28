//! Running the tuned program under `bench.sap`.

use std::ops::Range;

use heller::{NodeId, Record, Time};
use ibm704::{Machine, Stop, Word};

use crate::emulated::Show;
use crate::sizes::BATCH;
use crate::tuned::Tuned;
use crate::{Error, layout};

/// Divides samples as the log requires.
pub(crate) fn batches(samples: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let end = samples.end;
    samples.step_by(BATCH as usize).map(move |first| first..end.min(first.saturating_add(BATCH)))
}

impl Tuned {
    /// Takes one of the [`batches`], with `drive` running the machine.
    pub(crate) fn run(
        &self,
        machine: &mut Machine,
        batch: &Range<u64>,
        drive: impl FnOnce(&mut Machine, u64) -> Stop,
    ) -> Result<(), Error> {
        for (address, word) in layout::arguments(self, batch) {
            machine.write(address, word);
        }
        match drive(machine, self.patience(batch.end - batch.start)) {
            stop if stop.is_halt() && stop.at() == self.at("PAUSE") => Ok(()),
            stop => Err(Error::Stopped(stop)),
        }
    }

    /// Single-steps one schedule, reading the table each time that the program is between nodes.
    pub(crate) fn watch(
        &self,
        machine: &mut Machine,
        sample: u64,
        show: Show<'_>,
    ) -> Result<(), Error> {
        let [select, place, done] = ["SELECT", "PLACE", "DONE"].map(|name| self.at(name));
        // The outer option says whether there is anything new to show.
        let mut unshown = Some(None);
        self.run(machine, &(sample..sample + 1), |machine, limit| {
            for _ in 0..limit {
                let pc = machine.pc();
                if pc == place {
                    unshown = self.selected(machine).map(Some);
                } else if (pc == select || pc == done)
                    && let Some(node) = unshown.take()
                    && show(node, &layout::table(self, machine)).is_break()
                {
                    // The watcher has seen enough, which is as good as the end.
                    return Stop::Halted { at: self.at("PAUSE"), word: Word::ZERO };
                }
                if let Some(stop) = machine.step() {
                    return stop;
                }
            }
            Stop::Limit { at: machine.pc() }
        })
    }

    /// The node in index 1.
    pub(crate) fn selected(&self, machine: &Machine) -> Option<NodeId> {
        let index = usize::from(machine.index(1)).checked_sub(1)?;
        (index < self.sizes.nodes).then(|| NodeId::new(index))
    }

    /// Far more instructions than a sound program needs, so that a damaged one cannot run for ever.
    fn patience(&self, samples: u64) -> u64 {
        let (nodes, width) = (self.sizes.nodes as u64, self.sizes.width as u64);
        let selecting = 400 + 200 * width + 4 * width * width;
        samples * (10_000 + nodes * selecting + self.sizes.forks as u64 * (100 + 10 * width))
    }

    /// The whole log, which begins with the last batch's schedule times.
    pub(crate) fn log(&self, machine: &Machine) -> impl Iterator<Item = Time> {
        let log = self.column("LOG");
        (1..=BATCH as usize).map(move |row| Time::new(machine.read(log.row(row)).bits()))
    }

    /// The best of the last batch, as the 704 has it.
    pub(crate) fn best(&self, machine: &Machine) -> Record {
        let read = |name| machine.read(self.at(name)).bits();
        Record { sample: read("WINNER"), time: Time::new(read("BEST")) }
    }
}
