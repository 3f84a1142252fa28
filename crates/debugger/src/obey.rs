//! Obeying a command, and the commands that run the machine or say where it is to pause.

use std::io::{self, Write};

use ibm704::{Address, Devices, Form, Machine, Op};

use crate::command::{self, Command, Verb};
use crate::debugger::{Debugger, Pause};
use crate::names::Names;
use crate::operator::{self, Operator};
use crate::place::{self, Place};
use crate::step::Step;

/// The longest command, in characters.
const MAX_COMMAND: usize = 200;
/// How far past a `TSX` its routine may return, over the words of a calling sequence.
const MAX_RETURN: u16 = 32;

/// Whether more commands are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Session {
    /// Yes.
    Open,
    /// No: the command was `quit`.
    Closed,
}

/// Why a command was not carried out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The command is wrong, and has changed nothing. The text gives the remedy.
    #[error("{0}")]
    Command(String),
    /// The reply or the trace could not be written.
    #[error("cannot write the debugger's output")]
    Output(#[from] io::Error),
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self::Command(message)
    }
}

impl Debugger<'_> {
    /// Carries out a command as a user would type it, and writes the reply. `help` lists them.
    pub fn obey(
        &mut self,
        line: &str,
        machine: &mut Machine,
        devices: &mut dyn Devices,
        out: &mut dyn Write,
    ) -> Result<Session, Error> {
        let line = printable(line)?;
        let Some(command) = Command::parse(&line)? else { return Ok(Session::Open) };
        let verb = command.verb;
        let mut console = Console { debugger: self, machine, out };
        match verb {
            Verb::Step | Verb::Next | Verb::Continue | Verb::Until => {
                console.run(command, devices)?
            }
            Verb::Break => console.set_breakpoint(command)?,
            Verb::Watch => console.watch(command)?,
            Verb::Delete => console.delete(command)?,
            Verb::Examine => console.examine(command)?,
            Verb::Deposit => console.deposit(command)?,
            Verb::List => console.list(command)?,
            Verb::History => console.history(command)?,
            Verb::Switch => console.switch(command)?,
            Verb::Mount | Verb::Load => {
                return Err(Error::Command("these devices have no operator to fetch files".into()));
            }
            Verb::Registers => console.registers(command)?,
            Verb::Symbols => console.symbols(command)?,
            Verb::Profile => {
                command.finish()?;
                write!(out, "{}", self.profile())?;
            }
            Verb::Help => write!(out, "{}", command::help())?,
            Verb::Quit => {
                command.finish()?;
                return Ok(Session::Closed);
            }
        }
        Ok(Session::Open)
    }

    /// Like [`obey`](Self::obey), with an operator to carry out `mount` and `load`.
    pub fn obey_with_operator(
        &mut self,
        line: &str,
        machine: &mut Machine,
        operator: &mut dyn Operator,
        out: &mut dyn Write,
    ) -> Result<Session, Error> {
        let reply = match Command::parse(&printable(line)?)? {
            Some(command) if command.verb == Verb::Mount => operator::mount(command, operator)?,
            Some(command) if command.verb == Verb::Load => operator::load(command, operator)?,
            _ => return self.obey(line, machine, operator, out),
        };
        writeln!(out, "{reply}")?;
        Ok(Session::Open)
    }

    /// Writes the instruction that will run next, as every pause does.
    pub fn show_next(&self, machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "=> {}", self.names.code(machine.pc(), machine.read(machine.pc())))
    }
}

/// Errors quote the command, and must not flood or drive the terminal.
fn printable(line: &str) -> Result<String, String> {
    if line.chars().count() > MAX_COMMAND {
        return Err(format!("a command may have at most {MAX_COMMAND} characters"));
    }
    Ok(line.replace(|it: char| it.is_control() && !it.is_whitespace(), "\u{fffd}"))
}

/// What a command works on.
pub(crate) struct Console<'a, 'b> {
    pub(crate) debugger: &'a mut Debugger<'b>,
    pub(crate) machine: &'a mut Machine,
    pub(crate) out: &'a mut dyn Write,
}

