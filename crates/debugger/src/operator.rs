//! The commands that bring tapes and cards to the machine.

use std::path::Path;

use ibm704::{Devices, Protection, TapeUnit};

use crate::command::Command;

/// Devices with someone to fetch files for them, since the debugger itself touches none.
///
/// An error is a message for the user, and leaves the devices as they were.
pub trait Operator: Devices {
    /// Mounts a tape at its load point, in place of any other. With no file, it is blank.
    fn mount(
        &mut self,
        unit: TapeUnit,
        file: Option<&Path>,
        protection: Protection,
    ) -> Result<(), String>;

    /// Puts a deck behind any cards in the reader, and returns how many the reader then holds.
    fn load(&mut self, deck: &Path) -> Result<usize, String>;
}

pub(crate) fn mount(
    mut command: Command<'_>,
    operator: &mut dyn Operator,
) -> Result<String, String> {
    let unit = command.next_if(|word| word.parse().ok());
    let unit: TapeUnit = unit.ok_or_else(|| command.misuse() + ", with a unit from 1 to 10")?;
    let writable = command.next_if(|word| word.eq_ignore_ascii_case("write").then_some(()));
    let file = command.file();
    let (protection, state) = match (file, writable) {
        (None, _) => (Protection::Writable, "which will not be kept"),
        (Some(_), Some(())) => (Protection::Writable, "which will be saved if it is written"),
        (Some(_), None) => (Protection::ReadOnly, "write-protected"),
    };
    operator.mount(unit, file, protection)?;
    let tape = file.map_or("a blank tape".into(), Path::to_string_lossy);
    Ok(format!("unit {unit} has {tape}, {state}"))
}

pub(crate) fn load(command: Command<'_>, operator: &mut dyn Operator) -> Result<String, String> {
    let cards = operator.load(command.file().ok_or_else(|| command.misuse())?)?;
    Ok(format!("the reader holds {cards} card{}", if cards == 1 { "" } else { "s" }))
}
