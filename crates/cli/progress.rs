//! A progress bar for long runs, drawn only if standard error is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The bar's length, in steps.
const STEPS: u64 = 10_000;

/// A run that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(200);

/// Dropping it clears the bar.
pub(crate) struct Bar(ProgressBar);

impl Bar {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("[{bar:20}] {percent:>2}% {wide_msg}")
            .expect("the template is valid")
            .progress_chars("=> ");
        Self(ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    /// The time since the run began, if the bar is to be seen.
    pub(crate) fn shown_for(&self) -> Option<Duration> {
        Some(self.0.elapsed()).filter(|&elapsed| elapsed >= DELAY && !self.0.is_hidden())
    }

    /// Shows the part that is `done`, from 0 to 1, how the run stands, and the time left.
    pub(crate) fn show(&self, done: f64, standing: &str) {
        let left = self.0.elapsed().as_secs_f64() * (1.0 / done - 1.0);
        let left = if left.is_finite() { format!(", {left:.0} s left") } else { String::new() };
        self.0.set_message(format!("{standing}{left}"));
        self.0.set_position((done * STEPS as f64) as u64);
    }
}
