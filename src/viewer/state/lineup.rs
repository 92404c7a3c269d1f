//! Which back ends draw, and how their pictures are shown.

use crate::Backend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::viewer) enum Comparison {
    Single,
    SideBySide,
    Wipe,
}

impl Comparison {
    pub const ALL: &[Self] = &[Self::Single, Self::SideBySide, Self::Wipe];

    pub fn name(self) -> &'static str {
        match self {
            Self::Single => "Single",
            Self::SideBySide => "Side by side",
            Self::Wipe => "Wipe",
        }
    }
}

pub(in crate::viewer) struct Lineup {
    pub comparison: Comparison,
    /// Draws the right picture of two, and as a rule the single one.
    backend: Backend,
    /// Whether `cpu` draws the single picture instead, until the user chooses a back end.
    pub alone_on_cpu: bool,
    /// The wish for the left picture; see [`Self::rival`].
    pub against: Backend,
    /// Whether the panes have settings of their own, and so may have the same back end.
    two_scenes: bool,
    /// The left back end from before they had.
    earlier_against: Backend,
    /// Back ends that could not start, each with the reason.
    unavailable: Vec<(Backend, String)>,
}

impl Lineup {
    pub fn new(backend: Backend) -> Self {
        Self {
            comparison: Comparison::Single,
            backend,
            alone_on_cpu: false,
            against: Backend::Cpu,
            two_scenes: false,
            earlier_against: Backend::Cpu,
            unavailable: vec![],
        }
    }

    /// Draws the single, or the right, picture.
    pub fn backend(&self) -> Backend {
        if self.alone_on_cpu && (self.comparison == Comparison::Single || self.two_scenes) {
            Backend::Cpu
        } else {
            self.backend
        }
    }

    pub fn choose(&mut self, backend: Backend) {
        (self.backend, self.alone_on_cpu) = (backend, false);
    }

    /// Two settings start out on one back end, so that nothing else differs.
    pub(super) fn set_two_scenes(&mut self, two_scenes: bool) {
        match (std::mem::replace(&mut self.two_scenes, two_scenes), two_scenes) {
            (false, true) => (self.earlier_against, self.against) = (self.against, self.backend()),
            (true, false) => self.against = self.earlier_against,
            _ => {}
        }
    }

    /// Draws the left picture. Under the same settings, it is never the same as `backend`.
    pub fn rival(&self) -> Backend {
        if self.two_scenes {
            let is_usable = self.why_not(self.against).is_none();
            return if is_usable { self.against } else { self.backend() };
        }
        let choices = [self.against, Backend::Cpu, Backend::Gpu];
        let usable = |&choice: &Backend| choice != self.backend && self.why_not(choice).is_none();
        choices.into_iter().find(usable).unwrap_or(match self.backend {
            Backend::Reference => Backend::Cpu,
            _ => Backend::Reference,
        })
    }

    /// The one or two that draw, from left to right.
    pub fn drawing(&self) -> Vec<Backend> {
        match self.comparison {
            Comparison::Single => vec![self.backend()],
            _ => vec![self.rival(), self.backend()],
        }
    }

    pub fn why_not(&self, backend: Backend) -> Option<&str> {
        self.unavailable.iter().find(|(which, _)| *which == backend).map(|(_, why)| why.as_str())
    }

    /// Takes a back end out of use, and says what happens instead.
    pub fn give_up(&mut self, backend: Backend, why: String) -> String {
        let was_main = self.backend == backend;
        if was_main {
            self.backend = if backend == Backend::Cpu { Backend::Reference } else { Backend::Cpu };
        }
        self.unavailable.push((backend, why.clone()));
        let stand_in = if was_main { self.backend } else { self.rival() };
        format!("The {backend} back end cannot start, so {stand_in} draws instead: {why}")
    }

    /// Takes a back end that failed to draw out of the panes, and says what happens instead. The
    /// user may choose it again, as it may well manage another scene.
    pub fn step_back(&mut self, backend: Backend, why: &str) -> String {
        let was_main = self.backend == backend;
        if was_main {
            self.backend = Backend::Cpu;
        }
        if self.rival() == backend {
            let cpu_is_taken = self.backend == Backend::Cpu && !self.two_scenes;
            self.against = if cpu_is_taken { Backend::Reference } else { Backend::Cpu };
        }
        let stand_in = if was_main { self.backend } else { self.rival() };
        format!("The {backend} back end cannot draw this, so {stand_in} draws instead: {why}")
    }

    pub fn next_backend(&mut self) {
        if self.two_scenes {
            self.choose(self.after(self.backend(), None));
            self.against = self.backend;
            return;
        }
        let taken = (self.comparison != Comparison::Single).then(|| self.rival());
        self.against = taken.unwrap_or(self.against);
        self.choose(self.after(self.backend(), taken));
    }

    pub fn next_rival(&mut self) {
        if self.comparison == Comparison::Single {
            self.comparison = Comparison::SideBySide;
        } else {
            self.against =
                self.after(self.rival(), Some(self.backend).filter(|_| !self.two_scenes));
        }
    }

    /// From `gpu` on toward `reference`, so that the slowest comes last.
    fn after(&self, present: Backend, taken: Option<Backend>) -> Backend {
        let round = Backend::ALL.iter().rev().chain(Backend::ALL.iter().rev()).copied();
        let mut later = round.skip_while(|&backend| backend != present).skip(1);
        later.find(|&next| Some(next) != taken && self.why_not(next).is_none()).unwrap_or(present)
    }
}
