//! `--debug`, `--trace` and `--profile`, which run the machine one instruction at a time.

use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use anyhow::{Context, Result};
use asm704::Assembly;
use clap::Args;
use debug704::{Debugger, Error, Profile, ProfileRow, Session};
use ibm704::{Machine, Stop};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use serde_json::{Value, json};

use super::room::Room;
use super::run::{Cause, Ending};
use crate::interrupt;
use crate::output::Format;

const PROMPT: &str = "(704) ";
/// The lines traced in a run without `--max-instructions`, which might otherwise fill a disk.
const TRACE_LIMIT: u64 = 1_000_000;
/// More than any command needs, so that a stream without line ends is not read for ever.
const LINE_LIMIT: u64 = 4096;

#[derive(Args)]
#[command(next_help_heading = "Debugging")]
pub(super) struct DebugArgs {
    /// Stop before the first instruction, and take commands from standard input; try `help`
    #[arg(long, conflicts_with = "press_start")]
    debug: bool,

    /// Write each instruction, and what it changed, to standard error
    #[arg(long)]
    trace: bool,

    /// Afterwards, show the instructions and cycles spent under each label
    #[arg(long)]
    profile: bool,

    /// Take names and remarks from this source, when PROGRAM is a deck or an image made from it
    #[arg(long, value_name = "X.sap")]
    pub(super) symbols: Option<PathBuf>,
}

/// The options of `emu` that bear on a watched run.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) limit: Option<u64>,
    pub(super) starts: u64,
    pub(super) format: Format,
}

impl DebugArgs {
    pub(super) fn is_wanted(&self) -> bool {
        self.debug || self.trace || self.profile
    }

    pub(super) fn takes_commands(&self) -> bool {
        self.debug
    }

    /// The files that it reads, with `-` for the commands.
    pub(super) fn inputs(&self) -> Vec<PathBuf> {
        self.symbols.iter().cloned().chain(self.debug.then(|| Path::new("-").into())).collect()
    }

    /// Runs the machine. It has an ending even if a piped command was wrong or output failed.
    pub(super) fn run(
        &self,
        machine: &mut Machine,
        room: &mut Room,
        assembly: Option<&Assembly>,
        settings: Settings,
    ) -> (Ending, Result<()>) {
        let mut trace = BufWriter::new(io::stderr());
        let mut debugger = Debugger::new()
            .with_interrupt(interrupt::watch())
            .with_limit(settings.limit.unwrap_or(u64::MAX));
        if let Some(assembly) = assembly {
            debugger = debugger.with_program(assembly);
        } else if self.debug {
            log::info!("the program has no names; to have them, give its source with --symbols");
        }
        if self.trace {
            debugger = debugger.with_trace(&mut trace, settings.limit.unwrap_or(TRACE_LIMIT));
        }
        let outcome = if self.debug {
            converse(&mut debugger, machine, room, settings.format)
        } else {
            run_through(&mut debugger, machine, room, settings.starts)
        };
        let paused = |cause| Ending::new(Stop::Limit { at: machine.pc() }, Some(cause));
        let ending = match debugger.stop() {
            None | Some(Stop::Device { .. }) if room.is_interrupted() => paused(Cause::Interrupted),
            Some(stop) => Ending::new(stop.clone(), None),
            None if self.debug || outcome.is_err() => paused(Cause::Quit),
            None => paused(Cause::EndlessLoop),
        };
        let is_known = self.debug && settings.format == Format::Text;
        let profile = self.profile.then(|| debugger.profile());
        (Ending { is_known, profile, ..ending }, outcome)
    }
}

pub(super) fn profile_json(profile: &Profile) -> Value {
    let row = |row: &ProfileRow| {
        json!({
            "label": row.label,
            "address": row.address.to_string(),
            "instructions": row.instructions,
            "cycles": row.cycles,
            "waiting_cycles": row.waiting_cycles,
        })
    };
    profile.rows().iter().map(row).collect()
}

