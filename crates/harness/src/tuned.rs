//! The tuned program, assembled for one problem and plan.

use std::fmt::Write;

use asm704::Assembly;
use heller::{Plan, Problem};
use ibm704::Address;

use crate::Error;
use crate::design::Design;
use crate::sizes::Sizes;
use crate::variant::{Driver, Variant};

/// Clear of the loader, and of the words that a 709 or 7090 keeps for traps.
const ORIGIN: u16 = 64;

#[derive(Clone, Debug)]
pub(crate) struct Tuned {
    pub(crate) variant: Variant,
    pub(crate) sizes: Sizes,
    pub(crate) source: String,
    pub(crate) assembly: Assembly,
}

/// A column of the table, or a list. It lies below its name, since the 704 subtracts its indexes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column(pub(crate) Address);

impl Column {
    /// Rows count from 1.
    pub(crate) fn row(self, row: usize) -> Address {
        self.0.indexed(row as u16)
    }
}

impl Tuned {
    /// The quickest program that can follow the plan.
    pub(crate) fn sampling(problem: &Problem, plan: &Plan, driver: Driver) -> Result<Self, Error> {
        Design::sampling(problem, plan, driver).map(|design| Self::new(design, plan))
    }

    pub(crate) fn new(design: Design, plan: &Plan) -> Self {
        let Design { variant, sizes } = design;
        let source = stack(&sizes, &variant.decks(), &design.synonyms(plan));
        let assembly =
            asm704::assemble(&source).expect("the decks assemble at every size that fits");
        Self { variant, sizes, source, assembly }
    }

    pub(crate) fn design(&self) -> Design {
        Design { variant: self.variant, sizes: self.sizes }
    }

    pub(crate) fn at(&self, name: &str) -> Address {
        self.assembly.symbol(name).unwrap_or_else(|| panic!("the scheduler defines {name}"))
    }

    pub(crate) fn column(&self, name: &str) -> Column {
        Column(self.at(name))
    }
}

/// SAP has no conditional assembly, so the choices are made by stacking decks between the cards
/// that give the sizes and those that give the plan.
fn stack(sizes: &Sizes, decks: &[&str], synonyms: &[(&str, &str)]) -> String {
    fn card(source: &mut String, name: &str, operation: &str, field: impl std::fmt::Display) {
        writeln!(source, "{name:7}{operation} {field}").expect("a string takes any text");
    }
    let mut source = String::new();
    card(&mut source, "", "REM", "THE SCHEDULER, FOR A PROBLEM OF THESE SIZES");
    for (name, size, remark) in sizes.cards() {
        card(&mut source, name, "EQU", format_args!("{size:<15}{remark}"));
    }
    card(&mut source, "", "ORG", ORIGIN);
    source.extend(decks.iter().copied());
    card(&mut source, "", "REM", "THE PLAN CARDS");
    for (name, routine) in synonyms {
        card(&mut source, name, "SYN", routine);
    }
    card(&mut source, "TOP", "BSS", format_args!("{:<15}THE FIRST WORD NOT USED", 0));
    card(&mut source, "", "END", "START");
    source
}

#[cfg(test)]
mod tests {
    use heller::Bias;

    use super::*;
    use crate::random_case;

    /// SAP's addresses wrap silently, so the count must never be short.
    #[test]
    fn the_count_of_words_is_enough_and_little_more() {
        for number in 0..90 {
            let (problem, plan) = random_case(7, number);
            let plan = plan.with_bias(Bias::new((number % 3) as f64 / 2.0).unwrap());
            let design = match number / 3 % 4 {
                0 => Design::sampling(&problem, &plan, Driver::Bench),
                1 => Design::sampling(&problem, &plan, Driver::Image),
                2 => Design::sampling(&problem, &plan, Driver::Job),
                _ => Design::replaying(&problem),
            };
            let Tuned { variant, sizes, assembly, .. } = Tuned::new(design.unwrap(), &plan);
            let top = usize::from(assembly.symbol("TOP").unwrap().get());
            assert!((top..top + 50).contains(&sizes.words(variant)), "{top} for {variant:?}");
        }
    }
}
