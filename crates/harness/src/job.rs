//! The scheduler as something to carry to another 704: a deck of cards, or a core image.

use std::collections::HashSet;

use heller::{NodeId, Plan, Problem, Stream, Time};
use ibm704::media::{Card, Deck};
use ibm704::{Image, bcd};

use crate::tuned::Tuned;
use crate::variant::Driver;
use crate::{Error, layout};

/// These three limits are those that `job.sap` checks for itself.
pub(crate) const MAX_SAMPLES: u64 = 1_000_000;
const MAX_DECIMALS: u8 = 9;
const fn max_total_time(samples: u64) -> Time {
    Time::new(((1 << 34) - 1) / (samples + 1000))
}

const FIELD_WIDTH: usize = 12;
const FIELDS_ON_A_CARD: usize = 6;

/// A 1960 job: it reads the problem from cards, samples, and prints the best table and the
/// statistics.
#[derive(Clone, Debug)]
pub struct Job {
    program: Tuned,
    data: Vec<String>,
    keeps_names: bool,
}

impl Job {
    /// The job that takes samples 0 to `samples - 1`, and heads its printout with `title`.
    pub fn new(problem: &Problem, plan: &Plan, samples: u64, title: &str) -> Result<Self, Error> {
        if !(1..=MAX_SAMPLES).contains(&samples) {
            return Err(Error::SampleCount);
        }
        let program = Tuned::sampling(problem, plan, Driver::Job)?;
        refuse_overflow(problem, samples)?;

        let names = punchable_names(problem);
        let control =
            [samples, plan.seed & 0xffff_ffff, plan.seed >> 32, layout::bias(plan).bits()];
        let control = control.into_iter().chain([problem.scale().decimals().into()]);
        let mut data = vec![punchable_title(title), control.map(number).collect()];
        let traits = program.variant.traits(problem);
        let mut awaited = vec![Vec::new(); problem.nodes().len()];
        for (earlier, later) in problem.arcs() {
            awaited[later.index()].push(earlier);
        }
        for (node, awaited) in problem.ids().zip(awaited) {
            let name = names.as_ref().map_or_else(
                || layout::row_of(node).to_string(),
                |names| names[node.index()].clone(),
            );
            let mut fields = vec![format!("{name:FIELD_WIDTH$}")];
            fields.extend(
                node_numbers(&program, problem, &traits, node, &awaited).into_iter().map(number),
            );
            data.extend(fields.chunks(FIELDS_ON_A_CARD).map(<[String]>::concat));
        }
        Ok(Self { program, data, keeps_names: names.is_some() })
    }

    /// The loader, the program and the data cards.
    pub fn deck(&self) -> Deck {
        let mut deck =
            self.program.assembly.bootable_deck().expect("the origin leaves room for the loader");
        deck.extend(
            self.data.iter().map(|line| Card::from_text(line).expect("data cards are punchable")),
        );
        deck
    }

    /// The text of the data cards.
    pub fn data_cards(&self) -> &[String] {
        &self.data
    }

    /// The program, as one SAP source.
    pub fn source(&self) -> &str {
        &self.program.source
    }

    /// Whether the printout has the nodes' names. If any is longer than 11 characters or beyond
    /// the 704's character set, it numbers the nodes from 1 instead.
    pub fn keeps_names(&self) -> bool {
        self.keeps_names
    }
}

/// The scheduler with the problem already in core, in `.oct` form. It uses no devices: it takes
/// samples 0 to `samples - 1` and halts with the best one's table in core. Comments at the top say
/// where.
pub fn core_image(problem: &Problem, plan: &Plan, samples: u64) -> Result<String, Error> {
    if samples == 0 {
        return Err(Error::SampleCount);
    } else if samples > Stream::SAMPLES {
        return Err(Error::NoSuchSample);
    }
    let program = Tuned::sampling(problem, plan, Driver::Image)?;
    let mut image: Image = layout::image(&program, problem, plan);
    for (address, word) in layout::arguments(&program, &(0..samples)) {
        image.set(address, word);
    }
    Ok(layout::describe(&program) + &image.to_oct())
}

fn number(value: impl std::fmt::Display) -> String {
    format!("{value:>FIELD_WIDTH$}")
}

/// The fields of a node's card after its name, in the order that the 704 reads them.
fn node_numbers(
    program: &Tuned,
    problem: &Problem,
    traits: &[i64],
    id: NodeId,
    awaited: &[NodeId],
) -> Vec<i64> {
    let (node, sizes) = (problem.node(id), program.sizes);
    let mut numbers = vec![node.machine.index() as i64 + 1, node.time.ticks() as i64];
    if sizes.releases > 0 {
        numbers.push(node.release.ticks() as i64);
    }
    if sizes.setups > 0 {
        numbers.extend([node.family.index() as i64, node.setup.ticks() as i64]);
    }
    numbers.extend(traits.get(id.index()));
    numbers.push(awaited.len() as i64);
    numbers.extend(awaited.iter().map(|&earlier| layout::row_of(earlier) as i64));
    numbers
}

fn refuse_overflow(problem: &Problem, samples: u64) -> Result<(), Error> {
    let scale = problem.scale();
    if scale.decimals() > MAX_DECIMALS {
        let (value, limit) = (scale.decimals().to_string(), MAX_DECIMALS.to_string());
        return Err(Error::Overflow {
            what: "the decimal places for the job to print are",
            value,
            limit,
        });
    }
    let total: Time =
        problem.nodes().iter().map(|node| node.time + node.setup + node.release).sum();
    if total > max_total_time(samples) {
        let [value, limit] =
            [total, max_total_time(samples)].map(|time| scale.show(time).to_string());
        let what = "for the job's statistics over this many samples, the times add up to";
        return Err(Error::Overflow { what, value, limit });
    }
    Ok(())
}

fn is_punchable(glyph: char) -> bool {
    bcd::Character::from_char(glyph).is_ok()
}

/// The names in capitals, if they all fit a field and stay different.
fn punchable_names(problem: &Problem) -> Option<Vec<String>> {
    let names: Vec<_> = problem.nodes().iter().map(|node| node.name.to_ascii_uppercase()).collect();
    let mut seen = HashSet::new();
    let fits = |name: &str| name.len() < FIELD_WIDTH && name.chars().all(is_punchable);
    names.iter().all(|name| fits(name) && seen.insert(name.trim_end())).then_some(names)
}

fn punchable_title(title: &str) -> String {
    let punch = |glyph: char| if is_punchable(glyph) { glyph.to_ascii_uppercase() } else { '-' };
    title.chars().take(FIELD_WIDTH * FIELDS_ON_A_CARD).map(punch).collect()
}
