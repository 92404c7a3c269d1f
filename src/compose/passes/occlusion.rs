//! The passes of ambient occlusion.

use std::sync::Arc;

use bytemuck::Zeroable;

use super::casters::{Purpose, depth_frame};
use super::taps::occlusion_taps;
use crate::compose::Composer;
use crate::frame::{Filter, Globals, Image, Kernel, Occlusion, Pass, Shape, Tap, Work};
use crate::model::safe_f32;

/// Occlusion changes slowly across a surface, so a picture with more pixels than this shares each
/// texel among 2x2 of them, or 3x3, and so on.
const MOST_TEXELS: f64 = 262_144.0;
/// Taps reach this share of the model's radius, but at most this share of the picture.
const REACH: f64 = 0.5;
const WIDEST: f64 = 0.25;

impl Composer<'_> {
    pub(super) fn add_occlusion(&mut self) {
        let (viewport, unit) = (&self.viewport, self.arranged.unit);
        let [width, height] = viewport.size.map(f64::from);
        let divisor = (width * height / MOST_TEXELS).sqrt().ceil() as u32;
        let size = viewport.size.map(|pixels| pixels.div_ceil(divisor).max(2));
        let texels_per_pixel = [f64::from(size[0]) / width, f64::from(size[1]) / height];
        let texel = viewport.pixel_size / texels_per_pixel[1];

        let (near, far) = (viewport.near / unit, viewport.far / unit);
        let shift = if viewport.perspective { 0.0 } else { (far - near) / 16.0 - near };
        let (distance_from_depth, texel_at) = match viewport.perspective {
            true => {
                ([0.0, 1.0, 1.0 / near - 1.0 / far, 1.0 / far], [texel / viewport.distance, 0.0])
            }
            false => ([near - far, far + shift, 0.0, 1.0], [0.0, texel / unit]),
        };
        let widest = WIDEST * f64::from(size[0].min(size[1]));
        let mut radius = (REACH * self.arranged.radius() / texel).min(widest).max(2.0);
        let mut occlusion = Occlusion {
            distance_from_depth: distance_from_depth.map(safe_f32),
            size,
            texels_per_pixel: texels_per_pixel.map(safe_f32),
            texel: texel_at.map(safe_f32),
            shift: safe_f32(shift),
            tolerance: 3.0,
            range: safe_f32(1.5 * radius),
            steepest: 64.0,
            strength: 1.0,
            padding: 0,
        };

        let seen = depth_frame(&self.frame, size, Purpose::View);
        if seen.instances.iter().all(|it| it.shape == Shape::Strokes || it.draws.is_empty()) {
            // A cloud has no surfaces to tell apart. Darkening each point by how far its
            // neighbours stand in front of it shows the shape, as eye-dome lighting does.
            (occlusion.steepest, occlusion.strength) = (0.0, 1.5);
            (occlusion.tolerance, occlusion.range) = (safe_f32(radius), safe_f32(4.0 * radius));
            radius = (radius / 4.0).max(2.0);
        }
        self.frame.globals.effects.occlusion = occlusion;

        let mut globals = Globals { size, ..Globals::zeroed() };
        globals.effects.occlusion = occlusion;
        let taps = occlusion_taps(radius);
        self.frame.passes.extend([
            Pass { work: Work::Depth(Arc::new(seen)), target: Image::ViewDepth, start: 0 },
            filter(Kernel::FindDistances, [Image::ViewDepth, Image::Distances], globals, vec![]),
            filter(Kernel::FindHorizons, [Image::Distances, Image::RawOcclusion], globals, taps),
            filter(Kernel::Smooth, [Image::RawOcclusion, Image::Occlusion], globals, vec![]),
        ]);
    }
}

pub(super) fn filter(
    kernel: Kernel,
    [source, target]: [Image; 2],
    globals: Globals,
    taps: Vec<Tap>,
) -> Pass {
    let work = Work::Filter(Arc::new(Filter { kernel, source, globals, taps }));
    Pass { work, target, start: 0 }
}
