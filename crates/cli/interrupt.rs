//! Ctrl-C as a flag that long runs poll.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

static PRESSED: AtomicBool = AtomicBool::new(false);

/// The shell's status for a process ended by SIGINT.
const INTERRUPTED: i32 = 130;

/// From now on Ctrl-C raises the returned flag. A second press, with the flag still up, ends the
/// process.
pub(crate) fn watch() -> &'static AtomicBool {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let installed = ctrlc::set_handler(|| {
            if PRESSED.swap(true, Ordering::Relaxed) {
                std::process::exit(INTERRUPTED);
            }
        });
        if let Err(error) = installed {
            log::warn!("Ctrl-C will end this run without its results: {error}");
        }
    });
    &PRESSED
}