impl Console<'_, '_> {
    pub(crate) fn names(&self) -> &Names<'_> {
        &self.debugger.names
    }

    pub(crate) fn address(&self, text: &str) -> Result<Address, String> {
        place::address(text, self.names(), self.machine)
    }

    /// A register, or so many words from an address on.
    pub(crate) fn places(
        &self,
        text: &str,
        command: &mut Command<'_>,
    ) -> Result<Vec<Place>, String> {
        Ok(match Place::parse(text, self.names(), self.machine)? {
            Place::Core(first) => {
                let addresses = self.span(first, command.count().unwrap_or(1));
                addresses.map(Place::Core).collect()
            }
            register => vec![register],
        })
    }

    /// So many addresses, or as many as come before the end of core.
    pub(crate) fn span(
        &self,
        first: Address,
        count: usize,
    ) -> impl Iterator<Item = Address> + use<> {
        (first.get()..)
            .take(self.machine.core_size().words() - usize::from(first.get()))
            .take(count)
            .map(Address::new)
    }

    fn run(&mut self, mut command: Command<'_>, devices: &mut dyn Devices) -> Result<(), Error> {
        let (verb, from) = (command.verb, self.machine.pc());
        let mut steps: u64 = if verb == Verb::Step { command.count().unwrap_or(1) } else { 1 };
        let goal =
            (verb == Verb::Until).then(|| self.address(command.needed_word()?)).transpose()?;
        command.finish()?;
        let over_call = verb == Verb::Next && Op::of(self.machine.read(from)) == Some(Op::Tsx);
        let out = &mut *self.out;
        let pause = self.debugger.run_until(self.machine, devices, |step, machine, names| {
            Ok(match verb {
                Verb::Continue | Verb::Until => goal == Some(machine.pc()),
                _ if over_call => is_return(step, from, machine.pc()),
                _ => {
                    write!(out, "{}", step.describe(names))?;
                    steps -= 1;
                    steps == 0
                }
            })
        })?;
        self.explain(pause)?;
        Ok(self.debugger.show_next(self.machine, self.out)?)
    }

    fn explain(&mut self, pause: Pause) -> io::Result<()> {
        let names = &self.debugger.names;
        let here = names.name_or_octal(self.machine.pc());
        match pause {
            Pause::Arrived => Ok(()),
            Pause::Stopped(stop) => match names.name(stop.at()) {
                Some(name) => writeln!(self.out, "{name}: {stop}"),
                None => writeln!(self.out, "{stop}"),
            },
            Pause::Interrupted => writeln!(self.out, "interrupted at {here}"),
            Pause::Endless => {
                writeln!(self.out, "endless loop at {here}: it comes round with nothing changed")
            }
            Pause::Breakpoint => writeln!(self.out, "breakpoint at {here}"),
            Pause::Changed { place, before, after, by } => {
                let [before, after] =
                    [before, after].map(|word| place.form(word, names).show(word, names));
                let (place, by) = (place.name(names), names.name_or_octal(by));
                writeln!(self.out, "{place} changed from {before} to {after} at {by}")
            }
        }
    }

    fn set_breakpoint(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let address = command.word().map(|text| self.address(text)).transpose()?;
        command.finish()?;
        self.debugger.breakpoints.extend(address);
        let Debugger { breakpoints, names, .. } = &*self.debugger;
        if breakpoints.is_empty() {
            writeln!(self.out, "there are no breakpoints")?;
        }
        for &shown in breakpoints.iter().filter(|&&it| address.is_none_or(|new| new == it)) {
            writeln!(self.out, "will stop at {}", names.code(shown, self.machine.read(shown)))?;
        }
        Ok(())
    }

    fn watch(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let places = match command.word() {
            Some(text) => self.places(text, &mut command)?,
            None => self.debugger.watched.iter().copied().collect(),
        };
        command.finish()?;
        if places.contains(&Place::Pc) {
            return Err(Error::Command("PC changes at every instruction: use `step`".into()));
        }
        self.debugger.watched.extend(&places);
        if places.is_empty() {
            writeln!(self.out, "there are no watchpoints")?;
        }
        let adjacent =
            |&a: &Place, &b: &Place| matches!(a, Place::Core(a) if b == Place::Core(a.plus(1)));
        for run in places.chunk_by(adjacent) {
            let name = run[0].name(self.names());
            match run.len() {
                1 => writeln!(self.out, "watching {name}")?,
                count => writeln!(self.out, "watching {count} words from {name}")?,
            }
        }
        Ok(())
    }

    fn delete(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let text = command.word();
        let places = text.map(|text| self.places(text, &mut command)).transpose()?;
        command.finish()?;
        let Debugger { breakpoints, watched, .. } = &mut *self.debugger;
        let before = breakpoints.len() + watched.len();
        // The places are in order.
        let stays =
            |place: &Place| places.as_ref().is_some_and(|it| it.binary_search(place).is_err());
        breakpoints.retain(|&address| stays(&Place::Core(address)));
        watched.retain(stays);
        match (before - breakpoints.len() - watched.len(), text) {
            (0, Some(text)) => {
                Err(format!("nothing is set at {text}: `break` and `watch` list what is").into())
            }
            (count, _) => Ok(writeln!(self.out, "deleted {count}")?),
        }
    }
}

/// Whether a step left the routine that was called from `call`, by an indexed transfer such as
/// `TRA 1,4` or by one whose address was stored for the purpose.
fn is_return(step: &Step, call: Address, next: Address) -> bool {
    let offset = next.indexed(call.get()).get();
    let is_indexed = Op::of(step.word).is_some_and(|op| op.form() == Form::Transfer)
        && step.word.tag() != 0
        && next != step.at.plus(1);
    offset == 1 && step.at != call || is_indexed && (1..=MAX_RETURN).contains(&offset)
}
