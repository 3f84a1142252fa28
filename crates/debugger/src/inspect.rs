//! The commands that show and change a machine at rest.

use std::io;

use ibm704::{Address, Word};

use crate::command::Command;
use crate::debugger::Debugger;
use crate::form::Form;
use crate::obey::{Console, Error};
use crate::place::Place;
use crate::step::{self, INDICATORS, TAGS};

impl Console<'_, '_> {
    pub(crate) fn examine(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let places = self.places(command.needed_word()?, &mut command)?;
        let form = command.next_if(Form::named);
        command.finish()?;
        Ok(places.into_iter().try_for_each(|place| self.show(place, form))?)
    }

    /// A place in octal, and in another form if one is asked for or the source suggests one.
    fn show(&mut self, place: Place, form: Option<Form>) -> io::Result<()> {
        let names = &self.debugger.names;
        let word = place.read(self.machine);
        let form = form.unwrap_or(place.form(word, names));
        let (label, octal) = match place {
            Place::Core(address) => (names.columns(address), word.to_string()),
            Place::Ac => ("AC ".into(), self.machine.ac().to_string()),
            Place::Mq => ("MQ ".into(), format!("{:>14}", word.to_string())),
            _ => {
                (format!("{:3}", place.name(names)), format!("{:>14}", word.address().to_string()))
            }
        };
        let reading = match (place, form) {
            (_, Form::Octal) => String::new(),
            (Place::Pc, Form::Decimal) => names.name(word.address()).unwrap_or_default(),
            (Place::Ac, Form::Decimal) if word.magnitude() != self.machine.ac().magnitude() => {
                self.machine.ac().value().to_string()
            }
            // Text comes in by CAL, which puts its first bit in P.
            (Place::Ac, Form::Bcd | Form::Instruction) if !word.is_negative() => {
                form.show(self.machine.ac().logical_word(), names)
            }
            (Place::Core(address), Form::Instruction) => names.instruction(address, word),
            _ => form.show(word, names),
        };
        writeln!(self.out, "{}", format!("{label} {octal}  {reading}").trim_end())
    }

    pub(crate) fn deposit(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let place = Place::parse(command.needed_word()?, self.names(), self.machine)?;
        let text = command.remainder()?;
        let location = if let Place::Core(address) = place { address } else { self.machine.pc() };
        let (word, form) = match place {
            Place::Pc => (Word::new(self.address(text)?.get().into()), Form::Decimal),
            _ => Form::read(text, location, self.names())?,
        };
        place.write(self.machine, word)?;
        if let (Place::Core(address), Form::Instruction) = (place, form) {
            self.debugger.names.patch(address, word, text);
        }
        Ok(self.show(place, Some(form).filter(|&form| form != Form::Octal))?)
    }

    pub(crate) fn list(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let pc = self.machine.pc();
        let first = command.word().map(|text| self.address(text)).transpose()?;
        let first = first.unwrap_or(Address::new(pc.get().saturating_sub(3)));
        let count = command.count().unwrap_or(10);
        command.finish()?;
        let Debugger { breakpoints, names, .. } = &*self.debugger;
        for address in self.span(first, count) {
            let mark = match (address == pc, breakpoints.contains(&address)) {
                (true, _) => "=>",
                (false, true) => " b",
                (false, false) => "  ",
            };
            let word = self.machine.read(address);
            let is_data = names.card(address).is_some_and(|card| card.is_constant());
            let line = match Form::likely(word, Some(address), names) {
                form if is_data => {
                    format!("{} {}", names.columns(address), step::contents(word, form, names))
                }
                _ => names.code(address, word),
            };
            writeln!(self.out, "{mark} {line}")?;
        }
        Ok(())
    }

    pub(crate) fn history(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let count = command.count().unwrap_or(10);
        command.finish()?;
        let Debugger { history, names, .. } = &*self.debugger;
        writeln!(
            self.out,
            "{}",
            if history.is_empty() { "nothing has run yet" } else { step::HEADING }
        )?;
        for step in history.iter().skip(history.len().saturating_sub(count)) {
            write!(self.out, "{}", step.describe(names))?;
        }
        Ok(())
    }

    pub(crate) fn switch(&mut self, mut command: Command<'_>) -> Result<(), Error> {
        let mut switches = self.machine.switches();
        let number = command.needed_word()?;
        let switch = number.parse().ok().and_then(|it: usize| switches.get_mut(it.checked_sub(1)?));
        let switch =
            switch.ok_or_else(|| format!("there is no switch {number}: they are 1 to 6"))?;
        let down = command.next_if(|word| match word.to_lowercase().as_str() {
            "down" | "on" => Some(true),
            "up" | "off" => Some(false),
            _ => None,
        });
        *switch = down.ok_or_else(|| command.misuse())?;
        command.finish()?;
        self.machine.set_switches(switches);
        Ok(writeln!(self.out, "switches down: {}", numbers(&switches))?)
    }

    pub(crate) fn registers(&mut self, command: Command<'_>) -> Result<(), Error> {
        command.finish()?;
        let places = [Place::Pc, Place::Ac, Place::Mq].into_iter().chain(TAGS.map(Place::Index));
        places.into_iter().try_for_each(|place| self.show(place, None))?;
        let machine = &*self.machine;
        let on = INDICATORS.iter().filter(|&&(indicator, _)| machine.indicator(indicator));
        let on = listed(on.map(|(_, name)| name.to_string()));
        let (lights, switches) = (numbers(&machine.lights()), numbers(&machine.switches()));
        writeln!(self.out, "indicators on: {on}; lights on: {lights}; switches down: {switches}")?;
        let (count, cycles) = (machine.instructions(), machine.cycles());
        let waiting = machine.waiting_cycles();
        Ok(writeln!(
            self.out,
            "instructions: {count}; cycles: {cycles} computing, {waiting} waiting"
        )?)
    }

    pub(crate) fn symbols(&mut self, command: Command<'_>) -> Result<(), Error> {
        command.finish()?;
        let mut symbols = self.debugger.names.symbols().peekable();
        if symbols.peek().is_none() {
            writeln!(self.out, "there are no names")?;
        }
        for symbol in symbols {
            writeln!(self.out, "{:8} {}  {}", symbol.name(), symbol.value(), symbol.value().get())?;
        }
        Ok(())
    }
}

/// The numbers, from 1, of the lights or switches that are set.
fn numbers(set: &[bool]) -> String {
    listed((1..).zip(set).filter(|&(_, &set)| set).map(|(number, _): (u8, _)| number.to_string()))
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.reduce(|list, item| format!("{list}, {item}")).unwrap_or_else(|| "none".into())
}
