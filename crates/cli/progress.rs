//! A progress bar for sampling, drawn only if standard error is a terminal.

use std::time::Duration;

use heller::{Outcome, Scale, Tally};
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

/// The bar's length, in steps.
const STEPS: u64 = 10_000;

/// A run that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(200);

pub(crate) struct Progress {
    bar: ProgressBar,
    samples: u64,
    time: Option<Duration>,
    scale: Scale,
}

impl Progress {
    /// For a run that ends after this many samples or this much time. Dropping it clears the bar.
    pub(crate) fn new(samples: u64, time: Option<Duration>, scale: Scale) -> Self {
        let style = ProgressStyle::with_template("[{bar:20}] {percent:>2}% {wide_msg}")
            .expect("the template is valid")
            .progress_chars("=> ");
        let bar = ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, samples, time, scale }
    }

    pub(crate) fn show(&self, so_far: &Outcome) {
        let elapsed = self.bar.elapsed();
        let Some(best) = so_far.tallies.iter().filter_map(Tally::min).min() else { return };
        if self.bar.is_hidden() || elapsed < DELAY {
            return;
        }
        let drawn = so_far.covered.end - so_far.covered.start;
        let by_time = self.time.map_or(0.0, |time| elapsed.div_duration_f64(time));
        let done = by_time.max(drawn as f64 / self.samples as f64).min(1.0);
        self.bar.set_position((done * STEPS as f64) as u64);
        self.bar.set_message(format!(
            "best {}, {} samples, {}/s, {:.0} s left",
            self.scale.show(best),
            HumanCount(drawn),
            HumanCount((drawn as f64 / elapsed.as_secs_f64()).round() as u64),
            elapsed.as_secs_f64() * (1.0 / done - 1.0),
        ));
    }
}
