//! The results of `solve` out of JSON. The schedule is checked, and its value worked out again.

use std::collections::HashMap;

use heller::{MachineId, Problem, Table};
use sched704_solver::{Cost, Ending, Objective, Record, Solution};
use serde::Deserialize;
use serde::de::MapAccess;

use super::Run;
use crate::results::number::Decimal;
use crate::results::stream::{Each, Fill, named, need, skip};
use crate::text::quote;

/// The keys that the results of `solve` need.
#[derive(Default)]
pub(crate) struct StoredSolution {
    objective: Option<String>,
    value: Option<Decimal>,
    lower_bound: Option<Decimal>,
    sampled: Option<Decimal>,
    records: Vec<StoredRecord>,
    runs: Vec<StoredRun>,
    /// Each node's machine is a number from `machines`, as the problem may be still to come.
    rows: Vec<StoredRow<u32>>,
    machines: HashMap<String, u32>,
}

#[derive(Deserialize)]
struct StoredRecord {
    moves: u64,
    value: Decimal,
}

#[derive(Deserialize)]
struct StoredRun {
    seed: u64,
    moves: u64,
    ending: String,
    value: Decimal,
}

#[derive(Deserialize)]
struct StoredRow<Machine> {
    machine: Machine,
    q5: u32,
    q6: Decimal,
    q7: Decimal,
}

impl Fill for StoredSolution {
    fn fill<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "objective" => self.objective = map.next_value()?,
            "value" => self.value = map.next_value()?,
            "lower_bound" => self.lower_bound = map.next_value()?,
            "sampled" => self.sampled = map.next_value()?,
            "records" => self.records = map.next_value()?,
            "runs" => self.runs = map.next_value()?,
            "nodes" => map.next_value_seed(Each(&mut |row| self.add(row)))?,
            _ => skip(map)?,
        }
        Ok(())
    }
}

impl StoredSolution {
    pub(in crate::results) fn is_present(&self) -> bool {
        self.objective.is_some()
    }

    pub(in crate::results) fn objective(&self) -> Result<Objective, String> {
        named(Objective::ALL, Objective::name, self.objective.as_deref().unwrap_or_default())
    }

    fn add(&mut self, StoredRow { machine, q5, q6, q7 }: StoredRow<String>) -> Result<(), String> {
        if self.rows.len() == Problem::MAX_NODES {
            return Err(heller::ProblemError::TooManyNodes.to_string());
        }
        let next = self.machines.len() as u32;
        let machine = *self.machines.entry(machine).or_insert(next);
        self.rows.push(StoredRow { machine, q5, q6, q7 });
        Ok(())
    }

    /// The best search, and all of them with that one first.
    pub(in crate::results) fn verify(
        self,
        problem: &Problem,
    ) -> Result<(Solution, Vec<Run>), String> {
        let cost = |number: Decimal| number.ticks(problem.scale()).map(Cost::new);
        let run = |&StoredRun { seed, moves, ref ending, value }| {
            Ok(Run {
                value: cost(value)?,
                seed,
                moves,
                ending: named(Ending::ALL, Ending::name, ending)?,
            })
        };
        let runs = self.runs.iter().map(run).collect::<Result<Vec<_>, String>>()?;
        let best = *need(runs.first(), "runs")?;
        let record =
            |&StoredRecord { moves, value }| cost(value).map(|value| Record { moves, value });

        let mut solution = Solution::new(problem, self.objective()?, self.table(problem)?);
        if solution.value != cost(need(self.value, "value")?)? {
            return Err("its schedule does not have the value it says".into());
        }
        solution.lower_bound = cost(need(self.lower_bound, "lower_bound")?)?;
        solution.sampled = cost(need(self.sampled, "sampled")?)?;
        solution.records = self.records.iter().map(record).collect::<Result<_, _>>()?;
        (solution.moves, solution.ending) = (best.moves, best.ending);

        let Solution { value, lower_bound, sampled, ref records, .. } = solution;
        let agree = (lower_bound..=sampled).contains(&value)
            && best.value == value
            && runs.is_sorted_by(|a, b| a.rank() < b.rank())
            && records.is_sorted_by(|a, b| a.moves <= b.moves && a.value >= b.value)
            && records.last().is_some_and(|last| last.value == value && last.moves <= best.moves);
        agree
            .then_some((solution, runs))
            .ok_or("its value, bound, records and runs disagree".into())
    }

    /// The schedule that the machines' orders give, which must have the times that are stored.
    fn table(&self, problem: &Problem) -> Result<Table, String> {
        if self.rows.len() != problem.nodes().len() {
            return Err("its schedule and its problem have different numbers of nodes".into());
        }
        let mut machines = vec![None; self.machines.len()];
        for machine in (0..problem.machine_count()).map(MachineId::new) {
            if let Some(&number) = self.machines.get(problem.machine_name(machine)) {
                machines[number as usize] = Some(machine);
            }
        }
        let assign =
            |(node, row): (_, &StoredRow<u32>)| Some((node, machines[row.machine as usize]?));
        let mut sequence = (problem.ids().zip(&self.rows).map(assign).collect::<Option<Vec<_>>>())
            .ok_or("its schedule has a machine that its problem lacks")?;
        sequence.sort_by_key(|(node, _)| self.rows[node.index()].q5);
        let table =
            heller::check_assigned(problem, &sequence).map_err(|error| error.to_string())?;
        for (node, stored) in problem.ids().zip(&self.rows) {
            let (row, scale) = (table.row(node), problem.scale());
            if (row.q6, row.q7) != (stored.q6.time(scale)?, stored.q7.time(scale)?) {
                let name = quote(&problem.node(node).name);
                return Err(format!("node {name} does not have the times that its order gives"));
            }
        }
        Ok(table)
    }
}
