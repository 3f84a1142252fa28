//! The subcommands, a module each.

pub(crate) mod asm;
mod check;
mod completions;
mod convert;
mod deck;
mod diff;
mod emu;
mod generate;
mod media;
mod merge;
mod paper;
mod rate;
mod sample;
mod schedule;
mod solve;

use anyhow::Result;
use clap::Subcommand;

use crate::Status;

#[derive(Subcommand)]
pub(crate) enum Command {
    Solve(solve::Solve),
    Schedule(schedule::ScheduleCommand),
    Sample(sample::Sample),
    Merge(merge::Merge),
    Diff(diff::Diff),
    Rate(rate::RateCommand),
    Check(check::Check),
    Paper(paper::Paper),
    Generate(generate::Generate),
    Convert(convert::Convert),
    Deck(deck::DeckCommand),
    Asm(asm::Asm),
    Emu(emu::Emu),
    Media(media::Media),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Schedule(command) => command.run(),
            Self::Sample(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Rate(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Paper(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Deck(command) => command.run(),
            Self::Asm(command) => command.run(),
            Self::Emu(command) => command.run(),
            Self::Media(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
