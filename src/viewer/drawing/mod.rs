//! Draws and compares pictures on other threads, so that the controls never wait for them.

mod difference;
mod painter;
mod preview;
mod request;
mod scheduler;
mod shared_device;
mod worker;

use std::collections::HashMap;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::background::{Wake, spawn};
use super::state::State;
use crate::Backend;
pub(super) use difference::{Difference, Findings};
use preview::Preview;
pub(super) use request::{Drawn, Image, Request, Subject};
use request::{Timing, Worker};
pub(super) use scheduler::Outcome;
use scheduler::Scheduler;
pub(super) use shared_device::{SharedDevice, SharedTexture};
use worker::Shared;

/// The view is at rest once it has not changed for this long.
const REST: Duration = Duration::from_millis(300);
/// An animation never rests, so its pictures are read back and compared this often.
const PLAYING_READ_BACK: Duration = Duration::from_secs(1);

/// How far one back end has come.
pub(super) struct Progress {
    pub backend: Backend,
    pub latest: Option<Outcome<Drawn>>,
    /// That of the last picture that has reached the screen.
    pub timing: Option<Arc<Timing>>,
    /// What `cpu` drew in its place, while it has no picture yet.
    pub stand_in: Option<Arc<Drawn>>,
    /// How long it has been at its present picture; `None` once it shows the latest request.
    pub behind: Option<Duration>,
}

impl Progress {
    pub(super) fn shown(&self) -> Option<&Arc<Drawn>> {
        self.latest.iter().flatten().chain(&self.stand_in).next()
    }
}

/// What there is to show at one moment.
pub(super) struct Snapshot {
    pub request: Arc<Request>,
    /// From left to right.
    pub panes: Vec<Progress>,
    pub difference: Option<Outcome<Difference>>,
    /// How long the comparison that is under way has taken.
    pub comparing: Option<Duration>,
    /// How soon the view will be at rest, if pictures wait for that to be read back or drawn whole.
    pub rests_in: Option<Duration>,
}

impl Snapshot {
    pub(super) fn difference(&self) -> Option<&Arc<Difference>> {
        self.difference.as_ref()?.as_ref().ok()
    }

    /// The latest pictures, one from each back end, that are in memory and of one request.
    pub(super) fn matched(&self) -> Option<&[Arc<Drawn>]> {
        match &self.panes[..] {
            [only] => {
                let drawn = only.latest.as_ref()?.as_ref().ok()?;
                drawn.picture.is_some().then_some(std::slice::from_ref(drawn))
            }
            _ => self.difference().map(|difference| &difference.pair[..]),
        }
    }

    /// Those pictures, once they are of the latest request.
    pub(super) fn current(&self) -> Option<&[Arc<Drawn>]> {
        self.matched().filter(|drawn| Arc::ptr_eq(&drawn[0].request, &self.request))
    }

    /// Whether some pane has got as far as the request's model, if only to fail at it.
    pub(super) fn shows_its_model(&self) -> bool {
        let mut pictures = self.panes.iter().filter_map(Progress::shown);
        pictures.any(|drawn| self.is_of_its_model(drawn)) || self.failure().is_some()
    }

    pub(super) fn is_of_its_model(&self, drawn: &Drawn) -> bool {
        Arc::ptr_eq(&drawn.subject.model, &self.request.subjects[0].model)
    }

    /// Why the latest request will never be [current](Self::current).
    pub(super) fn failure(&self) -> Option<&String> {
        let settled = self.panes.iter().filter(|pane| pane.behind.is_none());
        settled.filter_map(|pane| pane.latest.as_ref()?.as_ref().err()).next()
    }
}

pub(super) struct Drawing {
    shared: Arc<Shared>,
    /// Each is started when its worker is first wanted.
    threads: HashMap<Worker, JoinHandle<()>>,
    /// For each worker, the times of the picture in this frame and of the last that was presented.
    unpresented: HashMap<Worker, Arc<Timing>>,
    presented: HashMap<Worker, Arc<Timing>>,
    /// When the scene last changed, and whether that was one of a run of changes.
    changed: Option<(Instant, bool)>,
    preview: Preview,
    /// How many devices the screen had had at the last request.
    connections: u64,
    /// Set while a picture is needed in memory at once, as for a screenshot.
    pub needs_picture: bool,
}

impl Drawing {
    /// `threads` is for the `cpu` back end.
    pub(super) fn new(threads: usize, wake: Wake) -> Self {
        let shared = Arc::new(Shared::new(threads, wake));
        let [comparer, stand_in] = [0, 1].map(|_| Arc::clone(&shared));
        spawn("comparison", move || comparer.compare());
        spawn("stand-in", move || stand_in.stand_in());
        let (threads, unpresented, presented) = Default::default();
        Self {
            shared,
            threads,
            unpresented,
            presented,
            changed: None,
            preview: Preview::default(),
            connections: 0,
            needs_picture: false,
        }
    }

    pub(super) fn shared_device(&self) -> Arc<SharedDevice> {
        Arc::clone(&self.shared.device)
    }

    /// Stops the clocks of the pictures in the frame that has just been presented. Returns whether
    /// there were any, and so a label has a new time to show.
    pub(super) fn note_presented(&mut self) -> bool {
        let any = !self.unpresented.is_empty();
        for (worker, timing) in self.unpresented.drain() {
            timing.to_screen.get_or_init(|| timing.began.elapsed());
            self.presented.insert(worker, timing);
        }
        any
    }

