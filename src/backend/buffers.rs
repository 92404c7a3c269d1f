//! What each pixel of a picture shows, as whole arrays.

use glam::{DMat3, Vec3};

use super::{Keep, Renderer, StageTimes, Stopwatch};
use crate::compose::{Plan, plan};
use crate::frame::NO_PRIMITIVE;
use crate::stages::classic::interpolate::{
    Facet, barycentrics, facing_normal, normal_at, weights_at,
};
use crate::stages::classic::viewport::pixel_centre;
use crate::stages::effects::centroid::keep_close;
use crate::stages::primitive::Primitive;
use crate::{Model, Picture, Result, Scene};

/// A picture, with the depth, triangle, part and normal of each pixel.
///
/// Each array is made when it is asked for. It has a value for each pixel, top row first, which is
/// that of the pixel's nearest sample. In an anaglyph, it is what the left eye sees.
pub struct Buffers {
    picture: Picture,
    plan: Plan,
    /// For each pane.
    world_from_view: Vec<DMat3>,
    /// For each run of triangles, where it ends and its part.
    parts: Vec<(u32, u32)>,
    triangle_count: u32,
}

impl std::fmt::Debug for Buffers {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Buffers({:?})", self.picture)
    }
}

/// A pixel that shows something.
struct Seen {
    pane: usize,
    /// Within the pane.
    pixel: [u32; 2],
    depth: f32,
    id: u32,
}

impl Renderer {
    /// Draws a picture, and keeps what each pixel shows.
    ///
    /// ```
    /// # use rasterscope::{Backend, Model, Renderer, Scene};
    /// let (model, scene) = (Model::sample(), Scene::new(64, 48));
    /// let buffers = Renderer::new(Backend::Cpu)?.render_buffers(&model, &scene)?;
    /// let covered = buffers.depth().iter().filter(|depth| depth.is_finite()).count();
    /// assert_eq!(covered, buffers.triangles().iter().flatten().count());
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    pub fn render_buffers(&mut self, model: &Model, scene: &Scene) -> Result<Buffers> {
        let plan = plan(model, scene)?;
        let parts = model.instances.iter().flat_map(|instance| {
            let runs = instance.prototype.triangle_runs.iter();
            runs.map(|run| {
                (instance.first_triangle + run.primitives.end, instance.first_part + run.part)
            })
        });
        Ok(Buffers {
            picture: self.picture_of(&plan, Keep::Everything)?,
            plan,
            world_from_view: scene.viewports(model)?.iter().map(|viewport| viewport.axes).collect(),
            parts: parts.collect(),
            triangle_count: model.triangle_count() as u32,
        })
    }

    /// Draws over a picture of any size, and reuses its memory. A picture that had
    /// [details](Self::render_detailed) gets them again.
    ///
    /// # Errors
    /// If the scene is not valid, the picture is unchanged. If drawing fails, it is left with no size.
    pub fn render_into(
        &mut self,
        model: &Model,
        scene: &Scene,
        picture: &mut Picture,
    ) -> Result<()> {
        self.render_into_timed(model, scene, picture).map(drop)
    }

    /// The same, with the time of each stage, for `bench`.
    pub(crate) fn render_into_timed(
        &mut self,
        model: &Model,
        scene: &Scene,
        picture: &mut Picture,
    ) -> Result<StageTimes> {
        let is_detailed = picture.canvases.iter().any(|canvas| canvas.is_detailed());
        let keep = if is_detailed { Keep::Everything } else { Keep::Color };
        let mut watch = Stopwatch::start();
        let plan = plan(model, scene)?;
        watch.lap("plan");
        let drawn = self.draw(&plan, keep, picture).inspect_err(|_| *picture = Picture::empty());
        Ok([watch.times, drawn?].concat())
    }
}

impl Buffers {
    /// The colours.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The same, to keep.
    pub fn into_picture(self) -> Picture {
        self.picture
    }

    /// The distance along the view axis, in the model's units; infinity where nothing is drawn.
    pub fn depth(&self) -> Vec<f32> {
        self.each(f32::INFINITY, |seen| {
            self.plan.panes[seen.pane].frame.depth_range.distance(seen.depth) as f32
        })
    }

    /// The number of the triangle, for [`Model::triangle`]. It is `None` where nothing is drawn,
    /// and on lines, points, guides and the caps of a section.
    pub fn triangles(&self) -> Vec<Option<u32>> {
        self.each(None, |seen| (seen.id < self.triangle_count).then_some(seen.id))
    }

    /// The index of that triangle's part among [`Model::parts`].
    pub fn parts(&self) -> Vec<Option<u32>> {
        let run_of = |id| self.parts.get(self.parts.partition_point(|&(end, _)| end <= id));
        self.each(None, |seen| run_of(seen.id).map(|&(_, part)| part))
    }

    /// That triangle's normal at the pixel's centre, before any normal map. It is in world
    /// coordinates, of unit length and on the side that is seen; and zero where there is no triangle.
    pub fn normals(&self) -> Vec<[f32; 3]> {
        let mut last: Option<((usize, u32), Facet<f32>)> = None;
        self.each([0.0; 3], |Seen { pane, pixel, id, .. }| {
            if id >= self.triangle_count {
                return [0.0; 3];
            }
            let frame = &self.plan.panes[pane].frame;
            last.take_if(|(known, _)| *known != (pane, id));
            let (_, facet) =
                last.get_or_insert_with(|| ((pane, id), Primitive::with_id(frame, id).facet()));
            let at = barycentrics(frame.globals.size, facet, pixel_centre(pixel));
            let (weights, _) = keep_close(&frame.globals, facet, &at, weights_at(at.areas));
            let normal_view =
                Vec3::from(facing_normal(normal_at(facet, weights), facet.side).to_array());
            (self.world_from_view[pane] * normal_view.as_dvec3()).as_vec3().to_array()
        })
    }

    fn each<T: Clone>(&self, empty: T, mut value: impl FnMut(Seen) -> T) -> Vec<T> {
        let width = self.picture.width() as usize;
        let mut values = vec![empty; width * self.picture.height() as usize];
        let shown = if self.plan.anaglyph { 1 } else { self.plan.panes.len() };
        for (pane, canvas) in self.picture.canvases[..shown].iter().enumerate() {
            let ([left, top], count) = (self.plan.panes[pane].origin, canvas.samples as usize);
            let mut pixels = canvas.depth.chunks_exact(count).zip(canvas.ids.chunks_exact(count));
            for (y, row) in (0..canvas.size[1]).zip(values.chunks_mut(width).skip(top as usize)) {
                let row = (0..).zip(&mut row[left as usize..][..canvas.size[0] as usize]);
                for ((x, place), (depths, ids)) in row.zip(&mut pixels) {
                    let nearest = (1..count)
                        .fold(0, |best, at| if depths[at] >= depths[best] { at } else { best });
                    if ids[nearest] != NO_PRIMITIVE {
                        let (depth, id) = (depths[nearest], ids[nearest]);
                        *place = value(Seen { pane, pixel: [x, y], depth, id });
                    }
                }
            }
        }
        values
    }
}
