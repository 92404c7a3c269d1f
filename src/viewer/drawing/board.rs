//! Decides what each drawing thread does next. It has no threads of its own.
//!
//! A back end draws the latest request and skips those before it. Two back ends of unlike speed
//! would then never draw the same one while the camera moves, and there would be nothing to
//! compare. So the one that is behind takes the request that the other began last.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use super::{Difference, Drawn, Request};
use crate::Backend;

/// What was made, or the message that says why not.
pub(in crate::viewer) type Outcome<T> = Result<Arc<T>, String>;

#[derive(Default)]
pub(super) struct Lane {
    started: Option<Arc<Request>>,
    pub busy_since: Option<Instant>,
    pub latest: Option<Outcome<Drawn>>,
    /// An earlier picture, whose twin the other back end is still drawing.
    waiting: Option<Arc<Drawn>>,
}

#[derive(Default)]
pub(super) struct Board {
    pub wanted: Option<Arc<Request>>,
    pub lanes: HashMap<Backend, Lane>,
    /// The latest two pictures of one request, until they are compared.
    pub pair: Option<[Arc<Drawn>; 2]>,
    pub comparing_since: Option<Instant>,
    pub difference: Option<Outcome<Difference>>,
    /// Back ends that could not start, until the window has heard of it.
    pub unavailable: Vec<(Backend, String)>,
    pub closed: bool,
}

impl Lane {
    fn number(&self) -> Option<u64> {
        self.started.as_ref().map(|request| request.number)
    }

    fn picture_of(&self, number: u64) -> Option<&Arc<Drawn>> {
        let pictures = self.latest.iter().flatten().chain(&self.waiting);
        pictures.into_iter().find(|drawn| drawn.request.number == number)
    }
}

impl Board {
    pub fn want(&mut self, request: Arc<Request>) {
        self.lanes.retain(|backend, _| request.backends.contains(backend));
        if self.wanted.as_ref().is_some_and(|before| before.backends != request.backends) {
            (self.pair, self.difference) = (None, None);
        }
        self.wanted = Some(request);
    }

    /// Whether the back end has finished with the latest request.
    pub fn is_current(&self, backend: Backend) -> bool {
        let wanted = self.wanted.as_ref().map(|request| request.number);
        self.lanes
            .get(&backend)
            .is_some_and(|lane| lane.number() == wanted && lane.busy_since.is_none())
    }

    /// Hands a back end its next request, if there is one.
    pub fn start(&mut self, backend: Backend) -> Option<Arc<Request>> {
        let wanted = self.wanted.as_ref().filter(|wanted| wanted.backends.contains(&backend))?;
        let done = self.lanes.get(&backend).and_then(Lane::number);
        let ahead = self.other_lane(backend).and_then(|lane| lane.started.as_ref());
        let ahead =
            ahead.filter(|theirs| Some(theirs.number) > done && theirs.backends == wanted.backends);
        let next = Arc::clone(ahead.or(Some(wanted).filter(|wanted| Some(wanted.number) > done))?);
        let lane = self.lanes.entry(backend).or_default();
        (lane.started, lane.busy_since) = (Some(Arc::clone(&next)), Some(Instant::now()));
        Some(next)
    }

    pub fn finish(&mut self, backend: Backend, outcome: Outcome<Drawn>) {
        let other = self.other_lane(backend);
        let awaited = other.and_then(Lane::number);
        if let Ok(drawn) = &outcome
            && self.is_lined_up(&drawn.request)
            && let Some(twin) = other.and_then(|lane| lane.picture_of(drawn.request.number))
        {
            let mut pair = [Arc::clone(drawn), Arc::clone(twin)];
            pair.sort_by_key(|drawn| drawn.backend != drawn.request.backends[0]);
            self.pair = Some(pair);
        }
        let Some(lane) = self.lanes.get_mut(&backend) else { return };
        lane.waiting = awaited.and_then(|number| lane.picture_of(number)).cloned();
        (lane.latest, lane.busy_since) = (Some(outcome), None);
    }

    /// Whether a request names the back ends that are wanted now.
    pub fn is_lined_up(&self, request: &Request) -> bool {
        self.wanted.as_ref().is_some_and(|wanted| wanted.backends == request.backends)
    }

    fn other_lane(&self, backend: Backend) -> Option<&Lane> {
        self.lanes.iter().find(|(other, _)| **other != backend).map(|(_, lane)| lane)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Backend::{Cpu, Reference};
    use crate::{Model, Scene};

    fn want(board: &mut Board, number: u64, backends: &[Backend]) {
        let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        let model = Arc::new(Model::from_triangles(&corners, &[[0, 1, 2]]).unwrap());
        board.want(Arc::new(Request::new(number, model, Scene::default(), backends.to_vec())));
    }

    fn finish(board: &mut Board, backend: Backend, request: Arc<Request>) {
        let (picture, (image, time)) = (Arc::new(crate::Picture::empty()), Default::default());
        board.finish(
            backend,
            Ok(Arc::new(Drawn { request, backend, picture, image, time, adapter: None })),
        );
    }

    fn take_pair(board: &mut Board) -> Option<[(Backend, u64); 2]> {
        Some(board.pair.take()?.map(|drawn| (drawn.backend, drawn.request.number)))
    }

    #[test]
    fn board_skips_to_the_latest_request_and_then_rests() {
        let mut board = Board::default();
        (1..=3).for_each(|number| want(&mut board, number, &[Cpu]));
        let request = board.start(Cpu).unwrap();
        assert_eq!(request.number, 3);
        assert!(!board.is_current(Cpu));
        finish(&mut board, Cpu, request);
        assert!(board.is_current(Cpu));
        assert!(board.start(Cpu).is_none() && board.start(Reference).is_none());
    }

    #[test]
    fn board_pairs_every_picture_of_a_slow_back_end_while_the_camera_moves() {
        let both = [Reference, Cpu];
        let mut board = Board::default();
        let mut number = 1;
        want(&mut board, number, &both);
        for _ in 0..3 {
            let slow = board.start(Reference).unwrap();
            for _ in 0..4 {
                let fast = board.start(Cpu).unwrap();
                number += 1;
                want(&mut board, number, &both);
                finish(&mut board, Cpu, fast);
                assert_eq!(take_pair(&mut board), None);
            }
            let shared = slow.number;
            finish(&mut board, Reference, slow);
            assert_eq!(take_pair(&mut board), Some([(Reference, shared), (Cpu, shared)]));
        }
    }

    #[test]
    fn board_drops_the_pair_of_back_ends_that_are_no_longer_compared() {
        let mut board = Board::default();
        want(&mut board, 1, &[Reference, Cpu]);
        let [slow, fast] = [Reference, Cpu].map(|backend| board.start(backend).unwrap());
        finish(&mut board, Cpu, fast);
        want(&mut board, 2, &[Cpu]);
        finish(&mut board, Reference, slow);
        assert_eq!(take_pair(&mut board), None);
    }
}
