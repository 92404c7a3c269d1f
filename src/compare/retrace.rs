//! Runs the real stages again for a single pixel, on the few primitives that come near it.

use crate::backend::reference::{finish_pixel, shade_sample};
use crate::frame::{Frame, NO_PRIMITIVE, TRANSPARENT};
use crate::stages::classic::raster::{is_nearer, rasterize};
use crate::stages::effects::a_buffer::Fragment;
use crate::stages::math::Rgba;
use crate::stages::primitive::Primitive;

/// One sample as the exact back ends draw it.
pub(super) struct Traced {
    /// The depth and id of the nearest opaque primitive.
    pub opaque: (f32, u32),
    /// The see-through ones in front of it, from back to front.
    pub layers: Vec<(f32, u32)>,
    pub seen: Fragment,
}

/// Each sample of a pixel, and the pixel's bytes. `ids` must include all that cover a sample.
pub(super) fn retrace(frame: &Frame, pixel: [u32; 2], ids: &[u32]) -> (Vec<Traced>, [u8; 4]) {
    let (samples, window) = (frame.globals.samples, pixel.map(|at| [at as i32; 2]));
    let mut found = vec![((0.0, NO_PRIMITIVE), Vec::new()); samples as usize];
    for &id in ids {
        let primitive = Primitive::with_id(frame, id);
        primitive.for_each_set_up_triangle(|triangle| {
            rasterize(&triangle, window, samples, |_, sample, depth| {
                let (opaque, layers) = &mut found[sample];
                if primitive.material().has(TRANSPARENT) {
                    layers.push((depth, id));
                } else if is_nearer(depth, id, opaque.0, opaque.1) {
                    *opaque = (depth, id);
                }
            });
        });
    }
    let mut colors = [Rgba::default(); 4];
    let mut samples = Vec::new();
    for ((opaque, mut layers), color) in found.into_iter().zip(&mut colors) {
        let seen = shade_sample(frame, pixel, opaque, (!layers.is_empty()).then_some(&layers));
        layers.retain(|&(depth, id)| is_nearer(depth, id, opaque.0, opaque.1));
        layers.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        *color = seen.color;
        samples.push(Traced { opaque, layers, seen });
    }
    (samples, finish_pixel(&frame.globals, &colors))
}
