//! The first stage: bytes to text, or to sheets of text.

mod text;
mod workbook;

use std::borrow::Cow;

pub(super) use self::workbook::Sheet;
use crate::error::{Fault, Result, Source, fault};
use crate::{Options, limits};

/// What a file holds.
pub(super) enum Contents<'a> {
    /// Text that is not blank.
    Text(Cow<'a, str>),
    /// At least one sheet.
    Sheets(Vec<Sheet>),
}

impl<'a> Contents<'a> {
    /// Also tells `file` what its lines are called.
    pub(super) fn of(bytes: &'a [u8], options: &Options, file: &mut Source) -> Result<Self> {
        if bytes.len() > limits::FILE_SIZE {
            return Err(too_large());
        }
        if !workbook::is_workbook(bytes) {
            return text::decode(bytes, options, file).map(Self::Text);
        }
        file.line = "row";
        workbook::sheets(bytes, options.format).map(Self::Sheets)
    }
}

fn too_large() -> Fault {
    fault!(
        TooLarge: "the file is larger than the limit of {} MiB; check that it is the right file",
        limits::FILE_SIZE >> 20
    )
}

pub(super) fn too_many_instances() -> Fault {
    fault!(
        TooLarge: "the file holds more than the limit of {} instances; split it",
        limits::INSTANCES
    )
}
