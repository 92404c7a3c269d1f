//! Draws and compares pictures on other threads, so that the controls never wait for them.

mod board;
mod difference;
mod worker;

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::Duration;

use egui::ColorImage;

pub(super) use board::Outcome;
pub(super) use difference::Difference;
use worker::Shared;

use super::errand::{Wake, spawn};
use super::state::State;
use crate::compose::{Plan, plan};
use crate::{Backend, Error, Model, Picture, Result, Scene};

/// One scene, to be drawn by one back end or two.
pub(super) struct Request {
    /// Higher for a later request.
    pub number: u64,
    pub model: Arc<Model>,
    pub scene: Scene,
    pub backends: Vec<Backend>,
    plan: OnceLock<std::result::Result<Plan, String>>,
}

impl Request {
    fn new(number: u64, model: Arc<Model>, scene: Scene, backends: Vec<Backend>) -> Self {
        Self { number, model, scene, backends, plan: OnceLock::new() }
    }

    /// Made by the first thread to ask, since edges and caps can take long.
    pub(super) fn plan(&self) -> Result<&Plan> {
        let made = || plan(&self.model, &self.scene).map_err(|cause| cause.to_string());
        self.plan.get_or_init(made).as_ref().map_err(|cause| Error::Invalid(cause.clone()))
    }
}

/// One back end's answer to a request.
pub(super) struct Drawn {
    pub request: Arc<Request>,
    pub backend: Backend,
    pub picture: Arc<Picture>,
    pub image: Arc<ColorImage>,
    pub time: Duration,
    pub adapter: Option<String>,
}

/// How far one back end has come.
pub(super) struct Progress {
    pub backend: Backend,
    pub latest: Option<Outcome<Drawn>>,
    /// How long it has been at its present picture; `None` once it shows the latest request.
    pub behind: Option<Duration>,
}

/// What there is to show at one moment.
pub(super) struct Snapshot {
    pub request: Arc<Request>,
    /// From left to right.
    pub panes: Vec<Progress>,
    pub difference: Option<Outcome<Difference>>,
    /// How long the comparison that is under way has taken.
    pub comparing: Option<Duration>,
}

impl Snapshot {
    pub(super) fn difference(&self) -> Option<&Arc<Difference>> {
        self.difference.as_ref()?.as_ref().ok()
    }

    /// The latest pictures, one from each back end, that are of one and the same request.
    pub(super) fn matched(&self) -> Option<&[Arc<Drawn>]> {
        match &self.panes[..] {
            [only] => only.latest.as_ref()?.as_ref().ok().map(std::slice::from_ref),
            _ => self.difference().map(|difference| &difference.pair[..]),
        }
    }

    /// Those pictures, once they are of the latest request.
    pub(super) fn current(&self) -> Option<&[Arc<Drawn>]> {
        self.matched().filter(|drawn| Arc::ptr_eq(&drawn[0].request, &self.request))
    }

    /// Why the latest request will never be [current](Self::current).
    pub(super) fn failure(&self) -> Option<&String> {
        let settled = self.panes.iter().filter(|pane| pane.behind.is_none());
        settled.filter_map(|pane| pane.latest.as_ref()?.as_ref().err()).next()
    }
}

pub(super) struct Drawing {
    shared: Arc<Shared>,
    /// Each is started when its back end is first wanted.
    workers: HashMap<Backend, JoinHandle<()>>,
    threads: usize,
}

impl Drawing {
    /// `threads` is for the `cpu` back end.
    pub(super) fn new(threads: usize, wake: Wake) -> Self {
        let shared = Arc::new(Shared::new(wake));
        let comparer = Arc::clone(&shared);
        spawn("comparison", move || comparer.compare());
        Self { shared, workers: HashMap::new(), threads }
    }

    /// Asks for the state's scene, unless that was the last thing asked for.
    pub(super) fn update(&mut self, state: &mut State) -> Snapshot {
        let mut board = self.shared.lock();
        for (backend, why) in board.unavailable.drain(..) {
            let message = state.lineup.give_up(backend, why);
            log::warn!("{message}");
            state.complain(message);
        }
        let (model, scene, backends) = (state.model(), state.scene(), state.lineup.drawing());
        let request = match board.wanted.clone() {
            Some(last)
                if Arc::ptr_eq(&last.model, model)
                    && last.scene == *scene
                    && last.backends == backends =>
            {
                last
            }
            last => {
                let number = last.map_or(0, |last| last.number + 1);
                let request =
                    Arc::new(Request::new(number, Arc::clone(model), scene.clone(), backends));
                board.want(Arc::clone(&request));
                self.shared.changed.notify_all();
                request
            }
        };
        let mut panes = Vec::new();
        for &backend in &request.backends {
            self.workers.entry(backend).or_insert_with(|| {
                let (shared, threads) = (Arc::clone(&self.shared), self.threads);
                spawn(backend.name(), move || shared.draw(backend, threads))
            });
            let lane = board.lanes.get(&backend);
            let busy = lane.and_then(|lane| lane.busy_since).map(|since| since.elapsed());
            let behind = (!board.is_current(backend)).then(|| busy.unwrap_or_default());
            panes.push(Progress {
                backend,
                latest: lane.and_then(|lane| lane.latest.clone()),
                behind,
            });
        }
        let comparing = board.comparing_since.map(|since| since.elapsed());
        Snapshot { request, panes, difference: board.difference.clone(), comparing }
    }
}

impl Drop for Drawing {
    fn drop(&mut self) {
        self.close();
    }
}

impl Drawing {
    /// A driver can crash if the process ends in the middle of its work, so that is waited for.
    /// Work on the CPU can be left.
    pub fn close(&mut self) {
        self.shared.lock().closed = true;
        self.shared.changed.notify_all();
        for backend in [Backend::Compute, Backend::Gpu] {
            drop(self.workers.remove(&backend).map(JoinHandle::join));
        }
    }
}

fn image_of(picture: &Picture) -> Arc<ColorImage> {
    let size = [picture.width(), picture.height()].map(|side| side as usize);
    Arc::new(ColorImage::from_rgba_unmultiplied(size, picture.rgba()))
}
