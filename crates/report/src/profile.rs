//! Timing a problem on the 704, in a bounded number of cycles.

use heller::{Bias, Plan, Problem};
use sched704_harness::{Error, Rate};

use crate::words;

/// About how many nodes the 704 schedules at each bias,
const NODES: usize = 20_000;
/// unless the biases together would take more cycles than this: 20 minutes of its time.
const CYCLES: u64 = 100_000_000;

/// The 704's rate on one problem.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub(crate) rates: Vec<(Bias, Rate)>,
    /// Why some of the biases have no rate, or none has.
    pub(crate) omitted: Option<String>,
}

impl Profile {
    pub(crate) fn measure(problem: &Problem, plan: &Plan, biases: &[Bias]) -> Result<Self, Error> {
        let samples = NODES.div_ceil(problem.nodes().len()) as u64;
        let cycles = CYCLES / biases.len() as u64;
        let (mut rates, mut slow) = (Vec::new(), Vec::new());
        for &bias in biases {
            match sched704_harness::rate_within(problem, &plan.with_bias(bias), samples, cycles) {
                Ok(Some(rate)) => rates.push((bias, rate)),
                Ok(None) => slow.push(bias.to_string()),
                Err(error) if error.is_refusal() => {
                    let why = format!(
                        "This problem does not fit the 704, so there are no cycles to show: {error}."
                    );
                    return Ok(Self { rates, omitted: Some(why) });
                }
                Err(error) => return Err(error),
            }
        }
        let omitted = (!slow.is_empty()).then(|| {
            format!(
                "One schedule takes the 704 over {} cycles at p = {}. That is too long to wait for \
                 here, but the command sched704 rate has no such limit.",
                words::grouped(cycles),
                slow.join(", ")
            )
        });
        Ok(Self { rates, omitted })
    }
}
