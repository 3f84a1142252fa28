//! `--program`: a scheduler of the user's own, for the commands that run the 704.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use heller::{Plan, Problem};
use sched704_harness::{Emulated, Error, UserProgram};

use crate::commands::asm;
use crate::files;

#[derive(Args)]
pub(crate) struct ProgramArgs {
    /// Run this SAP source on the 704, in place of the tuned program; start from programs/heller.sap
    #[arg(long, value_name = "FILE.sap")]
    pub(crate) program: Option<PathBuf>,
}

/// What the 704 runs: the user's program, or else the tuned one.
pub(crate) struct Program(Option<UserProgram>);

impl ProgramArgs {
    pub(crate) fn read(&self) -> Result<Program> {
        let Some(path) = &self.program else { return Ok(Program(None)) };
        let bytes = files::read(path, asm704::MAX_SOURCE_BYTES)?;
        let source = asm704::decode(&bytes);
        asm::report(path, asm704::assemble(&source))?;
        Ok(Program(Some(UserProgram::new(&source).with_context(|| files::name(path))?)))
    }
}

impl Program {
    pub(crate) fn is_users(&self) -> bool {
        self.0.is_some()
    }

    /// What one sample costs, in nodes of the tuned program, for choosing how many to take. A program
    /// that follows the paper searches the whole table for each node.
    pub(crate) fn work(&self, nodes: usize) -> u64 {
        const ROWS_SEARCHED_FOR_THE_PRICE_OF_A_NODE: u64 = 10;
        let searched = if self.is_users() { nodes as u64 } else { 0 };
        nodes as u64 * (1 + searched / ROWS_SEARCHED_FOR_THE_PRICE_OF_A_NODE)
    }

    /// A 704 with this program and a problem in core.
    pub(crate) fn load<'p>(
        &self,
        problem: &'p Problem,
        plan: &Plan,
    ) -> Result<Emulated<'p>, Error> {
        match &self.0 {
            Some(program) => Emulated::with_program(problem, plan, program),
            None => Emulated::new(problem, plan),
        }
    }
}
