//! Turns lines and points into rectangles on the screen, which are rasterized as two triangles, and
//! lights them. Twin: `shaders/effects/stroke.wgsl`.

use super::style::in_stripe;
use crate::clipping::narrow_range;
use crate::frame::*;
use crate::stages::classic::clip::{PLANES, plane_distance, point_between};
use crate::stages::classic::interpolate::{Surface, facing_normal};
use crate::stages::classic::light::{Illumination, illuminate, toward_eye};
use crate::stages::classic::transform::{
    ClipPoint, Corner, clip_from_model, view_from_model, view_from_normal,
};
use crate::stages::classic::viewport::{DevicePoint, HALF_PIXEL, device_from_clip};
use crate::stages::math::{Lanes, Rgba, TINY, V3};

/// The corners of a rectangle that make up its two triangles.
pub(crate) const RECTANGLE_HALVES: [[usize; 3]; 2] = [[0, 1, 2], [0, 2, 3]];
/// A line shorter than this many pixels has no direction to speak of.
const SHORTEST: f32 = 1.0 / 1024.0;
/// Only overlays reach a depth of 1, which is how the A-buffer tells them.
pub(crate) const MOST_LIFTED: f32 = 0.999_999;

/// The visible part of a stroke. Each field holds its value at the start and at the end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// Depth includes the lift.
    pub ends: [DevicePoint<f32>; 2],
    pub w: [f32; 2],
    pub distance: [f32; 2],
    pub color: [Rgba<f32>; 2],
    /// Of the start alone, since only points are lit. The normal may be of any length, or zero.
    pub position_view: V3<f32>,
    pub normal_view: V3<f32>,
}

/// The part of a line that is in the view volume, as a range of its parameter, by Liang-Barsky.
fn clip_line(start: &ClipPoint<f32>, end: &ClipPoint<f32>) -> Option<[f32; 2]> {
    (0..PLANES).try_fold([0.0, 1.0], |range, plane| {
        let (from, to) = (plane_distance(plane, start), plane_distance(plane, end));
        match (from < 0.0, to < 0.0) {
            (true, true) => None,
            (false, false) => Some(range),
            _ => narrow_range(range, from - to, from),
        }
    })
}

/// Pixels from the picture's centre, unsnapped, and depth.
fn project(globals: &Globals, point: &ClipPoint<f32>) -> V3<f32> {
    let half = V3::new(globals.size[0] as f32 * 0.5, globals.size[1] as f32 * 0.5, 1.0);
    let ndc = V3::new(point.x, point.y, point.z) * (1.0 / point.w.max(TINY));
    V3::new(ndc.x.clamp(-1e6, 1e6), ndc.y.clamp(-1e6, 1e6), ndc.z.clamp(-1e6, 1e6)) * half
}

/// How a face leaves a line: how many pixels its far corner lies to the line's left, and how much
/// nearer it is than the line beside it. `along` is the line's change for one pixel of its length.
fn lean(
    globals: &Globals,
    start: &ClipPoint<f32>,
    along: V3<f32>,
    far_corner: &ClipPoint<f32>,
) -> (f32, f32) {
    // Any point of the face will do, so a corner that may be behind the eye is drawn in.
    let half_w = start.w.max(TINY) * 0.5;
    let t = if far_corner.w < half_w { half_w / (start.w - far_corner.w).max(half_w) } else { 1.0 };
    let offset = project(globals, &point_between(start, far_corner, t)) - project(globals, start);
    let beside = offset.x * along.x + offset.y * along.y;
    (along.x * offset.y - along.y * offset.x, offset.z - beside * along.z)
}

/// `None` if the stroke is out of view, or should be a silhouette and is not. `has_faces` tells
/// which of `corners[2]` and `corners[3]` are the far corners of faces.
pub(crate) fn make_segment(
    globals: &Globals,
    placement: &Placement,
    material: &Material,
    corners: &[Corner<f32>; 4],
    has_faces: [bool; 2],
) -> Option<Segment> {
    let clip = corners.each_ref().map(|corner| clip_from_model(placement, corner.position));
    let range = clip_line(&clip[0], &clip[1])?;
    // An end that is not cut is taken as it is, so that it snaps as its triangles' corner does.
    let start = point_between(&clip[0], &clip[1], range[0]);
    let end = point_between(&clip[1], &clip[0], 1.0 - range[1]);

    let span = project(globals, &end) - project(globals, &start);
    let length = V3::new(span.x, span.y, 0.0).length().max(SHORTEST);
    let along = span * (1.0 / length);
    let leans = [2, 3].map(|corner| lean(globals, &start, along, &clip[corner]));
    if material.has(SILHOUETTE) && (leans[0].0 > 0.0) != (leans[1].0 > 0.0) {
        return None;
    }

    // A wide line lies level across its width, so a face that rises beside it would cut into it.
    // It is lifted by that rise, by what its caps lose on a slope, and by a little for curvature.
    let reach = material.width * 0.5;
    let mut rise = 0.0_f32;
    for ((aside, nearer), has_face) in leans.into_iter().zip(has_faces) {
        if has_face && length > SHORTEST {
            rise = rise.max(nearer * (reach / aside.abs().max(reach.max(SHORTEST))));
        }
    }
    let cap_loss = span.z.abs() * (reach / (length + material.width));
    let ends = [start, end].map(|point| {
        let mut device = device_from_clip(globals.size, &point);
        let pixel = device.depth * globals.depth_per_pixel[0] + globals.depth_per_pixel[1];
        let lift = rise.min(pixel * (reach * 24.0))
            + cap_loss.min(pixel * (reach * 4.0))
            + pixel * (reach + 1.0);
        let lifted = (device.depth + lift).clamp(0.0, MOST_LIFTED);
        device.depth = if material.has(OVERLAY) { 1.0 } else { lifted };
        device
    });

    let distance = [0, 1].map(|end| -view_from_model(placement, corners[end].position).z);
    let color = [0, 1].map(|end| Rgba::<f32>::unpack(corners[end].color));
    Some(Segment {
        ends,
        w: [start.w.max(TINY), end.w.max(TINY)],
        distance: range.map(|t| distance[0].lerp(distance[1], t)),
        color: range.map(|t| color[0].lerp(color[1], t)),
        position_view: view_from_model(placement, corners[0].position),
        normal_view: view_from_normal(placement, corners[0].normal),
    })
}

