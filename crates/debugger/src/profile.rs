//! Where the cycles went.

use std::cmp::Reverse;
use std::fmt;

use ibm704::Address;

use crate::names::Names;
use crate::step::Step;

/// Instructions and cycles by label, the costliest first. It displays as a table.
#[derive(Clone, Debug)]
pub struct Profile {
    rows: Vec<ProfileRow>,
}

/// The cost of the words from one label to the next. Code without labels has a row for each run of
/// words that were obeyed equally often.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProfileRow {
    /// The label, if there is one.
    pub label: Option<String>,
    /// Where the words start.
    pub address: Address,
    /// Instructions run.
    pub instructions: u64,
    /// Cycles of computing.
    pub cycles: u64,
    /// Cycles of waiting for devices.
    pub waiting_cycles: u64,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    instructions: u64,
    cycles: u64,
    waiting_cycles: u64,
}

/// The cost so far of each address.
pub(crate) struct Costs(Vec<Cost>);

impl Costs {
    pub(crate) fn new() -> Self {
        Self(vec![Cost::default(); 1 << 15])
    }

    pub(crate) fn add(&mut self, step: &Step) {
        let cost = &mut self.0[usize::from(step.at.get())];
        cost.instructions += 1;
        cost.cycles += step.cycles;
        cost.waiting_cycles += step.waiting_cycles;
    }

    pub(crate) fn profile(&self, names: &Names<'_>) -> Profile {
        let mut rows: Vec<ProfileRow> = Vec::new();
        let mut previous_count = 0;
        for (address, cost) in (0..=u16::MAX).map(Address::new).zip(&self.0) {
            let as_often =
                std::mem::replace(&mut previous_count, cost.instructions) == cost.instructions;
            if cost.instructions == 0 {
                continue;
            }
            // A loader, or other code from outside the source, belongs to no label.
            let label = names.card(address).and(names.label(address));
            let continues = |row: &&mut ProfileRow| match label {
                Some((start, _)) => row.label.is_some() && row.address == start,
                None => row.label.is_none() && as_often,
            };
            if let Some(row) = rows.last_mut().filter(continues) {
                row.instructions += cost.instructions;
                row.cycles += cost.cycles;
                row.waiting_cycles += cost.waiting_cycles;
            } else {
                let Cost { instructions, cycles, waiting_cycles } = *cost;
                let address = label.map_or(address, |(start, _)| start);
                let label = label.map(|(_, name)| name.to_owned());
                rows.push(ProfileRow { label, address, instructions, cycles, waiting_cycles });
            }
        }
        rows.sort_by_key(|row| (Reverse(row.cycles), row.address));
        Profile { rows }
    }
}

impl Profile {
    /// The rows, by falling cycles.
    pub fn rows(&self) -> &[ProfileRow] {
        &self.rows
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = |row: &ProfileRow| [row.instructions, row.cycles, row.waiting_cycles];
        let total: [u64; 3] =
            [0, 1, 2].map(|column| self.rows.iter().map(|row| counts(row)[column]).sum());
        writeln!(f, "LOC    LABEL     INSTRUCTIONS        CYCLES   SHARE       WAITING")?;
        let mut line = |address: &str, label: &str, [instructions, cycles, waiting]: [u64; 3]| {
            let share = 100.0 * cycles as f64 / total[1].max(1) as f64;
            writeln!(
                f,
                "{address:5}  {label:8} {instructions:13} {cycles:13} {share:6.1}% {waiting:13}"
            )
        };
        for row in &self.rows {
            line(&row.address.to_string(), row.label.as_deref().unwrap_or(""), counts(row))?;
        }
        line("", "total", total)
    }
}
