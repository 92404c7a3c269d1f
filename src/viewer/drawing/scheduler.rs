//! Decides what each drawing thread does next. It has no threads of its own.
//!
//! A back end draws the latest request and skips those before it. Two back ends of unlike speed
//! would then never draw the same one while the camera moves, and there would be nothing to
//! compare. So the one that is behind takes the request that the other began last.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use super::request::Worker;
use super::{Difference, Drawn, Request};
use crate::Backend;

/// What was made, or the message that says why not.
pub(in crate::viewer) type Outcome<T> = Result<Arc<T>, String>;

#[derive(Default)]
pub(super) struct WorkerState {
    started: Option<Arc<Request>>,
    pub busy_since: Option<Instant>,
    pub latest: Option<Outcome<Drawn>>,
    /// An earlier picture, whose twin the other back end is still drawing.
    waiting: Option<Arc<Drawn>>,
    /// What `cpu` drew for it, until it has a picture; and the request that `cpu` began last.
    pub stand_in: Option<Arc<Drawn>>,
    stood_in_for: Option<u64>,
}

/// A back end that could not start, or could not draw.
pub(super) struct Failure {
    pub backend: Backend,
    pub why: String,
    pub started: bool,
}

#[derive(Default)]
pub(super) struct Scheduler {
    pub wanted: Option<Arc<Request>>,
    pub states: HashMap<Worker, WorkerState>,
    /// The latest two pictures of one request, until they are compared.
    pub pair: Option<[Arc<Drawn>; 2]>,
    pub comparing_since: Option<Instant>,
    pub difference: Option<Outcome<Difference>>,
    /// When a back end last began a request that is read back.
    pub last_read_back: Option<Instant>,
    /// Until the window has heard of them.
    pub failures: Vec<Failure>,
    pub closed: bool,
}

impl WorkerState {
    fn number(&self) -> Option<u64> {
        self.started.as_ref().map(|request| request.number)
    }

    fn picture_of(&self, number: u64) -> Option<&Arc<Drawn>> {
        let pictures = self.latest.iter().flatten().chain(&self.waiting);
        pictures.into_iter().find(|drawn| drawn.request.number == number)
    }
}

impl Scheduler {
    pub fn want(&mut self, request: Arc<Request>) {
        self.states.retain(|worker, _| request.workers.contains(worker));
        if self.wanted.as_ref().is_some_and(|before| before.workers != request.workers) {
            (self.pair, self.difference) = (None, None);
        }
        self.wanted = Some(request);
    }

    /// Whether the back end has finished with the latest request.
    pub fn is_current(&self, worker: Worker) -> bool {
        let wanted = self.wanted.as_ref().map(|request| request.number);
        let state = self.states.get(&worker);
        state.is_some_and(|state| state.number() == wanted && state.busy_since.is_none())
    }

    /// Hands a back end its next request, if there is one.
    pub fn start(&mut self, worker: Worker) -> Option<Arc<Request>> {
        let wanted = self.wanted.as_ref().filter(|wanted| wanted.workers.contains(&worker))?;
        let done = self.states.get(&worker).and_then(WorkerState::number);
        let ahead = self.other_state(worker).and_then(|state| state.started.as_ref());
        let ahead =
            ahead.filter(|theirs| Some(theirs.number) > done && theirs.workers == wanted.workers);
        let next = Arc::clone(ahead.or(Some(wanted).filter(|wanted| Some(wanted.number) > done))?);
        let state = self.states.entry(worker).or_default();
        (state.started, state.busy_since) = (Some(Arc::clone(&next)), Some(Instant::now()));
        if next.read_back {
            self.last_read_back = state.busy_since;
        }
        Some(next)
    }

    /// A worker on an adapter that is still at its first picture, and the request to draw for it.
    pub fn start_stand_in(&mut self) -> Option<(Worker, Arc<Request>)> {
        let wanted = self.wanted.as_ref()?;
        let is_waiting = |worker: &Worker| {
            let state = self.states.get(worker);
            worker.uses_adapter()
                && state.is_none_or(|state| {
                    state.latest.is_none() && state.stood_in_for != Some(wanted.number)
                })
        };
        let worker = wanted.workers.iter().copied().find(is_waiting)?;
        self.states.entry(worker).or_default().stood_in_for = Some(wanted.number);
        Some((worker, Arc::clone(wanted)))
    }

    pub fn finish_stand_in(&mut self, worker: Worker, drawn: Arc<Drawn>) {
        if let Some(state) = self.states.get_mut(&worker).filter(|state| state.latest.is_none()) {
            state.stand_in = Some(drawn);
        }
    }

    pub fn finish(&mut self, worker: Worker, outcome: Outcome<Drawn>) {
        let other = self.other_state(worker);
        let awaited = other.and_then(WorkerState::number);
        if let Ok(drawn) = &outcome
            && drawn.request.read_back
            && self.is_lined_up(&drawn.request)
            && let Some(twin) = other.and_then(|state| state.picture_of(drawn.request.number))
        {
            let mut pair = [Arc::clone(drawn), Arc::clone(twin)];
            if worker != drawn.request.workers[0] {
                pair.reverse();
            }
            self.pair = Some(pair);
        }
        let Some(state) = self.states.get_mut(&worker) else { return };
        let waiting = awaited.and_then(|number| state.picture_of(number));
        state.waiting = waiting.filter(|drawn| drawn.request.read_back).cloned();
        (state.latest, state.busy_since, state.stand_in) = (Some(outcome), None, None);
    }