fn device_span([start, end]: &[DevicePoint<f32>; 2]) -> V3<f32> {
    V3::new((end.x - start.x) as f32, (end.y - start.y) as f32, 0.0)
}

/// The rectangle around a segment, with square caps; for a point, a square.
pub(crate) fn rectangle(segment: &Segment, width: f32) -> [DevicePoint<f32>; 4] {
    let span = device_span(&segment.ends);
    let direction = if span.dot(span) > 0.0 { span.normalize() } else { V3::new(1.0, 0.0, 0.0) };
    let reach = direction * (width * HALF_PIXEL as f32);
    let (x, y) = (reach.x.nearest_int(), reach.y.nearest_int());
    let [start, end] = segment.ends;
    [
        DevicePoint { x: start.x - x + y, y: start.y - y - x, ..start },
        DevicePoint { x: end.x + x + y, y: end.y + y - x, ..end },
        DevicePoint { x: end.x + x - y, y: end.y + y + x, ..end },
        DevicePoint { x: start.x - x - y, y: start.y - y + x, ..start },
    ]
}

/// A stroke at one pixel.
pub(crate) struct StrokePoint<L> {
    /// Along the view axis.
    pub distance: L,
    pub color: Rgba<L>,
    /// As a [`Segment`] has them.
    pub position_view: V3<L>,
    pub normal_view: V3<L>,
}

/// Interpolates along a segment, correcting for perspective.
pub(crate) fn stroke_at(segment: &Segment, pixel: [f32; 2]) -> StrokePoint<f32> {
    let Segment { ends: [start, _], w, distance, color, position_view, normal_view } = *segment;
    let span = device_span(&segment.ends);
    let offset = V3::new(pixel[0] * 256.0 - start.x as f32, pixel[1] * 256.0 - start.y as f32, 0.0);
    let on_screen = (offset.dot(span) / span.dot(span).max(1.0)).saturate();
    let t = on_screen * w[0] / (on_screen * w[0] + (1.0 - on_screen) * w[1]);
    let (distance, color) = (distance[0].lerp(distance[1], t), color[0].lerp(color[1], t));
    StrokePoint { distance, color, position_view, normal_view }
}

/// A stroke as a surface that faces the viewer, and the light on it. Only points are lit.
#[inline(always)]
pub(crate) fn light_stroke<L: Lanes>(
    globals: &Globals,
    material: &Material,
    &StrokePoint { distance, color, position_view, normal_view }: &StrokePoint<L>,
) -> (Surface<L>, Illumination<L>) {
    let (zero, side) = (distance.broadcast(0.0), distance.broadcast(1.0));
    let (mut normal, mut light) = (V3::new(zero, zero, side), Illumination::dark(zero));
    if material.has(LIT_POINTS) {
        let to_eye = toward_eye(globals, position_view);
        // A point without a normal faces the eye.
        normal = V3::select(normal_view.dot(normal_view).above(TINY), normal_view, to_eye);
        normal = facing_normal(normal, L::select(normal.dot(to_eye).below(0.0), -1.0, 1.0));
        light = illuminate(globals, material, position_view, normal, to_eye);
    }
    let position_view = V3::new(zero, zero, -distance);
    (Surface { position_view, normal_view: normal, side, color }, light)
}

/// Whether a pixel lies between two dashes. Counting pixels along the screen's nearer axis keeps
/// dashes in step over chains of edges.
pub(crate) fn is_in_gap(material: &Material, segment: &Segment, [x, y]: [f32; 2]) -> bool {
    let span = device_span(&segment.ends);
    material.has(DASHED) && !in_stripe(if span.x.abs() >= span.y.abs() { x } else { y }, 5.0)
}
