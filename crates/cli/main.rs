//! The `sched704` command: arguments in, printing out. The work is done by the libraries.

mod analysis;
mod commands;
mod effort;
mod files;
mod interrupt;
mod media_files;
mod output;
mod pictures;
mod problem;
mod problem_file;
mod program;
mod progress;
mod results;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

/// Heller and Logemann's 1960 job-shop scheduler, on an emulated IBM 704 and in native Rust.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// How a command ended, as the exit status that scripts see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Done = 0,
    /// The engines differ, or a schedule is infeasible.
    Refuted = 1,
    BadInput = 2,
    /// The 704 stopped other than at HTR or HPR.
    MachineStopped = 3,
}

/// The status that an error gives, and the flag that mends it, which no library knows of.
fn judge(error: &anyhow::Error) -> (Status, &'static str) {
    use sched704_harness::Error;
    match error.downcast_ref() {
        Some(Error::Stopped(_) | Error::Unfinished(_)) => (Status::MachineStopped, ""),
        Some(Error::Spoiled(_)) => (Status::Refuted, ""),
        Some(Error::SampleCount) => (Status::BadInput, "; change --samples"),
        Some(error) if error.is_refusal() => {
            (Status::BadInput, "; use schedule or sample with --engine native")
        }
        _ => match error.downcast_ref() {
            Some(sched704_solver::Error::NoDueTimes) => {
                (Status::BadInput, "; add a `due` column, or leave out --minimise")
            }
            _ => (Status::BadInput, ""),
        },
    }
}

fn main() -> ExitCode {
    output::start_log();
    let status = match Cli::parse().command.run() {
        Ok(status) => status,
        Err(error) if output::is_closed_pipe(&error) => Status::Done,
        Err(error) => {
            let (status, remedy) = judge(&error);
            let label = output::label(log::Level::Error);
            // With standard error gone too, the status is all that is left to say.
            let _ = writeln!(anstream::stderr(), "{label} {error:#}{remedy}");
            status
        }
    };
    ExitCode::from(status as u8)
}
