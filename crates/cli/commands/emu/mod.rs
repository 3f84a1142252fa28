//! `sched704 emu`.

mod attached;
mod debug;
mod mounts;
mod program;
mod report;
mod room;
mod run;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use ibm704::{Address, CoreSize, LoadButton, Machine, State};

use self::attached::Attached;
use self::debug::{DebugArgs, Settings};
use self::mounts::Mounts;
use self::program::{Placing, Program, octal_address};
use self::room::Room;
use crate::output::Format;
use crate::{Status, files, media_files};

/// Run a program on the emulated IBM 704
#[derive(Args)]
#[command(after_help = "\
Standard output is the printer. The exit status is 0 at HTR or HPR, and 3 at any other stop.

Examples:
  sched704 emu hello.sap
  sched704 emu hello.sap --debug
  sched704 emu routine.cbn --origin 1000
  sched704 emu job.cbn --reader data.txt --punch out.cbn
  sched704 emu system.tap --tape 3=source.txt --write-tape 2=listing.txt --scratch 4,5
  sched704 emu loop.oct --max-instructions 1000 --format json > state.json
  sched704 emu --state state.json")]
pub(crate) struct Emu {
    /// SAP source, a .oct image, a deck, a tape or a saved state, or - for standard input
    program: Option<PathBuf>,

    /// Start here, and not where the program says
    #[arg(long, value_name = "OCTAL", value_parser = octal_address)]
    start: Option<Address>,

    #[command(flatten)]
    placing: Placing,

    /// Begin with the registers and core that --format json printed; PROGRAM is loaded over them
    #[arg(long, value_name = "X.json")]
    state: Option<PathBuf>,

    /// Stop after this many instructions [default: no limit]
    #[arg(long, value_name = "N")]
    max_instructions: Option<u64>,

    /// With json, print the whole state, with the printer's text inside it
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    console: Console,

    #[command(flatten)]
    mounts: Mounts,

    #[command(flatten)]
    debug: DebugArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Console")]
struct Console {
    /// Press this Load button [default: the one for PROGRAM, or else for what is mounted]
    #[arg(long, value_enum, value_name = "FROM", conflicts_with = "start")]
    load: Option<Button>,

    /// Put these sense switches down
    #[arg(
        long = "switch",
        visible_alias = "switches",
        value_name = "N,...",
        value_delimiter = ','
    )]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=6))]
    switches: Vec<u8>,

    /// Fit this much core: 4K, 8K or 32K [default: 32K]
    #[arg(long, value_name = "SIZE")]
    core: Option<CoreSize>,

    /// Press Start after each of the first N halts
    #[arg(long, value_name = "N", default_value_t = 0)]
    press_start: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Button {
    /// The card reader
    #[value(alias = "card")]
    Cards,
    /// Tape 1
    Tape,
    /// Drum 1
    Drum,
}

impl From<Button> for LoadButton {
    fn from(button: Button) -> Self {
        match button {
            Button::Cards => Self::Cards,
            Button::Tape => Self::Tape,
            Button::Drum => Self::Drum,
        }
    }
}

impl Emu {
    pub(crate) fn run(self) -> Result<Status> {
        let inputs = self.program.iter().chain(&self.state).cloned().chain(self.debug.inputs());
        let prints = self.format == Format::Json || self.debug.takes_commands();
        let mut attached = Attached::new(&self.mounts, inputs.collect(), prints)?;
        let asked = self.console.load.map(LoadButton::from);
        let (path, symbols) = (self.program.as_deref(), self.debug.symbols.as_deref());
        let mut program = Program::read(path, symbols, self.placing, asked)?;
        let assembly = program.assembly.take();
        let mut machine = self.machine(&mut program)?;
        attached.install(&mut program)?;
        let button = asked.or(program.button).or(self.default_button()?);
        ensure!(
            button != Some(LoadButton::Cards)
                || !attached.first_card().is_some_and(program::needs_relocating),
            "the first card in the reader is relocatable, and Load Card would obey it as code; give \
             its deck as PROGRAM, without --load"
        );
        let mut room = Room::new(attached, self.format, self.debug.takes_commands());

        if let Some(button) = button {
            ensure!(self.start.is_none(), "a Load button always starts at 0; leave out --start");
            machine.press_load(button, &mut room).context("the Load button found no program")?;
        }
        let (limit, starts) = (self.max_instructions, self.console.press_start);
        let (ending, debugged) = if self.debug.is_wanted() {
            let settings = Settings { limit, starts, format: self.format };
            self.debug.run(&mut machine, &mut room, assembly.as_ref(), settings)
        } else {
            (run::run(&mut machine, &mut room, limit, starts), Ok(()))
        };

        // Whatever fails, the rest is still saved and shown.
        let printed = room.finish();
        let saved = room.save();
        let shown = printed
            .and_then(|()| report::show(&machine, &room, &ending, assembly.as_ref(), self.format));
        saved?;
        shown?;
        debugged?;
        Ok(if ending.is_normal() { Status::Done } else { Status::MachineStopped })
    }

    /// The machine, with everything in place that does not come through a device.
    fn machine(&self, program: &mut Program) -> Result<Machine> {
        let mut machine = match (&self.state, program.state.take()) {
            (Some(_), Some(_)) => bail!("PROGRAM is a saved state too; leave out it or --state"),
            (Some(path), None) => {
                let state = State::from_json(&media_files::read(path)?);
                state.with_context(|| files::name(path))?.into_machine()
            }
            (None, Some(machine)) => machine,
            (None, None) => Machine::new(self.console.core.unwrap_or_default()),
        };
        let fitted = machine.core_size();
        ensure!(
            self.console.core.is_none_or(|size| size == fitted),
            "the saved state has {fitted} of core; leave out --core, or change the state's \"core\""
        );
        if let Some(image) = &program.image {
            machine.load(image).context("the program does not fit in --core")?;
            if image.start().or(self.start).is_none()
                && self.state.is_none()
                && let Some((lowest, _)) = image.words().next()
            {
                log::warn!("the program names no start, so it starts at {lowest}; see --start");
                machine.set_pc(lowest);
            }
        }
        if let Some(start) = self.start {
            machine.check_address(start).context("--start")?;
            machine.set_pc(start);
        }
        let mut switches = machine.switches();
        self.console.switches.iter().for_each(|&down| switches[usize::from(down) - 1] = true);
        machine.set_switches(switches);
        Ok(machine)
    }

    /// With no program and no state, whatever is mounted must load itself.
    fn default_button(&self) -> Result<Option<LoadButton>> {
        if self.program.is_some() || self.state.is_some() || self.console.load.is_some() {
            return Ok(None);
        }
        let button = self.mounts.loadable().context(
            "there is nothing to run; name a PROGRAM, or pass --state, --reader, --tape 1=FILE or --drum",
        );
        button.map(Some)
    }
}
