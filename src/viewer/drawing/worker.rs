//! The threads: one for each seat, one that stands in for a seat that is starting, and one that
//! compares.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Instant;

use super::board::{Board, Failure};
use super::painter::Painter;
use super::request::Seat;
use super::{Bridge, Difference};
use crate::device::lock;
use crate::viewer::errand::{Wake, spawn, survive};
use crate::{Backend, Error, Renderer, Result};

pub(super) struct Shared {
    board: Mutex<Board>,
    pub changed: Condvar,
    pub bridge: Arc<Bridge>,
    /// Of the `cpu` back end.
    threads: usize,
    wake: Wake,
}

impl Shared {
    pub fn new(threads: usize, wake: Wake) -> Self {
        let (board, changed, bridge) = Default::default();
        Self { board, changed, bridge, threads, wake }
    }

    pub fn lock(&self) -> MutexGuard<'_, Board> {
        lock(&self.board)
    }

    /// Sleeps until `take` finds work. `None` once the window has closed.
    fn wait_for<T>(&self, mut take: impl FnMut(&mut Board) -> Option<T>) -> Option<T> {
        let mut board = self.lock();
        while !board.closed {
            if let Some(work) = take(&mut board) {
                return Some(work);
            }
            board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    fn publish(&self, change: impl FnOnce(&mut Board)) {
        change(&mut self.lock());
        self.changed.notify_all();
        (self.wake)();
    }

    fn painter(&self, backend: Backend) -> Result<Painter> {
        survive(|| Renderer::with_threads(backend, self.threads)).map(Painter::new)
    }

    pub fn start(self: &Arc<Self>, seat: Seat) -> JoinHandle<()> {
        let shared = Arc::clone(self);
        #[cfg(test)]
        let planted = crate::backend::wgsl::PLANTED.get();
        spawn(seat.backend.name(), move || {
            #[cfg(test)]
            crate::backend::wgsl::PLANTED.set(planted);
            shared.draw(seat);
        })
    }

    fn draw(&self, seat: Seat) {
        let backend = seat.backend;
        let mut kept = None;
        while let Some(request) = self.wait_for(|board| board.start(seat)) {
            let painter = match kept.take().map_or_else(|| self.painter(backend), Ok) {
                Ok(painter) => kept.insert(painter),
                Err(why) => {
                    let failure = Failure { backend, why: why.to_string(), started: false };
                    return self.publish(|board| board.failures.push(failure));
                }
            };
            let mut draw = || survive(|| painter.draw(&request, seat, &self.bridge));
            // A lost device or a killed frame deserves a second try, for which the renderer starts
            // afresh. What fails twice, as a shader that will not compile does, will go on failing.
            let outcome = match draw() {
                Err(Error::Gpu(_) | Error::NoAdapter(_)) => draw(),
                outcome => outcome,
            };
            if let Ok(drawn) = &outcome {
                log::debug!("{backend} drew request {}: {:?}", request.number, drawn.traffic);
            }
            self.publish(|board| {
                if let Err(Error::Gpu(why) | Error::NoAdapter(why)) = &outcome {
                    board.failures.push(Failure { backend, why: why.clone(), started: true });
                }
                board.finish(seat, outcome.map(Arc::new).map_err(|cause| cause.to_string()));
            });
        }
    }

    /// Draws with `cpu` for the seats whose shaders are still being compiled.
    pub fn stand_in(&self) {
        while let Some(first) = self.wait_for(Board::start_stand_in) {
            let Ok(mut painter) = self.painter(Backend::Cpu) else { return };
            let mut next = Some(first);
            while let Some((seat, request)) = next {
                if let Ok(drawn) = survive(|| painter.draw(&request, seat, &self.bridge)) {
                    self.publish(|board| board.finish_stand_in(seat, Arc::new(drawn)));
                }
                next = self.lock().start_stand_in();
            }
        }
    }

    pub fn compare(&self) {
        let start = |board: &mut Board| {
            board.pair.take().inspect(|_| board.comparing_since = Some(Instant::now()))
        };
        while let Some(pair) = self.wait_for(start) {
            let outcome = survive(|| Difference::between(&pair));
            self.publish(|board| {
                board.comparing_since = None;
                if board.is_lined_up(&pair[0].request) {
                    board.difference =
                        Some(outcome.map(Arc::new).map_err(|cause| cause.to_string()));
                }
            });
        }
    }
}
