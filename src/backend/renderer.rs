//! The public face of the back ends.

use super::cpu::Cpu;
#[cfg(feature = "gpu")]
use super::hosted::Hosted;
use super::reference::Reference;
use super::{Backend, Keep, Rasterizer, StageTimes, Stopwatch};
use crate::compose::{Plan, plan};
use crate::{Model, Picture, Result, Scene};

/// Draws pictures with one back end. It keeps threads, buffers and uploaded meshes from one picture
/// to the next, so make it once. After a failure of the adapter, it starts afresh by itself.
pub struct Renderer {
    pub(super) backend: Backend,
    pub(super) engine: Engine,
}

pub(super) enum Engine {
    Host(Box<dyn Rasterizer>),
    #[cfg(feature = "gpu")]
    Adapter(Hosted),
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Renderer({})", self.backend)
    }
}

impl Renderer {
    /// `Compute` and `Gpu` fail if there is no adapter, or the crate's `gpu` feature is off.
    pub fn new(backend: Backend) -> Result<Self> {
        Self::with_threads(backend, 0)
    }

    /// Like [`new`](Self::new), with the number of threads that `Cpu` draws on; 0 means one for
    /// each core. The picture does not depend on it.
    pub fn with_threads(backend: Backend, threads: usize) -> Result<Self> {
        let engine = match backend {
            Backend::Reference => Engine::Host(Box::new(Reference)),
            Backend::Cpu => Engine::Host(Box::new(Cpu::new(threads)?)),
            #[cfg(feature = "gpu")]
            Backend::Compute | Backend::Gpu => Engine::Adapter(Hosted::on(backend, None)?),
            #[cfg(not(feature = "gpu"))]
            Backend::Compute | Backend::Gpu => {
                return Err(crate::Error::NoAdapter(format!(
                    "the {backend} back end needs Rasterscope's `gpu` feature; cpu works without it"
                )));
            }
        };
        Ok(Self { backend, engine })
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The adapter that runs the shaders, for `Compute` and `Gpu`.
    pub fn adapter_name(&self) -> Option<String> {
        match &self.engine {
            Engine::Host(_) => None,
            #[cfg(feature = "gpu")]
            Engine::Adapter(hosted) => Some(hosted.adapter_name.clone()),
        }
    }

    /// Draws a picture.
    pub fn render(&mut self, model: &Model, scene: &Scene) -> Result<Picture> {
        self.picture_of(&plan(model, scene)?, Keep::Color)
    }

    /// Draws a picture that also knows each pixel's [`distance`](Picture::distance) and
    /// [`triangle`](Picture::triangle), at a cost of eight bytes for each sample.
    pub fn render_detailed(&mut self, model: &Model, scene: &Scene) -> Result<Picture> {
        self.picture_of(&plan(model, scene)?, Keep::Everything)
    }

    pub(crate) fn picture_of(&mut self, plan: &Plan, keep: Keep) -> Result<Picture> {
        let mut picture = Picture::empty();
        self.draw(plan, keep, &mut picture)?;
        Ok(picture)
    }

    /// Draws over `picture`, reusing its memory.
    pub(crate) fn draw(
        &mut self,
        plan: &Plan,
        keep: Keep,
        picture: &mut Picture,
    ) -> Result<StageTimes> {
        Ok(self.draw_timed(plan, keep, picture)?.times)
    }

    pub(super) fn draw_timed(
        &mut self,
        plan: &Plan,
        keep: Keep,
        picture: &mut Picture,
    ) -> Result<Stopwatch> {
        self.backend.check_method(plan)?;
        let mut watch = Stopwatch::start();
        picture.canvases.resize_with(plan.panes.len(), Default::default);
        for (pane, canvas) in plan.panes.iter().zip(&mut picture.canvases) {
            let globals = &pane.frame.globals;
            canvas.resize(globals.size, globals.samples, keep == Keep::Everything)?;
            match &mut self.engine {
                Engine::Host(host) => match plan.other_method {
                    None => host.draw(&pane.frame, canvas, &mut watch)?,
                    Some(method) => method.draw(&mut **host, &pane.frame, canvas, &mut watch)?,
                },
                #[cfg(feature = "gpu")]
                Engine::Adapter(hosted) => hosted
                    .run(|running| running.rasterizer.draw(&pane.frame, canvas, &mut watch))?,
            }
        }
        plan.assemble(picture);
        Ok(watch)
    }
}
