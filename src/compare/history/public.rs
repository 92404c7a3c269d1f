//! The pixel history as the library offers it. The command line's types may change; these hold.

use serde::{Serialize, Serializer};

use super::fragment::Outcome;
use super::{History, Winner};
use crate::backend::Keep;
use crate::compose::plan;
use crate::{Model, Renderer, Result, Scene};

/// Why one pixel has its colour. It serializes as all that `rasterscope pixel --json` prints, which
/// adds each vertex in every space, the edge functions and a ray cast.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PixelHistory {
    /// The pixel, in sRGB with straight alpha.
    pub color: [u8; 4],
    /// Every triangle, line and point that covers one of its samples, nearest first.
    pub fragments: Vec<PixelFragment>,
    /// How the nearest thing that shows was shaded; `None` if nothing shows.
    pub shading: Option<PixelShading>,
    whole: History,
}

/// One primitive at a pixel. Its figures are for the sample at which it does best.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PixelFragment {
    /// Its number, for [`Model::triangle`], if it is one of the model's triangles.
    pub triangle: Option<u32>,
    /// The name of that triangle's part.
    pub part: Option<String>,
    /// The name of that triangle's material.
    pub material: Option<String>,
    /// Along the view axis, in the model's units.
    pub distance: f64,
    /// Whether it shows, or why not.
    pub outcome: Outcome,
    /// The perspective-correct weights of a triangle's corners at the pixel's centre, in the order
    /// of its mesh. Under a matrix that mirrors, [`Model::triangle`] has the last two swapped.
    pub barycentrics: Option<[f32; 3]>,
    /// The samples that it covers.
    pub samples: Vec<usize>,
}

/// The terms that add up to a surface's colour, in linear light.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PixelShading {
    /// In view space, of unit length, and on the side that is seen. A line or a point has none.
    pub normal: Option<[f32; 3]>,
    /// The texture coordinates, if the surface is textured.
    pub uv: Option<[f32; 2]>,
    /// From ambient light and the environment.
    pub ambient: [f32; 3],
    /// What it scatters of the lights.
    pub diffuse: [f32; 3],
    /// What it mirrors.
    pub specular: [f32; 3],
    /// What it gives off itself.
    pub emissive: [f32; 3],
    /// The sum after the display options, with premultiplied alpha.
    pub shaded: [f32; 4],
}

impl Serialize for PixelHistory {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.whole.serialize(serializer)
    }
}

impl Renderer {
    /// Draws the picture, and traces one of its pixels through every stage.
    ///
    /// ```
    /// # use rasterscope::{Backend, Model, Renderer, Scene};
    /// let (model, scene) = (Model::load("models/cube.obj")?, Scene::new(64, 48));
    /// let history = Renderer::new(Backend::Cpu)?.pixel_history(&model, &scene, [30, 30])?;
    /// for fragment in &history.fragments {
    ///     println!("{:?} at {} is {:?}", fragment.triangle, fragment.distance, fragment.outcome);
    /// }
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the pixel is outside the picture, or as [`render`](Self::render).
    pub fn pixel_history(
        &mut self,
        model: &Model,
        scene: &Scene,
        pixel: [u32; 2],
    ) -> Result<PixelHistory> {
        let plan = plan(model, scene)?;
        let picture = self.picture_of(&plan, Keep::Everything)?;
        let whole = History::of(model, scene, &plan, pixel, &[(self.backend(), &picture)])?;
        let fragments = whole.fragments.iter().map(|it| PixelFragment {
            triangle: it.triangle,
            part: it.part.clone(),
            material: it.material.clone(),
            distance: it.distance,
            outcome: it.outcome,
            barycentrics: it.barycentrics,
            samples: it.samples.iter().map(|visit| visit.sample).collect(),
        });
        let shading = whole.winner.as_ref().map(|winner| {
            let Winner { normal, uv, ambient, diffuse, specular, emissive, shaded, .. } = *winner;
            PixelShading { normal, uv, ambient, diffuse, specular, emissive, shaded }
        });
        Ok(PixelHistory { color: whole.color, fragments: fragments.collect(), shading, whole })
    }
}
