//! Running a strategy's tasks on threads, and handing their outcomes back in order.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crate::shop::Shop;
use crate::task::{Outcome, Task};

/// When an outcome is handed back: lesser turns first, and then the task that was given first.
type Ticket = (u64, u64);

pub(crate) struct Workers<'a> {
    tasks: Sender<(Ticket, Task)>,
    outcomes: Receiver<(Ticket, thread::Result<Outcome>)>,
    awaited: BTreeMap<Ticket, Option<Outcome>>,
    given: u64,
    halt: &'a AtomicBool,
}

/// Lends `direct` some threads, which are stopped when it returns.
pub(crate) fn with_workers<T>(
    shop: &Shop,
    threads: usize,
    direct: impl FnOnce(Workers<'_>) -> T,
) -> T {
    let ((tasks, queue), (done, outcomes)) = (mpsc::channel::<(_, Task)>(), mpsc::channel());
    let (queue, halt) = (&Mutex::new(queue), &AtomicBool::new(false));
    let next = || queue.lock().ok()?.recv().ok().filter(|_| !halt.load(Ordering::Relaxed));
    thread::scope(|scope| {
        for done in vec![done; threads] {
            scope.spawn(move || {
                while let Some((ticket, task)) = next() {
                    // A panic is passed on, or its outcome would be awaited for ever.
                    _ = done
                        .send((ticket, catch_unwind(AssertUnwindSafe(|| task.run(shop, halt)))));
                }
            });
        }
        direct(Workers { tasks, outcomes, awaited: BTreeMap::new(), given: 0, halt })
    })
}

impl Workers<'_> {
    /// Queues a task, whose outcome is handed back after those of `lag` tasks that are given later.
    pub(crate) fn give(&mut self, task: Task, lag: u64) {
        self.given += 1;
        let ticket = (self.given + lag, self.given);
        self.awaited.insert(ticket, None);
        self.tasks.send((ticket, task)).expect("the queue outlives the workers");
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.awaited.is_empty()
    }

    /// The outcome whose turn it is, if it comes within this time and is the next to come.
    pub(crate) fn next(&mut self, patience: Duration) -> Option<Outcome> {
        if self.awaited.first_key_value()?.1.is_none() {
            self.receive(patience)?;
        }
        self.awaited.first_entry().filter(|first| first.get().is_some())?.remove()
    }

    /// Cuts the running tasks short, and gives all that has been found.
    pub(crate) fn halt(mut self) -> Vec<Outcome> {
        self.halt.store(true, Ordering::Relaxed);
        // Closing the queue ends the threads that wait on it.
        self.tasks = mpsc::channel().0;
        while self.receive(Duration::MAX).is_some() {}
        std::mem::take(&mut self.awaited).into_values().flatten().collect()
    }

    fn receive(&mut self, patience: Duration) -> Option<()> {
        let (ticket, outcome) = self.outcomes.recv_timeout(patience).ok()?;
        self.awaited.insert(ticket, Some(outcome.unwrap_or_else(|panic| resume_unwind(panic))));
        Some(())
    }
}

impl Drop for Workers<'_> {
    fn drop(&mut self) {
        self.halt.store(true, Ordering::Relaxed);
    }
}
