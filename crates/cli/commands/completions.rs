//! `sched704 completions`.

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::{Cli, Status, output};

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 completions bash > ~/.local/share/bash-completion/completions/sched704
  sched704 completions fish > ~/.config/fish/completions/sched704.fish")]
pub(crate) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> Result<Status> {
        // The generator panics on a write error, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "sched704", &mut script);
        output::print(|out| out.write_all(&script))?;
        Ok(Status::Done)
    }
}
