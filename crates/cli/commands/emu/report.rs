//! Saying why and where the machine stopped, and what state it is in.

use std::io::{self, Write};

use asm704::Assembly;
use ibm704::{CYCLE, Indicator, Machine, State, Stop};
use serde::Serialize;
use serde_json::Value;

use super::debug;
use super::room::Room;
use super::run::{Cause, Ending, Loop};
use crate::output::{self, Format, counted};

pub(super) fn show(
    machine: &Machine,
    room: &Room,
    ending: &Ending,
    assembly: Option<&Assembly>,
    format: Format,
) -> io::Result<()> {
    let reason = reason(machine, ending);
    let source = assembly.map(|assembly| source_line(assembly, &ending.stop));
    let explained = format!("{reason}{}", source.unwrap_or_default());
    warn_of_devices(room, &ending.stop);
    if !ending.is_normal() && !ending.is_known {
        log::error!("{explained}");
    }
    if format == Format::Json {
        return output::print_json(&Json::new(machine, room, ending, reason)?);
    }
    let write = |out: &mut dyn Write| {
        if !ending.is_known {
            if ending.is_normal() {
                writeln!(out, "{explained}")?;
            }
            write_console(out, machine)?;
        }
        ending.profile.iter().try_for_each(|profile| write!(out, "\n{profile}"))
    };
    if room.used_standard_output() {
        // The page stays as the printer left it, and a message that cannot be shown is no failure.
        let _ = write(&mut io::stderr().lock());
        Ok(())
    } else {
        output::print(write)
    }
}

fn reason(machine: &Machine, Ending { stop, cause, .. }: &Ending) -> String {
    let Stop::Limit { at } = stop else { return stop.to_string() };
    let what = match cause {
        Some(Cause::Interrupted) => format!("interrupted at {at}"),
        Some(Cause::EndlessLoop) => format!("stopped at {at}"),
        Some(Cause::Quit) => return format!("left the debugger at {at}"),
        None => stop.to_string(),
    };
    let Some(Loop { lowest, highest, is_endless }) = Loop::around(machine) else { return what };
    let span = if lowest == highest {
        "of this one instruction".into()
    } else {
        format!("between {lowest} and {highest}")
    };
    if is_endless {
        format!("{what}, in an endless loop {span}: it comes round with nothing changed")
    } else {
        format!("{what}, in a loop {span}")
    }
}

/// A second line that shows the card which the machine stopped at.
fn source_line(assembly: &Assembly, stop: &Stop) -> String {
    match assembly.words().filter(|word| word.address == stop.at()).last() {
        Some(word) => {
            let card = word.card.trim_end().replace(char::is_control, " ");
            format!("\n  line {}: {card}", word.line)
        }
        None => format!("\n  the source puts nothing at {}", stop.at()),
    }
}

fn warn_of_devices(room: &Room, stop: &Stop) {
    let installation = room.installation();
    if room.ended_on_empty_reader() && !stop.is_halt() && installation.need().is_none() {
        log::info!("the reader had run out of cards; if the program wanted more, add a --reader");
    }
    if let left @ 1.. = installation.cards_left() {
        log::info!("{} left in the reader", counted(left, "card"));
    }
    if let late @ 1.. = installation.late_copies() {
        let words = counted(late as usize, "word");
        log::info!("{words} came late to a CPY: the unit waited, which a real one might not have");
    }
}

fn write_console(out: &mut dyn Write, machine: &Machine) -> io::Result<()> {
    let [a, b, c] = [1, 2, 4].map(|tag| machine.index(tag));
    let (ac, mq, pc) = (machine.ac(), machine.mq(), machine.pc());
    writeln!(out, "  AC {ac}  MQ {mq}  XR {a:05o} {b:05o} {c:05o}  next {pc}")?;

    let indicators = [
        (Indicator::AcOverflow, "AC overflow"),
        (Indicator::MqOverflow, "MQ overflow"),
        (Indicator::DivideCheck, "divide check"),
        (Indicator::TrapMode, "trapping mode"),
    ];
    let indicators = indicators.into_iter().filter(|&(which, _)| machine.indicator(which));
    let lights = (1..).zip(machine.lights()).filter(|&(_, lit)| lit);
    let on: Vec<String> = indicators
        .map(|(_, name)| name.into())
        .chain(lights.map(|(number, _)| format!("light {number}")))
        .collect();
    if !on.is_empty() {
        writeln!(out, "  on: {}", on.join(", "))?;
    }

    let seconds = |cycles: u64| cycles as f64 * CYCLE.as_secs_f64();
    writeln!(
        out,
        "  {} and {} cycles: {:.6} s computing, {:.6} s waiting for devices",
        counted(machine.instructions() as usize, "instruction"),
        machine.cycles(),
        seconds(machine.cycles()),
        seconds(machine.waiting_cycles()),
    )
}

/// The machine's state, with what the command adds. `--state` ignores the additions.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    state: Value,
    printed: &'a str,
    cards_read: usize,
    cards_left: usize,
    cards_punched: usize,
    late_copies: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<Value>,
}

impl<'a> Json<'a> {
    fn new(machine: &Machine, room: &'a Room, ending: &Ending, reason: String) -> io::Result<Self> {
        let mut state = serde_json::to_value(State::of(machine, Some(&ending.stop)))?;
        state["stop"] = reason.into();
        match ending.cause {
            Some(Cause::Interrupted) => state["stop_kind"] = "interrupted".into(),
            Some(Cause::EndlessLoop) => state["stop_kind"] = "endless_loop".into(),
            Some(Cause::Quit) => state["stop_kind"] = "quit".into(),
            None => {}
        }
        let installation = room.installation();
        Ok(Self {
            state,
            printed: room.printed(),
            cards_read: installation.cards_read(),
            cards_left: installation.cards_left(),
            cards_punched: installation.punched().cards().len(),
            late_copies: installation.late_copies(),
            profile: ending.profile.as_ref().map(debug::profile_json),
        })
    }
}
