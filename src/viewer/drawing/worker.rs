//! The threads: one for each worker, one that stands in for a worker that is starting, and one
//! that compares.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Instant;

use super::painter::Painter;
use super::request::Worker;
use super::scheduler::{Failure, Scheduler};
use super::{Difference, SharedDevice};
use crate::threads::lock;
use crate::viewer::background::{Wake, catch_panic, spawn};
use crate::{Backend, Error, Renderer, Result};

pub(super) struct Shared {
    scheduler: Mutex<Scheduler>,
    pub changed: Condvar,
    pub device: Arc<SharedDevice>,
    /// Of the `cpu` back end.
    threads: usize,
    wake: Wake,
}

impl Shared {
    pub fn new(threads: usize, wake: Wake) -> Self {
        let (scheduler, changed, device) = Default::default();
        Self { scheduler, changed, device, threads, wake }
    }

    pub fn lock(&self) -> MutexGuard<'_, Scheduler> {
        lock(&self.scheduler)
    }

    /// Sleeps until `take` finds work. `None` once the window has closed.
    fn wait_for<T>(&self, mut take: impl FnMut(&mut Scheduler) -> Option<T>) -> Option<T> {
        let mut scheduler = self.lock();
        while !scheduler.closed {
            if let Some(work) = take(&mut scheduler) {
                return Some(work);
            }
            scheduler = self.changed.wait(scheduler).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    fn publish(&self, change: impl FnOnce(&mut Scheduler)) {
        change(&mut self.lock());
        self.changed.notify_all();
        (self.wake)();
    }

    fn painter(&self, backend: Backend) -> Result<Painter> {
        catch_panic(|| Renderer::with_threads(backend, self.threads)).map(Painter::new)
    }

    pub fn start(self: &Arc<Self>, worker: Worker) -> JoinHandle<()> {
        let shared = Arc::clone(self);
        #[cfg(test)]
        let planted = crate::backend::wgsl::PLANTED.get();
        spawn(worker.backend.name(), move || {
            #[cfg(test)]
            crate::backend::wgsl::PLANTED.set(planted);
            shared.draw(worker);
        })
    }

    fn draw(&self, worker: Worker) {
        let backend = worker.backend;
        let mut kept = None;
        while let Some(request) = self.wait_for(|scheduler| scheduler.start(worker)) {
            let painter = match kept.take().map_or_else(|| self.painter(backend), Ok) {
                Ok(painter) => kept.insert(painter),
                Err(why) => {
                    let failure = Failure { backend, why: why.to_string(), started: false };
                    return self.publish(|scheduler| scheduler.failures.push(failure));
                }
            };
            let mut draw = || catch_panic(|| painter.draw(&request, worker, &self.device));
            // A lost device or a killed frame deserves a second try, for which the renderer starts
            // afresh. What fails twice, as a shader that will not compile does, will go on failing.
            let outcome = match draw() {
                Err(Error::Gpu(_) | Error::NoAdapter(_)) => draw(),
                outcome => outcome,
            };
            if let Ok(drawn) = &outcome {
                log::debug!("{backend} drew request {}: {:?}", request.number, drawn.traffic);
            }
            self.publish(|scheduler| {
                if let Err(Error::Gpu(why) | Error::NoAdapter(why)) = &outcome {
                    scheduler.failures.push(Failure { backend, why: why.clone(), started: true });
                }
                scheduler.finish(worker, outcome.map(Arc::new).map_err(|cause| cause.to_string()));
            });
        }
    }

    /// Draws with `cpu` for the workers whose shaders are still being compiled.
    pub fn stand_in(&self) {
        while let Some(first) = self.wait_for(Scheduler::start_stand_in) {
            let Ok(mut painter) = self.painter(Backend::Cpu) else { return };
            let mut next = Some(first);
            while let Some((worker, request)) = next {
                if let Ok(drawn) = catch_panic(|| painter.draw(&request, worker, &self.device)) {
                    self.publish(|scheduler| scheduler.finish_stand_in(worker, Arc::new(drawn)));
                }
                next = self.lock().start_stand_in();
            }
        }
    }

    pub fn compare(&self) {
        let start = |scheduler: &mut Scheduler| {
            scheduler.pair.take().inspect(|_| scheduler.comparing_since = Some(Instant::now()))
        };
        while let Some(pair) = self.wait_for(start) {
            let outcome = catch_panic(|| Difference::between(&pair));
            self.publish(|scheduler| {
                scheduler.comparing_since = None;
                if scheduler.is_lined_up(&pair[0].request) {
                    scheduler.difference =
                        Some(outcome.map(Arc::new).map_err(|cause| cause.to_string()));
                }
            });
        }
    }
}
