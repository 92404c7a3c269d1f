//! Shades a queue of fragments, whichever primitives they belong to, by sorting them into draws.

use std::ops::Range;

use fearless_simd::Simd;

use super::batch::Batch;
use super::flat::FlatFaces;
use super::layout::{NOTHING, centres};
use super::queue::Queue;
use super::shortcuts::encode_whole_pixel;
use super::simd::{Floats, Mask, SetBits, Words, equal, greater, lane_bits, prefetch, words};
use super::stroke_color::StrokeShader;
use crate::frame::{CUTOUT, Frame, Instance, Shape, TRANSPARENT};
use crate::stages::effects::ground::backdrop;
use crate::stages::math::{Ints, Lanes, Rgba};
use crate::stages::primitive::Primitive;

/// How many vectors are searched for the fragments of each draw. More would fill the batches better,
/// but would take long to search where every few pixels show another instance.
const SEARCHED: usize = 32;

/// One thread's state for shading one frame.
pub(super) struct Shader<'a, S: Simd> {
    pub simd: S,
    pub frame: &'a Frame,
    /// The bytes of a pixel that shows nothing.
    pub background_pixel: i32,
    /// Whether some see-through material may have an alpha of 1, as a cut-out does.
    pub may_meet_solid_layers: bool,
    pub flat_faces: FlatFaces<'a>,
    /// The first primitive of the last draw, which neighbouring blocks mostly show too.
    draw: Option<Primitive<'a>>,
    triangles: Batch<'a, S>,
    strokes: StrokeShader,
}

/// The ids of the draw that begins with `first`.
#[inline(always)]
fn ids_of(first: &Primitive) -> Range<i32> {
    first.id() as i32..(first.id() + first.draw.count) as i32
}

impl<'a, S: Simd> Shader<'a, S> {
    pub(super) fn new(simd: S, frame: &'a Frame) -> Self {
        let background_pixel =
            encode_whole_pixel(&frame.globals, Rgba::broadcast(0.0, &frame.globals.background));
        Self {
            simd,
            frame,
            background_pixel,
            may_meet_solid_layers: frame.materials.iter().any(|material| {
                material.has(CUTOUT) || (material.has(TRANSPARENT) && material.opacity >= 1.0)
            }),
            flat_faces: FlatFaces::new(frame),
            draw: None,
            triangles: Batch::new(simd, frame),
            strokes: StrokeShader::default(),
        }
    }

    /// Gives each new fragment of the queue the colour of its primitive at its pixel's centre, or
    /// that of the background.
    #[inline(never)]
    pub(super) fn shade(&mut self, queue: &mut Queue) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let Range { start, end } = queue.take_unshaded();
                for first in (start..end).step_by(SEARCHED) {
                    self.shade_by_draw(queue, first..end.min(first + SEARCHED));
                }
                self.triangles.finish(queue);
            },
        );
    }

    #[inline(always)]
    fn shade_by_draw(&mut self, queue: &mut Queue, vectors: Range<usize>) {
        // For each vector, a bit for each lane whose draw has not had its turn.
        let mut waiting = [0; SEARCHED];
        for vector in vectors.clone() {
            let ids = words(self.simd, queue.ids(vector));
            let empty = equal(ids, ids.broadcast(NOTHING));
            if Floats::any(empty) {
                let pixels = words(self.simd, queue.pixels(vector));
                queue.answer(vector, empty, backdrop(self.frame, centres(pixels)).into());
            }
            waiting[vector % SEARCHED] = lane_bits(greater(ids, ids.broadcast(NOTHING)));
        }
        for vector in vectors.clone() {
            while let Some(lane) = SetBits(waiting[vector % SEARCHED]).next() {
                let first = self.draw_of(queue.ids(vector)[lane]);
                let Range { start, end } = ids_of(&first);
                if first.instance.shape == Shape::Triangles {
                    self.triangles.use_material(first.draw.material, queue);
                }
                for other in vector..vectors.end {
                    let ids = words(self.simd, queue.ids(other));
                    let lanes =
                        greater(ids, ids.broadcast(start - 1)) & greater(ids.broadcast(end), ids);
                    if Floats::any(lanes) {
                        waiting[other % SEARCHED] &= !lane_bits(lanes);
                        self.shade_lanes(&first, queue, other, lanes);
                    }
                }
            }
        }
    }

    /// The lanes all belong to the draw of `first`.
    #[inline(always)]
    fn shade_lanes(&mut self, first: &Primitive, queue: &mut Queue, vector: usize, lanes: Mask<S>) {
        // The other lanes repeat one of these, and their results are dropped.
        let id = queue.ids(vector)[SetBits(lane_bits(lanes)).next().unwrap_or(0)];
        let ids: Words<S> = words(self.simd, queue.ids(vector));
        let ids = Floats::select_ints(lanes, ids, ids.broadcast(id));
        if first.instance.shape == Shape::Triangles {
            self.triangles.begin(first, (ids, id), queue, vector, lanes);
        } else {
            let centres = centres(words(self.simd, queue.pixels(vector)));
            let color = self.strokes.shade(self.simd, first, &ids, lane_bits(lanes), centres);
            queue.answer(vector, lanes, color.into());
        }
    }

    /// Asks for the vertices of a primitive that will soon be shaded. Each is far from the last in
    /// memory, and so they are best waited for together.
    #[inline(always)]
    pub(super) fn expect(&mut self, id: u32) {
        let Instance { mesh, first_id, shape, .. } = self.draw_of(id as i32).instance;
        if *shape == Shape::Triangles {
            for vertex in mesh.triangles[(id - first_id) as usize] {
                prefetch(self.simd, &mesh.vertices, vertex as usize);
            }
        }
    }

    /// The first primitive of the draw that has this id.
    #[inline(always)]
    fn draw_of(&mut self, id: i32) -> Primitive<'a> {
        if let Some(first) = self.draw.filter(|first| ids_of(first).contains(&id)) {
            return first;
        }
        let primitive = Primitive::with_id(self.frame, id as u32);
        *self.draw.insert(Primitive { index: primitive.draw.first, ..primitive })
    }
}
