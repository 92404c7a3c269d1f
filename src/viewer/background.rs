//! Work that is done off the window's thread, where only the latest matters.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use crate::{Error, Result};

/// Asks the window for another frame, from any thread.
pub(super) type Wake = Arc<dyn Fn() + Send + Sync>;

type Job<T> = Box<dyn FnOnce() -> Result<T> + Send>;

/// A thread that runs one job at a time, and skips those that a newer one has overtaken.
pub(super) struct BackgroundTask<T> {
    jobs: Sender<(u64, Job<T>)>,
    outcomes: Receiver<(u64, Result<T>)>,
    asked: u64,
    answered: u64,
}

impl<T: Send + 'static> BackgroundTask<T> {
    pub(super) fn new(name: &str, wake: Wake) -> Self {
        let (jobs, inbox) = channel::<(u64, Job<T>)>();
        let (outbox, outcomes) = channel();
        spawn(name, move || {
            while let Ok(first) = inbox.recv() {
                let (ticket, job) = inbox.try_iter().last().unwrap_or(first);
                if outbox.send((ticket, catch_panic(job))).is_ok() {
                    wake();
                }
            }
        });
        Self { jobs, outcomes, asked: 0, answered: 0 }
    }

    pub(super) fn start(&mut self, job: impl FnOnce() -> Result<T> + Send + 'static) {
        self.asked += 1;
        self.jobs.send((self.asked, Box::new(job))).expect("the thread outlives its sender");
    }

    /// The newest outcome since the last call. If it is still [busy](Self::busy), more will come.
    pub(super) fn poll(&mut self) -> Option<Result<T>> {
        let (ticket, outcome) = self.outcomes.try_iter().last()?;
        self.answered = ticket;
        Some(outcome)
    }

    pub(super) fn busy(&self) -> bool {
        self.answered != self.asked
    }
}

pub(super) fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    std::thread::Builder::new().name(name.to_owned()).spawn(work).expect("a thread can be started")
}

/// Turns a panic, such as a driver's library may raise, into an error. Otherwise the window would
/// wait for the thread for ever.
pub(super) fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        Err(Error::Invalid(format!("internal error: {text}")))
    })
}
