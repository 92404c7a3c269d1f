//! Turns a model and a scene into the frames that the back ends draw.

mod composer;
mod environment;
mod flaws;
mod grid;
mod guides;
mod lettering;
mod lights;
mod lines;
mod materials;
mod passes;
mod points;
mod protractor;
mod punctual;
mod sketch;
mod stop;
mod styles;
mod surfaces;
#[cfg(test)]
mod tests;
mod volume;

use composer::Composer;
#[cfg(feature = "viewer")]
pub(crate) use flaws::{NON_MANIFOLD_EDGE, OPEN_EDGE};
#[cfg(all(test, feature = "gpu"))]
pub(crate) use passes::{Purpose, depth_frame};
pub(crate) use stop::OtherMethod;

use crate::frame::Frame;
use crate::picture::{PaneLayout, Picture};
use crate::scene::{Arrangement, Layout, Role, Scene, Style};
use crate::{Model, Result};

/// The frames that make up one picture.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub size: [u32; 2],
    /// One pane; or several that tile the picture without a gap; or, for an anaglyph, the left
    /// and the right eye, each of the whole size.
    pub panes: Vec<Pane>,
    /// Takes red from the first pane, and green and blue from the second.
    pub anaglyph: bool,
    /// What draws the panes in place of the z-buffer, if anything does.
    pub other_method: Option<OtherMethod>,
}

#[derive(Clone, Debug)]
pub(crate) struct Pane {
    /// The pane's top left pixel in the picture.
    pub origin: [u32; 2],
    pub frame: Frame,
}

/// Whether the default background is drawn in place of the scene's. Overdraw adds light, which would
/// not show on a pale one.
pub(crate) fn replaces_background(scene: &Scene) -> bool {
    scene.style == Style::Overdraw && styles::is_pale(styles::paper(scene))
}

/// Checks the scene, and describes its picture.
pub(crate) fn plan(model: &Model, scene: &Scene) -> Result<Plan> {
    let scene = &*scene.upright(model);
    let pale = replaces_background(scene);
    let darkened = pale.then(|| scene.with(|scene| scene.background = Scene::default().background));
    let scene = darkened.as_ref().unwrap_or(scene);
    let arranged = Arrangement::new(model, scene)?;
    let viewports = scene.lay_out(&arranged)?;
    let mut panes: Vec<Pane> = Vec::new();
    for &viewport in &viewports {
        let mut composer = Composer::new(scene, &arranged, viewport);
        let mut marks = composer.marks();
        if viewport.role == Role::Observer {
            composer.add_view_volume(&viewports[0], &panes[0].frame, &mut marks);
        } else {
            composer.add_model();
            composer.add_section()?;
            let surrounded = composer.add_environment()?;
            composer.add_passes(surrounded)?;
            composer.add_edges()?;
            composer.add_contours()?;
            composer.add_flawed_edges()?;
        }
        composer.add_guides(marks);
        panes.push(Pane { origin: viewport.origin, frame: composer.frame });
    }
    let other_method = stop::apply(scene, &mut panes)?;
    Ok(Plan { size: scene.size, panes, anaglyph: scene.layout == Layout::Anaglyph, other_method })
}

/// The least of 1, 2 and 5 times a power of ten that is `length` or more.
fn round_step(length: f64) -> f64 {
    let power = libm::exp10(libm::log10(length).floor());
    [1.0, 2.0, 5.0].into_iter().find(|times| times * power >= length).unwrap_or(10.0) * power
}

impl Plan {
    /// Finishes a picture whose canvases were drawn for these panes.
    pub(crate) fn assemble(&self, picture: &mut Picture) {
        let layout = |pane: &Pane| PaneLayout {
            origin: pane.origin,
            depth_range: pane.frame.depth_range,
            triangle_count: pane.frame.model_triangles(),
        };
        picture.assemble(self.size, self.panes.iter().map(layout).collect(), self.anaglyph);
    }
}