    /// Asks for the state's pictures, unless they were the last thing asked for. `dragging` tells
    /// that more changes are on their way.
    pub(super) fn update(&mut self, state: &mut State, dragging: bool) -> Snapshot {
        let shared = Arc::clone(&self.shared);
        let mut scheduler = shared.lock();
        for failure in scheduler.failures.drain(..) {
            let message = if failure.started {
                state.lineup.step_back(failure.backend, &failure.why)
            } else {
                state.lineup.give_up(failure.backend, failure.why)
            };
            log::warn!("{message}");
            state.complain(first_lines(&message));
        }
        let (request, rests_in) = self.request(&mut scheduler, state, dragging);
        let mut panes = Vec::new();
        for &worker in &request.workers {
            self.threads.entry(worker).or_insert_with(|| shared.start(worker));
            let state = scheduler.states.get(&worker);
            let busy = state.and_then(|state| state.busy_since).map(|since| since.elapsed());
            let latest = state.and_then(|state| state.latest.clone());
            match latest.iter().flatten().map(|drawn| Arc::clone(&drawn.timing)).next() {
                Some(timing) if timing.to_screen().is_none() => {
                    drop(self.unpresented.insert(worker, timing))
                }
                Some(timing) => drop(self.presented.insert(worker, timing)),
                None => drop(self.presented.remove(&worker)),
            }
            panes.push(Progress {
                backend: worker.backend,
                latest,
                timing: self.presented.get(&worker).cloned(),
                stand_in: state.and_then(|state| state.stand_in.clone()),
                behind: (!scheduler.is_current(worker)).then(|| busy.unwrap_or_default()),
            });
        }
        self.preview
            .watch(state.model(), panes.iter().flat_map(|pane| pane.latest.iter().flatten()));
        let comparing = scheduler.comparing_since.map(|since| since.elapsed());
        Snapshot { request, panes, difference: scheduler.difference.clone(), comparing, rests_in }
    }

    /// Gives the scheduler a new request if the last one no longer serves. Returns the one that
    /// stands, and [`Snapshot::rests_in`].
    fn request(
        &mut self,
        scheduler: &mut Scheduler,
        state: &State,
        dragging: bool,
    ) -> (Arc<Request>, Option<Duration>) {
        let last = scheduler.wanted.clone();
        let mut backends = state.lineup.drawing();
        for (backend, scene) in backends.iter_mut().zip(state.scenes()) {
            *backend = if backend.offers(scene.visibility) { *backend } else { Backend::Cpu };
        }
        let workers = Worker::all(&backends);
        let mut known = last.as_ref().map_or(Vec::new(), |last| last.subjects.clone());
        let shows = |old: &Subject, scene: &crate::Scene| {
            Arc::ptr_eq(&old.model, state.model()) && old.scene == *scene
        };
        let time_to_rest = |since: Instant| REST.checked_sub(since.elapsed());
        if !state.scenes().into_iter().all(|scene| known.iter().any(|old| shows(old, scene))) {
            let in_a_run = self.changed.is_some_and(|(since, _)| time_to_rest(since).is_some());
            self.changed = Some((Instant::now(), in_a_run || dragging));
        }
        let moving = self.changed.filter(|&(_, in_a_run)| in_a_run);
        let moving = moving.and_then(|(since, _)| time_to_rest(since));
        // A pixel's history, a part's outline and a screenshot all need the model's own triangles.
        let needs_whole = self.needs_picture || state.probe.is_some() || state.part.is_some();
        let preview =
            self.preview.in_place_of(state.model()).filter(|_| moving.is_some() && !needs_whole);
        let mut subjects = Vec::new();
        for scene in state.scenes() {
            let suits = |old: &Arc<Subject>| {
                shows(old, scene) && old.preview.is_some() == preview.is_some()
            };
            let place = known.iter().position(suits).unwrap_or_else(|| {
                known.push(Subject::new(state.model(), scene, preview));
                known.len() - 1
            });
            subjects.push(Arc::clone(&known[place]));
        }
        let is_due = state.playback.playing
            && scheduler.last_read_back.is_none_or(|last| last.elapsed() > PLAYING_READ_BACK);
        let is_wanted = workers.len() > 1 || state.probe.is_some();
        let read_back = self.needs_picture
            || !workers.iter().any(|worker| worker.uses_adapter())
            || is_wanted && (moving.is_none() || is_due);

        let connections = self.shared.device.connections();
        let same_device = std::mem::replace(&mut self.connections, connections) == connections;
        let serves = |last: &&Arc<Request>| {
            let same_subjects = last.subjects.iter().zip(&subjects).all(|(a, b)| Arc::ptr_eq(a, b));
            same_device && last.workers == workers && same_subjects && last.read_back >= read_back
        };
        let request = last.as_ref().filter(serves).cloned().unwrap_or_else(|| {
            let number = last.as_ref().map_or(0, |last| last.number + 1);
            let request = Arc::new(Request { number, workers, subjects, read_back });
            scheduler.want(Arc::clone(&request));
            self.shared.changed.notify_all();
            request
        });
        let rests_in = moving.filter(|_| preview.is_some() || is_wanted && !request.read_back);
        (request, rests_in)
    }

    /// A driver can crash if the process ends in the middle of its work, so that is waited for.
    /// Work on the CPU can be left.
    pub fn close(&mut self) {
        self.shared.lock().closed = true;
        self.shared.changed.notify_all();
        for (_, worker) in self.threads.extract_if(|worker, _| worker.uses_adapter()) {
            drop(worker.join());
        }
    }
}

impl Drop for Drawing {
    fn drop(&mut self) {
        self.close();
    }
}

/// A shader compiler's report can fill the window. The log has all of it.
fn first_lines(message: &str) -> String {
    let lines = message.lines().map(str::trim).filter(|line| !line.is_empty());
    let joined = lines.take(6).collect::<Vec<_>>().join(" ");
    match joined.char_indices().nth(400) {
        Some((end, _)) => format!("{}…", &joined[..end]),
        None => joined,
    }
}
