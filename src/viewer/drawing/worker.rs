//! The threads: one for each back end, and one that compares.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::board::Board;
use super::{Difference, Drawn, Request, image_of};
use crate::backend::Keep;
use crate::viewer::errand::{Wake, survive};
use crate::{Backend, Picture, Renderer, Result};

pub(super) struct Shared {
    board: Mutex<Board>,
    pub changed: Condvar,
    wake: Wake,
}

impl Shared {
    pub fn new(wake: Wake) -> Self {
        Self { board: Mutex::default(), changed: Condvar::new(), wake }
    }

    pub fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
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

    pub fn draw(&self, backend: Backend, threads: usize) {
        let mut renderer = None;
        let mut pictures = Vec::new();
        while let Some(request) = self.wait_for(|board| board.start(backend)) {
            let started = || survive(|| Renderer::with_threads(backend, threads));
            let mut ready = match renderer.take().map_or_else(started, Ok) {
                Ok(ready) => ready,
                Err(why) => {
                    return self
                        .publish(|board| board.unavailable.push((backend, why.to_string())));
                }
            };
            let outcome = survive(|| draw(&mut ready, request, &mut pictures));
            renderer = Some(ready);
            let outcome = outcome.map(Arc::new).map_err(|cause| cause.to_string());
            self.publish(|board| board.finish(backend, outcome));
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

/// `pictures` are those handed out before. One that nobody holds any more lends its memory.
fn draw(
    renderer: &mut Renderer,
    request: Arc<Request>,
    pictures: &mut Vec<Arc<Picture>>,
) -> Result<Drawn> {
    let first = pictures.is_empty();
    let free = pictures.iter().position(|picture| Arc::strong_count(picture) == 1);
    let mut picture = free
        .and_then(|place| Arc::into_inner(pictures.swap_remove(place)))
        .unwrap_or_else(Picture::empty);
    let keep = if request.backends.len() > 1 { Keep::Everything } else { Keep::Color };
    let plan = request.plan()?;
    if first && renderer.adapter_name().is_some() {
        // Drivers compile shaders at their first use, which is no part of a frame's time.
        renderer.draw(plan, keep, &mut picture)?;
    }
    let start = Instant::now();
    renderer.draw(plan, keep, &mut picture)?;
    let (time, image) = (start.elapsed(), image_of(&picture));
    let picture = Arc::new(picture);
    pictures.push(Arc::clone(&picture));
    Ok(Drawn {
        request,
        backend: renderer.backend(),
        picture,
        image,
        time,
        adapter: renderer.adapter_name(),
    })
}
