//! Ctrl-C as a flag that long runs poll.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, Once, PoisonError};

static PRESSED: AtomicBool = AtomicBool::new(false);
static AT_STAKE: Mutex<AtStake> = Mutex::new(AtStake::Nothing);

/// The shell's status for a process ended by SIGINT.
const INTERRUPTED: i32 = 130;

/// What ending the process would lose.
enum AtStake {
    Nothing,
    Results,
    /// Only what the warning names.
    Extras {
        warning: String,
        status: i32,
    },
}

/// From now on Ctrl-C raises the returned flag. A second press, with the flag still up, ends the
/// process.
pub(crate) fn watch() -> &'static AtomicBool {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        if let Err(error) = ctrlc::set_handler(answer) {
            log::warn!("Ctrl-C will end this run without its results: {error}");
        }
    });
    &PRESSED
}

/// As [`watch`], for a run whose results are worth waiting for: only a third press ends it.
pub(crate) fn watch_over_results() -> &'static AtomicBool {
    put_at_stake(AtStake::Results);
    watch()
}

/// Does work that can be done without. Ctrl-C during it ends the process at once, with this warning
/// and status, so it must leave nothing half done.
pub(crate) fn dispensable<T>(warning: String, status: crate::Status, work: &dyn Fn() -> T) -> T {
    put_at_stake(AtStake::Extras { warning, status: status as i32 });
    watch();
    let done = work();
    put_at_stake(AtStake::Results);
    done
}

fn put_at_stake(stake: AtStake) {
    *AT_STAKE.lock().unwrap_or_else(PoisonError::into_inner) = stake;
}

fn answer() {
    let mut stake = AT_STAKE.lock().unwrap_or_else(PoisonError::into_inner);
    match (&*stake, PRESSED.swap(true, Ordering::Relaxed)) {
        (AtStake::Extras { warning, status }, _) => {
            log::warn!("{warning}");
            std::process::exit(*status);
        }
        (_, false) => log::debug!("stopping"),
        (AtStake::Results, true) => {
            log::info!("the results are on their way; Ctrl-C once more abandons them");
            *stake = AtStake::Nothing;
        }
        (AtStake::Nothing, true) => {
            log::debug!("abandoning the run");
            std::process::exit(INTERRUPTED);
        }
    }
}
