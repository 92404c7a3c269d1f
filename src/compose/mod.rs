//! Turns a model and a scene into the frames that the back ends draw.

mod canvas;
mod lights;
mod paints;
mod surfaces;

use canvas::Canvas;

use crate::frame::Frame;
use crate::scene::{Arrangement, Layout, Scene};
use crate::{Model, Result};

/// The frames that make up one picture.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub size: [u32; 2],
    /// One pane; or several that tile the picture without a gap; or, for an anaglyph, the left
    /// and the right eye, each of the whole size. In each frame, layer 0 is the model's triangles,
    /// even where it has no draws, so that their ids are their places in the model.
    pub panes: Vec<Pane>,
    /// Takes red from the first pane, and green and blue from the second.
    pub anaglyph: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Pane {
    /// The pane's top left pixel in the picture.
    pub origin: [u32; 2],
    pub frame: Frame,
}

/// Checks the scene, and describes its picture.
pub(crate) fn plan(model: &Model, scene: &Scene) -> Result<Plan> {
    let arranged = Arrangement::new(model, scene)?;
    let mut panes = Vec::new();
    for viewport in scene.lay_out(&arranged)? {
        let mut canvas = Canvas::new(scene, &arranged, viewport);
        canvas.add_model();
        panes.push(Pane { origin: viewport.origin, frame: canvas.frame });
    }
    Ok(Plan { size: scene.size, panes, anaglyph: scene.layout == Layout::Anaglyph })
}