    /// Whether a request names the back ends that are wanted now.
    pub fn is_lined_up(&self, request: &Request) -> bool {
        self.wanted.as_ref().is_some_and(|wanted| wanted.workers == request.workers)
    }

    fn other_state(&self, worker: Worker) -> Option<&WorkerState> {
        self.states.iter().find(|(other, _)| **other != worker).map(|(_, state)| state)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::drawing::Image;
    use crate::viewer::drawing::request::{Subject, Timing};
    use crate::{Model, Scene};

    const CPU: Worker = Worker { backend: Backend::Cpu, is_second: false };
    const REFERENCE: Worker = Worker { backend: Backend::Reference, ..CPU };
    const GPU: Worker = Worker { backend: Backend::Gpu, ..CPU };

    fn want(scheduler: &mut Scheduler, number: u64, workers: &[Worker]) {
        let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        let model = Arc::new(Model::from_triangles(&corners, &[[0, 1, 2]]).unwrap());
        let subjects = vec![Subject::new(&model, &Scene::default(), None); workers.len()];
        scheduler.want(Arc::new(Request {
            number,
            workers: workers.to_vec(),
            subjects,
            read_back: true,
        }));
    }

    fn drawn(worker: Worker, request: Arc<Request>) -> Arc<Drawn> {
        Arc::new(Drawn {
            subject: Arc::clone(request.subject(worker)),
            request,
            backend: worker.backend,
            image: Image::Memory(Arc::default()),
            picture: None,
            adapter: None,
            timing: Timing::new(Instant::now(), None),
            traffic: Default::default(),
        })
    }

    fn finish(scheduler: &mut Scheduler, worker: Worker, request: Arc<Request>) {
        scheduler.finish(worker, Ok(drawn(worker, request)));
    }

    #[test]
    fn board_has_cpu_follow_the_camera_until_the_shaders_are_compiled() {
        let mut scheduler = Scheduler::default();
        want(&mut scheduler, 1, &[CPU, GPU]);
        let first = scheduler.start(GPU).unwrap();
        for number in [1, 2] {
            want(&mut scheduler, number, &[CPU, GPU]);
            let (worker, request) = scheduler.start_stand_in().unwrap();
            assert!(worker == GPU && scheduler.start_stand_in().is_none());
            scheduler.finish_stand_in(worker, drawn(CPU, request));
            assert_eq!(scheduler.states[&GPU].stand_in.as_ref().unwrap().request.number, number);
        }
        finish(&mut scheduler, GPU, first);
        want(&mut scheduler, 3, &[CPU, GPU]);
        assert!(scheduler.states[&GPU].stand_in.is_none() && scheduler.start_stand_in().is_none());
    }

    fn take_pair(scheduler: &mut Scheduler) -> Option<[(Backend, u64); 2]> {
        Some(scheduler.pair.take()?.map(|drawn| (drawn.backend, drawn.request.number)))
    }

    #[test]
    fn board_skips_to_the_latest_request_and_then_rests() {
        let mut scheduler = Scheduler::default();
        (1..=3).for_each(|number| want(&mut scheduler, number, &[CPU]));
        let request = scheduler.start(CPU).unwrap();
        assert_eq!(request.number, 3);
        assert!(!scheduler.is_current(CPU));
        finish(&mut scheduler, CPU, request);
        assert!(scheduler.is_current(CPU));
        assert!(scheduler.start(CPU).is_none() && scheduler.start(REFERENCE).is_none());
    }

    #[test]
    fn board_pairs_every_picture_of_a_slow_back_end_while_the_camera_moves() {
        let both = [REFERENCE, CPU];
        let mut scheduler = Scheduler::default();
        let mut number = 1;
        want(&mut scheduler, number, &both);
        for _ in 0..3 {
            let slow = scheduler.start(REFERENCE).unwrap();
            for _ in 0..4 {
                let fast = scheduler.start(CPU).unwrap();
                number += 1;
                want(&mut scheduler, number, &both);
                finish(&mut scheduler, CPU, fast);
                assert_eq!(take_pair(&mut scheduler), None);
            }
            let shared = slow.number;
            finish(&mut scheduler, REFERENCE, slow);
            assert_eq!(
                take_pair(&mut scheduler),
                Some([(Backend::Reference, shared), (Backend::Cpu, shared)])
            );
        }
    }

    #[test]
    fn board_drops_the_pair_of_back_ends_that_are_no_longer_compared() {
        let mut scheduler = Scheduler::default();
        want(&mut scheduler, 1, &[REFERENCE, CPU]);
        let [slow, fast] = [REFERENCE, CPU].map(|backend| scheduler.start(backend).unwrap());
        finish(&mut scheduler, CPU, fast);
        want(&mut scheduler, 2, &[CPU]);
        finish(&mut scheduler, REFERENCE, slow);
        assert_eq!(take_pair(&mut scheduler), None);
    }
}
