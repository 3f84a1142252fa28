//! Figures 3 to 8 as the paper prints them, and their replay on the 704.

use heller::stats::{Claim, Finding};
use heller::{NodeId, Plan, Problem};
use sched704_harness::{Emulated, Error, Selection};

use crate::steps::Steps;
use crate::words;

/// The rows of every figure, from the top.
const NODES: [&str; 9] = ["111", "112", "121", "211", "221", "311", "321", "322", "323"];
/// The order in which section 3 selects them.
const ORDER: [&str; 9] = ["111", "311", "221", "211", "121", "321", "112", "322", "323"];
/// The columns that change.
const COLUMNS: [&str; 4] = ["Q3", "Q5", "Q6", "Q7"];

/// How many cells are compared.
pub(crate) const CELLS: usize = FIGURES.len() * NODES.len() * COLUMNS.len();

/// One printed table.
pub(crate) struct Figure {
    pub(crate) number: u32,
    /// How many nodes have been scheduled.
    pub(crate) step: usize,
    /// Each of the changing columns, from the top, with 0 for a blank.
    columns: [[i8; 9]; 4],
}

#[rustfmt::skip]
pub(crate) const FIGURES: [Figure; 6] = [
    Figure { number: 3, step: 0, columns: [
        [ 0,  1,  1,  2,  0,  0,  0,  2,  2],
        [ 0,  0,  0,  0,  0,  0,  0,  0,  0],
        [ 0,  0,  0,  0,  0,  0,  0,  0,  0],
        [ 0,  0,  0,  0,  0,  0,  0,  0,  0],
    ] },
    Figure { number: 4, step: 1, columns: [
        [-1,  1,  1,  1,  0,  0,  0,  2,  2],
        [ 1,  0,  0,  0,  0,  0,  0,  0,  0],
        [ 0,  0,  0,  1,  0,  0,  0,  0,  0],
        [ 1,  0,  0,  0,  0,  0,  0,  0,  0],
    ] },
    Figure { number: 5, step: 2, columns: [
        [-1,  1,  1,  0,  0, -1,  0,  2,  2],
        [ 1,  0,  0,  0,  0,  1,  0,  0,  0],
        [ 0,  0,  0,  2,  0,  0,  0,  0,  0],
        [ 1,  0,  0,  0,  0,  2,  0,  0,  0],
    ] },
    Figure { number: 6, step: 3, columns: [
        [-1,  1,  0,  0, -1, -1,  0,  1,  2],
        [ 1,  0,  0,  0,  1,  1,  0,  0,  0],
        [ 0,  0,  3,  2,  0,  0,  0,  3,  0],
        [ 1,  0,  0,  0,  3,  2,  0,  0,  0],
    ] },
    Figure { number: 7, step: 4, columns: [
        [-1,  0,  0, -1, -1, -1,  0,  1,  2],
        [ 1,  0,  0,  2,  1,  1,  0,  0,  0],
        [ 0,  4,  3,  3,  0,  0,  0,  3,  0],
        [ 1,  0,  0,  4,  3,  2,  0,  0,  0],
    ] },
    Figure { number: 8, step: 9, columns: [
        [-1, -1, -1, -1, -1, -1, -1, -1, -1],
        [ 1,  3,  2,  2,  1,  1,  2,  3,  4],
        [ 0,  6,  3,  3,  0,  0,  2,  3,  6],
        [ 1,  7,  6,  4,  3,  2,  3,  4,  7],
    ] },
];

impl Figure {
    /// What the table shows.
    pub(crate) fn caption(&self) -> String {
        match self.step {
            0 => "the table after step (i)".into(),
            last if last == ORDER.len() => "the finished schedule".into(),
            step => format!("after node {}", ORDER[step - 1]),
        }
    }
}

/// The worked example as the 704 did it.
#[derive(Clone, Debug)]
pub(crate) struct Replay {
    pub(crate) steps: Steps,
    /// A sentence for each cell that is not as printed.
    differences: Vec<String>,
}

impl Replay {
    pub(super) fn on_the_704(example: &Problem) -> Result<Self, Error> {
        let order = ORDER.map(|name| find(example, name));
        let mut tables = Vec::new();
        Emulated::new(example, &Plan::default())?
            .steps(Selection::Order(&order), |_, table| tables.push(table.clone()))?;
        Ok(Self::compare(example, Steps { order: order.into(), tables }))
    }

    fn compare(example: &Problem, steps: Steps) -> Self {
        let time = |time| words::time(example.scale(), time);
        let mut differences = Vec::new();
        for figure in &FIGURES {
            for (line, name) in NODES.into_iter().enumerate() {
                let row = steps.tables[figure.step].row(find(example, name));
                let cells = [row.q3.to_string(), row.q5.to_string(), time(row.q6), time(row.q7)];
                for ((column, cell), printed) in COLUMNS.iter().zip(cells).zip(figure.columns) {
                    if cell != printed[line].to_string() {
                        differences.push(format!(
                            "Figure {} has {column}({name}) = {}, not {cell}",
                            figure.number, printed[line]
                        ));
                    }
                }
            }
        }
        Self { steps, differences }
    }

    /// How many cells are as printed.
    pub(crate) fn matching(&self) -> usize {
        CELLS - self.differences.len()
    }

    pub(super) fn finding(&self) -> Finding {
        let first = self.differences.first().map_or(String::new(), |first| format!("; {first}"));
        let evidence = format!(
            "{} of {CELLS} cells of Q3, Q5, Q6 and Q7 are as printed{first}",
            self.matching()
        );
        Finding::certain(Claim::Figures, self.differences.is_empty(), evidence)
    }
}

fn find(example: &Problem, name: &str) -> NodeId {
    example.ids().find(|&node| example.node(node).name == name).expect("the example has the node")
}

#[cfg(test)]
mod tests {
    use heller::stats::Verdict;

    use super::*;

    #[test]
    fn a_table_that_is_not_as_printed_fails_by_name() {
        let example = super::super::PROBLEMS[0].problem();
        let replay = Replay::on_the_704(&example).unwrap();
        assert_eq!(replay.finding().verdict, Verdict::Holds);

        // Node 111 changes three cells of its own and two of 211's.
        let mut steps = replay.steps;
        steps.tables[1] = steps.tables[0].clone();
        let finding = Replay::compare(&example, steps).finding();
        assert_eq!(finding.verdict, Verdict::Fails);
        assert!(finding.evidence.starts_with("211 of 216"), "{finding:?}");
        assert!(finding.evidence.ends_with("Figure 4 has Q3(111) = -1, not 0"), "{finding:?}");
    }
}