fn run_through(
    debugger: &mut Debugger<'_>,
    machine: &mut Machine,
    room: &mut Room,
    starts: u64,
) -> Result<()> {
    for left in (0..=starts).rev() {
        debugger.run(machine, room).context("cannot write the trace")?;
        match debugger.stop() {
            Some(stop) if stop.is_halt() && left > 0 && !room.is_interrupted() => {
                log::info!("{stop}; pressing Start");
            }
            _ => break,
        }
    }
    Ok(())
}

fn converse(
    debugger: &mut Debugger<'_>,
    machine: &mut Machine,
    room: &mut Room,
    format: Format,
) -> Result<()> {
    // Replies wait here, so that a printed line comes before the news of the stop that followed it.
    let mut out: BufWriter<Box<dyn Write>> = BufWriter::new(match format {
        Format::Text => Box::new(io::stdout()),
        Format::Json => Box::new(io::stderr()),
    });
    let mut commands = Commands::new()?;
    let mut mistakes = 0;
    if commands.editor.is_some() {
        writeln!(
            out,
            "Type `help` for the commands. Ctrl-C stops the machine, and Ctrl-D ends the run."
        )?;
    }
    debugger.show_next(machine, &mut out)?;
    out.flush()?;
    while let Some(line) = commands.next(&mut out)? {
        let reply = debugger.obey_with_operator(&line, machine, room, &mut out);
        interrupt::watch().store(false, Ordering::Relaxed);
        room.show_printed()?;
        out.flush()?;
        match reply {
            Ok(Session::Open) => {}
            Ok(_) => break,
            Err(Error::Command(message)) if commands.editor.is_some() => log::error!("{message}"),
            Err(Error::Command(message)) => {
                log::error!("line {} of the commands: {message}", commands.line);
                mistakes += 1;
            }
            Err(error) => return Err(error.into()),
        }
    }
    anyhow::ensure!(mistakes == 0, "{mistakes} of the debugger's commands could not be obeyed");
    Ok(())
}

/// Lines from a terminal, with editing and history, or else from a pipe.
struct Commands {
    editor: Option<DefaultEditor>,
    /// What Enter alone repeats on a terminal.
    last: String,
    line: usize,
}

impl Commands {
    fn new() -> Result<Self> {
        // The prompt goes to the terminal itself, since standard output may be redirected.
        let config = rustyline::Config::builder()
            .behavior(rustyline::Behavior::PreferTerm)
            .auto_add_history(true)
            .build();
        let editor = io::stdin().is_terminal().then(|| DefaultEditor::with_config(config));
        let editor = editor.transpose().context("cannot use the terminal")?;
        Ok(Self { editor, last: String::new(), line: 0 })
    }

    fn next(&mut self, out: &mut dyn Write) -> Result<Option<String>> {
        let Some(editor) = &mut self.editor else { return self.next_piped(out) };
        match editor.readline(PROMPT) {
            Ok(line) if line.trim().is_empty() => {}
            Ok(line) => self.last = line,
            Err(ReadlineError::Interrupted) => self.last.clear(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(error).context("cannot read the terminal"),
        }
        Ok(Some(self.last.clone()))
    }

    /// Echoes the line behind a prompt, so that the output reads as a session at a terminal would.
    fn next_piped(&mut self, out: &mut dyn Write) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        let read = io::stdin().lock().take(LINE_LIMIT).read_until(b'\n', &mut bytes);
        let length = read.context("cannot read the debugger's commands")?;
        self.line += 1;
        anyhow::ensure!(
            (length as u64) < LINE_LIMIT && !bytes.contains(&0),
            "line {} of standard input is not a command; give them a line each, in ASCII or UTF-8",
            self.line
        );
        let line = String::from_utf8_lossy(&bytes).replace('\u{feff}', "");
        if !line.trim().is_empty() {
            writeln!(out, "{PROMPT}{}", line.trim().replace(char::is_control, " "))?;
            out.flush()?;
        }
        Ok((length > 0).then_some(line))
    }
}
