//! The flags that ask for pictures, and the drawing of them once the results are out.

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::files::{self, Files, Force, Kind};
use crate::{Status, interrupt};

pub(crate) const HEADING: &str = "Pictures";

/// The pictures to make of a search or of some samples.
#[derive(Args)]
pub(crate) struct PictureArgs {
    /// Write a report, as one HTML file that works offline
    #[arg(long, value_name = "X.html", help_heading = HEADING)]
    pub(crate) report: Option<PathBuf>,

    /// Draw the best schedule as a Gantt chart
    #[arg(long, value_name = "X.svg", help_heading = HEADING)]
    pub(crate) gantt: Option<PathBuf>,

    #[command(flatten)]
    force: Force,
}

impl PictureArgs {
    /// Checks these pictures and the printed results along with a command's other files.
    pub(crate) fn check<'a>(&'a self, files: Files<'a>) -> Result<()> {
        let files = files.prints(true).writes(&self.report, Kind::REPORT);
        files.writes(&self.gantt, Kind::PICTURE).check(self.force)
    }
}

/// The file that a flag named, if it was given, and how to make its contents.
pub(crate) type Picture<'a> = (&'a Option<PathBuf>, &'a dyn Fn() -> Result<String>);

/// Writes the pictures that were asked for, after the results have been `printed`.
///
/// Neither a closed pipe nor a full disk may cost a long run its other output, so each picture is
/// tried whatever has failed. Ctrl-C gives up those that are left.
pub(crate) fn draw_after(printed: io::Result<()>, pictures: &[Picture<'_>]) -> Result<()> {
    let asked: Vec<_> =
        pictures.iter().filter_map(|(path, draw)| Some((path.as_ref()?, draw))).collect();
    let printed = printed.or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(error),
    });
    let mut outcome = printed.map_err(anyhow::Error::from);
    for (place, (path, draw)) in asked.iter().enumerate() {
        let left: Vec<_> =
            asked[place..].iter().map(|(path, _)| path.display().to_string()).collect();
        let warning = format!("Ctrl-C came before {} could be drawn", left.join(" and "));
        let status = if outcome.is_ok() { Status::Done } else { Status::BadInput };
        let drawn = interrupt::dispensable(warning, status, &|| {
            log::debug!("drawing {}", path.display());
            draw()
        });
        let written =
            drawn.and_then(|text| files::write(path, |out| out.write_all(text.as_bytes())));
        match written {
            Err(error) if outcome.is_err() => log::error!("{error:#}"),
            written => outcome = outcome.and(written),
        }
    }
    outcome
}
